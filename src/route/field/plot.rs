//! One part of a field, laid out: its laps, its tracks, and the true way from any track's end to any other's.
//!
//! Track `t` has ends `2t` and `2t + 1`. A machine that comes in by `end` leaves by `end ^ 1`.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use geo::{Area, Intersects};

use super::curve::{Curve, Pose, reversed, trace};
use super::fence::Fence;
use super::headland;
use super::lanes::{Guide, Lanes, Track};
use super::rig::Rig;
use super::roads::{Road, Roads, Trip};
use crate::route::desk::{Desk, MILLISECOND};
use crate::route::plane::{Point, encloses};
use crate::route::shapes::{self, Ground};

/// The most link lengths that are remembered for one end.
const MOST_REMEMBERED: usize = 400;

pub struct Plot {
    pub rig: Rig,
    pub roads: Roads,
    /// The laps that the machine can get to.
    pub laps: Vec<usize>,
    pub tracks: Vec<Track>,
    /// For each end.
    pub ramps: Vec<Vec<Road>>,
    /// The square metres that are this plot's to work, and what its laps and tracks leave of them.
    pub area: f64,
    pub missed: Ground,
    lengths: RefCell<Vec<BTreeMap<u32, f64>>>,
    pub work: Cell<u64>,
}

/// Why a part of a field cannot be driven.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    NarrowerThanMachine,
    NoRoomToTurn,
    TooManyTracks,
}

enum Link {
    Direct(Curve),
    ByRoad(Trip),
}

impl Plot {
    /// Also returns the ground beyond any neck that the machine cannot drive through, to be plots of its own.
    pub async fn lay_out(
        desk: &Desk,
        ground: &Ground,
        rig: Rig,
        guide: Guide,
        most: usize,
    ) -> Result<(Self, Ground), Obstacle> {
        let smooth = shapes::smoothed(ground, rig.overhang() / 3.0);
        let fence = Fence::new(shapes::all_rings(&shapes::inset(ground, rig.width / 2.0 - rig.overhang())), rig.radius);
        if fence.rings.is_empty() {
            return Err(Obstacle::NarrowerThanMachine);
        }
        let laps = headland::laps(desk, &smooth, &fence, rig).await;
        if laps.is_empty() {
            return Err(Obstacle::NoRoomToTurn);
        }
        let roads = Roads::build(desk, &smooth, fence, laps, rig).await;
        let served = (0..2 * roads.stations.len()).filter(|&node| roads.is_served(node));
        let mut laps: Vec<usize> = served.filter_map(|node| Some(roads.stations[node / 2].on_lap?.0)).collect();
        laps.dedup();
        let lines: Vec<Vec<Point>> = laps.iter().map(|&lap| trace(&roads.laps[lap].curves)).collect();
        let left = shapes::unworked(ground, lines.iter().map(Vec::as_slice), rig.width);
        let cut_off = roads
            .laps
            .iter()
            .zip(0..)
            .filter(|(lap, index)| lap.pass == 1 && !lap.is_round_hole && !laps.contains(index));
        let cut_off: Vec<Point> = cut_off.map(|(lap, _)| lap.curves[0].from.at).collect();
        let (beyond, left): (Vec<_>, Vec<_>) = left.into_iter().partition(|piece| {
            cut_off.iter().any(|&point| shapes::rings(piece).filter(|ring| encloses(ring, point)).count() == 1)
        });
        let (beyond, left) = (Ground::new(beyond), Ground::new(left));
        let (tracks, ramps, lengths, work) = Default::default();
        let area = ground.unsigned_area() - beyond.unsigned_area();
        let mut plot = Self { rig, roads, laps, tracks, ramps, area, missed: Ground::empty(), lengths, work };
        desk.spend(10 * MILLISECOND).await;
        // The slivers between laps at a corner are no job for a track.
        let mut body = shapes::swept(&left, 0.0, rig.width * 0.12);
        body.0.retain(|piece| piece.unsigned_area() > rig.width * rig.width.max(rig.radius) * 1.5);
        let body = shapes::all_rings(&body);
        let mut inner = shapes::inset(&smooth, rig.headland_depth());
        inner.0.retain(|piece| beyond.0.is_empty() || !beyond.intersects(piece));
        let inner = shapes::all_rings(&inner);
        let tracks = Lanes { body: &body, inner: &inner, fence: &plot.roads.fence, rig }.tracks(desk, guide).await;
        if tracks.len() > most {
            return Err(Obstacle::TooManyTracks);
        }
        for track in tracks {
            plot.add(desk, track).await;
        }

        let lines: Vec<[Point; 2]> = plot.tracks.iter().map(|track| track.ends().map(|end| end.at)).collect();
        plot.missed = shapes::unworked(&left, lines.iter().map(|line| &line[..]), rig.width);
        desk.spend(10 * MILLISECOND).await;
        Ok((plot, beyond))
    }

