//! Algorithm 1: take the load with the best profit-protein ratio, and blend it with its best companions.

use std::rc::Rc;

use super::protein::ratio;
use crate::blend::model::{Draft, Harvest, Ledger, split_limit};
use crate::common::order::Order;
use crate::common::problem::Problems;
use crate::common::standing::Standing;
use crate::search::{Search, Step};

const SLICE: usize = 500_000;

pub struct Heuristic {
    pub ledger: Ledger,
    is_open: Vec<bool>,
    /// Every move up of a load to a lot, best ratio first.
    moves: Vec<usize>,
    next: usize,
    /// Whether this pass through the moves has made a blend, which may open the way for one passed over.
    has_blended: bool,
    passes: usize,
    most_companions: usize,
    max_splits: usize,
    combinations: Option<Combinations>,
}

/// The exhaustive search for one load's companions. It skips only combinations that cannot be valid or cannot win.
struct Combinations {
    selected: usize,
    /// Best paid first.
    companions: Vec<usize>,
    worths: Vec<f64>,
    /// For each companion and each of the lot's rules, its own weight and the most of any from it on.
    weights: Vec<f64>,
    ceilings: Vec<f64>,
    rules: usize,
    /// The companions being tried, and what each rule has to spare with none, one, two and three of them.
    trying: Vec<usize>,
    spare: Vec<f64>,
    next: usize,
    best: Option<Vec<usize>>,
    best_profit: f64,
}

impl Combinations {
    fn new(ledger: &Ledger, selected: usize, mut companions: Vec<usize>) -> Self {
        let harvest = &ledger.harvest;
        companions.order_by_figure(|&at| -harvest.worth(at));
        let rules = harvest.limits_of(selected);
        let weights_of =
            |choice: usize| rules.clone().map(move |rule| harvest.weight(rule, harvest.choices[choice].load));
        let weights: Vec<f64> = companions.iter().flat_map(|&choice| weights_of(choice)).collect();
        let mut ceilings = vec![0.0; weights.len() + rules.len()];
        for at in (0..weights.len()).rev() {
            ceilings[at] = weights[at].max(ceilings[at + rules.len()]);
        }
        let mut spare: Vec<f64> =
            rules.clone().zip(weights_of(selected)).map(|(rule, own)| ledger.spare(rule) + own).collect();
        spare.resize(4 * rules.len(), 0.0);
        let is_valid = ledger.allows(selected, harvest.steps[harvest.choices[selected].load]);
        Self {
            selected,
            worths: companions.iter().map(|&choice| harvest.worth(choice)).collect(),
            companions,
            weights,
            ceilings,
            rules: rules.len(),
            trying: Vec::new(),
            spare,
            next: 0,
            best: is_valid.then(Vec::new),
            best_profit: if is_valid { harvest.worth(selected) } else { 0.0 },
        }
    }

    /// Goes on while there is `work` left, and says whether every combination has been seen.
    fn search(&mut self, ledger: &mut Ledger, most: usize, work: &mut usize) -> bool {
        let own = ledger.harvest.worth(self.selected);
        while *work > 0 {
            *work -= 1;
            let (depth, at, rules) = (self.trying.len(), self.next, self.rules);
            let profit = own + self.trying.iter().map(|&at| self.worths[at]).sum::<f64>();
            let places = (most - depth) as f64;
            let (spare, after) = self.spare[depth * rules..].split_at_mut(rules);
            let is_promising = depth < most
                && self.worths.get(at).is_some_and(|&worth| profit + worth.max(places * worth) > self.best_profit)
                && spare.iter().zip(&self.ceilings[at * rules..]).all(|(spare, most)| spare + places * most > -1e-9);
            if !is_promising {
                let Some(last) = self.trying.pop() else { return true };
                self.next = last + 1;
                continue;
            }
            let mut is_valid = true;
            for ((after, spare), weight) in after.iter_mut().zip(&*spare).zip(&self.weights[at * rules..]) {
                *after = spare + weight;
                is_valid &= *after > -1e-9;
            }
            self.next += 1;
            self.trying.push(at);
            if is_valid && profit + self.worths[at] > self.best_profit {
                let blend: Vec<usize> = self.trying.iter().map(|&at| self.companions[at]).collect();
                if holds(ledger, blend.iter().chain([&self.selected])) {
                    (self.best, self.best_profit) = (Some(blend), profit + self.worths[at]);
                }
            }
            if depth + 1 == most {
                self.trying.pop();
            }
        }
        false
    }
}

/// Moves a whole load into a lot, or with a `sign` of -1 back out.
fn apply(ledger: &mut Ledger, choice: usize, sign: i64) {
    let load = ledger.harvest.choices[choice].load;
    ledger.shift(ledger.harvest.stay(load), choice, sign * ledger.harvest.steps[load]);
}

fn holds<'a>(ledger: &mut Ledger, blend: impl Iterator<Item = &'a usize> + Clone) -> bool {
    blend.clone().for_each(|&choice| apply(ledger, choice, 1));
    let is_sound = ledger.is_sound();
    blend.for_each(|&choice| apply(ledger, choice, -1));
    is_sound
}

