//! The best rates for plots that share them. Once the blends are given, every zone is a small problem of its own.
//!
//! The best supply often lies on a corner of its curve, where Newton's method has no footing. So each corner is
//! rounded off over `width` either side, and a cap is a wall that is as soft as that.
#![allow(clippy::needless_range_loop, reason = "matrix algebra reads best with indices")]

use super::quadratic::Quadratic;
use crate::fertilize::model::{Mixture, Model, PRICE, Plot, Rates, delivered};
use crate::fertilize::scenario::MOST_BLENDS;

const MOST_STEPS: usize = 60;
/// In a larger zone the corners are too many, and each too slight, to stop at.
const MOST_PLOTS_WITH_CORNERS: usize = 4;

/// A zone's profit per area, and how it changes with the nutrients given.
#[derive(Default)]
struct Earning {
    value: f64,
    slope: [f64; 4],
    bend: [[f64; 4]; 4],
}

impl Earning {
    /// How the slope changes for each unit of `blend`.
    #[inline(always)]
    fn bent_by(&self, blend: &Mixture) -> [f64; 4] {
        let [n, p, k, s] = &self.bend;
        [dot(n, blend), dot(p, blend), dot(k, blend), dot(s, blend)]
    }
}

/// The profit of zones at their best rates, and how it changes with each figure of each blend as the rates follow.
#[derive(Clone, Default)]
pub struct Outlook {
    pub value: f64,
    pub slope: [Mixture; MOST_BLENDS],
    /// Only the blocks `[a][b]` with `b <= a` are filled.
    bend: [[[Mixture; 5]; MOST_BLENDS]; MOST_BLENDS],
}

impl Outlook {
    /// The second derivative along one change to one blend and another to another.
    pub fn bend(&self, first: (usize, &Mixture), second: (usize, &Mixture)) -> f64 {
        let ((a, along_a), (b, along_b)) = if first.0 >= second.0 { (first, second) } else { (second, first) };
        dot(&delivered(&self.bend[a][b], along_a), along_b)
    }
}

#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// What all zones have in common during one pass over the field.
pub struct Spreading<'a> {
    pub model: &'a Model,
    pub blends: &'a [Mixture],
    pub range: (f64, f64),
    pub width: f64,
    /// How hard each zone's rates are pulled back to `home`: money per area for each unit of rate squared.
    pub tether: f64,
    pub home: Rates,
}

