//! Questions about a farm other than its best plan.

mod artificial;
mod margins;
mod sheet;
mod tester;
mod third_bin;

use std::rc::Rc;

use serde_json::Value;

use super::Mix;
use super::best::Best;
use super::plan::Plan;
use super::scenario::Scenario;
use crate::common::json;
use crate::common::problem::{Problem, Problems};
use crate::search::{Planner, Search, Step, Study};

pub fn start(scenario: &Rc<Scenario>, name: &str, input: &Value, seed: u64) -> Result<Box<dyn Study>, Problems> {
    let input = if input.is_null() { &Value::Object(serde_json::Map::new()) } else { input };
    Ok(match name {
        "sheet" => Box::new(sheet::SheetStudy::new(scenario, json::read(input)?, seed)?),
        "margins" => Box::new(margins::MarginStudy::new(scenario)),
        "third-bin" => Box::new(third_bin::ThirdBinStudy::new(scenario, seed)),
        "tester" => Box::new(tester::TesterStudy::new(scenario, seed)),
        _ if cfg!(target_family = "wasm") => unreachable!("the page generates no farms"),
        _ => Box::new(artificial::generate(scenario, &json::read(input)?, seed)?),
    })
}

/// Steps `best` towards its own count of work. The last step returns the checked plan.
fn step_to_plan(scenario: &Scenario, best: &mut Best) -> Result<Option<Plan>, Problems> {
    if best.step()? == Step::Working {
        return Ok(None);
    }
    let draft = best.plan().ok_or_else(Problem::no_plan)?;
    Ok(Some(Mix::finish(scenario, draft).map_err(|broken| Problem::fault(&broken))?))
}
