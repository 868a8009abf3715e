//! What is believed about one attribute: a joint normal over every bin's true result and every elevator's offset.
//!
//! A ticket reads `mix(bins) + offset + loading slip + test error`. That is linear in the unknowns, or nearly so for
//! falling number, so each ticket is one step of a Kalman filter (Kalman, 1960).

use crate::common::normal::Normal;
use crate::common::quality::Blending;

/// No ticket is taken to be better than this share of the bins' own errors, or equal ones could not be told apart.
const LEAST_NOISE: f64 = 1e-6;

/// A load's bins, by number and in loading order, each with its share.
pub type Parts<'a> = &'a [(usize, f64)];

/// The unknowns are the bins, then the elevators.
#[derive(Clone, Debug)]
pub struct Belief {
    pub blending: Blending,
    pub test_variance: f64,
    /// Of the first draw's share.
    pub loading_variance: f64,
    bins: usize,
    /// Not a number for a bin whose result is neither given nor needed.
    means: Vec<f64>,
    variances: Vec<f64>,
    /// Square, with zeros on its diagonal. Empty until a ticket ties unknowns together.
    covariances: Vec<f64>,
}

impl Belief {
    pub fn new(blending: Blending, bins: &[Normal], offsets: &[Normal], test_error: f64, loading_error: f64) -> Self {
        Self {
            blending,
            test_variance: test_error * test_error,
            loading_variance: loading_error * loading_error,
            bins: bins.len(),
            means: bins.iter().chain(offsets).map(|unknown| unknown.mean).collect(),
            variances: bins.iter().chain(offsets).map(|unknown| unknown.variance).collect(),
            covariances: Vec::new(),
        }
    }

    /// The belief about the sum of this attribute and another.
    #[must_use]
    pub fn plus(mut self, other: &Self) -> Self {
        let add = |own: &mut Vec<f64>, others: &[f64]| {
            own.resize(own.len().max(others.len()), 0.0);
            own.iter_mut().zip(others).for_each(|(own, other)| *own += other);
        };
        add(&mut self.means, &other.means);
        add(&mut self.variances, &other.variances);
        add(&mut self.covariances, &other.covariances);
        self.test_variance += other.test_variance;
        self
    }

    pub fn bin(&self, bin: usize) -> Normal {
        Normal { mean: self.means[bin], variance: self.variances[bin] }
    }

    /// An elevator's place among the unknowns.
    pub fn offset_number(&self, elevator: usize) -> usize {
        self.bins + elevator
    }

    pub fn offset(&self, elevator: usize) -> Normal {
        self.bin(self.offset_number(elevator))
    }

    pub fn unknowns(&self) -> usize {
        self.means.len()
    }

    pub fn covariance(&self, a: usize, b: usize) -> f64 {
        if a == b { self.variances[a] } else { self.covariances.get(a * self.unknowns() + b).copied().unwrap_or(0.0) }
    }

    /// Whether a load's error depends on more than the elevator's test.
    pub fn is_shared(&self) -> bool {
        self.loading_variance > 0.0 || self.variances.iter().any(|variance| *variance > 0.0)
    }

    /// Whether some load of `bins` has no error at all at this elevator, though others may.
    pub fn can_be_certain(&self, mut bins: impl Iterator<Item = usize>, elevator: usize) -> bool {
        self.test_variance + self.loading_variance + self.offset(elevator).variance == 0.0
            && bins.any(|bin| self.variances[bin] == 0.0)
    }