impl Spreading<'_> {
    /// Moves `rates` to the zone's best nearby, adds the zone to `outlook`, and returns the work done.
    /// `is_thorough` also starts from across the spreader's range, for curves with more than one peak.
    pub fn settle(&self, zone: &[Plot], rates: &mut Rates, is_thorough: bool, outlook: &mut Outlook) -> usize {
        // With the count of blends known, loops unroll and matrices stay in registers. Copying one is slow in wasm.
        match self.blends.len() {
            1 => self.settle_blends::<1>(zone, rates, is_thorough, outlook),
            2 => self.settle_blends::<2>(zone, rates, is_thorough, outlook),
            3 => self.settle_blends::<3>(zone, rates, is_thorough, outlook),
            _ => self.settle_blends::<MOST_BLENDS>(zone, rates, is_thorough, outlook),
        }
    }

    fn settle_blends<const N: usize>(
        &self,
        zone: &[Plot],
        rates: &mut Rates,
        is_thorough: bool,
        outlook: &mut Outlook,
    ) -> usize {
        let rates: &mut [f64; N] = rates.first_chunk_mut().expect("there is a rate for each blend");
        let (weight, mut visits) = (zone.iter().map(|plot| plot.weight).sum::<f64>(), 0);
        let mut earning = self.ascend(zone, weight, rates, &mut visits);
        for part in [0.0, 0.3, 1.0].into_iter().filter(|_| is_thorough) {
            let mut other = [self.range.0 + part * (self.range.1 - self.range.0); N];
            let rival = self.ascend(zone, weight, &mut other, &mut visits);
            if rival.value > earning.value + 1e-9 * self.model.money_scale {
                (earning, *rates) = (rival, other);
            }
        }
        self.record(&earning, weight, rates, outlook);
        visits * (zone.len() + self.blends.len()) + self.blends.len().pow(2)
    }

    fn ascend<const N: usize>(&self, zone: &[Plot], weight: f64, rates: &mut [f64; N], visits: &mut usize) -> Earning {
        let mut earning_at = |rates: &[f64; N]| {
            *visits += 1;
            let mut earning = self.earning(zone, weight, &delivered(&self.blends[..N], rates));
            let strayed: f64 = (0..N).map(|blend| rates[blend] - self.home[blend]).map(|by| by * by).sum();
            earning.value -= 0.5 * self.tether * strayed;
            earning
        };
        let (mut here, enough) = (earning_at(rates), 1e-7 * self.width * self.model.money_scale);
        for _ in 0..MOST_STEPS {
            let (quadratic, (low, high)) = (self.quadratic(&here, rates), self.range);
            let step = quadratic.peak(&rates.map(|rate| low - rate), &rates.map(|rate| high - rate), self.ridge());
            let promise = dot(&quadratic.slope, &step);
            if promise.is_nan() || promise <= enough {
                break;
            }
            let mut length =
                self.reach(zone, &delivered(&self.blends[..N], rates), &delivered(&self.blends[..N], &step));
            loop {
                let next: [f64; N] = std::array::from_fn(|blend| self.on_range(rates[blend] + length * step[blend]));
                let there = earning_at(&next);
                let gain = there.value - here.value;
                if gain >= 0.05 * length * promise {
                    (here, *rates) = (there, next);
                    break;
                }
                length *= (0.5 * length * promise / (length * promise - gain)).clamp(0.1, 0.5);
                if length.is_nan() || length * promise <= enough {
                    return here;
                }
            }
        }
        here
    }

    /// A rate within rounding of the spreader's limit is on it.
    fn on_range(&self, rate: f64) -> f64 {
        let ((low, high), dust) = (self.range, 1e-12 * self.range.1);
        match rate {
            _ if rate < low + dust => low,
            _ if rate > high - dust => high,
            _ => rate,
        }
    }

    fn ridge(&self) -> f64 {
        1e-5 * self.model.money_scale / (self.range.1 * self.range.1)
    }

    /// How much of a `change` to the nutrients can be taken before it meets a corner or a cap that Newton's method has not yet felt.
    fn reach(&self, zone: &[Plot], given: &Mixture, change: &Mixture) -> f64 {
        let mut length: f64 = 1.0;
        for nutrient in (0..4).filter(|&nutrient| change[nutrient] != 0.0) {
            let room = self.model.caps[nutrient] - given[nutrient];
            if room >= 0.0 && change[nutrient] > room {
                length =
                    length.min((room + 1e-3 * self.width * self.model.nutrient_scale[nutrient]) / change[nutrient]);
            }
            for plot in zone.iter().take_while(|_| zone.len() <= MOST_PLOTS_WITH_CORNERS) {
                for corner in &self.model.corners[nutrient] {
                    let gap = corner.supply - plot.supply(nutrient, given);
                    if gap.abs() >= self.width && gap * change[nutrient] > 0.0 {
                        length = length.min(gap / (change[nutrient] * plot.per_unit[nutrient]));
                    }
                }
            }
        }
        length
    }

    #[inline(always)]
    fn rounded_response(&self, nutrient: usize, supply: f64) -> [f64; 3] {
        let [mut value, mut slope, mut bend] = self.model.responses[nutrient].with_slopes(supply);
        for corner in &self.model.corners[nutrient] {
            let depth = self.width - (supply - corner.supply).abs();
            if depth > 0.0 {
                let sharpness = corner.drop / (2.0 * self.width);
                value -= 0.5 * sharpness * depth * depth;
                slope += sharpness * if supply > corner.supply { depth } else { -depth };
                bend -= sharpness;
            }
        }
        [value, slope, bend]
    }

    fn earning(&self, zone: &[Plot], weight: f64, given: &Mixture) -> Earning {
        let mut total = Earning { value: -given[PRICE], ..Earning::default() };
        for plot in zone {
            let (mut value, mut slope, mut bend) = ([0.0; 4], [0.0; 4], [0.0; 4]);
            for at in 0..4 {
                let (curve, per_unit) = (self.rounded_response(at, plot.supply(at, given)), plot.per_unit[at]);
                (value[at], slope[at], bend[at]) = (curve[0], curve[1] * per_unit, curve[2] * per_unit * per_unit);
            }
            let worth = plot.worth * plot.weight / weight;
            total.value += worth * value[0] * value[1] * value[2] * value[3];
            for [own, a, b, c] in [[0, 1, 2, 3], [1, 0, 2, 3], [2, 0, 1, 3], [3, 0, 1, 2]] {
                let others = worth * value[a] * value[b] * value[c];
                total.slope[own] += slope[own] * others;
                total.bend[own][own] += bend[own] * others;
            }
            for [a, b, c, d] in [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2], [1, 2, 0, 3], [1, 3, 0, 2], [2, 3, 0, 1]] {
                total.bend[a][b] += worth * slope[a] * slope[b] * value[c] * value[d];
                total.bend[b][a] = total.bend[a][b];
            }
        }
        for at in 0..4 {
            if given[at] <= self.model.caps[at] {
                continue;
            }
            let (excess, scale) = (given[at] - self.model.caps[at], self.model.nutrient_scale[at]);
            let firmness = 10.0 * self.model.money_scale / (self.width * scale * scale);
            total.value -= 0.5 * firmness * excess * excess;
            total.slope[at] -= firmness * excess;
            total.bend[at][at] -= firmness;
        }
        total
    }

    #[inline(always)]
    fn quadratic<const N: usize>(&self, earning: &Earning, rates: &[f64; N]) -> Quadratic<N> {
        let mut quadratic = Quadratic::new(N);
        for (row, blend) in self.blends[..N].iter().enumerate() {
            quadratic.slope[row] =
                dot(&earning.slope, blend) - blend[PRICE] - self.tether * (rates[row] - self.home[row]);
            let bent = earning.bent_by(blend);
            for (column, other) in self.blends[..N].iter().enumerate() {
                quadratic.stiffness[row][column] = -dot(&bent, other);
            }
            quadratic.stiffness[row][row] += self.tether;
        }
        quadratic
    }

    /// The slope is the envelope theorem's. The bend adds the Schur complement of the rates that are free to follow.
    fn record<const N: usize>(&self, earning: &Earning, weight: f64, rates: &[f64; N], outlook: &mut Outlook) {
        let [n, p, k, s] = earning.slope;
        let slope = [n, p, k, s, -1.0];
        let is_free = rates.map(|rate| rate > self.range.0 && rate < self.range.1);
        let factors = self.quadratic(earning, rates).factor(&is_free, &mut self.ridge());
        // How each figure of each blend pushes on each rate.
        let mut pushes = [[[0.0; 5]; N]; N];
        for (rate, blend) in self.blends[..N].iter().enumerate() {
            let bent = earning.bent_by(blend);
            for own in 0..N {
                (0..4).for_each(|figure| pushes[own][rate][figure] = rates[own] * bent[figure]);
            }
            (0..5).for_each(|figure| pushes[rate][rate][figure] += slope[figure]);
        }
        outlook.value += weight * earning.value;
        for a in 0..N {
            for figure in 0..5 {
                outlook.slope[a][figure] += weight * rates[a] * slope[figure];
                let moved = factors.solve(&std::array::from_fn(|rate| pushes[a][rate][figure]));
                let direct = earning.bend.get(figure).map_or([0.0; 5], |&[n, p, k, s]| [n, p, k, s, 0.0]);
                for b in 0..a + 1 {
                    let followed = delivered(&pushes[b], &moved);
                    for other in 0..5 {
                        outlook.bend[a][b][figure][other] +=
                            weight * (rates[a] * rates[b] * direct[other] + followed[other]);
                    }
                }
            }
        }
    }
}
