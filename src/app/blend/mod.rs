mod fates;
mod finder;
mod grades;
mod harvest;
mod loads;
mod lots;
mod plan;

use leptos::prelude::*;
use serde_json::{Value, json};

use super::draft::Draft;
use super::session::Solved;
use super::shell::{Screens, Tab};
use crate::blend::{Blend, words};
use crate::common::json::FORMAT;
use crate::common::quality::Attribute;

impl Screens for Blend {
    const TABS: &'static [Tab] = &[
        Tab { slug: "plan", label: "Plan", view: plan::view },
        Tab { slug: "harvest", label: "Harvest", view: harvest::view },
        Tab { slug: "loads", label: "Each load", view: fates::view },
    ];

    fn blank() -> Value {
        let loads = ["Load 1", "Load 2"].map(|name| json!({"name": name, "quality": {}}));
        let grades = grades::templates()[grades::FIRST_TEMPLATE].take();
        json!({"format": FORMAT, "kind": "blend", "name": "My harvest", "units": "metric", "grades": grades, "loads": loads, "max_splits": 1})
    }

    fn headline(solved: &Solved<Self>) -> String {
        words::headline(&solved.scenario, &solved.plan)
    }
}

fn grain_unit() -> Signal<String> {
    Draft::current().unit(|notation| notation.units.grain().into())
}

fn price_unit() -> Signal<String> {
    Draft::current().unit(|notation| notation.per_grain())
}

fn test_unit(attribute: &str) -> Signal<String> {
    let attribute = attribute.to_owned();
    Draft::current().unit(move |notation| Attribute(&attribute).unit(notation.units).into())
}
