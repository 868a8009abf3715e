//! A nutrient's response curve, with each site on it before and after fertilizing.

use super::thinned;
use crate::charts::{Axis, Colour, Mark, Plot, Shape};
use crate::common::figures::{counted, percent};
use crate::fertilize::nutrients::{NAMES, SYMBOLS};
use crate::fertilize::plan::{Plan, applied};
use crate::fertilize::response::Response;
use crate::fertilize::scenario::Scenario;

const STEPS: u32 = 200;

pub fn response(scenario: &Scenario, plan: &Plan, nutrient: usize) -> Plot {
    let curve = Response::of(scenario.crop.response.each()[nutrient]);
    let place = |supply: f64| (100.0 * supply, 100.0 * curve.at(supply));
    let (shown, mut spots, mut furthest) = (thinned(plan.sites.len()), Vec::new(), 1.25_f64);
    for (when, shape, colour) in [("before", Shape::Ring, Colour::Muted), ("after", Shape::Dot, Colour::Accent)] {
        for (site, own) in shown.clone().map(|at| (&scenario.sites[at], &plan.sites[at])) {
            let given = if shape == Shape::Dot { applied(&plan.blends, &own.rates) } else { [0.0; 4] };
            let supply = site.supply(given)[nutrient];
            let (share, allows) = (percent(supply), percent(curve.at(supply)));
            let tip = format!("{}, {when}: {share} of its optimum, which allows {allows} of full yield", site.name);
            spots.push(Mark::Spot { at: place(supply), shape, colour, radius: 3.5, tip });
            furthest = furthest.max(1.05 * supply);
        }
    }
    let line: Vec<_> = (0..=STEPS).map(|step| place(furthest * f64::from(step) / f64::from(STEPS))).collect();
    let highest = line.iter().map(|point| point.1).fold(100.0, f64::max);
    let sites = match shown.len() {
        count if count < plan.sites.len() => format!("a sample of {}", counted(count, "site")),
        count => counted(count, "site"),
    };
    Plot {
        x: Axis::new(format!("{} supply (% of optimum)", SYMBOLS[nutrient]), 0.0, 100.0 * furthest),
        y: Axis::new("Yield allowed (%)", 0.0, 1.06 * highest),
        height: 210.0,
        marks: [vec![Mark::line(line, Colour::Ink, 1.5)], spots].concat(),
        legend: vec![(Colour::Muted, "Soil alone (rings)".into()), (Colour::Accent, "Fertilized (dots)".into())],
        summary: format!("How yield answers {}, with {sites} marked before and after fertilizing.", NAMES[nutrient]),
        ..Plot::default()
    }
}
