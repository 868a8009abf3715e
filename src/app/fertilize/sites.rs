use leptos::prelude::*;
use serde_json::{Value, json};

use super::{nutrient_fields, rate_unit};
use crate::app::draft::Draft;
use crate::app::edit;
use crate::app::import::Import;
use crate::app::widgets::{Card, More, NameField, NumberField, ProblemsAt, RemoveButton, Rows};
use crate::common::problem::Path;

#[component]
pub fn Sites() -> impl IntoView {
    let (draft, rate, area) =
        (Draft::current(), rate_unit(), Draft::current().unit(|notation| notation.units.area().into()));
    let row = move |path: Path| {
        let (soil, optimum) = (
            nutrient_fields(&path.key("soil"), "In the soil", rate, false),
            nutrient_fields(&path.key("optimum"), "Optimum supply", rate, false),
        );
        let own = StoredValue::new(path.clone());
        view! {
            <div class="row folded">
                <div class="fields">
                    <NameField path=path.clone() label="Site" />
                    <NumberField path=path.key("area") label="Area" unit=area />
                </div>
                {soil}
                <More summary="Optimum and yield potential">
                    {optimum}
                    <div class="fields">
                        <NumberField path=own.get_value().key("environment") label="Yield potential" unit="% of full yield" scale=100.0 placeholder="100" wide=true />
                    </div>
                    <ProblemsAt path=own.get_value().key("position") />
                    <ProblemsAt path=own.get_value().key("shape") />
                </More>
                <RemoveButton path thing="this site" />
            </div>
        }
        .into_any()
    };
    // A new site needs what its neighbour needs, but its soil is never guessed.
    let new_site = |field: Value| {
        let optimum = edit::list(&field["sites"]).last().map_or(json!({}), |site| site["optimum"].clone());
        json!({"name": edit::fresh_name("Site", &edit::names(&field["sites"])), "soil": {}, "optimum": optimum})
    };
    let has_boundary = draft.memo(|field| !field["boundary"].is_null());
    let remove_boundary =
        move |_| draft.edit_with_undo("Removed the boundary.", |field| edit::remove(field, &Path::of("boundary")));
    view! {
        <Card title="Sites" class="tiled">
            <p class="hint">"A site is a part of the field with one soil test. Type amounts per area, not ppm; importing the lab's file converts them. The optimum is the supply, soil included, that gives full yield: ask your agronomist for your crop's."</p>
            <Import what="sites" />
            <More summary="Field boundary, for the map and the rate controller">
                <Import what="boundary" />
                <button hidden=move || !has_boundary.get() on:click=remove_boundary>"Remove the boundary"</button>
                <ProblemsAt path=Path::of("boundary") />
            </More>
            <Rows path=Path::of("sites") row=Callback::new(row) add=("Add a site", Callback::new(new_site)) />
        </Card>
    }
}
