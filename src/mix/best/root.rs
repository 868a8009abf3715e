//! Settles what comes before whole trucks: where to aim each average, which contracts can keep a margin, and
//! the bound. It does so by solving one relaxation for each candidate.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::recipe::Batch;
use super::relaxation::{Relaxation, cheapest_trip};
use crate::mix::model::{Choices, Farm, Pools};
use crate::mix::scenario::Scenario;

/// Every combination of aims is tried up to this many, while the work lasts. Beyond, one dial turns at a time.
const MOST_COMBINATIONS: usize = 400;
const AIMING_WORK: u64 = 600_000_000;
/// A relaxation that took less work than this is solved twice more, either side of its number of trips.
const TIGHTENING_WORK: u64 = 600_000_000;

/// The best relaxation, and a plan made from it.
pub struct Root {
    pub farm: Rc<Farm>,
    pub duals: Vec<f64>,
    /// The relaxation's optimum, without the farm's revaluation.
    pub relaxed: f64,
    /// Proven for these aims alone: the charges that `duals` put on the farm.
    pub charges: Option<f64>,
    /// Proven for these aims, and for all the others. Both include the revaluation.
    pub own_bound: Option<f64>,
    pub rival_bound: Option<f64>,
    pub batches: Vec<Batch>,
    /// Contracts that cannot be filled, by number, with the quantity missing.
    pub shortfalls: Vec<(usize, f64)>,
}

struct Candidate {
    farm: Farm,
    relaxation: Relaxation,
}

enum Stage {
    Aiming(Candidate),
    /// The ranges of trips still to bound, and the highest bound of those done.
    Tightening(Relaxation, Vec<(f64, f64)>, f64),
    Done,
}

pub struct RootSearch {
    scenario: Rc<Scenario>,
    pools: Rc<Pools>,
    stage: Stage,
    tried: BTreeSet<Vec<usize>>,
    leader: Option<Candidate>,
    rival_bound: Option<f64>,
    wants_bound: bool,
    root: Option<Root>,
    work: u64,
}

impl Candidate {
    fn new(scenario: &Rc<Scenario>, pools: &Pools, choices: Choices) -> Self {
        let farm = Farm::new(scenario, pools, choices);
        Self { relaxation: Relaxation::new(&farm), farm }
    }

    fn value(&self) -> f64 {
        self.relaxation.objective() + self.farm.revaluation
    }

    fn bound(&self) -> Option<f64> {
        self.relaxation.bound.map(|bound| bound + self.farm.revaluation)
    }

    fn shortfalls(&self) -> Vec<(usize, usize, f64)> {
        let contract = |row: usize| self.farm.outlets.iter().find(|outlet| outlet.quantity_row == Some(row))?.contract;
        self.relaxation.shortfalls().into_iter().filter_map(|(row, short)| Some((contract(row)?, row, short))).collect()
    }
}

impl RootSearch {
    pub fn new(scenario: &Rc<Scenario>, pools: &Rc<Pools>, max_bins: usize, wants_bound: bool) -> Self {
        let first = Candidate::new(scenario, pools, Choices::new(scenario, pools, max_bins));
        Self {
            scenario: scenario.clone(),
            pools: pools.clone(),
            stage: Stage::Aiming(first),
            tried: BTreeSet::new(),
            leader: None,
            rival_bound: Some(f64::NEG_INFINITY),
            wants_bound,
            root: None,
            work: 0,
        }
    }

    /// Does one slice of work. The last one returns the root.
    pub fn step(&mut self) -> Option<Root> {
        self.stage = match std::mem::replace(&mut self.stage, Stage::Done) {
            Stage::Aiming(mut candidate) => match candidate.relaxation.step(&candidate.farm) {
                true => self.weigh(candidate),
                false => Stage::Aiming(candidate),
            },
            Stage::Tightening(relaxation, ranges, highest) => self.tighten(relaxation, ranges, highest),
            Stage::Done => Stage::Done,
        };
        self.root.take_if(|_| matches!(self.stage, Stage::Done))
    }

