//! The ways that a machine can get about a field: along its headland laps, and by curves between stations on them.
//!
//! Each station is two nodes, one for each way of facing, so `node ^ 1` is the same place turned round.
//! Every road can be driven backwards between the turned-round nodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::curve::{Curve, Pose, reversed};
use super::fence::Fence;
use super::headland::{Lap, poses};
use super::rig::Rig;
use crate::common::order::Order;
use crate::route::desk::Desk;
use crate::route::plane::Point;
use crate::route::shapes::{self, Ground};

/// About how many stations a large field gets.
const MOST_STATIONS: f64 = 1500.0;
const NEIGHBOURS: usize = 12;
/// A metre across the middle of the field is as unwelcome as this many on the headland.
const CROSSING_WEIGHT: f64 = 3.0;

pub struct Station {
    pose: Pose,
    /// Its lap, and the curve of that lap which starts here.
    pub on_lap: Option<(usize, usize)>,
}

/// A way to a node.
#[derive(Clone)]
pub struct Road {
    pub to: usize,
    pub length: f64,
    pub weight: f64,
    /// The lap that it follows, unless it is a single curve.
    lap: Option<usize>,
}

/// A way through the roads.
pub struct Trip {
    pub nodes: Vec<usize>,
    pub length: f64,
}

pub struct Roads {
    pub fence: Fence,
    /// Round the middle of the field, which transits keep out of if they can.
    middle: Fence,
    pub laps: Vec<Lap>,
    pub stations: Vec<Station>,
    roads: Vec<Vec<Road>>,
    /// Whether each node can be reached from the longest lap, driven one way and the other.
    reached: [Vec<bool>; 2],
}

impl Roads {
    /// There is at least one lap.
    pub async fn build(desk: &Desk, ground: &Ground, fence: Fence, laps: Vec<Lap>, rig: Rig) -> Self {
        let middle = shapes::inset(ground, rig.headland_depth() + rig.radius + rig.width);
        let middle = Fence::new(shapes::all_rings(&middle), rig.radius);
        let mut roads =
            Self { fence, middle, laps, stations: Vec::new(), roads: Vec::new(), reached: [vec![], vec![]] };
        let lap_length = |lap: &usize| roads.laps[*lap].length;
        let longest = (0..roads.laps.len()).max_by(|a, b| lap_length(a).total_cmp(&lap_length(b))).unwrap_or(0);
        // Only the outermost and innermost laps need stations close together.
        let sparseness = |lap: &Lap| if lap.pass == 1 || lap.pass == rig.passes { 1.0 } else { 4.0 };
        let total: f64 = roads.laps.iter().map(|lap| lap.length / sparseness(lap)).sum();
        let spacing = (total / MOST_STATIONS).max(rig.radius).max(rig.width / 3.0);
        for lap in 0..roads.laps.len() {
            roads.add_lap(lap, (spacing * sparseness(&roads.laps[lap])).min(roads.laps[lap].length / 6.0));
        }
        // Stations along necks that are too narrow for a lap.
        for ring in shapes::all_rings(&shapes::inset(ground, rig.width / 2.0)) {
            for pose in poses(&ring, spacing / 2.0) {
                let is_apart = |station: &Station| station.pose.at.distance(pose.at) > spacing * 0.8;
                if roads.stations.iter().all(is_apart) && roads.fence.holds(pose.at) {
                    roads.add_station(pose, None);
                }
                desk.spend(2 * roads.stations.len() as u64).await;
            }
        }
        for station in 0..roads.stations.len() {
            roads.link(station, longest, rig.reach().max(3.0 * spacing));
            desk.spend(60_000 + 15 * roads.stations.len() as u64).await;
        }
        let root = roads.stations.iter().position(|station| station.on_lap == Some((longest, 0))).unwrap_or(0);
        roads.reached = [0, 1].map(|way| roads.reachable(2 * root + way));
        roads
    }

    fn add_station(&mut self, pose: Pose, on_lap: Option<(usize, usize)>) {
        self.stations.push(Station { pose, on_lap });
        self.roads.extend([Vec::new(), Vec::new()]);
    }

