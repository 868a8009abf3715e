//! Greedy randomised construction (Algorithm 4 and section 5.4).

use super::Run;
use crate::fertilize::model::{Design, Mixture, Model, delivered};

pub const SHARE_GRAIN: f64 = 0.01;
pub const RATE_GRAIN: f64 = 10.0;
/// A spreader with a far wider range than the thesis's gets a coarser grain.
const MOST_RATE_STEPS: f64 = 64.0;
const SHARE_VALUES: usize = 101;

#[derive(Clone, Copy)]
enum Entry {
    Share { blend: usize, product: usize },
    Rate { site: usize, blend: usize },
}

/// An entry that has no value yet, and the greedy function of each value that it could take.
struct Open {
    entry: Entry,
    gains: Vec<f64>,
}

/// A partial solution. Its shares are as chosen, and are scaled to add up to 1 only to be priced.
struct Partial<'a> {
    model: &'a Model,
    design: Design,
    rate_values: Vec<f64>,
}

impl Run<'_> {
    pub async fn construct(&mut self) -> Design {
        let (model, tanks, alpha) = (self.model, self.tanks, self.settings.real("rcl"));
        let (mut partial, sites) =
            (Partial::new(model, tanks.filled(|_| vec![0.0; model.products.len()])), model.plots.len());
        let shares =
            tanks.free().flat_map(|blend| model.usable.iter().map(move |&product| Entry::Share { blend, product }));
        let rates = (0..sites).flat_map(|site| (0..tanks.count).map(move |blend| Entry::Rate { site, blend }));
        let mut open: Vec<Open> =
            shares.chain(rates).map(|entry| Open { entry, gains: vec![0.0; partial.values(entry)] }).collect();
        // With α = 1 every element is on the restricted list, whatever its gain, so none need be worked out.
        let (is_greedy, mut is_stale) = (alpha < 1.0, true);
        while !open.is_empty() {
            for candidate in open.iter_mut().filter(|_| is_greedy && is_stale) {
                candidate.gains.fill(0.0);
                let own = if let Entry::Rate { site, .. } = candidate.entry { site..site + 1 } else { 0..sites };
                for site in own {
                    self.board.spend(partial.add_gains(candidate, site, 1.0)).await;
                }
            }
            let (index, value) = if is_greedy { self.draw_restricted(&open, alpha) } else { self.draw_any(&open) };
            let entry = open.swap_remove(index).entry;
            // A rate changes the gains at its own site only; a share changes them everywhere.
            is_stale = matches!(entry, Entry::Share { .. });
            match entry {
                Entry::Rate { site, .. } if is_greedy => {
                    let mut work = open.len();
                    work += open.iter_mut().map(|other| partial.add_gains(other, site, -1.0)).sum::<usize>();
                    partial.set(entry, value);
                    work += open.iter_mut().map(|other| partial.add_gains(other, site, 1.0)).sum::<usize>();
                    self.board.spend(work).await;
                }
                _ => partial.set(entry, value),
            }
        }
        let (mut design, equal) = (partial.design, self.small_flows().shares);
        for blend in tanks.free() {
            if design.shares[blend].iter().all(|share| *share == 0.0) {
                design.shares[blend].clone_from(&equal[blend]);
            }
            Design::normalise(&mut design.shares[blend]);
        }
        design
    }

    /// Any element, each as likely as the next.
    fn draw_any(&mut self, open: &[Open]) -> (usize, usize) {
        loop {
            let (index, value) = (self.random.below(open.len()), self.random.below(SHARE_VALUES));
            if value < open[index].gains.len() {
                return (index, value);
            }
        }
    }

    /// An element from the restricted candidate list of section 5.4.2.
    fn draw_restricted(&mut self, open: &[Open], alpha: f64) -> (usize, usize) {
        let gains = || open.iter().flat_map(|candidate| &candidate.gains).copied();
        let (least, most) = (gains().fold(f64::INFINITY, f64::min), gains().fold(f64::NEG_INFINITY, f64::max));
        let threshold = most - alpha * (most - least);
        let restricted = open.iter().enumerate().flat_map(|(index, candidate)| {
            candidate
                .gains
                .iter()
                .enumerate()
                .filter(|(_, gain)| **gain >= threshold)
                .map(move |(value, _)| (index, value))
        });
        let place = self.random.below(restricted.clone().count().max(1));
        restricted.clone().nth(place).unwrap_or((0, 0))
    }
}

impl<'a> Partial<'a> {
    /// Every entry starts at its minimum.
    fn new(model: &'a Model, shares: Vec<Vec<f64>>) -> Self {
        let span = model.max_rate - model.min_rate;
        let grain = RATE_GRAIN.max(span / MOST_RATE_STEPS);
        let rate_values = (0..=(span / grain).ceil() as usize)
            .map(|steps| (model.min_rate + steps as f64 * grain).min(model.max_rate));
        let design = Design { shares, rates: vec![[model.min_rate; 4]; model.plots.len()] };
        Self { model, design, rate_values: rate_values.collect() }
    }

    fn values(&self, entry: Entry) -> usize {
        if matches!(entry, Entry::Share { .. }) { SHARE_VALUES } else { self.rate_values.len() }
    }

    fn set(&mut self, entry: Entry, value: usize) {
        match entry {
            Entry::Share { blend, product } => self.design.shares[blend][product] = value as f64 * SHARE_GRAIN,
            Entry::Rate { site, blend } => self.design.rates[site][blend] = self.rate_values[value],
        }
    }

    /// A blend with `extra` more of one product. One that holds nothing yet gives nothing and costs nothing.
    fn mixture(&self, blend: usize, product: usize, extra: f64) -> Mixture {
        let shares = &self.design.shares[blend];
        let total = (shares.iter().sum::<f64>() + extra).max(f64::MIN_POSITIVE);
        delivered(&[self.model.mixture(shares), self.model.products[product]], &[1.0, extra])
            .map(|figure| figure / total)
    }

    /// Adds `sign` times one site's part of the candidate's gains, and returns the work done.
    fn add_gains(&self, candidate: &mut Open, site: usize, sign: f64) -> usize {
        if matches!(candidate.entry, Entry::Rate { site: own, .. } if own != site) {
            return 0;
        }
        let (plot, mut rates) = (&self.model.plots[site], self.design.rates[site]);
        let mut blends: Vec<Mixture> = (0..self.design.shares.len()).map(|blend| self.mixture(blend, 0, 0.0)).collect();
        let before = self.model.plot_profit(plot, &delivered(&blends, &rates));
        for (value, gain) in candidate.gains.iter_mut().enumerate() {
            match candidate.entry {
                Entry::Share { blend, product } => {
                    blends[blend] = self.mixture(blend, product, value as f64 * SHARE_GRAIN)
                }
                Entry::Rate { blend, .. } => rates[blend] = self.rate_values[value],
            }
            *gain += sign * plot.weight * (self.model.plot_profit(plot, &delivered(&blends, &rates)) - before);
        }
        candidate.gains.len()
    }
}
