//! From the relaxation to whole trucks: simulated annealing over the local search's moves, with restarts from the
//! incumbent (Ropke and Pisinger's scheme for large neighbourhood search, 2006), and a try at a proof before each.

use std::rc::Rc;

use super::batch::{Batch, loads};
use super::branch::IMPROVEMENT;
use super::certificate;
use super::local_search::{LocalSearch, PROOF_NODES};
use super::root::Root;
use crate::mix::model::Farm;
use crate::mix::plan::Load;
use crate::search::sliced::Meter;

/// The work of the first cooling, for each bin. It is short so that a fair plan comes early; later ones take longer.
const FIRST_COOLING_PER_BIN: f64 = 2e6;
const COOLING_GROWTH: f64 = 1.2;
/// One cooling in this many uses true costs. The others are squeezed, to find a plan with fewer trips.
const COOLINGS_PER_ROUND: usize = 3;
/// No proof is tried while those that failed have had more than this share of the work.
const MOST_FOR_PROOFS: f64 = 0.15;
/// The first try is short, so that it does not hold up the plan. Each later one has this many times the nodes.
const FIRST_PROOF_NODES: usize = 100;
const PROOF_GROWTH: usize = 3;
/// What the slivers that the search leaves beside each price step could add to a truckload, in the farm's money.
const SLIVER_ALLOWANCE: f64 = 1e-8;

/// A search for whole trucks from a root, and what it has proved.
pub struct Annealing {
    root: Root,
    search: LocalSearch,
    /// The incumbent's profit and the nodes allowed, at the last attempt at a proof.
    attempted: Option<(f64, usize)>,
    proof_work: u64,
    is_proved: bool,
    /// With one bin a load, each bin has been planned exactly by itself.
    has_settled_bins: bool,
    coolings: usize,
    /// The work of the next cooling.
    length: f64,
    certified_bound: Option<f64>,
}

impl Annealing {
    pub fn new(root: Root, seed: u64) -> Self {
        let (search, length) = (LocalSearch::new(&root, seed), FIRST_COOLING_PER_BIN * root.farm.bins() as f64);
        Self {
            search,
            root,
            attempted: None,
            proof_work: 0,
            is_proved: false,
            has_settled_bins: false,
            coolings: 0,
            length,
            certified_bound: None,
        }
    }

    pub fn start_from(&mut self, start: &[Batch]) -> bool {
        self.search.start_from(start)
    }

    /// Searches until more work cannot help, or `goes_on`, which is asked after every move, says no.
    pub async fn run(&mut self, meter: &Meter, goes_on: impl Fn(&Self) -> bool) {
        while self.cool(meter, &goes_on).await {}
    }

    /// One cooling of `run`. Says whether another is wanted.
    pub async fn cool(&mut self, meter: &Meter, goes_on: &dyn Fn(&Self) -> bool) -> bool {
        if self.root.farm.choices.max_bins == 1 && !self.has_settled_bins {
            for bin in self.search.stocked().to_vec().into_iter().rev() {
                if !goes_on(self) {
                    return false;
                }
                meter.pause().await;
                self.search.settle_bin(bin);
            }
            self.has_settled_bins = true;
        }
        let pause = async |annealing: &Self| {
            let is_wanted = goes_on(annealing) && !annealing.is_optimal();
            if is_wanted {
                meter.pause().await;
            }
            is_wanted
        };
        if !pause(self).await {
            return false;
        }
        self.try_proof();
        let (saves_trips, length) = (!self.coolings.is_multiple_of(COOLINGS_PER_ROUND), self.length as u64);
        (self.coolings, self.length) = (self.coolings + 1, COOLING_GROWTH * self.length);
        self.search.restart(saves_trips);
        let end = self.work() + length;
        while self.work() < end {
            if !pause(self).await {
                return false;
            }
            self.search.make_move((end - self.work()) as f64 / length as f64, saves_trips);
        }
        true
    }

    /// Seeks a bound from exact prices, if the relaxation's own proves nothing.
    pub async fn certify(&mut self, meter: &Meter) {
        if self.bound().is_none() && self.root.is_feasible {
            self.certified_bound = certificate::bound(&self.root.farm, &self.root.duals, meter).await;
        }
    }

    fn try_proof(&mut self) {
        let (profit, before) = (self.search.incumbent_profit, self.work());
        let nodes = self.attempted.map_or(FIRST_PROOF_NODES, |(_, nodes)| PROOF_NODES.min(PROOF_GROWTH * nodes));
        let is_due =
            self.attempted != Some((profit, nodes)) && self.proof_work as f64 <= MOST_FOR_PROOFS * before as f64;
        if let Some(bound) = self.root.lagrangian_bound.filter(|_| is_due) {
            self.attempted = Some((profit, nodes));
            self.is_proved = self.search.try_proof(bound, nodes);
            self.proof_work += self.work() - before;
        }
    }

    /// Whether more work would find nothing.
    pub fn is_settled(&self) -> bool {
        self.has_settled_bins && self.is_optimal()
    }

    fn is_optimal(&self) -> bool {
        let farm = &self.root.farm;
        let bins_are_independent = farm.choices.max_bins == 1 && farm.rows.len() == farm.bins();
        let meets = |bound: f64| bound - farm.revaluation < self.search.incumbent_profit + IMPROVEMENT;
        self.is_proved || bins_are_independent || self.root.own_bound.is_some_and(meets)
    }

    pub fn work(&self) -> u64 {
        self.search.work
    }

    pub fn into_search(self) -> LocalSearch {
        self.search
    }

    pub fn best(&self) -> (&Rc<Farm>, &[Batch]) {
        (&self.root.farm, &self.search.incumbent)
    }

    pub fn loads(&self) -> Vec<Load> {
        loads(&self.root.farm, &self.search.incumbent)
    }

    /// No plan earns more, where that is proven.
    pub fn bound(&self) -> Option<f64> {
        self.certified_bound.or_else(|| self.relaxation_bound())
    }

    fn relaxation_bound(&self) -> Option<f64> {
        let farm = &self.root.farm;
        let error = self.root.price_error?;
        let stock: f64 = (0..farm.bins()).map(|bin| farm.stock(bin)).sum();
        let is_exact = self.is_proved && error == 0.0;
        let own = if is_exact { self.search.incumbent_profit + farm.revaluation } else { self.root.own_bound? };
        let highest = own.max(self.root.other_targets_bound?);
        Some((highest + stock * (error / farm.market.price + SLIVER_ALLOWANCE) + 2.0 * IMPROVEMENT) * farm.money)
    }
}
