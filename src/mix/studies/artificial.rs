//! The paper's artificial farms ("Experimental Design"): the same farm, with each bin's contents drawn at random.

use serde::Deserialize;
use serde_json::Value;

use crate::common::figures::rounded;
use crate::common::json;
use crate::common::kind::Kind;
use crate::common::problem::Problems;
use crate::mix::Mix;
use crate::mix::scenario::Scenario;
use crate::mix::validate::span;
use crate::search::Study;
use crate::search::random::Random;

/// The paper does not give its bounds, so each defaults to the range of the farm's own bins.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bounds {
    quantity: Option<(f64, f64)>,
    protein: Option<(f64, f64)>,
}

pub struct Artificial(Value);

pub fn generate(scenario: &Scenario, bounds: &Bounds, seed: u64) -> Result<Artificial, Problems> {
    let quantities = scenario.bins.iter().map(|bin| bin.quantity);
    let quantity =
        bounds.quantity.unwrap_or((quantities.clone().fold(f64::INFINITY, f64::min), quantities.fold(0.0, f64::max)));
    let protein = bounds.protein.unwrap_or(span(scenario, "protein"));
    let name = format!("Generated from {}, seed {seed}", scenario.name);
    let (mut farm, mut random) = (Scenario { name, hauled: Vec::new(), ..scenario.clone() }, Random::new(seed));
    for bin in &mut farm.bins {
        bin.quantity = rounded(random.between(quantity.0, quantity.1), 1);
        bin.hold_back = bin.hold_back.min(bin.quantity);
        bin.quality
            .entry("protein".into())
            .and_modify(|result| *result = rounded(random.between(protein.0, protein.1), 2));
    }
    let document = json::write(&farm);
    Mix::read(&document).map(|_| Artificial(document))
}

impl Study for Artificial {
    fn step(&mut self) -> Result<bool, Problems> {
        Ok(true)
    }

    fn progress(&self) -> f64 {
        1.0
    }

    fn answer(&self) -> Option<Value> {
        Some(self.0.clone())
    }

    #[cfg(not(target_family = "wasm"))]
    fn text(&self) -> String {
        format!("{:#}\n", self.0)
    }
}
