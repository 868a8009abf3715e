//! Mends an allocation of whole loads until it fills every contract, by local search with rising weights.
//!
//! Each step takes a violated constraint, and makes the move of one load that most lowers the weighted sum of all
//! violations plus the reduced cost. If none lowers it, that constraint's weight rises, until some move does.

use super::root::RootSolution;
use crate::blend::model::Allocation;
use crate::search::random::Random;

/// The moves that are tried at each step.
const SAMPLE: usize = 48;
/// Any violation counts for this much of a load besides its size, or the last few kilograms would never be mended.
const LEAST_VIOLATION: f64 = 0.3;
/// A violation of one load is first worth this share of what a load usually stands to lose by moving.
const FIRST_WEIGHT: f64 = 0.2;
/// The work of trying a move, for each constraint that it touches.
const WORK_PER_CONSTRAINT: usize = 40;

pub struct Mending {
    pub allocation: Allocation,
    /// Each load's choice.
    places: Vec<usize>,
    /// The choices of each lot, and then of each contract.
    members: Vec<Vec<usize>>,
    costs: Vec<f64>,
    weights: Vec<f64>,
    /// The constraint that was taken last.
    turn: usize,
}

impl Mending {
    pub fn new(root: &RootSolution, allocation: Allocation) -> Self {
        let harvest = allocation.harvest.clone();
        let mut members = vec![Vec::new(); harvest.lots.len() + harvest.contracts.len()];
        for (at, choice) in harvest.choices.iter().enumerate() {
            let contract = choice.contract.map(|own| harvest.lots.len() + own - harvest.contracts.start);
            choice.lot.into_iter().chain(contract).for_each(|group| members[group].push(at));
        }
        let usual = root.reduced_costs.iter().sum::<f64>() / root.reduced_costs.len() as f64;
        Self {
            places: harvest.loads().map(|load| allocation.place(load)).collect(),
            costs: root
                .reduced_costs
                .iter()
                .map(|cost| if usual > 0.0 { cost / usual / FIRST_WEIGHT } else { 0.0 })
                .collect(),
            weights: vec![1.0; harvest.constraints.len()],
            turn: 0,
            members,
            allocation,
        }
    }

    /// Steps until the allocation is feasible or about `work` is done, and says how much was.
    pub fn search(&mut self, work: usize, random: &mut Random) -> usize {
        let mut done = 0;
        while done < work && !self.allocation.is_feasible() {
            self.turn = (self.turn + 1) % self.weights.len();
            done += if self.allocation.is_violated(self.turn) { self.step(random) } else { 1 };
        }
        done
    }

    fn step(&mut self, random: &mut Random) -> usize {
        let (harvest, constraint) = (self.allocation.harvest.clone(), self.turn);
        let group = match constraint.checked_sub(harvest.contracts.start) {
            Some(contract) => harvest.lots.len() + contract,
            None => harvest.lots.partition_point(|lot| lot.end <= constraint),
        };
        let is_in = |places: &[usize], choice: usize| places[harvest.choices[choice].load] == choice;
        let inside: Vec<usize> = self.members[group].iter().copied().filter(|&at| is_in(&self.places, at)).collect();
        let (mut best, mut work) = (None::<(f64, usize)>, self.members[group].len() + 1);
        for _ in (0..SAMPLE).filter(|_| !self.members[group].is_empty()) {
            // A limit is mended by a better load coming in, or by a worse one going somewhere else.
            let to = if group < harvest.lots.len() && !inside.is_empty() && random.chance(0.5) {
                let own = harvest.choices_of(harvest.choices[*random.pick(&inside)].load);
                own.start + random.below(own.len())
            } else {
                *random.pick(&self.members[group])
            };
            work += WORK_PER_CONSTRAINT * (1 + harvest.limits_of(to).len());
            let Some(change) = self.change(to) else { continue };
            if change < best.map_or(0.0, |(least, _)| least) {
                best = Some((change, to));
            }
        }
        match best {
            Some((_, to)) => {
                let load = harvest.choices[to].load;
                self.allocation.shift(std::mem::replace(&mut self.places[load], to), to, harvest.steps[load]);
            }
            None => self.weights[constraint] += 1.0,
        }
        work
    }

    /// What moving a load to this choice does to the weighted sum. `None` if it does not help the constraint in hand.
    fn change(&self, to: usize) -> Option<f64> {
        let harvest = &self.allocation.harvest;
        let (load, violation) =
            (harvest.choices[to].load, |slack: f64| if slack < 0.0 { LEAST_VIOLATION - slack } else { 0.0 });
        let from = self.places[load];
        let (mut change, mut helps) = (self.costs[to] - self.costs[from], false);
        for (own, other, sign) in [(from, to, -1.0), (to, from, 1.0)] {
            let is_shared = |constraint: &usize| harvest.choices[other].contract == Some(*constraint);
            for constraint in harvest.constraints_of(own).filter(|constraint| !is_shared(constraint)) {
                let (slack, added) = (self.allocation.slack(constraint), sign * harvest.coefficient(constraint, load));
                change += self.weights[constraint] * (violation(slack + added) - violation(slack));
                helps |= constraint == self.turn && added > 0.0;
            }
        }
        (helps && from != to).then_some(change)
    }
}
