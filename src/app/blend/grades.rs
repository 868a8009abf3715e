//! The grades: their prices, their limits, and templates to start from.

use leptos::prelude::*;
use serde_json::{Value, json};

use super::{price_unit, test_unit};
use crate::app::draft::Draft;
use crate::app::edit;
use crate::app::import::Import;
use crate::app::widgets::{Card, Field, More, NameField, NumberField, Picker, RemoveButton, Rows};
use crate::common::json;
use crate::common::order::Order;
use crate::common::problem::Path;
use crate::common::quality::Attribute;

pub const FIRST_TEMPLATE: &str = "Wheat, Western Australia (example)";

/// Each template's title and grades.
pub fn templates() -> Value {
    json::parse(include_str!("templates.json")).unwrap_or_default()
}

/// The tests that something limits or that the first load has, with protein first.
pub fn attributes(document: &Value) -> Vec<String> {
    let limited = edit::list(&document["grades"]).iter().flat_map(|grade| edit::keys(&grade["limits"]));
    let others = edit::keys(&document["eligibility"]).into_iter().chain(edit::keys(&document["loads"][0]["quality"]));
    let mut names = edit::distinct(limited.chain(others));
    // An order of its own, so that fields stay put while limits come and go.
    names.order_by_key(|name| (name != "protein", !Attribute::USUAL.contains(&name.as_str()), name.clone()));
    names
}

/// A minimum and a maximum for each test.
pub fn limit_fields(limits: Path, attributes: Memo<Vec<String>>) -> AnyView {
    let both = move |name: String| {
        let side = |(key, words): (&str, &str)| {
            let label = format!("{} {words}", Attribute(&name).label());
            view! { <NumberField path=limits.key(&name).key(key) label unit=test_unit(&name) placeholder="Any" /> }
        };
        [("min", "from"), ("max", "up to")].map(side)
    };
    view! { <div class="fields halves"><For each=move || attributes.get() key=Clone::clone children=both /></div> }
        .into_any()
}

fn rename(document: &mut Value, old: &str, new: &str) {
    edit::rows(document, "loads").for_each(|load| edit::follow(load.get_mut("highest_grade"), old, new));
    edit::rows(document, "contracts").for_each(|contract| edit::follow(contract.get_mut("grade"), old, new));
}

/// "Protein 10.5+, screenings to 5".
fn summary(limits: &Value) -> String {
    let words = |(name, limit): (&String, &Value)| {
        let range = match (limit["min"].as_f64(), limit["max"].as_f64()) {
            (Some(min), Some(max)) => format!("{min} to {max}"),
            (Some(min), None) => format!("from {min}"),
            (None, max) => format!("up to {}", max?),
        };
        Some(format!("{} {range}", Attribute(name).label()))
    };
    let all: Vec<String> = limits.as_object().into_iter().flatten().filter_map(words).collect();
    match all.as_slice() {
        [] => "No limits".into(),
        [only] => only.clone(),
        [first, rest @ ..] => format!("{first}, and {} more", rest.len()),
    }
}

#[component]
pub fn Grades(attributes: Memo<Vec<String>>) -> impl IntoView {
    let (draft, price) = (Draft::current(), price_unit());
    let row = move |path: Path| {
        let (limits, read) = (path.key("limits"), path.key("limits"));
        let (name, own) = (path.clone(), path.clone());
        view! {
            <div class="row folded">
                <div class="fields halves">
                    <NameField path=name label="Grade" rename />
                    <NumberField path=path.key("price") label="Price" unit=price />
                </div>
                <More summary=draft.memo(move |document| summary(edit::at(document, &read)))>{limit_fields(limits, attributes)}</More>
                <RemoveButton path=own thing="this grade" />
            </div>
        }
        .into_any()
    };
    let new_grade =
        |document: Value| json!({"name": edit::fresh_name("Grade", &edit::names(&document["grades"])), "limits": {}});
    let titles: Vec<_> = edit::keys(&templates()).into_iter().map(|title| (title.clone(), title)).collect();
    let use_template = move |title: String| {
        if let Some(grades) = templates().get_mut(&title).map(Value::take) {
            draft.edit_with_undo(format!("Replaced the grades with {title}."), |document| document["grades"] = grades);
        }
    };
    view! {
        <Card title="Grades" class="tiled">
            <p class="hint">"The samples and templates are examples, in tonnes. Check every limit and price against this season's standards."</p>
            <Rows path=Path::of("grades") row=Callback::new(row) add=("Add a grade", Callback::new(new_grade)) />
            <Import what="grades" />
            <div class="fields blend-tools">
                <Picker label="Start from a template" options=titles value="Choose…" on_pick=Callback::new(use_template) />
                <NewTest />
            </div>
        </Card>
    }
}

/// Adds a test by name. An empty limit on the first grade holds its place until something is typed.
#[component]
fn NewTest() -> impl IntoView {
    let (draft, typed) = (Draft::current(), RwSignal::new(String::new()));
    let add = move |_| {
        let name = typed.get_untracked().trim().to_lowercase().replace(' ', "_");
        let path = Path::of("grades").at(0).key("limits").key(&name);
        if untrack(|| draft.get(&path)).is_null() {
            draft.set(&path, json!({}));
        }
        typed.set(String::new());
    };
    view! {
        <Field id="new-test".into() label="Another test" hint="Such as falling number or oil">
            <input type="text" id="new-test" aria-describedby="new-test-note" autocomplete="off" prop:value=typed on:input=move |event| typed.set(event_target_value(&event)) />
            <button disabled=move || typed.read().trim().is_empty() on:click=add>"Add"</button>
        </Field>
    }
}
