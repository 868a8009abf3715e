//! Large neighbourhood search (Shaw, 1998). A move frees some trips among a few bins, offers the recipes of least
//! reduced cost, and re-plans them by branch and bound, accepting a loss that is exponential about the temperature.

mod region;

use std::rc::Rc;

use super::batch::{Batch, total_profit};
use super::branch::{Allowed, BranchAndBound, IMPROVEMENT, Searched};
use super::catalogue::Catalogue;
use super::recipe::{BinSet, DUST, Recipe, waste};
use super::repair::repaired;
use super::root::Root;
use super::squeeze::Squeeze;
use crate::common::order::Order;
use crate::mix::model::Farm;
use crate::search::random::Random;

/// Past these sizes an exact search seldom ends, so none is tried.
const PROOF_BINS: usize = 24;
const PROOF_RECIPES: usize = 500;
pub const PROOF_NODES: usize = 3000;
/// Widens the gap that a proof searches, to cover the rounding in the bound and the reduced costs.
const PROOF_SLACK: f64 = 1e-6;

// One move. Many small moves measured better than a few large ones.
const FEWEST_BINS: usize = 5;
const MOST_BINS: usize = 12;
const FEWEST_FREED: f64 = 3.0;
const MOST_FREED: f64 = 7.0;
const NEW_RECIPES: usize = 28;
const NODES: usize = 60;
/// A search for fewer mixes is offered few new ones, or the best profit among them would always add some.
const NEW_RECIPES_WHEN_SIMPLIFYING: usize = 4;
/// The temperature at the start of a cooling, in typical costs of a part load.
const INITIAL_TEMPERATURE: f64 = 0.05;
/// A typical part load, in truckloads, and the least that one is taken to cost, so that free hauling still anneals.
const PART_LOAD: f64 = 0.25;
const LEAST_PART_LOAD_COST: f64 = 1e-4;
/// The chance that one recipe is made to give a trip up.
const FORCES_CHANGE: f64 = 0.9;

/// The current plan, the incumbent, and the moves between them.
pub struct LocalSearch {
    pub farm: Rc<Farm>,
    catalogue: Catalogue,
    stocked: Vec<usize>,
    current: Vec<Batch>,
    pub incumbent: Vec<Batch>,
    pub incumbent_profit: f64,
    /// The best plan by the costs at the end of a squeeze.
    leanest: Vec<Batch>,
    /// The typical cost of a part load, which sets the scale of temperatures and of noise.
    part_load_cost: f64,
    /// The relaxation's duals, which put a price on each bin's grain.
    values: Vec<f64>,
    /// During a move that is squeezed, the share of its cooling still to come.
    squeezing: Option<f64>,
    /// What it charges for each different mix, and the least true profit that it may then accept.
    setup: f64,
    least_profit: f64,
    random: Random,
    pub work: u64,
}

impl LocalSearch {
    pub fn new(root: &Root, seed: u64) -> Self {
        let farm = root.farm.clone();
        let wastes = root.batches.iter().map(|batch| waste(batch.recipe.key.haul(&farm), PART_LOAD));
        Self {
            catalogue: Catalogue::new(&farm, &root.duals, root.shortlist()),
            stocked: (0..farm.bins()).filter(|&bin| farm.stock(bin) > DUST).collect(),
            current: root.batches.clone(),
            incumbent: root.batches.clone(),
            leanest: root.batches.clone(),
            incumbent_profit: total_profit(&root.batches),
            part_load_cost: (wastes.sum::<f64>() / root.batches.len().max(1) as f64).max(LEAST_PART_LOAD_COST),
            values: root.duals.clone(),
            squeezing: None,
            setup: 0.0,
            least_profit: f64::NEG_INFINITY,
            random: Random::new(seed),
            work: 0,
            farm,
        }
    }

    pub fn stocked(&self) -> &[usize] {
        &self.stocked
    }

    /// Starts from another plan, if that is better once it is made to fit this farm. Says whether it did.
    pub fn start_from(&mut self, start: &[Batch]) -> bool {
        let is_better = |start: &Vec<Batch>| total_profit(start) > self.incumbent_profit;
        let Some(start) = repaired(&self.farm, start).filter(is_better) else { return false };
        self.incumbent_profit = total_profit(&start);
        (self.current, self.leanest, self.incumbent) = (start.clone(), start.clone(), start);
        true
    }

