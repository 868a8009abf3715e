//! Rates by site, for a field whose sites have no positions.

use super::{MOST_SITES_MARKED, blend_colour, rate_tip, thinned};
use crate::charts::{Axis, Mark, Plot, shortened};
use crate::common::figures::counted;
use crate::common::order::Order;
use crate::fertilize::plan::{Plan, SiteRates};
use crate::fertilize::scenario::Scenario;
use crate::fertilize::words::rate_unit;

const MOST_SITES_NAMED: usize = 5;

pub fn rate_bars(scenario: &Scenario, plan: &Plan) -> Plot {
    let total = |site: &SiteRates| site.rates.iter().sum::<f64>();
    let mut sites: Vec<&SiteRates> = plan.sites.iter().collect();
    let is_thinned = sites.len() > MOST_SITES_MARKED;
    if is_thinned {
        sites.order_by_figure(|it| total(it));
    }
    let places = thinned(sites.len());
    let (width, mut marks) = (sites.len().div_ceil(places.len()) as f64, Vec::new());
    for place in places {
        let (site, left, mut level) = (sites[place], place as f64 + 0.6, 0.0);
        for (blend, rate) in site.rates.iter().enumerate() {
            let tip = rate_tip(scenario, plan, site, blend);
            marks.push(Mark::bar((left, level), (left + 0.8 * width, level + rate), blend_colour(blend), 1.0, tip));
            level += rate;
        }
    }
    let label = if is_thinned { "A sample of the sites, lightest rate first" } else { "Sites, in the order listed" };
    let names = sites.iter().enumerate().map(|(place, site)| (place as f64 + 1.0, shortened(&site.site, 8)));
    let ticks = (sites.len() <= MOST_SITES_NAMED).then(|| names.collect());
    let heaviest = plan.sites.iter().map(total).fold(1.0, f64::max);
    Plot {
        x: Axis { ticks, ..Axis::new(label, 0.4, sites.len() as f64 + width - 0.4) },
        y: Axis::new(format!("Rate ({})", rate_unit(scenario.units)), 0.0, 1.05 * heaviest),
        height: 260.0,
        marks,
        legend: plan.blends.iter().enumerate().map(|(at, blend)| (blend_colour(at), blend.name.clone())).collect(),
        summary: format!("The rate of each blend on {}, stacked.", counted(sites.len(), "site")),
        ..Plot::default()
    }
}
