//! What pro rata rates add to a price's curvature, which `curvature` finds for a sheet that stays put.
//!
//! Between its edges a sheet pays `g = (base + amounts) × kept + wet`, with each factor linear in the results. If the
//! amounts change at a rate of at most a, and the weights kept at s, then on a sheet whose prices span R:
//!
//! ```text
//! |g'| ≤ a + R s        |g''| ≤ 2 a s + R s²
//! ```
//!
//! A test with no error moves the sheet itself as the mix changes, which adds `2 |g'| E|p'/p| + |g''|` to `|P''|`.
//! One with an error is followed in slices, and taking a slice h wide at its mean is out by at most `|g''| h² / 8`.

use super::market::{Buyer, Market};
use crate::common::quality::Blending;
use crate::mix::gauge::{Gauge, SLICES_PER_DEVIATION};

/// A tier's slices count in up to four of a surface's terms, and once more in the checker.
const SLICINGS: f64 = 5.0;

/// The rates of one buyer's sloped schedules, as a and s for a unit of their tests.
#[derive(Default)]
pub struct ProRata {
    /// For tests that can have no error, each with its column of `Market::readings`.
    certain: Vec<(usize, [f64; 2])>,
    /// For each test, over the width of a slice.
    sliced: Vec<[f64; 2]>,
}

fn bend([amount, kept]: [f64; 2], range: f64) -> f64 {
    kept * (2.0 * amount + range * kept)
}

impl ProRata {
    /// Takes in a gauge whose results are within `reach`, with deviations up to `widest`. `None` where the limits
    /// above fail: if its shrink can take the whole load, or its test does not blend by weight.
    pub fn add(
        &mut self,
        market: &mut Market,
        buyer: &Buyer,
        gauge: &Gauge,
        reach: [f64; 2],
        widest: f64,
    ) -> Option<()> {
        let mut rates = [0.0; 2];
        for schedule in gauge.schedules().iter().filter(|schedule| schedule.is_sloped()) {
            if reach.iter().any(|&end| schedule.terms(gauge.calibration.printed(end)).kept == 0.0) {
                return None;
            }
            let own = schedule.steepest();
            rates = [0, 1].map(|at| rates[at] + own[at] * gauge.calibration.factor);
        }
        let belief = market.beliefs.shared(&gauge.attribute);
        let is_moving = rates != [0.0; 2] && belief.can_be_certain(market.bins_of(buyer.crop), buyer.elevator);
        if is_moving {
            self.certain.push((market.column(&gauge.attribute), rates));
        }
        self.sliced.push(rates.map(|rate| rate * widest / SLICES_PER_DEVIATION));
        (belief.blending == Blending::ByWeight || !(is_moving || rates[1] > 0.0)).then_some(())
    }

    /// The most that a surface's exact price and the checker's can differ by their slices.
    pub fn slicing_error(&self, range: f64) -> f64 {
        self.sliced.iter().map(|&rates| SLICINGS * bend(rates, range) / 8.0).sum()
    }

    /// What the tests with no error add to `|P''|` for a mix of `bins`. `drift` is the most of `E|p'/p|`.
    pub fn curvature(&self, market: &Market, [first, second]: [usize; 2], range: f64, drift: f64) -> f64 {
        let rates = self.certain.iter().fold([0.0; 2], |sums, &(column, rates)| {
            let gap = (market.readings[first][column] - market.readings[second][column]).abs();
            [0, 1].map(|at| sums[at] + gap * rates[at])
        });
        let slope = rates[0] + range * rates[1];
        if slope > 0.0 { 2.0 * slope * drift + bend(rates, range) } else { 0.0 }
    }
}
