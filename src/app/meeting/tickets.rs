//! What tickets win back: one of the Montana farm's bins, as low tickets come in.

use leptos::prelude::*;

use crate::app::widgets::{Chart, Hero, Slider};
use crate::charts::mix::narrowing;
use crate::common::figures::fixed;
use crate::common::kind::Kind;
use crate::common::normal::Normal;
use crate::mix::Mix;
use crate::mix::estimates::Beliefs;
use crate::mix::plan::Draw;
use crate::mix::scenario::{Scenario, Ticket};

/// Of the way from the first sheet to perfect knowledge: "Share won" in `docs/benchmarks.md`, which has the method.
const PERCENT_WON_BACK: u32 = 65;
const BIN: usize = 1;
const LOW_BY: f64 = 0.5;

/// What is believed of the bin after this many tickets.
fn belief(farm: &Scenario, tickets: usize) -> Normal {
    let bin = &farm.bins[BIN];
    let ticket = Ticket {
        draws: vec![Draw { bin: bin.name.clone(), quantity: farm.truck.capacity }],
        elevator: farm.elevators[0].name.clone(),
        quality: [("protein".into(), bin.quality["protein"] - LOW_BY)].into(),
        ..Ticket::default()
    };
    Beliefs::of(&Scenario { hauled: vec![ticket; tickets], ..farm.clone() })["protein"].bin(BIN)
}

pub fn slide() -> AnyView {
    let Ok(farm) = Mix::read(&super::sample("montana-semi")) else { return ().into_any() };
    let (name, before, tickets) = (farm.bins[BIN].name.clone(), belief(&farm, 0), RwSignal::new(3.0));
    let after = Memo::new(move |_| belief(&farm, tickets.get() as usize));
    let headline = Signal::derive(move || {
        format!("{name} is testing about {}, not {}", fixed(after.get().mean, 1), fixed(before.mean, 1))
    });
    view! {
        <div>
            <Hero headline />
            <Slider
                label=format!("Tickets that read {LOW_BY} low")
                min=1.0
                max=6.0
                step=1.0
                value=tickets
                shown=Signal::derive(move || fixed(tickets.get(), 0))
                on_slide=Callback::new(move |value| tickets.set(value))
            />
            <p>
                "Every ticket is a free test, and the plan follows it. In simulated seasons, entering them daily won "
                <strong>{format!("about {PERCENT_WON_BACK}%")}</strong> " of what knowing every bin exactly would add."
            </p>
        </div>
        <Chart plot=Signal::derive(move || narrowing(before, after.get())) />
    }
    .into_any()
}
