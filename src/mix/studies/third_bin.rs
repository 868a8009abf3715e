//! The paper's open question: the farm is solved with two bins a load and with three.

use std::rc::Rc;

use serde_json::Value;

use super::step_to_plan;
use crate::common::json;
use crate::common::problem::{Path, Problems};
use crate::mix::answers::ThirdBin;
use crate::mix::best::Best;
use crate::mix::scenario::{Mixing, Scenario};
use crate::search::{Search, Study};

pub struct ThirdBinStudy {
    farms: [Rc<Scenario>; 2],
    searches: [Best; 2],
    /// With three bins, then with two.
    profits: Vec<Option<f64>>,
}

impl ThirdBinStudy {
    pub fn new(scenario: &Scenario, seed: u64) -> Self {
        let farms = [3, 2].map(|max_bins| {
            Rc::new(Scenario { mixing: Mixing { max_bins, ..scenario.mixing.clone() }, ..scenario.clone() })
        });
        Self { searches: [0, 1].map(|at| Best::new(&farms[at], seed)), farms, profits: Vec::new() }
    }

    fn third_bin(&self) -> Option<ThirdBin> {
        let [Some(three), with_two] = self.profits[..] else { return None };
        // A plan with two bins a load is also one with up to three.
        Some(ThirdBin { with_two, with_three: three.max(with_two.unwrap_or(three)) })
    }
}

impl Study for ThirdBinStudy {
    fn step(&mut self) -> Result<bool, Problems> {
        let at = self.profits.len();
        match step_to_plan(&self.farms[at], &mut self.searches[at]) {
            Err(problems) if at == 1 && Path::of("contracts").holds(&problems.0[0].path) => self.profits.push(None),
            plan => self.profits.extend(plan?.map(|plan| Some(plan.objective))),
        }
        Ok(self.profits.len() == 2)
    }

    fn progress(&self) -> f64 {
        (self.profits.len() as f64 + self.searches.get(self.profits.len()).map_or(0.0, Search::progress)) / 2.0
    }

    fn answer(&self) -> Option<Value> {
        self.third_bin().as_ref().map(json::write)
    }

    #[cfg(not(target_family = "wasm"))]
    fn text(&self) -> String {
        self.third_bin().iter().map(|answer| answer.in_words(&self.farms[0]) + "\n").collect()
    }
}
