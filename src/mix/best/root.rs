//! The root of the search: the best of the linear relaxations, one for each choice of targets for the averages.
//!
//! A buyer who averages makes the price depend on the whole plan. Fixing the window that each average must land in
//! makes it a constant again, so the best plan is the best over all targets, and so is the bound.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::batch::Batch;
use super::recipe::BinSet;
use super::relaxation::{Relaxation, cheapest_trip};
use crate::mix::model::{Choices, Farm, Market, Pools};
use crate::mix::plan::Load;
use crate::search::sliced::Meter;

/// Every combination of targets is tried up to this many, while the work lasts. Beyond, one changes at a time.
const MOST_COMBINATIONS: usize = 400;
/// For each bin allowed in a load. With two, it is about a third of the method's own count of work.
const TARGETING_WORK: u64 = 300_000_000;
/// The share of a study's time limit after which no more targets are tried.
const TARGETED_BY: f64 = 0.4;
/// Compiling a farm, which the relaxation does not count.
const WORK_PER_CANDIDATE: u64 = 300_000;
/// A relaxation that took less work than this is solved twice more, either side of its number of trips.
const TIGHTENING_WORK: u64 = 600_000_000;
/// Relaxations this close are equal, and the earlier is kept.
const TIE: f64 = 1e-9;
/// A short row is eased by this much more than it lacks, so that rounding leaves it feasible.
const EASING: f64 = 1e-10;

/// Is given a plan now and then, while a relaxation is being solved.
pub type OnPlan<'a> = Option<&'a dyn Fn(&Rc<Farm>, &[Batch])>;

/// The best relaxation, and a plan made from it.
pub struct Root {
    pub farm: Rc<Farm>,
    pub duals: Vec<f64>,
    /// The relaxation's optimum, without the farm's revaluation.
    pub relaxed: f64,
    /// Proven for these targets alone, from `duals`.
    pub lagrangian_bound: Option<f64>,
    /// Proven for these targets, and for all the others. Both include the revaluation.
    pub own_bound: Option<f64>,
    pub other_targets_bound: Option<f64>,
    /// The most that a true price can exceed the model's, where that is proven.
    pub price_error: Option<f64>,
    pub batches: Vec<Batch>,
    /// Contracts that cannot be filled, by number, with the quantity missing.
    pub shortfalls: Vec<(usize, f64)>,
    /// Whether every row can be met.
    pub is_feasible: bool,
    relaxation: Relaxation,
}

/// One choice of targets, with its relaxation solved.
struct Candidate {
    farm: Rc<Farm>,
    relaxation: Relaxation,
}

impl Candidate {
    async fn solve(farm: Farm, known: &[Batch], on_plan: OnPlan<'_>, meter: &Meter) -> Self {
        let (mut relaxation, farm) = (Relaxation::new(&farm, known), Rc::new(farm));
        let watch = |so_far: &Relaxation| on_plan.iter().for_each(|show| show(&farm, &so_far.rounded_up(&farm)));
        relaxation.solve(&farm, on_plan.map(|_| &watch as _), meter).await;
        Self { farm, relaxation }
    }

    fn value(&self) -> f64 {
        self.relaxation.objective() + self.farm.revaluation
    }

    fn bound(&self) -> Option<f64> {
        self.relaxation.bound.map(|bound| bound + self.farm.revaluation)
    }

    /// Each short contract, its row, and the quantity that it lacks.
    fn shortfalls(&self) -> Vec<(usize, usize, f64)> {
        let short = self.relaxation.shortfalls().into_iter().filter_map(|(row, short)| {
            let outlet =
                self.farm.outlets.iter().find(|outlet| outlet.quantity_row.is_some_and(|(own, _)| own == row))?;
            Some((outlet.contract?, row, short * outlet.truckload))
        });
        short.collect()
    }
}

impl Root {
    /// Tries the targets that `start` meets, the farm's natural ones, and those of hauling nothing, which can always
    /// be met. Then it looks around the best.
    pub async fn relax(
        market: &Rc<Market>,
        max_bins: usize,
        start: &[Load],
        on_plan: OnPlan<'_>,
        meter: &Meter,
    ) -> Self {
        let (pools, checker) = (&market.pools, market.checker());
        let mut first = vec![pools.targets_of(&checker, &[]), pools.natural_targets()];
        let mut targets = pools.targets_of(&checker, start);
        let (mut tried, mut incumbent) = (BTreeSet::new(), None::<(Vec<usize>, Candidate)>);
        let (mut others_bound, mut work) = (Some(f64::NEG_INFINITY), 0);
        loop {
            let choices = Choices { max_bins, targets: pools.windows(&targets), is_by_eye: false };
            let candidate = Candidate::solve(Farm::new(market, choices), &[], on_plan, meter).await;
            work += candidate.relaxation.work + WORK_PER_CANDIDATE;
            tried.insert(targets.clone());
            let (winner, loser) = match incumbent {
                Some(earlier) if earlier.1.value() >= candidate.value() - TIE => (earlier, Some((targets, candidate))),
                earlier => ((targets, candidate), earlier),
            };
            if let Some((_, loser)) = loser {
                others_bound = others_bound.zip(loser.bound()).map(|(a, b)| a.max(b));
            }
            first.retain(|targets| !tried.contains(targets));
            let has_work = work < TARGETING_WORK * max_bins as u64 && meter.has_time_until(TARGETED_BY).unwrap_or(true);
            let Some(next) = first.pop().or_else(|| next_targets(pools, &winner.0, &tried).filter(|_| has_work)) else {
                let is_exhaustive = tried.len() == combinations(pools) && pools.is_exact;
                return Self::of(winner.1, others_bound.filter(|_| is_exhaustive));
            };
            (targets, incumbent) = (next, Some(winner));
        }
    }

