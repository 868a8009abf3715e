//! Branch and bound, depth first, over some loads: which stay whole, which are split, and to the last 10 kg.

use std::rc::Rc;

use super::costs::Costs;
use crate::blend::model::{Ledger, Outcome, Relaxation, State};

const WORK_PER_NODE: usize = 5_000_000;
const ROUNDING_TRIES: usize = 16;

#[derive(Clone, Copy)]
enum Branch {
    Root,
    /// The column takes all of its load that is not in a paid column.
    Only(usize),
    Never(usize),
    /// The column may hold a piece of its load, which uses one split.
    Pay(usize),
    Cut {
        column: usize,
        sign: f64,
        need: f64,
    },
}

struct Node {
    state: State,
    paid: Vec<usize>,
    value: f64,
}

pub struct Tree {
    program: Relaxation,
    /// The plan without this tree's loads.
    rest: Ledger,
    costs: Rc<Costs>,
    max_splits: usize,
    open: Vec<(Rc<Node>, Branch)>,
    /// The score to beat.
    cutoff: f64,
    /// A node must promise this much over the cutoff.
    gap: f64,
    /// Whether to branch on the last 10 kg, where rounding has left a gap.
    is_exact: bool,
    /// The best score that a node left unsettled might hold.
    unsettled: f64,
    pub found: Option<Ledger>,
}

impl Tree {
    /// `paid` are choices whose split is granted from the start. With no `gap`, the search is exact.
    pub fn new(
        rest: Ledger,
        choices: &[usize],
        paid: &[usize],
        costs: &Rc<Costs>,
        max_splits: usize,
        gap: Option<f64>,
    ) -> Self {
        let program = Relaxation::new(&rest, choices, &|choice| costs.of(choice));
        let paid = paid.iter().filter_map(|choice| choices.binary_search(choice).ok()).collect();
        let root = Node { state: program.state.clone(), paid, value: f64::INFINITY };
        Self {
            program,
            rest,
            costs: costs.clone(),
            max_splits,
            open: vec![(Rc::new(root), Branch::Root)],
            cutoff: f64::NEG_INFINITY,
            gap: gap.unwrap_or(0.3 * costs.trifle),
            is_exact: gap.is_none(),
            unsettled: f64::NEG_INFINITY,
            found: None,
        }
    }

    pub fn must_beat(&mut self, score: f64) {
        self.cutoff = self.cutoff.max(score);
    }

    pub fn is_done(&self) -> bool {
        self.open.is_empty()
    }

    /// No plan of these loads costs more than this.
    pub fn bound(&self) -> f64 {
        let open = self.open.iter().map(|(node, _)| node.value + self.costs.score(&self.rest));
        open.fold(self.unsettled.max(self.cutoff + self.gap), f64::max)
    }

    /// Searches for about `work`, and says how much it did.
    pub fn search(&mut self, work: usize) -> usize {
        while self.program.work < work
            && let Some((parent, branch)) = self.open.pop()
        {
            if parent.value > self.least_value() {
                self.visit(parent, branch);
            }
        }
        std::mem::take(&mut self.program.work)
    }

    fn least_value(&self) -> f64 {
        self.cutoff + self.gap - self.costs.score(&self.rest)
    }

    fn visit(&mut self, parent: Rc<Node>, branch: Branch) {
        let (state, mut paid) = Rc::try_unwrap(parent)
            .map_or_else(|shared| (shared.state.clone(), shared.paid.clone()), |own| (own.state, own.paid));
        let program = &mut self.program;
        program.state = state;
        program.work += 800 + 3 * program.columns.len();
        match branch {
            Branch::Root => {}
            Branch::Only(column) => {
                for other in program.columns_of(program.columns[column].load) {
                    program.state.allowed[other] &= other == column || paid.contains(&other);
                }
            }
            Branch::Never(column) => program.state.allowed[column] = false,
            Branch::Pay(column) => paid.push(column),
            Branch::Cut { column, sign, need } => program.cut(column, sign, need),
        }
        match self.program.solve(self.least_value(), WORK_PER_NODE) {
            Outcome::Hopeless => return,
            Outcome::Unfinished => return self.give_up(),
            Outcome::Optimal => {}
        }
        let (pieces, value) = (self.program.pieces(), self.program.value());
        let budget = self.max_splits - self.rest.splits();
        let branches = if pieces.len().saturating_sub(self.program.loads().len()) <= budget {
            self.settle(&pieces)
        } else {
            if paid.len() >= budget {
                self.forbid_dear_columns(value - self.least_value(), &paid);
            }
            let Some(column) = self.column_to_decide(&pieces, &paid) else { return self.give_up() };
            let pay = (paid.len() < budget).then_some(Branch::Pay(column));
            pay.into_iter().chain([Branch::Never(column), Branch::Only(column)]).collect()
        };
        let node = Rc::new(Node { state: std::mem::take(&mut self.program.state), paid, value });
        self.open.extend(branches.into_iter().map(|branch| (node.clone(), branch)));
    }

