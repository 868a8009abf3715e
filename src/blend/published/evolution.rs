//! Sections 4.3 to 4.6: the evolutionary loop, with a population of one.

use super::protein::ratio;
use crate::blend::model::{Harvest, Ledger, Outcome, Relaxation, split_limit};
use crate::common::method::Settings;
use crate::search::random::Random;

/// The share of the iterations by which the epsilon level has fallen to zero.
const EPSILON_ENDS: f64 = 0.2;
const SLICE: usize = 300_000;

/// What the first two stages tell the loop.
#[derive(Clone)]
pub struct Guide {
    /// The choices that are neither filtered out nor closed by fixing their load elsewhere.
    pub is_open: Vec<bool>,
    /// The choices that the linear relaxation uses.
    pub is_relaxed: Vec<bool>,
    pub relaxed_splits: usize,
}

impl Guide {
    /// A choice's uplift, made slightly uneven so that the simplex does not cycle among equal loads.
    pub fn cost(harvest: &Harvest, choice: usize) -> f64 {
        let unevenness = (choice as f64 * 0.618_033_988_749_895).fract();
        harvest.worth(choice) - if harvest.choices[choice].lot.is_some() { 1e-6 * (1.0 + unevenness) } else { 0.0 }
    }
}

/// Steps of a load, from one choice to another.
type Move = (usize, usize, i64);

#[derive(Clone, Copy)]
struct Fitness {
    uplift: f64,
    violation: f64,
}

impl Fitness {
    /// The epsilon level comparison of section 3.6.
    fn beats(self, other: Self, epsilon: f64) -> bool {
        let is_level = (self.violation <= epsilon && other.violation <= epsilon) || self.violation == other.violation;
        if is_level { self.uplift > other.uplift } else { self.violation < other.violation }
    }
}

/// Section 4.4: makes the one move of a load to a lot that gains most, if any gains.
pub fn local_step(ledger: &mut Ledger, guide: &Guide) -> Option<Move> {
    let whole = ledger.harvest.loads().filter(|&load| !ledger.is_split(load));
    let moves = whole.filter_map(|load| ledger.best_move(load, &|choice| guide.is_open[choice]));
    let (from, to, _) = moves.max_by(|a, b| a.2.total_cmp(&b.2))?;
    let steps = ledger.amount(from);
    ledger.shift(from, to, steps);
    Some((from, to, steps))
}

pub struct Evolution {
    guide: Guide,
    settings: Settings,
    /// The parent's raw form, which has no splits, and the fitness of its split form.
    raw: Ledger,
    fitness: Fitness,
    /// This iteration's best offspring so far, as moves from the raw form.
    heir: Option<(Vec<Move>, Fitness)>,
    /// The open choices of each load that is not fixed.
    free: Vec<Vec<usize>>,
    /// The moves up that could be made in part, with their ratios.
    candidates: Vec<(usize, f64)>,
    splits: usize,
    first_violation: f64,
    evaluations: usize,
    improved_at: usize,
}

impl Evolution {
    pub fn new(start: Ledger, guide: Guide, settings: &Settings) -> Self {
        let harvest = start.harvest.clone();
        let open = |load: usize| harvest.choices_of(load).filter(|&choice| guide.is_open[choice]).collect::<Vec<_>>();
        let free: Vec<Vec<usize>> = harvest.loads().map(open).filter(|choices| choices.len() > 1).collect();
        let rated = free.iter().flatten().map(|&choice| (choice, ratio(&harvest, choice)));
        let mut evolution = Self {
            candidates: rated.filter(|(_, ratio)| *ratio > 0.0).collect(),
            splits: split_limit(harvest.scenario.max_splits).min(guide.relaxed_splits),
            guide,
            settings: settings.clone(),
            fitness: Fitness { uplift: start.uplift(), violation: 0.0 },
            raw: start,
            heir: None,
            free,
            first_violation: 0.0,
            evaluations: 0,
            improved_at: 0,
        };
        evolution.first_violation = evolution.violation(&[]);
        evolution.fitness.violation = evolution.first_violation;
        evolution
    }

    pub fn progress(&self) -> f64 {
        self.evaluations as f64 / self.settings.real("evaluations")
    }

    fn epsilon(&self) -> f64 {
        let left = (1.0 - self.progress() / EPSILON_ENDS).max(0.0);
        self.settings.real("constraint_handling") * self.first_violation * left * left
    }

    /// Section 4.5: the limits' shortfalls, less for a lot whose new blends the relaxation makes too.
    fn violation(&self, moves: &[Move]) -> f64 {
        let (harvest, guide) = (&self.raw.harvest, &self.guide);
        let relief = match self.settings.count("constraint_handling") {
            1 => (self.splits + 1) as f64 / (guide.relaxed_splits + 2) as f64,
            _ => 1.0,
        };
        let of_lot = |lot: usize| {
            let broken = harvest.lots[lot].clone().filter(|&rule| self.raw.is_broken(rule));
            let short: f64 = broken.map(|rule| -self.raw.spare(rule)).sum();
            let is_here = |choice: usize| harvest.choices[choice].lot == Some(lot);
            let strays = |&(from, to, _): &Move| {
                (is_here(to) && !guide.is_relaxed[to]) || (is_here(from) && guide.is_relaxed[from])
            };
            if moves.iter().any(strays) { short } else { short * relief }
        };
        (0..harvest.lots.len()).map(of_lot).sum()
    }

