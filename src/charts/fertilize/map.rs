//! One blend's rates as a map, with north up.

use super::{MOST_SITES_MARKED, blend_colour, rate_tip};
use crate::charts::map::{closed, framed, with_holes};
use crate::charts::{Align, Colour, Mark, Plot, Point};
use crate::common::figures::fixed;
use crate::fertilize::outline::{Ring, polygons};
use crate::fertilize::plan::Plan;
use crate::fertilize::scenario::{Scenario, Site};
use crate::fertilize::words::rate_unit;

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
    let flat = |ring: &Ring| -> Vec<Point> { ring.iter().copied().map(place).collect() };
    let centres: Vec<Point> = middles.iter().copied().map(place).collect();
    let rates = plan.sites.iter().map(|site| site.rates[blend]);
    let (least, most) = (rates.clone().fold(f64::INFINITY, f64::min), rates.fold(0.0, f64::max));
    let (mut marks, mut labels) = (Vec::new(), Vec::new());
    for (index, (site, shape)) in plan.sites.iter().zip(&shapes).enumerate() {
        let mut outlines: Vec<Vec<Point>> =
            shape.iter().map(|rings| with_holes(&rings.iter().map(flat).collect::<Vec<_>>())).collect();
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
    marks.extend(boundary.map(|ring| Mark::line(closed(&flat(&ring)).collect(), Colour::Muted, 1.5)));
    marks.extend(labels);
    let range = format!("{} to {} {}", fixed(least, 0), fixed(most, 0), rate_unit(scenario.units));
    let name = &plan.blends[blend].name;
    Plot {
        legend: vec![(blend_colour(blend), format!("{name}: {range}. Stronger colour is more"))],
        summary: format!("A map of the rate of {name}, from {range}. North is up."),
        ..framed(scenario.units, marks)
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

/// A sample point is drawn as a square of its area, shrunk to clear its neighbours, or grown if they are far apart.
fn square(scenario: &Scenario, centres: &[Point], index: usize) -> Vec<Point> {
    let (x, y) = centres[index];
    let mut side = (scenario.sites[index].area * scenario.units.square_metres()).sqrt();
    if centres.len() <= MOST_SITES_MARKED {
        let gaps = centres.iter().map(|other| (other.0 - x).abs().max((other.1 - y).abs())).filter(|gap| *gap > 0.0);
        side = gaps.clone().fold(side, f64::min).max(gaps.fold(0.0, f64::max) / 30.0);
    }
    let half = 0.48 * side;
    vec![(x - half, y - half), (x + half, y - half), (x + half, y + half), (x - half, y + half)]
}
