//! Route: the shortest way to drive a field (Utamima, Reiners and Ansaripoor, 2019).

#[cfg(feature = "full")]
mod check;
#[cfg(feature = "full")]
mod course;
pub mod cues;
#[cfg(feature = "full")]
mod desk;
pub mod drawing;
#[cfg(feature = "full")]
mod field;
#[cfg(feature = "full")]
mod improver;
mod methods;
pub mod outline;
pub mod plan;
pub mod plane;
#[cfg(feature = "full")]
mod planner;
#[cfg(feature = "full")]
mod published;
#[cfg(feature = "full")]
mod rectangle;
pub mod scenario;
#[cfg(feature = "full")]
mod shapes;
#[cfg(feature = "full")]
mod tour;
pub mod turns;
mod validate;
pub mod words;

use self::plan::Plan;
use self::scenario::Scenario;
use crate::common::kind::{About, Kind, Objective, Sample};
use crate::common::problem::Problems;
use crate::common::table::Table;

pub struct Route;

impl Kind for Route {
    const ABOUT: &'static About = &About {
        name: "route",
        title: "Route",
        subject: "field",
        objective: Objective::Distance("Turning distance"),
        methods: methods::METHODS,
        #[cfg(any(feature = "app", not(target_family = "wasm")))]
        samples: &[
            Sample {
                name: "creek-field",
                title: "Creek field (generated)",
                json: include_str!("../../samples/route-creek-field.json"),
            },
            Sample {
                name: "twenty-tracks",
                title: "The paper's 20 tracks",
                json: include_str!("../../cases/route-20.json"),
            },
            Sample {
                name: "three-machines",
                title: "Three machines, 90 tracks (generated)",
                json: include_str!("../../samples/route-three-machines.json"),
            },
        ],
        studies: &[],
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
