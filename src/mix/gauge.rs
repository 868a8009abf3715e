//! All that a buyer does with one test result, since several schedules may read the same one.

use crate::common::normal::{self, Normal, REACH};
use crate::common::order::Order;
use crate::common::schedule::{Schedule, Terms};

/// Edges this close, as a share of their size, are one edge reached by two sums.
const SAME_EDGE: f64 = 1e-10;
/// Pro rata terms are followed in slices, this many to a standard deviation.
pub const SLICES_PER_DEVIATION: f64 = 4.0;

/// How a buyer's figure follows from the farm's own for the same grain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Calibration {
    /// What its tester is known to read high.
    pub offset: f64,
    /// From the farm's protein basis to its own.
    pub factor: f64,
}

impl Calibration {
    pub const TRUE: Self = Self { offset: 0.0, factor: 1.0 };

    pub fn printed(self, result: f64) -> f64 {
        (result + self.offset) * self.factor
    }

    pub fn result(self, printed: f64) -> f64 {
        printed / self.factor - self.offset
    }
}

/// The schedules that read one attribute. It takes and gives results as the farm states them.
#[derive(Clone, Debug, PartialEq)]
pub struct Gauge {
    pub attribute: String,
    pub calibration: Calibration,
    schedules: Vec<Schedule>,
}

impl Gauge {
    /// One gauge for each attribute that `schedules` read, whose percentages are of `price`.
    pub fn all<'a>(schedules: impl IntoIterator<Item = &'a Schedule>, price: f64) -> Vec<Self> {
        let mut gauges: Vec<Self> = Vec::new();
        for schedule in schedules.into_iter().map(|schedule| schedule.at_price(price)) {
            match gauges.iter_mut().find(|gauge| gauge.attribute == schedule.attribute) {
                Some(gauge) => gauge.schedules.push(schedule),
                None => gauges.push(Self {
                    attribute: schedule.attribute.clone(),
                    calibration: Calibration::TRUE,
                    schedules: vec![schedule],
                }),
            }
        }
        gauges
    }

    /// Its rejection limits alone.
    #[must_use]
    pub fn limits(&self) -> Self {
        Self { schedules: self.schedules.iter().map(Schedule::limits_alone).collect(), ..self.clone() }
    }

    /// Takes on another gauge's `limits`, but for those that it has already.
    #[must_use]
    pub fn within(mut self, limits: Self) -> Self {
        for limit in limits.schedules {
            if self.schedules.iter().all(|own| own.limits_alone() != limit) {
                self.schedules.push(limit);
            }
        }
        self
    }

    /// The terms for a test result, or `None` if the load is refused.
    pub fn terms(&self, result: f64) -> Option<Terms> {
        let printed = self.calibration.printed(result);
        self.schedules.iter().try_fold(Terms::NEUTRAL, |terms, schedule| {
            schedule.accepts(printed).then(|| terms.and(schedule.terms(printed)))
        })
    }

    pub fn schedules(&self) -> &[Schedule] {
        &self.schedules
    }

    pub fn is_sloped(&self) -> bool {
        self.schedules.iter().any(Schedule::is_sloped)
    }

    /// Whether its terms are level between edges, and all paid on the weight kept.
    pub fn is_plain(&self) -> bool {
        !self.is_sloped() && !self.schedules.iter().any(|schedule| schedule.on_wet_weight)
    }

    /// In rising order, the results strictly between `low` and `high` at which the terms may jump or bend.
    pub fn edges(&self, low: f64, high: f64) -> Vec<f64> {
        edges(&[self], low, high)
    }

    /// The stretches between `low` and `high` that hold no edge, with the terms in the middle of each.
    pub fn stretches(&self, low: f64, high: f64) -> Vec<(f64, f64, Option<Terms>)> {
        let cuts: Vec<f64> = [low].into_iter().chain(self.edges(low, high)).chain([high]).collect();
        cuts.windows(2).map(|ends| (ends[0], ends[1], self.terms(ends[0].midpoint(ends[1])))).collect()
    }

    /// The terms that a test can give, each with its chance.
    pub fn outcomes(&self, result: Normal) -> Vec<(f64, Option<Terms>)> {
        slices(&[self], result).into_iter().map(|(chance, result)| (chance, self.terms(result))).collect()
    }

    pub fn widest_step(&self) -> f64 {
        self.schedules.iter().map(Schedule::widest_step).fold(0.0, f64::max)
    }
}

/// `Gauge::edges`, for several gauges of one attribute.
pub fn edges(gauges: &[&Gauge], low: f64, high: f64) -> Vec<f64> {
    let mut edges = Vec::new();
    for Gauge { calibration, schedules, .. } in gauges {
        let (low, high) = (calibration.printed(low), calibration.printed(high));
        let printed = schedules.iter().flat_map(|schedule| schedule.edges(low, high));
        edges.extend(printed.map(|edge| calibration.result(edge)));
    }
    edges.retain(|&edge| low < edge && edge < high);
    edges.order_by_figure(|figure| *figure);
    edges.dedup_by(|later, earlier| *later - *earlier < SAME_EDGE * earlier.abs().max(1.0));
    edges
}

/// Cuts an uncertain result at the gauges' edges. Gives each slice's chance, and a result that earns its mean terms.
pub fn slices(gauges: &[&Gauge], result: Normal) -> Vec<(f64, f64)> {
    let (mean, deviation) = (result.mean, result.deviation());
    let (low, high) = (mean - REACH * deviation, mean + REACH * deviation);
    if low >= high || mean.is_nan() {
        return vec![(1.0, mean)];
    }
    let is_sloped = gauges.iter().any(|gauge| gauge.is_sloped());
    let mut cuts = edges(gauges, low, high);
    if is_sloped {
        let count = 2.0 * REACH * SLICES_PER_DEVIATION;
        cuts.extend((1..count as u32).map(|slice| low + (high - low) * f64::from(slice) / count));
        cuts.order_by_figure(|figure| *figure);
    }
    let z = |result: f64| (result - mean) / deviation;
    let (mut from, mut under) = (low, 0.0);
    let slice = |to: f64| {
        let chance = if to < high { normal::below(z(to)) } else { 1.0 } - under;
        let centre = is_sloped.then(|| mean + deviation * (normal::density(z(from)) - normal::density(z(to))) / chance);
        let inside = centre.filter(|centre| from < *centre && *centre < to).unwrap_or(from.midpoint(to));
        (from, under) = (to, under + chance);
        (chance, inside)
    };
    cuts.into_iter().chain([high]).map(slice).collect()
}
