//! The linear program in which some loads are shared freely among some of their choices.
//!
//! It has a row for each rule but none for a load. Each load has a key column, which takes whatever share its tied
//! columns leave, so the basis is only as large as the number of rules that bind (generalised upper bounding).

use std::ops::Range;

use super::ledger::Ledger;
use super::simplex::Scratch;

/// A share smaller than this is rounding dust.
const DUST: f64 = 1e-9;

pub struct Column {
    pub choice: usize,
    /// Counted among this program's own loads.
    pub load: usize,
    cost: f64,
    rows: Range<usize>,
    /// Its place among the members of its lot.
    place: usize,
    contract: Option<(usize, f64)>,
}

pub(super) struct Row {
    rule: usize,
    /// Its entry in `Relaxation::members`.
    pub group: usize,
    pub weights: Vec<f64>,
}

/// Everything that solving and branching change.
#[derive(Clone, Default)]
pub struct State {
    pub allowed: Vec<bool>,
    /// Rows after the rules' own, each on one column's share: the column and its sign.
    pub(super) cuts: Vec<(usize, f64)>,
    pub(super) needs: Vec<f64>,
    pub(super) keys: Vec<usize>,
    /// The other basic columns, as many as there are `tight` rows, with their `shares`.
    pub(super) ties: Vec<usize>,
    pub(super) shares: Vec<f64>,
    pub(super) tight: Vec<usize>,
    /// The duals: what a unit of each row is worth.
    pub(super) prices: Vec<f64>,
    /// Each column's cost plus its rows at those prices. A load's basic columns score highest.
    pub(super) scores: Vec<f64>,
    /// How far each row is over its need with every load wholly in its key.
    pub(super) surplus: Vec<f64>,
}

pub struct Relaxation {
    pub columns: Vec<Column>,
    first_columns: Vec<usize>,
    pub(super) rows: Vec<Row>,
    pub(super) members: Vec<Vec<usize>>,
    pub state: State,
    pub(super) scratch: Scratch,
    /// Arithmetic done, in rough multiply-adds: a repeatable stand-in for time.
    pub work: usize,
}

impl Relaxation {
    /// `choices` are in order, and their loads are lifted out of `rest`. `cost` is that of the whole load.
    pub fn new(rest: &Ledger, choices: &[usize], cost: &dyn Fn(usize) -> f64) -> Self {
        let harvest = &rest.harvest;
        let mut program = Self {
            columns: Vec::with_capacity(choices.len()),
            first_columns: Vec::new(),
            rows: Vec::new(),
            members: vec![Vec::new(); harvest.lots.len() + harvest.contracts.len()],
            state: State { allowed: vec![true; choices.len()], ..State::default() },
            scratch: Scratch::default(),
            work: 60 * choices.len() + 10 * harvest.lots.len() + 1000,
        };
        let contract_group = |rule: usize| harvest.lots.len() + rule - harvest.contracts.start;
        for (at, &choice) in choices.iter().enumerate() {
            let place = harvest.choices[choice];
            if at == 0 || harvest.choices[choices[at - 1]].load != place.load {
                program.first_columns.push(at);
            }
            let load = program.first_columns.len() - 1;
            let rank = place.lot.map_or(0, |lot| program.members[lot].len());
            program.columns.push(Column { choice, load, cost: cost(choice), rows: 0..0, place: rank, contract: None });
            for group in place.lot.into_iter().chain(place.contract.map(contract_group)) {
                program.members[group].push(at);
            }
        }
        program.first_columns.push(choices.len());
        for (lot, rules) in harvest.lots.iter().enumerate() {
            let first = program.rows.len();
            for rule in rules.clone() {
                program.add_row(rest, rule, lot);
            }
            for &column in &program.members[lot] {
                program.columns[column].rows = first..program.rows.len();
            }
        }
        for rule in harvest.contracts.clone() {
            let (row, group) = (program.rows.len(), contract_group(rule));
            if program.add_row(rest, rule, group) {
                for (&column, &weight) in program.members[group].iter().zip(&program.rows[row].weights) {
                    program.columns[column].contract = Some((row, weight));
                }
            }
        }
        program.restart();
        program
    }

    /// Adds a row for a rule, unless it holds whatever these loads do.
    fn add_row(&mut self, rest: &Ledger, rule: usize, group: usize) -> bool {
        let harvest = &rest.harvest;
        let weight = |&column: &usize| harvest.weight(rule, harvest.choices[self.columns[column].choice].load);
        let weights: Vec<f64> = self.members[group].iter().map(weight).collect();
        self.work += 4 * weights.len() + 10;
        let can_break = rest.spare(rule) + weights.iter().map(|weight| weight.min(0.0)).sum::<f64>() < 0.0;
        if can_break {
            self.rows.push(Row { rule, group, weights });
            self.state.needs.push(-rest.spare(rule));
        }
        can_break
    }

    /// Goes back to prices of zero, at which every load takes its dearest choice.
    pub(super) fn restart(&mut self) {
        let state = &mut self.state;
        (state.ties, state.tight, state.shares) = Default::default();
        state.prices = vec![0.0; state.needs.len()];
        state.scores = self.columns.iter().map(|column| column.cost).collect();
        self.state.keys = self.loads().map(|load| self.favourite(load)).collect();
        self.recount();
    }

