//! The root relaxation: the whole harvest with no limit on splits and no rounding to 10 kg. Its optimum is the upper
//! bound, and its duals and reduced costs guide the rest of the search.

use std::rc::Rc;

use crate::blend::model::{Allocation, Harvest, Relaxation};

/// What solving the root has shown so far.
pub struct RootSolution {
    harvest: Rc<Harvest>,
    /// For each choice, what taking it with the whole load loses against the bound.
    pub reduced_costs: Vec<f64>,
    /// For each constraint, what each unit of slack loses against the bound.
    pub duals: Vec<f64>,
    /// Where rounding puts each load.
    rounded_choices: Vec<usize>,
    /// The loads that the solution shares among choices.
    pub fractional_loads: Vec<usize>,
    /// Of the subproblems that are recorded.
    pub upper_bound: f64,
}

/// The choices of each zone. But for the contracts, each is a program that can be solved alone.
pub fn zones(harvest: &Harvest) -> Vec<Vec<usize>> {
    let mut zones = vec![Vec::new(); harvest.lots.len() / harvest.scenario.grades.len()];
    for load in harvest.loads() {
        zones[harvest.zones[load]].extend(harvest.choices_of(load));
    }
    zones.into_iter().rev().filter(|choices| !choices.is_empty()).collect()
}

/// Makes a program's contracts ask for nothing.
pub fn waive_contracts(harvest: &Harvest, program: &mut Relaxation) {
    let rows: Vec<usize> = program.constraints().collect();
    for (row, constraint) in rows.into_iter().enumerate().filter(|(_, own)| harvest.contracts.contains(own)) {
        let contract = &harvest.constraints[constraint];
        program.tighten(row, -(contract.rhs as f64) * contract.scale);
    }
}

impl RootSolution {
    pub fn new(harvest: &Rc<Harvest>) -> Self {
        Self {
            harvest: harvest.clone(),
            reduced_costs: vec![0.0; harvest.choices.len()],
            duals: vec![0.0; harvest.constraints.len()],
            rounded_choices: harvest.loads().map(|load| harvest.stay(load)).collect(),
            fractional_loads: Vec::new(),
            upper_bound: 0.0,
        }
    }

    /// Puts each of a subproblem's loads in its best choice at the latest duals.
    pub fn follow_duals(&mut self, program: &Relaxation) {
        for load in program.loads() {
            let choice = program.columns[program.best_column(load)].choice;
            self.rounded_choices[self.harvest.choices[choice].load] = choice;
        }
    }

    /// Takes in a subproblem that will be solved no further. Short of its optimum, the duals prove a looser bound.
    pub fn record(&mut self, program: &Relaxation) {
        let harvest = &self.harvest;
        self.upper_bound += program.lagrangian_bound(&|choice| harvest.worth(choice));
        for (at, column) in program.columns.iter().enumerate() {
            self.reduced_costs[column.choice] = program.reduced_cost(at).max(0.0);
        }
        for (row, constraint) in program.constraints().enumerate() {
            self.duals[constraint] = program.dual(row);
        }
        for own in program.by_load(&program.shares()) {
            let largest = own.iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or(&own[0]);
            let choice = program.columns[largest.0].choice;
            let load = harvest.choices[choice].load;
            self.rounded_choices[load] = choice;
            if own.len() > 1 {
                self.fractional_loads.push(load);
            }
        }
    }

    /// Every load whole in one choice, which may violate constraints.
    pub fn rounded(&self) -> Allocation {
        let mut allocation = Allocation::empty(&self.harvest);
        for (&choice, &steps) in self.rounded_choices.iter().zip(&self.harvest.steps) {
            allocation.add(choice, steps);
        }
        allocation
    }
}
