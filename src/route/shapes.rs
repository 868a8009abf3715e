//! The one door to the `geo` crate's offsets and overlays.

use geo::algorithm::buffer::{BufferStyle, LineCap};
use geo::{BooleanOps, Buffer, Coord, LineString, MultiLineString, MultiPolygon, Polygon, Simplify};

use super::plane::Point;

pub type Ground = MultiPolygon<f64>;

/// Metres by which passes are widened, so that rounding leaves no hairline between two that touch.
const HAIRLINE: f64 = 0.002;

pub fn line(points: &[Point]) -> LineString {
    points.iter().map(|point| Coord { x: point.x, y: point.y }).collect()
}

pub fn points(line: &LineString) -> Vec<Point> {
    line.coords().map(|coord| Point::new(coord.x, coord.y)).collect()
}

/// The edge, then the holes.
pub fn rings(polygon: &Polygon) -> impl Iterator<Item = Vec<Point>> + '_ {
    std::iter::once(polygon.exterior()).chain(polygon.interiors()).map(points)
}

pub fn all_rings(ground: &Ground) -> Vec<Vec<Point>> {
    ground.iter().flat_map(rings).collect()
}

/// Parts that touch or overlap become one, and so do holes.
pub fn field(parts: &[Vec<Vec<Point>>]) -> Ground {
    let filled = |ring: &Vec<Point>| Polygon::new(line(ring), Vec::new());
    let part = |rings: &Vec<Vec<Point>>| {
        let holes = rings[1..].iter().fold(Ground::empty(), |holes, hole| holes.union(&filled(hole)));
        filled(&rings[0]).difference(&holes)
    };
    parts.iter().fold(Ground::empty(), |field, rings| field.union(&part(rings)))
}

/// What lies at least `depth` inside `ground`.
pub fn inset(ground: &Ground, depth: f64) -> Ground {
    offset(ground, -depth)
}

/// What a disc of `radius` can sweep while it stays at least `depth` inside `ground`.
pub fn swept(ground: &Ground, depth: f64, radius: f64) -> Ground {
    offset(&inset(ground, depth + radius), radius)
}

fn offset(ground: &Ground, distance: f64) -> Ground {
    if ground.0.is_empty() { Ground::empty() } else { ground.simplify(HAIRLINE).buffer(distance) }
}

/// What is left of `ground` after working `width` wide along `passes`.
pub fn unworked<'a>(ground: &Ground, passes: impl Iterator<Item = &'a [Point]>, width: f64) -> Ground {
    let passes: MultiLineString = passes.map(line).collect();
    if passes.0.is_empty() {
        return ground.clone();
    }
    ground.difference(&passes.buffer_with_style(BufferStyle::new(width / 2.0 + HAIRLINE).line_cap(LineCap::Butt)))
}

/// With no corner moved further than `tolerance`.
pub fn smoothed(ground: &Ground, tolerance: f64) -> Ground {
    ground.simplify(tolerance)
}