    /// The root of one farm, with its own targets. It proves no bound for others.
    pub async fn of_farm(farm: Farm, meter: &Meter) -> Self {
        Self::of(Candidate::solve(farm, &[], None, meter).await, None)
    }

    /// The root of a farm where no buyer averages, which is found sooner from the recipes of an earlier plan.
    pub async fn near(farm: Farm, known: &[Batch], on_plan: OnPlan<'_>, meter: &Meter) -> Self {
        Self::of(Candidate::solve(farm, known, on_plan, meter).await, Some(f64::NEG_INFINITY))
    }

    fn of(candidate: Candidate, other_targets_bound: Option<f64>) -> Self {
        let (shortfalls, own_bound) = (candidate.shortfalls(), candidate.bound());
        let (mut farm, relaxation) = (Rc::unwrap_or_clone(candidate.farm), candidate.relaxation);
        let is_feasible = relaxation.shortfalls().is_empty();
        for (row, short) in relaxation.shortfalls() {
            farm.rows[row].0 = (farm.rows[row].0 - short - EASING).max(0.0);
        }
        let mut errors = farm.outlets.iter().map(|outlet| outlet.tariff.error(outlet.extra));
        Self {
            batches: relaxation.rounded_up(&farm),
            duals: relaxation.duals.clone(),
            relaxed: relaxation.objective(),
            lagrangian_bound: relaxation.bound,
            own_bound,
            other_targets_bound: other_targets_bound.filter(|_| is_feasible),
            price_error: errors.try_fold(0.0, |most, error| Some(error?.max(most))),
            shortfalls: shortfalls.iter().map(|&(contract, _, short)| (contract, short)).collect(),
            is_feasible,
            farm: Rc::new(farm),
            relaxation,
        }
    }

    /// The threes of bins that look best, where there were too many to price them all.
    pub fn shortlist(&self) -> Option<Vec<BinSet>> {
        self.relaxation.shortlist(&self.farm)
    }

    /// The relaxation's optimum, in the scenario's money.
    pub fn value(&self) -> f64 {
        (self.relaxed + self.farm.revaluation) * self.farm.money
    }

    /// Every plan makes a whole number of trips, so it lies on one side or the other of the relaxation's.
    pub async fn tighten_bound(&mut self, meter: &Meter) {
        let is_worthwhile =
            self.price_error.is_some() && cheapest_trip(&self.farm) > 0.0 && self.relaxation.work < TIGHTENING_WORK;
        let Some(bound) = self.own_bound.filter(|_| is_worthwhile) else { return };
        let trips = self.relaxation.truckloads().floor();
        let mut highest = f64::NEG_INFINITY;
        for (low, high) in [(trips + 1.0, f64::INFINITY), (f64::NEG_INFINITY, trips)] {
            self.relaxation.restrict_trips(low, high);
            self.relaxation.solve(&self.farm, None, meter).await;
            highest = highest.max(self.relaxation.bound.unwrap_or(f64::INFINITY));
        }
        self.own_bound = Some(bound.min(highest + self.farm.revaluation));
    }
}

fn combinations(pools: &Pools) -> usize {
    pools.averages.iter().fold(1, |count: usize, average| count.saturating_mul(average.windows.len()))
}

/// The untried targets nearest the incumbent's; once no single change helps, any that are left.
fn next_targets(pools: &Pools, incumbent: &[usize], tried: &BTreeSet<Vec<usize>>) -> Option<Vec<usize>> {
    let sizes = || pools.averages.iter().map(|average| average.windows.len());
    let changes = sizes().enumerate().flat_map(|(at, size)| (0..size).map(move |window| (at, window)));
    let neighbours = changes.map(|(at, window)| {
        (window.abs_diff(incumbent[at]), [&incumbent[..at], &[window], &incumbent[at + 1..]].concat())
    });
    let nearest = neighbours.filter(|(_, targets)| !tried.contains(targets)).min().map(|(_, targets)| targets);
    let numbered = |mut number: usize| -> Vec<usize> {
        let digit = |base: usize| {
            let window = number % base;
            number /= base;
            window
        };
        sizes().map(digit).collect()
    };
    let count = if combinations(pools) <= MOST_COMBINATIONS { combinations(pools) } else { 0 };
    nearest.or_else(|| (0..count).map(numbered).find(|targets| !tried.contains(targets)))
}
