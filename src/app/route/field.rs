//! The Field screen: a rectangle's size or a real boundary, and the machine.

use leptos::prelude::*;
use serde_json::{Value, json};

use super::direction::Boundary;
use super::machine::Machine;
use super::sketch::Sketch;
use super::sketcher::{Sketcher, kept_sketch};
use super::{has_boundary, length_unit};
use crate::app::draft::Draft;
use crate::app::edit;
use crate::app::import::Import;
use crate::app::widgets::{Card, NumberField, ProblemsAt};
use crate::common::problem::Path;
use crate::route::outline::Outline;

pub fn view() -> AnyView {
    let sketch = RwSignal::new(kept_sketch());
    let is_sketching = Memo::new(move |_| sketch.with(Option::is_some));
    let field = move || match is_sketching.get() {
        true => view! { <Sketcher sketch /> }.into_any(),
        false => view! { <Field sketch /> }.into_any(),
    };
    view! { <div class="columns">{field}<Machine /></div> }.into_any()
}

/// Gives the field a new shape, and drops the settings that belong to the old one.
pub fn reshape(document: &mut Value, field: Value) {
    document["field"] = field;
    for key in ["start_track", "end_track", "ab_line", "heading"] {
        edit::remove(document, &Path::of(key));
    }
}

#[component]
fn Field(sketch: RwSignal<Option<Sketch>>) -> impl IntoView {
    let (draft, path, has_boundary) = (Draft::current(), Path::of("field"), has_boundary());
    let outline = draft.memo(|document| Outline::read(&document["field"]["boundary"]).ok());
    let shape = move || match has_boundary.get() {
        true => view! { <Boundary outline /> }.into_any(),
        false => view! { <Rectangle /> }.into_any(),
    };
    let to_rectangle = move |_| {
        let length = untrack(|| draft.notation()).units.pick(2600, 800);
        let rectangle = json!({"tracks": 40, "length": length});
        draft.edit_with_undo("Replaced the boundary with a rectangle.", |document| reshape(document, rectangle));
    };
    let editable = move || outline.read().as_ref().and_then(Sketch::of);
    view! {
        <Card title="Field">
            {shape}
            <ProblemsAt path=path.key("boundary") />
            <ProblemsAt path />
            <h3>{move || if has_boundary.get() { "Change its shape" } else { "Or use its real shape" }}</h3>
            <div class="actions">
                <Import what="boundary" />
                <button on:click=move |_| sketch.set(Some(Sketch::default()))>"Draw or drive round it"</button>
                <button hidden=move || editable().is_none() on:click=move |_| sketch.set(untrack(editable))>"Add a hole"</button>
                <button hidden=move || !has_boundary.get() on:click=to_rectangle>"Use a rectangle"</button>
            </div>
        </Card>
    }
}

#[component]
fn Rectangle() -> impl IntoView {
    let path = Path::of("field");
    view! {
        <div class="fields">
            <NumberField path=path.key("tracks") label="Tracks" hint="Passes across the field" />
            <NumberField path=path.key("length") label="Track length" unit=length_unit() />
            <NumberField path=Path::of("start_track") label="Start on track" placeholder="Any" hint="From 1, on the left" />
            <NumberField path=Path::of("end_track") label="End on track" placeholder="Any" />
        </div>
    }
}
