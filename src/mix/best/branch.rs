//! Branch and bound over the number of trips of each of a few recipes, depth first (Land and Doig, 1960).
//!
//! A recipe starts as bare corners that pay for trucks by the share they fill. Only when it is branched on does it
//! get a row for its trips, with variables for the empty room that they haul.

use std::rc::Rc;

use super::batch::Batch;
use super::recipe::{Corner, DUST, Recipe, trips_for, waste};
use super::squeeze::Squeeze;
use crate::mix::model::{Farm, Haul};
use crate::search::lp::{Lp, Outcome, Row, Snapshot, Variable};
use crate::search::random::Random;

/// A plan must beat the cutoff by this, in the farm's money units, to count as better.
pub const IMPROVEMENT: f64 = 1e-8;
/// Each level keeps a snapshot of the simplex, so depth costs memory.
const DEEPEST: usize = 120;
/// A total of trips this near a whole number is one.
const INTEGRALITY: f64 = 1e-6;
/// The work of a node outside the simplex.
const WORK_PER_NODE: u64 = 1500;
/// Scores for branching are stretched by up to this factor at random, so that a move tried twice may end differently.
const BRANCHING_NOISE: f64 = 1.5;

/// A recipe that the search may use, for `fewest..=most` trips.
pub struct Allowed {
    pub recipe: Rc<Recipe>,
    pub fewest: f64,
    pub most: f64,
}

struct Entry {
    recipe: Rc<Recipe>,
    haul: Haul,
    corners: Vec<Variable>,
    trips: Trips,
}

#[derive(Clone, Copy)]
struct Trips {
    fewest: f64,
    most: f64,
    /// Its row, and its empty room that is not billed as grain.
    counted: Option<(Row, Variable)>,
}

/// One search among the recipes allowed.
pub struct BranchAndBound<'a> {
    farm: &'a Farm,
    ranges: Vec<(f64, f64)>,
    lp: Lp,
    entries: Vec<Entry>,
    /// The entry that each corner variable belongs to.
    owners: Vec<Option<usize>>,
    all_trips: Row,
    snapshots: Vec<Snapshot>,
    /// Cutoffs are at its costs.
    squeeze: Squeeze<'a>,
    cutoff: f64,
    nodes_left: usize,
    found: Option<Vec<Batch>>,
    is_complete: bool,
    random: &'a mut Random,
}

/// What a search found, and whether that is a proof.
pub struct Searched {
    /// The best batches that beat the cutoff.
    pub found: Option<Vec<Batch>>,
    /// Whether nothing better exists among the recipes allowed.
    pub is_complete: bool,
    pub work: u64,
}

impl<'a> BranchAndBound<'a> {
    /// `ranges` gives what is left of each of the farm's rows.
    pub fn new(farm: &'a Farm, ranges: &[(f64, f64)], allowed: Vec<Allowed>, random: &'a mut Random) -> Self {
        Self::squeezed(farm, ranges, allowed, Squeeze::default(), random)
    }

    pub fn squeezed(
        farm: &'a Farm,
        ranges: &[(f64, f64)],
        allowed: Vec<Allowed>,
        squeeze: Squeeze<'a>,
        random: &'a mut Random,
    ) -> Self {
        let mut lp = Lp::default();
        let all_trips = lp.add_row(0.0, f64::INFINITY, []);
        let mut rows: Vec<Option<Row>> = vec![None; ranges.len()];
        for row in (0..ranges.len()).filter(|&row| ranges[row].0 > DUST) {
            rows[row] = Some(lp.add_row(ranges[row].0, ranges[row].1, []));
        }
        for option in &allowed {
            for (row, _) in option.recipe.key.usage(farm, [0.0; 3]) {
                rows[row].get_or_insert_with(|| lp.add_row(ranges[row].0, ranges[row].1, []));
            }
        }
        let cheapest = allowed.iter().map(|option| option.recipe.key.haul(farm).per_trip).fold(f64::MAX, f64::min);
        lp.add_variable(-cheapest - squeeze.surcharge(), f64::INFINITY, [(all_trips, 1.0)]);
        let (entries, owners, snapshots) = (Vec::new(), Vec::new(), Vec::new());
        let mut search = Self {
            farm,
            ranges: ranges.to_vec(),
            lp,
            entries,
            owners,
            all_trips,
            snapshots,
            squeeze,
            cutoff: 0.0,
            nodes_left: 0,
            found: None,
            is_complete: true,
            random,
        };
        allowed.iter().for_each(|option| search.add_entry(&option.recipe, &rows));
        for (entry, option) in
            allowed.iter().enumerate().filter(|(_, option)| option.fewest > 0.0 || option.most.is_finite())
        {
            search.limit_trips(entry, option.fewest, option.most);
        }
        search
    }