impl Heuristic {
    pub fn new(harvest: &Rc<Harvest>, most_companions: usize) -> Self {
        Self::above(harvest, most_companions, 0.0, vec![true; harvest.choices.len()])
    }

    /// Considers only open choices, and selects only loads whose ratio is over `threshold`.
    pub fn above(harvest: &Rc<Harvest>, most_companions: usize, threshold: f64, is_open: Vec<bool>) -> Self {
        let open = (0..harvest.choices.len()).filter(|&choice| is_open[choice]);
        let mut moves: Vec<(f64, usize)> = open.map(|choice| (ratio(harvest, choice), choice)).collect();
        moves.retain(|(ratio, _)| *ratio > threshold);
        moves.order_by_figure(|it| -it.0);
        Self {
            ledger: Ledger::as_delivered(harvest),
            is_open,
            moves: moves.into_iter().map(|(_, choice)| choice).collect(),
            next: 0,
            has_blended: false,
            passes: 0,
            most_companions,
            max_splits: split_limit(harvest.scenario.max_splits),
            combinations: None,
        }
    }

    fn is_free(&self, load: usize) -> bool {
        self.ledger.amount(self.ledger.harvest.stay(load)) == self.ledger.harvest.steps[load]
    }

    /// The free loads with some to spare on a limit that the selected load misses.
    fn companions(&self, selected: usize) -> Vec<usize> {
        let harvest = &self.ledger.harvest;
        let own = harvest.choices[selected];
        let missed: Vec<usize> =
            harvest.limits_of(selected).filter(|&rule| harvest.excess(rule, own.load) < 0).collect();
        let is_better = |load: usize| missed.iter().any(|&rule| harvest.excess(rule, load) > 0);
        let loads = harvest.loads().filter(|&load| load != own.load && self.is_free(load) && is_better(load));
        let into_lot = loads.filter_map(|load| harvest.choices_of(load).find(|&to| harvest.choices[to].lot == own.lot));
        into_lot.filter(|&choice| self.is_open[choice]).collect()
    }

    /// Figure 2: where no whole blend is valid, as much of the selected load as one companion can carry.
    fn split(&mut self, selected: usize, companions: &[usize]) {
        let harvest = self.ledger.harvest.clone();
        let load = harvest.choices[selected].load;
        let (mut best, mut best_profit) = (None, 0.0);
        for &companion in companions {
            apply(&mut self.ledger, companion, 1);
            let missed = harvest.limits_of(selected).filter(|&rule| harvest.excess(rule, load) < 0);
            let room = missed.map(|rule| self.ledger.exact_spare(rule) / -i128::from(harvest.excess(rule, load))).min();
            let steps = room.unwrap_or(0).clamp(0, harvest.steps[load].into()) as i64;
            let profit = harvest.worth(companion) + harvest.worth(selected) * steps as f64 / harvest.steps[load] as f64;
            if steps > 0 && profit > best_profit {
                self.ledger.add(selected, steps);
                if self.ledger.is_sound() {
                    (best, best_profit) = (Some((companion, steps)), profit);
                }
                self.ledger.add(selected, -steps);
            }
            apply(&mut self.ledger, companion, -1);
        }
        if let Some((companion, steps)) = best {
            apply(&mut self.ledger, companion, 1);
            self.ledger.shift(harvest.stay(load), selected, steps);
            self.has_blended = true;
        }
    }

    /// Does one slice of work, and says whether no blend with profit is left.
    pub fn advance(&mut self) -> bool {
        let (harvest, mut work) = (self.ledger.harvest.clone(), SLICE);
        while work > 0 {
            if let Some(mut search) = self.combinations.take() {
                if !search.search(&mut self.ledger, self.most_companions, &mut work) {
                    self.combinations = Some(search);
                } else if let Some(blend) = search.best {
                    blend.into_iter().chain([search.selected]).for_each(|choice| apply(&mut self.ledger, choice, 1));
                    self.has_blended = true;
                } else if self.ledger.splits() < self.max_splits {
                    self.split(search.selected, &search.companions);
                }
            } else if let Some(&selected) = self.moves.get(self.next) {
                self.next += 1;
                if self.is_free(harvest.choices[selected].load) {
                    self.combinations = Some(Combinations::new(&self.ledger, selected, self.companions(selected)));
                    work = work.saturating_sub(10 * harvest.steps.len());
                }
            } else if std::mem::take(&mut self.has_blended) {
                (self.next, self.passes) = (0, self.passes + 1);
            } else {
                return true;
            }
        }
        false
    }
}

impl Search for Heuristic {
    type Plan = Draft;

    fn step(&mut self) -> Result<Step, Problems> {
        Ok(if self.advance() { Step::Finished } else { Step::Working })
    }

    fn standing(&self) -> Option<Standing> {
        Some(self.ledger.standing(None))
    }

    fn plan(&self) -> Option<Draft> {
        Some(self.ledger.draft(None))
    }

    fn progress(&self) -> f64 {
        if self.passes > 0 { 0.95 } else { 0.95 * self.next as f64 / self.moves.len().max(1) as f64 }
    }
}
