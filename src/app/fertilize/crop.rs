use leptos::prelude::*;
use serde_json::{Value, json};

use super::convert;
use crate::app::draft::Draft;
use crate::app::edit;
use crate::app::widgets::{Card, More, NumberField, RemoveButton, Rows, TextField, UnitsPicker};
use crate::common::figures::{capitalised, plain};
use crate::common::problem::Path;
use crate::common::units::Notation;
use crate::fertilize::nutrients::{KEYS, NAMES};
use crate::fertilize::words::yield_unit;

#[component]
pub fn Crop() -> impl IntoView {
    let (draft, path) = (Draft::current(), Path::of("crop"));
    let bushel = draft.memo(|field| plain(convert::usual_bushel(field)));
    view! {
        <Card title="Crop">
            <div class="fields">
                <TextField path=path.key("name") label="Crop" optional=true />
                <NumberField path=path.key("price") label="Price" unit=Draft::current().unit(Notation::per_grain) />
                <NumberField path=path.key("max_yield") label="Full yield" unit=Draft::current().unit(|notation| yield_unit(notation.units)) hint="With no nutrient short" />
            </div>
            <More summary="Yield curves, and your own trials">
                <p class="hint">"The default curves are illustrative. Two or more points from a trial replace one. Supply is soil plus fertilizer: 60 on a site whose optimum is 120 is 50%."</p>
                {KEYS.into_iter().zip(NAMES).map(|(key, name)| curve(key, name)).collect_view()}
            </More>
            <More summary="Units">
                <div class="fields">
                    <UnitsPicker us="Pounds, acres" metric="Kg, hectares" convert=convert::field />
                    <TextField path=Path::of("currency") label="Currency symbol" optional=true placeholder="$" />
                    <NumberField path=Path::of("pounds_per_bushel") label="One bushel" unit="lb" placeholder=bushel />
                </div>
            </More>
        </Card>
    }
}

fn curve(key: &'static str, name: &str) -> AnyView {
    let path = Path::of("crop").key("response").key(key);
    let has_points =
        Draft::current().memo(move |field| !edit::list(&field["crop"]["response"][key]["points"]).is_empty());
    let point = |path: Path| {
        view! {
            <div class="row fields">
                <NumberField path=path.key("supply") label="Supply" unit="% of optimum" scale=100.0 />
                <NumberField path=path.key("yield") label="Yield" unit="% of full" scale=100.0 />
                <RemoveButton path thing="this point" />
            </div>
        }
        .into_any()
    };
    view! {
        <fieldset>
            <legend>{capitalised(name)}</legend>
            <div class="fields" hidden=has_points>
                <NumberField path=path.key("curvature") label="Curvature" hint="Higher levels off sooner" />
                <NumberField path=path.key("overdose") label="Overdose" hint="Loss at twice the optimum" unit="%" scale=100.0 />
            </div>
            <Rows path=path.key("points") row=Callback::new(point) add=("Add a trial point", Callback::new(|_: Value| json!({}))) />
        </fieldset>
    }
    .into_any()
}
