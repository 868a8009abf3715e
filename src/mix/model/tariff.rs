//! A buyer's expected price as a function of a load's shares: `(base + Σ amounts) × Π kept`, over its tests.

use super::cells::Shares;
use super::hauls::Loadout;
use super::scale::{Expectation, Scale};
use super::surface::Surface;

/// The work of pricing one mix, besides that of any surface.
const WORK_PER_PRICE: u64 = 300;

/// What one buyer is expected to pay per unit, in the scenario's money.
///
/// Most sheets are a base and a scale for each test. Any other has a surface to price it, and its scales only say
/// where loads are taken and where the price jumps.
pub struct Tariff {
    pub base: f64,
    pub scales: Vec<Scale>,
    pub surface: Option<Surface>,
    /// For each defect that the buyer lists: which bins have it, and its amount unless it is refused.
    pub taints: Vec<(Vec<bool>, Option<f64>)>,
}

impl Tariff {
    /// What the defects of `bins` add to the base, unless one is refused.
    pub fn taint(&self, bins: &[usize]) -> Option<f64> {
        self.taints.iter().filter(|(has, _)| bins.iter().any(|&bin| has[bin])).map(|(_, amount)| *amount).sum()
    }

    pub fn start(&self, extra: f64) -> Expectation {
        Expectation { kept: 1.0, earned: self.base + extra }
    }

    /// The price of a mix with `extra` on the base, or `None` if it is refused. `readings` are the market's.
    #[inline(always)]
    pub fn price(&self, readings: &[Vec<f64>], loadout: &Loadout, shares: Shares, extra: f64) -> Option<f64> {
        let reading =
            |column: usize| loadout.bins().iter().zip(shares).map(|(&bin, it)| readings[bin][column] * it).sum();
        let all = self
            .scales
            .iter()
            .try_fold(self.start(extra), |all, scale| Some(all.and(scale.at(reading(scale.column))?)))?;
        Some(self.surface.as_ref().map_or(all.earned, |surface| surface.price(loadout, shares, extra)))
    }

    /// The work of one `price`.
    pub fn work(&self) -> u64 {
        WORK_PER_PRICE + self.surface.as_ref().map_or(0, Surface::work)
    }

    /// Whether a mix earns just the blend of its cell's corners.
    pub fn is_exact(&self) -> bool {
        self.surface.as_ref().is_none_or(Surface::is_linear) && self.scales.iter().all(|scale| scale.error.is_none())
    }

    /// The most that a true expected price can exceed a blend of the corner prices around it, where that is provable.
    /// `extra` is what the outlet adds to the base.
    pub fn error(&self, extra: f64) -> Option<f64> {
        let (smooth, level): (Vec<&Scale>, Vec<&Scale>) = self.scales.iter().partition(|scale| scale.error.is_some());
        let largest = |scale: &&Scale| scale.bands.iter().map(|band| band.knots[0].1.earned.abs()).fold(0.0, f64::max);
        let taints: f64 = self.taints.iter().filter_map(|(_, amount)| *amount).map(f64::abs).sum();
        let rest = (self.base + extra).abs() + taints + level.iter().map(largest).sum::<f64>();
        match smooth.as_slice() {
            [] => self.is_exact().then_some(0.0),
            [only] => only.error.map(|error| error.kept * rest + error.earned),
            _ => None,
        }
    }
}
