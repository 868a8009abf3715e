//! An elevator's price sheet for one attribute, read the way the sheet prints it.

use serde::{Deserialize, Serialize};

use crate::common::fields::{Declared, fields};
use crate::common::json::is_default;
use crate::common::quality::{Limit, TOLERANCE};

/// Terms this close are the same, reached by different sums.
const SAME_TERMS: f64 = 1e-12;

fields!(
    #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
    #[serde(deny_unknown_fields)]
    pub struct Schedule {
        #[field("Name of the test", TestName)]
        pub attribute: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[field("Base price at", Test)]
        pub base: Option<f64>,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[field("Above the base")]
        pub above: Option<Steps>,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[field("Below the base")]
        pub below: Option<Steps>,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[field("Table")]
        pub table: Option<Vec<TableRow>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[field("Refused under", Test)]
        pub reject_below: Option<f64>,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[field("Refused over", Test)]
        pub reject_above: Option<f64>,
        /// The test result is rounded to a multiple of this, halves upward, before anything else.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[field("Test rounded to", TestGap)]
        pub round_to: Option<f64>,
        /// Its amounts are paid on the weight as delivered, as some drying charges are, and not on what shrink leaves.
        #[serde(default, skip_serializing_if = "is_default")]
        #[field("Charged on wet weight")]
        pub on_wet_weight: bool,
    }

    #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
    #[serde(deny_unknown_fields)]
    pub struct Steps {
        #[field("For each", TestGap)]
        pub step: f64,
        #[field("Add", MoneyPerGrain)]
        pub amount: f64,
        /// Of the base price, added like `amount`.
        #[serde(default, skip_serializing_if = "is_default")]
        #[field("Add, of the price", Fixed("%"))]
        pub percent: f64,
        #[serde(default, skip_serializing_if = "is_default")]
        #[field("A part step")]
        pub count: Count,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[field("Most steps")]
        pub max_steps: Option<u32>,
        /// Percent of the weight, per step.
        #[serde(default, skip_serializing_if = "is_default")]
        #[field("Shrink each step", Fixed("%"))]
        pub shrink: f64,
        /// The rate that takes over after `max_steps`.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[field("After those steps")]
        pub then: Option<Box<Steps>>,
    }
);

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Count {
    #[default]
    Whole,
    Part,
    /// A part step counts for its part.
    ProRata,
}

impl Declared for Count {
    type Bare = String;
}

fields!(
    #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
    #[serde(deny_unknown_fields)]
    pub struct TableRow {
        #[field("From", Test)]
        pub from: f64,
        #[field("Add", MoneyPerGrain)]
        pub amount: f64,
        /// Of the base price, added like `amount`.
        #[serde(default, skip_serializing_if = "is_default")]
        #[field("Add, of the price", Fixed("%"))]
        pub percent: f64,
        #[serde(default, skip_serializing_if = "is_default")]
        #[field("Shrink", Fixed("%"))]
        pub shrink: f64,
    }
);

/// What a test result does to a load: `amount` goes on the price, `kept` of the weight is paid for, and `wet` is paid
/// on the whole weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Terms {
    pub amount: f64,
    pub kept: f64,
    pub wet: f64,
}

impl Terms {
    pub const NEUTRAL: Self = Self { amount: 0.0, kept: 1.0, wet: 0.0 };

    /// Amounts add. Each shrink is taken from the weight that the others leave.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        Self { amount: self.amount + other.amount, kept: self.kept * other.kept, wet: self.wet + other.wet }
    }

    pub fn price(self, base: f64) -> f64 {
        (base + self.amount) * self.kept + self.wet
    }

    pub fn is_as_good_as(self, other: Self) -> bool {
        let pairs = [(self.amount, other.amount), (self.kept, other.kept), (self.wet, other.wet)];
        pairs.iter().all(|(own, other)| *own >= other - SAME_TERMS)
    }
}

impl Steps {
    /// The amount and the shrink for a result `distance` from the base.
    fn accrued(&self, distance: f64) -> (f64, f64) {
        let exact = distance / self.step;
        let counted = match self.count {
            Count::Whole => (exact + TOLERANCE).floor(),
            Count::Part => (exact - TOLERANCE).ceil(),
            Count::ProRata => exact,
        };
        let cap = self.max_steps.map_or(f64::INFINITY, f64::from);
        let (amount, shrink) = match &self.then {
            Some(next) if exact > cap => next.accrued(distance - cap * self.step),
            _ => (0.0, 0.0),
        };
        (amount + counted.min(cap) * self.amount, shrink + counted.min(cap) * self.shrink)
    }

    fn at_price(&self, price: f64) -> Self {
        let then = self.then.as_ref().map(|next| Box::new(next.at_price(price)));
        Self { amount: self.amount + self.percent * price / 100.0, percent: 0.0, then, ..*self }
    }

    /// Each rate, with the distances from the base at which it starts and ends.
    pub fn tiers(&self) -> impl Iterator<Item = (&Steps, f64, f64)> {
        std::iter::successors(Some(self), |steps| steps.then.as_deref()).scan(0.0, |start: &mut f64, steps| {
            let end = *start + steps.max_steps.map_or(f64::INFINITY, f64::from) * steps.step;
            Some((steps, std::mem::replace(start, end), end))
        })
    }
}

impl Schedule {
    pub fn limit(&self) -> Limit {
        Limit { min: self.reject_below, max: self.reject_above }
    }

