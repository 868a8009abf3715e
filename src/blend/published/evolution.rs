//! Sections 4.3 to 4.6: the evolutionary loop, a (1 + λ) scheme. The parent has whole loads only. An offspring moves a
//! few at random, lets the simplex split some, and may take a step of local search. The best of each generation
//! replaces the parent if it wins the epsilon level comparison, which tolerates less violation as time goes on.

use super::protein::ratio;
use crate::blend::model::{Allocation, BlendIncumbent, Harvest, Relaxation, split_limit};
use crate::common::method::Settings;
use crate::common::order::Order;
use crate::search::lp::Outcome;
use crate::search::random::Random;

/// The share of the evaluations by which the epsilon level has fallen to zero, leaving most for feasible plans.
const EPSILON_ENDS: f64 = 0.2;
/// Section 4.3's tournaments are among the top moves only: this many for each split, one for each side.
const CANDIDATES_PER_SPLIT: usize = 2;
/// The program that shares out an offspring's splits is tiny. One that needs this much work is left unsplit.
const WORK_PER_SPLIT_PROGRAM: usize = 3_000_000;
/// The least that is taken off a choice's uplift: far under a cent, and far over rounding error.
const PERTURBATION: f64 = 1e-6;
/// The fractional parts of its multiples are spread evenly and never repeat, with no random draw.
const INVERSE_GOLDEN_RATIO: f64 = 0.618_033_988_749_895;

/// What the first two stages tell the loop.
pub struct SearchSpace {
    /// The choices that are neither filtered out nor closed by fixing their load elsewhere.
    pub is_open: Vec<bool>,
    /// The choices that the linear relaxation uses.
    pub is_relaxed: Vec<bool>,
    pub relaxed_splits: usize,
}

/// A choice's uplift, made slightly uneven so that the simplex does not cycle among equal loads.
pub fn perturbed_cost(harvest: &Harvest, choice: usize) -> f64 {
    match harvest.choices[choice].lot {
        Some(_) => harvest.worth(choice) - PERTURBATION * (1.0 + (choice as f64 * INVERSE_GOLDEN_RATIO).fract()),
        None => harvest.worth(choice),
    }
}

/// Steps of a load, from one choice to another.
#[derive(Clone, Copy)]
pub struct Move {
    from: usize,
    to: usize,
    steps: i64,
}

impl Move {
    fn make(self, allocation: &mut Allocation) -> Self {
        allocation.shift(self.from, self.to, self.steps);
        self
    }

    fn undo(self, allocation: &mut Allocation) {
        allocation.shift(self.to, self.from, self.steps);
    }
}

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
pub fn local_step(allocation: &mut Allocation, space: &SearchSpace) -> Option<Move> {
    let whole = allocation.harvest.loads().filter(|&load| !allocation.is_split(load));
    let moves = whole.filter_map(|load| allocation.best_move(load, &|choice| space.is_open[choice]));
    let (from, to, _) = moves.max_by(|a, b| a.2.total_cmp(&b.2))?;
    Some(Move { from, to, steps: allocation.amount(from) }.make(allocation))
}

/// The parent, and the generation that is being bred from it.
pub struct Evolution<'a> {
    space: &'a SearchSpace,
    settings: &'a Settings,
    /// The parent's raw form, which has no splits, and the fitness of its split form.
    raw: Allocation,
    fitness: Fitness,
    /// This generation's best offspring so far, as moves from the raw form.
    best_offspring: Option<(Vec<Move>, Fitness)>,
    /// The open choices of each load that is not fixed.
    free: Vec<Vec<usize>>,
    /// The moves up that may be made in part, with their ratios.
    candidates: Vec<(usize, f64)>,
    /// For each lot, the open choices of it that the relaxation does not use.
    strays: Vec<Vec<usize>>,
    splits: usize,
    first_violation: f64,
    evaluations: usize,
    improved_at: usize,
}

