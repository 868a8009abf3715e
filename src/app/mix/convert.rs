//! Converts a farm between bushels and tonnes, so that every plan is worth what it was.

use serde_json::Value;

use crate::app::edit::{keys, rows, scale};
use crate::common::units::{HECTOLITRES_PER_BUSHEL, KG_PER_LB, KM_PER_MILE, Units};

/// What to multiply each kind of figure by.
#[derive(Clone, Copy)]
pub struct Factors {
    grain: f64,
    road: f64,
    test_weight: f64,
}

impl Factors {
    /// From the other unit system into `units`, for the farm's own bushel.
    pub fn into(units: Units, farm: &Value) -> Self {
        let pounds = farm["pounds_per_bushel"]
            .as_f64()
            .filter(|pounds| *pounds > 0.0)
            .unwrap_or(crate::mix::scenario::WHEAT_POUNDS_PER_BUSHEL);
        let [grain, road, test_weight] = [pounds * KG_PER_LB / 1000.0, KM_PER_MILE, KG_PER_LB / HECTOLITRES_PER_BUSHEL]
            .map(|metric| units.pick(1.0 / metric, metric));
        Self { grain, road, test_weight }
    }
}

fn scale_all(value: Option<&mut Value>, keys: &[&str], factor: f64) {
    value.into_iter().for_each(|value| keys.iter().for_each(|key| scale(value, key, factor)));
}

pub fn farm(farm: &mut Value, units: Units) {
    let factors = Factors::into(units, farm);
    let (grain, price) = (factors.grain, 1.0 / factors.grain);
    for bin in rows(farm, "bins") {
        scale_all(bin.get_mut("quality"), &["test_weight"], factors.test_weight);
        scale_all(Some(bin), &["quantity", "hold_back"], grain);
    }
    for elevator in rows(farm, "elevators") {
        scale(elevator, "base_price", price);
        scale(elevator, "max_quantity", grain);
        rows(elevator, "schedules").for_each(|sheet| schedule(sheet, factors));
        for site in keys(&elevator["haul"]) {
            scale(&mut elevator["haul"][&site], "per_unit", price);
            scale(&mut elevator["haul"][&site], "distance", factors.road);
        }
    }
    for contract in rows(farm, "contracts") {
        scale(contract, "quantity", grain);
        scale(contract, "price", price);
        scale_all(contract.pointer_mut("/limits/test_weight"), &["min", "max"], factors.test_weight);
    }
    for ticket in rows(farm, "hauled") {
        scale_all(ticket.get_mut("quality"), &["test_weight"], factors.test_weight);
        rows(ticket, "draws").for_each(|draw| scale(draw, "quantity", grain));
    }
    scale_all(farm.get_mut("truck"), &["capacity", "min_billed"], grain);
    scale_all(farm.get_mut("truck"), &["per_unit_distance"], price / factors.road);
    scale_all(farm.get_mut("truck"), &["per_trip_distance"], 1.0 / factors.road);
    scale_all(farm.get_mut("mixing"), &["cost", "same_site_cost"], price);
    farm.get_mut("mixing")
        .into_iter()
        .flat_map(|mixing| rows(mixing, "pairs"))
        .for_each(|pair| scale(pair, "cost", price));
    scale_all(farm.get_mut("test_error"), &["test_weight"], factors.test_weight);
    scale_all(farm.get_mut("tester"), &["production_cost"], price);
}

pub fn schedule(schedule: &mut Value, factors: Factors) {
    let (price, result) =
        (1.0 / factors.grain, if schedule["attribute"] == "test_weight" { factors.test_weight } else { 1.0 });
    scale_all(Some(&mut *schedule), &["base", "reject_below", "reject_above", "round_to"], result);
    for row in rows(schedule, "table") {
        scale(row, "from", result);
        scale(row, "amount", price);
    }
    for side in ["above", "below"] {
        let mut rate = schedule.get_mut(side);
        while let Some(steps) = rate {
            scale(steps, "step", result);
            scale(steps, "amount", price);
            rate = steps.get_mut("then");
        }
    }
}
