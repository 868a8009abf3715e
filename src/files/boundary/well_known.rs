//! Well-known text: one geometry or several, each perhaps with an `SRID=` before it.

use wkt::Wkt;
use wkt::types::{LineString, Polygon};

use super::{Field, MOST_POINTS, Projection, as_outline};
use crate::common::problem::Problem;
use crate::files::check_count;
use crate::files::land::{Land, Ring};

const MOST_DEPTH: usize = 20;

pub fn begins(text: &str) -> bool {
    let start = text.chars().take(40).collect::<String>().to_uppercase();
    let word = start
        .split('(')
        .next()
        .unwrap_or_default()
        .trim_start_matches('"')
        .trim_end_matches([' ', 'Z', 'M', '\r', '\n']);
    let words = ["POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION", "LINESTRING", "POINT", "POLYGON EMPTY"];
    start.starts_with("SRID=") || words.contains(&word)
}

pub fn read(text: &str) -> Result<Vec<Field>, Problem> {
    check_count(text.matches(',').count(), MOST_POINTS, "points")?;
    let (mut fields, mut depth, mut start) = (Vec::new(), 0_usize, 0);
    for (at, bracket) in text.match_indices(['(', ')']) {
        depth = if bracket == "(" { depth + 1 } else { depth.saturating_sub(1) };
        check_count(depth, MOST_DEPTH, "levels of nesting")?;
        if depth == 0 {
            fields.push(field(&text[start..=at])?);
            start = at + 1;
        }
    }
    if text[start..].contains(char::is_alphanumeric) {
        fields.push(field(&text[start..])?);
    }
    Ok(fields)
}

fn field(text: &str) -> Result<Field, Problem> {
    let text = text.trim_start_matches(|letter: char| letter.is_whitespace() || "\";,".contains(letter)).to_uppercase();
    let (projection, text) = match text.strip_prefix("SRID=").and_then(|rest| rest.split_once(';')) {
        Some((code, rest)) => (Projection::from_name(code), rest),
        None => (Projection::Unstated, text.as_str()),
    };
    // PostGIS writes a height without the Z that announces it.
    let (word, rest) = text.split_at(text.find('(').unwrap_or(0));
    let has_height = rest.split(',').next().unwrap_or_default().replace('(', " ").split_whitespace().count() == 3;
    let height = if has_height && word.trim_end().ends_with("POLYGON") { " Z " } else { "" };
    let geometry = format!("{word}{height}{rest}").parse();
    let invalid = |error| Problem::with("", format!("This is not valid WKT ({error})"), "Export the boundary again");
    Ok(Field { land: Land(parts(&geometry.map_err(invalid)?)), projection, ..Field::default() })
}

fn parts(geometry: &Wkt<f64>) -> Vec<Vec<Ring>> {
    let ring = |line: &LineString<f64>| -> Ring { line.coords().iter().map(|point| [point.x, point.y]).collect() };
    let part = |polygon: &Polygon<f64>| polygon.rings().iter().map(ring).collect();
    match geometry {
        Wkt::Polygon(polygon) => vec![part(polygon)],
        Wkt::MultiPolygon(several) => several.polygons().iter().map(part).collect(),
        Wkt::GeometryCollection(several) => several.geometries().iter().flat_map(parts).collect(),
        Wkt::LineString(line) => as_outline(ring(line)).unwrap_or_default().0,
        _ => Vec::new(),
    }
}

pub fn write(land: &Land) -> String {
    let list = |items: Vec<String>| format!("({})", items.join(","));
    let ring = |ring: &Ring| list(ring.iter().map(|[x, y]| format!("{x} {y}")).collect());
    format!("MULTIPOLYGON{}", list(land.0.iter().map(|part| list(part.iter().map(ring).collect())).collect()))
}
