use serde_json::Value;

use super::{Field, MOST_POINTS, Projection, as_outline};
use crate::common::json;
use crate::common::problem::Problem;
use crate::files::check_count;
use crate::files::land::{Land, line};

pub fn read(text: &str) -> Result<Vec<Field>, Problem> {
    // Parsed JSON takes many times the room of its text.
    check_count(text.matches([',', '[']).count() / 4, MOST_POINTS, "points")?;
    let document = json::parse(text)?;
    // The 2008 GeoJSON standard let a file name its projection, and GIS programs still do.
    let projection = document["crs"]["properties"]["name"].as_str().map(Projection::from_name).unwrap_or_default();
    let features = document["features"].as_array().map_or(std::slice::from_ref(&document), Vec::as_slice);
    let (mut polygons, mut loops) = (Vec::new(), Vec::new());
    for (feature, number) in features.iter().zip(1..) {
        let geometry = feature.get("geometry").unwrap_or(feature);
        let field = |land| Field { properties: properties(feature), land, projection: projection.clone() };
        let mut land = Land::default();
        gather(geometry, &mut land).ok_or_else(|| {
            let cause = "The coordinates are not rings of [longitude, latitude] numbers";
            Problem::with(format!("feature {number}"), cause, "Export the boundary again")
        })?;
        if !land.0.is_empty() {
            polygons.push(field(land));
        } else if geometry["type"] == "LineString" {
            loops.extend(line(&geometry["coordinates"]).and_then(as_outline).map(field));
        }
    }
    Ok(if polygons.is_empty() { loops } else { polygons })
}

fn gather(geometry: &Value, land: &mut Land) -> Option<()> {
    if matches!(geometry["type"].as_str(), Some("Polygon" | "MultiPolygon")) {
        land.0.extend(Land::from_json(geometry)?.0);
    }
    geometry["geometries"].as_array().into_iter().flatten().try_for_each(|member| gather(member, land))
}

fn properties(feature: &Value) -> Vec<(String, String)> {
    let stated = feature["properties"].as_object().into_iter().flatten().map(|(name, value)| (name.as_str(), value));
    let text = |(name, value): (&str, &Value)| match value {
        Value::String(text) => Some((name.into(), text.clone())),
        Value::Number(number) => Some((name.into(), number.to_string())),
        _ => None,
    };
    stated.chain([("id", &feature["id"])]).filter_map(text).collect()
}