    /// Looks for batches that earn more than `cutoff`, in at most `nodes` nodes.
    pub fn search(mut self, cutoff: f64, nodes: usize) -> Searched {
        (self.cutoff, self.nodes_left) = (cutoff, nodes);
        self.explore(0);
        let visited = (nodes - self.nodes_left) as u64;
        Searched {
            found: self.found,
            is_complete: self.is_complete,
            work: self.lp.take_work() + visited * WORK_PER_NODE,
        }
    }

    /// What a full truck of a corner earns, at the squeeze's costs.
    fn worth(&self, recipe: &Recipe, corner: &Corner) -> f64 {
        corner.profit - self.squeeze.surcharge() - self.squeeze.salvage(recipe, corner.shares)
    }

    fn add_entry(&mut self, recipe: &Rc<Recipe>, rows: &[Option<Row>]) {
        let mut corners = Vec::with_capacity(recipe.corners.len());
        for corner in &recipe.corners {
            let usage =
                recipe.key.usage(self.farm, corner.shares).filter_map(|(row, amount)| Some((rows[row]?, amount)));
            let variable =
                self.lp.add_variable(self.worth(recipe, corner), f64::INFINITY, usage.chain([(self.all_trips, 1.0)]));
            self.owners.resize(variable.index(), None);
            self.owners.push(Some(self.entries.len()));
            corners.push(variable);
        }
        let trips = Trips { fewest: 0.0, most: f64::INFINITY, counted: None };
        let mut haul = recipe.key.haul(self.farm);
        haul.per_trip += self.squeeze.surcharge();
        self.entries.push(Entry { recipe: recipe.clone(), haul, corners, trips });
    }

    fn limit_trips(&mut self, entry: usize, fewest: f64, most: f64) {
        let Entry { haul, corners, trips, .. } = &mut self.entries[entry];
        (trips.fewest, trips.most) = (fewest, most);
        if most == 0.0 {
            corners.iter().for_each(|&corner| self.lp.set_bounds(corner, 0.0, 0.0));
            return;
        }
        let (row, unbilled) = *trips.counted.get_or_insert_with(|| {
            let row = self.lp.add_row(0.0, f64::INFINITY, corners.iter().map(|&corner| (corner, 1.0)));
            let mut room = |cost: f64| self.lp.add_variable(-cost, f64::INFINITY, [(row, 1.0), (self.all_trips, 1.0)]);
            if haul.per_unit * haul.min_billed > 0.0 {
                room(haul.per_trip + haul.per_unit);
            }
            (row, room(haul.per_trip))
        });
        let billed = if haul.per_unit > 0.0 { haul.min_billed } else { 0.0 };
        self.lp.set_bounds(unbilled, 0.0, (1.0 - billed) * fewest);
        self.lp.set_bounds(self.lp.activity(row), fewest, most);
    }

    /// The truckloads of each entry in use. Corners have no upper bound, so those in use are basic.
    fn quantities(&self) -> Vec<(usize, f64)> {
        let mut quantities: Vec<(usize, f64)> = Vec::with_capacity(32);
        for variable in self.lp.basic().filter(|&variable| self.lp.value(variable) > 0.0) {
            let Some(&Some(entry)) = self.owners.get(variable.index()) else { continue };
            match quantities.iter_mut().find(|(known, _)| *known == entry) {
                Some((_, quantity)) => *quantity += self.lp.value(variable),
                None => quantities.push((entry, self.lp.value(variable))),
            }
        }
        quantities
    }

