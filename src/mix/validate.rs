//! What makes a farm impossible to plan, in the words that its grower needs.

use std::collections::BTreeSet;

use super::scenario::{Elevator, Scenario};
use super::schedule::{Schedule, Steps};
use crate::common::audit::{Audit, LARGEST};
use crate::common::figures::{fixed, plain};
use crate::common::normal::REACH;
use crate::common::problem::{Path, Problems};
use crate::common::quality::Attribute;

const MOST_BINS: usize = 1000;
const MOST_ELEVATORS: usize = 50;
const MOST_CONTRACTS: usize = 50;
const MOST_TICKETS: usize = 20_000;
pub const MOST_TRIPS: usize = 50_000;
pub const MOST_SCHEDULES: usize = 12;
pub const MOST_STEPS: usize = 2000;
const MOST_RATES: usize = 12;

pub fn validate(scenario: &Scenario) -> Result<(), Problems> {
    let mut audit = Audit::default();
    audit.header(scenario.format, scenario.currency.as_deref());
    audit.count(Path::of("bins"), "bins", scenario.bins.len(), 1..=MOST_BINS);
    audit.count(Path::of("elevators"), "elevators", scenario.elevators.len(), 1..=MOST_ELEVATORS);
    audit.count(Path::of("contracts"), "contracts", scenario.contracts.len(), 0..=MOST_CONTRACTS);
    audit.count(Path::of("hauled"), "hauled loads", scenario.hauled.len(), 0..=MOST_TICKETS);
    if !audit.is_clean() {
        return audit.finish();
    }
    bins(&mut audit, scenario);
    test_error(&mut audit, scenario);
    audit.names(&Path::of("elevators"), scenario.elevators.iter().map(|elevator| &elevator.name));
    for (index, buyer) in scenario.elevators.iter().enumerate() {
        elevator(&mut audit, &Path::of("elevators").at(index), scenario, buyer);
    }
    truck(&mut audit, scenario);
    mixing(&mut audit, scenario);
    contracts(&mut audit, scenario);
    records(&mut audit, scenario);
    audit.finish()
}

/// The attributes that some buyer tests, each with the first such buyer.
fn tested(scenario: &Scenario) -> Vec<(&str, &str)> {
    let priced = scenario
        .elevators
        .iter()
        .flat_map(|buyer| buyer.schedules.iter().map(|schedule| (&schedule.attribute, &buyer.name)));
    let limited = scenario
        .contracts
        .iter()
        .flat_map(|contract| contract.limits.keys().map(|attribute| (attribute, &contract.name)));
    let mut seen = BTreeSet::new();
    priced
        .chain(limited)
        .filter(|(attribute, _)| seen.insert(*attribute))
        .map(|(attribute, buyer)| (attribute.as_str(), buyer.as_str()))
        .collect()
}

fn bins(audit: &mut Audit, scenario: &Scenario) {
    audit.names(&Path::of("bins"), scenario.bins.iter().map(|bin| &bin.name));
    let tested = tested(scenario);
    for (index, bin) in scenario.bins.iter().enumerate() {
        let path = Path::of("bins").at(index);
        audit.amount(path.key("quantity"), bin.quantity);
        audit.amount(path.key("hold_back"), bin.hold_back);
        if bin.hold_back > bin.quantity && bin.quantity >= 0.0 {
            audit.report(
                path.key("hold_back"),
                "More is held back than the bin holds",
                format!("Enter at most {}", plain(bin.quantity)),
            );
        }
        audit.quality(&path.key("quality"), &bin.quality);
        for (attribute, buyer) in tested.iter().filter(|(attribute, _)| !bin.quality.contains_key(*attribute)) {
            let words = Attribute(attribute).words();
            audit.report(
                path.key("quality").key(attribute),
                format!("The {words} is missing, and {buyer} tests for it"),
                format!("Enter this bin's {words}"),
            );
        }
    }
}

fn test_error(audit: &mut Audit, scenario: &Scenario) {
    let attributes: BTreeSet<&str> =
        scenario.bins.iter().flat_map(|bin| bin.quality.keys().map(String::as_str)).collect();
    let attributes: Vec<&str> = attributes.into_iter().collect();
    for (attribute, &deviation) in &scenario.test_error {
        let path = Path::of("test_error").key(attribute);
        if !attributes.is_empty() {
            audit.known(path.clone(), "attribute", attribute, &attributes);
        }
        audit.within(path, deviation, 0.0..=(Attribute(attribute).range().end() / 10.0));
    }
}

