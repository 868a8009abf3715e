//! The methods of Noor, Sheppard and Yaw (2022), as published. `docs/mix-methods.md` lists where the paper is silent.

mod differential;
mod diversity;
mod genetic;
mod loader;
mod population;
mod table;

use std::rc::Rc;

use self::differential::{Differential, Mutation};
use self::genetic::{Crossover, Genetic};
use self::loader::{Loader, Truck};
use self::population::Population;
use self::table::ProfitTable;
use super::best::{Baseline, Draft};
use super::model::{Choices, Farm, Pools};
use super::scenario::Scenario;
use crate::common::method::Settings;
use crate::common::problem::{Path, Problem, Problems};
use crate::common::standing::{Diversity, Standing};
use crate::search::random::Random;
use crate::search::{Search, Step};

/// Figure 7 draws a box every 50 generations.
const GENERATIONS_PER_BOX: usize = 50;
/// Genes decoded in one step, which keeps a step short whatever the parameters.
const GENES_PER_STEP: usize = 10_000;

enum Algorithm {
    NoMix,
    Greedy,
    Random { individuals: usize },
    Genetic(Genetic),
    Differential(Differential),
}

pub struct Published {
    algorithm: Algorithm,
    farm: Rc<Farm>,
    baseline: Baseline,
    baseline_profit: Option<f64>,
    table: ProfitTable,
    population: Population,
    generations: usize,
    /// The best trucks so far, and their profit.
    best: Option<(Vec<Truck>, f64)>,
    is_finished: bool,
}

impl Published {
    pub fn new(scenario: &Rc<Scenario>, method: &str, settings: &Settings, seed: u64) -> Result<Self, Problems> {
        refuse_unsupported(scenario, method)?;
        let pools = Rc::new(Pools::new(scenario));
        let farm = Rc::new(Farm::new(scenario, &pools, Choices::new(scenario, &pools, 2)));
        let genetic = |crossover| {
            Algorithm::Genetic(Genetic::new(crossover, settings.count("tournament"), settings.real("mutation")))
        };
        let differential = |mutation| {
            Algorithm::Differential(Differential::new(mutation, settings.real("factor"), settings.real("crossover")))
        };
        let algorithm = match method {
            "no-mix" => Algorithm::NoMix,
            "greedy" => Algorithm::Greedy,
            "random" => Algorithm::Random { individuals: settings.count("population") },
            "ga-ox" => genetic(Crossover::Ordered),
            "ga-pmx" => genetic(Crossover::PartiallyMapped),
            "de-rpi" => differential(Mutation::RelativePosition),
            _ => differential(Mutation::GenerationBest),
        };
        let table = match algorithm {
            Algorithm::NoMix => ProfitTable::default(),
            _ => ProfitTable::new(&farm, settings.count("ratio_steps"), method)?,
        };
        let (size, genes, generations) = match algorithm {
            Algorithm::NoMix | Algorithm::Greedy => (0, 0, 0),
            Algorithm::Random { .. } => (0, settings.count("genes"), 0),
            _ => (settings.count("population"), settings.count("genes"), settings.count("generations")),
        };
        let population =
            Population::new(Loader::new(&farm), size, genes.min(table.len()), table.len(), Random::new(seed));
        Ok(Self {
            algorithm,
            baseline: Baseline::new(scenario, &pools),
            baseline_profit: None,
            farm,
            table,
            population,
            generations,
            best: None,
            is_finished: false,
        })
    }

    /// Makes a few individuals, and says whether the method is done.
    fn evolve(&mut self) -> bool {
        let (population, table) = (&mut self.population, &self.table);
        let generation = population.generation;
        for _ in 0..(GENES_PER_STEP / population.genes.max(1)).max(1) {
            match &mut self.algorithm {
                Algorithm::Random { individuals } if population.evaluations == *individuals => return true,
                Algorithm::Random { .. } => drop(population.random_individual(table)),
                _ if !population.is_full() => population.add_random(table),
                Algorithm::Genetic(genetic) => genetic.breed(population, table),
                Algorithm::Differential(differential) => differential.challenge(population, table),
                Algorithm::NoMix | Algorithm::Greedy => return true,
            }
            if population.generation != generation {
                break;
            }
        }
        population.generation > self.generations
    }
}

