//! Converts a field between pounds an acre and kilograms a hectare, so that every plan is worth what it was.

use serde_json::Value;

use crate::app::edit::{rows, scale, text};
use crate::common::units::{KG_PER_LB, SQUARE_METRES_PER_ACRE, Units};
use crate::fertilize::nutrients::KEYS;

/// The customary bushel of the crop that the field names, or else wheat's.
pub fn usual_bushel(field: &Value) -> f64 {
    let crop = text(&field["crop"]["name"]).to_lowercase();
    let bushels = [("canola", 50.0), ("barley", 48.0), ("oat", 32.0), ("corn", 56.0), ("flax", 56.0), ("rye", 56.0)];
    bushels.into_iter().find(|(name, _)| crop.contains(name)).map_or(60.0, |(_, pounds)| pounds)
}

pub fn field(field: &mut Value, units: Units) {
    let bushel = field["pounds_per_bushel"].as_f64().filter(|pounds| *pounds > 0.0).unwrap_or(usual_bushel(field));
    let [grain, mass, area] = [bushel * KG_PER_LB / 1000.0, KG_PER_LB, SQUARE_METRES_PER_ACRE / 10_000.0]
        .map(|metric| units.pick(1.0 / metric, metric));
    let scale_in = |owner: &mut Value, group: &str, keys: &[&str], factor: f64| {
        owner.get_mut(group).into_iter().for_each(|group| keys.iter().for_each(|key| scale(group, key, factor)));
    };
    scale_in(field, "crop", &["price"], 1.0 / grain);
    scale_in(field, "crop", &["max_yield"], grain / area);
    scale_in(field, "spreader", &["min_rate", "max_rate"], mass / area);
    scale_in(field, "caps", &KEYS, mass / area);
    rows(field, "products").for_each(|product| scale(product, "price", 1.0 / mass));
    for site in rows(field, "sites") {
        scale(site, "area", area);
        scale_in(site, "soil", &KEYS, mass / area);
        scale_in(site, "optimum", &KEYS, mass / area);
    }
}