    /// From now on, looks for the best plan near `start` after a `setup` charge on each mix. `incumbent_profit` is net
    /// of that charge.
    pub fn simplify(&mut self, start: Vec<Batch>, setup: f64, least_profit: f64) {
        (self.setup, self.least_profit) = (setup, least_profit);
        self.incumbent_profit = total_profit(&start) - self.setups(&start);
        (self.current, self.incumbent) = (start.clone(), start);
    }

    fn setups(&self, batches: &[Batch]) -> f64 {
        self.setup * batches.iter().filter(|batch| batch.bins().len() > 1).count() as f64
    }

    /// Re-plans one bin's unmixed loads exactly.
    pub fn settle_bin(&mut self, bin: usize) {
        let inside = self.take_batches_of(&[bin]);
        let allowed = self.catalogue.of(BinSet::of(&[bin])).iter().map(unlimited).collect();
        self.replan(inside, allowed, 0.0, PROOF_NODES);
    }

    /// Searches the whole farm exactly, if it is small enough. Says whether the best plan is proved best.
    pub fn try_proof(&mut self, lagrangian_bound: f64, nodes: usize) -> bool {
        let gap = lagrangian_bound - self.incumbent_profit + PROOF_SLACK;
        let recipes = if self.stocked.len() <= PROOF_BINS {
            self.catalogue.all_within(&self.stocked, gap, PROOF_RECIPES)
        } else {
            None
        };
        let Some(recipes) = recipes else { return false };
        let current = std::mem::take(&mut self.current);
        let searched = self.replan(self.incumbent.clone(), recipes.iter().map(unlimited).collect(), 0.0, nodes);
        if searched.found.is_none() {
            self.current = current;
        }
        searched.is_complete
    }

    /// Goes back to the best plan, by true costs or by those at the end of a squeeze.
    pub fn restart(&mut self, saves_trips: bool) {
        self.current.clone_from(if saves_trips { &self.leanest } else { &self.incumbent });
    }

    /// One move, with this share of the cooling still to come.
    pub fn make_move(&mut self, remaining: f64, saves_trips: bool) {
        if self.stocked.is_empty() {
            self.work += 1_000_000;
            return;
        }
        self.squeezing = saves_trips.then_some(remaining);
        let size = FEWEST_BINS + self.random.below(MOST_BINS - FEWEST_BINS + 1);
        let region = self.grow_region(size);
        let inside = self.take_batches_of(&region);
        let mut allowed = self.loosen(&inside);
        let wanted = if self.setup > 0.0 { NEW_RECIPES_WHEN_SIMPLIFYING } else { NEW_RECIPES };
        self.add_promising(&region, wanted, &mut allowed);
        let temperature = INITIAL_TEMPERATURE * self.part_load_cost * remaining;
        let tolerance = temperature * self.random.exponential();
        self.replan(inside, allowed, tolerance, NODES);
        self.squeezing = None;
    }

    fn take_batches_of(&mut self, region: &[usize]) -> Vec<Batch> {
        self.current.extract_if(.., |batch| batch.bins().iter().all(|bin| region.contains(bin))).collect()
    }

    /// The batches' recipes with some of their trips freed, and one of them made to give a trip up.
    fn loosen(&mut self, batches: &[Batch]) -> Vec<Allowed> {
        let freed = self.random.between(FEWEST_FREED, MOST_FREED) / batches.len() as f64;
        let mut allowed: Vec<Allowed> = Vec::new();
        for batch in batches {
            let kept = if self.random.chance(freed) { 0 } else { batch.trips };
            match allowed.iter_mut().find(|option| option.recipe.key == batch.recipe.key) {
                Some(option) => option.fewest += kept as f64,
                None => allowed.push(Allowed { fewest: kept as f64, ..unlimited(&batch.recipe) }),
            }
        }
        if !batches.is_empty() && self.random.chance(FORCES_CHANGE) {
            let (one, other) = (self.random.pick(batches), self.random.pick(batches));
            let is_other =
                if self.setup > 0.0 { other.trips < one.trips } else { self.regret(other) > self.regret(one) };
            let victim = if is_other { other } else { one };
            let most = if self.setup > 0.0 && victim.bins().len() > 1 { 0 } else { victim.trips - 1 };
            for option in allowed.iter_mut().filter(|option| option.recipe.key == victim.recipe.key) {
                (option.fewest, option.most) = (0.0, most as f64);
            }
        }
        allowed
    }

