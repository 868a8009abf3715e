//! The expected price of any mix, where errors depend on the mix or the sheet is not one scale for each test.
//!
//! A tier pays when it takes the load and no better tier does. Grades are nested, so that is "it takes the load"
//! less "it and the grade above take it", and a contract joins in by inclusion and exclusion. Each such term is a
//! product over independent tests, of one `Curve` each.

use std::cell::RefCell;
use std::rc::Rc;

use super::cells::Shares;
use super::curve::{Curve, Means};
use super::hauls::Loadout;
use super::market::Market;
use crate::common::quality::Blending;
use crate::mix::estimates::Belief;
use crate::mix::gauge::Gauge;
use crate::mix::offer::{Offer, Tier};

struct Test {
    belief: Rc<Belief>,
    column: usize,
    is_certain: bool,
    /// Each different curve, with the terms that read it, by number.
    curves: Vec<(Rc<Curve>, Vec<usize>)>,
}

struct Term {
    sign: f64,
    base: f64,
}

pub struct Surface {
    elevator: usize,
    tests: Vec<Test>,
    /// With a contract, the first is the contract's.
    terms: Vec<Term>,
    is_contract: bool,
    is_linear: bool,
    work: u64,
    scratch: RefCell<Vec<Means>>,
}

/// Each term's sign and tier, and the other tiers that must take the load too.
fn expansion(offer: &Offer) -> Vec<(f64, &Tier, Vec<&Tier>)> {
    let (contract, cash) = offer.tiers.split_at(usize::from(offer.is_contract));
    let mut terms = Vec::new();
    for (index, tier) in cash.iter().enumerate() {
        terms.push((1.0, tier, Vec::new()));
        terms.extend(index.checked_sub(1).map(|above| (-1.0, tier, vec![&cash[above]])));
    }
    let Some(contract) = contract.first() else { return terms };
    let met = terms.iter().map(|(sign, tier, others)| (-sign, *tier, [&others[..], &[contract]].concat()));
    [(1.0, contract, Vec::new())].into_iter().chain(met).chain(terms.clone()).collect()
}

impl Surface {
    pub fn new(market: &mut Market, offer: &Offer, elevator: usize, crop: usize) -> Self {
        let terms = expansion(offer);
        let mut test = |attribute: &str| {
            let (belief, span) = (market.beliefs.shared(attribute), market.span(crop, attribute));
            let widest = belief.widest_deviation(market.bins_of(crop), elevator);
            let mut curves: Vec<(Rc<Curve>, Vec<usize>)> = Vec::new();
            for (number, (_, tier, others)) in terms.iter().enumerate() {
                let limits = others.iter().filter_map(|other| other.gauge(attribute)).map(Gauge::limits);
                let Some(gauge) = tier.gauge(attribute).cloned().into_iter().chain(limits).reduce(Gauge::within) else {
                    continue;
                };
                let curve = market.curves.shared(gauge, span, widest);
                match curves.iter_mut().find(|(known, _)| Rc::ptr_eq(known, &curve)) {
                    Some((_, readers)) => readers.push(number),
                    None => curves.push((curve, vec![number])),
                }
            }
            Test { column: market.column(attribute), is_certain: widest == 0.0, curves, belief }
        };
        let tests: Vec<Test> = offer.attributes().into_iter().map(&mut test).collect();
        // A pro rata shrink multiplies the price, and a falling number is not linear in the shares.
        let bends = offer.tiers.iter().flat_map(|tier| &tier.gauges).any(|gauge| {
            let is_by_weight = market.beliefs[&gauge.attribute].blending == Blending::ByWeight;
            gauge.is_sloped() && (!is_by_weight || gauge.schedules().iter().any(|schedule| schedule.shrinks()))
        });
        Self {
            elevator,
            is_linear: !bends && tests.iter().all(|test| test.is_certain),
            work: tests.iter().map(|test| (25 + 15 * test.curves.len() + 5 * terms.len()) as u64).sum(),
            tests,
            terms: terms.iter().map(|(sign, tier, _)| Term { sign: *sign, base: tier.base }).collect(),
            is_contract: offer.is_contract,
            scratch: RefCell::default(),
        }
    }

    /// Whether the price is linear in the shares within each cell.
    pub fn is_linear(&self) -> bool {
        self.is_linear
    }

    /// The work of one `price`.
    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn price(&self, loadout: &Loadout, shares: Shares, extra: f64) -> f64 {
        // An unmixed load is priced exactly, so that the baseline is never short by the table's error.
        self.mean(loadout, shares, extra, loadout.bins().len() == 1).min(self.cap(extra))
    }

    /// A miss earns no more than its contract. The checker caps each outcome, where this caps their mean.
    pub fn cap(&self, extra: f64) -> f64 {
        if self.is_contract { self.terms[0].base + extra } else { f64::INFINITY }
    }

    /// The mean price before any cap: from the tables, unless it is to be exact.
    pub fn mean(&self, loadout: &Loadout, shares: Shares, extra: f64, is_exact: bool) -> f64 {
        let (parts, mut joint) = (loadout.parts(shares), self.scratch.borrow_mut());
        let parts = &parts[..loadout.bins().len()];
        joint.clear();
        joint.extend(self.terms.iter().map(|term| Means {
            taken: 1.0,
            kept: 1.0,
            earned: term.base + extra,
            wet: 0.0,
        }));
        for test in &self.tests {
            let result = test.belief.result(parts, self.elevator);
            for (curve, readers) in &test.curves {
                let means = if is_exact { curve.computed(result) } else { curve.at(result) };
                readers.iter().for_each(|&term| joint[term] = joint[term].and(means));
            }
        }
        joint.iter().zip(&self.terms).map(|(means, term)| term.sign * (means.earned + means.wet)).sum()
    }

    pub fn uncertain_tests(&self) -> impl Iterator<Item = &Belief> {
        self.tests.iter().filter(|test| !test.is_certain).map(|test| &*test.belief)
    }

    /// The uncertain test that varies most over `points`: its column, and that range in its own deviations.
    pub fn widest_range(&self, loadout: &Loadout, points: &[Shares]) -> Option<(usize, f64)> {
        let range = |test: &Test| {
            let (mut low, mut high, mut variance) = (f64::INFINITY, f64::NEG_INFINITY, f64::INFINITY);
            for &point in points {
                let result = test.belief.result(&loadout.parts(point)[..loadout.bins().len()], self.elevator);
                (low, high, variance) = (low.min(result.mean), high.max(result.mean), variance.min(result.variance));
            }
            (test.column, if high > low && variance > 0.0 { (high - low) / variance.sqrt() } else { 0.0 })
        };
        self.tests.iter().filter(|test| !test.is_certain).map(range).max_by(|a, b| a.1.total_cmp(&b.1))
    }
}
