//! The rings of a site's shape or a field's boundary.

use serde_json::Value;

/// Longitudes and latitudes.
pub type Ring = Vec<[f64; 2]>;

pub fn is_on_earth([longitude, latitude]: [f64; 2]) -> bool {
    longitude.abs() <= 180.0 && latitude.abs() <= 90.0
}

/// Each polygon's rings, the outer one first; `None` unless it is a GeoJSON Polygon or MultiPolygon.
pub fn polygons(geometry: &Value) -> Option<Vec<Vec<Ring>>> {
    let point = |point: &Value| Some([point[0].as_f64()?, point[1].as_f64()?]).filter(|point| is_on_earth(*point));
    let ring = |ring: &Value| ring.as_array().filter(|points| points.len() >= 3)?.iter().map(point).collect();
    let polygon = |rings: &Value| rings.as_array().filter(|rings| !rings.is_empty())?.iter().map(ring).collect();
    let coordinates = &geometry["coordinates"];
    match geometry["type"].as_str()? {
        "Polygon" => Some(vec![polygon(coordinates)?]),
        "MultiPolygon" => coordinates.as_array().filter(|parts| !parts.is_empty())?.iter().map(polygon).collect(),
        _ => None,
    }
}