    /// What a batch gives up against the relaxation, roughly.
    fn regret(&self, batch: &Batch) -> f64 {
        batch.recipe.reduced_cost * batch.quantity() + waste(batch.recipe.key.haul(&self.farm), batch.quantity())
    }

    /// Adds each bin's best unmixed recipe, and the `wanted` others of least reduced cost, give or take some noise.
    fn add_promising(&mut self, region: &[usize], wanted: usize, allowed: &mut Vec<Allowed>) {
        let mut ranked: Vec<(f64, Rc<Recipe>)> = Vec::new();
        let noise = self.part_load_cost * self.random.unit();
        for (index, &first) in region.iter().enumerate() {
            BinSet::for_each_with(first, &region[index + 1..], self.farm.choices.max_bins, |set| {
                let size = set.as_slice().len();
                for (rank, recipe) in self.catalogue.of(set).iter().enumerate() {
                    let score = if size == 1 && rank == 0 {
                        f64::MIN
                    } else {
                        recipe.reduced_cost + noise * self.random.unit()
                    };
                    ranked.push((score, recipe.clone()));
                }
            });
        }
        self.work += 40 * ranked.len() as u64;
        let count = wanted + region.len();
        if count < ranked.len() {
            ranked.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0).then(a.1.key.cmp(&b.1.key)));
            ranked.truncate(count);
        }
        // Selection leaves an order that may differ between targets.
        ranked.order_by_key(|(_, recipe)| recipe.key);
        ranked.retain(|(_, recipe)| allowed.iter().all(|option| option.recipe.key != recipe.key));
        allowed.extend(ranked.iter().map(|(_, recipe)| unlimited(recipe)));
    }

    /// Puts back `inside`, or something from `allowed` that earns at most `tolerance` less.
    fn replan(&mut self, inside: Vec<Batch>, allowed: Vec<Allowed>, tolerance: f64, nodes: usize) -> Searched {
        let ranges = ranges_left(&self.farm, &self.current);
        let squeeze_at = |remaining: f64| Squeeze::new(&self.values, self.part_load_cost, remaining);
        let squeeze = self.squeezing.map(squeeze_at).unwrap_or_default();
        let cutoff = squeeze.worth(&inside) - tolerance;
        let searched = BranchAndBound::squeezed(&self.farm, &ranges, allowed, squeeze, &mut self.random)
            .search(cutoff - self.setup, nodes);
        self.work += searched.work + self.catalogue.take_work(searched.work) + 30 * self.current.len() as u64;
        let is_accepted = |found: &Vec<Batch>| {
            squeeze.worth(found) - self.setups(found) > cutoff - self.setups(&inside)
                && total_profit(&self.current) + total_profit(found) >= self.least_profit
        };
        let chosen = searched.found.clone().filter(is_accepted).unwrap_or(inside);
        self.current.extend(chosen);
        let profit = total_profit(&self.current) - self.setups(&self.current);
        if profit > self.incumbent_profit + IMPROVEMENT / 2.0 {
            self.incumbent.clone_from(&self.current);
            self.incumbent_profit = profit;
        }
        let tightest = squeeze_at(0.0);
        if tightest.worth(&self.current) > tightest.worth(&self.leanest) + IMPROVEMENT / 2.0 {
            self.leanest.clone_from(&self.current);
        }
        searched
    }
}

pub fn unlimited(recipe: &Rc<Recipe>) -> Allowed {
    Allowed { recipe: recipe.clone(), fewest: 0.0, most: f64::INFINITY }
}

/// What the farm's rows have left once `batches` are hauled.
pub fn ranges_left(farm: &Farm, batches: &[Batch]) -> Vec<(f64, f64)> {
    let mut ranges = farm.rows.clone();
    for batch in batches {
        for (row, amount) in batch.recipe.key.usage(farm, batch.draws) {
            ranges[row] = (ranges[row].0 - amount, (ranges[row].1 - amount).max(0.0));
        }
    }
    ranges
}
