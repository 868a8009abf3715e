use super::scale::{Expectation, Scale};

/// What one buyer is expected to pay per unit, in the scenario's money.
#[derive(Clone, Debug)]
pub struct Tariff {
    pub base: f64,
    pub scales: Vec<Scale>,
}

impl Tariff {
    pub fn start(&self) -> Expectation {
        Expectation { kept: 1.0, earned: self.base }
    }

    /// The price for grain whose reading of each attribute `reading` gives, or `None` if it is refused.
    pub fn price(&self, reading: impl Fn(usize) -> f64) -> Option<f64> {
        let all =
            self.scales.iter().try_fold(self.start(), |all, scale| Some(all.and(scale.at(reading(scale.attribute))?)));
        all.map(|all| all.earned)
    }

    pub fn is_exact(&self) -> bool {
        self.scales.iter().all(|scale| scale.error.is_none())
    }

    /// The most that a true expected price can exceed a blend of the corner prices around it, where that is provable.
    pub fn error(&self) -> Option<f64> {
        let (smooth, level): (Vec<&Scale>, Vec<&Scale>) = self.scales.iter().partition(|scale| scale.error.is_some());
        let largest = |scale: &&Scale| scale.bands.iter().map(|band| band.knots[0].1.earned.abs()).fold(0.0, f64::max);
        let rest = self.base.abs() + level.iter().map(largest).sum::<f64>();
        match smooth.as_slice() {
            [] => Some(0.0),
            [only] => only.error.map(|error| error.kept * rest + error.earned),
            _ => None,
        }
    }
}
