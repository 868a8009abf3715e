use std::collections::BTreeMap;
use std::rc::Rc;

use super::harvest::Harvest;
use crate::blend::plan::{Part, Proposal};
use crate::blend::scenario::STEPS;
use crate::common::order::Order;
use crate::common::standing::Standing;

/// A search's plan, before the checker has seen it.
pub struct Draft {
    pub lots: Vec<Proposal>,
    pub standing: Standing,
}

/// Where every step of grain is, with exact running totals. Loads may be lifted out while they are re-planned.
#[derive(Clone)]
pub struct Ledger {
    pub harvest: Rc<Harvest>,
    amounts: Vec<u32>,
    /// For each load, how many choices have some of it.
    pieces: Vec<u8>,
    /// For each rule, how far it is over its need.
    spare: Vec<i128>,
    earned: i128,
    broken: usize,
    splits: usize,
    touched: usize,
}

impl Ledger {
    /// No load is anywhere yet.
    pub fn empty(harvest: &Rc<Harvest>) -> Self {
        Self {
            harvest: harvest.clone(),
            amounts: vec![0; harvest.choices.len()],
            pieces: vec![0; harvest.steps.len()],
            spare: harvest.rules.iter().map(|rule| -rule.need).collect(),
            earned: 0,
            broken: harvest.contracts.len(),
            splits: 0,
            touched: 0,
        }
    }

    pub fn as_delivered(harvest: &Rc<Harvest>) -> Self {
        let mut ledger = Self::empty(harvest);
        for load in harvest.loads() {
            ledger.add(harvest.stay(load), harvest.steps[load]);
        }
        ledger
    }

    /// From lots that have passed the checker. Parts that do no good in their lot stay as delivered.
    pub fn from_lots(harvest: &Rc<Harvest>, lots: &[Proposal]) -> Self {
        let scenario = &harvest.scenario;
        let loads: BTreeMap<&String, usize> = scenario.loads.iter().map(|load| &load.name).zip(0..).collect();
        let mut ledger = Self::as_delivered(harvest);
        for lot in lots {
            let is_lot = |at: usize| scenario.grades[harvest.grade_of(at)].name == lot.grade;
            for part in &lot.parts {
                let load = loads[&part.load];
                if let Some(to) = harvest.choices_of(load).find(|&to| harvest.choices[to].lot.is_some_and(is_lot)) {
                    ledger.shift(harvest.stay(load), to, (part.quantity * STEPS).round() as i64);
                }
            }
        }
        ledger
    }

    /// Adds steps to a choice, or takes them away.
    pub fn add(&mut self, choice: usize, steps: i64) {
        let harvest = &*self.harvest;
        let (load, stay) = (harvest.choices[choice].load, harvest.stay(harvest.choices[choice].load));
        let tally =
            |pieces: u8, staying: u32| (pieces.saturating_sub(1).into(), (pieces > (staying > 0).into()).into());
        let (splits, touched): (usize, usize) = tally(self.pieces[load], self.amounts[stay]);
        self.pieces[load] -= u8::from(self.amounts[choice] > 0);
        self.amounts[choice] = (i64::from(self.amounts[choice]) + steps) as u32;
        self.pieces[load] += u8::from(self.amounts[choice] > 0);
        let now = tally(self.pieces[load], self.amounts[stay]);
        (self.splits, self.touched) = (self.splits + now.0 - splits, self.touched + now.1 - touched);
        self.earned += i128::from(harvest.choices[choice].gain) * i128::from(steps);
        for rule in harvest.rules_of(choice) {
            self.broken -= usize::from(self.spare[rule] < 0);
            self.spare[rule] += i128::from(harvest.excess(rule, load)) * i128::from(steps);
            self.broken += usize::from(self.spare[rule] < 0);
        }
    }

    pub fn shift(&mut self, from: usize, to: usize, steps: i64) {
        self.add(from, -steps);
        self.add(to, steps);
    }

    /// Takes a load out altogether.
    pub fn lift(&mut self, load: usize) {
        for choice in self.harvest.choices_of(load) {
            if self.amounts[choice] > 0 {
                self.add(choice, -self.amount(choice));
            }
        }
    }

    pub fn amount(&self, choice: usize) -> i64 {
        self.amounts[choice].into()
    }

    /// The choices that have some of a load.
    pub fn places(&self, load: usize) -> impl Iterator<Item = usize> + '_ {
        self.harvest.choices_of(load).filter(|&choice| self.amounts[choice] > 0)
    }

    /// The choice that has most of a load.
    pub fn place(&self, load: usize) -> usize {
        self.harvest.choices_of(load).max_by_key(|&choice| self.amounts[choice]).expect("a load can always stay")
    }

    pub fn is_split(&self, load: usize) -> bool {
        self.pieces[load] > 1
    }

    pub fn is_broken(&self, rule: usize) -> bool {
        self.spare[rule] < 0
    }

    pub fn exact_spare(&self, rule: usize) -> i128 {
        self.spare[rule]
    }

    /// On the rule's scale; negative where it is broken.
    pub fn spare(&self, rule: usize) -> f64 {
        self.spare[rule] as f64 * self.harvest.rules[rule].scale
    }

    /// Whether a choice's rules would hold with `steps` added to it.
    pub fn allows(&self, choice: usize, steps: i64) -> bool {
        let load = self.harvest.choices[choice].load;
        self.harvest.rules_of(choice).all(|rule| {
            let change = i128::from(self.harvest.excess(rule, load)) * i128::from(steps);
            change >= 0 || self.spare[rule] + change >= 0
        })
    }

    /// Whether every limit and contract holds.
    pub fn is_sound(&self) -> bool {
        self.broken == 0
    }

    pub fn uplift(&self) -> f64 {
        Harvest::money(self.earned)
    }

    pub fn splits(&self) -> usize {
        self.splits
    }

    pub fn touched(&self) -> usize {
        self.touched
    }

    /// More uplift wins; then fewer loads touched; then fewer splits.
    pub fn beats(&self, other: &Self) -> bool {
        (self.earned, other.touched, other.splits) > (other.earned, self.touched, self.splits)
    }

    pub fn standing(&self, bound: Option<f64>) -> Standing {
        Standing { objective: self.uplift(), baseline: 0.0, bound }
    }

    /// The lots, zone by zone and dearest first.
    pub fn draft(&self, bound: Option<f64>) -> Draft {
        let (harvest, scenario) = (&self.harvest, &self.harvest.scenario);
        let mut parts = vec![Vec::new(); harvest.lots.len()];
        for (choice, &steps) in harvest.choices.iter().zip(&self.amounts).filter(|(_, steps)| **steps > 0) {
            if let Some(lot) = choice.lot {
                parts[lot]
                    .push(Part { load: scenario.loads[choice.load].name.clone(), quantity: f64::from(steps) / STEPS });
            }
        }
        let (grade, zone) = (|lot| &scenario.grades[harvest.grade_of(lot)], |lot: usize| lot / scenario.grades.len());
        let mut order: Vec<usize> = (0..parts.len()).filter(|&lot| !parts[lot].is_empty()).collect();
        order.order_by(|&a, &b| zone(a).cmp(&zone(b)).then(grade(b).price.total_cmp(&grade(a).price)));
        let lot = |lot: usize| Proposal { grade: grade(lot).name.clone(), parts: std::mem::take(&mut parts[lot]) };
        Draft { lots: order.into_iter().map(lot).collect(), standing: self.standing(bound) }
    }
}
