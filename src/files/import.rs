//! The one way in: a file and a scenario give a preview, and the scenario itself is never changed.

use serde_json::Value;

use super::interview::{Halt, Interview, Step};
use super::preview::{Preview, Request};
use super::{boundary, check_size};
use crate::common::problem::{Path, Problem};
use crate::engine::{self, Engine};

pub fn import(scenario: &Value, request: &Request, bytes: &[u8]) -> Preview {
    let (mut interview, mut scenario) = (Interview::new(&request.answers), scenario.clone());
    match apply(&mut interview, &mut scenario, request, bytes).and_then(|()| interview.settled()) {
        Ok(()) => interview.preview.scenario = Some(scenario.to_string()),
        Err(Halt(problem)) => interview.preview.problems.extend(problem),
    }
    interview.preview
}

fn apply(interview: &mut Interview, scenario: &mut Value, request: &Request, bytes: &[u8]) -> Step<()> {
    check_size(bytes.len())?;
    if bytes.trim_ascii().is_empty() {
        return Err(Problem::with("", "The file is empty", "Choose another, or export it again").into());
    }
    engine::about(scenario).map_err(|mut problems| problems.0.remove(0))?;
    let _ = request;
    let fields = boundary::read(bytes)?.ok_or_else(boundary::unknown_format)?;
    boundary::import(interview, scenario, fields)
}

/// Puts the new scenario to its planner. A problem that `place` finds in the file refuses the import.
/// Any other is the scenario's own, which the user can mend afterwards.
pub fn vet(interview: &mut Interview, scenario: &Value, place: &dyn Fn(&Path) -> Option<String>) {
    let problems = <dyn Engine>::of(scenario).and_then(|engine| engine.validate(scenario)).err();
    for problem in problems.into_iter().flat_map(|problems| problems.0) {
        match place(&problem.path) {
            Some(place) => interview.refuse(Problem { place, ..problem }),
            None => interview.warn(format!("Before this can be planned: {problem}")),
        }
    }
}