    fn mutate(&mut self, random: &mut Random) -> Move {
        let choices = random.pick(&self.free);
        let to = *random.pick(choices);
        let from = self.raw.place(self.raw.harvest.choices[to].load);
        let steps = self.raw.amount(from);
        self.raw.shift(from, to, steps);
        (from, to, steps)
    }

    /// Chooses loads to split by two-way tournaments, lets the simplex share them out, and rounds.
    fn split(&mut self, random: &mut Random) -> Vec<Move> {
        let harvest = self.raw.harvest.clone();
        let mut pairs: Vec<(usize, usize)> = Vec::new();
        for _ in 0..if self.candidates.is_empty() { 0 } else { self.splits } {
            let (a, b) = (*random.pick(&self.candidates), *random.pick(&self.candidates));
            let to = if a.1 >= b.1 { a.0 } else { b.0 };
            let load = harvest.choices[to].load;
            let from = self.raw.place(load);
            if pairs.iter().all(|&(other, _)| other != from) {
                pairs.push((from, if from == to { harvest.stay(load) } else { to }));
            }
        }
        if pairs.is_empty() {
            return Vec::new();
        }
        let mut choices: Vec<usize> = pairs.iter().flat_map(|&(from, to)| [from, to]).collect();
        choices.sort_unstable();
        let whole = |choice: usize| harvest.steps[harvest.choices[choice].load];
        pairs.iter().for_each(|&(from, _)| self.raw.add(from, -whole(from)));
        let mut program = Relaxation::new(&self.raw, &choices, &|choice| Guide::cost(&harvest, choice));
        pairs.iter().for_each(|&(from, _)| self.raw.add(from, whole(from)));
        if program.solve(f64::NEG_INFINITY, 10 * SLICE) != Outcome::Optimal {
            return Vec::new();
        }
        let pieces = program.rounded(&self.raw, &program.pieces());
        let moved =
            |&(from, to): &(usize, usize)| pieces.iter().find(|piece| piece.0 == to).map(|piece| (from, to, piece.1));
        let moves: Vec<Move> = pairs.iter().filter_map(moved).collect();
        moves.iter().for_each(|&(from, to, steps)| self.raw.shift(from, to, steps));
        moves
    }

    /// The body of Algorithm 3's inner loop. Says roughly how much work it was.
    fn breed(&mut self, best: &mut Ledger, random: &mut Random) -> usize {
        let mut moves = vec![self.mutate(random)];
        while random.chance(self.settings.real("mutation")) {
            moves.push(self.mutate(random));
        }
        let mut made = moves.clone();
        made.extend(self.split(random));
        let searches = random.chance(self.settings.real("local_search") * self.settings.real("loop_search"))
            && self.raw.is_sound();
        if let Some(step) = searches.then(|| local_step(&mut self.raw, &self.guide)).flatten() {
            // A load that the simplex moved whole has not moved in the raw form.
            let origin = made[moves.len()..].iter().find(|split| split.1 == step.0).map_or(step.0, |split| split.0);
            moves.push((origin, step.1, step.2));
            made.push(step);
        }
        let fitness = Fitness { uplift: self.raw.uplift(), violation: self.violation(&made) };
        if self.raw.is_sound() && self.raw.uplift() > best.uplift() {
            best.clone_from(&self.raw);
        }
        made.iter().rev().for_each(|&(from, to, steps)| self.raw.shift(to, from, steps));
        if fitness.beats(self.heir.as_ref().map_or(self.fitness, |heir| heir.1), self.epsilon()) {
            self.heir = Some((moves, fitness));
        }
        200 + self.raw.harvest.rules.len()
            + 50 * self.splits
            + if searches { self.raw.harvest.choices.len() } else { 0 }
    }

    /// Does one slice of work, keeping `best` up to date, and says whether the loop has ended.
    pub fn advance(&mut self, best: &mut Ledger, random: &mut Random) -> bool {
        let (offspring, mut work) = (self.settings.count("offspring"), 0);
        while work < SLICE {
            // While the epsilon level is still falling, a pause is not the end.
            let is_stale = (self.evaluations - self.improved_at) / offspring >= self.settings.count("patience");
            if self.free.is_empty() || self.progress() >= 1.0 || (is_stale && self.epsilon() == 0.0) {
                return true;
            }
            work += self.breed(best, random);
            self.evaluations += 1;
            if self.evaluations.is_multiple_of(offspring)
                && let Some((moves, fitness)) = self.heir.take()
            {
                moves.iter().for_each(|&(from, to, steps)| self.raw.shift(from, to, steps));
                (self.fitness, self.improved_at) = (fitness, self.evaluations);
            }
        }
        false
    }
}
