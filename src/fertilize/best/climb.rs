//! Newton's method on the blends alone, in a trust region, with every zone's rates kept at their best.

use super::quadratic::Quadratic;
use super::zone::{Outlook, Spreading, dot};
use crate::common::order::Order;
use crate::fertilize::model::{Board, Design, Mixture, Model, PRICE, Plot, Rates};

/// The most shares that one step changes. A good blend has few products, however many are for sale.
const MOST_SWAPS: usize = 24;
const MOST_STEPS: usize = 60;
const MOST_SURCHARGES: usize = 24;
const MOST_TETHERS: usize = 20;
const ONLY_PRICE: Mixture = [0.0, 0.0, 0.0, 0.0, 1.0];

/// A design on its way up, with one row of rates for each zone.
#[derive(Clone, Default)]
pub struct Point {
    pub design: Design,
    /// Fertilizer is priced at 1 + this, which holds the spending to the budget: its Lagrange multiplier.
    pub surcharge: f64,
    /// Profit per area, with rounded corners and soft limits.
    pub value: f64,
    /// See `Climb::run`. It is 0 until it is needed.
    pub tether: f64,
}

#[derive(Clone, Copy)]
pub struct Climb<'a> {
    pub model: &'a Model,
    pub board: &'a Board,
    pub plots: &'a [Plot],
    /// Whether all the plots are one zone, or each is its own.
    pub is_flat: bool,
    /// How many of the first blends may not change.
    pub fixed: usize,
    pub range: (f64, f64),
    /// Infinite to leave the surcharge as it is.
    pub budget: f64,
    /// Of the rounding of corners, as a fraction of the optimum supply.
    pub width: f64,
}

/// More of one product in a blend, for less of that blend's main one.
struct Swap {
    blend: usize,
    product: usize,
    main: usize,
    /// What it does to the blend, at the surcharged price.
    change: Mixture,
    slope: f64,
    is_in_use: bool,
}

pub fn first_tether(model: &Model) -> f64 {
    model.money_scale / dot(&model.nutrient_scale, &model.nutrient_scale)
}