    /// Any solution is a plan once its part loads are sent as trips. Keeps it if it is the best yet.
    fn try_rounding_up(&mut self, quantities: &[(usize, f64)]) {
        let amounts = |entry: usize| {
            let Entry { recipe, corners, .. } = &self.entries[entry];
            recipe.corners.iter().copied().zip(corners.iter().map(|&corner| self.lp.value(corner)))
        };
        let profit = |&(entry, quantity): &(usize, f64)| {
            amounts(entry)
                .map(|(corner, amount)| self.worth(&self.entries[entry].recipe, &corner) * amount)
                .sum::<f64>()
                - waste(self.entries[entry].haul, quantity)
        };
        let total: f64 = quantities.iter().map(profit).sum();
        if total > self.cutoff + IMPROVEMENT {
            let batches = quantities
                .iter()
                .filter_map(|&(entry, _)| Batch::blend(self.farm, &self.entries[entry].recipe, amounts(entry)));
            let batches: Vec<Batch> = batches.collect();
            if self.fits(&batches) {
                (self.found, self.cutoff) = (Some(batches), total);
            } else {
                self.is_complete = false;
            }
        }
    }

    /// A tiny pivot can make the simplex invent grain, and such a plan would beat every true one.
    fn fits(&self, batches: &[Batch]) -> bool {
        let mut used = vec![0.0; self.ranges.len()];
        for batch in batches {
            batch.recipe.key.usage(self.farm, batch.draws).for_each(|(row, amount)| used[row] += amount);
        }
        used.iter().zip(&self.ranges).all(|(used, (low, high))| (low - 2.0 * DUST..=high + 2.0 * DUST).contains(used))
    }

    /// About the largest entry whose part load the relaxation has not paid for. The small ones then take up the slack.
    fn branching_entry(&mut self, quantities: &[(usize, f64)]) -> Option<(usize, f64)> {
        let (mut chosen, mut highest) = (None, f64::NEG_INFINITY);
        for &(entry, quantity) in quantities {
            let Entry { haul, trips, .. } = self.entries[entry];
            if trips_for(quantity) > trips.fewest && waste(haul, quantity) > IMPROVEMENT / 100.0 {
                let score = quantity * self.random.between(1.0, BRANCHING_NOISE);
                if score > highest {
                    (chosen, highest) = (Some((entry, quantity)), score);
                }
            }
        }
        chosen
    }

    fn explore(&mut self, depth: usize) {
        if self.nodes_left == 0 || depth == DEEPEST {
            self.is_complete = false;
            return;
        }
        self.nodes_left -= 1;
        match self.lp.solve_above(self.cutoff + IMPROVEMENT) {
            Outcome::Optimal => {}
            Outcome::Infeasible | Outcome::CutOff => return,
            Outcome::OutOfPivots | Outcome::NumericalTrouble => {
                self.is_complete = false;
                return;
            }
        }
        let quantities = self.quantities();
        self.try_rounding_up(&quantities);
        let Some((entry, quantity)) = self.branching_entry(&quantities) else { return };
        if self.snapshots.len() == depth {
            self.snapshots.push(Snapshot::default());
        }
        self.lp.save(&mut self.snapshots[depth]);
        let all_trips = self.lp.activity(self.all_trips);
        let (total, (low, high)) = (self.lp.value(all_trips), self.lp.bounds(all_trips));
        if self.entries[entry].haul.per_trip > 0.0 && (total - total.round()).abs() > INTEGRALITY {
            for (low, high) in [(total.ceil(), high), (low, total.floor())] {
                self.lp.set_bounds(all_trips, low, high);
                self.explore(depth + 1);
                self.lp.restore(&self.snapshots[depth]);
            }
            return;
        }
        let before = self.entries[entry].trips;
        let mut sides = [(quantity.ceil(), before.most), (before.fewest, quantity.floor())];
        if quantity.fract() < 0.5 {
            sides.reverse();
        }
        for (fewest, most) in sides {
            self.limit_trips(entry, fewest, most);
            self.explore(depth + 1);
            self.lp.restore(&self.snapshots[depth]);
            self.entries[entry].trips = before;
        }
    }
}
