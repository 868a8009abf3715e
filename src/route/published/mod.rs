//! The methods of Utamima, Reiners and Ansaripoor (2019). `docs/route-methods.md` lists our choices.

mod clarke_wright;
mod eeda;
mod ga;
mod tabu;

use std::ops::Range;

use super::course::Course;
use super::planner::Job;
use crate::common::figures::plain;
use crate::common::order::Order;
use crate::common::problem::Problem;
use crate::search::random::Random;

/// Their memory grows with the square of the tracks.
pub const MOST_TRACKS: usize = 1000;

pub fn admit(job: &Job, tracks: usize, most: usize) -> Result<(), Problem> {
    if tracks <= most {
        return Ok(());
    }
    let (tracks, most) = (plain(tracks as f64), plain(most as f64));
    let cause = format!("This field has {tracks} tracks, over the limit of {most} for {}", job.method);
    Err(Problem::with("method", cause, "Use best or back-and-forth"))
}

/// Runs the job's method, giving `report` each order that is its shortest yet. Progress moves through `stretch`.
pub async fn run(
    job: &Job,
    course: &Course,
    random: &mut Random,
    report: &mut dyn FnMut(&[usize]),
    stretch: Range<f64>,
) {
    let mut trial = Trial { job, course, random, report, stretch, free: course.free_tracks(), shortest: f64::INFINITY };
    match job.method.as_str() {
        _ if trial.free.len() < 2 => _ = trial.judge((0..trial.free.len() as u16).collect()).await,
        "clarke-wright" => clarke_wright::run(&mut trial).await,
        "ga" => ga::run(&mut trial).await,
        "tabu" => tabu::run(&mut trial).await,
        _ => eeda::run(&mut trial).await,
    }
}

/// A permutation of the free tracks, and the length of its turns.
#[derive(Clone)]
struct Individual {
    genes: Vec<u16>,
    length: f64,
}

/// One run of one method.
struct Trial<'a> {
    job: &'a Job,
    course: &'a Course,
    random: &'a mut Random,
    report: &'a mut dyn FnMut(&[usize]),
    stretch: Range<f64>,
    free: Vec<usize>,
    shortest: f64,
}

impl Trial<'_> {
    /// A parameter that Table 1 gives as a multiple of the number of tracks.
    fn per_track(&self, name: &str) -> usize {
        (self.job.settings.real(name) * self.course.tracks as f64).round() as usize
    }

    fn reach(&self, iteration: usize, iterations: usize) {
        let Range { start, end } = self.stretch;
        self.job.desk.meter.progress.set(start + (end - start) * iteration as f64 / iterations as f64);
    }

    fn record(&mut self, order: &[usize]) -> f64 {
        let length = self.course.length(order);
        if length < self.shortest - 1e-9 {
            self.shortest = length;
            (self.report)(order);
        }
        length
    }

    async fn judge(&mut self, genes: Vec<u16>) -> Individual {
        let length = self.record(&self.course.pinned(genes.iter().map(|&gene| self.free[usize::from(gene)])));
        self.job.desk.spend(100 + 20 * genes.len() as u64).await;
        Individual { genes, length }
    }

    async fn random_population(&mut self) -> Vec<Individual> {
        let mut population = Vec::new();
        for _ in 0..self.per_track("population").max(4) {
            let mut genes: Vec<u16> = (0..self.free.len() as u16).collect();
            self.random.shuffle(&mut genes);
            population.push(self.judge(genes).await);
        }
        population
    }

    /// Two different places in a permutation, the earlier first.
    fn two_places(&mut self) -> (usize, usize) {
        let places = self.random.distinct(2, self.free.len());
        (places[0].min(places[1]), places[0].max(places[1]))
    }
}

fn rank(population: &mut [Individual]) {
    population.order_by_figure(|it| it.length);
}
