//! Windrow's method for the problem in `model/harvest.rs`: solve the linear relaxation, repair its rounding, and
//! improve that by large neighbourhood search. A small harvest also gets an exact branch and bound, which can prove a
//! plan best. `docs/blend-methods.md` has the same steps, with the reasons.

mod branch;
mod exchange;
mod lns;
mod mending;
mod neighbourhood;
mod objective;
mod refusal;
mod root;

use std::rc::Rc;

use self::branch::BranchAndBound;
use self::lns::NeighbourhoodSearch;
use self::mending::Mending;
use self::objective::PenalisedObjective;
use self::root::RootSolution;
use super::model::{Allocation, BlendIncumbent, Harvest, Relaxation, split_limit};
use crate::common::figures::rounded;
use crate::common::problem::Problems;
use crate::search::lp::Outcome;
use crate::search::random::Random;

/// The method's own count of work at an effort of 1, in rough multiply-adds.
const WORK: f64 = 6e8;
/// Up to this many loads, the exact search has a chance of tightening the bound.
const SMALL_HARVEST: usize = 60;
/// A small harvest that is not proved best gets more work: with few loads, few blends fit the limits closely.
const SMALL_HARVEST_EFFORT: f64 = 2.5;
/// How many times its budget the search may spend when there is time.
const PATIENCE: f64 = 100.0;
/// How many times its budget it spends with no plan at all, before it says that it found none.
const PATIENCE_WITH_NO_PLAN: f64 = 3.0;
/// Progress stops here while there is no plan, since at 1 the caller may stop.
const PROGRESS_WITH_NO_PLAN: f64 = 0.99;

/// The work between pauses in the root, a few milliseconds. Each pause costs a factorisation and a pass over the loads.
const ROOT_SLICE: usize = 4_000_000;
/// The root settles for a looser bound after this much work, which its zones share, so that it cannot hold up the plan.
const MOST_ROOT_WORK: f64 = 20.0 * WORK;
/// The root is charged this share of the budget at most, so that a huge harvest still gets its search.
const MOST_ROOT_CHARGE: f64 = 0.3;
/// An unfinished root is rounded this many times in each `WORK`, so that stopping early still gives a plan.
const ROUNDINGS_PER_WORK: f64 = 10.0;

/// A rounding that leaves a contract short is mended for this much work at a time, and at first for this many turns.
const MENDING_SLICE: usize = 4_000_000;
const FIRST_MENDINGS: usize = 8;

/// The work between pauses in the exact search, about that of a few neighbourhoods.
const EXACT_SLICE: usize = 1_000_000;
/// Neighbourhoods find the plans, so they get this many times the work of the exact search.
const LNS_WORK_PER_EXACT: f64 = 4.0;
/// A gap under half a cent shows as none: the plan is proved best.
const PROVED_GAP: f64 = 0.005;
/// A small harvest that is proved still spends this share of its budget, on an equal plan that touches fewer loads.
const TIE_BREAK_SHARE: f64 = 0.05;
/// Within this share of the bound, $2 in $100,000, only overtime is worth spending.
const NEAR_ENOUGH_GAP: f64 = 2e-5;
/// A bound is raised by this share before it is rounded down, so that rounding error cannot cost it a whole multiple.
const BOUND_MARGIN: f64 = 1e-9;
/// A bound is given to this many places, which drops the binary noise of multiplying back.
const BOUND_DECIMALS: u32 = 9;

/// The effort of a plain solve, as a multiple of `WORK`.
pub fn usual_effort(harvest: &Harvest) -> f64 {
    if harvest.steps.len() <= SMALL_HARVEST { SMALL_HARVEST_EFFORT } else { 1.0 }
}

