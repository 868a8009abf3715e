//! The truck, the sites, and what it costs to haul from each site to each elevator.

use leptos::prelude::*;
use serde_json::Value;

use super::{Labels, references};
use crate::app::draft::Draft;
use crate::app::edit;
use crate::app::widgets::{Card, More, NameInput, NumberField, Paged, Picker, ProblemsAt, choices};
use crate::common::problem::Path;

/// The ways to state a haul: its field, and its name in the list.
const WAYS: [(&str, &str); 3] =
    [("distance", "Distance"), ("per_unit", "Cost by weight"), ("per_trip", "Cost per trip")];

/// The sites that have a bin.
pub fn names(document: &Value) -> Vec<String> {
    edit::distinct(edit::list(&document["bins"]).iter().map(|bin| edit::text(&bin["site"])))
}

fn hauls(document: &Value) -> impl Iterator<Item = (&String, &Value)> {
    edit::list(&document["elevators"]).iter().filter_map(|elevator| elevator["haul"].as_object()).flatten()
}

#[component]
pub fn Hauling() -> impl IntoView {
    let (draft, truck) = (Draft::current(), Path::of("truck"));
    let (labels, sites) = (Labels::of(draft), draft.memo(names));
    let used = draft.memo(|document| WAYS.map(|(key, _)| hauls(document).any(|(_, haul)| !haul[key].is_null())));
    let picked = RwSignal::new(used.get_untracked().iter().position(|&is_used| is_used).unwrap_or(0));
    // A cost that has been entered is always shown, whichever way is picked.
    let ways =
        Memo::new(move |_| (0..WAYS.len()).filter(|&way| way == picked.get() || used.get()[way]).collect::<Vec<_>>());
    let pick = move |key: String| picked.set(WAYS.iter().position(|(known, _)| *known == key).unwrap_or(0));
    let per_road = Signal::derive(move || format!("{}/{}", labels.price.get(), labels.road.get()));
    let (rate, more) = (truck.key("per_unit_distance"), truck.clone());
    view! {
        <Card title="Hauling" class="tiled">
            <div class="fields">
                <NumberField path=truck.key("capacity") label="Truck holds" unit=labels.grain />
                <Picker label="Enter hauls as" options=choices(&WAYS) value=Signal::derive(move || WAYS[picked.get()].0.to_owned()) on_pick=Callback::new(pick) />
                <div hidden=move || !ways.read().contains(&0)><NumberField path=rate label="Rate" unit=per_road hint="On the distance one way" /></div>
            </div>
            <More summary="Minimum charge, or a rate for the whole truck">
                <div class="fields">
                    <NumberField path=more.key("min_billed") label="Billed at least" unit=labels.grain placeholder="0" />
                    <NumberField path=more.key("per_trip_distance") label="Per trip" unit=Signal::derive(move || format!("{}/{}", labels.money.get(), labels.road.get())) placeholder="0" />
                </div>
            </More>
            <div class="rows">
                <Paged count=Signal::derive(move || sites.with(Vec::len)) page=12 row=Callback::new(move |index| site(draft, labels, sites, index, ways)) />
            </div>
            <p class="hint">"To add a site, open a bin and choose a new site for it."</p>
        </Card>
    }
}

fn site(draft: Draft, labels: Labels, sites: Memo<Vec<String>>, index: usize, ways: Memo<Vec<usize>>) -> AnyView {
    let name = Memo::new(move |_| sites.read().get(index).cloned().unwrap_or_default());
    let elevators = draft.memo(|document| edit::names(&document["elevators"]));
    let taken = Callback::new(move |()| {
        let document = draft.snapshot();
        names(&document).into_iter().chain(hauls(&document).map(|(site, _)| site.clone())).collect()
    });
    let on_rename = Callback::new(move |(old, new): (String, String)| {
        draft.edit(|document| references::rename_site(document, &old, &new))
    });
    let costs = move || {
        let haul = |(index, elevator): (usize, String)| {
            let path = Path::of("elevators").at(index).key("haul").key(&name.get());
            let field = |way: usize| {
                let unit = if way == 2 {
                    Signal::derive(move || format!("{}/trip", labels.money.get()))
                } else {
                    [labels.road, labels.price][way].into()
                };
                view! { <NumberField path=path.key(WAYS[way].0) label=format!("To {elevator}") unit prune=true /> }
            };
            view! { {ways.get().into_iter().map(field).collect_view()}<ProblemsAt path=path.clone() /> }
        };
        elevators.get().into_iter().enumerate().map(haul).collect_view()
    };
    view! { <div class="row fields"><NameInput id=format!("site-{index}") label="Site" name taken on_rename />{costs}</div> }.into_any()
}
