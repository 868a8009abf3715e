//! What each further split would earn: the harvest is planned again at each limit, from the plan before.

use std::rc::Rc;

use serde_json::Value;

use super::best::Best;
use super::check::check;
use super::model::{Harvest, Ledger};
use super::plan::{Proposal, SplitStep, SplitWorth};
use super::scenario::Scenario;
use crate::common::json;
use crate::common::problem::{Problem, Problems};
use crate::common::table::columns;
use crate::search::{Search, Step, Study};

const FURTHER_SPLITS: u32 = 5;
/// The share of a full solve's work that each further limit gets.
const EFFORT: f64 = 0.3;

pub struct Splits {
    harvest: Rc<Harvest>,
    limits: Vec<Option<u32>>,
    search: Option<Best>,
    latest: Option<Ledger>,
    /// The caller's plan, which holds at the scenario's own limit.
    given: Option<Ledger>,
    worth: SplitWorth,
    seed: u64,
}

impl Splits {
    /// `start` is a plan to measure from, such as the one on the screen.
    pub fn new(scenario: &Rc<Scenario>, start: Option<&[Proposal]>, seed: u64) -> Result<Self, Problems> {
        let harvest = Rc::new(Harvest::new(scenario));
        let first = scenario.max_splits.unwrap_or(0);
        let limits = (first..=first.saturating_add(FURTHER_SPLITS)).map(Some).chain([None]).collect();
        let mut study =
            Self { harvest, limits, search: None, latest: None, given: None, worth: SplitWorth::default(), seed };
        if let Some(lots) = start {
            check(scenario, lots).map_err(|broken| {
                Problem::with("input", broken.join("; "), "Give a plan that `windrow check` accepts, or none")
            })?;
            study.given = Some(Ledger::from_lots(&study.harvest, lots));
        }
        Ok(study)
    }

    fn record(&mut self, limit: Option<u32>, ledger: Option<Ledger>) -> Result<bool, Problems> {
        let mut uplift = None;
        if let Some(ledger) = &ledger {
            let scenario = Scenario { max_splits: limit, ..Scenario::clone(&self.harvest.scenario) };
            let plan = check(&scenario, &ledger.draft(None).lots).map_err(|broken| Problem::fault(&broken))?;
            uplift = Some(plan.objective);
        }
        self.worth.steps.push(SplitStep { max_splits: limit, uplift });
        (self.latest, self.search) = (ledger, None);
        Ok(self.worth.steps.len() == self.limits.len())
    }
}

impl Study for Splits {
    fn step(&mut self) -> Result<bool, Problems> {
        let Some(&limit) = self.limits.get(self.worth.steps.len()) else { return Ok(true) };
        let Some(search) = &mut self.search else {
            let is_own = limit == self.harvest.scenario.max_splits;
            if let Some(given) = self.given.take_if(|_| is_own) {
                if limit.is_some() {
                    return self.record(limit, Some(given));
                }
                self.latest = self.latest.take().filter(|latest| latest.beats(&given)).or(Some(given));
            }
            let effort = if self.latest.is_some() { EFFORT } else { 1.0 };
            self.search = Some(Best::resume(&self.harvest, limit, self.latest.take(), effort, self.seed));
            return Ok(false);
        };
        match search.step() {
            Ok(Step::Working) => Ok(false),
            // A contract that cannot be filled at all is the scenario's fault, not the limit's.
            Err(problems) if limit.is_none() => Err(problems),
            _ => {
                let best = search.ledger().cloned();
                self.record(limit, best)
            }
        }
    }

    fn progress(&self) -> f64 {
        let current = self.search.as_ref().map_or(0.0, |search| search.progress().min(1.0));
        (self.worth.steps.len() as f64 + current) / self.limits.len() as f64
    }

    fn answer(&self) -> Option<Value> {
        (!self.worth.steps.is_empty()).then(|| json::write(&self.worth))
    }

    #[cfg(not(target_family = "wasm"))]
    fn text(&self) -> String {
        let notation = self.harvest.scenario.notation();
        let mut rows = vec![["Splits", "Uplift", "Earns"].map(String::from).to_vec()];
        for (step, gain) in self.worth.gains() {
            let uplift = step.uplift.map_or("contracts not filled".into(), |uplift| notation.cents(uplift));
            rows.push(vec![step.label(), uplift, gain.map(|gain| notation.cents(gain)).unwrap_or_default()]);
        }
        columns(&rows, 1)
    }
}
