//! The problem without whole trucks, solved by column generation (Gilmore and Gomory, 1961).
//!
//! It maximises `Σ profit_c y_c` over truckloads `y_c ≥ 0` of each recipe's corners c, within the farm's rows. A
//! pricing pass adds corners whose reduced profit is positive. One that has seen them all gives a Lagrangian bound.

use std::collections::BTreeMap;

use super::batch::Batch;
use super::pricing::{Duals, Pass, Pricing};
use super::recipe::{BinSet, Corner, DUST, Key, Recipes};
use crate::common::order::map_of;
use crate::mix::model::Farm;
use crate::search::lp::{Lp, Outcome, Row, Variable};
use crate::search::sliced::Meter;

/// The cost of a truckload that a contract is left short: far more than any truckload earns.
const SHORTFALL_PENALTY: f64 = 1e3;
/// A few milliseconds.
const PIVOTS_PER_SLICE: usize = 200;
/// A pass does at least this much work, and as much as the simplex did before it.
const LEAST_PASS_WORK: u64 = 2_000_000;
/// Stops a simplex that cycles.
const MOST_ROUNDS: usize = 4000;
/// A large farm settles for the columns that it has after this much work, or this much for each bin.
const MOST_WORK: u64 = 2_000_000_000;
const MOST_WORK_PER_BIN: u64 = 12_000_000;

/// Is shown the solution so far, whenever the work has doubled.
pub type Watch<'a> = Option<&'a dyn Fn(&Relaxation)>;

/// The restricted master problem, with the columns generated so far.
pub struct Relaxation {
    lp: Lp,
    rows: Vec<Row>,
    trips: Row,
    shortfalls: Vec<(usize, Variable)>,
    columns: Vec<(Variable, Key, Corner)>,
    pricing: Pricing,
    /// Proven from `duals`, if the last pass priced every recipe that the farm allows.
    pub bound: Option<f64>,
    /// The rows' duals.
    pub duals: Vec<f64>,
    pub work: u64,
}

impl Relaxation {
    /// It starts with the recipes of `known`.
    pub fn new(farm: &Farm, known: &[Batch]) -> Self {
        let mut lp = Lp::default();
        let rows: Vec<Row> = farm.rows.iter().map(|&(low, high)| lp.add_row(low, high, [])).collect();
        let trips = lp.add_row(f64::NEG_INFINITY, f64::INFINITY, []);
        lp.add_variable(-cheapest_trip(farm), f64::INFINITY, [(trips, 1.0)]);
        let demanding = (0..rows.len()).filter(|&row| farm.rows[row].0 > 0.0);
        let shortfalls = demanding
            .map(|row| (row, lp.add_variable(-SHORTFALL_PENALTY, f64::INFINITY, [(rows[row], 1.0)])))
            .collect();
        let (duals, pricing) = (vec![0.0; rows.len()], Pricing::new(farm));
        let mut relaxation =
            Self { lp, rows, trips, shortfalls, columns: Vec::new(), pricing, bound: None, duals, work: 0 };
        for recipe in known.iter().map(|batch| &batch.recipe) {
            recipe.corners.iter().for_each(|&corner| relaxation.add_column(farm, recipe.key, corner));
        }
        relaxation
    }

    pub async fn solve(&mut self, farm: &Farm, watch: Watch<'_>, meter: &Meter) {
        let most_work = MOST_WORK.max(MOST_WORK_PER_BIN * farm.bins() as u64);
        let (mut priced_at, mut shown_at) = (self.work, self.work + LEAST_PASS_WORK / 2);
        let mut is_widening = false;
        for round in 1.. {
            let outcome = self.lp.solve_within(f64::NEG_INFINITY, PIVOTS_PER_SLICE);
            self.work += self.lp.take_work();
            meter.pause().await;
            if outcome == Outcome::OutOfPivots && round < MOST_ROUNDS {
                continue;
            }
            let (duals, is_plan) = (self.signed_duals(farm), self.shortfalls().is_empty());
            (self.duals, self.bound) = (duals.rows.clone(), None);
            if is_plan && self.work > most_work {
                return;
            }
            if let Some(watch) = watch.filter(|_| is_plan && outcome == Outcome::Optimal && self.work > 2 * shown_at) {
                watch(self);
                shown_at = self.work;
            }
            let (trips_dual, enough) = (duals.trips, LEAST_PASS_WORK.max(self.work - priced_at));
            let pass = self.pricing.pass(farm, duals, enough, meter).await;
            self.work += pass.work;
            priced_at = self.work;
            if pass.is_complete && self.pricing.size == farm.choices.max_bins {
                let for_trips = charge(trips_dual, self.lp.bounds(self.lp.activity(self.trips)));
                self.bound = Some(lagrangian(farm, &self.duals, &pass.lifts) + for_trips);
            }
            let has_lapped = pass.is_complete;
            let mut goes_on = self.add_columns(farm, pass) || self.pricing.grow(farm);
            // Once it has begun on some threes, it looks for more after every lap.
            is_widening |= !goes_on && self.pricing.size < farm.choices.max_bins;
            if is_widening && (has_lapped || !goes_on) {
                let in_use: Vec<(Key, Corner)> = self.in_use().map(|&(_, key, corner)| (key, corner)).collect();
                let work = self.pricing.widen(farm, &in_use, meter).await;
                (goes_on, self.work) = (goes_on || work.is_some(), self.work + work.unwrap_or(0));
            }
            if round >= MOST_ROUNDS || !goes_on {
                return;
            }
        }
    }

