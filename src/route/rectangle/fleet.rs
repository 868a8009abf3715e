//! A rectangle's routes as one tour, with a depot before each machine's tracks.

use crate::common::order::Order;
use crate::route::course::Course;
use crate::route::improver::Stops;
use crate::route::tour::Tour;

/// How many of the cheapest gaps a track may be left by.
const NEAR_GAPS: usize = 6;

pub struct Fleet<'a> {
    course: &'a Course,
    pub width: f64,
    /// For each track over a machine's share. The search may pass through such tours, but not end on one.
    pub overload_charge: f64,
    /// Gaps between tracks, cheapest turn first.
    gaps: Vec<usize>,
    near: Vec<Vec<(usize, f64)>>,
    /// The start and end tracks, each with its depot.
    ties: Vec<(usize, usize)>,
}

impl<'a> Fleet<'a> {
    pub fn new(course: &'a Course, width: f64) -> Self {
        let Course { tracks, machines, .. } = *course;
        let mut gaps: Vec<usize> = (1..tracks).collect();
        gaps.order_by_figure(|&at| course.turn(0, at));
        let near = |track: usize| {
            let others = gaps.iter().flat_map(|gap| [track.wrapping_sub(*gap), track + gap]);
            let others = others.filter(|&other| other < tracks).take(2 * NEAR_GAPS);
            let depots = (0..machines.min(4)).map(|turn| (tracks + (track + turn) % machines, 0.0));
            depots.chain(others.map(|other| (other, course.turn(track, other)))).collect()
        };
        let near = (0..tracks).map(near).chain((0..machines).map(|_| Vec::new())).collect();
        let ties = [course.start.zip(Some(tracks)), course.end.zip(Some(tracks + 1 % machines))];
        Self { course, width, overload_charge: width, gaps, near, ties: ties.into_iter().flatten().collect() }
    }

    /// Each track has two turns, and each turn two tracks, but for the routes' ends.
    pub fn simple_bound(&self) -> f64 {
        let Course { tracks, machines, .. } = *self.course;
        let cheapest = self.near.iter().flat_map(|near| near.iter().filter(|near| near.0 < tracks).take(2));
        let mut halves: Vec<f64> = cheapest.map(|near| near.1 / 2.0).collect();
        halves.order_by_figure(|figure| *figure);
        halves.iter().take(2 * (tracks - machines)).fold(0.0, |sum, half| sum + half)
    }

    /// Orders that cross the field again and again by one of the cheapest gaps, shortest first.
    pub fn starts(&self) -> Vec<Vec<usize>> {
        let (course, free) = (self.course, self.course.free_tracks());
        let mut starts = Vec::new();
        for &gap in self.gaps.iter().take(3) {
            let weave = |tracks: &[usize]| {
                let mut tracks = tracks.to_vec();
                let first = tracks.first().copied().unwrap_or(0) * usize::from(course.start.is_none());
                tracks.order_by_key(|&track| {
                    let crossing = (track - first) % gap;
                    (crossing, if crossing % 2 == 0 { track } else { course.tracks - track })
                });
                tracks
            };
            starts.push(course.pinned_either_way(&weave(&free)));
            if course.machines > 1 {
                let blocks = free.chunks(course.places(0).len()).flat_map(weave);
                starts.push(course.pinned_either_way(&blocks.collect::<Vec<_>>()));
            }
        }
        starts.order_by_figure(|it| course.length(it));
        starts
    }

    pub fn tour(&self, order: &[usize]) -> Vec<usize> {
        let routes = self.course.routes(order).into_iter().zip(self.course.tracks..);
        routes.flat_map(|(route, depot)| std::iter::once(depot).chain(route)).collect()
    }

    /// The depot and direction from which the first machine's tracks follow, and whether they then come last first.
    fn first_route(&self, tour: &Tour) -> (usize, bool, bool) {
        let (track, depot) = self.ties.first().copied().unwrap_or((0, self.course.tracks));
        (depot, tour.beside(depot, false) != track, self.course.start.is_none() && self.course.end.is_some())
    }

    pub fn routes(&self, tour: &Tour) -> Vec<Vec<usize>> {
        let (depot, is_forward, is_reversed) = self.first_route(tour);
        let stops: Vec<usize> = tour.after(depot, is_forward).collect();
        let mut routes: Vec<Vec<usize>> = stops.split(|&stop| stop >= self.course.tracks).map(Vec::from).collect();
        if is_reversed {
            routes[0].reverse();
        }
        routes
    }
}

impl Stops for Fleet<'_> {
    fn cost(&self, from: usize, to: usize) -> f64 {
        if from.max(to) < self.course.tracks { self.course.turn(from, to) } else { 0.0 }
    }

    fn at_least(&self, from: usize, to: usize) -> f64 {
        self.cost(from, to)
    }

    fn near(&self, stop: usize) -> &[(usize, f64)] {
        &self.near[stop]
    }

    fn is_tied(&self, from: usize, to: usize) -> bool {
        self.ties.contains(&(from.min(to), from.max(to)))
    }

    fn surcharge(&self, tour: &Tour) -> f64 {
        let Course { tracks, machines, start, end, .. } = *self.course;
        if machines == 1 {
            return 0.0;
        }
        let mut depots: Vec<usize> = (tracks..tracks + machines).map(|depot| tour.place(depot)).collect();
        depots.sort_unstable();
        let next = depots.iter().skip(1).copied().chain([depots[0] + tour.size()]);
        let share = tracks.div_ceil(machines);
        let over: usize = depots.iter().zip(next).map(|(from, to)| (to - from - 1).saturating_sub(share)).sum();
        let route_of = |track: usize| depots.partition_point(|&depot| depot < tour.place(track)) % machines;
        let is_split = start.zip(end).is_some_and(|(start, end)| route_of(start) != route_of(end));
        self.overload_charge * (over + 8 * usize::from(is_split)) as f64
    }
}
