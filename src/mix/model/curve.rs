//! One gauge's mean terms for a result of any mean and variance, from a table that is filled in as it is read.
//!
//! The mean terms obey the heat equation in the variance, so they are smooth in both, and straight lines between
//! entries are good to about a thousandth of the nearest jump.

use std::cell::RefCell;
use std::rc::Rc;

use crate::common::normal::{self, Normal};
use crate::common::schedule::Terms;
use crate::mix::gauge::Gauge;

const ENTRIES_PER_DEVIATION: f64 = 10.0;
/// A row for each variance that its exponent and this many bits of its mantissa can spell: 8 rows to a doubling.
const MANTISSA_BITS: u32 = 3;
const DROPPED_BITS: u32 = f64::MANTISSA_DIGITS - 1 - MANTISSA_BITS;
/// A deviation under this share of the span would need too long a row, and meets so few edges that it needs none.
const SMALLEST_TABLED: f64 = 1.0 / 300.0;
/// Chances beyond this many deviations are under one in ten million, which is lost in the table's own error.
const REACH: f64 = 5.5;

/// Means over the outcomes in which the load is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Means {
    pub taken: f64,
    pub kept: f64,
    /// Amounts paid on the weight kept, and on the weight as loaded.
    pub earned: f64,
    pub wet: f64,
}

impl Means {
    /// Joins two independent tests.
    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self {
            taken: self.taken * other.taken,
            kept: self.kept * other.kept,
            earned: self.earned * other.kept + self.kept * other.earned,
            wet: self.wet * other.taken + self.taken * other.wet,
        }
    }

    #[inline(always)]
    fn plus(self, weight: f64, other: Self) -> Self {
        Self {
            taken: self.taken + weight * other.taken,
            kept: self.kept + weight * other.kept,
            earned: self.earned + weight * other.earned,
            wet: self.wet + weight * other.wet,
        }
    }

    pub fn of(terms: Option<Terms>) -> Self {
        terms.map_or(Self::default(), |it| Self { taken: 1.0, kept: it.kept, earned: it.amount * it.kept, wet: it.wet })
    }
}

/// The entries for one variance, from the span's low end up.
struct Row {
    entries_per_unit: f64,
    entries: Vec<Option<Means>>,
}

pub struct Curve {
    gauge: Gauge,
    span: (f64, f64),
    /// The terms below every edge, then each edge with its jump. Empty where terms are pro rata.
    ladder: Vec<(f64, Means)>,
    first_row: u64,
    rows: RefCell<Vec<Option<Row>>>,
}

/// The curves made so far. Buyers with the same gauge share one, so that fewer tables are filled and kept in the cache.
#[derive(Clone, Default)]
pub struct Curves(Vec<([f64; 3], Rc<Curve>)>);

impl Curves {
    /// See `Curve::new`.
    pub fn shared(&mut self, gauge: Gauge, span: (f64, f64), widest: f64) -> Rc<Curve> {
        let reach = [span.0, span.1, widest];
        let known = self.0.iter().find(|(own, curve)| *own == reach && curve.gauge == gauge);
        known.map(|(_, curve)| curve.clone()).unwrap_or_else(|| {
            let curve = Rc::new(Curve::new(gauge, span, widest));
            self.0.push((reach, curve.clone()));
            curve
        })
    }
}

impl Curve {
    /// For means within `span`, and deviations up to `widest`.
    pub fn new(gauge: Gauge, span: (f64, f64), widest: f64) -> Self {
        let span = (span.0 - widest, span.1 + widest);
        let (mut ladder, mut below) = (Vec::new(), Means::default());
        for (from, _, terms) in gauge.stretches(span.0 - REACH * widest, span.1 + REACH * widest) {
            if Means::of(terms) != below || ladder.is_empty() {
                let edge = if ladder.is_empty() { f64::NEG_INFINITY } else { from };
                ladder.push((edge, Means::of(terms).plus(-1.0, below)));
                below = Means::of(terms);
            }
        }
        if gauge.is_sloped() {
            ladder.clear();
        }
        let first_row = (SMALLEST_TABLED * (span.1 - span.0)).powi(2).to_bits() >> DROPPED_BITS;
        Self { gauge, span, ladder, first_row, rows: RefCell::default() }
    }

    #[inline(always)]
    pub fn at(&self, result: Normal) -> Means {
        let row = result.variance.to_bits() >> DROPPED_BITS;
        if let [(_, level)] = self.ladder[..]
            && result.variance > 0.0
        {
            return level;
        } else if row <= self.first_row || !(self.span.0..self.span.1).contains(&result.mean) {
            return self.computed(result);
        }
        let [low, high] = [row, row + 1].map(|row| f64::from_bits(row << DROPPED_BITS));
        let share = (result.variance - low) / (high - low);
        let along = |row: u64, weight: f64, sum: Means| self.add_along(row, result.mean, weight, sum);
        along(row + 1, share, along(row, 1.0 - share, Means::default()))
    }

    /// `sum`, plus `weight` times the row's value at `mean`.
    fn add_along(&self, number: u64, mean: f64, weight: f64, sum: Means) -> Means {
        let (mut rows, place) = (self.rows.borrow_mut(), (number - self.first_row) as usize);
        if rows.len() <= place {
            rows.resize_with(place + 1, || None);
        }
        let variance = f64::from_bits(number << DROPPED_BITS);
        let Row { entries_per_unit, entries } = rows[place].get_or_insert_with(|| {
            let entries_per_unit = ENTRIES_PER_DEVIATION / variance.sqrt();
            Row { entries_per_unit, entries: vec![None; ((self.span.1 - self.span.0) * entries_per_unit) as usize + 2] }
        });
        let position = (mean - self.span.0) * *entries_per_unit;
        let (before, share) = (position as usize, position - (position as usize) as f64);
        let mut entry = |at: usize| {
            let mean = self.span.0 + at as f64 / *entries_per_unit;
            *entries[at].get_or_insert_with(|| self.computed(Normal { mean, variance }))
        };
        sum.plus(weight * (1.0 - share), entry(before)).plus(weight * share, entry(before + 1))
    }

    /// The same without the table.
    pub fn computed(&self, result: Normal) -> Means {
        if result.variance == 0.0 {
            return Means::of(self.gauge.terms(result.mean));
        } else if self.ladder.is_empty() {
            let outcomes = self.gauge.outcomes(result).into_iter();
            return outcomes.fold(Means::default(), |sum, (chance, terms)| sum.plus(chance, Means::of(terms)));
        }
        let deviation = result.deviation();
        let scores = self.ladder.iter().map(|&(edge, jump)| ((result.mean - edge) / deviation, jump));
        scores
            .take_while(|(z, _)| *z > -REACH)
            .fold(Means::default(), |sum, (z, jump)| sum.plus(if z > REACH { 1.0 } else { normal::below(z) }, jump))
    }
}
