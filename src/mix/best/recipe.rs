//! The columns of the problem. Fix a load's bins, buyer and price step, and the ratios that remain are a polytope on
//! which profit is linear: a recipe. Any load of it is a blend of its corners.

use std::rc::Rc;

use crate::common::order::Order;
use crate::mix::model::{Cells, Farm, Haul, Loadout, Outlet, SHORTLIST, Shares};

/// Truckloads under this are nothing, and a truck overfilled by less than this is not overfilled.
pub const DUST: f64 = 1e-9;
/// What rounding can do to the shares of a load that is written out and read back.
const NEAR_SHARE: f64 = 1e-13;

/// Up to three bins, in rising order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BinSet {
    bins: [usize; 3],
    count: usize,
}

impl BinSet {
    pub fn of(members: &[usize]) -> Self {
        let mut bins = [0; 3];
        bins[..members.len()].copy_from_slice(members);
        bins[..members.len()].sort_unstable();
        Self { bins, count: members.len() }
    }

    pub fn as_slice(&self) -> &[usize] {
        &self.bins[..self.count]
    }

    /// Calls `visit` with `first` alone, and with every set of up to `size` that adds bins from `others`.
    pub fn for_each_with(first: usize, others: &[usize], size: usize, mut visit: impl FnMut(Self)) {
        visit(Self::of(&[first]));
        for (index, &second) in others.iter().enumerate().filter(|_| size >= 2) {
            visit(Self::of(&[first, second]));
            others[index + 1..]
                .iter()
                .filter(|_| size >= 3)
                .for_each(|&third| visit(Self::of(&[first, second, third])));
        }
    }
}

/// Names a recipe: its bins, its outlet, which of their cells it is, and which bin is loaded last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    pub bins: BinSet,
    pub outlet: usize,
    cell: usize,
    pub last: usize,
}

/// One ratio, and what a full truck of it earns.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub shares: Shares,
    pub profit: f64,
}

/// A way to fill trucks: any blend of its corners earns the same blend of their profits.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub key: Key,
    pub corners: Vec<Corner>,
    /// What a full truck of its best corner gives up at the relaxation's duals.
    pub reduced_cost: f64,
}

impl Key {
    /// Its first cell.
    pub fn new(bins: BinSet, outlet: usize, last: usize) -> Self {
        Self { bins, outlet, cell: 0, last }
    }

    #[inline(always)]
    pub fn loadout(&self, farm: &Farm) -> Loadout {
        farm.loadout(self.bins.as_slice(), self.last)
    }

    pub fn haul(&self, farm: &Farm) -> Haul {
        self.loadout(farm).haul(&farm.outlets[self.outlet])
    }

    /// What `draws` of this recipe add to each of the farm's rows.
    pub fn usage<'a>(&'a self, farm: &'a Farm, draws: Shares) -> impl Iterator<Item = (usize, f64)> + 'a {
        let outlet = &farm.outlets[self.outlet];
        let bins = move || self.bins.as_slice().iter().copied().zip(draws);
        let pools =
            outlet.pool_rows.iter().map(move |(row, adds)| (*row, bins().map(|(bin, draw)| adds[bin] * draw).sum()));
        bins().chain(outlet.quantity_row.map(|(row, adds)| (row, adds * draws.iter().sum::<f64>()))).chain(pools)
    }

    /// What the rows' `duals` charge for a truckload of each of the bins.
    pub fn charges(&self, farm: &Farm, duals: &[f64]) -> Shares {
        let outlet = &farm.outlets[self.outlet];
        let for_quantity = outlet.quantity_row.map_or(0.0, |(row, adds)| duals[row] * adds);
        let charge = |bin: usize| {
            duals[bin] + for_quantity + outlet.pool_rows.iter().map(|(row, adds)| duals[*row] * adds[bin]).sum::<f64>()
        };
        [0, 1, 2].map(|at| self.bins.as_slice().get(at).map_or(0.0, |&bin| charge(bin)))
    }
}

impl Recipe {
    /// Whether its corners reach to either side of these shares, in every reading that its buyer makes.
    pub fn holds(&self, farm: &Farm, shares: Shares) -> bool {
        farm.outlets[self.key.outlet].tariff.scales.iter().all(|scale| {
            let readings = self.key.bins.as_slice().iter().map(|&bin| farm.market.readings[bin][scale.column]);
            let reading = |shares: Shares| readings.clone().zip(shares).map(|(it, share)| it * share).sum::<f64>();
            let gaps = self.corners.iter().map(|corner| reading(corner.shares) - reading(shares));
            let slack = 10.0 * scale.slack() + NEAR_SHARE * readings.clone().map(f64::abs).sum::<f64>();
            gaps.clone().any(|gap| gap <= slack) && gaps.clone().any(|gap| gap >= -slack)
        })
    }
}

impl Corner {
    /// What it earns over what the duals charge for it.
    pub fn reduced_profit(&self, charges: Shares) -> f64 {
        self.profit - self.shares[0] * charges[0] - self.shares[1] * charges[1] - self.shares[2] * charges[2]
    }
}

