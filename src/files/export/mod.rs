//! Plans as files for a terminal, a rate controller or a map.

mod isoxml;
mod prescription;
mod route;

use serde_json::Value;

use crate::common::problem::{Problem, Problems};

pub struct Export {
    pub bytes: Vec<u8>,
    pub extension: &'static str,
    pub mime: &'static str,
}

/// A checked plan as a file in `format`.
pub fn export(scenario: &Value, plan: &Value, format: &str) -> Result<Vec<u8>, Problems> {
    Ok(write(scenario, plan, format)?.bytes)
}

pub fn write(scenario: &Value, plan: &Value, format: &str) -> Result<Export, Problem> {
    let kind = scenario["kind"].as_str().unwrap_or_default();
    let (bytes, extension, mime) = match (kind, format) {
        ("route", "geojson") => (route::geojson(plan)?, "geojson", "application/geo+json"),
        ("route", "kml") => (route::kml(scenario, plan)?, "kml", "application/vnd.google-earth.kml+xml"),
        ("route", "isoxml") => (route::isoxml(scenario, plan)?, "zip", "application/zip"),
        ("fertilize", "geojson") => (prescription::geojson(scenario, plan)?, "geojson", "application/geo+json"),
        ("fertilize", "shapefile") => (prescription::shapefile(scenario, plan)?, "zip", "application/zip"),
        ("fertilize", "isoxml") => (prescription::isoxml(scenario, plan)?, "zip", "application/zip"),
        _ => {
            let choices = match kind {
                "route" => "text, json, csv, geojson, kml or isoxml",
                "fertilize" => "text, json, csv, geojson, shapefile or isoxml",
                _ => "text, json or csv",
            };
            return Err(Problem::with(
                "format",
                format!("This plan cannot be written as {format}"),
                format!("Use {choices}"),
            ));
        }
    };
    Ok(Export { bytes, extension, mime })
}

fn name(scenario: &Value) -> &str {
    scenario["name"].as_str().filter(|name| !name.trim().is_empty()).unwrap_or("Field")
}
