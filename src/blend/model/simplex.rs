//! The dual simplex for a `Relaxation`. One pivot moves the prices as far as pays, and every whole load that changes
//! its mind on the way simply changes its key, so the number of pivots hardly grows with the number of loads.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem::take;

use super::factors::Factors;
use super::relaxation::Relaxation;

const FEASIBILITY: f64 = 1e-9;
const SMALLEST_PIVOT: f64 = 1e-9;
const LOOSE: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Optimal,
    /// No solution is feasible, or none beats the cutoff.
    Hopeless,
    /// The work ran out. Solving again carries on.
    Unfinished,
}

#[derive(Default)]
pub(super) struct Scratch {
    factors: Factors,
    /// Each row's place among the tight ones, or `LOOSE`.
    places: Vec<usize>,
    slack: Vec<f64>,
    /// For each load, how many ties it has and what share they take.
    tied: Vec<(u32, f64)>,
    /// How fast each tight row's price and each column's score move in this pivot.
    direction: Vec<f64>,
    rates: Vec<f64>,
    /// When each load would next change its key, and to which column. Such times order as their bits do.
    turns: Vec<Reverse<(u64, usize)>>,
    pivots: usize,
}

/// What is wrong with the basic solution.
#[derive(Clone, Copy)]
enum Fault {
    Row(usize),
    /// A tie, by its place, or a load's key has a share that it may not have.
    Tie(usize, f64),
    Key(usize, f64),
}

impl Relaxation {
    /// Solves with about `work` at most, giving up once the optimum is known to be no more than `cutoff`.
    pub fn solve(&mut self, cutoff: f64, work: usize) -> Outcome {
        let (mut scratch, until) = (take(&mut self.scratch), self.work + work);
        let outcome = loop {
            self.rekey(&mut scratch);
            if self.value() <= cutoff {
                break Outcome::Hopeless;
            }
            if !self.find_shares(&mut scratch) {
                self.restart();
                continue;
            }
            let Some((fault, size)) = self.worst_fault(&scratch) else { break Outcome::Optimal };
            if self.work >= until {
                break Outcome::Unfinished;
            }
            self.aim(fault, &mut scratch);
            if !self.advance(size, &mut scratch) {
                break Outcome::Hopeless;
            }
            scratch.pivots += 1;
            if scratch.pivots.is_multiple_of(64) {
                self.recount();
            }
        };
        self.scratch = scratch;
        outcome
    }

    /// After `Hopeless` with no cutoff: the rules that cannot all hold.
    pub fn clashing_rules(&self) -> Vec<usize> {
        let rules: Vec<usize> = self.rules().collect();
        let rising = self.state.tight.iter().zip(&self.scratch.direction).filter(|(_, rate)| **rate > SMALLEST_PIVOT);
        rising.filter_map(|(&row, _)| rules.get(row).copied()).collect()
    }

    fn set_key(&mut self, column: usize) {
        let (load, mut surplus) = (self.columns[column].load, take(&mut self.state.surplus));
        self.entries(self.state.keys[load], |row, weight| surplus[row] -= weight);
        self.entries(column, |row, weight| surplus[row] += weight);
        (self.state.keys[load], self.state.surplus) = (column, surplus);
        self.work += 40;
    }

    /// Counts each load's ties, and moves whole loads off keys that branching has forbidden.
    fn rekey(&mut self, scratch: &mut Scratch) {
        scratch.tied.clear();
        scratch.tied.resize(self.state.keys.len(), (0, 0.0));
        for &tie in &self.state.ties {
            scratch.tied[self.columns[tie].load].0 += 1;
        }
        for load in self.loads() {
            if !self.state.allowed[self.state.keys[load]] && scratch.tied[load].0 == 0 {
                self.set_key(self.favourite(load));
            }
        }
    }

    /// Visits what moving a whole load from its key to `tie` does to each row.
    fn difference(&self, tie: usize, mut visit: impl FnMut(usize, f64)) {
        self.entries(tie, &mut visit);
        self.entries(self.state.keys[self.columns[tie].load], |row, weight| visit(row, -weight));
    }

    /// Finds the ties' shares that keep the tight rows exactly met. False if the arithmetic has given out.
    fn find_shares(&mut self, scratch: &mut Scratch) -> bool {
        let Scratch { factors, places, slack, tied, .. } = scratch;
        places.clear();
        places.resize(self.state.needs.len(), LOOSE);
        self.state.tight.iter().enumerate().for_each(|(place, &row)| places[row] = place);
        factors.clear(self.state.ties.len());
        for (at, &tie) in self.state.ties.iter().enumerate() {
            self.difference(tie, |row, weight| {
                if places[row] != LOOSE {
                    factors.add(places[row], at, weight);
                }
            });
        }
        let Some(work) = factors.factorise() else { return false };
        let state = &mut self.state;
        self.work += work + 60 * state.ties.len() + 3 * places.len() + 4 * state.keys.len() + 100;
        state.shares.clear();
        state.shares.extend(state.tight.iter().map(|&row| -state.surplus[row]));
        factors.solve(&mut state.shares);
        slack.clone_from(&state.surplus);
        for (&tie, &share) in self.state.ties.iter().zip(&self.state.shares) {
            self.difference(tie, |row, weight| slack[row] += share * weight);
            tied[self.columns[tie].load].1 += share;
        }
        true
    }

