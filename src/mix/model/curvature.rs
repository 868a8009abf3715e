//! A proven limit on how sharply the expected price of a mix of two bins can bend, as its share t changes.
//!
//! The price is `P(t) = ∫ g(x) p_t(x) dx`, where g is the sheet and `p_t` the normal density of the load's results.
//! If g spans a range R, then `|P''| ≤ R/2 · sqrt(E[(p''/p)²])` by Cauchy and Schwarz, since `∫ p'' = 0`. For one test
//! of mean μ and variance V, the heat equation makes `p''/p` a sum of Hermite polynomials, with known mean squares:
//!
//! ```text
//! E[(p'/p)²]  = μ'²/V + V'²/2V²
//! E[(p''/p)²] = μ''²/V + 2(μ'² + V''/2)²/V² + 6μ'²V'²/V³ + 3V'⁴/2V⁴
//! ```
//!
//! Independent tests add their second means, and four times each product of two of their first.

use std::ops::{Add, Mul};

use crate::common::quality::Blending;
use crate::mix::estimates::Belief;

/// The largest sizes of a function and of its first two derivatives, over some shares.
#[derive(Clone, Copy)]
struct Sizes([f64; 3]);

impl Sizes {
    fn of(constant: f64) -> Self {
        Self([constant.abs(), 0.0, 0.0])
    }

    /// The line from `at_0` to `at_1`, over `shares`.
    fn line(at_0: f64, at_1: f64, shares: [f64; 2]) -> Self {
        let [from, to] = shares.map(|share| (at_0 + (at_1 - at_0) * share).abs());
        Self([from.max(to), (at_1 - at_0).abs(), 0.0])
    }
}

impl Add for Sizes {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self([0, 1, 2].map(|order| self.0[order] + other.0[order]))
    }
}

impl Mul for Sizes {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let (Self(f), Self(g)) = (self, other);
        Self([f[0] * g[0], f[1] * g[0] + f[0] * g[1], f[2] * g[0] + 2.0 * f[1] * g[1] + f[0] * g[2]])
    }
}

/// The mean and the variance of `Belief::result`, term by term, as the first of `bins` takes `shares` of the load.
fn result(belief: &Belief, bins: [usize; 2], elevator: usize, shares: [f64; 2]) -> (Sizes, Sizes) {
    let (blending, known) = (belief.blending, bins.map(|bin| belief.bin(bin)));
    let [first, second] = known.map(|bin| blending.to_linear(bin.mean));
    // The mix rises with the linear reading, and so does `stretch`, which is 1 over the scale's slope.
    let highest = shares.map(|share| blending.to_result(second + (first - second) * share));
    let (highest, gap) = (highest[0].max(highest[1]), (first - second).abs());
    let (stretch, bend) = (1.0 / blending.slope(highest), blending.curvature(highest));
    let mut mean = Sizes([highest.abs(), gap * stretch, (gap * stretch).powi(2) * bend]);
    let stretch = Sizes([stretch, stretch * bend * mean.0[1], 1.5 * stretch * (bend * mean.0[1]).powi(2)]);
    let own_shares = [Sizes::line(0.0, 1.0, shares), Sizes::line(1.0, 0.0, shares)];
    let weights = [0, 1].map(|at| own_shares[at] * Sizes::of(blending.slope(known[at].mean)) * stretch);

    let mut variance = Sizes::of(belief.loading_variance * gap * gap) * stretch * stretch
        + Sizes::of(2.0 * belief.covariance(bins[0], bins[1])) * weights[0] * weights[1];
    for ((bin, own), weight) in bins.into_iter().zip(known).zip(weights) {
        let with_offset = Sizes::of(2.0 * belief.covariance(bin, belief.offset_number(elevator)));
        variance = variance + weight * (weight * Sizes::of(own.variance) + with_offset);
        if blending == Blending::Liquefaction {
            let bend = Sizes::line(blending.curvature(known[1].mean), blending.curvature(known[0].mean), shares);
            let pull = weight * bend + Sizes::of(blending.curvature(own.mean));
            mean = mean + Sizes::of(own.variance / 2.0) * weight * pull;
        }
    }
    (mean, variance)
}

/// The most of `|P''| / R` and of `E|p'/p|` while the first of `bins` takes `shares`. They are infinite if a result
/// could become certain.
pub fn curvature<'a>(
    tests: impl Iterator<Item = &'a Belief>,
    bins: [usize; 2],
    elevator: usize,
    shares: [f64; 2],
) -> (f64, f64) {
    let (middle, half) = (shares[0].midpoint(shares[1]), (shares[1] - shares[0]).abs() / 2.0);
    let (mut first_order, mut second_order) = (0.0, 0.0);
    for belief in tests {
        let (Sizes([_, m1, m2]), Sizes([_, v1, v2])) = result(belief, bins, elevator, shares);
        let midway = belief.result(&[(bins[0], middle), (bins[1], 1.0 - middle)], elevator).variance;
        // The result stays put, or is certain for these two bins, whose shares are then cut at its edges.
        if m1 + v1 == 0.0 || midway + v1 == 0.0 {
            continue;
        }
        let least = (midway - v1 * half).max(belief.test_variance);
        if least <= 0.0 {
            return (f64::INFINITY, f64::INFINITY);
        }
        let (shift, spread) = (m1 * m1 / least, (v1 / least).powi(2));
        let (own, widening) = (shift + spread / 2.0, shift + v2 / least / 2.0);
        second_order += m2 * m2 / least + 2.0 * widening * widening + 6.0 * shift * spread + 1.5 * spread * spread;
        second_order += 4.0 * first_order * own;
        first_order += own;
    }
    (second_order.sqrt() / 2.0, f64::sqrt(first_order))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::normal::{self, Normal};
    use crate::search::random::Random;

    /// A sheet that pays 1 inside a window bends more sharply than any real one.
    #[test]
    fn no_price_bends_more_than_its_limit() {
        let (mut random, mut closest) = (Random::new(1), 0.0_f64);
        for round in 0..2000 {
            let (blending, usual, unit) =
                if round % 2 == 0 { (Blending::ByWeight, 13.0, 1.0) } else { (Blending::Liquefaction, 300.0, 60.0) };
            let mut size = |most: f64| unit * random.between(0.0, most);
            let bins = [0, 1].map(|_| Normal { mean: usual + size(3.0) - size(2.0), variance: size(0.6).powi(2) });
            let offset = Normal { mean: 0.0, variance: size(0.2).powi(2) };
            let (low, width, test_error) = (usual + size(2.0) - size(1.0), size(2.0), 0.05 * unit + size(0.3));
            let mut belief = Belief::new(blending, &bins, &[offset], test_error, random.between(0.0, 0.1));
            if round % 3 == 0 {
                belief.observe(&[(0, 0.3), (1, 0.7)], 0, usual);
            }
            let price = |share: f64| {
                let result = belief.result(&[(0, share), (1, 1.0 - share)], 0);
                let under = |edge: f64| normal::below((edge - result.mean) / result.deviation());
                under(low + width) - under(low)
            };
            let (share, step) = (random.between(0.1, 0.9), 0.002);
            let bend = (price(share - step) - 2.0 * price(share) + price(share + step)).abs() / (step * step);
            let (limit, _) = curvature([&belief].into_iter(), [0, 1], 0, [share - step, share + step]);
            assert!(bend <= limit, "round {round}: {bend} passes {limit}");
            closest = closest.max(bend / limit);
        }
        assert!(closest > 0.5, "the limit is needlessly loose: {closest}");
    }
}
