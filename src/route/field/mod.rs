//! Real fields: lays out each part, then orders its tracks by the true lengths of their turns.

mod curve;
mod fence;
mod headland;
mod itinerary;
mod lanes;
mod order;
mod patches;
mod plot;
mod rig;
mod roads;

use std::rc::Rc;

use serde_json::Value;

use self::curve::Pose;
use self::itinerary::Itinerary;
use self::lanes::Guide;
use self::order::Ends;
use self::plot::{Obstacle, Plot};
use self::rig::Rig;
use super::check::LEAST_COVERAGE;
use super::desk::{Draft, MILLISECOND};
use super::improver::Improver;
use super::outline::{self, Outline};
use super::plane::{self, Plane, Point};
use super::planner::Job;
use super::scenario::{MOST_TRACKS, Scenario};
use super::{published, shapes, words};
use crate::common::figures::{percent, plain};
use crate::common::problem::{Path, Problem};
use crate::search::random::Random;

/// The ordering's own count of work, and how many times that it may go on for.
const BUDGET: u64 = 600 * MILLISECOND;
const BUDGET_PER_TRACK: u64 = 4 * MILLISECOND;
const PATIENCE: u32 = 30;
/// The paper's methods need the turn between every pair of tracks.
const MOST_PUBLISHED_TRACKS: usize = 300;
/// Metres of headland passes in all.
const LONGEST_HEADLAND: f64 = 2e6;
/// The share of the work that laying out stands for.
const LAYING_OUT: f64 = 0.2;

/// The best order so far for each plot.
struct Orders<'a> {
    job: &'a Job,
    plane: Plane,
    plots: Rc<Vec<Plot>>,
    orders: Vec<Vec<usize>>,
    /// A path's points cut its arcs a little short. This scales true lengths to what the checker will measure.
    scale: f64,
}

pub async fn search(job: &Job, boundary: &Value, random: &mut Random) -> Result<(), Problem> {
    let (desk, outline) = (&*job.desk, Outline::read(boundary)?);
    let plots = Rc::new(lay_out(job, &outline).await?);
    let mut orders = Orders { job, plane: outline.plane, plots: plots.clone(), orders: Vec::new(), scale: 1.0 };
    for plot in plots.iter() {
        orders.orders.push(Ends::new(plot).back_and_forth(desk).await);
    }
    orders.set_baseline();
    desk.meter.progress.set(LAYING_OUT);
    match job.method.as_str() {
        "back-and-forth" => orders.offer(),
        "best" => best(&mut orders, &plots, random).await,
        _ => by_published(&mut orders, &plots, random).await?,
    }
    Ok(())
}

fn guide(scenario: &Scenario, plane: &Plane) -> Guide {
    match (scenario.ab_line.as_deref(), scenario.heading) {
        (Some([a, b]), _) => {
            let [a, b] = [a, b].map(|end| plane.point([end[0], end[1]]));
            Guide::Line(Pose { at: a, heading: (b - a).unit() })
        }
        (_, Some(heading)) => Guide::Heading(Point::towards((90.0 - heading).to_radians())),
        _ => Guide::Free,
    }
}

async fn lay_out(job: &Job, outline: &Outline) -> Result<Vec<Plot>, Problem> {
    let (scenario, rig) = (&*job.scenario, Rig::of(&job.scenario));
    let edge: f64 = outline.rings().map(|ring| plane::length(ring)).sum();
    let (low, high) = plane::bounds(outline.rings().flatten().copied());
    if outline.area() / low.distance(high) / rig.width > MOST_TRACKS as f64 {
        return Err(explain(scenario, Obstacle::TooManyTracks));
    } else if edge * rig.passes as f64 > LONGEST_HEADLAND {
        let cause = format!("The headland passes would run over the limit of {} km", plain(LONGEST_HEADLAND / 1000.0));
        return Err(Problem::at(Path::of("headland_passes"), cause, "Use fewer passes, or split the field"));
    }
    let (mut plots, mut obstacle): (Vec<Plot>, _) = (Vec::new(), Obstacle::NarrowerThanMachine);
    let mut parts = shapes::field(&outline.parts).0;
    while let Some(part) = parts.pop() {
        let room = MOST_TRACKS.saturating_sub(plots.iter().map(|plot| plot.tracks.len()).sum());
        match Plot::lay_out(&job.desk, &part.into(), rig, guide(scenario, &outline.plane), room).await {
            Ok((plot, beyond)) => {
                plots.push(plot);
                parts.extend(beyond);
            }
            Err(met) => obstacle = obstacle.max(met),
        }
    }
    let share = plots.iter().map(Plot::worked).sum::<f64>() / outline.area();
    if plots.is_empty() || obstacle == Obstacle::TooManyTracks {
        Err(explain(scenario, obstacle))
    } else if share < LEAST_COVERAGE + 0.01 {
        let cause =
            format!("The machine can reach only {} of this field: the rest is too narrow to turn in", percent(share));
        Err(outline::problem(cause, "Use a smaller machine, or plan each wide part as a field of its own"))
    } else {
        patches::patch(&job.desk, &mut plots, outline.area()).await;
        Ok(plots)
    }
}

fn explain(scenario: &Scenario, obstacle: Obstacle) -> Problem {
    let (machine, at) = (&scenario.machine, |key| Path::of("machine").key(key));
    match obstacle {
        Obstacle::NarrowerThanMachine => Problem::at(
            at("width"),
            format!("The machine, at {}, is wider than the field", words::length(scenario, machine.width)),
            "Check the width and its unit, or use a narrower machine",
        ),
        Obstacle::NoRoomToTurn => Problem::at(
            at("turning_radius"),
            format!(
                "The field is too narrow for this machine to turn in: that takes a circle about {} across",
                words::length(scenario, (headland::EASE * 2.0 * machine.turning_radius + machine.width).ceil())
            ),
            "Use a machine that turns tighter, or drive this field by eye, reversing at the ends",
        ),
        Obstacle::TooManyTracks => Problem::at(
            at("width"),
            format!("At this width the field has more than the limit of {} tracks", plain(MOST_TRACKS as f64)),
            "Check the width, or split the field",
        ),
    }
}

