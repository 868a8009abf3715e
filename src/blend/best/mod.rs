//! Windrow's method: solve the linear relaxation, mend its rounding, and improve that by small exact searches.
//! A small harvest is also searched whole, which can prove a plan best. `docs/blend-methods.md` has the reasons.

mod costs;
mod improver;
mod neighbourhood;
mod root;
mod tree;

use std::rc::Rc;

use self::costs::Costs;
use self::improver::Improver;
use self::root::Root;
use self::tree::Tree;
use super::model::{Draft, Harvest, Ledger, split_limit};
use crate::common::figures::{counted, rounded};
use crate::common::json;
use crate::common::problem::{Path, Problem, Problems};
use crate::common::standing::Standing;
use crate::search::random::Random;
use crate::search::{Search, Step};

/// The method's own count of work, in rough multiply-adds.
const WORK: f64 = 6e8;
const SLICE: usize = 1_000_000;
/// The relaxation is cut short after this many times the method's own work.
const LONGEST_ROOT: f64 = 20.0;
const PATIENCE: f64 = 100.0;
/// Within this share of the bound, only overtime is worth spending.
const NEAR_ENOUGH: f64 = 2e-5;
/// Up to this many loads, the whole harvest is searched too.
const SMALL: usize = 60;
/// A small harvest that is not proved best gets more work: with few loads, few blends fit the limits closely.
const SMALL_EFFORT: f64 = 2.5;

pub struct Best {
    harvest: Rc<Harvest>,
    costs: Rc<Costs>,
    max_splits: usize,
    random: Random,
    root: Root,
    improver: Option<Improver>,
    whole: Option<Tree>,
    best: Option<Ledger>,
    bound: Option<f64>,
    least_uplift: f64,
    budget: f64,
    /// Work done on the relaxation, on neighbourhoods and on the whole harvest.
    root_work: f64,
    local_work: f64,
    whole_work: f64,
}

impl Best {
    pub fn new(harvest: &Rc<Harvest>, seed: u64) -> Self {
        let effort = if harvest.steps.len() <= SMALL { SMALL_EFFORT } else { 1.0 };
        Self::resume(harvest, harvest.scenario.max_splits, None, effort, seed)
    }

    /// Plans under another limit on splits, from a plan that keeps it, with a share of the usual work.
    pub fn resume(
        harvest: &Rc<Harvest>,
        max_splits: Option<u32>,
        start: Option<Ledger>,
        effort: f64,
        seed: u64,
    ) -> Self {
        let mut random = Random::new(seed);
        Self {
            harvest: harvest.clone(),
            costs: Rc::new(Costs::new(harvest, &mut random)),
            max_splits: split_limit(max_splits),
            random,
            root: Root::new(harvest),
            improver: None,
            whole: None,
            best: start.or_else(|| Some(Ledger::as_delivered(harvest))).filter(Ledger::is_sound),
            bound: None,
            least_uplift: harvest.least_uplift(),
            budget: WORK * effort,
            root_work: 0.0,
            local_work: 0.0,
            whole_work: 0.0,
        }
    }

    pub fn ledger(&self) -> Option<&Ledger> {
        self.best.as_ref()
    }

    fn offer(&mut self, mut plan: Ledger) {
        plan.tidy();
        if self.best.as_ref().is_none_or(|best| plan.beats(best)) {
            self.best = Some(plan);
        }
    }

    /// Takes a proven bound down to an uplift that a plan could have.
    fn prove(&mut self, bound: f64) {
        let safe = bound + 1e-9 * (1.0 + bound.abs());
        let bound = rounded((safe / self.least_uplift).floor() * self.least_uplift, 9);
        self.bound = Some(self.bound.map_or(bound, |known| known.min(bound)));
    }

    fn relax(&mut self) -> Result<(), Problems> {
        let hurry = self.root_work > LONGEST_ROOT * WORK;
        let work = self.root.advance(&self.costs, 4 * SLICE, hurry).map_err(|rules| self.unfilled(&rules, None))?;
        let tenths = |work: f64| (10.0 * work / WORK) as u32;
        let is_due = tenths(self.root_work + work as f64) > tenths(self.root_work);
        self.root_work += work as f64;
        if !is_due && !self.root.is_done() {
            return Ok(());
        }
        let mut plan = self.root.rounded();
        plan.evict();
        plan.promote();
        if plan.is_sound() {
            self.offer(plan);
        }
        if self.root.is_done() {
            self.prove(self.root.bound);
            self.improver = Some(Improver::new(self.root.rounded(), &self.root, &self.costs, self.max_splits));
            if self.harvest.steps.len() <= SMALL {
                let choices: Vec<usize> = (0..self.harvest.choices.len()).collect();
                self.whole =
                    Some(Tree::new(Ledger::empty(&self.harvest), &choices, &[], &self.costs, self.max_splits, None));
            }
        }
        Ok(())
    }