impl Climb<'_> {
    /// Climbs to the nearest peak.
    ///
    /// On very poor soil a little fertilizer is worth less than nothing and a lot pays, so rates jump as the surcharge
    /// changes, and no surcharge spends the budget. The rates are then tethered to where they are, which makes them
    /// move smoothly, and the tether is moved until they rest: the proximal point method.
    pub async fn run(&self, point: &mut Point) {
        if self.budget.is_infinite() {
            self.ascend(point, &[]).await;
            return;
        }
        let mut before = f64::NEG_INFINITY;
        for _ in 0..MOST_TETHERS {
            let home = point.clone();
            if !self.ascend(point, &home.design.rates).await {
                *point = Point { tether: (4.0 * home.tether).max(first_tether(self.model)), ..home };
            } else if point.tether > 0.0 && (point.value - before).abs() > 100.0 * self.enough() {
                (before, point.tether) = (point.value, 0.7 * point.tether);
            } else {
                return;
            }
        }
        if before.is_infinite() {
            // No ascent got anywhere, so the point has no height to compare.
            point.value = f64::MIN;
        }
    }

    /// Gives up, and says so, on coming to a place where no surcharge spends the budget.
    async fn ascend(&self, point: &mut Point, homes: &[Rates]) -> bool {
        let mut outlook = self.settle(point, homes).await;
        let (mut radius, enough) = ((10.0 * self.width).clamp(0.01, 0.25), self.enough());
        for _ in 0..MOST_STEPS {
            if !self.meets_budget(point, &outlook) {
                return false;
            }
            let (shares, promise, length) = self.propose(point, &outlook, radius);
            if promise.is_nan() || promise <= enough {
                break;
            }
            let mut trial = Point { design: Design { shares, rates: point.design.rates.clone() }, ..*point };
            let trial_outlook = self.settle(&mut trial, homes).await;
            let kept = (trial.value - point.value) / promise;
            radius = match kept {
                0.6.. => radius.max(2.0 * length).min(0.5),
                0.2.. => radius,
                _ => 0.3 * length,
            };
            if kept > 0.0 {
                (*point, outlook) = (trial, trial_outlook);
            }
        }
        true
    }

    fn meets_budget(&self, point: &Point, outlook: &Outlook) -> bool {
        if self.budget.is_infinite() {
            return true;
        }
        let excess = self.spending(point, outlook).0 - self.budget - self.give() * point.surcharge;
        (excess * point.surcharge).abs().max(excess) < 2e-4 * self.model.money_scale
    }

    pub fn zones(&self) -> usize {
        if self.is_flat { 1 } else { self.plots.len() }
    }

    fn enough(&self) -> f64 {
        self.model.money_scale * (1e-5 * self.width).max(2e-9)
    }

    /// How far the spending may pass the budget for each unit of surcharge. The give keeps the peak rounded.
    fn give(&self) -> f64 {
        0.1 * self.width * self.budget.max(1e-3 * self.model.money_scale)
    }

    /// Finds the best rates for the point's blends, and the surcharge at which they just spend the budget.
    async fn settle(&self, point: &mut Point, homes: &[Rates]) -> Outlook {
        let mut outlook = self.pass(point, homes, false).await;
        if self.budget.is_infinite() {
            return outlook;
        }
        let (mut too_low, mut too_high) = (None, f64::INFINITY);
        for _ in 0..MOST_SURCHARGES {
            let (spent, easing) = self.spending(point, &outlook);
            let (surcharge, excess) = (point.surcharge, spent - self.budget - self.give() * point.surcharge);
            if excess > 0.0 {
                too_low = Some(surcharge)
            } else {
                too_high = surcharge
            }
            let newton = (surcharge + excess / easing).clamp(0.0, 4.0 * surcharge + 1.0);
            let next = match too_low {
                Some(low) if too_high.is_finite() && (newton <= low || newton >= too_high) => 0.5 * (low + too_high),
                _ => newton,
            };
            if (next - surcharge) * excess <= 0.1 * self.enough() * self.width.sqrt() {
                break;
            }
            point.surcharge = next;
            outlook = self.pass(point, homes, false).await;
        }
        point.value += point.surcharge * (self.budget + 0.5 * self.give() * point.surcharge);
        outlook
    }

    /// What the rates cost, and how fast the excess over the budget falls as the surcharge rises.
    fn spending(&self, point: &Point, outlook: &Outlook) -> (f64, f64) {
        let prices = self.prices(point);
        let spent = prices.iter().zip(&outlook.slope).map(|(price, slope)| -dot(price, slope)).sum();
        let easing: f64 = prices.iter().enumerate().map(|own| Self::bend_by_surcharge(&prices, outlook, own)).sum();
        (spent, easing.max(0.0) + self.give())
    }

    fn prices(&self, point: &Point) -> Vec<Mixture> {
        point.design.shares.iter().map(|shares| ONLY_PRICE.map(|one| one * self.model.mixture(shares)[PRICE])).collect()
    }

    fn bend_by_surcharge(prices: &[Mixture], outlook: &Outlook, change: (usize, &Mixture)) -> f64 {
        prices.iter().enumerate().map(|price| outlook.bend(change, price)).sum()
    }

    /// Settles every zone at the point's own surcharge.
    pub async fn pass(&self, point: &mut Point, homes: &[Rates], is_thorough: bool) -> Outlook {
        let mut blends = self.model.mixtures(&point.design.shares);
        blends.iter_mut().for_each(|blend| blend[PRICE] *= 1.0 + point.surcharge);
        let Self { model, range, width, .. } = *self;
        let mut spreading = Spreading { model, blends: &blends, range, width, tether: point.tether, home: [0.0; 4] };
        let mut outlook = Outlook::default();
        let zones = self.plots.chunks(self.plots.len() / self.zones());
        for (index, (zone, rates)) in zones.zip(&mut point.design.rates).enumerate() {
            spreading.home = homes.get(index).copied().unwrap_or_default();
            self.board.spend(spreading.settle(zone, rates, is_thorough, &mut outlook)).await;
        }
        self.board.spend(20 + self.model.products.len()).await;
        point.value = outlook.value;
        outlook
    }

    /// The swaps that could gain: those of products in use first, and then the steepest.
    fn swaps(&self, point: &Point, outlook: &Outlook) -> Vec<Swap> {
        let mut swaps = Vec::new();
        for (blend, shares) in point.design.shares.iter().enumerate().skip(self.fixed) {
            let main = (0..shares.len()).fold(0, |most, next| if shares[next] > shares[most] { next } else { most });
            for &product in self.model.usable.iter().filter(|&&product| product != main) {
                let (more, less) = (&self.model.products[product], &self.model.products[main]);
                let mut change: Mixture = std::array::from_fn(|figure| more[figure] - less[figure]);
                change[PRICE] *= 1.0 + point.surcharge;
                let (slope, is_in_use) = (dot(&outlook.slope[blend], &change), shares[product] > 0.0);
                if is_in_use || slope > 0.0 {
                    swaps.push(Swap { blend, product, main, change, slope, is_in_use });
                }
            }
        }
        swaps.order_by(|a, b| b.is_in_use.cmp(&a.is_in_use).then(b.slope.abs().total_cmp(&a.slope.abs())));
        swaps.truncate(MOST_SWAPS);
        swaps
    }

    fn quadratic(&self, point: &Point, outlook: &Outlook, swaps: &[Swap]) -> Quadratic<MOST_SWAPS> {
        let mut quadratic = Quadratic::new(swaps.len());
        // Where the budget binds, the surcharge follows the blends as the rates do.
        let (mut pulls, mut easing) = ([0.0; MOST_SWAPS], 1.0);
        if point.surcharge > 0.0 && self.budget.is_finite() {
            let prices = self.prices(point);
            easing = self.spending(point, outlook).1;
            for (pull, swap) in pulls.iter_mut().zip(swaps) {
                let direct = outlook.slope[swap.blend][PRICE] * swap.change[PRICE] / (1.0 + point.surcharge);
                *pull = direct + Self::bend_by_surcharge(&prices, outlook, (swap.blend, &swap.change));
            }
        }
        for (row, a) in swaps.iter().enumerate() {
            quadratic.slope[row] = a.slope;
            for (column, b) in swaps.iter().enumerate().take(row + 1) {
                let bend =
                    outlook.bend((a.blend, &a.change), (b.blend, &b.change)) - pulls[row] * pulls[column] / easing;
                (quadratic.stiffness[row][column], quadratic.stiffness[column][row]) = (-bend, -bend);
            }
        }
        quadratic
    }

    /// New shares, what they promise to gain, and the largest change among them.
    fn propose(&self, point: &Point, outlook: &Outlook, radius: f64) -> (Vec<Vec<f64>>, f64, f64) {
        let (swaps, mut shares) = (self.swaps(point, outlook), point.design.shares.clone());
        let quadratic = self.quadratic(point, outlook, &swaps);
        let mut low = [0.0; MOST_SWAPS];
        low.iter_mut().zip(&swaps).for_each(|(low, swap)| *low = -shares[swap.blend][swap.product].min(radius));
        let mut step = quadratic.peak(&low, &[radius; MOST_SWAPS], 1e-6 * self.model.money_scale);
        let fits = |swap: &Swap| {
            let taken: f64 = swaps.iter().zip(&step).filter(|(own, _)| own.blend == swap.blend).map(|(_, by)| by).sum();
            if taken > 0.0 { shares[swap.blend][swap.main] / taken } else { 1.0 }
        };
        let part = swaps.iter().map(fits).fold(1.0, f64::min);
        for (swap, by) in swaps.iter().zip(&mut step) {
            *by *= part;
            shares[swap.blend][swap.product] += *by;
            shares[swap.blend][swap.main] -= *by;
        }
        shares[self.fixed..].iter_mut().flatten().filter(|share| **share < 1e-12).for_each(|share| *share = 0.0);
        (shares, quadratic.gain(&step), step.iter().fold(0.0, |most, by| by.abs().max(most)))
    }
}