    pub(super) fn recount(&mut self) {
        let mut surplus: Vec<f64> = self.state.needs.iter().map(|need| -need).collect();
        for &key in &self.state.keys {
            self.entries(key, |row, weight| surplus[row] += weight);
        }
        self.state.surplus = surplus;
    }

    #[inline]
    pub(super) fn entries(&self, at: usize, mut visit: impl FnMut(usize, f64)) {
        let column = &self.columns[at];
        for row in column.rows.clone() {
            visit(row, self.rows[row].weights[column.place]);
        }
        if let Some((row, weight)) = column.contract {
            visit(row, weight);
        }
        for (index, &(_, sign)) in self.state.cuts.iter().enumerate().filter(|(_, cut)| cut.0 == at) {
            visit(self.rows.len() + index, sign);
        }
    }

    pub fn loads(&self) -> Range<usize> {
        0..self.first_columns.len() - 1
    }

    pub fn columns_of(&self, load: usize) -> Range<usize> {
        self.first_columns[load]..self.first_columns[load + 1]
    }

    /// A load's best-scoring allowed column. It always has one.
    pub fn favourite(&self, load: usize) -> usize {
        let allowed = self.columns_of(load).filter(|&column| self.state.allowed[column]);
        allowed.max_by(|&a, &b| self.state.scores[a].total_cmp(&self.state.scores[b])).expect("a load has a choice")
    }

    /// How much less than its load's best a column scores.
    pub fn regret(&self, column: usize) -> f64 {
        self.state.scores[self.state.keys[self.columns[column].load]] - self.state.scores[column]
    }

    pub fn rules(&self) -> impl Iterator<Item = usize> + '_ {
        self.rows.iter().map(|row| row.rule)
    }

    pub fn price(&self, row: usize) -> f64 {
        self.state.prices[row]
    }

    pub fn tighten(&mut self, row: usize, by: f64) {
        self.state.needs[row] += by;
        self.state.surplus[row] -= by;
    }

    /// Requires `sign` times a column's share to be at least `need`.
    pub fn cut(&mut self, column: usize, sign: f64, need: f64) {
        let state = &mut self.state;
        let is_key = state.keys[self.columns[column].load] == column;
        state.cuts.push((column, sign));
        state.needs.push(need);
        state.prices.push(0.0);
        state.surplus.push(if is_key { sign - need } else { -need });
    }

    /// The objective, which falls towards the optimum as the program is solved.
    pub fn value(&self) -> f64 {
        let state = &self.state;
        let owed: f64 = state.tight.iter().map(|&row| state.prices[row] * state.needs[row]).sum();
        state.keys.iter().map(|&key| state.scores[key]).sum::<f64>() - owed
    }

    /// A bound on the objective under other costs. Any prices of zero or more prove one, so it trusts no pivot.
    pub fn bound(&self, cost: &dyn Fn(usize) -> f64) -> f64 {
        let price = |row: usize| self.state.prices[row].max(0.0);
        let score = |column: usize| {
            let mut score = cost(self.columns[column].choice);
            self.entries(column, |row, weight| score += price(row) * weight);
            score
        };
        let allowed = |load| self.columns_of(load).filter(|&column| self.state.allowed[column]);
        let best: f64 = self.loads().map(|load| allowed(load).map(score).fold(f64::NEG_INFINITY, f64::max)).sum();
        best - self.state.needs.iter().enumerate().map(|(row, need)| price(row) * need).sum::<f64>()
    }

    /// The solution's columns and their shares, load by load.
    pub fn pieces(&self) -> Vec<(usize, f64)> {
        let state = &self.state;
        let mut pieces: Vec<(usize, f64)> = state.keys.iter().map(|&key| (key, 1.0)).collect();
        for (&tie, &share) in state.ties.iter().zip(&state.shares) {
            pieces[self.columns[tie].load].1 -= share;
            pieces.push((tie, share));
        }
        pieces.retain(|&(column, share)| share > DUST && state.allowed[column]);
        pieces.sort_by_key(|&(column, _)| column);
        pieces
    }

    /// Those pieces as choices and steps, rounded so that each load still adds up.
    pub fn rounded(&self, rest: &Ledger, pieces: &[(usize, f64)]) -> Vec<(usize, i64)> {
        let mut rounded = Vec::with_capacity(pieces.len());
        for own in pieces.chunk_by(|a, b| self.columns[a.0].load == self.columns[b.0].load) {
            let whole = rest.harvest.steps[rest.harvest.choices[self.columns[own[0].0].choice].load];
            let (mut shares, mut given) = (0.0, 0);
            for (at, &(column, share)) in own.iter().enumerate() {
                shares += share;
                let reached =
                    if at + 1 == own.len() { whole } else { whole.min((shares * whole as f64).round() as i64) };
                if reached > given {
                    rounded.push((self.columns[column].choice, reached - given));
                    given = reached;
                }
            }
        }
        rounded
    }
}