/// Improves the incumbent, which keeps to `max_splits`, and bounds it. Each pause is a place where the caller may stop.
pub async fn run(
    harvest: &Rc<Harvest>,
    incumbent: &BlendIncumbent,
    max_splits: Option<u32>,
    effort: f64,
    seed: u64,
) -> Result<(), Problems> {
    let (max_splits, mut random) = (split_limit(max_splits), Random::new(seed));
    let objective = PenalisedObjective::new(harvest, &mut random);
    let mut best = Best::new(harvest, &objective, incumbent, WORK * effort);

    let root = best.relax(&mut random).await?;
    best.prove(root.upper_bound);
    best.round(&root, &mut random).await;
    let mut mending = best.mend(&root, root.rounded(), &mut random).await;

    let mut lns = NeighbourhoodSearch::new(&root, &objective, max_splits);
    let is_small = harvest.steps.len() <= SMALL_HARVEST;
    let mut exact = is_small.then(|| BranchAndBound::exact(harvest, &objective, max_splits));
    let is_proved = loop {
        incumbent.meter.pause().await;
        mending = mending.filter(|_| incumbent.uplift().is_none());
        mending.iter_mut().for_each(|mending| best.mend_more(mending, &mut random));
        // The exact search goes first, since it ends a tiny harvest at once.
        match &mut exact {
            Some(tree) if LNS_WORK_PER_EXACT * best.exact_work <= best.lns_work => best.search_exactly(tree),
            _ => best.search_neighbourhood(&mut lns, &mut random),
        }
        let finished_tree = exact.take_if(|tree| tree.is_done());
        let exhausted = finished_tree.filter(|tree| !tree.has_unsolved_node);
        if best.should_stop(exact.is_some()) || exhausted.is_some() {
            break exhausted.is_some_and(|tree| tree.upper_bound() == f64::NEG_INFINITY);
        }
        incumbent.meter.progress.set(best.progress(exact.is_some()));
    };
    if incumbent.uplift().is_some() { Ok(()) } else { Err(refusal::none_found(harvest, max_splits, is_proved)) }
}

/// What the steps of one run share, and the work that each has done.
struct Best<'a> {
    harvest: &'a Rc<Harvest>,
    objective: &'a PenalisedObjective,
    incumbent: &'a BlendIncumbent,
    uplift_granularity: f64,
    budget: f64,
    root_work: f64,
    lns_work: f64,
    exact_work: f64,
}

impl<'a> Best<'a> {
    fn new(
        harvest: &'a Rc<Harvest>,
        objective: &'a PenalisedObjective,
        incumbent: &'a BlendIncumbent,
        budget: f64,
    ) -> Self {
        let uplift_granularity = harvest.uplift_granularity();
        Self {
            harvest,
            objective,
            incumbent,
            uplift_granularity,
            budget,
            root_work: 0.0,
            lns_work: 0.0,
            exact_work: 0.0,
        }
    }

    /// Solves the root relaxation. Zones go one by one, without their contracts, which soon gives a plan and a bound.
    /// Contracts then join them in one program, unless there is a plan and that program is too large to finish.
    async fn relax(&mut self, random: &mut Random) -> Result<RootSolution, Problems> {
        let zones = root::zones(self.harvest);
        let apart = self.solve_root(&zones, random).await?;
        if zones.len() == 1 || self.harvest.contracts.is_empty() {
            return Ok(apart);
        }
        self.prove(apart.upper_bound);
        self.round(&apart, random).await;
        // Each pivot of the whole passes over every zone.
        if self.incumbent.uplift().is_some() && self.root_work * zones.len() as f64 > MOST_ROOT_WORK {
            return Ok(apart);
        }
        let joined = self.solve_root(&[(0..self.harvest.choices.len()).collect()], random).await?;
        Ok(if joined.upper_bound < apart.upper_bound { joined } else { apart })
    }

    /// Only `Infeasible` refuses the contracts: any other end still gives a true bound.
    async fn solve_root(&mut self, parts: &[Vec<usize>], random: &mut Random) -> Result<RootSolution, Problems> {
        let (harvest, objective) = (self.harvest, self.objective);
        let roundings_due = |work: f64| (ROUNDINGS_PER_WORK * work / WORK) as u32;
        let mut root = RootSolution::new(harvest);
        for (done, choices) in parts.iter().enumerate() {
            let until = self.root_work + (MOST_ROOT_WORK - self.root_work) / (parts.len() - done) as f64;
            let mut program = Relaxation::new(&Allocation::empty(harvest), choices, &|choice| objective.cost(choice));
            if parts.len() > 1 {
                root::waive_contracts(harvest, &mut program);
            }
            let mut is_solving = true;
            while is_solving {
                let (outcome, work_before) = (program.solve(f64::NEG_INFINITY, ROOT_SLICE), self.root_work);
                if outcome == Outcome::Infeasible && !harvest.contracts.is_empty() {
                    let conflicting = program.conflicting_constraints();
                    drop(program);
                    return Err(
                        refusal::proved_infeasible(harvest, objective, &conflicting, &self.incumbent.meter).await
                    );
                }
                self.root_work += std::mem::take(&mut program.work) as f64;
                is_solving = outcome == Outcome::OutOfPivots && work_before <= until;
                root.follow_duals(&program);
                if !is_solving {
                    root.record(&program);
                }
                if roundings_due(self.root_work) > roundings_due(work_before) {
                    self.round(&root, random).await;
                    // Mending now is the root's work, or it could use up the budget before the root is solved.
                    self.root_work += std::mem::take(&mut self.lns_work);
                }
                self.incumbent.meter.progress.set(self.share_spent());
                self.incumbent.meter.pause().await;
            }
        }
        Ok(root)
    }

