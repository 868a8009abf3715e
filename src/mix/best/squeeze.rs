//! False costs that lead the search to a plan with fewer trips.
//!
//! Full trucks pack so tightly that almost any change strands some grain, at its whole price. A squeeze lets stranded
//! grain keep its value at the relaxation's duals, less a penalty, and puts a surcharge on every trip. Both rise as a
//! cooling goes on, so the search first drops a trip, and then finds room for what that left behind.

use super::batch::Batch;
use super::recipe::Recipe;
use crate::mix::model::Shares;

/// The penalty on a stranded truckload at the start and the end of a cooling, in typical costs of a part load.
const FIRST_PENALTY: f64 = 1.5;
const LAST_PENALTY: f64 = 20.0;
/// The surcharge is worth stranding this share of a truck.
const STRANDED_PER_TRIP: f64 = 0.25;

/// The default changes no cost.
#[derive(Clone, Copy, Default)]
pub struct Squeeze<'a> {
    /// What a truckload of each bin is worth.
    values: &'a [f64],
    penalty: f64,
}

impl<'a> Squeeze<'a> {
    /// With this share of the cooling still to come.
    pub fn new(values: &'a [f64], part_load_cost: f64, remaining: f64) -> Self {
        Self { values, penalty: part_load_cost * LAST_PENALTY * libm::pow(FIRST_PENALTY / LAST_PENALTY, remaining) }
    }

    /// What each trip costs on top of its true cost.
    pub fn surcharge(&self) -> f64 {
        STRANDED_PER_TRIP * self.penalty
    }

    /// What these draws would be worth if they stayed in their bins.
    pub fn salvage(&self, recipe: &Recipe, draws: Shares) -> f64 {
        let each = |bin: usize| self.values.get(bin).map_or(0.0, |value| (value - self.penalty).max(0.0));
        recipe.key.bins.as_slice().iter().zip(draws).map(|(&bin, draw)| each(bin) * draw).sum()
    }

    /// The batches' profit at these costs.
    pub fn worth(&self, batches: &[Batch]) -> f64 {
        let charge = |batch: &Batch| self.surcharge() * batch.trips as f64 + self.salvage(&batch.recipe, batch.draws);
        batches.iter().map(|batch| batch.profit - charge(batch)).sum()
    }
}
