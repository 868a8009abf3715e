use leptos::prelude::*;
use serde_json::Value;

use super::{has_boundary, length_unit};
use crate::app::draft::Draft;
use crate::app::edit::scale;
use crate::app::widgets::{Card, More, NumberField, Toggle, UnitsPicker};
use crate::common::figures::trimmed;
use crate::common::problem::Path;
use crate::common::units::{KM_PER_MILE, LITRES_PER_GALLON, METRES_PER_FOOT, Units};
use crate::route::scenario::{usual_fuel_per_hour, usual_turn_speed};

#[component]
pub fn Machine() -> impl IntoView {
    let (draft, path, unit, has_boundary) = (Draft::current(), Path::of("machine"), length_unit(), has_boundary());
    view! {
        <Card title="Machine">
            <div class="fields">
                <NumberField path=path.key("width") label="Working width" unit />
                <NumberField path=path.key("turning_radius") label="Turning radius" unit hint="Half its tightest circle" />
                <NumberField path=Path::of("machines") label="Machines" placeholder="1" />
                <NumberField path=Path::of("headland_passes") label="Headland passes" placeholder="As needed" />
                <Show when=move || has_boundary.get()><Toggle path=Path::of("headland_last") label="Work the headland last" /></Show>
            </div>
            <More summary="Speed, fuel and units">
                <div class="fields">
                    <NumberField path=path.key("turn_speed") label="Speed in turns" unit=draft.unit(|notation| notation.units.pick("mph", "km/h").into())
                        placeholder=draft.unit(|notation| trimmed(usual_turn_speed(notation.units), 1)) />
                    <NumberField path=path.key("fuel_per_hour") label="Fuel" unit=draft.unit(|notation| notation.units.pick("gal/h", "L/h").into())
                        placeholder=draft.unit(|notation| trimmed(usual_fuel_per_hour(notation.units), 1)) />
                    <UnitsPicker us="Feet, acres" metric="Metres, hectares" convert />
                </div>
            </More>
        </Card>
    }
}

fn convert(document: &mut Value, units: Units) {
    let [length, speed, fuel] =
        [METRES_PER_FOOT, KM_PER_MILE, LITRES_PER_GALLON].map(|metric| units.pick(1.0 / metric, metric));
    document.get_mut("field").into_iter().for_each(|field| scale(field, "length", length));
    if let Some(machine) = document.get_mut("machine") {
        for (key, factor) in
            [("width", length), ("turning_radius", length), ("turn_speed", speed), ("fuel_per_hour", fuel)]
        {
            scale(machine, key, factor);
        }
    }
}