    fn give_up(&mut self) {
        self.unsettled = self.unsettled.max(self.program.value() + self.costs.score(&self.rest));
    }

    /// With no split left, a load goes whole, and cannot go where that costs more than the node has to spare.
    fn forbid_dear_columns(&mut self, spare: f64, paid: &[usize]) {
        let program = &mut self.program;
        for load in program.loads() {
            let columns = program.columns_of(load);
            if !paid.iter().any(|column| columns.contains(column)) {
                let favourite = program.favourite(load);
                for column in columns.filter(|&column| column != favourite) {
                    program.state.allowed[column] &= program.regret(column) <= spare;
                }
            }
        }
    }

    fn steps(&self, column: usize) -> f64 {
        let harvest = &self.rest.harvest;
        harvest.steps[harvest.choices[self.program.columns[column].choice].load] as f64
    }

    /// The largest unpaid piece of the load that is furthest from whole.
    fn column_to_decide(&self, pieces: &[(usize, f64)], paid: &[usize]) -> Option<usize> {
        let columns = &self.program.columns;
        let shared = pieces.chunk_by(|a, b| columns[a.0].load == columns[b.0].load).filter(|own| own.len() > 1);
        let candidates = shared.filter_map(|own| {
            let unpaid = || own.iter().filter(|(column, _)| !paid.contains(column));
            let &(column, share) = unpaid().max_by(|a, b| a.1.total_cmp(&b.1))?;
            let others = unpaid().map(|(_, share)| share).sum::<f64>() - share;
            (unpaid().count() > 1).then(|| (column, others * self.steps(column)))
        });
        candidates.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(column, _)| column)
    }

    /// Rounds a solution with few enough splits, and gives the branches that are still needed.
    fn settle(&mut self, pieces: &[(usize, f64)]) -> Vec<Branch> {
        let state = self.program.state.clone();
        let is_sound = self.round(pieces);
        self.program.state = state;
        if self.program.value() <= self.least_value() {
            return Vec::new();
        }
        let odd = |&(column, share): &(usize, f64)| {
            let steps = share * self.steps(column);
            (steps - steps.round()).abs()
        };
        match pieces.iter().filter(|piece| odd(piece) > 1e-4).max_by(|a, b| odd(a).total_cmp(&odd(b))) {
            Some(&(column, share)) if self.is_exact => {
                let (whole, below) = (self.steps(column), (share * self.steps(column)).floor());
                let cut = |sign: f64, steps: f64| Branch::Cut { column, sign, need: sign * steps / whole };
                vec![cut(1.0, below + 1.0), cut(-1.0, below)]
            }
            None if is_sound && self.program.value() <= self.least_value() + 30.0 * self.costs.trifle => Vec::new(),
            _ => {
                self.give_up();
                Vec::new()
            }
        }
    }

    /// Rounds to 10 kg. Each limit that this breaks is drawn in a little, and the program solved again.
    fn round(&mut self, pieces: &[(usize, f64)]) -> bool {
        let mut pieces = pieces.to_vec();
        for attempt in 0..ROUNDING_TRIES {
            let rounded = self.program.rounded(&self.rest, &pieces);
            self.program.work += 150 * rounded.len();
            rounded.iter().for_each(|&(choice, steps)| self.rest.add(choice, steps));
            let rules = self.program.rules().enumerate();
            let broken: Vec<(usize, f64)> = rules
                .filter(|&(_, rule)| self.rest.is_broken(rule))
                .map(|(row, rule)| (row, -self.rest.spare(rule)))
                .collect();
            let (is_sound, has_splits) = (self.rest.is_sound(), self.rest.splits() <= self.max_splits);
            if is_sound && has_splits && self.costs.score(&self.rest) > self.cutoff {
                self.cutoff = self.costs.score(&self.rest);
                self.found = Some(self.rest.clone());
            }
            rounded.iter().for_each(|&(choice, steps)| self.rest.add(choice, -steps));
            if broken.is_empty() || !has_splits {
                return is_sound && has_splits;
            }
            for (row, short) in broken {
                self.program.tighten(row, short * (1.5 + attempt as f64) + 1e-8);
            }
            if self.program.solve(self.least_value() - self.gap, WORK_PER_NODE) != Outcome::Optimal {
                return false;
            }
            pieces = self.program.pieces();
        }
        false
    }
}