    /// The lowest and highest of the results of `bins`.
    pub fn span(&self, bins: impl Iterator<Item = usize>) -> (f64, f64) {
        let results = bins.map(|bin| self.means[bin]);
        results.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), result| (low.min(result), high.max(result)))
    }

    /// About the largest deviation that a load of any of `bins` can have at this elevator, and none if all are certain.
    pub fn widest_deviation(&self, bins: impl Iterator<Item = usize> + Clone, elevator: usize) -> f64 {
        let ((low, high), offset) = (self.span(bins.clone()), self.offset(elevator).deviation());
        let bin = bins.map(|bin| self.bin(bin).deviation()).fold(0.0, f64::max);
        let slip = self.loading_variance * (high - low).max(0.0).powi(2);
        let stretch = (self.blending.slope(low) / self.blending.slope(high)).max(1.0);
        (self.test_variance + (bin + offset).powi(2) + stretch * slip).sqrt()
    }

    /// The result of a mix, if every bin is as believed.
    pub fn mix(&self, parts: Parts) -> f64 {
        self.blending.mix(parts.iter().map(|&(bin, share)| (share, self.means[bin])))
    }

    /// How far a mix at `mixed` moves when one of its bins does.
    #[inline(always)]
    fn weight(&self, mixed: f64, (bin, share): (usize, f64)) -> f64 {
        share * self.blending.slope_ratio(self.means[bin], mixed)
    }

    /// The variance that loads of these parts to this elevator have in common.
    pub fn shared_variance(&self, parts: Parts, elevator: usize, mixed: f64) -> f64 {
        let offset = self.bins + elevator;
        let mut variance = self.variances[offset];
        for (at, &part) in parts.iter().enumerate() {
            let weight = self.weight(mixed, part);
            variance += weight * weight * self.variances[part.0];
            if !self.covariances.is_empty() {
                let earlier = parts[..at].iter().map(|&it| self.weight(mixed, it) * self.covariance(part.0, it.0));
                variance += 2.0 * weight * (self.covariance(part.0, offset) + earlier.sum::<f64>());
            }
        }
        variance.max(0.0)
    }

    /// The variance that is one load's alone: its test, and grain meant for its first draw going to its last.
    pub fn own_variance(&self, parts: Parts, mixed: f64) -> f64 {
        let [(first, _), .., (last, _)] = *parts else { return self.test_variance };
        let gap = self.blending.to_linear(self.means[first]) - self.blending.to_linear(self.means[last]);
        self.test_variance + self.loading_variance * (gap / self.blending.slope(mixed)).powi(2)
    }

    /// A load's result as the farm would state it, with every error. The offset's mean is left to the buyer's gauges.
    pub fn result(&self, parts: Parts, elevator: usize) -> Normal {
        let mixed = self.mix(parts);
        let variance = self.shared_variance(parts, elevator, mixed) + self.own_variance(parts, mixed);
        Normal { mean: mixed + self.drag(parts, mixed), variance }
    }

    /// A bin that is worse than believed pulls a falling number down by more than one that is better lifts it.
    /// This is that loss, to second order.
    fn drag(&self, parts: Parts, mixed: f64) -> f64 {
        if self.blending == Blending::ByWeight || parts.len() < 2 {
            return 0.0;
        }
        let drag = |&part: &(usize, f64)| {
            let (weight, Normal { mean, variance }) = (self.weight(mixed, part), self.bin(part.0));
            variance * weight * (weight * self.blending.curvature(mixed) - self.blending.curvature(mean)) / 2.0
        };
        parts.iter().map(drag).sum()
    }

    /// Learns from a ticket that read `result`.
    pub fn observe(&mut self, parts: Parts, elevator: usize, result: f64) {
        let mixed = self.mix(parts);
        let weights = parts.iter().map(|&part| (part.0, self.weight(mixed, part)));
        let weights: Vec<(usize, f64)> = weights.chain([(self.bins + elevator, 1.0)]).collect();
        let surprise = result - self.result(parts, elevator).mean - self.offset(elevator).mean;
        self.update(&weights, surprise, self.own_variance(parts, mixed));
    }

    /// Learns from a new sample of one bin, whose own error has the variance `noise`.
    pub fn observe_bin(&mut self, bin: usize, surprise: f64, noise: f64) {
        self.update(&[(bin, 1.0)], surprise, noise);
    }

    /// How each unknown varies with the weighted sum of some of them.
    pub fn covariances_with(&self, weights: &[(usize, f64)]) -> Vec<f64> {
        let with = |unknown| weights.iter().map(|&(other, weight)| weight * self.covariance(unknown, other)).sum();
        (0..self.unknowns()).map(with).collect()
    }

    fn update(&mut self, weights: &[(usize, f64)], surprise: f64, noise: f64) {
        let (with, size) = (self.covariances_with(weights), self.unknowns());
        let shared: f64 = weights.iter().map(|&(unknown, weight)| weight * with[unknown]).sum();
        let own: f64 = weights.iter().map(|&(unknown, _)| self.variances[unknown]).sum();
        if own == 0.0 {
            return;
        }
        let total = shared.max(0.0) + noise.max(LEAST_NOISE * own);
        self.covariances.resize(size * size, 0.0);
        for (a, gain) in with.iter().map(|with| with / total).enumerate().filter(|(_, gain)| *gain != 0.0) {
            self.means[a] += gain * surprise;
            self.variances[a] = (self.variances[a] - gain * with[a]).max(0.0);
            self.covariances[a * size..][..size].iter_mut().zip(&with).for_each(|(it, with)| *it -= gain * with);
            self.covariances[a * size + a] = 0.0;
        }
    }

    /// Supposes that a bin is this much higher, and as well known.
    pub fn shift(&mut self, bin: usize, by: f64) {
        self.means[bin] += by;
    }

    /// Keeps every bin's result within what is possible.
    pub fn confine(&mut self, low: f64, high: f64) {
        self.means[..self.bins].iter_mut().for_each(|mean| *mean = mean.clamp(low, high));
    }
}