    fn add_road(&mut self, from: usize, road: Road) {
        self.roads[road.to ^ 1].push(Road { to: from ^ 1, ..road });
        self.roads[from].push(road);
    }

    fn add_lap(&mut self, lap: usize, spacing: f64) {
        let (first, mut lengths) = (self.stations.len(), Vec::new());
        for (index, curve) in self.laps[lap].curves.clone().iter().enumerate() {
            match lengths.last_mut().filter(|length| **length < spacing) {
                Some(length) => *length += curve.length,
                None => {
                    self.add_station(curve.from, Some((lap, index)));
                    lengths.push(curve.length);
                }
            }
        }
        for (index, &length) in lengths.iter().enumerate() {
            let to = 2 * (first + (index + 1) % lengths.len());
            self.add_road(2 * (first + index), Road { to, length, weight: length, lap: Some(lap) });
        }
    }

    /// Joins a station to some of those within `reach`, and now and then to a lap across the field.
    fn link(&mut self, station: usize, longest: usize, reach: f64) {
        let at = self.stations[station].pose.at;
        let distance = |other: &usize| self.stations[*other].pose.at.distance(at);
        let near: Vec<usize> = (0..station).filter(|other| distance(other) < reach).collect();
        let stride = near.len().div_ceil(NEIGHBOURS).max(1);
        let mut others: Vec<usize> = near.into_iter().skip(station % stride).step_by(stride).collect();
        let lap_of = |station: usize| self.stations[station].on_lap.map(|(lap, _)| lap);
        if let Some(own) = lap_of(station).filter(|_| station.is_multiple_of(3)) {
            let is_twin = |lap: usize| lap != own && self.laps[lap].pass == self.laps[own].pass;
            let is_longest = |lap: usize| lap != own && lap == longest;
            for is_wanted in [&is_twin as &dyn Fn(usize) -> bool, &is_longest] {
                let across = (0..self.stations.len()).filter(|&other| lap_of(other).is_some_and(is_wanted));
                others.extend(across.min_by(|a, b| distance(a).total_cmp(&distance(b))));
            }
        }
        for to in others.into_iter().flat_map(|other| [2 * other, 2 * other + 1]) {
            for from in [2 * station, 2 * station + 1] {
                let longest = at.distance(self.pose(to).at) + self.fence.circle();
                if let Some(road) = self.road(self.pose(from), to, longest) {
                    self.add_road(from, road);
                }
            }
        }
    }

    pub fn pose(&self, node: usize) -> Pose {
        let pose = self.stations[node / 2].pose;
        if node.is_multiple_of(2) { pose } else { pose.flipped() }
    }

    pub fn weigh(&self, curve: &Curve) -> f64 {
        curve.length * if self.middle.clears(curve) { 1.0 } else { CROSSING_WEIGHT }
    }

    fn road(&self, from: Pose, to: usize, longest: f64) -> Option<Road> {
        let curve = self.fence.join(from, self.pose(to), longest)?;
        Some(Road { to, length: curve.length, weight: self.weigh(&curve), lap: None })
    }

