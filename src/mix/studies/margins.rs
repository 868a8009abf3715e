//! What a little more of each bin is worth: the relaxation is solved again with that change.
//!
//! Whole trucks are left out on purpose. With them, one more bushel is worth its price or a whole trip's cost, by luck.

use std::rc::Rc;

use serde_json::Value;

use crate::common::json;
use crate::common::problem::Problems;
use crate::common::table::columns;
use crate::mix::answers::{Margin, Margins};
use crate::mix::best::{RootSearch, unfillable};
use crate::mix::model::Pools;
use crate::mix::scenario::Scenario;
use crate::search::Study;

const PROTEIN_STEP: f64 = 0.1;

pub struct MarginStudy {
    scenario: Rc<Scenario>,
    search: RootSearch,
    /// The farm as it is, then two changes for each bin. `None` where a contract cannot be filled.
    values: Vec<Option<f64>>,
}

fn relax(scenario: &Rc<Scenario>) -> RootSearch {
    RootSearch::new(scenario, &Rc::new(Pools::new(scenario)), scenario.mixing.max_bins as usize, false)
}

impl MarginStudy {
    pub fn new(scenario: &Rc<Scenario>) -> Self {
        Self { scenario: scenario.clone(), search: relax(scenario), values: Vec::new() }
    }

    fn extra_quantity(&self) -> f64 {
        self.scenario.units.pick(1.0, 0.1)
    }

    fn changed(&self, change: usize) -> Scenario {
        let mut farm = Scenario::clone(&self.scenario);
        // Tickets keep the quality that they had, whatever happens to their bins.
        for ticket in &mut farm.hauled {
            ticket.quality = crate::mix::check::ticket_quality(&self.scenario, ticket);
        }
        let bin = &mut farm.bins[change / 2];
        if change.is_multiple_of(2) {
            bin.quantity += self.extra_quantity();
        } else {
            bin.quality.entry("protein".into()).and_modify(|protein| *protein += PROTEIN_STEP);
        }
        farm
    }

    fn margins(&self) -> Option<Margins> {
        let (base, changes) = self.values.split_first()?;
        let gain = |value: Option<f64>| Some(value? - (*base)?);
        let margin = |(bin, values): (&crate::mix::scenario::Bin, &[Option<f64>])| Margin {
            bin: bin.name.clone(),
            per_unit: gain(values[0]).unwrap_or(0.0) / self.extra_quantity(),
            per_tenth_of_protein: gain(values[1]),
        };
        Some(Margins { bins: self.scenario.bins.iter().zip(changes.chunks_exact(2)).map(margin).collect() })
    }
}

impl Study for MarginStudy {
    fn step(&mut self) -> Result<bool, Problems> {
        let Some(root) = self.search.step() else { return Ok(false) };
        if self.values.is_empty() && !root.shortfalls.is_empty() {
            return Err(unfillable(&self.scenario, &root));
        }
        self.values.push(root.shortfalls.is_empty().then(|| (root.relaxed + root.farm.revaluation) * root.farm.money));
        let change = self.values.len() - 1;
        if change < 2 * self.scenario.bins.len() {
            self.search = relax(&Rc::new(self.changed(change)));
        }
        Ok(change == 2 * self.scenario.bins.len())
    }

    fn progress(&self) -> f64 {
        self.values.len() as f64 / (1 + 2 * self.scenario.bins.len()) as f64
    }

    fn answer(&self) -> Option<Value> {
        self.margins().as_ref().map(json::write)
    }

    #[cfg(not(target_family = "wasm"))]
    fn text(&self) -> String {
        let notation = self.scenario.notation();
        let header = vec!["Bin".into(), format!("One more {}", notation.units.grain()), "0.1 more protein".into()];
        let row = |margin: Margin| {
            vec![
                margin.bin,
                notation.cents(margin.per_unit),
                margin.per_tenth_of_protein.map_or("-".into(), |gain| notation.money(gain)),
            ]
        };
        let rows: Vec<Vec<String>> =
            [header].into_iter().chain(self.margins().unwrap_or_default().bins.into_iter().map(row)).collect();
        columns(&rows, 1)
    }
}
