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
#[derive(Default)]
struct Row {
    entries_per_unit: f64,
    entries: Vec<Option<Means>>,
}

impl Row {
    /// The share of the way between the two entries around `offset`, and those entries, if both are filled in.
    #[inline(always)]
    fn around(&self, offset: f64) -> Option<(f64, Means, Means)> {
        let position = offset * self.entries_per_unit;
        let before = position as u32;
        let [Some(first), Some(second), ..] = *self.entries.get(before as usize..)? else { return None };
        Some((position - f64::from(before), first, second))
    }
}

pub struct Curve {
    gauge: Gauge,
    span: (f64, f64),
    /// The terms below every edge, then each edge with its jump. Empty where terms are pro rata.
    ladder: Vec<(f64, Means)>,
    first_row: u64,
    rows: RefCell<Vec<Row>>,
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
        let share = (result.variance.to_bits() - (row << DROPPED_BITS)) as i64 as f64 / (1_u64 << DROPPED_BITS) as f64;
        let (mut rows, mut sum) = (self.rows.borrow_mut(), Means::default());
        for (row, weight) in [(row, 1.0 - share), (row + 1, share)] {
            let place = (row - self.first_row) as usize;
            let (share, before, after) = loop {
                match rows.get(place).and_then(|row| row.around(result.mean - self.span.0)) {
                    Some(found) => break found,
                    None => self.fill(&mut rows, place, result.mean),
                }
            };
            sum = sum.plus(weight * (1.0 - share), before).plus(weight * share, after);
        }
        sum
    }

    /// Works out the two entries around `mean` in the row at `place`.
    #[cold]
    fn fill(&self, rows: &mut Vec<Row>, place: usize, mean: f64) {
        rows.resize_with(rows.len().max(place + 1), Row::default);
        let (row, variance) = (&mut rows[place], f64::from_bits((self.first_row + place as u64) << DROPPED_BITS));
        row.entries_per_unit = ENTRIES_PER_DEVIATION / variance.sqrt();
        row.entries.resize(((self.span.1 - self.span.0) * row.entries_per_unit) as usize + 2, None);
        let before = ((mean - self.span.0) * row.entries_per_unit) as usize;
        for at in before..before + 2 {
            let mean = self.span.0 + at as f64 / row.entries_per_unit;
            row.entries[at].get_or_insert_with(|| self.computed(Normal { mean, variance }));
        }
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