    fn reported(&self, result: f64) -> f64 {
        self.round_to.map_or(result, |unit| (result / unit + 0.5 + TOLERANCE).floor() * unit)
    }

    pub fn accepts(&self, result: f64) -> bool {
        self.limit().admits(self.reported(result))
    }

    /// The same schedule with its percentages turned into amounts, for a base price.
    #[must_use]
    pub fn at_price(&self, price: f64) -> Self {
        let row = |row: &TableRow| TableRow { amount: row.amount + row.percent * price / 100.0, percent: 0.0, ..*row };
        Self {
            attribute: self.attribute.clone(),
            above: self.above.as_ref().map(|steps| steps.at_price(price)),
            below: self.below.as_ref().map(|steps| steps.at_price(price)),
            table: self.table.as_ref().map(|rows| rows.iter().map(row).collect()),
            ..*self
        }
    }

    #[must_use]
    pub fn limits_alone(&self) -> Self {
        let attribute = self.attribute.clone();
        Self { attribute, base: None, above: None, below: None, table: None, on_wet_weight: false, ..*self }
    }

    #[must_use]
    pub fn prices_alone(&self) -> Self {
        Self { reject_below: None, reject_above: None, ..self.clone() }
    }

    fn rates(&self) -> impl Iterator<Item = &Steps> {
        self.above.iter().chain(&self.below).flat_map(Steps::tiers).map(|(steps, ..)| steps)
    }

    /// Whether its terms change between its edges. A rounded result makes steps of any rate.
    pub fn is_sloped(&self) -> bool {
        self.round_to.is_none() && self.rates().any(|steps| steps.count == Count::ProRata)
    }

    /// The fastest that its amount, and the share of the weight kept, change with the result between its edges.
    pub fn steepest(&self) -> [f64; 2] {
        let sloped = self.rates().filter(|steps| steps.count == Count::ProRata && self.round_to.is_none());
        sloped.fold([0.0; 2], |[amount, kept]: [f64; 2], steps| {
            [amount.max(steps.amount.abs() / steps.step), kept.max(steps.shrink / 100.0 / steps.step)]
        })
    }

    pub fn shrinks(&self) -> bool {
        self.rates().any(|steps| steps.shrink > 0.0) || self.table.iter().flatten().any(|row| row.shrink > 0.0)
    }

    /// Percentages count only once `at_price` has turned them into amounts.
    pub fn terms(&self, result: f64) -> Terms {
        let result = self.reported(result);
        let (amount, shrink) = match (&self.table, self.base) {
            (Some(table), _) => {
                let row = &table[table.partition_point(|row| row.from <= result + TOLERANCE).saturating_sub(1)];
                (row.amount, row.shrink)
            }
            (None, Some(base)) => {
                let side = if result >= base { &self.above } else { &self.below };
                side.as_ref().map_or((0.0, 0.0), |steps| steps.accrued((result - base).abs()))
            }
            (None, None) => (0.0, 0.0),
        };
        let (amount, wet) = if self.on_wet_weight { (0.0, amount) } else { (amount, 0.0) };
        Terms { amount, kept: (1.0 - shrink / 100.0).max(0.0), wet }
    }

    /// For each rate: the first of its steps between `low` and `high`, the signed step, and how many there are.
    fn runs(&self, low: f64, high: f64) -> impl Iterator<Item = (f64, f64, f64)> {
        let base = self.base.unwrap_or(0.0);
        let sides = [(&self.above, 1.0, low - base, high - base), (&self.below, -1.0, base - high, base - low)];
        sides.into_iter().flat_map(move |(side, sign, near, far)| {
            side.iter().flat_map(Steps::tiers).map(move |(steps, start, end)| {
                let step = match (steps.count, self.round_to) {
                    (Count::ProRata, Some(unit)) => unit,
                    // Its only edges are its two ends.
                    (Count::ProRata, None) if end.is_finite() => {
                        return (base + sign * start, sign * (end - start), 2.0);
                    }
                    (Count::ProRata, None) => return (base + sign * start, 0.0, 1.0),
                    _ => steps.step,
                };
                let first = ((near - start) / step).floor().max(0.0);
                let last = ((far.min(end) - start) / step).ceil();
                (base + sign * (start + first * step), sign * step, (last - first + 1.0).max(0.0))
            })
        })
    }

    pub fn steps_between(&self, low: f64, high: f64) -> f64 {
        self.runs(low, high).map(|(_, _, count)| count).sum()
    }

    /// Every result between `low` and `high` at which the terms may change, and some at which they do not.
    pub fn edges(&self, low: f64, high: f64) -> Vec<f64> {
        let margin = self.round_to.unwrap_or(0.0);
        let steps = self.runs(low - margin, high + margin);
        let steps =
            steps.flat_map(|(first, step, count)| (0..count as u32).map(move |index| first + f64::from(index) * step));
        let rows = self.table.iter().flatten().map(|row| row.from);
        let printed = steps.chain(rows).chain(self.reject_below).chain(self.reject_above);
        match self.round_to {
            None => printed.collect(),
            Some(unit) => {
                printed.flat_map(|edge| [-0.5, 0.5].map(|half| ((edge / unit).round() + half) * unit)).collect()
            }
        }
    }

    /// The widest step, which scales how near an edge counts as on it.
    pub fn widest_step(&self) -> f64 {
        self.rates().map(|steps| steps.step).chain(self.round_to).fold(0.0, f64::max)
    }
}
