//! One blend's rates as a map, with north up.

use super::{MOST_SITES_MARKED, blend_colour, rate_tip};
use crate::charts::{Align, Axis, Colour, Mark, Plot, Point};
use crate::common::figures::fixed;
use crate::fertilize::outline::{Ring, polygons};
use crate::fertilize::plan::Plan;
use crate::fertilize::scenario::{Scenario, Site};
use crate::fertilize::words::{SQUARE_METRES_PER_ACRE, rate_unit};

const METRES_PER_DEGREE: f64 = 111_200.0;
const MOST_SITES_LABELLED: usize = 64;

pub fn can_map(scenario: &Scenario) -> bool {
    scenario.sites.iter().all(|site| site.position.is_some() || site.shape.is_some())
}

pub fn rate_map(scenario: &Scenario, plan: &Plan, blend: usize) -> Plot {
    let shapes: Vec<Vec<Vec<Ring>>> =
        scenario.sites.iter().map(|site| site.shape.as_ref().and_then(polygons).unwrap_or_default()).collect();
    let middles: Vec<[f64; 2]> = scenario.sites.iter().zip(&shapes).map(|(site, shape)| middle(site, shape)).collect();
    let [east, north] = middles[0];
    let place = |[longitude, latitude]: [f64; 2]| {
        let across = (longitude - east + 540.0).rem_euclid(360.0) - 180.0;
        (across * METRES_PER_DEGREE * north.to_radians().cos(), (latitude - north) * METRES_PER_DEGREE)
    };
    let centres: Vec<Point> = middles.iter().copied().map(place).collect();
    let rates = plan.sites.iter().map(|site| site.rates[blend]);
    let (least, most) = (rates.clone().fold(f64::INFINITY, f64::min), rates.fold(0.0, f64::max));
    let (mut marks, mut labels) = (Vec::new(), Vec::new());
    for (index, (site, shape)) in plan.sites.iter().zip(&shapes).enumerate() {
        let mut outlines: Vec<Vec<Point>> = shape.iter().map(|rings| with_holes(rings).map(place).collect()).collect();
        if outlines.is_empty() {
            outlines.push(square(scenario, &centres, index));
        }
        let opacity = 0.12 + 0.56 * (site.rates[blend] - least) / (most - least).max(1.0);
        for outline in outlines {
            marks.push(Mark::Area {
                outline,
                colour: blend_colour(blend),
                opacity,
                tip: rate_tip(scenario, plan, site, blend),
            });
        }
        if plan.sites.len() <= MOST_SITES_LABELLED {
            labels.push(Mark::label(centres[index], (0.0, 0.0), fixed(site.rates[blend], 0), Align::Centre));
        }
    }
    let boundary = scenario.boundary.as_ref().and_then(polygons).into_iter().flatten().flatten();
    marks.extend(boundary.map(|ring| Mark::line(closed(&ring).map(place).collect(), Colour::Muted, 1.5)));
    let points = marks.iter().flat_map(|mark| match mark {
        Mark::Area { outline: points, .. } | Mark::Line { points, .. } => points.as_slice(),
        _ => &[],
    });
    let (x, y) = (Axis::around("", points.clone().map(|point| point.0)), Axis::around("", points.map(|point| point.1)));
    marks.extend(labels);
    let range = format!("{} to {} {}", fixed(least, 0), fixed(most, 0), rate_unit(scenario.units));
    let name = &plan.blends[blend].name;
    Plot {
        x,
        y,
        height: 330.0,
        is_to_scale: true,
        marks,
        legend: vec![(blend_colour(blend), format!("{name}: {range}. Stronger colour is more"))],
        summary: format!("A map of the rate of {name}, from {range}. North is up."),
    }
}

fn middle(site: &Site, shape: &[Vec<Ring>]) -> [f64; 2] {
    let ring = shape.first().map_or(&[][..], |rings| &rings[0]);
    let halfway = |axis: usize| {
        let values = ring.iter().map(|point| point[axis]);
        values.clone().fold(180.0, f64::min).midpoint(values.fold(-180.0, f64::max))
    };
    site.position.unwrap_or_else(|| [0, 1].map(halfway))
}

fn closed(ring: &Ring) -> impl DoubleEndedIterator<Item = [f64; 2]> + '_ {
    ring.iter().chain(&ring[..1]).copied()
}

/// One outline that goes out to each hole and round it the other way, so that a fill leaves the hole empty.
fn with_holes(rings: &[Ring]) -> impl Iterator<Item = [f64; 2]> + use<> {
    let turns_left = |ring: &Ring| {
        closed(ring).zip(closed(ring).skip(1)).map(|(a, b)| (a[0] - b[0]) * (a[1] + b[1])).sum::<f64>() > 0.0
    };
    let mut outline: Ring = closed(&rings[0]).collect();
    for hole in &rings[1..] {
        if turns_left(hole) == turns_left(&rings[0]) {
            outline.extend(closed(hole).rev())
        } else {
            outline.extend(closed(hole))
        }
        outline.push(rings[0][0]);
    }
    outline.into_iter()
}

/// A sample point is drawn as a square of its area, shrunk to clear its neighbours, or grown if they are far apart.
fn square(scenario: &Scenario, centres: &[Point], index: usize) -> Vec<Point> {
    let (x, y) = centres[index];
    let mut side = (scenario.sites[index].area * scenario.units.pick(SQUARE_METRES_PER_ACRE, 10_000.0)).sqrt();
    if centres.len() <= MOST_SITES_MARKED {
        let gaps = centres.iter().map(|other| (other.0 - x).abs().max((other.1 - y).abs())).filter(|gap| *gap > 0.0);
        side = gaps.clone().fold(side, f64::min).max(gaps.fold(0.0, f64::max) / 30.0);
    }
    let half = 0.48 * side;
    vec![(x - half, y - half), (x + half, y - half), (x + half, y + half), (x - half, y + half)]
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_hole_is_cut_out_whichever_way_it_is_wound() {
        let outer = vec![[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
        let hole = vec![[1.0, 1.0], [2.0, 1.0], [2.0, 2.0], [1.0, 2.0]];
        for hole in [hole.clone(), hole.into_iter().rev().collect()] {
            let outline: Vec<[f64; 2]> = super::with_holes(&[outer.clone(), hole]).collect();
            let area: f64 = outline.windows(2).map(|edge| edge[0][0] * edge[1][1] - edge[1][0] * edge[0][1]).sum();
            assert_eq!(area / 2.0, 15.0);
        }
    }
}
