//! What the field would earn if every site had a blend of its own. Each site is climbed to one peak only, and a large
//! field is sampled, so this is an estimate and not a bound.

use super::climb::{Climb, Point};
use super::hunt::{SHARPEST, sample_places};
use crate::fertilize::model::{Board, Design, Model, PRICE, Plot, delivered};

const SAMPLE: usize = 1000;
/// With a budget, every site is climbed again for each surcharge that is tried.
const SAMPLE_WITH_BUDGET: usize = 200;
const MOST_SURCHARGES: usize = 12;

/// The gain over `plan`, in money. A site may take as much as all the plan's blends together.
pub async fn perfect_gain(model: &Model, board: &Board, plan: &Point) -> f64 {
    let size = if plan.surcharge > 0.0 { SAMPLE_WITH_BUDGET } else { SAMPLE };
    let places: Vec<(usize, f64)> = match model.plots.len() > size {
        true => sample_places(model, size).into_iter().map(|at| (at, 1.0 / size as f64)).collect(),
        false => model.plots.iter().map(|plot| plot.weight).enumerate().collect(),
    };
    let (blends, count) = (model.mixtures(&plan.design.shares), plan.design.shares.len() as f64);
    let given = |at: usize| delivered(&blends, &plan.design.rates[at]);
    let planned: f64 =
        places.iter().map(|&(at, weight)| weight * model.plot_profit(&model.plots[at], &given(at))).sum();
    // The sample may spend what the plan spends on it, and whatever the plan leaves unspent.
    let spent: f64 = model.plots.iter().enumerate().map(|(at, plot)| plot.weight * given(at)[PRICE]).sum();
    let budget = model.budget - spent + places.iter().map(|&(at, weight)| weight * given(at)[PRICE]).sum::<f64>();
    let range = (count * model.min_rate, count * model.max_rate);
    let (mut surcharge, mut too_low, mut too_high, mut least) = (plan.surcharge, 0.0, None, f64::INFINITY);
    for _ in 0..MOST_SURCHARGES {
        let (mut value, mut cost) = (0.0, 0.0);
        for &(at, weight) in &places {
            let plots = &[Plot { weight: 1.0, ..model.plots[at] }];
            let mut point = Point { design: as_one_blend(&plan.design, at, range), surcharge, ..Point::default() };
            for width in [3e-3, SHARPEST] {
                let climb =
                    Climb { model, board, plots, is_flat: false, fixed: 0, range, budget: f64::INFINITY, width };
                climb.run(&mut point).await;
            }
            value += weight * point.value;
            cost += weight * point.design.rates[0][0] * model.mixture(&point.design.shares[0])[PRICE];
        }
        if surcharge == 0.0 && cost <= budget {
            return model.area * (value - planned).max(0.0);
        }
        // Every surcharge overstates the profit within the budget, and the right one does so least.
        least = least.min(value + surcharge * budget);
        if cost > budget {
            too_low = surcharge
        } else {
            too_high = Some(surcharge)
        }
        surcharge = too_high.map_or(2.0 * surcharge + 0.1, |high| 0.5 * (too_low + high));
    }
    model.area * (least - planned).max(0.0)
}

/// Everything that the design spreads on one plot, mixed together.
fn as_one_blend(design: &Design, plot: usize, range: (f64, f64)) -> Design {
    let rates = &design.rates[plot][..design.shares.len()];
    let total: f64 = rates.iter().sum();
    let amount = |product: usize| -> f64 {
        design
            .shares
            .iter()
            .zip(rates)
            .map(|(shares, rate)| shares[product] * if total > 0.0 { *rate } else { 1.0 })
            .sum()
    };
    let mut shares: Vec<f64> = (0..design.shares[0].len()).map(amount).collect();
    Design::normalise(&mut shares);
    Design { shares: vec![shares], rates: vec![[total.clamp(range.0, range.1); 4]] }
}
