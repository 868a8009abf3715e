//! Windrow's own method. `docs/mix-methods.md` explains it.
//!
//! It plans the farm twice, first with one bin a load for the baseline. Each time it solves the linear relaxation,
//! which gives a bound and a price for every bin's grain, and then searches for whole trucks near that solution.

mod branch;
mod catalogue;
mod hauling;
mod improver;
mod recipe;
mod relaxation;
mod root;
mod whole_trucks;

use std::rc::Rc;

pub use self::hauling::Hauling;
use self::root::Root;
pub use self::root::RootSearch;
use self::whole_trucks::WholeTrucks;
use super::check;
use super::model::Pools;
use super::plan::Load;
use super::scenario::Scenario;
use crate::common::problem::{Path, Problem, Problems};
use crate::common::standing::Standing;
use crate::search::{Search, Step};

/// The method's own count of work, and how many times that it will go on for when given the time.
const WORK: f64 = 1.5e9;
const WORK_PER_BIN: f64 = 2.5e7;
const PATIENCE: f64 = 100.0;
const BASELINE_WORK_PER_BIN: u64 = 3_000_000;

/// Loads that no checker has seen yet.
#[derive(Clone)]
pub struct Draft {
    pub loads: Vec<Load>,
    pub standing: Standing,
    /// Contracts that the baseline leaves short.
    pub needs_mixing: Vec<String>,
    pub unfinished: bool,
}

/// One planning of the farm, with a given number of bins a load.
enum Planning {
    Relaxing(Box<RootSearch>),
    Rounding(Box<WholeTrucks>),
}

impl Planning {
    fn step(&mut self, seed: u64) {
        match self {
            Self::Rounding(trucks) => trucks.step(),
            Self::Relaxing(search) => {
                if let Some(root) = search.step() {
                    *self = Self::Rounding(Box::new(WholeTrucks::new(root, seed)));
                }
            }
        }
    }

    fn trucks(&self) -> Option<&WholeTrucks> {
        match self {
            Self::Rounding(trucks) => Some(trucks),
            Self::Relaxing(_) => None,
        }
    }
}

/// Finds the best plan with no mixing. It takes no seed, so every method has the same baseline.
pub struct Baseline {
    scenario: Rc<Scenario>,
    planning: Planning,
}

impl Baseline {
    pub fn new(scenario: &Rc<Scenario>, pools: &Rc<Pools>) -> Self {
        Self {
            scenario: scenario.clone(),
            planning: Planning::Relaxing(Box::new(RootSearch::new(scenario, pools, 1, false))),
        }
    }

    /// Does one slice of work. The last one returns the baseline.
    pub fn step(&mut self) -> Result<Option<Draft>, Problems> {
        self.planning.step(0);
        let work = BASELINE_WORK_PER_BIN * self.scenario.bins.len().clamp(16, 100) as u64;
        let Some(trucks) = self.planning.trucks().filter(|trucks| trucks.is_finished() || trucks.improver.work > work)
        else {
            return Ok(None);
        };
        let loads = trucks.loads();
        let objective = check::price(&self.scenario, &loads).map_err(|broken| Problem::fault(&broken))?.objective;
        let needs_mixing =
            check::unfilled_contracts(&self.scenario, &loads).into_iter().map(|(contract, _)| contract).collect();
        Ok(Some(Draft {
            loads,
            standing: Standing { objective, baseline: objective, bound: None },
            needs_mixing,
            unfinished: false,
        }))
    }
}

pub struct Best {
    scenario: Rc<Scenario>,
    seed: u64,
    baseline: Baseline,
    unmixed: Option<Draft>,
    mixed: Planning,
}

impl Best {
    pub fn new(scenario: &Rc<Scenario>, seed: u64) -> Self {
        let pools = Rc::new(Pools::new(scenario));
        let mixed =
            Planning::Relaxing(Box::new(RootSearch::new(scenario, &pools, scenario.mixing.max_bins as usize, true)));
        Self { scenario: scenario.clone(), seed, baseline: Baseline::new(scenario, &pools), unmixed: None, mixed }
    }

    /// The search's plan, unless the baseline fills every contract and earns as much.
    fn leader(&self) -> Option<&WholeTrucks> {
        let unmixed = self.unmixed.as_ref()?;
        let is_better =
            |trucks: &&WholeTrucks| trucks.objective() > unmixed.standing.objective + 1e-9 * trucks.objective().abs();
        self.mixed.trucks().filter(|trucks| is_better(trucks) || !unmixed.needs_mixing.is_empty())
    }
}

impl Search for Best {
    type Plan = Draft;

    fn step(&mut self) -> Result<Step, Problems> {
        if self.unmixed.is_none() {
            self.unmixed = self.baseline.step()?;
            return Ok(Step::Working);
        }
        self.mixed.step(self.seed);
        match self.mixed.trucks() {
            Some(trucks) if !trucks.root.shortfalls.is_empty() => Err(unfillable(&self.scenario, &trucks.root)),
            Some(trucks) if trucks.is_finished() => Ok(Step::Finished),
            _ => Ok(Step::after(self.progress(), PATIENCE)),
        }
    }

    fn standing(&self) -> Option<Standing> {
        let unmixed = self.unmixed.as_ref()?;
        let objective = self
            .leader()
            .map(WholeTrucks::objective)
            .or(unmixed.needs_mixing.is_empty().then_some(unmixed.standing.objective))?;
        Some(Standing {
            objective,
            baseline: unmixed.standing.baseline,
            bound: self.mixed.trucks().and_then(WholeTrucks::bound),
        })
    }

    fn plan(&self) -> Option<Draft> {
        let (standing, unmixed) = (self.standing()?, self.unmixed.as_ref()?);
        // With test error the search's figure is a close estimate, so the checker decides against the baseline.
        let holds_up = |loads: &Vec<Load>| {
            let falls_short = |plan: super::plan::Plan| plan.objective < standing.baseline;
            !self.scenario.has_risk()
                || !unmixed.needs_mixing.is_empty()
                || !check::price(&self.scenario, loads).is_ok_and(falls_short)
        };
        let loads = self.leader().map(WholeTrucks::loads).filter(holds_up).unwrap_or_else(|| unmixed.loads.clone());
        let unfinished = self.progress() < 0.25 && !self.mixed.trucks().is_some_and(WholeTrucks::is_finished);
        Some(Draft { loads, standing, needs_mixing: unmixed.needs_mixing.clone(), unfinished })
    }

    fn progress(&self) -> f64 {
        let work = WORK.max(WORK_PER_BIN * self.scenario.bins.len().min(400) as f64);
        self.mixed.trucks().map_or(0.0, |trucks| trucks.improver.work as f64 / work)
    }
}

pub fn unfillable(scenario: &Scenario, root: &Root) -> Problems {
    let notation = scenario.notation();
    let problem = |&(index, short): &(usize, f64)| {
        let contract = &scenario.contracts[index];
        let (owed, rivals) =
            (scenario.owed(contract), if scenario.contracts.len() > 1 { " beside the other contracts" } else { "" });
        let cause = format!(
            "Contract \"{}\" is {} short: only {} of the {} owed can meet its limits{rivals}",
            contract.name,
            notation.grain(short),
            notation.grain(owed - short),
            notation.grain(owed),
        );
        Problem::at(
            Path::of("contracts").at(index).key("quantity"),
            cause,
            "Lower its quantity, ease its limits, or hold less back",
        )
    };
    Problems(root.shortfalls.iter().map(problem).collect())
}
