//! The field as every search sees it: numbers in place of names, and money per unit of area.

mod board;
mod design;
mod limits;

pub use board::{Board, Draft, Findings};
pub use design::{Design, Rates};
pub use limits::Tanks;

use super::response::{Corner, Response};
use super::scenario::Scenario;

/// A product or a blend: the fraction of its mass that is each nutrient, and then its price.
pub type Mixture = [f64; 5];
pub const PRICE: usize = 4;

/// A site.
#[derive(Clone, Copy)]
pub struct Plot {
    /// Its share of the field's area.
    pub weight: f64,
    /// What its crop sells for when no nutrient is short.
    pub worth: f64,
    /// As fractions of the optimum.
    pub soil: [f64; 4],
    /// What one unit of each nutrient adds to that.
    pub per_unit: [f64; 4],
}

pub struct Model {
    pub responses: [Response; 4],
    pub corners: [Vec<Corner>; 4],
    pub products: Vec<Mixture>,
    /// The products that hold no banned nutrient.
    pub usable: Vec<usize>,
    pub plots: Vec<Plot>,
    pub area: f64,
    pub min_rate: f64,
    pub max_rate: f64,
    /// Infinite where there is none, as is the budget.
    pub caps: [f64; 4],
    pub budget: f64,
    /// A typical sum of money, and a typical supply of each nutrient, which tolerances are measured against.
    pub money_scale: f64,
    pub nutrient_scale: [f64; 4],
}

impl Plot {
    pub fn supply(&self, nutrient: usize, given: &Mixture) -> f64 {
        self.soil[nutrient] + given[nutrient] * self.per_unit[nutrient]
    }
}

impl Model {
    pub fn new(scenario: &Scenario) -> Self {
        let (area, crop, spreader, responses) =
            (scenario.area(), &scenario.crop, scenario.spreader, scenario.responses());
        let plots = scenario.sites.iter().map(|site| Plot {
            weight: site.area / area,
            worth: crop.price * site.full_yield(crop),
            soil: site.supply([0.0; 4]),
            per_unit: site.optimum.values().map(f64::recip),
        });
        let plots: Vec<Plot> = plots.collect();
        let products = scenario.products.iter().map(|product| {
            let [n, p, k, s] = product.analysis.values().map(|percent| percent / 100.0);
            [n, p, k, s, product.price]
        });
        let products: Vec<Mixture> = products.collect();
        let caps = scenario.caps.values().map(|cap| cap.unwrap_or(f64::INFINITY));
        let is_usable =
            |&index: &usize| (0..4).all(|nutrient| caps[nutrient] > 0.0 || products[index][nutrient] == 0.0);
        let mut usable: Vec<usize> = (0..products.len()).filter(is_usable).collect();
        if usable.is_empty() {
            // Then the minimum rate is nothing, and so is every rate.
            usable.push(0);
        }
        let mean = |figure: &dyn Fn(&Plot) -> f64| plots.iter().map(|plot| plot.weight * figure(plot)).sum::<f64>();
        let cheapest = usable.iter().map(|&index| products[index][PRICE]).fold(f64::INFINITY, f64::min);
        Self {
            corners: responses.each_ref().map(Response::corners),
            money_scale: (mean(&|plot| plot.worth) + cheapest * spreader.min_rate).max(1e-6),
            nutrient_scale: [0, 1, 2, 3].map(|nutrient| mean(&|plot| plot.per_unit[nutrient].recip())),
            min_rate: spreader.min_rate,
            max_rate: spreader.max_rate,
            budget: scenario.budget.map_or(f64::INFINITY, |budget| budget / area),
            responses,
            products,
            usable,
            plots,
            area,
            caps,
        }
    }

    pub fn mixture(&self, shares: &[f64]) -> Mixture {
        delivered(&self.products, shares)
    }

    pub fn mixtures(&self, shares: &[Vec<f64>]) -> Vec<Mixture> {
        shares.iter().map(|shares| self.mixture(shares)).collect()
    }

    /// Per unit of the plot's own area.
    pub fn plot_profit(&self, plot: &Plot, given: &Mixture) -> f64 {
        let sufficiencies = (0..4).map(|nutrient| self.responses[nutrient].at(plot.supply(nutrient, given)));
        plot.worth * sufficiencies.product::<f64>() - given[PRICE]
    }

    /// The whole field's, in money.
    pub fn profit(&self, design: &Design) -> f64 {
        let blends = self.mixtures(&design.shares);
        let plots = self.plots.iter().zip(&design.rates);
        self.area
            * plots.map(|(plot, rates)| plot.weight * self.plot_profit(plot, &delivered(&blends, rates))).sum::<f64>()
    }
}

/// The nutrients in, and the cost of, these amounts of these mixtures.
#[inline]
pub fn delivered(mixtures: &[Mixture], amounts: &[f64]) -> Mixture {
    let mut total = [0.0; 5];
    for (mixture, amount) in mixtures.iter().zip(amounts) {
        total.iter_mut().zip(mixture).for_each(|(total, own)| *total += own * amount);
    }
    total
}
