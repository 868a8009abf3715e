//! Large neighbourhood search: free a few loads, plan them again by branch and bound with the rest held fixed, and
//! repeat. When that stalls, a kick forces one load out of its place, at a loss that is accepted as in annealing.
//! Shaw, "Using constraint programming and local search methods to solve vehicle routing problems" (1998).
//!
//! Every loss is weighed against the gap between the incumbent and the root's bound, so no constant is in dollars.

use std::ops::RangeInclusive;

use super::branch::BranchAndBound;
use super::exchange::trade;
use super::neighbourhood::{Neighbourhood, Selector, Shape};
use super::objective::PenalisedObjective;
use super::root::RootSolution;
use crate::blend::model::Allocation;
use crate::search::random::Random;

/// The work for one neighbourhood: little enough that a solve tries over a thousand.
const WORK_PER_TREE: usize = 400_000;
/// How many lots a neighbourhood may span, from a swap between two to a long chain.
const SPANS: [usize; 5] = [2, 3, 4, 6, 12];
/// How many loads a neighbourhood frees at first. Each span then finds its own size.
const FIRST_SIZE: f64 = 14.0;
/// Fewer loads leave nothing to combine, and more would spend a tree's work on its first nodes.
const SIZES: RangeInclusive<f64> = 5.0..=150.0;
/// A size grows after a tree that is finished and shrinks after one that is not, so that two in three are.
const GROWTH: f64 = 1.05;
const SHRINKAGE: f64 = 0.9;
/// The logarithm of the noise in choosing loads, in gaps: from nearly greedy to nearly blind.
const LOG_NOISE: (f64, f64) = (-1.0, 2.0);
/// A gain under this share of the gap is not worth branching for, and does not end a stall.
const LEAST_GAIN: f64 = 1e-3;
/// Iterations with no gain before a kick: about two for each span.
const STALL_LIMIT: usize = 10;
/// The mean loss that a kick may cost, in gaps.
const TEMPERATURE: f64 = 1.0;
/// A search that stalls this many gaps under the incumbent goes back to it.
const RESTART_DISTANCE: f64 = 1.0;
/// A stalled search tries trades between two lots before its kick, with up to this share of the work.
const TRADING_SHARE: f64 = 0.25;
/// With no incumbent, this share of the bound stands in for the gap.
const ASSUMED_GAP: f64 = 1e-3;
/// With no incumbent, nothing tells what size would mend the plan: it is the first of these, plus up to the second.
const REPAIR_SIZES: (usize, usize) = (10, 200);
/// Those neighbourhoods span every lot, and need more work to reach a leaf.
const WORK_PER_REPAIR: usize = 10 * WORK_PER_TREE;

/// The state of the search between iterations.
pub struct NeighbourhoodSearch<'a> {
    root: &'a RootSolution,
    objective: &'a PenalisedObjective,
    selector: Selector<'a>,
    max_splits: usize,
    /// It is infeasible only while there is no incumbent.
    current: Allocation,
    /// For each span, how many loads to free.
    sizes: [f64; SPANS.len()],
    /// Iterations since the last gain or kick.
    stalled: usize,
    gap: f64,
    work: usize,
    /// The work that trades may yet do.
    trading_credit: f64,
}

/// How the search of one neighbourhood ended.
struct Replanned {
    has_moved: bool,
    is_complete: bool,
}

impl<'a> NeighbourhoodSearch<'a> {
    /// Starts from the root's rounding.
    pub fn new(root: &'a RootSolution, objective: &'a PenalisedObjective, max_splits: usize) -> Self {
        let current = root.rounded();
        Self {
            root,
            objective,
            selector: Selector::new(&current.harvest, root),
            max_splits,
            current,
            sizes: [FIRST_SIZE; SPANS.len()],
            stalled: 0,
            gap: ASSUMED_GAP * root.upper_bound.abs() + objective.penalty,
            work: 0,
            trading_credit: 0.0,
        }
    }

    pub fn current(&self) -> &Allocation {
        &self.current
    }