    fn in_use(&self) -> impl Iterator<Item = &(Variable, Key, Corner)> {
        self.columns.iter().filter(|(variable, ..)| self.lp.value(*variable) > 0.0)
    }

    /// See `Pricing::shortlist`.
    pub fn shortlist(&self, farm: &Farm) -> Option<Vec<BinSet>> {
        self.pricing.shortlist(farm)
    }

    /// Solves again, for plans with a number of trips in this range.
    pub fn restrict_trips(&mut self, low: f64, high: f64) {
        self.lp.set_bounds(self.lp.activity(self.trips), low, high);
    }

    pub fn objective(&self) -> f64 {
        self.lp.objective()
    }

    pub fn truckloads(&self) -> f64 {
        self.columns.iter().map(|(variable, ..)| self.lp.value(*variable)).sum()
    }

    /// The rows that cannot reach their minimum, and by how much.
    pub fn shortfalls(&self) -> Vec<(usize, f64)> {
        self.shortfalls
            .iter()
            .map(|&(row, variable)| (row, self.lp.value(variable)))
            .filter(|(_, short)| *short > DUST)
            .collect()
    }

    /// The solution as a plan, by sending every part load as a trip of its own.
    pub fn rounded_up(&self, farm: &Farm) -> Vec<Batch> {
        let mut amounts: BTreeMap<Key, Vec<(Corner, f64)>> = BTreeMap::new();
        for &(variable, key, corner) in self.in_use() {
            amounts.entry(key).or_default().push((corner, self.lp.value(variable)));
        }
        let batch = |(key, amounts): (Key, Vec<(Corner, f64)>)| {
            let recipe = Recipes::at(key.outlet).collect(farm, key.bins, &self.duals, |other, _| other == key).pop()?;
            Batch::blend(farm, &recipe, amounts)
        };
        amounts.into_iter().filter_map(batch).collect()
    }

    fn signed_duals(&self, farm: &Farm) -> Duals {
        // A dual must have the sign of a limit that exists, or the bound would be infinite.
        let dual = |row: Row| {
            let (low, high) = self.lp.bounds(self.lp.activity(row));
            self.lp
                .dual(row)
                .clamp(if low.is_finite() { f64::MIN } else { 0.0 }, if high.is_finite() { f64::MAX } else { 0.0 })
        };
        Duals {
            rows: self.rows.iter().map(|&row| dual(row)).collect(),
            trips: dual(self.trips).max(-cheapest_trip(farm)),
        }
    }

    /// Says whether the pass found any.
    fn add_columns(&mut self, farm: &Farm, pass: Pass) -> bool {
        let offers = map_of(pass.offers.into_iter().flatten().map(|(_, key, corner)| (key, corner)));
        offers.iter().for_each(|(&key, &corner)| self.add_column(farm, key, corner));
        !offers.is_empty()
    }

    fn add_column(&mut self, farm: &Farm, key: Key, corner: Corner) {
        let entries = key.usage(farm, corner.shares).map(|(row, amount)| (self.rows[row], amount));
        let variable = self.lp.add_variable(corner.profit, f64::INFINITY, entries.chain([(self.trips, 1.0)]));
        self.columns.push((variable, key, corner));
    }
}

fn charge(dual: f64, (low, high): (f64, f64)) -> f64 {
    if dual == 0.0 { 0.0 } else { dual * if dual > 0.0 { high } else { low } }
}

/// Charges every limit at its dual, and every bin its lift on top. No recipe then earns more than it is charged, so no
/// plan earns more than the charges. This holds whatever the LP solver did.
pub fn lagrangian(farm: &Farm, duals: &[f64], lifts: &[f64]) -> f64 {
    let limits: f64 = duals.iter().zip(&farm.rows).map(|(&dual, &range)| charge(dual, range)).sum();
    limits + lifts.iter().enumerate().map(|(bin, lift)| lift * farm.stock(bin)).sum::<f64>()
}

/// The least that a trip costs, and so the least that a truckload of empty room costs.
pub fn cheapest_trip(farm: &Farm) -> f64 {
    farm.outlets.iter().flat_map(|outlet| &outlet.hauls).map(|haul| haul.per_trip).reduce(f64::min).unwrap_or(0.0)
}