fn elevator(audit: &mut Audit, path: &Path, scenario: &Scenario, elevator: &Elevator) {
    audit.amount(path.key("base_price"), elevator.base_price);
    audit.amount(path.key("max_quantity"), elevator.max_quantity.unwrap_or(0.0));
    for site in scenario.sites().into_iter().filter(|site| !elevator.haul.contains_key(*site)) {
        let cause = format!("There is no haul cost from \"{site}\" to {}", elevator.name);
        audit.report(path.key("haul").key(site), cause, "Enter one; 0 will do if hauling is free");
    }
    let has_rate = scenario.truck.per_unit_distance.or(scenario.truck.per_trip_distance).is_some();
    for (site, haul) in &elevator.haul {
        let path = path.key("haul").key(site);
        for (key, value) in [("per_unit", haul.per_unit), ("per_trip", haul.per_trip)] {
            audit.amount(path.key(key), value);
        }
        audit.within(path.key("distance"), haul.distance, 0.0..=20_000.0);
        if haul.distance > 0.0 && !has_rate {
            audit.report(
                path.key("distance"),
                "The truck has no rate to turn this distance into a cost",
                "Give the truck a hauling rate (per_unit_distance or per_trip_distance)",
            );
        }
    }
    if audit.count(path.key("schedules"), "schedules", elevator.schedules.len(), 0..=MOST_SCHEDULES) {
        for (index, sheet) in elevator.schedules.iter().enumerate() {
            let path = path.key("schedules").at(index);
            schedule(audit, &path, sheet);
            if audit.is_clean() {
                step_count(audit, &path, scenario, sheet);
            }
        }
    }
}

pub fn schedule(audit: &mut Audit, path: &Path, schedule: &Schedule) {
    let has_steps = schedule.above.is_some() || schedule.below.is_some();
    if has_steps && schedule.base.is_none() {
        audit.report(
            path.key("base"),
            "The steps have no base to count from",
            "Enter the result that earns the base price",
        );
    }
    if schedule.table.is_some() && (has_steps || schedule.base.is_some()) {
        audit.report(path.key("table"), "The schedule has both steps and a table", "Keep one of them");
    }
    for (key, value) in
        [("base", schedule.base), ("reject_below", schedule.reject_below), ("reject_above", schedule.reject_above)]
    {
        audit.within(path.key(key), value.unwrap_or(0.0), 0.0..=*Attribute(&schedule.attribute).range().end());
    }
    if schedule.reject_below.zip(schedule.reject_above).is_some_and(|(low, high)| low > high) {
        audit.report(
            path.key("reject_below"),
            "These limits refuse every load",
            "Put the lower limit under the upper one",
        );
    }
    if let Some(unit) = schedule.round_to {
        audit.positive(path.key("round_to"), unit);
    }
    for (key, side) in [("above", &schedule.above), ("below", &schedule.below)] {
        side.iter().for_each(|side| steps(audit, path.key(key), side));
    }
    let Some(table) = &schedule.table else { return };
    audit.count(path.key("table"), "rows", table.len(), 1..=MOST_STEPS);
    for (index, row) in table.iter().enumerate() {
        let path = path.key("table").at(index);
        audit.within(path.key("from"), row.from, -LARGEST..=LARGEST);
        audit.within(path.key("amount"), row.amount, -LARGEST..=LARGEST);
        audit.within(path.key("shrink"), row.shrink, 0.0..=100.0);
        if index > 0 && row.from <= table[index - 1].from {
            audit.report(
                path.key("from"),
                format!("{} is not above the row before", plain(row.from)),
                "Put the rows in rising order",
            );
        }
    }
}

fn steps(audit: &mut Audit, mut path: Path, side: &Steps) {
    audit.count(path.clone(), "rates", side.tiers().count(), 1..=MOST_RATES);
    for (steps, ..) in side.tiers() {
        audit.positive(path.key("step"), steps.step);
        audit.within(path.key("amount"), steps.amount, -LARGEST..=LARGEST);
        audit.within(path.key("shrink"), steps.shrink, 0.0..=100.0);
        if steps.then.is_some() && steps.max_steps.is_none() {
            audit.report(
                path.key("max_steps"),
                "Another rate follows this one, which never ends",
                "Enter how many steps this rate lasts",
            );
        }
        path = path.key("then");
    }
}

/// The lowest and highest result that any bin or hauled load has for an attribute.
pub fn span(scenario: &Scenario, attribute: &str) -> (f64, f64) {
    let qualities =
        scenario.bins.iter().map(|bin| &bin.quality).chain(scenario.hauled.iter().map(|ticket| &ticket.quality));
    let results = qualities.filter_map(|quality| quality.get(attribute));
    results.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &result| (low.min(result), high.max(result)))
}

