use std::rc::Rc;

use serde_json::Value;

use super::step_to_plan;
use crate::common::json;
use crate::common::problem::Problems;
use crate::mix::answers::Payback;
use crate::mix::best::Best;
use crate::mix::scenario::Scenario;
use crate::search::{Search, Study};

pub struct TesterStudy {
    scenario: Rc<Scenario>,
    best: Best,
    payback: Option<Payback>,
}

impl TesterStudy {
    pub fn new(scenario: &Rc<Scenario>, seed: u64) -> Self {
        Self { scenario: scenario.clone(), best: Best::new(scenario, seed), payback: None }
    }
}

impl Study for TesterStudy {
    fn step(&mut self) -> Result<bool, Problems> {
        self.payback = step_to_plan(&self.scenario, &mut self.best)?.map(|plan| Payback::of(&self.scenario, &plan));
        Ok(self.payback.is_some())
    }

    fn progress(&self) -> f64 {
        self.best.progress()
    }

    fn answer(&self) -> Option<Value> {
        self.payback.as_ref().map(json::write)
    }

    #[cfg(not(target_family = "wasm"))]
    fn text(&self) -> String {
        self.payback.iter().map(|payback| payback.in_words(&self.scenario) + "\n").collect()
    }
}