    /// Says whether the whole harvest has now been searched.
    fn search_whole(&mut self, mut tree: Tree) -> bool {
        self.best.as_ref().inspect(|best| tree.must_beat(self.costs.score(best)));
        self.whole_work += tree.search(SLICE) as f64;
        tree.found.take().into_iter().for_each(|plan| self.offer(plan));
        if tree.bound().is_finite() {
            self.prove(tree.bound() + self.costs.most_forgone(&self.harvest));
        }
        let is_done = tree.is_done();
        self.whole = Some(tree).filter(|_| !is_done);
        is_done
    }

    fn gap(&self) -> f64 {
        self.bound.zip(self.best.as_ref()).map_or(f64::INFINITY, |(bound, best)| bound - best.uplift())
    }

    /// Names the contracts among `rules`, or all of them. `verb` is for a failure that more splits might mend.
    fn unfilled(&self, rules: &[usize], verb: Option<&str>) -> Problems {
        let (harvest, scenario) = (&self.harvest, &self.harvest.scenario);
        let at_fault = rules.iter().filter(|rule| harvest.contracts.contains(rule));
        let grades: Vec<&String> = at_fault.map(|&rule| &scenario.grades[harvest.rules[rule].grade].name).collect();
        let mut contracts: Vec<_> = scenario.contracts.iter().enumerate().collect();
        contracts.retain(|(_, contract)| grades.is_empty() || grades.contains(&&contract.grade));
        let notation = scenario.notation();
        let names: Vec<String> = contracts
            .iter()
            .map(|(_, contract)| {
                format!("{} ({} of {})", contract.name, notation.grain(contract.quantity), contract.grade)
            })
            .collect();
        let names = names.join(" together with ");
        let (cause, remedy) = match verb {
            None => (format!("No blend of these loads can fill {names}"), "Lower the quantity, or add loads on offer"),
            Some(verb) if self.max_splits == usize::MAX => (format!("{verb} {names}"), "Lower the quantity a little"),
            Some(verb) => (
                format!("{verb} {names} with {}", counted(self.max_splits, "split")),
                "Allow more splits, or lower the quantity",
            ),
        };
        let path = Path::of("contracts").at(contracts.first().map_or(0, |(index, _)| *index)).key("quantity");
        let document = serde_json::json!({"contracts": json::write(&scenario.contracts)});
        Problems::from(Problem::at(path, cause, remedy)).placed_in(&document)
    }
}

impl Search for Best {
    type Plan = Draft;

    fn step(&mut self) -> Result<Step, Problems> {
        let Some(improver) = &mut self.improver else {
            self.relax()?;
            return Ok(Step::Working);
        };
        // The whole search goes first, since it ends a tiny harvest at once, and then gets a fifth of the work.
        let mut is_over = false;
        if let Some(tree) = self.whole.take_if(|_| 4.0 * self.whole_work <= self.local_work) {
            is_over = self.search_whole(tree);
        } else {
            self.local_work += improver.improve(&self.root, self.best.as_ref(), &mut self.random) as f64;
            let plan = improver.current();
            if plan.is_sound() && self.best.as_ref().is_none_or(|best| plan.beats(best)) {
                let plan = plan.clone();
                self.offer(plan);
            }
        }
        let searched = (self.local_work + self.whole_work) / self.budget;
        if self.best.is_none() {
            let is_spent = is_over || searched > 3.0;
            return if is_spent {
                Err(self.unfilled(&[], Some("No plan was found that fills")))
            } else {
                Ok(Step::Working)
            };
        }
        // A small harvest goes on a little, for an equal plan that touches fewer loads.
        let is_proved = self.gap() < 0.005 && (self.whole.is_none() || searched > 0.05);
        Ok(if is_over || is_proved { Step::Finished } else { Step::after(self.progress(), PATIENCE) })
    }

    fn standing(&self) -> Option<Standing> {
        self.best.as_ref().map(|best| best.standing(self.bound))
    }

    fn plan(&self) -> Option<Draft> {
        self.best.as_ref().map(|best| best.draft(self.bound))
    }

    fn progress(&self) -> f64 {
        let share = (self.root_work.min(0.3 * self.budget) + self.local_work + self.whole_work) / self.budget;
        let is_near = self.whole.is_none() && self.gap() <= NEAR_ENOUGH * self.bound.unwrap_or(0.0);
        if is_near { share.max(1.0) } else { share }
    }
}
