//! Rectangles. `best` finds short routes by local search, and proves or betters them by a sweep across the field.

mod fleet;
mod floor;
mod sweep;

use self::fleet::Fleet;
use self::floor::Floor;
use super::course::Course;
use super::desk::{Desk, Draft, MILLISECOND};
use super::improver::Improver;
use super::planner::Job;
use super::published;
use crate::common::problem::Problem;
use crate::search::random::Random;

/// The local search's own count of work, and how many times that it may go on for.
const BUDGET: u64 = 700 * MILLISECOND;
const PATIENCE: u64 = 30;
/// The most part-routes that a sweep may remember.
const MOST_REMEMBERED: usize = 3_000_000;

pub async fn search(job: &Job, random: &mut Random) -> Result<(), Problem> {
    let (desk, course) = (&*job.desk, &Course::rectangle(&job.scenario));
    let back_and_forth = course.pinned_either_way(&course.free_tracks());
    desk.baseline.set(course.length(&back_and_forth));
    let mut offer_order = |order: &[usize]| offer(desk, course, course.routes(order));
    match job.method.as_str() {
        "back-and-forth" => offer_order(&back_and_forth),
        "best" => {
            offer_order(&back_and_forth);
            best(job, course, random).await;
        }
        _ => {
            published::admit(job, course.tracks, published::MOST_TRACKS)?;
            published::run(job, course, random, &mut offer_order, 0.0..1.0).await;
        }
    }
    Ok(())
}

fn offer(desk: &Desk, course: &Course, routes: Vec<Vec<usize>>) {
    let length = routes.iter().flat_map(|route| route.windows(2)).map(|pair| course.turn(pair[0], pair[1])).sum();
    let numbered = |route: &Vec<usize>| route.iter().map(|track| track + 1).collect();
    desk.offer(length, move || Draft::Rectangle(routes.iter().map(numbered).collect()));
}

async fn best(job: &Job, course: &Course, random: &mut Random) {
    let (desk, machine) = (&*job.desk, &job.scenario.machine);
    let mut fleet = Fleet::new(course, machine.width);
    desk.raise_bound(fleet.simple_bound());
    let starts = fleet.starts();
    starts.iter().for_each(|order| offer(desk, course, course.routes(order)));
    let mut rounds = Rounds { desk, course, starts, shortest: None, count: 0, spent: 0 };

    if let Some(mut floor) = Floor::new(course, machine).filter(|_| !desk.is_proved()) {
        // A short route early is worth having if the floor will be slow to fill.
        rounds.run(&mut fleet, random, floor.work() / 4).await;
        if !desk.is_proved() {
            floor.fill(desk).await;
            desk.raise_bound(floor.bound());
        }
        for beam in [16, 256, 4096].map(|beam: usize| beam.min(MOST_REMEMBERED / course.tracks)) {
            if course.machines == 1 && !desk.is_proved() {
                let (route, bound) = sweep::sweep(desk, course, &floor, beam).await;
                route.into_iter().for_each(|route| offer(desk, course, vec![route]));
                desk.raise_bound(bound);
            }
        }
    }
    // A small field has few routes to try.
    let budget = BUDGET.min((course.tracks as u64).pow(2) * MILLISECOND / 2);
    while !desk.is_proved() && rounds.spent < budget * PATIENCE {
        rounds.run(&mut fleet, random, budget / 20).await;
        desk.meter.progress.set(rounds.spent as f64 / budget as f64);
    }
}

/// Runs of the local search, each from a fresh start or from the shortest tour that any has found.
struct Rounds<'a> {
    desk: &'a Desk,
    course: &'a Course,
    starts: Vec<Vec<usize>>,
    shortest: Option<(f64, Vec<usize>)>,
    count: usize,
    spent: u64,
}

impl Rounds<'_> {
    async fn run(&mut self, fleet: &mut Fleet<'_>, random: &mut Random, work: u64) {
        let tour = match &self.shortest {
            Some((_, tour)) if self.count % 3 == 2 => tour.clone(),
            _ => fleet.tour(&self.starts[(self.count - self.count / 3) % self.starts.len()]),
        };
        self.count += 1;
        fleet.overload_charge = fleet.width * random.pick(&[0.3, 1.0, 3.0]);
        let temperature = fleet.width * random.pick(&[0.1, 0.25, 0.5]);
        let (mut improver, until) = (Improver::new(fleet, &tour), self.spent + work);
        while self.spent < until && !self.desk.is_proved() {
            if !improver.descend() {
                let shortest = self.shortest.as_ref().map_or(f64::INFINITY, |shortest| shortest.0);
                if improver.surcharge == 0.0 && improver.length < shortest - 1e-6 {
                    let tour = (0..tour.len()).map(|place| improver.tour.at(place)).collect();
                    self.shortest = Some((improver.length, tour));
                    offer(self.desk, self.course, fleet.routes(&improver.tour));
                }
                improver.kick(random, temperature);
            }
            let work = 30 + std::mem::take(&mut improver.tour.work);
            self.spent += work;
            self.desk.spend(work).await;
        }
    }
}
