//! Checks and prices any plan, straight from the scenario. It shares no shortcut with the searches.

use std::collections::BTreeMap;

use super::gauge::Gauge;
use super::left::grain_left;
use super::plan::{Draw, Load, Plan, PricedLoad};
use super::quote::{Quote, quote};
use super::scenario::{Bin, Elevator, Scenario, Ticket};
use crate::common::figures::{counted, percent};
use crate::common::normal::EIGHT_IN_TEN;
use crate::common::quality::{Attribute, Quality, mixture};

pub const QUANTITY_TOLERANCE: f64 = 1e-4;

/// Prices `loads`, or lists the rules that they break. The baseline and the bound are left to the caller.
pub fn check(scenario: &Scenario, loads: &[Load]) -> Result<Plan, Vec<String>> {
    let unfilled = unfilled_contracts(scenario, loads).into_iter().map(|(contract, short)| {
        format!("Contract \"{contract}\" is {} short", scenario.notation().grain_amiss(short))
    });
    let unfilled: Vec<String> = unfilled.collect();
    match price(scenario, loads) {
        Ok(plan) if unfilled.is_empty() => Ok(Plan { left: grain_left(scenario, loads), ..plan }),
        priced => Err(priced.err().into_iter().flatten().chain(unfilled).collect()),
    }
}

/// Like `check`, for part of a plan: contracts may be left short.
pub fn price(scenario: &Scenario, loads: &[Load]) -> Result<Plan, Vec<String>> {
    let mut broken = overdrawn(scenario, loads);
    let mut priced: Vec<PricedLoad> = Vec::with_capacity(loads.len());
    let mut variance = 0.0;
    let mut number = 1;
    for run in loads.chunk_by(|a, b| a == b) {
        match price_load(scenario, &run[0]) {
            Ok((load, own_variance)) => {
                variance += own_variance * run.len() as f64;
                priced.extend(std::iter::repeat_n(load, run.len()));
            }
            Err(causes) => broken.extend(causes.iter().map(|cause| format!("Load {number} {cause}"))),
        }
        number += run.len();
    }
    if !broken.is_empty() {
        return Err(broken);
    }
    let mut objective = 0.0;
    for elevator in scenario.elevators.iter().filter(|elevator| elevator.averages) {
        let (revaluation, pool_variance) = settle_average(scenario, elevator, &mut priced);
        objective += revaluation;
        variance += pool_variance;
    }
    objective += priced.iter().map(|load| load.profit).sum::<f64>();
    let spread = EIGHT_IN_TEN * variance.sqrt();
    let likely_range = scenario.has_risk().then_some([objective - spread, objective + spread]);
    Ok(Plan { objective, likely_range, loads: priced, ..Plan::default() })
}

/// Each contract that `loads` leave short, and by how much.
pub fn unfilled_contracts(scenario: &Scenario, loads: &[Load]) -> Vec<(String, f64)> {
    let short = scenario
        .contracts
        .iter()
        .map(|contract| (contract.name.clone(), scenario.owed(contract) - delivered(loads, &contract.name)));
    short.filter(|(_, short)| *short > QUANTITY_TOLERANCE).collect()
}

fn delivered(loads: &[Load], contract: &str) -> f64 {
    loads.iter().filter(|load| load.contract.as_deref() == Some(contract)).map(Load::quantity).sum()
}

pub fn sold_for_cash(loads: &[Load], elevator: &Elevator) -> f64 {
    loads.iter().filter(|load| load.contract.is_none() && load.elevator == elevator.name).map(Load::quantity).sum()
}

pub fn drawn(loads: &[Load]) -> BTreeMap<&str, f64> {
    let mut drawn = BTreeMap::new();
    for draw in loads.iter().flat_map(|load| &load.draws) {
        *drawn.entry(draw.bin.as_str()).or_default() += draw.quantity;
    }
    drawn
}

fn overdrawn(scenario: &Scenario, loads: &[Load]) -> Vec<String> {
    let (notation, drawn) = (scenario.notation(), drawn(loads));
    let bins = scenario.bins.iter().map(|bin| {
        (
            format!("Bin \"{}\" is overdrawn", bin.name),
            drawn.get(bin.name.as_str()).unwrap_or(&0.0) - scenario.for_sale(bin),
        )
    });
    let elevators = scenario.elevators.iter().filter_map(|elevator| {
        Some((
            format!("Elevator \"{}\" is over its limit", elevator.name),
            sold_for_cash(loads, elevator) - scenario.room(elevator)?,
        ))
    });
    let contracts = scenario.contracts.iter().map(|contract| {
        (
            format!("Contract \"{}\" is overfilled", contract.name),
            delivered(loads, &contract.name) - scenario.owed(contract),
        )
    });
    let excesses = bins.chain(elevators).chain(contracts).filter(|(_, excess)| *excess > QUANTITY_TOLERANCE);
    excesses.map(|(rule, excess)| format!("{rule} by {}", notation.grain_amiss(excess))).collect()
}

