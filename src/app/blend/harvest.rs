//! The Harvest screen: loads, grades and the scheme's rules.

use leptos::prelude::*;
use serde_json::{Value, json};

use super::grades::{Grades, attributes, limit_fields};
use super::grain_unit;
use super::loads::Loads;
use crate::app::draft::Draft;
use crate::app::edit;
use crate::app::widgets::{
    Card, More, NameField, NumberField, RemoveButton, Rows, SelectField, TextField, choices, name_choices,
};
use crate::common::problem::Path;

pub fn view() -> AnyView {
    let attributes = Draft::current().memo(attributes);
    view! {
        <Loads attributes />
        <Grades attributes />
        <div class="columns">
            <Card title="Rules">
                <div class="fields halves">
                    <SplitLimit />
                    <SelectField path=Path::of("units") label="Weights are in" options=choices(&[("metric", "Tonnes"), ("us", "Bushels")]) />
                    <TextField path=Path::of("currency") label="Currency symbol" optional=true placeholder="$" />
                </div>
                <p class="hint">"A load in two pieces uses one split. Changing the units or the symbol converts nothing."</p>
                <More summary="Which loads may be blended">
                    <p class="hint">"A load outside these limits stays as delivered."</p>
                    {limit_fields(Path::of("eligibility"), attributes)}
                </More>
            </Card>
            <Contracts />
        </div>
    }
    .into_any()
}

#[component]
pub fn SplitLimit() -> impl IntoView {
    view! { <NumberField path=Path::of("max_splits") label="Splits allowed" placeholder="No limit" /> }
}

#[component]
fn Contracts() -> impl IntoView {
    let (grades, grain) = (name_choices(Draft::current(), "grades"), grain_unit());
    let row = move |path: Path| {
        view! {
            <div class="row fields">
                <NameField path=path.clone() label="Contract" />
                <SelectField path=path.key("grade") label="Grade" options=grades />
                <NumberField path=path.key("quantity") label="Quantity" unit=grain />
                <RemoveButton path thing="this contract" />
            </div>
        }
        .into_any()
    };
    let new_contract = |document: Value| {
        let name = edit::fresh_name("Contract", &edit::names(&document["contracts"]));
        json!({"name": name, "grade": edit::text(&document["grades"][0]["name"])})
    };
    view! {
        <Card title="Contracts">
            <p class="hint">"The plan keeps enough of the grade to fill each contract, at the least cost to the rest."</p>
            <Rows path=Path::of("contracts") row=Callback::new(row) add=("Add a contract", Callback::new(new_contract)) />
        </Card>
    }
}
