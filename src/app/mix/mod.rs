mod bins;
mod contracts;
mod convert;
pub mod decide;
mod elevators;
mod farm;
mod haul;
mod load_editor;
mod plan;
mod references;
mod schedule;
mod sites;
mod templates;

use leptos::prelude::*;
use serde_json::Value;

use super::draft::{Draft, notation_of};
use super::later::later;
use super::session::Solved;
use super::shell::{Screens, Tab};
use crate::mix::{Mix, words};

impl Screens for Mix {
    const TABS: &'static [Tab] = &[
        Tab { slug: "plan", label: "Plan", view: plan::view },
        Tab { slug: "farm", label: "Farm", view: later!(farm::view) },
        Tab { slug: "haul", label: "Haul", view: later!(haul::view) },
        Tab { slug: "decide", label: "Decide", view: later!(decide::view) },
    ];

    fn blank() -> Value {
        templates::new_farm()
    }

    fn headline(solved: &Solved<Self>) -> String {
        words::headline(&solved.scenario.notation(), &solved.plan)
    }
}

/// The units that fields are labelled with, which follow the draft.
#[derive(Clone, Copy)]
struct Labels {
    grain: Memo<String>,
    price: Memo<String>,
    money: Memo<String>,
    road: Memo<String>,
}

impl Labels {
    fn of(draft: Draft) -> Self {
        let notation = draft.memo(notation_of);
        Self {
            grain: Memo::new(move |_| notation.read().units.grain().into()),
            price: Memo::new(move |_| notation.read().per_grain()),
            money: Memo::new(move |_| notation.read().currency.clone()),
            road: Memo::new(move |_| notation.read().units.road().into()),
        }
    }
}
