//! The pricing step of column generation: which corners earn more than the duals charge for them.
//!
//! Two things keep it quick. A pass stops once it has found some and done a fair share of work, and the next goes on
//! from there, so the duals settle during the first lap. And a set of bins is skipped while the duals have moved less
//! than its best corner fell short when it was last priced.

use super::recipe::{BinSet, Corner, DUST, Key, Recipes};
use super::third_bins::{NEAR_MISS, ThirdBins};
use crate::common::order::Order;
use crate::mix::model::Farm;
use crate::search::random::Random;
use crate::search::sliced::Meter;

/// A column must gain this much to be added: a hundred times the simplex's own tolerance.
const SMALLEST_REDUCED_PROFIT: f64 = 1e-8;
/// More columns a pass mean fewer passes, and a slower simplex.
const COLUMNS_PER_BIN: usize = 6;
/// A few milliseconds.
const SLICE: u64 = 5_000_000;
/// One lap of every three bins must cost less work than this, and hold fewer than a million, or only some are priced.
const TRIPLE_LAP_LIMIT: f64 = 6e8;
const MOST_BINS_FOR_TRIPLES: usize = 130;
/// The work of skipping a set, and of pricing one besides its cells.
const WORK_PER_SKIP: u64 = 10;
const WORK_PER_SET: u64 = 100;

/// What the rows charge.
pub struct Duals {
    pub rows: Vec<f64>,
    pub trips: f64,
}

struct Priced {
    set: BinSet,
    /// The reduced profit of its best corner, at the duals of that pass.
    best: f64,
    pass: usize,
}

/// Every set of bins, and what is remembered of each.
pub struct Pricing {
    stocked: Vec<usize>,
    /// The largest sets being priced.
    pub size: usize,
    sets: Vec<Priced>,
    next: usize,
    history: Vec<Duals>,
    recipes: Recipes,
    /// The work of pricing each set once.
    lap_work: u64,
    third_bins: ThirdBins,
}

/// What one pass found.
pub struct Pass {
    /// For each bin, the most attractive corners that use it, best first.
    pub offers: Vec<Vec<(f64, Key, Corner)>>,
    /// For each bin, the most that any recipe using it earns over its charges.
    pub lifts: Vec<f64>,
    /// It left out no recipe, so the lifts are proven.
    pub is_complete: bool,
    pub work: u64,
}

impl Pricing {
    pub fn new(farm: &Farm) -> Self {
        let stocked = (0..farm.bins()).filter(|&bin| farm.stock(bin) > DUST).collect();
        let (sets, history, recipes) = (Vec::new(), Vec::new(), Recipes::shortlisting());
        let mut pricing =
            Self { stocked, size: 0, sets, next: 0, history, recipes, lap_work: 0, third_bins: ThirdBins::new() };
        pricing.grow(farm);
        pricing
    }

    /// Takes in the sets of one more bin, if the farm allows them and they are affordable. Says whether it did.
    pub fn grow(&mut self, farm: &Farm) -> bool {
        // Three bins have about a third as many sets per bin as two, and cut into several times the cells.
        let count = self.stocked.len();
        let is_dear = count > MOST_BINS_FOR_TRIPLES || self.lap_work as f64 * count as f64 * 2.0 > TRIPLE_LAP_LIMIT;
        if self.size == farm.choices.max_bins || (self.size == 2 && is_dear) {
            return false;
        }
        (self.size, self.next) = (self.size + 1, self.sets.len());
        let (mut random, mut added) = (Random::new(0), Vec::new());
        for (index, &first) in self.stocked.iter().enumerate() {
            BinSet::for_each_with(first, &self.stocked[index + 1..], self.size, |set| {
                let cost = farm.mixing_cost(set.as_slice());
                if set.as_slice().len() == self.size && cost.is_finite() {
                    // The cheap mixes go first, and equal ones in no order, so that every pass meets most bins.
                    added.push((cost + DUST * random.unit(), set));
                }
            });
        }
        added.order_by_figure(|(rank, _)| *rank);
        self.sets.extend(added.into_iter().map(|(_, set)| Priced { set, best: f64::INFINITY, pass: 0 }));
        true
    }

    /// Takes in some threes of bins that are like the loads `in_use`, where it could not `grow` to them all.
    /// Gives the work done, if it found any.
    pub async fn widen(&mut self, farm: &Farm, in_use: &[(Key, Corner)], meter: &Meter) -> Option<u64> {
        let (known, duals) = (self.sets.len(), self.history.last()?);
        for &load in in_use {
            let found = self.third_bins.around(farm, load, &self.stocked, duals);
            self.sets.extend(found.into_iter().map(|set| Priced { set, best: f64::INFINITY, pass: 0 }));
            meter.pause().await;
        }
        self.next = known;
        (self.sets.len() > known).then(|| std::mem::take(&mut self.third_bins.work))
    }

