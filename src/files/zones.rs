//! Shares a field out among its sample points: each takes the ground nearest to it, its Voronoi cell.

use geo::{BooleanOps, LineString, MultiPolygon, Polygon};

use super::land::{Land, Plane, Point, Ring, encloses, extent, sides};
use crate::common::figures::rounded;
use crate::common::order::Order;

/// Each point's part of `field`. It is empty for a point with no ground of its own, such as a repeat of another.
pub fn nearest(points: &[Point], field: &Land) -> Vec<Land> {
    let plane = Plane::around(field.points());
    let field = field.map(|point| plane.to_metres(point)).tidied();
    let points: Vec<Point> = points.iter().map(|point| plane.to_metres(*point)).collect();
    if field.0.is_empty() || !field.points().chain(points.iter().copied()).flatten().all(|metres| metres.abs() < 5e7) {
        return vec![Land::default(); points.len()];
    }
    let [low, high] = extent(field.points());
    let frame = vec![low, [high[0], low[1]], high, [low[0], high[1]]];
    let outline = MultiPolygon(field.0.iter().map(|part| polygon(part)).collect());
    // Sweeping along the longer side keeps a transect of points quick.
    let [least, most] = extent(points.iter().copied());
    let axis = usize::from(most[1] - least[1] > most[0] - least[0]);
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.order_by_figure(|&at| points[at][axis]);
    let sorted: Vec<Point> = order.iter().map(|&index| points[index]).collect();
    let mut zones = vec![Land::default(); points.len()];
    for (rank, &index) in order.iter().enumerate() {
        let zone = clip(cell(&sorted, rank, axis, frame.clone()), &field, &outline);
        zones[index] = zone.map(|point| plane.to_degrees(point).map(|degrees| rounded(degrees, 9))).tidied();
    }
    zones
}

/// Cuts `cell` back from each neighbour in turn, outward, until those left are too far off to reach it.
fn cell(sorted: &[Point], rank: usize, axis: usize, mut cell: Ring) -> Ring {
    let own = sorted[rank];
    let squared = |other: Point| (other[0] - own[0]).powi(2) + (other[1] - own[1]).powi(2);
    let mut reach = f64::INFINITY;
    for step in 1..sorted.len() {
        let neighbours = [rank.checked_sub(step), Some(rank + step)]
            .map(|at| sorted.get(at?).filter(|other| (other[axis] - own[axis]).powi(2) < reach));
        if neighbours == [None, None] {
            break;
        }
        for &other in neighbours.into_iter().flatten() {
            if other == own {
                return Ring::new();
            }
            if squared(other) < reach {
                cell = nearer(&cell, own, other);
                reach = 4.0 * cell.iter().map(|corner| squared(*corner)).fold(0.0, f64::max);
            }
        }
    }
    cell
}

/// The part of a convex ring that is nearer to `own` than to `other`.
fn nearer(ring: &[Point], own: Point, other: Point) -> Ring {
    let beyond = |point: Point| {
        (0..2).map(|axis| (point[axis] - (own[axis] + other[axis]) / 2.0) * (other[axis] - own[axis])).sum::<f64>()
    };
    let mut kept = Ring::new();
    for (from, to) in sides(ring) {
        let (start, end) = (beyond(from), beyond(to));
        if start <= 0.0 {
            kept.push(from);
        }
        if start * end < 0.0 {
            kept.push([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * start / (start - end)));
        }
    }
    kept
}

fn clip(cell: Ring, field: &Land, outline: &MultiPolygon) -> Land {
    if cell.len() < 3 {
        return Land::default();
    }
    let [low, high] = extent(cell.iter().copied());
    let is_near = |(from, to): (Point, Point)| {
        (0..2).all(|axis| from[axis].max(to[axis]) >= low[axis] && from[axis].min(to[axis]) <= high[axis])
    };
    if !field.rings().flat_map(|ring| sides(ring)).any(is_near) {
        let is_inside = field.rings().filter(|ring| encloses(ring, cell[0])).count() % 2 == 1;
        return if is_inside { Land(vec![vec![cell]]) } else { Land::default() };
    }
    let ring = |line: &LineString| line.coords().map(|point| [point.x, point.y]).collect();
    let parts = outline.intersection(&polygon(&[cell]));
    Land(
        parts.iter().map(|part| std::iter::once(part.exterior()).chain(part.interiors()).map(ring).collect()).collect(),
    )
}

fn polygon(rings: &[Ring]) -> Polygon {
    Polygon::new(rings[0].clone().into(), rings[1..].iter().map(|ring| ring.clone().into()).collect())
}