/// The loading rules that one load breaks, each as the end of a sentence that starts with the load.
fn loading_faults(scenario: &Scenario, draws: &[Draw], bins: &[&Bin]) -> Vec<String> {
    let (total, mixing, notation) = (Draw::total(draws), &scenario.mixing, scenario.notation());
    let mut faults = Vec::new();
    if draws.is_empty() || draws.len() > mixing.max_bins as usize {
        faults.push(format!("draws from {}; it may draw from 1 to {}", counted(draws.len(), "bin"), mixing.max_bins));
    }
    if total > scenario.truck.capacity + QUANTITY_TOLERANCE {
        faults.push(format!(
            "holds {}, which is {} over the truck's {}",
            notation.grain(total),
            notation.grain_amiss(total - scenario.truck.capacity),
            notation.grain(scenario.truck.capacity)
        ));
    }
    for (index, (draw, bin)) in draws.iter().zip(bins).enumerate() {
        if draws[..index].iter().any(|earlier| earlier.bin == draw.bin) {
            faults.push(format!("names \"{}\" twice", draw.bin));
        } else if draw.quantity <= 0.0 {
            faults.push(format!("draws nothing from \"{}\"", draw.bin));
        } else if draw.quantity < mixing.min_share * total - QUANTITY_TOLERANCE {
            faults.push(format!(
                "takes under the smallest share, {}, from \"{}\"",
                percent(mixing.min_share),
                draw.bin
            ));
        } else if draws.len() > 1 && !bin.may_mix() {
            faults.push(format!("mixes \"{}\", which must not be mixed", draw.bin));
        }
    }
    faults
}

/// One load by itself, and the variance of its profit. A buyer who averages pays for it later.
fn price_load(scenario: &Scenario, load: &Load) -> Result<(PricedLoad, f64), Vec<String>> {
    let unknown = |kind: &str, name: &str| vec![format!("names {kind} \"{name}\", which the scenario does not have")];
    let bins = load.draws.iter().map(|draw| scenario.bin(&draw.bin).ok_or_else(|| unknown("the bin", &draw.bin)));
    let bins: Vec<&Bin> = bins.collect::<Result<_, _>>()?;
    let elevator = scenario.elevator(&load.elevator).ok_or_else(|| unknown("the elevator", &load.elevator))?;
    let faults = loading_faults(scenario, &load.draws, &bins);
    if !faults.is_empty() {
        return Err(faults);
    }
    let quality = quality_of(scenario, &load.draws);
    let (base, gauges) = match &load.contract {
        Some(name) => {
            let contract = scenario.contract(name).ok_or_else(|| unknown("the contract", name))?;
            if contract.elevator != load.elevator {
                return Err(vec![format!(
                    "is for contract \"{name}\", which is delivered to \"{}\"",
                    contract.elevator
                )]);
            }
            (contract.price, Gauge::of_contract(contract, |_| 0.0))
        }
        None if elevator.averages => {
            (0.0, Gauge::all(&elevator.schedules).iter().map(|gauge| gauge.split().0).collect())
        }
        None => (elevator.base_price, Gauge::all(&elevator.schedules)),
    };
    let mut offer = quote(base, &gauges, &quality, |attribute| scenario.test_error(attribute)).map_err(|name| {
        let result = quality.get(name).map(|&result| Attribute(name).show(result)).unwrap_or_default();
        vec![format!("is refused by {} for its {} of {result}", load.destination(), Attribute(name).words())]
    })?;
    if load.contract.is_some() {
        offer = Quote { expected: base, variance: 0.0, ..offer };
    }
    let total = load.quantity();
    let (mixing_cost, haul_cost) = costs(scenario, &bins, elevator, total);
    let profit = offer.expected * total - mixing_cost - haul_cost;
    let chance = scenario.has_risk().then_some(offer.chance);
    let priced =
        PricedLoad { load: load.clone(), quality, price: offer.posted, mixing_cost, haul_cost, profit, chance };
    Ok((priced, offer.variance * total * total))
}

/// The cost of mixing `total` from `bins`, and of hauling it from the last of them.
pub fn costs(scenario: &Scenario, bins: &[&Bin], elevator: &Elevator, total: f64) -> (f64, f64) {
    let mixing = &scenario.mixing;
    let pair_cost = |a: &Bin, b: &Bin| {
        let listed = mixing.pairs.iter().find(|pair| pair.bins.contains(&a.name) && pair.bins.contains(&b.name));
        listed.map(|pair| pair.cost).or(mixing.same_site_cost.filter(|_| a.site == b.site)).unwrap_or(mixing.cost)
    };
    let pairs = bins.iter().enumerate().flat_map(|(index, a)| bins[..index].iter().map(move |b| (a, b)));
    let dearest = pairs.map(|(a, b)| pair_cost(a, b)).fold(0.0, f64::max);
    let haul = bins.last().map(|last| scenario.haul(&last.site, elevator)).unwrap_or_default();
    (dearest * total, haul.per_unit * total.max(scenario.truck.min_billed) + haul.per_trip)
}

