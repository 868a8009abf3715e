//! One buyer's expected price with no table or straight line in it, and the most that a mix can earn over its charges.
//!
//! Between two shares h apart, a function is under the higher of its ends plus h²/8 of its greatest curvature. So the
//! shares are halved until that is too low to matter.

use super::cells::Cells;
use super::curvature::curvature;
use super::farm::Farm;
use super::hauls::Loadout;
use super::market::{Buyer, Market};
use super::pro_rata::ProRata;
use super::surface::Surface;
use super::tariff::Tariff;
use crate::common::normal::REACH;
use crate::common::schedule::Terms;
use crate::mix::gauge::Gauge;

/// Shares this close still show no limit only if a result becomes certain between them.
const NARROWEST: f64 = 1e-6;
/// An exact price takes about this many times the work of one from the tables.
const WORK_PER_TABLED: u64 = 6;

pub struct ExactPrice {
    /// Its cells are the shares that may be aimed at, cut wherever the price jumps.
    outline: Tariff,
    surface: Surface,
    elevator: usize,
    /// From the least that any ticket can earn to the most.
    range: f64,
    pro_rata: ProRata,
    pub work: u64,
}

/// The least and the most of a gauge's amounts, whether on the weight kept or as loaded.
fn amounts(gauge: &Gauge, low: f64, high: f64) -> (f64, f64) {
    let stretches = gauge.stretches(low, high);
    let results = stretches.iter().flat_map(|&(from, to, _)| [from, from.midpoint(to), to]);
    let terms = results.filter_map(|result| gauge.terms(result));
    terms.fold((0.0, 0.0), |(least, most): (f64, f64), Terms { amount, wet, .. }| {
        (least.min(amount.min(0.0) + wet.min(0.0)), most.max(amount.max(0.0) + wet.max(0.0)))
    })
}

impl ExactPrice {
    /// `None` for the few rates that `ProRata` does not cover.
    pub fn new(market: &mut Market, buyer: &Buyer) -> Option<Self> {
        let (mut lowest, mut highest, mut pro_rata) = (0.0_f64, 0.0_f64, ProRata::default());
        let taints: f64 = buyer.tariff.taints.iter().filter_map(|(_, amount)| *amount).map(f64::abs).sum();
        for tier in &buyer.offer.tiers {
            let (mut least, mut most) = (-taints, tier.base + taints);
            for gauge in &tier.gauges {
                let widest =
                    market.beliefs[&gauge.attribute].widest_deviation(market.bins_of(buyer.crop), buyer.elevator);
                let (low, high) = market.span(buyer.crop, &gauge.attribute);
                let (low, high) = (low - REACH * widest, high + REACH * widest);
                pro_rata.add(market, buyer, gauge, [low, high], widest)?;
                let own = amounts(gauge, low, high);
                (least, most) = (least + own.0, most + own.1);
            }
            (lowest, highest) = (lowest.min(least), highest.max(most));
        }
        let outline = Tariff {
            base: 0.0,
            scales: market.cuts(&buyer.offer, buyer.elevator, buyer.crop),
            surface: None,
            taints: vec![],
        };
        let surface = Surface::new(market, &buyer.offer, buyer.elevator, buyer.crop);
        Some(Self { outline, surface, elevator: buyer.elevator, range: highest - lowest, pro_rata, work: 0 })
    }

    /// The most by which the price of any mix of one or two bins passes their `charges`, or `enough` if that is more.
    /// The truth may be `tolerance` higher. All are per unit of grain.
    pub fn most_over(
        &mut self,
        farm: &Farm,
        loadout: &Loadout,
        extra: f64,
        charges: [f64; 2],
        (mut enough, tolerance): (f64, f64),
    ) -> Option<f64> {
        let mut open: Vec<[(f64, f64); 2]> = Vec::new();
        let (cap, slicing_error, mut count) = (self.surface.cap(extra), self.pro_rata.slicing_error(self.range), 0);
        let charge = |share: f64| charges[0] * share + charges[1] * (1.0 - share);
        let mut point = |share: f64| {
            count += 1;
            (share, self.surface.mean(loadout, [share, 1.0 - share, 0.0], extra, true) + slicing_error - charge(share))
        };
        Cells::default().for_each(farm, loadout, &self.outline, 0.0, &mut |corners| {
            let shares = corners.iter().map(|(shares, _)| shares[0]);
            open.push([shares.clone().fold(1.0, f64::min), shares.fold(0.0, f64::max)].map(&mut point));
        });
        while let Some([from, to]) = open.pop() {
            let capped = [from, to].map(|(share, _)| cap - charge(share));
            enough = enough.max(from.1.min(capped[0])).max(to.1.min(capped[1]));
            let (&[first, second], width) = (loadout.bins(), to.0 - from.0) else { continue };
            let (bins, tests) = ([first, second], self.surface.uncertain_tests());
            let (bend, drift) = curvature(tests, bins, self.elevator, [from.0, to.0]);
            let bend = self.range * bend + self.pro_rata.curvature(&farm.market, bins, self.range, drift);
            let bulge = if width > 0.0 { bend * width * width / 8.0 } else { 0.0 };
            if (from.1.max(to.1) + bulge).min(capped[0].max(capped[1])) > enough + tolerance {
                if width < NARROWEST {
                    return None;
                }
                let middle = point(from.0.midpoint(to.0));
                open.extend([[from, middle], [middle, to]]);
            }
        }
        self.work += count * WORK_PER_TABLED * self.surface.work();
        Some(enough)
    }
}
