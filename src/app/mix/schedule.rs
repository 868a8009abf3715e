//! One price schedule, typed as the elevator's sheet prints it, with its curve.

use leptos::prelude::*;
use serde_json::{Value, json};

use super::Labels;
use super::bins::result_field;
use crate::app::draft::Draft;
use crate::app::edit;
use crate::app::import::Import;
use crate::app::widgets::{
    Chart, More, NumberField, Picker, ProblemsAt, RemoveButton, Rows, SelectField, TextField, choices,
};
use crate::charts::mix::schedule_curve;
use crate::charts::{Colour, Plot};
use crate::common::audit::Audit;
use crate::common::json;
use crate::common::problem::Path;
use crate::common::quality::Attribute;
use crate::mix::schedule::Schedule;
use crate::mix::validate;

/// The curve of the schedule at `path`, or `None` while it is half typed.
fn curve(draft: Draft, document: &Value, path: &Path, colour: Colour) -> Option<Plot> {
    let schedule: Schedule = json::read(edit::at(document, path)).ok()?;
    let mut audit = Audit::default();
    validate::schedule(&mut audit, path, &schedule);
    audit.finish().ok()?;
    let base_price = edit::at(document, &path.parent().parent())["base_price"].as_f64().unwrap_or(0.0);
    let results = edit::list(&document["bins"]).iter().filter_map(|bin| bin["quality"][&schedule.attribute].as_f64());
    let results: Vec<f64> = results.filter(|result| Attribute(&schedule.attribute).range().contains(result)).collect();
    Some(schedule_curve(&schedule, base_price, &results, colour, &draft.notation()))
}

#[component]
pub fn ScheduleEditor(path: Path, colour: Colour) -> impl IntoView {
    let (draft, path) = (Draft::current(), StoredValue::new(path));
    let attribute = draft.memo(move |document| edit::text(&edit::at(document, &path.get_value())["attribute"]));
    let is_table = draft.memo(move |document| !edit::at(document, &path.get_value())["table"].is_null());
    let switch = move |shape: String| {
        draft.edit_with_undo("Cleared the schedule's figures.", |document| {
            for key in ["base", "above", "below", "table"] {
                edit::remove(document, &path.get_value().key(key));
            }
            if shape == "table" {
                edit::push(document, &path.get_value().key("table"), json!({"amount": 0}));
            }
        });
    };
    let body = move || {
        if is_table.get() {
            table(draft, path.get_value(), attribute)
        } else {
            steps(draft, path.get_value(), attribute)
        }
    };
    let limits = move || {
        let fields =
            [("reject_below", "Refused under"), ("reject_above", "Refused over"), ("round_to", "Test rounded to")];
        fields.map(|(key, label)| result_field(path.get_value().key(key), label.into(), &attribute.get()))
    };
    let plot = move || {
        Memo::new(move |last: Option<&Plot>| {
            draft
                .with(|document| curve(draft, document, &path.get_value(), colour))
                .or(last.cloned())
                .unwrap_or_default()
        })
    };
    let shape = Signal::derive(move || if is_table.get() { "table" } else { "steps" }.to_owned());
    view! {
        <More summary=Signal::derive(move || format!("{} schedule", Attribute(&attribute.get()).label())) open=draft.snapshot()["elevators"][1].is_null()>
            <Chart plot=plot() />
            {body}
            <More summary="Refusal, rounding, shape">
                <div class="fields">
                    {limits}
                    <Picker label="Written as" options=choices(&[("steps", "Steps"), ("table", "A table")]) value=shape on_pick=Callback::new(switch) />
                    <TextField path=path.get_value().key("attribute") label="Name of the test" />
                </div>
                <Import what="schedule" at=path.get_value() />
            </More>
            <button class="quiet" on:click=move |_| draft.edit_with_undo("Removed the schedule.", |document| edit::remove(document, &path.get_value()))>"Remove this schedule"</button>
        </More>
    }
}

/// An amount, with what its sign means, since a discount typed without its minus would be paid as a premium.
fn amount_field(draft: Draft, path: Path, label: &'static str) -> AnyView {
    let read = path.clone();
    let meaning = draft.memo(move |document| match edit::at(document, &read).as_f64() {
        Some(amount) if amount > 0.0 => "A premium".to_owned(),
        Some(amount) if amount < 0.0 => "A discount".into(),
        _ => String::new(),
    });
    view! { <NumberField path label unit=Labels::of(draft).price hint=meaning signed=true /> }.into_any()
}

fn steps(draft: Draft, path: Path, attribute: Memo<String>) -> AnyView {
    let base = path.key("base");
    view! {
        <div class="fields">{move || result_field(base.clone(), "Base price at".into(), &attribute.get())}</div>
        {rate(draft, path.key("above"), "Above the base", attribute)}
        {rate(draft, path.key("below"), "Below the base", attribute)}
    }
    .into_any()
}

/// One rate of one side, or the button that adds it. It holds the rate that follows it.
fn rate(draft: Draft, path: Path, title: &'static str, attribute: Memo<String>) -> AnyView {
    let path = StoredValue::new(path);
    let exists = draft.memo(move |document| !edit::at(document, &path.get_value()).is_null());
    let has_more =
        move || ["shrink", "then"].iter().any(|key| !untrack(|| draft.get(&path.get_value().key(key))).is_null());
    let editor = move || {
        if !exists.get() {
            return view! { <button class="add" on:click=move |_| draft.set(&path.get_value(), json!({}))>{title}</button> }.into_any();
        }
        let at = move |key: &str| path.get_value().key(key);
        view! {
            <fieldset>
                <legend>{title}</legend>
                <div class="fields">
                    {amount_field(draft, at("amount"), "Add")}
                    {move || result_field(at("step"), "For each".into(), &attribute.get())}
                    <SelectField path=at("count") label="A part step" options=choices(&[("whole", "Is ignored"), ("part", "Counts in full")]) default="whole" />
                    <NumberField path=at("max_steps") label="Most steps" placeholder="No cap" />
                </div>
                <More summary="Shrink, or a further rate" open=has_more()>
                    <div class="fields"><NumberField path=at("shrink") label="Shrink each step" unit="%" placeholder="0" /></div>
                    {rate(draft, at("then"), "After those steps", attribute)}
                    <button class="quiet" on:click=move |_| draft.edit_with_undo("Removed the rate.", |document| edit::remove(document, &path.get_value()))>"Remove this rate"</button>
                </More>
                <ProblemsAt path=path.get_value() />
            </fieldset>
        }
        .into_any()
    };
    editor.into_any()
}

fn table(draft: Draft, path: Path, attribute: Memo<String>) -> AnyView {
    let row = move |path: Path| {
        let from = path.key("from");
        view! {
            <div class="row fields">
                {move || result_field(from.clone(), "From".into(), &attribute.get())}
                {amount_field(draft, path.key("amount"), "Add")}
                <NumberField path=path.key("shrink") label="Shrink" unit="%" placeholder="0" />
                <RemoveButton path thing="this row" />
            </div>
        }
        .into_any()
    };
    view! {
        <p class="hint">"Each row holds from its figure up to the next. The first also holds below."</p>
        <Rows path=path.key("table") row=Callback::new(row) add=("Add a row", Callback::new(|_| json!({}))) />
    }
    .into_any()
}
