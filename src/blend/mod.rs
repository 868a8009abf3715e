//! Blend: which delivered loads to blend into which graded lots (Li, Bonyadi, Michalewicz and Barone, 2014).

#[cfg(feature = "solvers")]
mod best;
pub mod check;
mod methods;
#[cfg(feature = "solvers")]
mod model;
pub mod plan;
#[cfg(feature = "solvers")]
mod planner;
#[cfg(feature = "solvers")]
mod published;
pub mod scenario;
#[cfg(feature = "solvers")]
mod splits;
mod validate;
pub mod why;
pub mod words;

use self::plan::Plan;
use self::scenario::Scenario;
use crate::common::kind::{About, Kind, Objective, Sample};
use crate::common::problem::Problems;
use crate::common::table::Table;

pub struct Blend;

impl Kind for Blend {
    const ABOUT: &'static About = &About {
        name: "blend",
        title: "Blend",
        subject: "harvest",
        objective: Objective::Money("Uplift"),
        methods: methods::METHODS,
        #[cfg(any(feature = "app", not(target_family = "wasm")))]
        samples: &[
            Sample {
                name: "harvest",
                title: "Generated harvest, 34 loads",
                json: include_str!("../../cases/blend-34-one-split.json"),
            },
            Sample {
                name: "two-loads",
                title: "Two loads and a split",
                json: include_str!("../../cases/blend-example-split.json"),
            },
            Sample {
                name: "two-zones",
                title: "Generated harvest with zones, a contract and offers",
                json: include_str!("../../samples/blend-two-zones.json"),
            },
        ],
        studies: &[("splits", "What each further split would earn")],
    };

    type Scenario = Scenario;
    type Plan = Plan;

    fn validate(scenario: &Scenario) -> Result<(), Problems> {
        validate::validate(scenario)
    }

    fn table(scenario: &Scenario, plan: &Plan) -> Table {
        words::table(scenario, plan)
    }
}
