//! Scenario in, results out. The worker and the command line call nothing else.

#[cfg(feature = "solvers")]
mod compare;
pub mod comparison;
#[cfg(feature = "solvers")]
mod dispatch;
pub mod job;
#[cfg(feature = "solvers")]
mod solve;
#[cfg(feature = "solvers")]
mod study;

#[cfg(feature = "solvers")]
pub use dispatch::{Engine, Run, solve_if_main_job};
use serde_json::Value;

use crate::common::json::{FORMAT, suggest};
use crate::common::kind::{About, Kind};
use crate::common::problem::{Path, Problem, Problems};
use crate::{blend::Blend, fertilize::Fertilize, mix::Mix, route::Route};

pub const PLANNERS: [&About; 4] = [Mix::ABOUT, Blend::ABOUT, Route::ABOUT, Fertilize::ABOUT];

/// Puts a scenario to its planner's rules.
pub fn validate(document: &Value) -> Result<(), Problems> {
    match about(document)?.name {
        name if name == Mix::ABOUT.name => Mix::read(document).map(drop),
        name if name == Blend::ABOUT.name => Blend::read(document).map(drop),
        name if name == Route::ABOUT.name => Route::read(document).map(drop),
        _ => Fertilize::read(document).map(drop),
    }
}

/// The planner that a scenario is for.
pub fn about(document: &Value) -> Result<&'static About, Problems> {
    let names = PLANNERS.map(|about| about.name);
    let problem = match (document["kind"].as_str(), document["format"].as_u64()) {
        _ if !document.is_object() => Problem::at(
            Path::root(),
            "This is not a scenario",
            "Give a JSON object like those that `windrow sample` prints",
        ),
        (_, Some(format)) if format > u64::from(FORMAT) => Problem::at(
            Path::of("format"),
            format!("This is format {format}, from a newer Windrow"),
            "Update Windrow to open it",
        ),
        (None, _) => Problem::at(Path::of("kind"), "The kind is missing", format!("Use one of: {}", names.join(", "))),
        (Some(kind), _) => match PLANNERS.into_iter().find(|about| about.name == kind) {
            Some(about) => return Ok(about),
            None => {
                Problem::at(Path::of("kind"), format!("There is no planner called \"{kind}\""), suggest(kind, &names))
            }
        },
    };
    Err(Problems::from(problem).placed_in(document))
}