    /// The threes of bins that came near earning their charges, unless all that the farm allows were priced.
    pub fn shortlist(&self, farm: &Farm) -> Option<Vec<BinSet>> {
        let near = self.sets.iter().filter(|known| known.set.as_slice().len() == 3 && known.best > -NEAR_MISS);
        (self.size < farm.choices.max_bins).then(|| near.map(|known| known.set).collect())
    }

    /// Prices sets until a lap is done, or it has found a column and done `enough` work.
    pub async fn pass(&mut self, farm: &Farm, duals: Duals, enough: u64, meter: &Meter) -> Pass {
        let (offers, lifts) = (vec![Vec::new(); farm.bins()], vec![0.0; farm.bins()]);
        let mut pass = Pass { offers, lifts, is_complete: !farm.is_vast() || self.size == 1, work: 0 };
        self.history.push(duals);
        let (number, falls) = (self.history.len() - 1, self.outlet_falls(farm));
        let (duals, mut pause_at, mut has_found) = (&self.history[number], SLICE, false);
        for _ in 0..self.sets.len() {
            if has_found && pass.work >= enough {
                pass.is_complete = false;
                break;
            }
            let at = self.next % self.sets.len();
            let (known, before) = (&mut self.sets[at], pass.work);
            let fall = |&bin: &usize| self.history[known.pass].rows[bin] - duals.rows[bin];
            let fall = known.set.as_slice().iter().map(fall).fold(f64::MIN, f64::max) + falls[known.pass];
            (self.next, pass.work) = (at + 1, pass.work + WORK_PER_SKIP);
            if known.best + fall <= 0.0 {
                continue;
            }
            let (mut best, mut most) = (None, f64::NEG_INFINITY);
            self.recipes.for_each(farm, known.set, &duals.rows, |key, corners, charges| {
                for corner in corners {
                    let reduced_profit = corner.reduced_profit(charges) - duals.trips;
                    if reduced_profit > most {
                        (best, most) = (Some((key, *corner)), reduced_profit);
                    }
                }
            });
            pass.work += self.recipes.take_work() + WORK_PER_SET;
            self.lap_work += if known.best == f64::INFINITY { pass.work - before } else { 0 };
            (known.best, known.pass) = (most, number);
            best.into_iter().for_each(|(key, corner)| pass.offer(most, key, corner));
            has_found |= most > SMALLEST_REDUCED_PROFIT;
            if pass.work >= pause_at {
                pause_at = pass.work + SLICE;
                meter.pause().await;
            }
        }
        pass
    }

    /// For each pass, the most that any load's charge has fallen since, leaving its bins' own rows aside.
    fn outlet_falls(&self, farm: &Farm) -> Vec<f64> {
        let now = &self.history[self.history.len() - 1];
        let pool_rows = farm.outlets.iter().flat_map(|outlet| &outlet.pool_rows);
        let reach = |(row, adds): &(usize, Vec<f64>)| (*row, adds.iter().map(|it| it.abs()).fold(0.0, f64::max));
        let reaches: Vec<(usize, f64)> = pool_rows.map(reach).collect();
        let since = |then: &Duals| {
            let fall = |row: usize| then.rows[row] - now.rows[row];
            let quantities = farm.outlets.iter().filter_map(|outlet| outlet.quantity_row);
            let for_quantity = quantities.map(|(row, adds)| fall(row) * adds).fold(0.0, f64::max);
            let for_pools: f64 = reaches.iter().map(|&(row, reach)| fall(row).abs() * reach).sum();
            for_quantity + for_pools + then.trips - now.trips
        };
        self.history.iter().map(since).collect()
    }
}

impl Pass {
    fn offer(&mut self, reduced_profit: f64, key: Key, corner: Corner) {
        for &bin in key.bins.as_slice() {
            self.lifts[bin] = self.lifts[bin].max(reduced_profit);
            let offers = &mut self.offers[bin];
            let rank = offers.partition_point(|(better, ..)| *better >= reduced_profit);
            if reduced_profit > SMALLEST_REDUCED_PROFIT && rank < COLUMNS_PER_BIN {
                offers.insert(rank, (reduced_profit, key, corner));
                offers.truncate(COLUMNS_PER_BIN);
            }
        }
    }
}
