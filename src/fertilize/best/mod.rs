//! Our own method. Once the blends are chosen, each site's rates are a tiny problem of their own, so the search is
//! over the few shares alone, however large the field. `docs/fertilize-methods.md` has the whole account.

mod climb;
mod hunt;
mod perfect;
mod quadratic;
mod zone;

use self::climb::Point;
use self::hunt::Hunt;
use super::check;
use super::model::{Board, Design, Model, Tanks};
use super::plan::{BlendCount, Flat, Plan};
use super::scenario::{MOST_BLENDS, Scenario};
use crate::common::problem::{Problem, Problems};

/// The method's own count of work is this many starts for each free blend squared, or `WORK`, whichever comes first.
const STARTS: f64 = 40.0;
const WORK: f64 = 6e6;
/// How many times its own count it may do when there is time.
const PATIENCE: f64 = 8.0;
/// The baseline and the other numbers of blends are the same whatever the seed.
const COMPARISON_SEED: u64 = 0;

pub async fn run(scenario: &Scenario, model: &Model, tanks: &Tanks, board: &Board, seed: u64) -> Result<(), Problems> {
    let mut design = find_baseline(scenario, model, tanks, board).await?;
    // The first plan is the flat rate, shared between the tanks.
    let (blend, rate) = (design.shares[0].clone(), (design.rates[0][0] / tanks.count as f64).max(model.min_rate));
    design.shares = tanks.filled(|_| blend.clone());
    design.rates.fill([rate; MOST_BLENDS]);
    tanks.repair(model, &mut design);
    board.offer(&design, model.profit(&design));

    let offer = |point: &Point| _ = board.offer(&point.design, point.value);
    let mut hunt = Hunt::new(model, board, tanks, false, seed);
    // Following a peak up costs more on a larger field, so more are scouted for each one that is followed.
    let starts = (model.plots.len() / 100).clamp(2, 24);
    for _ in 0..3 {
        hunt.round(starts, offer).await;
    }
    board.meter.progress.set(0.1);
    compare_blend_counts(scenario, model, tanks, board).await?;
    if let Some(best) = &hunt.best {
        let gain = perfect::perfect_gain(model, board, best).await;
        board.findings.borrow_mut().perfect_estimate = Some(best.value + gain);
    }

    let (begun, own_starts) = (board.meter.spent(), STARTS * tanks.free().len().pow(2) as f64);
    while hunt.has_choice() && board.meter.progress.get() < PATIENCE {
        hunt.round(starts, offer).await;
        board
            .meter
            .progress
            .set(0.4 + 0.6 * (hunt.starts as f64 / own_starts).max((board.meter.spent() - begun) as f64 / WORK));
    }
    Ok(())
}

/// Posts the best single blend at one flat rate, and returns it. Where the dealer has fixed every blend, it is one of those.
pub async fn find_baseline(
    scenario: &Scenario,
    model: &Model,
    tanks: &Tanks,
    board: &Board,
) -> Result<Design, Problems> {
    let choices: Vec<&[Vec<f64>]> = if tanks.free().is_empty() { tanks.fixed.chunks(1).collect() } else { vec![&[]] };
    let mut found: Vec<Point> = Vec::new();
    for tanks in choices.into_iter().filter_map(|fixed| Tanks::new(model, 1, fixed)) {
        let mut hunt = Hunt::new(model, board, &tanks, true, COMPARISON_SEED);
        for _ in 0..2 {
            hunt.round(3, |_| {}).await;
        }
        found.extend(hunt.best);
    }
    let design = found.into_iter().max_by(|a, b| a.value.total_cmp(&b.value)).ok_or_else(Problem::no_plan)?.design;
    let mut plan = checked(scenario, &design)?;
    let (blend, mut findings) = (plan.blends.swap_remove(0), board.findings.borrow_mut());
    findings.baseline = plan.objective;
    findings.flat = Some(Flat { shares: blend.shares, analysis: blend.analysis, rate: design.rates[0][0] });
    Ok(design)
}

/// Posts the profit with each smaller number of blends, and with one more, where those can keep the limits.
async fn compare_blend_counts(scenario: &Scenario, model: &Model, own: &Tanks, board: &Board) -> Result<(), Problems> {
    let counts = (1..=MOST_BLENDS.min(own.count + 1)).filter(|&count| count != own.count);
    for tanks in counts.filter_map(|count| Tanks::new(model, count, &own.fixed)) {
        let (mut hunt, begun) = (Hunt::new(model, board, &tanks, false, COMPARISON_SEED), board.meter.spent());
        for _ in 0..2 * tanks.count {
            hunt.round(6 * tanks.count, |_| {}).await;
            if !hunt.has_choice() || (board.meter.spent() - begun) as f64 > WORK / 2.0 {
                break;
            }
        }
        let profit = checked(scenario, &hunt.best.ok_or_else(Problem::no_plan)?.design)?.objective;
        board.findings.borrow_mut().other_blend_counts.push(BlendCount { blends: tanks.count, profit });
        board.meter.progress.set(board.meter.progress.get() + 0.1);
    }
    Ok(())
}

fn checked(scenario: &Scenario, design: &Design) -> Result<Plan, Problem> {
    check::price(scenario, &design.shares, &design.rate_rows()).map_err(|broken| Problem::fault(&broken))
}
