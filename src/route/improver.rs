//! Iterated Lin-Kernighan search: chains of reversals down to a local optimum, then a double-bridge kick.

use super::tour::Tour;
use crate::search::random::Random;

/// How many reversals are tried at each depth of a chain.
const BREADTH: [usize; 6] = [5, 3, 2, 1, 1, 1];
const KICKS_PER_SURVEY: usize = 64;
const GAIN: f64 = 1e-7;

/// The stops of a tour. Open routes are closed through depots, which cost nothing to reach.
pub trait Stops {
    /// The same both ways.
    fn cost(&self, from: usize, to: usize) -> f64;

    /// A quick figure that `cost` is never under.
    fn at_least(&self, from: usize, to: usize) -> f64;

    /// The stops worth going to next, and their costs, cheapest first.
    fn near(&self, stop: usize) -> &[(usize, f64)];

    /// Whether two stops must stay side by side.
    fn is_tied(&self, from: usize, to: usize) -> bool;

    /// What a tour is charged for the rules that it breaks.
    fn surcharge(&self, _tour: &Tour) -> f64 {
        0.0
    }
}

pub struct Improver<'a, S> {
    stops: &'a S,
    pub tour: Tour,
    pub length: f64,
    pub surcharge: f64,
    /// Stops from which a chain might still gain.
    waiting: Vec<usize>,
    is_waiting: Vec<bool>,
    /// The links that the chain under way has made, which it may not break again.
    made: Vec<(usize, usize)>,
    /// Stops whose links are dearer than they might be, where kicks do most good.
    dear: Vec<usize>,
    kicks: usize,
    /// The length and surcharge before the last kick.
    before: (f64, f64),
}

impl<'a, S: Stops> Improver<'a, S> {
    pub fn new(stops: &'a S, order: &[usize]) -> Self {
        let tour = Tour::new(order);
        Self {
            length: order.iter().map(|&stop| stops.cost(stop, tour.beside(stop, true))).sum(),
            surcharge: stops.surcharge(&tour),
            waiting: order.to_vec(),
            is_waiting: vec![true; order.len()],
            made: Vec::new(),
            dear: Vec::new(),
            kicks: 0,
            before: (f64::INFINITY, 0.0),
            stops,
            tour,
        }
    }

    /// Tries the chains from one stop. At a local optimum it does nothing, and returns false.
    pub fn descend(&mut self) -> bool {
        let Some(stop) = self.waiting.pop() else { return false };
        self.is_waiting[stop] = false;
        for is_forward in [true, false] {
            let loose = self.tour.beside(stop, is_forward);
            self.made.clear();
            if !self.stops.is_tied(stop, loose) && self.chain(stop, loose, self.stops.cost(stop, loose)) {
                self.wake(stop);
                break;
            }
        }
        true
    }

    fn wake(&mut self, stop: usize) {
        if !std::mem::replace(&mut self.is_waiting[stop], true) {
            self.waiting.push(stop);
        }
    }

    /// With the link from `anchor` to `loose` broken and `gain` in hand, looks for reversals that end shorter.
    fn chain(&mut self, anchor: usize, loose: usize, gain: f64) -> bool {
        let Some(&breadth) = BREADTH.get(self.made.len()) else { return false };
        let (stops, is_forward) = (self.stops, self.tour.beside(anchor, true) == loose);
        let mut choices = [(f64::NEG_INFINITY, 0, 0); BREADTH[0]];
        for &(next, cost) in stops.near(loose).iter().take_while(|near| gain + self.surcharge - near.1 > GAIN) {
            let freed = self.tour.beside(next, !is_forward);
            self.tour.work += 25;
            let is_made = self.made.iter().any(|&link| link == (next, freed) || link == (freed, next));
            if next == anchor || freed == loose || is_made || stops.is_tied(next, freed) {
                continue;
            }
            let mut choice = (gain - cost + stops.cost(next, freed), next, freed);
            for kept in &mut choices[..breadth] {
                if choice.0 > kept.0 {
                    std::mem::swap(kept, &mut choice);
                }
            }
        }
        for (gain, next, freed) in choices.into_iter().take_while(|choice| choice.0.is_finite()) {
            if is_forward {
                self.tour.flip(loose, freed)
            } else {
                self.tour.flip(freed, loose)
            }
            self.made.push((loose, next));
            if self.close(anchor, freed, gain) || self.chain(anchor, freed, gain) {
                [loose, next, freed].into_iter().for_each(|stop| self.wake(stop));
                return true;
            }
            self.made.pop();
            self.tour.undo();
        }
        false
    }

