use leptos::prelude::*;
use serde_json::{Value, json};

use super::{Labels, references, sites};
use crate::app::draft::Draft;
use crate::app::edit;
use crate::app::import::Import;
use crate::app::widgets::{Card, More, NameField, NumberField, Picker, RemoveButton, Rows, Toggle, field_id};
use crate::common::problem::Path;
use crate::common::quality::Attribute;

/// The option of the site list that adds one. No name can be empty.
const NEW_SITE: &str = "";

/// Protein, and whatever else a bin has or a buyer tests for.
pub fn attributes(document: &Value) -> Vec<String> {
    let held = edit::list(&document["bins"]).iter().flat_map(|bin| edit::keys(&bin["quality"]));
    let schedules = edit::list(&document["elevators"]).iter().flat_map(|elevator| edit::list(&elevator["schedules"]));
    let limited = edit::list(&document["contracts"]).iter().flat_map(|contract| edit::keys(&contract["limits"]));
    edit::distinct(
        ["protein".to_owned()]
            .into_iter()
            .chain(schedules.map(|schedule| edit::text(&schedule["attribute"])))
            .chain(limited)
            .chain(held),
    )
}

pub fn result_unit(attribute: &str) -> Signal<String> {
    let (draft, attribute) = (Draft::current(), attribute.to_owned());
    draft.unit(move |notation| Attribute(&attribute).unit(notation.units).to_owned())
}

/// A field for one test result.
pub fn result_field(path: Path, label: String, attribute: &str) -> AnyView {
    view! { <NumberField path label unit=result_unit(attribute) /> }.into_any()
}

#[component]
pub fn Bins() -> impl IntoView {
    let draft = Draft::current();
    let (labels, attributes, sites) = (Labels::of(draft), draft.memo(attributes), draft.memo(sites::names));
    let row = move |path: Path| bin(draft, path, labels, attributes, sites);
    let new_bin = |document: Value| {
        let site =
            edit::list(&document["bins"]).last().map(|bin| edit::text(&bin["site"])).or(sites::names(&document).pop());
        json!({"name": edit::fresh_name("Bin", &edit::names(&document["bins"])), "site": site.unwrap_or("Yard".into()), "quality": {}})
    };
    view! {
        <Card title="Bins" class="tiled">
            <Rows path=Path::of("bins") row=Callback::new(row) add=("Add a bin", Callback::new(new_bin)) />
            <Import what="bins" />
        </Card>
    }
}

fn bin(draft: Draft, path: Path, labels: Labels, attributes: Memo<Vec<String>>, sites: Memo<Vec<String>>) -> AnyView {
    let (own, quality) = (StoredValue::new(path.clone()), path.key("quality"));
    let bin = draft.memo(move |document| own.with_value(|path| edit::at(document, path).clone()));
    let site = Memo::new(move |_| edit::text(&bin.read()["site"]));
    let options = Signal::derive(move || {
        sites
            .get()
            .into_iter()
            .map(|site| (site.clone(), site))
            .chain([(NEW_SITE.into(), "A new site…".into())])
            .collect::<Vec<_>>()
    });
    let pick_site = move |picked: String| {
        let site = if picked == NEW_SITE { edit::fresh_name("Site", &sites.get_untracked()) } else { picked };
        draft.set(&own.get_value().key("site"), site.into());
    };
    let summary = Signal::derive(move || {
        let bin = bin.read();
        let (held, apart) = (bin["hold_back"].as_f64().is_some_and(|held| held > 0.0), bin["never_mix"] == true);
        format!(
            "At {}{}{}",
            site.get(),
            if held { ", some held back" } else { "" },
            if apart { ", never mixed" } else { "" }
        )
    });
    let hauled = Memo::new(move |_| {
        let name = bin.read()["name"].clone();
        let hauled: f64 = draft.with(|document| {
            let draws = edit::list(&document["hauled"]).iter().flat_map(|ticket| edit::list(&ticket["draws"]));
            draws.filter(|draw| draw["bin"] == name).filter_map(|draw| draw["quantity"].as_f64()).sum()
        });
        if hauled > 0.0 { format!("Before the {} ticked off", draft.notation().grain(hauled)) } else { String::new() }
    });
    view! {
        <div class="row folded">
            <div class="fields thirds">
                <NameField path=path.clone() label="Bin" rename=references::rename_bin />
                <NumberField path=path.key("quantity") label="Grain" unit=labels.grain hint=hauled />
                <For each=move || attributes.get() key=Clone::clone children=move |name| result_field(quality.key(&name), Attribute(&name).label(), &name) />
            </div>
            <More summary>
                <div class="fields">
                    <Picker id=field_id(&own.get_value().key("site")) label="Site" options value=site on_pick=Callback::new(pick_site) />
                    <NumberField path=own.get_value().key("hold_back") label="Hold back" unit=labels.grain placeholder="0" />
                    <Toggle path=own.get_value().key("never_mix") label="Never mix this bin" />
                </div>
            </More>
            <RemoveButton path=own.get_value() thing="this bin" forget=references::forget_bin />
        </div>
    }
    .into_any()
}
