//! Everything that is driven, in order: each plot's laps and tracks, shared out between the machines.

use super::curve::{Curve, trace};
use super::plot::Plot;
use super::roads::{Roads, Trip};
use crate::route::plan::{Leg, Role};
use crate::route::plane::{Plane, Point};

/// One pass of work, and the way to it from the pass before.
struct Stint {
    plot: usize,
    pass: Pass,
    /// Absent for a plot's first.
    approach: Option<f64>,
    length: f64,
    machine: usize,
}

enum Pass {
    /// Entered by this end.
    Track(usize),
    /// Begun and ended at the trip's last node.
    Lap(Trip),
}

/// It is planned with the headland last. Driving it all backwards puts the headland first.
pub struct Itinerary(Vec<Stint>);

impl Itinerary {
    pub fn new(plots: &[Plot], orders: &[Vec<usize>], machines: usize) -> Self {
        let mut itinerary = Self(Vec::new());
        for (index, (plot, order)) in plots.iter().zip(orders).enumerate() {
            for (place, &entry) in order.iter().enumerate() {
                let approach = place.checked_sub(1).map(|before| plot.distance(order[before] ^ 1, entry));
                itinerary.push(index, Pass::Track(entry), approach, plot.tracks[entry / 2].length);
            }
            itinerary.add_laps(index, plot, order.last().map(|entry| entry ^ 1));
        }
        itinerary.share_out(machines);
        itinerary
    }

    fn push(&mut self, plot: usize, pass: Pass, approach: Option<f64>, length: f64) {
        self.0.push(Stint { plot, pass, approach, length, machine: 0 });
    }

    /// The nearest lap next: first those round the holes, then the edge's from the inside out.
    fn add_laps(&mut self, index: usize, plot: &Plot, exit: Option<usize>) {
        let roads = &plot.roads;
        let rank = |lap: usize| if roads.laps[lap].is_round_hole { usize::MAX } else { roads.laps[lap].pass };
        let lap_at = |node: usize| roads.stations[node / 2].on_lap.filter(|_| roads.is_served(node)).map(|on| on.0);
        let mut ramps = exit.map(|exit| plot.ramps[exit].clone());
        let mut left = plot.laps.clone();
        while let Some(next_rank) = left.iter().map(|&lap| rank(lap)).max() {
            let is_next = |node: usize| lap_at(node).is_some_and(|lap| rank(lap) == next_rank && left.contains(&lap));
            let trip = match &ramps {
                Some(ramps) => {
                    let (trip, work) =
                        roads.trip(ramps, None, f64::INFINITY, |node| is_next(node).then_some((0.0, 0.0)));
                    plot.work.set(plot.work.get() + work);
                    trip
                }
                None => (0..2 * roads.stations.len())
                    .find(|&node| is_next(node))
                    .map(|node| Trip { nodes: vec![node], length: 0.0 }),
            };
            let Some((node, trip)) = trip.map(|trip| (trip.nodes[trip.nodes.len() - 1], trip)) else { return };
            let Some(lap) = lap_at(node) else { return };
            left.retain(|&other| other != lap);
            let approach = ramps.replace(vec![Roads::standstill(node)]).map(|_| trip.length);
            self.push(index, Pass::Lap(trip), approach, roads.laps[lap].length);
        }
    }

    /// Cuts the whole into stretches of about equal driving. No machine drives the way to its first pass.
    fn share_out(&mut self, machines: usize) {
        let driving = |stint: &Stint| stint.approach.unwrap_or(0.0) + stint.length;
        let mut left: f64 = self.0.iter().map(driving).sum();
        let (count, mut machine, mut driven) = (self.0.len(), 0, 0.0);
        for (index, stint) in self.0.iter_mut().enumerate() {
            let (others, distance) = (machines - machine - 1, driving(stint));
            let is_full = driven + distance / 2.0 > (driven + left) / (others + 1) as f64 || count - index <= others;
            if others > 0 && driven > 0.0 && is_full {
                (machine, driven, stint.approach) = (machine + 1, 0.0, None);
            }
            (stint.machine, driven, left) = (machine, driven + distance, left - distance);
        }
    }

    pub fn turning(&self) -> f64 {
        self.0.iter().filter_map(|stint| stint.approach).sum()
    }

    pub fn legs(&self, plots: &[Plot], plane: &Plane, is_headland_last: bool) -> Vec<Leg> {
        let mut legs = Vec::new();
        for (index, stint) in self.0.iter().enumerate() {
            let plot = &plots[stint.plot];
            let mut add = |role: Role, track: Option<usize>, points: &[Point]| {
                legs.push(Leg { role, machine: stint.machine + 1, track, points: plane.positions(points) });
            };
            if stint.approach.is_some() {
                let (curves, role) = approach(plot, &self.0[index - 1].pass, &stint.pass);
                if !curves.is_empty() {
                    add(role, None, &trace(&curves));
                }
            }
            match &stint.pass {
                &Pass::Track(entry) => {
                    let before: usize = plots[..stint.plot].iter().map(|plot| plot.tracks.len()).sum();
                    add(Role::Track, Some(before + entry / 2 + 1), &[plot.end(entry).at, plot.end(entry ^ 1).at]);
                }
                Pass::Lap(trip) => {
                    let node = trip.nodes[trip.nodes.len() - 1];
                    add(Role::Headland, None, &trace(&plot.roads.along_lap(node, node)));
                }
            }
        }
        if !is_headland_last {
            let machines = legs.last().map_or(0, |leg| leg.machine);
            legs.reverse();
            for leg in &mut legs {
                leg.points.reverse();
                leg.machine = machines + 1 - leg.machine;
            }
        }
        legs
    }
}

fn approach(plot: &Plot, from: &Pass, to: &Pass) -> (Vec<Curve>, Role) {
    match (from, to) {
        (&Pass::Track(from), &Pass::Track(to)) => {
            let (curves, is_one_curve) = plot.way(from ^ 1, to);
            let (out, back) = (plot.end(from ^ 1), plot.end(to));
            let turns_back = out.heading.dot(back.heading) > 0.999;
            let is_turn = is_one_curve && turns_back && out.at.distance(back.at) < 4.0 * plot.rig.reach();
            (curves, if is_turn { Role::Turn } else { Role::Transit })
        }
        (&Pass::Track(from), Pass::Lap(trip)) => {
            ([plot.ramp(from ^ 1, trip.nodes[0]), plot.roads.curves(trip)].concat(), Role::Transit)
        }
        (Pass::Lap(_), Pass::Lap(trip)) => (plot.roads.curves(trip), Role::Transit),
        (Pass::Lap(_), Pass::Track(_)) => unreachable!("a plot's laps follow all its tracks"),
    }
}
