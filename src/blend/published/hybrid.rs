//! Algorithms 2 and 3: the four stages of the hybrid evolutionary algorithm.

use std::rc::Rc;

use super::evolution::{Evolution, Guide, local_step};
use super::heuristic::Heuristic;
use super::protein;
use crate::blend::model::{Draft, Harvest, Ledger, Outcome, Relaxation};
use crate::common::method::Settings;
use crate::common::problem::Problems;
use crate::common::standing::Standing;
use crate::search::random::Random;
use crate::search::{Search, Step};

const SLICE: usize = 4_000_000;
const LONGEST_SIMPLEX: usize = 5000;

enum Stage {
    /// With the slices done so far.
    Simplex(Box<Relaxation>, usize),
    Heuristic(Box<Heuristic>),
    Loop(Box<Evolution>),
    TuneUp,
}

pub struct Hybrid {
    harvest: Rc<Harvest>,
    settings: Settings,
    random: Random,
    guide: Guide,
    stage: Stage,
    /// The best plan that breaks no rule.
    best: Ledger,
}

impl Hybrid {
    pub fn new(harvest: &Rc<Harvest>, settings: &Settings, seed: u64) -> Self {
        let count = harvest.choices.len();
        let is_open = if settings.count("filtering") == 1 { protein::filter(harvest) } else { vec![true; count] };
        let choices: Vec<usize> = (0..count).filter(|&choice| is_open[choice]).collect();
        let program = Relaxation::new(&Ledger::empty(harvest), &choices, &|choice| Guide::cost(harvest, choice));
        Self {
            harvest: harvest.clone(),
            settings: settings.clone(),
            random: Random::new(seed),
            guide: Guide { is_open, is_relaxed: vec![false; count], relaxed_splits: 0 },
            stage: Stage::Simplex(Box::new(program), 0),
            best: Ledger::as_delivered(harvest),
        }
    }

    fn is_on(&self, switch: &str) -> bool {
        self.settings.count(switch) == 1
    }

    /// Section 4.2: the whole loads that the heuristic and the simplex put in the same lot are fixed there.
    fn common_parts(&mut self, heuristic: &Ledger) -> Ledger {
        let (harvest, guide) = (&self.harvest, &mut self.guide);
        let mut start = Ledger::as_delivered(harvest);
        for load in harvest.loads().filter(|&load| !heuristic.is_split(load)) {
            let place = heuristic.place(load);
            let agrees = harvest.choices_of(load).all(|choice| guide.is_relaxed[choice] == (choice == place));
            if agrees && place != harvest.stay(load) {
                start.shift(harvest.stay(load), place, harvest.steps[load]);
                harvest.choices_of(load).for_each(|choice| guide.is_open[choice] = choice == place);
            }
        }
        start
    }

    fn begin_loop(&mut self, start: Ledger) -> Stage {
        // The start may break limits, and a plan is owed even if the loop never mends it.
        self.best = start.clone();
        self.best.evict();
        if self.best.uplift() < 0.0 {
            self.best = Ledger::as_delivered(&self.harvest);
        }
        if !self.is_on("main_loop") {
            return Stage::TuneUp;
        }
        Stage::Loop(Box::new(Evolution::new(start, self.guide.clone(), &self.settings)))
    }
}

impl Search for Hybrid {
    type Plan = Draft;

    fn step(&mut self) -> Result<Step, Problems> {
        self.stage = match std::mem::replace(&mut self.stage, Stage::TuneUp) {
            Stage::Simplex(mut program, slices) => {
                program.work = 0;
                if program.solve(f64::NEG_INFINITY, SLICE) == Outcome::Unfinished && slices < LONGEST_SIMPLEX {
                    Stage::Simplex(program, slices + 1)
                } else {
                    let pieces = program.pieces();
                    pieces.iter().for_each(|&(column, _)| self.guide.is_relaxed[program.columns[column].choice] = true);
                    self.guide.relaxed_splits = pieces.len().saturating_sub(self.harvest.steps.len());
                    if self.is_on("initialization") {
                        let (most, threshold) = (self.settings.count("companions"), self.settings.real("threshold"));
                        Stage::Heuristic(Box::new(Heuristic::above(
                            &self.harvest,
                            most,
                            threshold,
                            self.guide.is_open.clone(),
                        )))
                    } else {
                        self.begin_loop(Ledger::as_delivered(&self.harvest))
                    }
                }
            }
            Stage::Heuristic(mut heuristic) => match heuristic.advance() {
                false => Stage::Heuristic(heuristic),
                true => {
                    let start = self.common_parts(&heuristic.ledger);
                    self.begin_loop(start)
                }
            },
            Stage::Loop(mut evolution) => match evolution.advance(&mut self.best, &mut self.random) {
                false => Stage::Loop(evolution),
                true => Stage::TuneUp,
            },
            Stage::TuneUp if self.is_on("tune_up") && local_step(&mut self.best, &self.guide).is_some() => {
                Stage::TuneUp
            }
            Stage::TuneUp => return Ok(Step::Finished),
        };
        Ok(Step::Working)
    }

    fn standing(&self) -> Option<Standing> {
        Some(self.best.standing(None))
    }

    fn plan(&self) -> Option<Draft> {
        Some(self.best.draft(None))
    }

    fn progress(&self) -> f64 {
        match &self.stage {
            Stage::Simplex(..) => 0.0,
            Stage::Heuristic(heuristic) => 0.2 * heuristic.progress(),
            Stage::Loop(evolution) => 0.2 + 0.75 * evolution.progress(),
            Stage::TuneUp => 0.95,
        }
    }
}
