//! Which threes of bins to price, on a farm that has too many to price them all.
//!
//! Each pair that the relaxation mixes is tried with every other bin, at a few ratios near its own and at its own
//! buyer. That is a hundredth of the work of pricing the three in full, and only the best few go on to that.

use std::collections::BTreeSet;

use super::pricing::Duals;
use super::recipe::{BinSet, Corner, Key};
use crate::common::order::Order;
use crate::mix::model::Farm;
use crate::search::random::Random;

/// The third bin's shares that are tried, from the least allowed to the most, and the shifts in the pair's ratio.
const THIRD_SHARES: [f64; 3] = [0.0, 0.2, 0.5];
const SHIFTS: [f64; 3] = [-0.15, 0.0, 0.15];
/// So few ratios miss the best, so a three that loses this share of the price at them is still worth pricing.
pub const NEAR_MISS: f64 = 0.002;
const KEPT_PER_PAIR: usize = 2;
/// On a larger farm each pair tries this many bins, by chance.
const MOST_TRIED: usize = 64;

/// The threes chosen so far.
pub struct ThirdBins {
    chosen: BTreeSet<BinSet>,
    random: Random,
    pub work: u64,
}

impl ThirdBins {
    pub fn new() -> Self {
        Self { chosen: BTreeSet::new(), random: Random::new(0), work: 0 }
    }

    /// New threes of `stocked` that hold two bins of a load in use, and look as if they could earn their charges.
    pub fn around(
        &mut self,
        farm: &Farm,
        (key, corner): (Key, Corner),
        stocked: &[usize],
        duals: &Duals,
    ) -> Vec<BinSet> {
        let (bins, mut found) = (key.bins.as_slice(), Vec::new());
        for [one, other] in [[0, 1], [0, 2], [1, 2]].into_iter().filter(|[_, other]| *other < bins.len()) {
            let ratio = corner.shares[one] / (corner.shares[one] + corner.shares[other]);
            let mut rated: Vec<(f64, BinSet)> = Vec::new();
            for at in 0..stocked.len().min(MOST_TRIED) {
                let third = if stocked.len() > MOST_TRIED { *self.random.pick(stocked) } else { stocked[at] };
                let (members, is_new) = ([bins[one], bins[other], third], third != bins[one] && third != bins[other]);
                let set = BinSet::of(&members);
                if is_new && farm.mixing_cost(&members).is_finite() && !self.chosen.contains(&set) {
                    rated.push((self.reduced_profit(farm, members, ratio, key.outlet, duals), set));
                }
            }
            rated.order_by_figure(|(reduced_profit, _)| -reduced_profit);
            let best = rated.into_iter().take(KEPT_PER_PAIR).filter(|(reduced_profit, _)| *reduced_profit > -NEAR_MISS);
            found.extend(best.map(|(_, set)| set).filter(|&set| self.chosen.insert(set)));
        }
        found
    }

    /// The most that the ratios tried earn over their charges. The first two `members` are near `ratio`.
    fn reduced_profit(&mut self, farm: &Farm, members: [usize; 3], ratio: f64, number: usize, duals: &Duals) -> f64 {
        let (set, outlet) = (BinSet::of(&members), &farm.outlets[number]);
        let cost = |last: usize| {
            let haul = farm.loadout(&members, last).haul(outlet);
            haul.per_trip + haul.per_unit
        };
        let last = [1, 2].into_iter().fold(0, |best, last| if cost(last) < cost(best) { last } else { best });
        let (loadout, charges) = (farm.loadout(&members, last), Key::new(set, number, 0).charges(farm, &duals.rows));
        let charges = members.map(|bin| charges[set.as_slice().partition_point(|&other| other < bin)]);
        let (spare, mut most) = (1.0 - 3.0 * farm.min_share, f64::NEG_INFINITY);
        for (third, shift) in THIRD_SHARES.into_iter().flat_map(|third| SHIFTS.map(|shift| (third, shift))) {
            let first = (ratio + shift).clamp(0.0, 1.0) * (1.0 - third);
            let shares = [first, 1.0 - third - first, third].map(|part| farm.min_share + spare * part);
            if let Some(profit) = farm.profit(&loadout, shares, outlet) {
                most = most.max(Corner { shares, profit }.reduced_profit(charges) - duals.trips);
            }
            self.work += outlet.tariff.work();
        }
        most
    }
}
