//! Orders of a plot's tracks. An order lists the end by which each track is entered.

use super::plot::Plot;
use crate::common::order::Order;
use crate::route::course::Course;
use crate::route::desk::Desk;
use crate::route::improver::Stops;
use crate::route::plane::Point;
use crate::route::tour::Tour;

/// How many ends each end may turn to, beyond those that are too close for a flat turn.
const NEAR_ENDS: usize = 10;

pub fn length(plot: &Plot, order: &[usize]) -> f64 {
    order.windows(2).map(|pair| plot.distance(pair[0] ^ 1, pair[1])).sum()
}

/// The ends of a plot's tracks as the stops of a tour, with one depot after them.
pub struct Ends<'a> {
    plot: &'a Plot,
    places: Vec<Point>,
    near: Vec<Vec<(usize, f64)>>,
}

impl<'a> Ends<'a> {
    pub fn new(plot: &'a Plot) -> Self {
        Self { plot, places: (0..2 * plot.tracks.len()).map(|end| plot.end(end).at).collect(), near: Vec::new() }
    }

    fn depot(&self) -> usize {
        self.places.len()
    }

    /// The `count` ends nearest to `end` as the crow flies, of those that are `wanted`.
    fn nearest(&self, end: usize, count: usize, wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let others = (0..self.depot()).filter(|&other| other / 2 != end / 2 && wanted(other));
        let mut others: Vec<_> = others.map(|other| (self.at_least(end, other).to_bits(), other)).collect();
        if others.len() > count {
            others.select_nth_unstable(count);
            others.truncate(count);
        }
        others.sort_unstable();
        self.plot.work.set(self.plot.work.get() + 8 * self.depot() as u64);
        others.into_iter().map(|(_, other)| other).collect()
    }

    pub async fn find_near(&mut self, desk: &Desk) {
        let rig = self.plot.rig;
        let count = NEAR_ENDS + (4.0 * rig.radius / rig.width) as usize;
        for end in 0..self.depot() {
            let others = self.nearest(end, count, |_| true).into_iter().chain([self.depot()]);
            let mut near: Vec<_> = others.map(|other| (other, self.cost(end, other))).collect();
            near.order_by_figure(|it| it.1);
            near.truncate(NEAR_ENDS + 5);
            self.near.push(near);
            desk.spend(self.plot.work.take()).await;
        }
        self.near.push(Vec::new());
    }

    /// Starts by `first`, and goes on to the closest of the ends that `choices` offers, or else of the nearest few.
    async fn walk(&self, desk: &Desk, first: usize, choices: impl Fn(usize) -> Vec<usize>) -> Vec<usize> {
        let (mut order, mut is_driven) = (Vec::new(), vec![false; self.plot.tracks.len()]);
        let mut next = Some(first);
        while let Some(entry) = next {
            order.push(entry);
            is_driven[entry / 2] = true;
            let mut open = choices(entry ^ 1);
            open.retain(|&end| end < self.depot() && !is_driven[end / 2]);
            if open.is_empty() {
                open = self.nearest(entry ^ 1, 3, |end| !is_driven[end / 2]);
            }
            let costs = open.into_iter().map(|end| (self.cost(entry ^ 1, end), end));
            next = costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, end)| end);
            desk.spend(self.plot.work.take()).await;
        }
        order
    }

    /// The plain way: on to the track alongside while there is one, so that each block of a concave field is finished
    /// before the next. It is the shortest such order from any of the four corners.
    pub async fn back_and_forth(&self, desk: &Desk) -> Vec<usize> {
        let tracks = &self.plot.tracks;
        let alongside = |exit: usize| {
            let (own, lane) = (tracks[exit / 2], tracks[exit / 2].lane.unwrap_or(i32::MIN));
            let in_reach = |other: &usize| tracks[*other].lane.is_some_and(|other| other.abs_diff(lane) <= 1);
            let overlaps = |other: &usize| {
                let from = own.start.heading.dot(tracks[*other].start.at - own.start.at);
                from < own.length && from + tracks[*other].length > 0.0
            };
            let others =
                (0..exit / 2).rev().take_while(in_reach).chain((exit / 2 + 1..tracks.len()).take_while(in_reach));
            others.filter(overlaps).map(|other| 2 * other + exit % 2).collect()
        };
        let last = tracks.iter().rposition(|track| track.lane.is_some()).unwrap_or(0);
        let mut best = (f64::INFINITY, Vec::new());
        for first in [0, 1, 2 * last, 2 * last + 1].into_iter().filter(|_| !tracks.is_empty()) {
            let order = self.walk(desk, first, alongside).await;
            let length = length(self.plot, &order);
            if length < best.0 {
                best = (length, order);
            }
        }
        best.1
    }

    /// Always the shortest turn that is left.
    pub async fn greedy(&self, desk: &Desk, first: usize) -> Vec<usize> {
        self.walk(desk, first, |exit| self.near[exit].iter().map(|near| near.0).collect()).await
    }

    pub fn tour(&self, order: &[usize]) -> Vec<usize> {
        order.iter().flat_map(|&entry| [entry, entry ^ 1]).chain([self.depot()]).collect()
    }

    pub fn order(&self, tour: &Tour) -> Vec<usize> {
        tour.after(self.depot(), true).step_by(2).collect()
    }
}

impl Stops for Ends<'_> {
    fn cost(&self, from: usize, to: usize) -> f64 {
        if from.max(to) == self.depot() || from ^ 1 == to { 0.0 } else { self.plot.distance(from, to) }
    }

    fn at_least(&self, from: usize, to: usize) -> f64 {
        if from.max(to) == self.depot() { 0.0 } else { self.places[from].distance(self.places[to]) }
    }

    fn near(&self, stop: usize) -> &[(usize, f64)] {
        &self.near[stop]
    }

    fn is_tied(&self, from: usize, to: usize) -> bool {
        from ^ 1 == to
    }
}

/// The plot as the paper's methods see it: a pair of tracks costs the mean of the turns at their two ends.
pub async fn course(desk: &Desk, plot: &Plot) -> Course {
    let count = plot.tracks.len();
    let mut turns = vec![vec![0.0; count]; count];
    for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let turn = (plot.distance(2 * a, 2 * b) + plot.distance(2 * a + 1, 2 * b + 1)) / 2.0;
        (turns[a][b], turns[b][a]) = (turn, turn);
        desk.spend(plot.work.take()).await;
    }
    Course::of_pairs(turns)
}

/// The best ends by which to enter `tracks`, taken in that order.
pub fn oriented(plot: &Plot, tracks: &[usize]) -> Vec<usize> {
    let mut lengths = [0.0; 2];
    let mut came_by = Vec::new();
    for pair in tracks.windows(2) {
        let by =
            |before: usize, end: usize| lengths[before] + plot.distance((2 * pair[0] + before) ^ 1, 2 * pair[1] + end);
        let before = [0, 1].map(|end| usize::from(by(1, end) < by(0, end)));
        lengths = [0, 1].map(|end| by(before[end], end));
        came_by.push(before);
    }
    let mut end = usize::from(lengths[1] < lengths[0]);
    let mut order = Vec::new();
    for &track in tracks.iter().rev() {
        order.push(2 * track + end);
        end = came_by.pop().map_or(0, |before| before[end]);
    }
    order.reverse();
    order
}