pub fn trips_for(quantity: f64) -> f64 {
    (quantity - DUST).ceil().max(0.0)
}

/// What hauling `quantity` in whole trips costs beyond its share of full trucks.
pub fn waste(haul: Haul, quantity: f64) -> f64 {
    let trips = trips_for(quantity);
    haul.per_trip * (trips - quantity).max(0.0) + haul.per_unit * (haul.min_billed * trips - quantity).max(0.0)
}

/// Whether no other of `bins` is as cheap to haul from as the one at `last`.
fn is_worth_loading_last(farm: &Farm, outlet: &Outlet, bins: &[usize], last: usize) -> bool {
    let own = farm.loadout(bins, last).haul(outlet);
    !(0..bins.len()).filter(|&at| at != last).any(|at| {
        let other = farm.loadout(bins, at).haul(outlet);
        if other == own { at > last } else { other.per_unit <= own.per_unit && other.per_trip <= own.per_trip }
    })
}

/// Lists the recipes of a set of bins without keeping them: a large farm has millions.
#[derive(Default)]
pub struct Recipes {
    cells: Cells,
    corners: Vec<Corner>,
    outlets: Outlets,
}

#[derive(Clone, Copy, Default)]
enum Outlets {
    #[default]
    All,
    Only(usize),
    Promising,
}

impl Recipes {
    pub fn at(outlet: usize) -> Self {
        Self { outlets: Outlets::Only(outlet), ..Self::default() }
    }

    /// On a vast farm, these list a mix only at the outlets where equal parts of it earn most over their charges.
    pub fn shortlisting() -> Self {
        Self { outlets: Outlets::Promising, ..Self::default() }
    }

    fn shortlist(&mut self, farm: &Farm, set: BinSet, duals: &[f64]) -> Vec<usize> {
        let bins = set.as_slice();
        let (loadout, shares) =
            (farm.loadout(bins, 0), [0, 1, 2].map(|at| f64::from(at < bins.len()) / bins.len() as f64));
        let rated = farm.outlets.iter().enumerate().filter_map(|(index, outlet)| {
            let even = Corner { shares, profit: farm.profit(&loadout, shares, outlet)? };
            Some((even.reduced_profit(Key::new(set, index, 0).charges(farm, duals)), index))
        });
        let mut rated: Vec<(f64, usize)> = rated.collect();
        self.cells.work += farm.outlets.iter().map(|outlet| outlet.tariff.work()).sum::<u64>();
        rated.order_by_figure(|(reduced_profit, _)| -reduced_profit);
        rated.into_iter().take(SHORTLIST).map(|(_, index)| index).collect()
    }

    /// Calls `visit` with each recipe's key, its corners and what `duals` charge for its bins.
    pub fn for_each(&mut self, farm: &Farm, set: BinSet, duals: &[f64], mut visit: impl FnMut(Key, &[Corner], Shares)) {
        let (bins, mixing) = (set.as_slice(), farm.mixing_cost(set.as_slice()));
        if mixing.is_infinite() {
            return;
        }
        let wanted = match self.outlets {
            Outlets::Only(outlet) => Some(vec![outlet]),
            Outlets::Promising if bins.len() > 1 && farm.is_vast() => Some(self.shortlist(farm, set, duals)),
            Outlets::Promising | Outlets::All => None,
        };
        let is_wanted = |index: &usize| wanted.as_ref().is_none_or(|wanted| wanted.contains(index));
        for (index, outlet) in farm.outlets.iter().enumerate().filter(|(index, _)| is_wanted(index)) {
            let Some(extra) = farm.extra(bins, outlet) else { continue };
            for last in (0..bins.len()).filter(|&last| is_worth_loading_last(farm, outlet, bins, last)) {
                let mut key = Key::new(set, index, last);
                let (haul, charges) = (key.haul(farm), key.charges(farm, duals));
                let cost = mixing + haul.per_unit + haul.per_trip;
                self.cells.for_each(farm, &key.loadout(farm), &outlet.tariff, extra, &mut |cell| {
                    self.corners.clear();
                    self.corners.extend(
                        cell.iter().map(|&(shares, price)| Corner { shares, profit: price * outlet.per_price - cost }),
                    );
                    visit(key, &self.corners, charges);
                    key.cell += 1;
                });
            }
        }
    }

    /// The recipes of `set` that `keep` accepts by key and reduced cost.
    pub fn collect(
        &mut self,
        farm: &Farm,
        set: BinSet,
        duals: &[f64],
        keep: impl Fn(Key, f64) -> bool,
    ) -> Vec<Rc<Recipe>> {
        let mut kept = Vec::new();
        self.for_each(farm, set, duals, |key, corners, charges| {
            let reduced_cost =
                -corners.iter().map(|corner| corner.reduced_profit(charges)).fold(f64::NEG_INFINITY, f64::max);
            if keep(key, reduced_cost) {
                kept.push(Rc::new(Recipe { key, corners: corners.to_vec(), reduced_cost }));
            }
        });
        kept
    }

    pub fn work(&self) -> u64 {
        self.cells.work
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.cells.work)
    }
}
