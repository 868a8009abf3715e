mod convert;
mod crop;
mod plan;
mod sites;
mod supplies;

use leptos::prelude::*;
use serde_json::{Value, json};

use super::draft::Draft;
use super::session::Solved;
use super::shell::{Screens, Tab};
use super::widgets::NumberField;
use crate::common::kind::Kind;
use crate::common::problem::Path;
use crate::fertilize::nutrients::{KEYS, SYMBOLS};
use crate::fertilize::{Fertilize, words};

impl Screens for Fertilize {
    const TABS: &'static [Tab] =
        &[Tab { slug: "plan", label: "Plan", view: plan::view }, Tab { slug: "field", label: "Field", view: editor }];

    /// The wheat sample's crop, products and spreader, with one site that has no soil test yet.
    fn blank() -> Value {
        let mut field: Value = serde_json::from_str(Self::ABOUT.samples[0].json).unwrap_or_default();
        field["name"] = "My field".into();
        field["sites"] = json!([{"name": "Site 1", "soil": {}, "optimum": {"n": 130, "p": 50, "k": 110, "s": 15}}]);
        super::edit::remove(&mut field, &Path::of("boundary"));
        field
    }

    fn headline(solved: &Solved<Self>) -> String {
        words::headline(&solved.scenario.notation(), &solved.plan)
    }
}

fn editor() -> AnyView {
    view! { <div class="columns"><crop::Crop /><supplies::Spreader /></div><supplies::Products /><sites::Sites /> }
        .into_any()
}

fn rate_unit() -> Signal<String> {
    Draft::current().unit(|notation| words::rate_unit(notation.units).into())
}

/// The four fields of the nutrients at `path`, under one heading.
fn nutrient_fields(path: &Path, title: &'static str, unit: Signal<String>, is_optional: bool) -> AnyView {
    let placeholder = if is_optional { "None" } else { "" };
    let field = |(key, label): (&str, &'static str)| view! { <NumberField path=path.key(key) label placeholder prune=is_optional /> };
    view! {
        <fieldset class="nutrients">
            <legend>{move || format!("{title} ({})", unit.get())}</legend>
            <div class="fields">{KEYS.into_iter().zip(SYMBOLS).map(field).collect_view()}</div>
        </fieldset>
    }
    .into_any()
}