    fn worst_fault(&self, scratch: &Scratch) -> Option<(Fault, f64)> {
        let (state, mut worst) = (&self.state, None);
        let mut note = |fault: Fault, size: f64| {
            if size > worst.map_or(FEASIBILITY, |(_, largest)| largest) {
                worst = Some((fault, size));
            }
        };
        for (row, slack) in scratch.slack.iter().enumerate().filter(|(row, _)| scratch.places[*row] == LOOSE) {
            note(Fault::Row(row), -slack);
        }
        let wrong = |column: usize, share: f64| if state.allowed[column] { -share } else { share.abs() };
        for (place, (&tie, &share)) in state.ties.iter().zip(&state.shares).enumerate() {
            let load = self.columns[tie].load;
            let rest = 1.0 - scratch.tied[load].1;
            note(Fault::Tie(place, share.signum()), wrong(tie, share));
            note(Fault::Key(load, rest.signum()), wrong(state.keys[load], rest));
        }
        worst
    }

    /// Frees the basis of a fault, and finds the way for prices to move that keeps the other ties tied.
    fn aim(&mut self, fault: Fault, scratch: &mut Scratch) {
        let direction = &mut scratch.direction;
        direction.clear();
        direction.extend(self.state.ties.iter().enumerate().map(|(place, &tie)| match fault {
            Fault::Tie(faulty, sign) if faulty == place => sign,
            Fault::Key(load, sign) if load == self.columns[tie].load => -sign,
            Fault::Row(faulty) => {
                let mut change = 0.0;
                self.difference(tie, |row, weight| change -= if row == faulty { weight } else { 0.0 });
                change
            }
            _ => 0.0,
        }));
        scratch.factors.solve_transposed(direction);
        match fault {
            Fault::Row(row) => {
                self.state.tight.push(row);
                direction.push(1.0);
            }
            Fault::Tie(place, _) => scratch.tied[self.columns[self.state.ties.remove(place)].load].0 -= 1,
            Fault::Key(load, _) => {
                let place = self.state.ties.iter().position(|&tie| self.columns[tie].load == load);
                let heir = self.state.ties.remove(place.expect("only a tied load's key can be at fault"));
                self.set_key(heir);
                scratch.tied[load].0 -= 1;
            }
        }
        scratch.rates.clear();
        scratch.rates.resize(self.columns.len(), 0.0);
        for (&row, &rate) in self.state.tight.iter().zip(&*direction).filter(|(_, rate)| **rate != 0.0) {
            if let Some(row) = self.rows.get(row) {
                for (&column, weight) in self.members[row.group].iter().zip(&row.weights) {
                    scratch.rates[column] += rate * weight;
                }
                self.work += row.weights.len();
            } else {
                let (column, sign) = self.state.cuts[row - self.rows.len()];
                scratch.rates[column] += rate * sign;
            }
        }
    }

    /// When, from `now` on, another column first catches up with a load's key.
    #[inline(always)]
    fn next_turn(&self, load: usize, now: f64, rates: &[f64], least: f64) -> Option<(f64, usize)> {
        let (state, columns) = (&self.state, self.columns_of(load));
        let (score, rate) = (state.scores[state.keys[load]], rates[state.keys[load]]);
        let (mut soonest, mut lead, mut pace) = (LOOSE, 1.0, 0.0);
        for column in columns {
            let (gap, closing) = (score - state.scores[column], rates[column] - rate);
            if closing > least && gap * pace < lead * closing && state.allowed[column] {
                (soonest, lead, pace) = (column, gap, closing);
            }
        }
        (soonest != LOOSE).then(|| (if lead / pace > now { lead / pace } else { now }, soonest))
    }

    /// Moves the prices until the objective, which falls at `slope`, stops falling. False if it never does.
    fn advance(&mut self, mut slope: f64, scratch: &mut Scratch) -> bool {
        let Scratch { direction, rates, tied, turns, .. } = scratch;
        let least = SMALLEST_PIVOT * direction.iter().fold(1.0, |most: f64, rate| most.max(rate.abs()));
        let (mut distance, mut loosened, mut entering) = (f64::INFINITY, None, None);
        for (place, (&row, &rate)) in self.state.tight.iter().zip(&*direction).enumerate() {
            if rate < -least && self.state.prices[row] / -rate < distance {
                (distance, loosened) = (self.state.prices[row] / -rate, Some(place));
            }
        }
        turns.clear();
        for load in self.loads() {
            match self.next_turn(load, 0.0, rates, least) {
                Some((time, _)) if time >= distance => {}
                Some((time, column)) if tied[load].0 > 0 => (distance, entering) = (time, Some(column)),
                Some((time, column)) => turns.push(Reverse((time.to_bits(), column))),
                None => {}
            }
        }
        turns.retain(|turn| turn.0.0 < distance.to_bits());
        self.work += 5 * self.columns.len() + 6 * turns.len();
        let mut queue = BinaryHeap::from(take(turns));
        while let Some(Reverse((bits, column))) = queue.pop() {
            let (time, load) = (f64::from_bits(bits), self.columns[column].load);
            slope -= rates[column] - rates[self.state.keys[load]];
            if slope <= 0.5 * FEASIBILITY {
                (distance, entering) = (time, Some(column));
                break;
            }
            self.set_key(column);
            let next = self.next_turn(load, time, rates, least).filter(|(time, _)| *time < distance);
            queue.extend(next.map(|(time, column)| Reverse((time.to_bits(), column))));
            self.work += 60 + 3 * self.columns_of(load).len();
        }
        *turns = queue.into_vec();
        if distance.is_infinite() {
            return false;
        }
        let state = &mut self.state;
        state.scores.iter_mut().zip(&*rates).for_each(|(score, rate)| *score += distance * rate);
        for (&row, rate) in state.tight.iter().zip(&*direction) {
            let price = state.prices[row] + distance * rate;
            state.prices[row] = if price > 0.0 { price } else { 0.0 };
        }
        match (entering, loosened) {
            (Some(column), _) => state.ties.push(column),
            (None, place) => state.prices[state.tight.remove(place.expect("something stopped the prices"))] = 0.0,
        }
        true
    }
}