    fn reachable(&self, root: usize) -> Vec<bool> {
        let (mut is_reached, mut waiting) = (vec![false; self.roads.len()], vec![root]);
        while let Some(node) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[node], true) {
                waiting.extend(self.roads[node].iter().map(|road| road.to));
            }
        }
        is_reached
    }

    /// Whether a machine can drive from the longest lap to this node, and back.
    pub fn is_served(&self, node: usize) -> bool {
        self.reached[0][node] && self.reached[1][node ^ 1]
    }

    /// The ways onto the roads from a track's end, if they let a machine both leave by that end and come in by it.
    pub fn ramps(&self, end: Pose, beyond: f64) -> Option<Vec<Road>> {
        let aim: Point = end.ahead(beyond).at;
        let mut nearest: Vec<(f64, usize)> =
            self.stations.iter().map(|station| station.pose.at.distance(aim)).zip(0..).collect();
        let count = nearest.len().min(3 * NEIGHBOURS);
        let order = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        nearest.select_nth_unstable_by(count - 1, order);
        nearest[..count].order_by(order);
        let mut ramps = Vec::new();
        for batch in nearest[..count].chunks(NEIGHBOURS) {
            let nodes = batch.iter().flat_map(|&(_, station)| [2 * station, 2 * station + 1]);
            ramps.extend(nodes.filter_map(|node| self.road(end, node, f64::INFINITY)));
            if self.reached.iter().all(|reached| ramps.iter().any(|ramp| reached[ramp.to ^ 1])) {
                return Some(ramps);
            }
        }
        None
    }

    /// The lightest trip from one of `ramps` to a node that has a `finish` (a length and a weight), if it weighs less
    /// than `heaviest`. It is an A* search when there is a `goal` to head for. Also returns the work done.
    pub fn trip(
        &self,
        ramps: &[Road],
        goal: Option<Point>,
        mut heaviest: f64,
        finish: impl Fn(usize) -> Option<(f64, f64)>,
    ) -> (Option<Trip>, u64) {
        let to_go = |node: usize| goal.map_or(0.0, |goal| self.pose(node).at.distance(goal));
        // The bits of positive numbers are in the numbers' order.
        let entry = |node: usize, weight: f64| Reverse(((weight + to_go(node)).to_bits(), node));
        // Each node's weight, length and the node before it.
        let mut found = vec![(f64::INFINITY, 0.0, None); self.roads.len()];
        ramps.iter().for_each(|ramp| found[ramp.to] = (ramp.weight, ramp.length, None));
        let mut waiting: BinaryHeap<_> = ramps.iter().map(|ramp| entry(ramp.to, ramp.weight)).collect();
        let (mut best, mut work) = (None, 1000 + self.roads.len() as u64);
        while let Some(Reverse((promise, node))) = waiting.pop().filter(|next| f64::from_bits(next.0.0) < heaviest) {
            let (weight, length, _) = found[node];
            if entry(node, weight).0.0 < promise {
                continue;
            }
            if let Some(last) = finish(node).filter(|last| weight + last.1 < heaviest) {
                (heaviest, best) = (weight + last.1, Some((node, length + last.0)));
            }
            work += 150 + 8 * self.roads[node].len() as u64;
            for road in &self.roads[node] {
                let weight = weight + road.weight;
                if weight < found[road.to].0 - 1e-6 {
                    found[road.to] = (weight, length + road.length, Some(node));
                    waiting.push(entry(road.to, weight));
                }
            }
        }
        let trip = best.map(|(last, length)| {
            let mut nodes: Vec<usize> = std::iter::successors(Some(last), |&node| found[node].2).collect();
            nodes.reverse();
            Trip { nodes, length }
        });
        (trip, work)
    }

    /// A ramp that stays where it is, for setting off from a node.
    pub fn standstill(node: usize) -> Road {
        Road { to: node, length: 0.0, weight: 0.0, lap: None }
    }

    /// The curves of a trip between its first node and its last.
    pub fn curves(&self, trip: &Trip) -> Vec<Curve> {
        let leg = |pair: &[usize]| {
            let roads = self.roads[pair[0]].iter().filter(|road| road.to == pair[1]);
            match roads.min_by(|a, b| a.weight.total_cmp(&b.weight)).and_then(|road| road.lap) {
                Some(_) => self.along_lap(pair[0], pair[1]),
                None => self.fence.join(self.pose(pair[0]), self.pose(pair[1]), f64::INFINITY).into_iter().collect(),
            }
        };
        trip.nodes.windows(2).flat_map(leg).collect()
    }

    /// From one node of a lap to another facing the same way, or right round if they are the same.
    pub fn along_lap(&self, from: usize, to: usize) -> Vec<Curve> {
        if !from.is_multiple_of(2) {
            return reversed(&self.along_lap(to ^ 1, from ^ 1));
        }
        let (Some((lap, first)), Some((_, end))) = (self.stations[from / 2].on_lap, self.stations[to / 2].on_lap)
        else {
            return Vec::new();
        };
        let curves = &self.laps[lap].curves;
        let count = (end + curves.len() - first - 1) % curves.len() + 1;
        curves.iter().cycle().skip(first).take(count).copied().collect()
    }
}
