//! The Farm screen. The simple farm is bins and an elevator; everything else waits under its own heading.

use leptos::prelude::*;
use serde_json::{Value, json};

use super::bins::{Bins, attributes, result_unit};
use super::contracts::Contracts;
use super::elevators::Elevators;
use super::sites::Hauling;
use super::{Labels, convert};
use crate::app::draft::Draft;
use crate::app::edit;
use crate::app::widgets::{
    Card, More, NumberField, RemoveButton, Rows, SelectField, TextField, UnitsPicker, choices, name_choices,
};
use crate::common::problem::Path;
use crate::common::quality::Attribute;

pub fn view() -> AnyView {
    view! { <Bins /><Elevators /><Hauling /><div class="columns"><Mixing /><Contracts /><Testing /><UnitsCard /></div> }
        .into_any()
}

#[component]
fn Mixing() -> impl IntoView {
    let (draft, path) = (Draft::current(), Path::of("mixing"));
    let (labels, bins) = (Labels::of(draft), name_choices(draft, "bins"));
    let pair = move |path: Path| {
        view! {
            <div class="row fields">
                <SelectField path=path.key("bins").at(0) label="Bin" options=bins />
                <SelectField path=path.key("bins").at(1) label="With" options=bins />
                <NumberField path=path.key("cost") label="Cost" unit=labels.price />
                <RemoveButton path thing="this pair" />
            </div>
        }
        .into_any()
    };
    let new_pair = |document: Value| {
        let names = edit::names(&document["bins"]);
        json!({"bins": [names.first().cloned().unwrap_or_default(), names.get(1).cloned().unwrap_or_default()], "cost": document["mixing"]["cost"].as_f64().unwrap_or(0.0)})
    };
    view! {
        <Card title="Mixing">
            <div class="fields">
                <SelectField path=path.key("max_bins") label="Bins in one load" options=choices(&[("1", "One: no mixing"), ("2", "Up to two"), ("3", "Up to three")]) default="2" numeric=true />
                <NumberField path=path.key("min_share") label="Least from a bin" unit="%" scale=100.0 placeholder="10" />
                <NumberField path=path.key("cost") label="Mixing cost" unit=labels.price placeholder="0" />
                <NumberField path=path.key("same_site_cost") label="Within a site" unit=labels.price placeholder="The same" />
            </div>
            <More summary="Costs for particular pairs of bins">
                <Rows path=path.key("pairs") row=Callback::new(pair) add=("Add a pair", Callback::new(new_pair)) />
            </More>
        </Card>
    }
}

#[component]
fn Testing() -> impl IntoView {
    let draft = Draft::current();
    let tested = draft
        .memo(|document| edit::distinct(attributes(document).into_iter().chain(edit::keys(&document["test_error"]))));
    let field = move |name: String| {
        let (label, path) = (Attribute(&name).label(), Path::of("test_error").key(&name));
        view! { <NumberField path label unit=result_unit(&name) placeholder="0" prune=true /> }
    };
    view! {
        <Card title="Test error">
            <p class="hint">"How far the elevator's test usually lands from your figure (one standard deviation). About 0.2 is usual for protein. The plan then allows for missing a step."</p>
            <div class="fields"><For each=move || tested.get() key=Clone::clone children=field /></div>
        </Card>
    }
}

#[component]
fn UnitsCard() -> impl IntoView {
    view! {
        <Card title="Units">
            <div class="fields">
                <UnitsPicker us="Bushels, miles" metric="Tonnes, km" convert=convert::farm />
                <TextField path=Path::of("currency") label="Currency symbol" optional=true placeholder="$" />
                <NumberField path=Path::of("pounds_per_bushel") label="One bushel" unit="lb" placeholder="60" />
            </div>
        </Card>
    }
}