fn step_count(audit: &mut Audit, path: &Path, scenario: &Scenario, schedule: &Schedule) {
    let (low, high) = span(scenario, &schedule.attribute);
    let reach = REACH * scenario.test_error(&schedule.attribute) + schedule.round_to.unwrap_or(0.0);
    let count = schedule.steps_between(low - reach, high + reach);
    if count > MOST_STEPS as f64 {
        let step = |side: &Option<Steps>| side.as_ref().map_or(f64::INFINITY, |steps| steps.step);
        let side = if step(&schedule.above) <= step(&schedule.below) { "above" } else { "below" };
        let cause = format!(
            "This makes {} price steps across your grain, over the limit of {}",
            fixed(count, 0),
            plain(MOST_STEPS as f64)
        );
        audit.report(path.key(side).key("step"), cause, "Use a larger step");
    }
}

fn truck(audit: &mut Audit, scenario: &Scenario) {
    let (truck, path) = (&scenario.truck, Path::of("truck"));
    audit.positive(path.key("capacity"), truck.capacity);
    audit.amount(path.key("min_billed"), truck.min_billed);
    audit.within(path.key("per_unit_distance"), truck.per_unit_distance.unwrap_or(0.0), 0.0..=1e4);
    audit.within(path.key("per_trip_distance"), truck.per_trip_distance.unwrap_or(0.0), 0.0..=1e4);
    audit.within(Path::of("pounds_per_bushel"), scenario.pounds_per_bushel(), 10.0..=100.0);
    let trips = scenario.bins.iter().map(|bin| bin.quantity).sum::<f64>() / truck.capacity;
    if truck.capacity > 0.0 && trips > MOST_TRIPS as f64 {
        let cause = format!(
            "This truck would need {} trips, over the limit of {}",
            fixed(trips.ceil(), 0),
            plain(MOST_TRIPS as f64)
        );
        audit.report(path.key("capacity"), cause, "Check the truck's capacity and the bins' quantities");
    }
}

fn mixing(audit: &mut Audit, scenario: &Scenario) {
    let (mixing, path) = (&scenario.mixing, Path::of("mixing"));
    audit.within(path.key("max_bins"), f64::from(mixing.max_bins), 1.0..=3.0);
    if !(0.0..=1.0).contains(&mixing.min_share) {
        audit.report(
            path.key("min_share"),
            "A share must be between none and all of the load",
            "Enter 0 to 1 in a file, or 0 to 100% on the page",
        );
    }
    audit.amount(path.key("cost"), mixing.cost);
    audit.amount(path.key("same_site_cost"), mixing.same_site_cost.unwrap_or(0.0));
    let bins: Vec<&str> = scenario.bins.iter().map(|bin| bin.name.as_str()).collect();
    let mut seen = BTreeSet::new();
    for (index, pair) in mixing.pairs.iter().enumerate() {
        let path = path.key("pairs").at(index);
        audit.amount(path.key("cost"), pair.cost);
        match pair.bins.as_slice() {
            [a, b] if a != b => {
                audit.known(path.key("bins").at(0), "bin", a, &bins);
                audit.known(path.key("bins").at(1), "bin", b, &bins);
                if !seen.insert((a.min(b), a.max(b))) {
                    audit.report(
                        path.key("bins").at(1),
                        format!("{a} and {b} are listed twice"),
                        "Keep one cost for the pair",
                    );
                }
            }
            _ => audit.report(path.key("bins").at(1), "This is not a pair", "Name two different bins"),
        }
    }
}

fn contracts(audit: &mut Audit, scenario: &Scenario) {
    audit.names(&Path::of("contracts"), scenario.contracts.iter().map(|contract| &contract.name));
    let elevators: Vec<&str> = scenario.elevators.iter().map(|elevator| elevator.name.as_str()).collect();
    for (index, contract) in scenario.contracts.iter().enumerate() {
        let path = Path::of("contracts").at(index);
        audit.known(path.key("elevator"), "elevator", &contract.elevator, &elevators);
        audit.amount(path.key("quantity"), contract.quantity);
        audit.amount(path.key("price"), contract.price);
        audit.count(path.key("limits"), "limits", contract.limits.len(), 0..=MOST_SCHEDULES);
        audit.limits(&path.key("limits"), &contract.limits);
    }
}

fn records(audit: &mut Audit, scenario: &Scenario) {
    for (index, ticket) in scenario.hauled.iter().enumerate() {
        let path = Path::of("hauled").at(index);
        audit.count(path.key("draws"), "draws", ticket.draws.len(), 1..=3);
        for (index, draw) in ticket.draws.iter().enumerate() {
            audit.within(path.key("draws").at(index).key("quantity"), draw.quantity, 1e-12..=LARGEST);
        }
        audit.quality(&path.key("quality"), &ticket.quality);
    }
    audit.amount(Path::of("tester").key("price"), scenario.tester.price.unwrap_or(0.0));
    audit.amount(Path::of("tester").key("production_cost"), scenario.tester.production_cost.unwrap_or(0.0));
}