    /// Tries one neighbourhood, and says how much work that was.
    pub fn iterate(&mut self, incumbent: Option<&Allocation>, random: &mut Random) -> usize {
        if let Some(incumbent) = incumbent {
            self.gap = (self.root.upper_bound - incumbent.uplift()).max(self.objective.penalty);
            let is_stalled = self.stalled >= STALL_LIMIT;
            let has_strayed = self.current.uplift() < incumbent.uplift() - RESTART_DISTANCE * self.gap;
            if !self.current.is_feasible() || (is_stalled && has_strayed) {
                self.current = incumbent.clone();
            }
            let span = random.below(SPANS.len());
            match is_stalled {
                true if self.trading_credit > 0.0 => self.trade(random),
                true => self.kick(span, random),
                false => self.improve(span, random),
            }
        } else {
            self.seek_feasibility(random);
        }
        self.trading_credit += TRADING_SHARE * self.work as f64;
        std::mem::take(&mut self.work)
    }

    fn seek_feasibility(&mut self, random: &mut Random) {
        let shape = Shape { lots: usize::MAX, loads: REPAIR_SIZES.0 + random.below(REPAIR_SIZES.1) };
        let neighbourhood = self.select(shape, random);
        self.replan(&neighbourhood, f64::NEG_INFINITY, WORK_PER_REPAIR);
    }

    fn improve(&mut self, span: usize, random: &mut Random) {
        let before = self.objective.score(&self.current);
        let neighbourhood = self.select(self.shape(span), random);
        let factor = if self.replan(&neighbourhood, before, WORK_PER_TREE).is_complete { GROWTH } else { SHRINKAGE };
        self.sizes[span] = (self.sizes[span] * factor).clamp(*SIZES.start(), *SIZES.end());
        let has_gained = self.objective.score(&self.current) > before + LEAST_GAIN * self.gap;
        self.stalled = if has_gained { 0 } else { self.stalled + 1 };
    }

    fn trade(&mut self, random: &mut Random) {
        let before = self.current.uplift();
        let work = trade(&mut self.current, self.root, self.gap, random);
        (self.work, self.trading_credit) = (self.work + work, self.trading_credit - work as f64);
        if self.current.uplift() > before {
            self.stalled = 0;
        }
    }

    /// Searches a neighbourhood in which one load must leave its place.
    fn kick(&mut self, span: usize, random: &mut Random) {
        let to_beat = self.objective.score(&self.current) - TEMPERATURE * self.gap * random.exponential();
        let mut neighbourhood = self.select(self.shape(span), random);
        let Some(&load) = neighbourhood.loads.get(random.below(neighbourhood.loads.len().max(1))) else { return };
        let place = self.current.place(load);
        neighbourhood.choices.retain(|&choice| choice != place);
        let can_move = neighbourhood.choices.iter().any(|&choice| self.current.harvest.choices[choice].load == load);
        if can_move && self.replan(&neighbourhood, to_beat, WORK_PER_TREE).has_moved {
            self.stalled = 0;
        }
    }

    fn shape(&self, span: usize) -> Shape {
        Shape { lots: SPANS[span], loads: self.sizes[span] as usize }
    }

    fn select(&mut self, shape: Shape, random: &mut Random) -> Neighbourhood {
        let harvest = &self.current.harvest;
        self.work += 25 * harvest.steps.len() + harvest.choices.len() + 1000;
        let noise = self.gap * libm::exp(random.between(LOG_NOISE.0, LOG_NOISE.1));
        self.selector.select(&self.current, shape, noise, random)
    }

    /// Moves to the best plan found in a neighbourhood that scores over `to_beat`, if there is one.
    fn replan(&mut self, neighbourhood: &Neighbourhood, to_beat: f64, work: usize) -> Replanned {
        let mut rest = self.current.clone();
        for &load in &neighbourhood.loads {
            rest.lift(load);
        }
        let least_gain = LEAST_GAIN * self.gap;
        let mut tree = BranchAndBound::within(neighbourhood, rest, self.objective, self.max_splits, least_gain);
        tree.must_beat(to_beat);
        self.work += tree.search(work) + 300 * neighbourhood.loads.len();
        let replanned = Replanned { has_moved: tree.found.is_some(), is_complete: tree.is_done() };
        if let Some(found) = tree.found {
            self.current = found;
        }
        replanned
    }
}