impl Search for Published {
    type Plan = Draft;

    fn step(&mut self) -> Result<Step, Problems> {
        if self.baseline_profit.is_none() {
            self.baseline_profit = self.baseline.step()?.map(|draft| draft.standing.baseline);
            return Ok(Step::Working);
        }
        if !self.table.fill_some(&self.farm) {
            return Ok(Step::Working);
        }
        self.is_finished = self.evolve();
        let loader = &mut self.population.loader;
        let profit = match (&self.algorithm, &self.population.champion) {
            (Algorithm::NoMix, _) => Some(loader.no_mix()),
            (Algorithm::Greedy, _) => Some(loader.greedy_mix(&self.table)),
            (_, Some(champion)) if self.best.as_ref().is_none_or(|(_, profit)| champion.fitness > *profit) => {
                Some(loader.individual_mix(&self.table, &champion.genes))
            }
            _ => None,
        };
        if let Some(profit) = profit {
            self.best = Some((loader.trucks.clone(), profit));
        }
        Ok(if self.is_finished { Step::Finished } else { Step::Working })
    }

    fn standing(&self) -> Option<Standing> {
        Some(Standing {
            objective: self.best.as_ref()?.1 * self.farm.money,
            baseline: self.baseline_profit?,
            bound: None,
        })
    }

    fn plan(&self) -> Option<Draft> {
        let loads = self.best.as_ref()?.0.iter().map(|truck| truck.load(&self.farm)).collect();
        // Only `best` searches well enough for a small gain to mean that mixing is not worth it.
        Some(Draft { loads, standing: self.standing()?, needs_mixing: Vec::new(), unfinished: true })
    }

    fn progress(&self) -> f64 {
        match self.algorithm {
            _ if self.is_finished => 1.0,
            Algorithm::Random { individuals } => self.population.evaluations as f64 / individuals as f64,
            _ => self.population.generation as f64 / (self.generations + 1) as f64,
        }
    }

    fn diversity(&self) -> Option<Diversity> {
        let bred = self.population.generation.checked_sub(1).filter(|_| self.population.is_fresh)?;
        let spacing = GENERATIONS_PER_BOX.max(self.generations / 40);
        (bred.is_multiple_of(spacing) || self.is_finished)
            .then(|| diversity::measure(&self.farm, &self.table, &self.population.members, bred))
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.farm.scenario.mixing.max_bins > 2 && !matches!(self.algorithm, Algorithm::NoMix) {
            notes.push("The farm allows three bins a load, but this method mixes at most two.".into());
        }
        let truckloads: f64 = (0..self.farm.bins()).map(|bin| self.farm.stock(bin)).sum();
        if self.population.genes > 0 && 2.0 * truckloads > self.population.genes as f64 {
            let genes = self.population.genes;
            notes.push(format!("Each of its {genes} genes loads one truck, and the farm fills {:.0}, so it may leave grain behind. Raise `genes` and `ratio_steps`.", truckloads.ceil()));
        }
        notes
    }
}

/// The paper prices each truck by itself, so it cannot keep a rule that ties trucks together.
fn refuse_unsupported(scenario: &Scenario, method: &str) -> Result<(), Problems> {
    let mut features = Vec::new();
    for (index, elevator) in scenario.elevators.iter().enumerate() {
        let path = Path::of("elevators").at(index);
        features.extend(elevator.max_quantity.map(|_| (path.key("max_quantity"), "an elevator's quantity limit")));
        features.extend(elevator.averages.then(|| (path.key("averages"), "an elevator that averages tickets")));
    }
    features.extend((!scenario.contracts.is_empty()).then(|| (Path::of("contracts"), "contracts")));
    features.extend(
        (scenario.mixing.max_bins < 2 && method != "no-mix")
            .then(|| (Path::of("mixing").key("max_bins"), "a limit of one bin a load")),
    );
    let problems: Vec<Problem> = features
        .into_iter()
        .map(|(path, feature)| {
            Problem::at(path, format!("The method {method} cannot honour {feature}"), "Use the method best")
        })
        .collect();
    if problems.is_empty() { Ok(()) } else { Err(Problems(problems)) }
}