    /// Shortens a track until the machine can turn at both its ends. Returns it with their ramps.
    pub async fn fit(&self, desk: &Desk, mut track: Track) -> Option<(Track, [Vec<Road>; 2])> {
        let Rig { width, radius, .. } = self.rig;
        let mut ramps = [Vec::new(), Vec::new()];
        for (end, ramps) in ramps.iter_mut().enumerate() {
            let mut trim = radius / 8.0;
            *ramps = loop {
                if track.length < (width / 4.0).max(radius / 10.0) {
                    return None;
                }
                desk.spend(30_000 + 10 * self.roads.stations.len() as u64).await;
                if let Some(found) = self.roads.ramps(track.ends()[end], radius) {
                    break found;
                }
                track.length -= trim;
                track.start = track.start.ahead(if end == 0 { trim } else { 0.0 });
                trim *= 1.2;
            };
        }
        Some((track, ramps))
    }

    pub async fn add(&mut self, desk: &Desk, track: Track) {
        if let Some((track, ramps)) = self.fit(desk, track).await {
            self.tracks.push(track);
            self.ramps.extend(ramps);
            self.lengths.get_mut().resize(self.ramps.len(), BTreeMap::new());
        }
    }

    /// In square metres, not counting patches.
    pub fn worked(&self) -> f64 {
        self.area - self.missed.unsigned_area()
    }

    /// Facing out.
    pub fn end(&self, end: usize) -> Pose {
        self.tracks[end / 2].ends()[end % 2]
    }

    fn link(&self, from: usize, to: usize) -> Option<Link> {
        let (out, back) = (self.end(from), self.end(to).flipped());
        let direct = self.roads.fence.join(out, back, f64::INFINITY);
        let weight = direct.map_or(f64::INFINITY, |curve| self.roads.weigh(&curve));
        self.work.set(self.work.get() + 2000 + 2 * out.at.distance(back.at) as u64);
        if weight <= out.at.distance(back.at) + self.roads.fence.circle() {
            return direct.map(Link::Direct);
        }
        let finish =
            |node: usize| self.ramps[to].iter().find(|ramp| ramp.to == node ^ 1).map(|it| (it.length, it.weight));
        let (trip, work) = self.roads.trip(&self.ramps[from], Some(back.at), weight, finish);
        self.work.set(self.work.get() + work);
        trip.map(Link::ByRoad).or(direct.map(Link::Direct))
    }

    /// The distance from leaving by one end to coming in by another, which is the same both ways.
    pub fn distance(&self, from: usize, to: usize) -> f64 {
        let (from, to) = (from.min(to), from.max(to));
        let known = &mut self.lengths.borrow_mut()[from];
        if known.len() > MOST_REMEMBERED {
            known.clear();
        }
        self.work.set(self.work.get() + 25);
        *known.entry(to as u32).or_insert_with(|| match self.link(from, to) {
            Some(Link::Direct(curve)) => curve.length,
            Some(Link::ByRoad(trip)) => trip.length,
            // Every end has ramps that serve it. If rounding ever said otherwise, the checker would find the gap.
            None => 1e7,
        })
    }

    /// The curves of that distance, and whether they are one turn.
    pub fn way(&self, from: usize, to: usize) -> (Vec<Curve>, bool) {
        if from > to {
            let (curves, is_turn) = self.way(to, from);
            return (reversed(&curves), is_turn);
        }
        match self.link(from, to) {
            Some(Link::Direct(curve)) => (vec![curve], true),
            Some(Link::ByRoad(trip)) => {
                let off = self.ramp(to, trip.nodes[trip.nodes.len() - 1] ^ 1);
                ([self.ramp(from, trip.nodes[0]), self.roads.curves(&trip), reversed(&off)].concat(), false)
            }
            None => (Vec::new(), false),
        }
    }

    pub fn ramp(&self, end: usize, node: usize) -> Vec<Curve> {
        self.roads.fence.join(self.end(end), self.roads.pose(node), f64::INFINITY).into_iter().collect()
    }
}