    fn weigh(&mut self, candidate: Candidate) -> Stage {
        self.work += candidate.relaxation.work + 100_000;
        let mut choices = candidate.farm.choices.clone();
        let shortfalls = candidate.shortfalls();
        if !shortfalls.is_empty() && choices.margins.contains(&true) {
            // Filling a contract matters more than a margin: the short contract's own goes first, then any.
            let short = shortfalls.iter().map(|&(contract, ..)| contract).find(|&contract| choices.margins[contract]);
            let given_up = short.or(choices.margins.iter().position(|&has_margin| has_margin));
            choices.margins[given_up.unwrap_or(0)] = false;
            (self.leader, self.tried) = (None, BTreeSet::new());
            return Stage::Aiming(Candidate::new(&self.scenario, &self.pools, choices));
        }
        self.tried.insert(choices.aims);
        let (leader, loser) = match self.leader.take() {
            Some(leader) if leader.value() >= candidate.value() - 1e-9 => (leader, Some(candidate)),
            earlier => (candidate, earlier),
        };
        if let Some(loser) = loser {
            self.rival_bound = self.rival_bound.zip(loser.bound()).map(|(a, b)| a.max(b));
        }
        match self.next_aims(&leader.farm.choices.aims).filter(|_| self.work < AIMING_WORK) {
            Some(aims) => {
                let choices = Choices { aims, ..leader.farm.choices.clone() };
                self.leader = Some(leader);
                Stage::Aiming(Candidate::new(&self.scenario, &self.pools, choices))
            }
            None => self.settle(leader),
        }
    }

    fn combinations(&self) -> usize {
        self.pools.dials.iter().fold(1, |count: usize, dial| count.saturating_mul(dial.windows.len()))
    }

    /// The untried aims nearest the leader's; once no single dial helps, any that are left.
    fn next_aims(&self, leading: &[usize]) -> Option<Vec<usize>> {
        let dials = &self.pools.dials;
        let turns = dials.iter().enumerate().flat_map(|(at, dial)| (0..dial.windows.len()).map(move |aim| (at, aim)));
        let turned =
            turns.map(|(at, aim)| (aim.abs_diff(leading[at]), [&leading[..at], &[aim], &leading[at + 1..]].concat()));
        let nearest = turned.filter(|(_, aims)| !self.tried.contains(aims)).min().map(|(_, aims)| aims);
        let numbered = |mut number: usize| -> Vec<usize> {
            let digit = |base: usize| {
                let aim = number % base;
                number /= base;
                aim
            };
            dials.iter().map(|dial| dial.windows.len()).map(digit).collect()
        };
        let count = if self.combinations() <= MOST_COMBINATIONS { self.combinations() } else { 0 };
        nearest.or_else(|| (0..count).map(numbered).find(|aims| !self.tried.contains(aims)))
    }

    fn settle(&mut self, leader: Candidate) -> Stage {
        let (shortfalls, own_bound) = (leader.shortfalls(), leader.bound());
        let Candidate { mut farm, mut relaxation } = leader;
        for &(_, row, short) in &shortfalls {
            farm.rows[row] = ((farm.rows[row].0 - short - 1e-10).max(0.0), farm.rows[row].1);
        }
        let is_exhaustive = self.tried.len() == self.combinations() && self.pools.is_exact;
        let is_unrestricted = !farm.choices.margins.contains(&true) && shortfalls.is_empty();
        let truckloads = relaxation.truckloads();
        let tightens =
            self.wants_bound && own_bound.is_some() && cheapest_trip(&farm) > 0.0 && relaxation.work < TIGHTENING_WORK;
        self.root = Some(Root {
            batches: relaxation.rounded_up(&farm),
            duals: relaxation.duals.clone(),
            relaxed: relaxation.objective(),
            charges: relaxation.bound,
            own_bound,
            rival_bound: self.rival_bound.filter(|_| is_exhaustive && is_unrestricted),
            shortfalls: shortfalls.iter().map(|&(contract, _, short)| (contract, short * farm.truckload)).collect(),
            farm: Rc::new(farm),
        });
        if !tightens {
            return Stage::Done;
        }
        relaxation.restrict_trips(truckloads.floor() + 1.0, f64::INFINITY);
        Stage::Tightening(relaxation, vec![(f64::NEG_INFINITY, truckloads.floor())], f64::NEG_INFINITY)
    }

    /// Every plan makes a whole number of trips, so it lies on one side or the other of the relaxation's.
    fn tighten(&mut self, mut relaxation: Relaxation, mut ranges: Vec<(f64, f64)>, highest: f64) -> Stage {
        let Some(root) = &mut self.root else { return Stage::Done };
        if !relaxation.step(&root.farm) {
            return Stage::Tightening(relaxation, ranges, highest);
        }
        let highest = highest.max(relaxation.bound.unwrap_or(f64::INFINITY));
        let Some((low, high)) = ranges.pop() else {
            root.own_bound = root.own_bound.map(|bound| bound.min(highest + root.farm.revaluation));
            return Stage::Done;
        };
        relaxation.restrict_trips(low, high);
        Stage::Tightening(relaxation, ranges, highest)
    }
}
