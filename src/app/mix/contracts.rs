use leptos::prelude::*;
use serde_json::{Value, json};

use super::bins::{attributes, result_unit};
use super::{Labels, references};
use crate::app::draft::Draft;
use crate::app::edit;
use crate::app::widgets::{Card, NameField, NumberField, RemoveButton, Rows, SelectField, name_choices};
use crate::common::problem::Path;
use crate::common::quality::Attribute;

#[component]
pub fn Contracts() -> impl IntoView {
    let draft = Draft::current();
    let (labels, elevators, attributes) = (Labels::of(draft), name_choices(draft, "elevators"), draft.memo(attributes));
    let row = move |path: Path| {
        let limits = path.key("limits");
        let limit = move |name: String| {
            let field = |(key, side): (&str, &str)| {
                view! { <NumberField path=limits.key(&name).key(key) label=format!("{} {side}", Attribute(&name).label()) unit=result_unit(&name) placeholder="Any" prune=true /> }
            };
            [("min", "from"), ("max", "up to")].map(field)
        };
        view! {
            <div class="row fields">
                <NameField path=path.clone() label="Contract" rename=references::rename_contract />
                <SelectField path=path.key("elevator") label="Deliver to" options=elevators />
                <NumberField path=path.key("quantity") label="Quantity" unit=labels.grain />
                <NumberField path=path.key("price") label="Price" unit=labels.price />
                <For each=move || attributes.get() key=Clone::clone children=limit />
                <RemoveButton path thing="this contract" forget=references::forget_contract />
            </div>
        }
        .into_any()
    };
    let new_contract = |document: Value| json!({"name": edit::fresh_name("Contract", &edit::names(&document["contracts"])), "elevator": edit::text(&document["elevators"][0]["name"])});
    view! {
        <Card title="Contracts">
            <p class="hint">"A contract is filled in full, at the least cost to the rest of your grain."</p>
            <Rows path=Path::of("contracts") row=Callback::new(row) add=("Add a contract", Callback::new(new_contract)) />
        </Card>
    }
}
