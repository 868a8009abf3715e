//! The methods of Dai (2006), which treat the yield as a black box. Sections and algorithms are the thesis's.

mod annealing;
mod grasp;
mod network;
mod similarity;

pub use similarity::structure_similarity;

use super::best::find_baseline;
use super::model::{Board, Design, Model, Tanks};
use super::scenario::Scenario;
use crate::common::figures::plain;
use crate::common::method::Settings;
use crate::common::problem::Problems;
use crate::search::random::Random;

/// The thesis gives 40 sites 160,000 moves.
const MOVES_PER_SITE: u64 = 4000;
/// Every move prices the whole field, so by default the moves times the sites stop here.
const MOST_WORK: u64 = 100_000_000;

/// What every one of the methods works with.
struct Run<'a> {
    model: &'a Model,
    tanks: &'a Tanks,
    board: &'a Board,
    settings: &'a Settings,
    random: Random,
    moves: u64,
    rounds: usize,
    round: usize,
}

pub async fn run(
    scenario: &Scenario,
    (model, tanks): (&Model, &Tanks),
    board: &Board,
    (method, settings): (&str, &Settings),
    seed: u64,
) -> Result<(), Problems> {
    find_baseline(scenario, model, tanks, board).await?;
    let (local_search, is_grasp) = method.strip_prefix("grasp-").map_or((method, false), |rest| (rest, true));
    let (moves, rounds) = (moves(model, settings, board), if is_grasp { settings.count("rounds") } else { 1 });
    if model.is_limited() {
        let note =
            "The thesis has no budget or caps: a start is brought inside them, and a move outside them is refused.";
        board.meter.notes.borrow_mut().push(note.into());
    }
    let mut run = Run { model, tanks, board, settings, random: Random::new(seed), moves, rounds, round: 0 };
    while run.round < rounds {
        let mut start = if is_grasp || local_search == "dnm" { run.small_flows() } else { run.random_design() };
        if is_grasp {
            // A large field takes a while to construct, and must have a plan meanwhile.
            run.admit(&mut start);
            start = run.construct().await;
        }
        let profit = run.admit(&mut start);
        match local_search {
            "dnm" => run.deliver(start, profit).await,
            other => run.walk(start, profit, other == "sa").await,
        }
        run.round += 1;
    }
    Ok(())
}

fn moves(model: &Model, settings: &Settings, board: &Board) -> u64 {
    let sites = model.plots.len() as u64;
    let (in_proportion, affordable) = (MOVES_PER_SITE * sites.max(40), MOST_WORK / sites);
    match settings.count("moves") {
        0 if affordable < in_proportion => {
            let [made, wanted] = [affordable, in_proportion].map(|moves| plain(moves as f64));
            let note =
                format!("It makes {made} moves to save time; in the thesis's proportion it would make {wanted}.");
            board.meter.notes.borrow_mut().push(note);
            affordable
        }
        0 => in_proportion,
        moves => moves as u64,
    }
}

impl Run<'_> {
    fn random_design(&mut self) -> Design {
        let (model, random) = (self.model, &mut self.random);
        let shares = self.tanks.filled(|_| blend_of(model, || 1.0 - random.unit()));
        let rates = model.plots.iter().map(|_| [(); 4].map(|()| random.between(model.min_rate, model.max_rate)));
        Design { shares, rates: rates.collect() }
    }

    /// Equal shares at the lowest rate.
    fn small_flows(&self) -> Design {
        let shares = self.tanks.filled(|_| blend_of(self.model, || 1.0));
        Design { shares, rates: vec![[self.smallest_flow(); 4]; self.model.plots.len()] }
    }

    /// Brings a start inside the limits, and returns its profit.
    fn admit(&self, design: &mut Design) -> f64 {
        self.tanks.repair(self.model, design);
        let profit = self.model.profit(design);
        self.board.offer(design, profit);
        profit
    }

    async fn count_move(&self, made: u64) {
        self.board.meter.progress.set((self.round as f64 + made as f64 / self.moves as f64) / self.rounds as f64);
        self.board.spend(self.model.plots.len() + 2).await;
    }
}

fn blend_of(model: &Model, mut part: impl FnMut() -> f64) -> Vec<f64> {
    let mut shares = vec![0.0; model.products.len()];
    model.usable.iter().for_each(|&product| shares[product] = part());
    Design::normalise(&mut shares);
    shares
}
