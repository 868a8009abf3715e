use std::rc::Rc;

use serde_json::Value;

use super::step_to_plan;
use crate::common::figures::counted;
use crate::common::json;
use crate::common::problem::{Problem, Problems};
use crate::mix::answers::{Sheet, SheetInput, on_the_scale};
use crate::mix::best::{Best, Hauling, RootSearch};
use crate::mix::left::UNREACHED;
use crate::mix::model::Pools;
use crate::mix::plan::{Load, Plan};
use crate::mix::scenario::Scenario;
use crate::mix::{check, words};
use crate::search::{Search, Study};

/// Plans are nearly equal if they differ by less than this share of what mixing gains.
const NEARLY_EQUAL: f64 = 0.01;

enum Stage {
    Solving(Box<Best>),
    Relaxing(Box<RootSearch>),
    Rounding(Box<Hauling>),
    Done(Box<Sheet>),
}

pub struct SheetStudy {
    scenario: Rc<Scenario>,
    keep: Option<Vec<Load>>,
    exact: Plan,
    stage: Stage,
}

impl SheetStudy {
    pub fn new(scenario: &Rc<Scenario>, input: SheetInput, seed: u64) -> Result<Self, Problems> {
        let mut study = Self {
            scenario: scenario.clone(),
            keep: input.keep,
            exact: Plan::default(),
            stage: Stage::Solving(Box::new(Best::new(scenario, seed))),
        };
        if let Some(plan) = input.plan {
            let refusal = |broken: Vec<String>| {
                Problem::with(
                    "plan",
                    format!("It does not fit this farm: {}", broken.join("; ")),
                    "Solve the farm again",
                )
            };
            let checked = check::check(scenario, &plan.trips()).map_err(refusal)?;
            study.start_from(Plan { baseline: plan.baseline, needs_mixing: plan.needs_mixing, ..checked });
        }
        Ok(study)
    }

    fn start_from(&mut self, exact: Plan) {
        let max_bins = if exact.mixes() == 0 { 1 } else { self.scenario.mixing.max_bins as usize };
        self.stage = Stage::Relaxing(Box::new(RootSearch::new(
            &self.scenario,
            &Rc::new(Pools::new(&self.scenario)),
            max_bins,
            false,
        )));
        self.exact = exact;
    }

    fn allowance(&self) -> f64 {
        NEARLY_EQUAL * self.exact.gain().max(0.0)
    }

    /// Ends with `loads`, or with the sheet in use if that is nearly as good, or with the exact plan if neither passes.
    fn finish(&mut self, loads: &[Load], fewer_mixes_cost: f64) {
        let fresh = check::check(&self.scenario, loads).unwrap_or_else(|_| self.exact.clone());
        let kept = self.keep.as_ref().and_then(|loads| check::check(&self.scenario, loads).ok());
        // Measured from the exact plan, so that what a kept sheet gives up cannot grow from tick to tick.
        let floor = fresh.objective.min(self.exact.objective - self.allowance()) - self.allowance() - 0.005;
        let is_as_simple =
            |kept: &Plan| kept.mixes() <= fresh.mixes() + 2 && kept.left.len() <= fresh.left.len() + kept.mixes();
        let (mut plan, fewer_mixes_cost) =
            match kept.filter(|kept| kept.objective >= floor && is_as_simple(kept) && kept.trips() != fresh.trips()) {
                Some(kept) => (kept, None),
                None => (fresh, Some(fewer_mixes_cost)),
            };
        plan.left
            .iter_mut()
            .filter(|left| left.reason == UNREACHED)
            .for_each(|left| left.reason = "Left over by rounding".into());
        let plan = Plan { baseline: self.exact.baseline, needs_mixing: self.exact.needs_mixing.clone(), ..plan };
        self.stage = Stage::Done(Box::new(Sheet {
            plan,
            exact_objective: self.exact.objective,
            exact_mixes: self.exact.mixes(),
            fewer_mixes_cost,
        }));
    }
}

impl Study for SheetStudy {
    fn step(&mut self) -> Result<bool, Problems> {
        match &mut self.stage {
            Stage::Solving(best) => {
                step_to_plan(&self.scenario, best)?.into_iter().for_each(|plan| self.start_from(plan))
            }
            Stage::Relaxing(search) => {
                match search.step().map(|root| Hauling::new(&root, &self.exact.trips(), self.allowance())) {
                    Some(Some(hauling)) => self.stage = Stage::Rounding(Box::new(hauling)),
                    Some(None) => self.finish(&self.exact.trips(), 0.0),
                    None => {}
                }
            }
            Stage::Rounding(hauling) => {
                if hauling.step() {
                    let (loads, cost) = (hauling.loads(), hauling.fewer_mixes_cost());
                    self.finish(&loads, cost);
                }
            }
            Stage::Done(_) => {}
        }
        Ok(matches!(self.stage, Stage::Done(_)))
    }

    fn progress(&self) -> f64 {
        match &self.stage {
            Stage::Solving(best) => best.progress() / 2.0,
            Stage::Relaxing(_) => 0.5,
            Stage::Rounding(hauling) => 0.5 + hauling.progress() / 2.0,
            Stage::Done(_) => 1.0,
        }
    }

    fn answer(&self) -> Option<Value> {
        if let Stage::Done(sheet) = &self.stage { Some(json::write(sheet)) } else { None }
    }

    #[cfg(not(target_family = "wasm"))]
    fn text(&self) -> String {
        let (Stage::Done(sheet), scenario) = (&self.stage, &self.scenario) else { return String::new() };
        let notation = scenario.notation();
        let draws = |load: &Load| {
            let draws = load.draws.iter().map(|draw| {
                format!(
                    "{} ({}) {}",
                    notation.exact_grain(draw.quantity),
                    on_the_scale(scenario, draw.quantity),
                    draw.bin
                )
            });
            draws.collect::<Vec<_>>().join(" + ")
        };
        let (loads, profit) = (counted(sheet.plan.loads.len(), "load"), notation.money(sheet.plan.objective));
        format!(
            "{}\nThis sheet hauls {loads} and earns {profit}. {}\n\n{}",
            scenario.name,
            sheet.cost_in_words(scenario),
            words::load_lines(scenario, &sheet.plan, draws)
        )
    }
}
