//! Mix: which bins to mix into each truck, and which elevator to haul to (Noor, Sheppard and Yaw, 2022).

#[cfg(feature = "solvers")]
mod best;
pub mod check;
pub mod gauge;
mod left;
mod methods;
#[cfg(feature = "solvers")]
mod model;
pub mod plan;
#[cfg(feature = "solvers")]
mod planner;
pub mod quote;
pub mod scenario;
pub mod schedule;
pub mod validate;
pub mod words;

use self::plan::Plan;
use self::scenario::Scenario;
use crate::common::kind::{About, Kind, Objective, Sample};
use crate::common::problem::Problems;
use crate::common::table::Table;

pub struct Mix;

impl Kind for Mix {
    const ABOUT: &'static About = &About {
        name: "mix",
        title: "Mix",
        subject: "farm",
        objective: Objective::Money("Profit"),
        methods: methods::METHODS,
        samples: &[
            Sample {
                name: "montana",
                title: "Montana farm, 2017",
                json: include_str!("../../cases/mix-montana-2017.json"),
            },
            Sample {
                name: "three-bins",
                title: "Three bins",
                json: include_str!("../../cases/mix-three-bins-example.json"),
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
