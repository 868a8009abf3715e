use crate::blend::model::{Harvest, Ledger};
use crate::search::random::Random;

/// The objective that the search follows: uplift, less a trifle for each load touched, which settles ties.
pub struct Costs {
    /// For each choice, a little more than the trifle. No two are alike, which keeps the simplex from cycling.
    costs: Vec<f64>,
    pub trifle: f64,
}

const UNEVENNESS: f64 = 0.02;

impl Costs {
    pub fn new(harvest: &Harvest, random: &mut Random) -> Self {
        let choices = 0..harvest.choices.len();
        let trifle = 1e-8 * choices.clone().map(|choice| harvest.worth(choice).abs()).fold(1e-3, f64::max);
        let cost = |choice: usize| match harvest.choices[choice].lot {
            Some(_) => harvest.worth(choice) - trifle * random.between(1.0, 1.0 + UNEVENNESS),
            None => 0.0,
        };
        Self { costs: choices.map(cost).collect(), trifle }
    }

    pub fn of(&self, choice: usize) -> f64 {
        self.costs[choice]
    }

    pub fn score(&self, ledger: &Ledger) -> f64 {
        ledger.uplift() - self.trifle * ledger.touched() as f64
    }

    /// The most by which a plan's uplift can exceed its cost.
    pub fn most_forgone(&self, harvest: &Harvest) -> f64 {
        self.trifle * (1.0 + UNEVENNESS) * harvest.steps.len() as f64
    }
}