    /// Places every load whole, repairs the lots, and fills any contract that this leaves short, if it soon can.
    async fn round(&mut self, root: &RootSolution, random: &mut Random) {
        let mut allocation = root.rounded();
        allocation.repair();
        allocation.promote();
        if allocation.is_feasible() {
            self.offer(allocation);
        } else {
            self.mend(root, allocation, random).await;
        }
    }

    /// Where there are contracts, mends an allocation for a while. Gives the search back, unless it is done.
    async fn mend(&mut self, root: &RootSolution, start: Allocation, random: &mut Random) -> Option<Mending> {
        let mut mending = (!self.harvest.contracts.is_empty()).then(|| Mending::new(root, start))?;
        for _ in 0..FIRST_MENDINGS {
            self.mend_more(&mut mending, random);
            self.incumbent.meter.pause().await;
            if mending.allocation.is_feasible() {
                return None;
            }
        }
        Some(mending)
    }

    fn mend_more(&mut self, mending: &mut Mending, random: &mut Random) {
        self.lns_work += mending.search(MENDING_SLICE, random) as f64;
        if mending.allocation.is_feasible() {
            let mut allocation = mending.allocation.clone();
            allocation.promote();
            self.offer(allocation);
        }
    }

    fn search_neighbourhood(&mut self, lns: &mut NeighbourhoodSearch, random: &mut Random) {
        self.lns_work += lns.iterate(self.incumbent.allocation().as_ref(), random) as f64;
        if self.incumbent.is_beaten_by(lns.current()) {
            self.offer(lns.current().clone());
        }
    }

    /// One slice of branch and bound on the whole harvest.
    fn search_exactly(&mut self, tree: &mut BranchAndBound) {
        if let Some(allocation) = &*self.incumbent.allocation() {
            tree.must_beat(self.objective.score(allocation));
        }
        self.exact_work += tree.search(EXACT_SLICE) as f64;
        if let Some(allocation) = tree.found.take() {
            self.offer(allocation);
        }
        if tree.upper_bound().is_finite() {
            self.prove(tree.upper_bound() + self.objective.largest_total_penalty(self.harvest));
        }
    }

    fn offer(&self, mut allocation: Allocation) {
        allocation.tidy();
        if self.incumbent.is_beaten_by(&allocation) {
            self.incumbent.replace(allocation);
        }
    }

    /// Takes a proven bound down to an uplift that a plan could have.
    fn prove(&self, bound: f64) {
        let safe = bound + BOUND_MARGIN * (1.0 + bound.abs());
        let attainable = (safe / self.uplift_granularity).floor() * self.uplift_granularity;
        self.incumbent.tighten_bound(rounded(attainable, BOUND_DECIMALS));
    }

    fn should_stop(&self, has_exact_search: bool) -> bool {
        let searched = (self.lns_work + self.exact_work) / self.budget;
        if self.incumbent.uplift().is_none() {
            return searched > PATIENCE_WITH_NO_PLAN;
        }
        let is_proved = self.incumbent.gap() < PROVED_GAP && (!has_exact_search || searched > TIE_BREAK_SHARE);
        is_proved || self.share_spent() >= PATIENCE
    }

    fn share_spent(&self) -> f64 {
        (self.root_work.min(MOST_ROOT_CHARGE * self.budget) + self.lns_work + self.exact_work) / self.budget
    }

    fn progress(&self, has_exact_search: bool) -> f64 {
        let near_enough = NEAR_ENOUGH_GAP * self.incumbent.upper_bound().unwrap_or(0.0);
        if self.incumbent.uplift().is_none() {
            self.share_spent().min(PROGRESS_WITH_NO_PLAN)
        } else if !has_exact_search && self.incumbent.gap() <= near_enough {
            self.share_spent().max(1.0)
        } else {
            self.share_spent()
        }
    }
}