/// The quality of a mixture, from those of its bins that the scenario still has.
pub fn quality_of(scenario: &Scenario, draws: &[Draw]) -> Quality {
    let parts = draws.iter().filter_map(|draw| Some((draw.quantity, &scenario.bin(&draw.bin)?.quality)));
    mixture(&parts.collect::<Vec<_>>())
}

/// A hauled load's quality: what its ticket says, and otherwise what its bins say.
pub fn ticket_quality(scenario: &Scenario, ticket: &Ticket) -> Quality {
    let mut quality = quality_of(scenario, &ticket.draws);
    quality.extend(ticket.quality.clone());
    quality
}

/// What a hauled load earned, by its ticket and today's prices. `None` if the buyer would have refused it.
pub fn ticket_profit(scenario: &Scenario, ticket: &Ticket) -> Option<f64> {
    let (elevator, quality) = (scenario.elevator(&ticket.elevator)?, ticket_quality(scenario, ticket));
    let untested_error =
        |attribute: &str| if ticket.quality.contains_key(attribute) { 0.0 } else { scenario.test_error(attribute) };
    let price = match &ticket.contract {
        Some(name) => scenario.contract(name)?.price,
        None => quote(elevator.base_price, &Gauge::all(&elevator.schedules), &quality, untested_error).ok()?.expected,
    };
    let bins: Vec<&Bin> = ticket.draws.iter().filter_map(|draw| scenario.bin(&draw.bin)).collect();
    let (mixing_cost, haul_cost) = costs(scenario, &bins, elevator, ticket.quantity());
    Some(price * ticket.quantity() - mixing_cost - haul_cost)
}

/// The quantity and average quality of what an elevator has already bought for cash.
pub fn hauled_to(scenario: &Scenario, elevator: &Elevator) -> (f64, Quality) {
    let tickets = scenario.cash_tickets(elevator).map(|ticket| (ticket.quantity(), ticket_quality(scenario, ticket)));
    let is_complete =
        |quality: &Quality| elevator.schedules.iter().all(|schedule| quality.contains_key(&schedule.attribute));
    let tickets: Vec<(f64, Quality)> = tickets.filter(|(_, quality)| is_complete(quality)).collect();
    let parts: Vec<(f64, &Quality)> = tickets.iter().map(|(quantity, quality)| (*quantity, quality)).collect();
    (parts.iter().map(|(quantity, _)| quantity).sum(), mixture(&parts))
}

/// What a buyer who averages pays for an average quality whose error is `share` of one test's.
pub fn average_quote(scenario: &Scenario, elevator: &Elevator, average: &Quality, share: f64) -> Option<Quote> {
    let prices: Vec<Gauge> = Gauge::all(&elevator.schedules).iter().map(|gauge| gauge.split().1).collect();
    quote(elevator.base_price, &prices, average, |attribute| scenario.test_error(attribute) * share).ok()
}

/// Pays every cash load at `elevator` on the average of its tickets, past ones included.
/// Returns what that changes on the past tickets, and the variance of the whole settlement.
fn settle_average(scenario: &Scenario, elevator: &Elevator, loads: &mut [PricedLoad]) -> (f64, f64) {
    let is_pooled = |priced: &PricedLoad| priced.load.contract.is_none() && priced.load.elevator == elevator.name;
    let mut parts: Vec<(f64, &Quality)> = loads
        .iter()
        .filter(|priced| is_pooled(priced))
        .map(|priced| (priced.load.quantity(), &priced.quality))
        .collect();
    if parts.is_empty() {
        return (0.0, 0.0);
    }
    let squares: f64 = parts.iter().map(|(quantity, _)| quantity * quantity).sum();
    let (hauled, hauled_quality) = hauled_to(scenario, elevator);
    if hauled > 0.0 {
        parts.push((hauled, &hauled_quality));
    }
    let total: f64 = parts.iter().map(|(quantity, _)| quantity).sum();
    let Some(offer) = average_quote(scenario, elevator, &mixture(&parts), squares.sqrt() / total) else {
        return (0.0, 0.0);
    };
    for priced in loads.iter_mut().filter(|priced| is_pooled(priced)) {
        priced.price = offer.posted;
        priced.profit += offer.expected * priced.load.quantity();
        priced.chance = priced.chance.map(|accepted| accepted * offer.chance);
    }
    let before = average_quote(scenario, elevator, &hauled_quality, 0.0).map_or(0.0, |quote| quote.posted);
    (hauled * (offer.expected - before), offer.variance * total * total)
}
