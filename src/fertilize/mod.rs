//! Fertilize: which blends to order, and the rate of each for every part of the field (Dai, 2006).

#[cfg(feature = "solvers")]
mod best;
#[cfg(feature = "solvers")]
mod check;
mod methods;
#[cfg(feature = "solvers")]
mod model;
pub mod nutrients;
pub mod outline;
pub mod plan;
#[cfg(feature = "solvers")]
mod planner;
#[cfg(feature = "solvers")]
mod published;
pub mod response;
pub mod scenario;
pub mod validate;
pub mod words;

use serde_json::Value;

use self::plan::Plan;
use self::scenario::Scenario;
use crate::common::json;
use crate::common::kind::{About, Kind, Objective, Sample};
use crate::common::problem::Problems;
use crate::common::table::Table;

pub struct Fertilize;

impl Kind for Fertilize {
    const ABOUT: &'static About = &About {
        name: "fertilize",
        title: "Fertilize",
        subject: "field",
        objective: Objective::Money("Profit"),
        methods: methods::METHODS,
        #[cfg(any(feature = "app", not(target_family = "wasm")))]
        samples: &[
            Sample {
                name: "wheat",
                title: "Generated wheat field, with a map",
                json: include_str!("../../samples/fertilize-wheat.json"),
            },
            Sample {
                name: "canola",
                title: "Generated canola field",
                json: include_str!("../../cases/fertilize-canola-40.json"),
            },
        ],
        studies: &[],
    };

    type Scenario = Scenario;
    type Plan = Plan;

    fn validate(scenario: &Scenario) -> Result<(), Problems> {
        validate::validate(scenario)
    }

    fn read(document: &Value) -> Result<Scenario, Problems> {
        let scenario = json::read(document).map_err(validate::with_nutrients_named)?;
        Self::validate(&scenario).map_err(|problems| problems.placed_in(document))?;
        Ok(scenario)
    }

    fn table(scenario: &Scenario, plan: &Plan) -> Table {
        words::table(scenario, plan)
    }
}
