//! Starting points. The schedules have the shapes of real sheets, which `docs/mix.md` credits; all are examples.

use serde_json::{Value, json};

use super::convert::{self, Factors};
use crate::app::widgets::Choice;
use crate::common::json;
use crate::common::units::Units;

pub const EXAMPLE_ELEVATOR: &str = "Example elevator";

/// Each template's title and schedule, in US units.
fn all() -> Value {
    json::parse(include_str!("templates.json")).unwrap_or_default()
}

pub fn titles() -> Vec<Choice> {
    crate::app::edit::keys(&all()).into_iter().map(|title| (title.clone(), title)).collect()
}

/// The template with this title, in the farm's units.
pub fn schedule(title: &str, farm: &Value) -> Option<Value> {
    let mut schedule = all().get_mut(title)?.take();
    if farm["units"] == "metric" {
        convert::schedule(&mut schedule, Factors::into(Units::Metric, farm));
    }
    Some(schedule)
}

pub fn new_farm() -> Value {
    let bins = ["Bin 1", "Bin 2", "Bin 3"].map(|name| json!({"name": name, "site": "Yard", "quality": {}}));
    json!({
        "format": json::FORMAT,
        "kind": "mix",
        "name": "My farm",
        "units": "us",
        "bins": bins,
        "elevators": [{"name": EXAMPLE_ELEVATOR, "base_price": 6, "schedules": [all()["Protein: spring wheat"]], "haul": {"Yard": {"distance": 20}}}],
        "truck": {"capacity": 1000, "per_unit_distance": 0.005},
        "mixing": {"max_bins": 2, "min_share": 0.1, "cost": 0.01},
        "test_error": {"protein": 0.2},
    })
}
