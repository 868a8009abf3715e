use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use super::json;
use super::method::Method;
use super::problem::Problems;
use super::table::Table;

/// A planner as the page knows it: its data and its rules, but no solver.
pub trait Kind: 'static {
    const ABOUT: &'static About;

    type Scenario: Serialize + DeserializeOwned + Clone + PartialEq + Send + Sync;
    /// It has the fields of a `Standing`, at its top level.
    type Plan: Serialize + DeserializeOwned + Clone + PartialEq + Send + Sync;

    fn validate(scenario: &Self::Scenario) -> Result<(), Problems>;

    /// The plan as rows, for CSV.
    fn table(scenario: &Self::Scenario, plan: &Self::Plan) -> Table;

    fn read(document: &Value) -> Result<Self::Scenario, Problems> {
        let scenario = json::read(document)?;
        Self::validate(&scenario).map_err(|problems| problems.placed_in(document))?;
        Ok(scenario)
    }
}

pub struct About {
    /// The scenario's `kind`.
    pub name: &'static str,
    pub title: &'static str,
    /// What a scenario describes: "farm", "harvest" or "field".
    pub subject: &'static str,
    pub objective: Objective,
    /// The first is the default.
    pub methods: &'static [Method],
    /// The first is the one that the page opens on. The worker has no use for them.
    #[cfg(any(feature = "app", not(target_family = "wasm")))]
    pub samples: &'static [Sample],
    /// The name and purpose of each question that `windrow study` can answer.
    pub studies: &'static [(&'static str, &'static str)],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// Money, to be maximised, by this name.
    Money(&'static str),
    /// Feet or metres, to be minimised, by this name.
    Distance(&'static str),
}

pub struct Sample {
    pub name: &'static str,
    pub title: &'static str,
    pub json: &'static str,
}

impl Objective {
    pub fn label(self) -> &'static str {
        match self {
            Self::Money(label) | Self::Distance(label) => label,
        }
    }

    /// 1 if more is better, and -1 if less is.
    pub fn sign(self) -> f64 {
        if matches!(self, Self::Money(_)) { 1.0 } else { -1.0 }
    }
}
