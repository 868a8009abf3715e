use std::collections::BTreeMap;

use super::{elevator_colour, elevator_legend};
use crate::charts::flow::{Ribbon, flow};
use crate::charts::{Align, Axis, Mark, Plot, shortened};
use crate::common::figures::counted;
use crate::common::order::Order;
use crate::mix::plan::Plan;
use crate::mix::scenario::Scenario;

/// More rows than this would not fit on a canvas, or be read.
const MOST_ROWS: usize = 60;
const ROW_HEIGHT: f64 = 36.0;
/// The first draw is solid, and each later one is paler.
const SHADES: [f64; 3] = [1.0, 0.55, 0.28];

/// A bar for each kind of load, stacked from its draws in loading order.
pub fn stacked_loads(scenario: &Scenario, plan: &Plan) -> Plot {
    let (notation, kinds) = (scenario.notation(), plan.groups().count());
    let rows = kinds.min(MOST_ROWS) as f64;
    let mut marks = Vec::new();
    for (row, (priced, trips)) in plan.groups().take(MOST_ROWS).enumerate() {
        let (load, foot, mut filled) = (&priced.load, rows - row as f64 - 0.92, 0.0);
        let bins: Vec<String> = load.draws.iter().map(|draw| shortened(&draw.bin, 14)).collect();
        marks.push(Mark::label((0.0, foot + 0.66), (0.0, 0.0), format!("{trips} × {}", bins.join(" + ")), Align::Left));
        for (draw, shade) in load.draws.iter().zip(SHADES) {
            let tip = format!(
                "{} from {}, in {} of {} to {}",
                notation.grain(draw.quantity),
                draw.bin,
                counted(trips, "load"),
                notation.grain(load.quantity()),
                load.destination()
            );
            marks.push(Mark::bar(
                (filled, foot),
                (filled + draw.quantity, foot + 0.42),
                elevator_colour(scenario, &load.elevator),
                shade,
                tip,
            ));
            filled += draw.quantity;
        }
    }
    let fullest = plan.loads.iter().map(|priced| priced.load.quantity()).fold(0.0, f64::max);
    let mut x = Axis::new(format!("In each load ({})", notation.units.grain()), 0.0, fullest);
    let mut summary = "Each kind of load as a bar, split by the bins that fill it.".to_owned();
    if kinds > MOST_ROWS {
        x.label += &format!(", first {MOST_ROWS} of {kinds} kinds");
        summary += &format!(" Only the first {MOST_ROWS} of {kinds} are drawn.");
    }
    Plot {
        x,
        y: Axis::new("", 0.0, rows),
        height: ROW_HEIGHT * rows + 44.0,
        marks,
        legend: elevator_legend(scenario),
        summary,
        ..Plot::default()
    }
}

/// Grain flowing from bins to elevators; from sites, on a farm with too many bins to label.
pub fn routing(scenario: &Scenario, plan: &Plan) -> Plot {
    let (notation, by_site) = (scenario.notation(), scenario.bins.len() > MOST_ROWS);
    let mut amounts: BTreeMap<(&str, usize), f64> = BTreeMap::new();
    for (priced, trips) in plan.groups() {
        let to = scenario.elevators.iter().position(|elevator| elevator.name == priced.load.elevator).unwrap_or(0);
        for (draw, bin) in priced.load.draws.iter().filter_map(|draw| Some((draw, scenario.bin(&draw.bin)?))) {
            *amounts.entry((if by_site { &bin.site } else { &bin.name }, to)).or_default() +=
                draw.quantity * trips as f64;
        }
    }
    // Sources sit level with where most of their grain goes, which keeps ribbons from crossing.
    let level = |source: &str| {
        let own = amounts.range((source, 0)..(source, usize::MAX));
        own.clone().map(|((_, to), amount)| *to as f64 * amount).sum::<f64>()
            / own.map(|(_, amount)| amount).sum::<f64>().max(1e-9)
    };
    let mut sources: Vec<String> = if by_site {
        scenario.sites().into_iter().map(String::from).collect()
    } else {
        scenario.bins.iter().map(|bin| bin.name.clone()).collect()
    };
    sources.order_by_figure(|it| level(it));
    let ribbon = |(&(source, to), &amount): (&(&str, usize), &f64)| {
        let tip = format!("{} from {source} to {}", notation.grain(amount), scenario.elevators[to].name);
        Ribbon { from: sources.iter().position(|name| name == source).unwrap_or(0), to, amount, tip }
    };
    let destinations: Vec<_> = elevator_legend(scenario).into_iter().map(|(colour, name)| (name, colour)).collect();
    let summary = format!("Grain flowing from each {} to each elevator.", if by_site { "site" } else { "bin" });
    flow(&sources, &destinations, amounts.iter().map(ribbon).collect(), summary)
}
