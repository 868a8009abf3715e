//! Windrow's own method. `docs/mix-methods.md` explains it.
//!
//! A recipe r is a set of bins, a buyer and a price step, within which profit is linear in the draws `x_r`. With
//! `n_r` its number of trips, the problem is to maximise `Σ profit(x_r) - haul(n_r)` subject to `|x_r| ≤ n_r`
//! truckloads, `n_r` whole, and each bin's stock, each buyer's limit and each contract's quantity.

mod annealing;
mod baseline;
mod batch;
mod branch;
mod carry_over;
mod catalogue;
mod certificate;
mod chanced;
mod incumbent;
mod local_search;
mod practical;
mod pricing;
mod recipe;
mod relaxation;
mod repair;
mod root;
mod rounding;
mod squeeze;
#[cfg(test)]
mod tests;
mod third_bins;
mod whole_bins;

use std::ops::Range;
use std::rc::Rc;

use self::annealing::Annealing;
pub use self::baseline::{Baseline, without_mixing};
use self::carry_over::carried_over;
pub use self::chanced::Chanced;
pub use self::incumbent::{MixIncumbent, Solution};
pub use self::practical::{crumb, crumb_cost, practical};
pub use self::root::Root;
use super::model::{Choices, Farm, Market};
use super::plan::Load;
use super::scenario::{Contract, Scenario};
use crate::common::fields::At;
use crate::common::problem::{Problem, Problems};
use crate::search::sliced::{Meter, Sliced};

/// The method's own count of work, which is about a second on a laptop, and more for a large farm.
const WORK: f64 = 1.5e9;
const WORK_PER_BIN: f64 = 2.5e7;
const MOST_BINS_COUNTED: usize = 400;
/// The share of that which a search needs when it goes on from an earlier plan.
const REPLANNING: f64 = 0.25;
/// A good plan comes first: the figures that stand beside it wait for this share of the work.
const PLAN_FIRST: f64 = 0.1;
/// How many times its own count of work it will go on for, when given the time.
const PATIENCE: f64 = 100.0;

/// `last` is an earlier plan to go on from, or is empty.
pub fn search(scenario: &Rc<Scenario>, last: Vec<Load>, seed: u64) -> Sliced<MixIncumbent> {
    let incumbent = Rc::new(MixIncumbent::default());
    Sliced::new(incumbent.clone(), solve(scenario.clone(), last, incumbent, seed))
}

/// The search's answer, found as this `part` of a study.
pub async fn solution(
    scenario: &Rc<Scenario>,
    seed: u64,
    meter: &Meter,
    part: Range<f64>,
) -> Result<Solution, Problems> {
    Ok(meter.follow(search(scenario, Vec::new(), seed), part).await?.ok_or_else(Problem::no_plan)?)
}

async fn solve(
    scenario: Rc<Scenario>,
    last: Vec<Load>,
    incumbent: Rc<MixIncumbent>,
    seed: u64,
) -> Result<(), Problems> {
    let (meter, market) = (&incumbent.meter, Market::new(&scenario));
    let baseline = Baseline::first(&market, meter).await?;
    incumbent.baseline.replace(Some(baseline.clone()));

    let (max_bins, on_plan) =
        (scenario.mixing.max_bins as usize, |farm: &_, batches: &_| incumbent.offer_plan(farm, batches));
    // The price at a buyer who averages rests on the whole plan, so a part of one says little there.
    let (mut root, carried) = if last.is_empty() || !market.pools.is_empty() {
        (Root::relax(&market, max_bins, &baseline.loads, Some(&on_plan), meter).await, None)
    } else {
        let farm = Rc::new(Farm::new(&market, Choices::new(&market, max_bins)));
        let carried = carried_over(&farm, &last, meter).await.inspect(|batches| incumbent.offer_plan(&farm, batches));
        let known = carried.as_deref().unwrap_or_default();
        (Root::near(Farm::clone(&farm), known, Some(&on_plan), meter).await, carried)
    };
    if !root.shortfalls.is_empty() {
        return Err(unfillable(&scenario, &root));
    }
    incumbent.offer_plan(&root.farm, &root.batches);
    root.tighten_bound(meter).await;

    let mut annealing = Annealing::new(root, seed);
    let share = if carried.is_some_and(|batches| annealing.start_from(&batches)) { REPLANNING } else { 1.0 };
    let own_work = share * WORK.max(WORK_PER_BIN * scenario.bins.len().min(MOST_BINS_COUNTED) as f64);
    let goes_on = |annealing: &Annealing| {
        incumbent.offer(annealing);
        meter.progress.set(annealing.work() as f64 / own_work);
        meter.progress.get() < PATIENCE
    };
    while meter.progress.get() < PLAN_FIRST && annealing.cool(meter, &goes_on).await {}

    if baseline.is_rough {
        let settled = Baseline::find(&market, meter).await?.or_better(baseline);
        incumbent.baseline.replace(Some(settled));
    }
    annealing.certify(meter).await;
    incumbent.offer(&annealing);
    incumbent.usual_baseline.set(Baseline::with_usual_errors(&scenario, meter).await?);

    annealing.run(meter, goes_on).await;
    Ok(())
}

pub fn unfillable(scenario: &Scenario, root: &Root) -> Problems {
    let notation = scenario.notation();
    let problem = |&(index, short): &(usize, f64)| {
        let contract = &scenario.contracts[index];
        let (owed, rivals) =
            (scenario.owed(contract), if scenario.contracts.len() > 1 { " beside the other contracts" } else { "" });
        let cause = format!(
            "Contract \"{}\" is {} short: only {} of the {} owed can meet its limits{rivals}",
            contract.name,
            notation.grain(short),
            notation.grain(owed - short),
            notation.grain(owed),
        );
        Problem::at(
            At::of(Scenario::CONTRACTS).at(index).key(Contract::QUANTITY).into(),
            cause,
            "Lower its quantity, ease its limits, or hold less back",
        )
    };
    Problems(root.shortfalls.iter().map(problem).collect())
}