    /// Ends a chain here if the tour is better for it.
    fn close(&mut self, anchor: usize, loose: usize, gain: f64) -> bool {
        let pays = |cost: f64| gain + self.surcharge - cost > GAIN;
        if !pays(self.stops.at_least(anchor, loose)) {
            return false;
        }
        let cost = self.stops.cost(anchor, loose);
        let surcharge = if pays(cost) { self.stops.surcharge(&self.tour) } else { 0.0 };
        let is_better = pays(cost + surcharge);
        if is_better {
            (self.length, self.surcharge) = (self.length - gain + cost, surcharge);
        }
        is_better
    }

    /// Keeps what the last kick led to unless it is too much worse for the `temperature`, and kicks again.
    pub fn kick(&mut self, random: &mut Random, temperature: f64) {
        let tolerance = temperature * random.exponential();
        if self.length + self.surcharge > self.before.0 + self.before.1 + tolerance + GAIN {
            while self.tour.undo() {}
            (self.length, self.surcharge) = self.before;
        }
        self.tour.settle();
        self.before = (self.length, self.surcharge);
        if self.kicks.is_multiple_of(KICKS_PER_SURVEY) {
            self.survey();
        }
        self.kicks += 1;
        self.tour.work += 500;

        let cuts = self.cuts(random);
        let [first, .., last] = cuts[..] else { return };
        let old_cost = self.across(&cuts, S::cost);
        // Reversing the whole and then each piece puts the pieces in the opposite order, each facing as it did.
        self.tour.reverse(first + 1, last - first);
        let cuts: Vec<usize> = cuts.iter().rev().map(|cut| first + last - cut).collect();
        for piece in cuts.windows(2).filter(|_| cuts.len() > 2) {
            if random.chance(0.85) {
                self.tour.reverse(piece[0] + 1, piece[1] - piece[0]);
            }
        }
        if self.across(&cuts, S::at_least) > 2.0 * old_cost {
            // So wild a kick is slow to price and never kept.
            while self.tour.undo() {}
            return;
        }
        self.length += self.across(&cuts, S::cost) - old_cost;
        self.surcharge = self.stops.surcharge(&self.tour);
        for place in cuts.iter().flat_map(|&cut| [cut, cut + 1]) {
            self.wake(self.tour.at(place));
        }
    }

    fn across(&self, cuts: &[usize], price: fn(&S, usize, usize) -> f64) -> f64 {
        cuts.iter().map(|&cut| price(self.stops, self.tour.at(cut), self.tour.at(cut + 1))).sum()
    }

    /// Up to four places, in order, whose stops lie near each other in the field.
    fn cuts(&self, random: &mut Random) -> Vec<usize> {
        let size = self.tour.size();
        let is_aimed = !self.dear.is_empty() && random.chance(0.8);
        let mut stop = if is_aimed { *random.pick(&self.dear) } else { random.below(size) };
        let mut cuts = Vec::new();
        for _ in 0..12 {
            let cut = (self.tour.place(stop) + size - random.below(2)) % size;
            if cuts.len() < 4 && !cuts.contains(&cut) && !self.stops.is_tied(self.tour.at(cut), self.tour.at(cut + 1)) {
                cuts.push(cut);
            }
            stop = match self.stops.near(stop) {
                [] => self.tour.beside(stop, random.chance(0.5)),
                _ if random.chance(0.15) => self.tour.beside(stop, random.chance(0.5)),
                near => random.pick(near).0,
            };
        }
        cuts.sort_unstable();
        cuts
    }

    fn survey(&mut self) {
        let (stops, tour) = (self.stops, &self.tour);
        let is_dear = |&stop: &usize| {
            let cheapest = stops.near(stop).iter().find(|near| near.1 > 0.0).map_or(-1.0, |near| near.1);
            let next = tour.beside(stop, true);
            !stops.is_tied(stop, next) && stops.cost(stop, next) > cheapest * 1.001
        };
        self.dear = (0..tour.size()).filter(is_dear).collect();
        self.tour.work += 20 * self.tour.size() as u64;
    }
}
