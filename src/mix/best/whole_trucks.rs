use super::branch::IMPROVEMENT;
use super::improver::Improver;
use super::recipe::loads;
use super::root::Root;
use crate::mix::plan::Load;

/// The work of the first cooling, for each bin. Each later cooling starts from the best plan and takes longer.
const FIRST_COOLING_PER_BIN: f64 = 2e6;
const COOLING_GROWTH: f64 = 1.3;

/// Runs the improver from a root: settles each bin alone, then anneals, trying for a proof between coolings.
pub struct WholeTrucks {
    pub root: Root,
    pub improver: Improver,
    unsettled: Vec<usize>,
    cooling: (u64, u64),
    coolings: usize,
    /// The best profit at the last attempt at a proof.
    attempted: Option<f64>,
    is_proved: bool,
}

impl WholeTrucks {
    pub fn new(root: Root, seed: u64) -> Self {
        let improver = Improver::new(&root, seed);
        let is_unmixed = root.farm.choices.max_bins == 1;
        let unsettled = if is_unmixed { improver.stocked().to_vec() } else { Vec::new() };
        Self { root, improver, unsettled, cooling: (0, 0), coolings: 0, attempted: None, is_proved: false }
    }

    pub fn step(&mut self) {
        let (start, end) = self.cooling;
        if let Some(bin) = self.unsettled.pop() {
            self.improver.settle_bin(bin);
        } else if self.improver.work < end {
            self.improver.step((end - self.improver.work) as f64 / (end - start) as f64, self.squeezes());
        } else {
            self.try_proof();
            self.coolings += 1;
            self.improver.return_to_best(self.squeezes());
            let first = FIRST_COOLING_PER_BIN * self.root.farm.bins() as f64;
            let length = (COOLING_GROWTH * (end - start) as f64).max(first) as u64;
            self.cooling = (self.improver.work, self.improver.work + length);
        }
    }

    /// Two coolings in three look for a plan with a trip fewer.
    fn squeezes(&self) -> bool {
        self.coolings % 3 != 1
    }

    fn try_proof(&mut self) {
        let profit = self.improver.best_profit;
        if let Some(charges) = self.root.charges.filter(|_| self.attempted != Some(profit)) {
            self.attempted = Some(profit);
            self.is_proved = self.improver.try_proof(charges);
        }
    }

    /// Whether more work cannot help.
    pub fn is_finished(&self) -> bool {
        let farm = &self.root.farm;
        let bins_are_independent = farm.choices.max_bins == 1 && farm.rows.len() == farm.bins();
        let meets_bound =
            self.root.own_bound.is_some_and(|bound| bound - farm.revaluation < self.improver.best_profit + IMPROVEMENT);
        self.unsettled.is_empty() && (self.is_proved || bins_are_independent || meets_bound)
    }

    pub fn objective(&self) -> f64 {
        (self.improver.best_profit + self.root.farm.revaluation) * self.root.farm.money
    }

    pub fn loads(&self) -> Vec<Load> {
        loads(&self.root.farm, &self.improver.best)
    }

    pub fn bound(&self) -> Option<f64> {
        let farm = &self.root.farm;
        let errors: Option<Vec<f64>> = farm.outlets.iter().map(|outlet| outlet.tariff.error()).collect();
        let error = errors?.into_iter().fold(0.0, f64::max);
        let stock: f64 = (0..farm.bins()).map(|bin| farm.stock(bin)).sum();
        let own = if self.is_proved && error == 0.0 {
            self.improver.best_profit + farm.revaluation
        } else {
            self.root.own_bound?
        };
        // The last term covers the search's tolerances, and the slivers that it leaves beside each price step.
        Some(
            (own.max(self.root.rival_bound?) + stock * (farm.per_truckload(error) + 1e-8) + 2.0 * IMPROVEMENT)
                * farm.money,
        )
    }
}
