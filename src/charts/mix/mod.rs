//! Mix's charts. An elevator has the same colour in all of them.

mod curves;
mod loads;

pub use curves::{curves, schedule_curve};
pub use loads::{routing, stacked_loads};

use super::Colour;
use crate::mix::scenario::Scenario;

pub fn elevator_colour(scenario: &Scenario, name: &str) -> Colour {
    scenario.elevators.iter().position(|elevator| elevator.name == name).map_or(Colour::Muted, Colour::Series)
}

fn elevator_legend(scenario: &Scenario) -> Vec<(Colour, String)> {
    scenario
        .elevators
        .iter()
        .enumerate()
        .map(|(index, elevator)| (Colour::Series(index), elevator.name.clone()))
        .collect()
}