impl Orders<'_> {
    fn itinerary(&self) -> Itinerary {
        Itinerary::new(&self.plots, &self.orders, self.job.scenario.machines)
    }

    fn set_baseline(&mut self) {
        let (itinerary, scenario) = (self.itinerary(), &self.job.scenario);
        let legs = itinerary.legs(&self.plots, &self.plane, scenario.headland_last);
        let turns = legs.iter().filter(|leg| !leg.role.is_work());
        let baseline =
            turns.fold(0.0, |sum, leg| sum + plane::length(&self.plane.points(&leg.points)) / scenario.metres());
        self.job.desk.baseline.set(baseline);
        self.scale = if baseline > 0.0 { baseline / itinerary.turning() } else { 1.0 / scenario.metres() };
    }

    fn offer(&self) {
        let (itinerary, plots, plane) = (self.itinerary(), self.plots.clone(), self.plane);
        let is_headland_last = self.job.scenario.headland_last;
        self.job.desk.offer(itinerary.turning() * self.scale, move || Draft::Field {
            path: itinerary.legs(&plots, &plane, is_headland_last),
            headland_passes: plots[0].rig.passes,
        });
    }

    /// Tries an order of one plot both ways round, as the laps follow on from its end, and keeps it if that helps.
    fn try_order(&mut self, plot: usize, order: Vec<usize>) {
        let backward = order.iter().rev().map(|entry| entry ^ 1).collect();
        for order in [order, backward] {
            let (shortest, kept) = (self.job.desk.shortest(), std::mem::replace(&mut self.orders[plot], order));
            self.offer();
            if self.job.desk.shortest() >= shortest {
                self.orders[plot] = kept;
            }
        }
    }
}

async fn best(orders: &mut Orders<'_>, plots: &[Plot], random: &mut Random) {
    const TURNS_PER_BUDGET: u32 = 10;
    let desk = &*orders.job.desk;
    orders.offer();
    let mut all_ends = Vec::new();
    for (index, plot) in plots.iter().enumerate().filter(|(_, plot)| plot.tracks.len() > 1) {
        let mut ends = Ends::new(plot);
        ends.find_near(desk).await;
        let plain = orders.orders[index].clone();
        let greedy = ends.greedy(desk, plain[0]).await;
        let start = if order::length(plot, &greedy) < order::length(plot, &plain) { greedy } else { plain };
        all_ends.push((index, ends, start));
    }
    let tracks: u64 = plots.iter().map(|plot| plot.tracks.len() as u64).sum();
    let budget_per_track = BUDGET_PER_TRACK.min(BUDGET / tracks.max(1));
    let mut improvers: Vec<_> =
        all_ends.iter().map(|(_, ends, start)| Improver::new(ends, &ends.tour(start))).collect();
    for turn in 1..=TURNS_PER_BUDGET * PATIENCE {
        for ((index, ends, _), improver) in all_ends.iter().zip(&mut improvers) {
            let plot = &plots[*index];
            let until = desk.meter.spent() + budget_per_track * plot.tracks.len() as u64 / u64::from(TURNS_PER_BUDGET);
            let temperature = (plot.rig.width + plot.rig.radius) * 0.2 * f64::from((1 + turn).wrapping_neg() % 5) / 4.0;
            let mut shortest = (f64::INFINITY, Vec::new());
            while desk.meter.spent() < until {
                if !improver.descend() {
                    if improver.length < shortest.0 - 1e-6 {
                        shortest = (improver.length, ends.order(&improver.tour));
                    }
                    improver.kick(random, temperature);
                }
                desk.spend(30 + std::mem::take(&mut improver.tour.work) + plot.work.take()).await;
            }
            orders
                .try_order(*index, if improver.length < shortest.0 { ends.order(&improver.tour) } else { shortest.1 });
            desk.spend(plots.iter().map(|plot| plot.work.take()).sum()).await;
        }
        desk.meter.progress.set(1.0 - (1.0 - LAYING_OUT) * (1.0 - f64::from(turn) / f64::from(TURNS_PER_BUDGET)));
    }
}

async fn by_published(orders: &mut Orders<'_>, plots: &[Plot], random: &mut Random) -> Result<(), Problem> {
    let job = orders.job;
    published::admit(job, plots.iter().map(|plot| plot.tracks.len()).sum(), MOST_PUBLISHED_TRACKS)?;
    let note = "On a boundary it orders the tracks by the mean of the turns at their two ends.";
    job.desk.meter.notes.borrow_mut().push(note.into());
    let progress = |plot: usize| LAYING_OUT + (1.0 - LAYING_OUT) * plot as f64 / plots.len() as f64;
    // Until its turn comes, a plot keeps the plain order, so that there is always a whole plan to show.
    for (index, plot) in plots.iter().enumerate().filter(|(_, plot)| plot.tracks.len() > 1) {
        let course = order::course(&job.desk, plot).await;
        let mut report = |tracks: &[usize]| {
            orders.orders[index] = order::oriented(plot, tracks);
            job.desk.withdraw();
            orders.offer();
        };
        published::run(job, &course, random, &mut report, progress(index)..progress(index + 1)).await;
    }
    orders.offer();
    Ok(())
}
