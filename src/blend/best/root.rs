//! The whole harvest with no limit on splits: the bound, and the prices that guide the rest of the search.

use std::rc::Rc;

use super::costs::Costs;
use crate::blend::model::{Harvest, Ledger, Outcome, Relaxation};

pub struct Root {
    harvest: Rc<Harvest>,
    /// The choices of each part still to solve. Zones stand alone unless a contract joins them.
    waiting: Vec<Vec<usize>>,
    program: Option<Relaxation>,
    /// For each choice, what taking it with the whole load loses against the bound.
    pub regrets: Vec<f64>,
    /// For each rule, what each unit to spare loses against the bound.
    pub prices: Vec<f64>,
    /// Each load's best choice at the latest prices.
    pub favourites: Vec<usize>,
    pub shared_loads: Vec<usize>,
    /// Of the parts that are solved.
    pub bound: f64,
}

impl Root {
    pub fn new(harvest: &Rc<Harvest>) -> Self {
        let mut waiting = vec![Vec::new(); harvest.lots.len() / harvest.scenario.grades.len()];
        for load in harvest.loads() {
            let part = if harvest.contracts.is_empty() { harvest.zones[load] } else { 0 };
            waiting[part].extend(harvest.choices_of(load));
        }
        waiting.retain(|choices| !choices.is_empty());
        Self {
            harvest: harvest.clone(),
            waiting,
            program: None,
            regrets: vec![0.0; harvest.choices.len()],
            prices: vec![0.0; harvest.rules.len()],
            favourites: harvest.loads().map(|load| harvest.stay(load)).collect(),
            shared_loads: Vec::new(),
            bound: 0.0,
        }
    }

    pub fn is_done(&self) -> bool {
        self.program.is_none() && self.waiting.is_empty()
    }

    /// Does about `work` and says how much, or gives rules that cannot all hold. With `hurry`, settles for the prices
    /// reached, which prove a looser bound.
    pub fn advance(&mut self, costs: &Costs, work: usize, hurry: bool) -> Result<usize, Vec<usize>> {
        let harvest = self.harvest.clone();
        let program = self.program.get_or_insert_with(|| {
            let choices = self.waiting.pop().unwrap_or_default();
            Relaxation::new(&Ledger::empty(&harvest), &choices, &|choice| costs.of(choice))
        });
        let outcome = program.solve(f64::NEG_INFINITY, work);
        if outcome == Outcome::Hopeless && !harvest.contracts.is_empty() {
            return Err(program.clashing_rules());
        }
        let done = std::mem::take(&mut program.work);
        for load in program.loads() {
            let choice = program.columns[program.favourite(load)].choice;
            self.favourites[harvest.choices[choice].load] = choice;
        }
        if outcome != Outcome::Unfinished || hurry {
            self.bound += program.bound(&|choice| harvest.worth(choice));
            for (at, column) in program.columns.iter().enumerate() {
                self.regrets[column.choice] = program.regret(at).max(0.0);
            }
            for (row, rule) in program.rules().enumerate() {
                self.prices[rule] = program.price(row);
            }
            for own in program.pieces().chunk_by(|a, b| program.columns[a.0].load == program.columns[b.0].load) {
                let largest = own.iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or(&own[0]);
                let choice = program.columns[largest.0].choice;
                self.favourites[harvest.choices[choice].load] = choice;
                self.shared_loads.extend((own.len() > 1).then_some(harvest.choices[choice].load));
            }
            self.program = None;
        }
        Ok(done)
    }

    /// Every load whole in its favourite choice, which may break rules.
    pub fn rounded(&self) -> Ledger {
        let mut ledger = Ledger::empty(&self.harvest);
        for (&choice, &steps) in self.favourites.iter().zip(&self.harvest.steps) {
            ledger.add(choice, steps);
        }
        ledger
    }
}
