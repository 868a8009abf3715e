mod cab;
mod direction;
mod field;
mod location;
mod machine;
mod plan;
mod sketch;
mod sketcher;

use std::sync::Arc;

use leptos::prelude::*;
use serde_json::{Value, json};

use super::draft::Draft;
use super::session::{Session, Solved};
use super::shell::{Screens, Tab};
use crate::common::json::FORMAT;
use crate::route::drawing::Drawing;
use crate::route::{Route, words};

impl Screens for Route {
    const TABS: &'static [Tab] = &[
        Tab { slug: "plan", label: "Plan", view: plan::view },
        Tab { slug: "field", label: "Field", view: field::view },
        Tab { slug: "cab", label: "Cab", view: cab::view },
    ];

    fn blank() -> Value {
        let (field, machine) = (json!({"tracks": 40, "length": 2600}), json!({"width": 30, "turning_radius": 35}));
        json!({"format": FORMAT, "kind": "route", "name": "My field", "units": "us", "field": field, "machine": machine})
    }

    fn headline(solved: &Solved<Self>) -> String {
        words::headline(&solved.scenario, &solved.plan)
    }
}

/// The latest plan laid flat, which is worked out once for each plan.
fn drawing() -> Memo<Arc<Drawing>> {
    let drawing = Session::<Route>::current().derive(|solved| Arc::new(Drawing::of(&solved.scenario, &solved.plan)));
    Memo::new(move |_| drawing.get())
}

fn length_unit() -> Signal<String> {
    Draft::current().unit(|notation| notation.units.length().into())
}

fn has_boundary() -> Memo<bool> {
    Draft::current().memo(|document| !document["field"]["boundary"].is_null())
}