impl<'a> Evolution<'a> {
    pub fn new(start: Allocation, space: &'a SearchSpace, settings: &'a Settings) -> Self {
        let harvest = start.harvest.clone();
        let open = |load: usize| harvest.choices_of(load).filter(|&choice| space.is_open[choice]).collect::<Vec<_>>();
        let free: Vec<Vec<usize>> = harvest.loads().map(open).filter(|choices| choices.len() > 1).collect();
        let rated = free.iter().flatten().map(|&choice| (choice, ratio(&harvest, choice)));
        let splits = split_limit(harvest.scenario.max_splits).min(space.relaxed_splits);
        let mut candidates: Vec<(usize, f64)> = rated.filter(|(_, ratio)| *ratio > 0.0).collect();
        candidates.order_by_figure(|it| -it.1);
        candidates.truncate(CANDIDATES_PER_SPLIT * splits);
        let mut strays = vec![Vec::new(); harvest.lots.len()];
        for &choice in free.iter().flatten().filter(|&&choice| !space.is_relaxed[choice]) {
            harvest.choices[choice].lot.into_iter().for_each(|lot| strays[lot].push(choice));
        }
        let mut evolution = Self {
            strays,
            candidates,
            splits,
            space,
            settings,
            fitness: Fitness { uplift: start.uplift(), violation: 0.0 },
            raw: start,
            best_offspring: None,
            free,
            first_violation: 0.0,
            evaluations: 0,
            improved_at: 0,
        };
        evolution.first_violation = evolution.violation();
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

    /// Section 4.5: the limits' shortfalls, less for a lot that holds only what the relaxation puts there too.
    fn violation(&self) -> f64 {
        let (harvest, space) = (&self.raw.harvest, self.space);
        let relief = match self.settings.count("constraint_handling") {
            1 => (self.splits + 1) as f64 / (space.relaxed_splits + 2) as f64,
            _ => 1.0,
        };
        let of_lot = |lot: usize| {
            let violated = harvest.lots[lot].clone().filter(|&constraint| self.raw.is_violated(constraint));
            let short: f64 = violated.map(|constraint| -self.raw.slack(constraint)).sum();
            let has_stray = || self.strays[lot].iter().any(|&choice| self.raw.amount(choice) > 0);
            if short == 0.0 || has_stray() { short } else { short * relief }
        };
        (0..harvest.lots.len()).map(of_lot).sum()
    }

    fn mutate(&mut self, random: &mut Random) -> Move {
        let choices = random.pick(&self.free);
        let to = *random.pick(choices);
        let from = self.raw.place(self.raw.harvest.choices[to].load);
        Move { from, to, steps: self.raw.amount(from) }.make(&mut self.raw)
    }

    /// Chooses loads to split by two-way tournaments, lets the simplex share them out, and rounds.
    fn split(&mut self, random: &mut Random) -> Vec<Move> {
        if self.candidates.is_empty() {
            return Vec::new();
        }
        let harvest = self.raw.harvest.clone();
        let mut pairs: Vec<(usize, usize)> = Vec::new();
        for _ in 0..self.splits {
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
        let mut program = Relaxation::new(&self.raw, &choices, &|choice| perturbed_cost(&harvest, choice));
        pairs.iter().for_each(|&(from, _)| self.raw.add(from, whole(from)));
        if program.solve(f64::NEG_INFINITY, WORK_PER_SPLIT_PROGRAM) != Outcome::Optimal {
            return Vec::new();
        }
        let pieces = program.rounded(&harvest, &program.shares());
        let moved = |&(from, to): &(usize, usize)| {
            pieces.iter().find(|&&(choice, _)| choice == to).map(|&(_, steps)| Move { from, to, steps })
        };
        pairs.iter().filter_map(moved).map(|split| split.make(&mut self.raw)).collect()
    }

    /// The body of Algorithm 3's inner loop: makes and evaluates one offspring. Says roughly how much work it was.
    pub fn breed(&mut self, incumbent: &BlendIncumbent, random: &mut Random) -> usize {
        let mut raw_moves = vec![self.mutate(random)];
        while random.chance(self.settings.real("mutation")) {
            raw_moves.push(self.mutate(random));
        }
        let mut made = raw_moves.clone();
        made.extend(self.split(random));
        let searches = random.chance(self.settings.real("local_search") * self.settings.real("loop_search"))
            && self.raw.is_feasible();
        if searches && let Some(step) = local_step(&mut self.raw, self.space) {
            // A load that the simplex moved whole has not moved in the raw form.
            let split = made[raw_moves.len()..].iter().find(|split| split.to == step.from);
            raw_moves.push(Move { from: split.map_or(step.from, |split| split.from), ..step });
            made.push(step);
        }
        let fitness = Fitness { uplift: self.raw.uplift(), violation: self.violation() };
        if self.raw.is_feasible() && incumbent.uplift().is_none_or(|best| fitness.uplift > best) {
            incumbent.replace(self.raw.clone());
        }
        made.iter().rev().for_each(|step| step.undo(&mut self.raw));
        let rival = self.best_offspring.as_ref().map_or(self.fitness, |&(_, fitness)| fitness);
        if fitness.beats(rival, self.epsilon()) {
            self.best_offspring = Some((raw_moves, fitness));
        }
        self.evaluations += 1;
        let search_work = if searches { self.raw.harvest.choices.len() } else { 0 };
        200 + self.raw.harvest.constraints.len() + 50 * self.splits + search_work
    }

    /// Once a generation is complete, its best offspring replaces the parent, if any beat it.
    pub fn select(&mut self) {
        if self.evaluations.is_multiple_of(self.settings.count("offspring"))
            && let Some((moves, fitness)) = self.best_offspring.take()
        {
            for step in moves {
                step.make(&mut self.raw);
            }
            (self.fitness, self.improved_at) = (fitness, self.evaluations);
        }
    }

    pub fn has_ended(&self) -> bool {
        let idle_generations = (self.evaluations - self.improved_at) / self.settings.count("offspring");
        // While the epsilon level is still falling, a stall is not the end.
        let is_stalled = idle_generations >= self.settings.count("patience") && self.epsilon() == 0.0;
        self.free.is_empty() || self.progress() >= 1.0 || is_stalled
    }
}
