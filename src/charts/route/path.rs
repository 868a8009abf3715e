//! The route on its field.

use super::ground::{field, filled};
use super::marks::{haloed, spot};
use super::{place, places};
use crate::charts::map::framed;
use crate::charts::{Colour, Mark, Plot, Shape};
use crate::common::figures::counted;
use crate::route::cues::cues;
use crate::route::drawing::{Drawing, Stroke};
use crate::route::plan::Role;
use crate::route::plane::{Point, bounds, length};
use crate::route::scenario::Scenario;
use crate::route::words;

/// With more machines than this, the words "Start" and "End" would hide the route.
const MOST_LABELLED: usize = 3;
/// How many tracks are numbered in all, and how far along them by turns.
const MOST_NUMBERED: usize = 10;
const LABEL_PLACES: [f64; 5] = [0.5, 0.2, 0.65, 0.35, 0.8];
/// As shares of the route's size: how far apart two numbers must be, and the room above it for the word "Start".
const LABEL_SPACING: f64 = 0.06;
const HEADROOM: f64 = 0.06;
const HEADLAND: Colour = Colour::Series(2);
const IDLE: Colour = Colour::Series(4);

/// How much of a route is drawn as driven.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Showing {
    /// All machines set off together, and the longest drive is this share done.
    Share(f64),
    /// One machine has come to the start of this stroke, which stands out.
    Before(usize),
}

pub fn machine_colour(machine: usize) -> Colour {
    // The second series colour is too like the red of missed ground to come early, and two more are taken.
    Colour::Series([0, 3, 6, 7, 5, 1][(machine - 1) % 6])
}

pub fn route(scenario: &Scenario, drawing: &Drawing, showing: Showing) -> Plot {
    let mut marks = field(&drawing.parts);
    marks.extend(filled(&drawing.missed, Colour::Warning, 0.8));
    let drives: Vec<&[Stroke]> = drawing.strokes.chunk_by(|a, b| a.machine == b.machine).collect();
    let metres = |strokes: &[Stroke]| strokes.iter().map(|stroke| length(&stroke.points)).sum::<f64>();
    let longest = drives.iter().map(|drive| metres(drive)).fold(0.0, f64::max);
    let (low, high) = bounds(drawing.strokes.iter().flat_map(|stroke| stroke.points.iter().copied()));
    let size = (high.x - low.x).max(high.y - low.y).max(0.0);
    let (mut legend, mut spots, mut numbered, mut passed) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for drive in &drives {
        let (machine, colour) = (drive[0].machine, machine_colour(drive[0].machine));
        let driven = match showing {
            Showing::Share(share) if share >= 1.0 => f64::INFINITY,
            Showing::Share(share) => share * longest,
            Showing::Before(next) => next
                .checked_sub(passed)
                .and_then(|own| drive.get(..=own))
                .map_or(0.0, |so_far| metres(&so_far[..so_far.len() - 1])),
        };
        passed += drive.len();
        spots.extend(ends(drive, drives.len() <= MOST_LABELLED));
        let reached = draw_drive(&mut marks, drive, driven).filter(|_| matches!(showing, Showing::Share(_)));
        spots.extend(reached.map(|at| spot(at, Shape::Dot, colour, format!("Machine {machine} is here"))));
        legend.push((colour, if drives.len() > 1 { format!("Machine {machine}") } else { "Tracks".into() }));
        if matches!(showing, Showing::Share(_)) && drives.len() <= MOST_LABELLED {
            spots.extend(order(drive, MOST_NUMBERED / drives.len(), LABEL_SPACING * size, &mut numbered));
        }
    }
    legend.extend(drawing.strokes.iter().any(|it| it.role == Role::Headland).then(|| (HEADLAND, "Headland".into())));
    legend.push((IDLE, "Idle driving".into()));
    for &(at, metres) in &drawing.breaches {
        let tip = format!("The job's rule is broken here for {}", words::distance(scenario, metres));
        spots.push(spot(at, Shape::Ring, Colour::Warning, tip));
    }
    if let Showing::Before(next) = showing {
        let next = drawing.strokes.get(next).map_or(&[][..], |stroke| &stroke.points);
        marks.push(Mark::line(places(next), Colour::Accent, 5.0));
        spots.extend(next.first().map(|&at| spot(at, Shape::Dot, Colour::Accent, "The next pass starts here".into())));
        legend.push((Colour::Accent, "Next pass".into()));
    }
    legend.extend(match (drawing.missed.is_empty(), drawing.breaches.is_empty()) {
        (true, true) => None,
        (_, true) => Some((Colour::Warning, "Missed".into())),
        (_, false) => Some((Colour::Warning, "Missed; a ring is where the rule is broken".into())),
    });
    marks.extend(spots.into_iter().chain(tips(scenario, drawing)));
    let tracks = drawing.strokes.iter().filter(|stroke| stroke.track.is_some()).count();
    let summary =
        format!("The field to scale, with {} for {}.", counted(tracks, "track"), counted(drives.len(), "machine"));
    let mut map = framed(scenario.units, marks);
    map.y.high += HEADROOM * size;
    Plot { legend, summary, ..map }
}

/// Draws the first `driven` metres in colour and the rest faintly. Returns where they part, if they do.
fn draw_drive(marks: &mut Vec<Mark>, drive: &[Stroke], mut driven: f64) -> Option<Point> {
    let (mut reached, mut done, mut idle) = (None, Vec::new(), Vec::new());
    for stroke in drive {
        let whole = length(&stroke.points);
        if driven < whole {
            marks.push(Mark::line(places(&stroke.points), Colour::Grid, 1.0));
        }
        if driven >= 0.0 {
            let part = first_metres(&stroke.points, driven);
            reached = part.last().copied().filter(|_| driven < whole);
            match stroke.role {
                Role::Track => done.push(Mark::line(places(&part), machine_colour(stroke.machine), 1.5)),
                Role::Headland => done.push(Mark::line(places(&part), HEADLAND, 2.2)),
                Role::Turn | Role::Transit => idle.push(Mark::line(places(&part), IDLE, 1.2)),
            }
        }
        driven -= whole;
    }
    marks.extend(done.into_iter().chain(idle));
    reached
}

fn first_metres(line: &[Point], mut metres: f64) -> Vec<Point> {
    let mut part: Vec<Point> = line.first().copied().into_iter().collect();
    for step in line.windows(2) {
        let distance = step[0].distance(step[1]);
        if distance > metres {
            part.push(step[0] + (step[1] - step[0]) * (metres / distance));
            break;
        }
        part.push(step[1]);
        metres -= distance;
    }
    part
}

/// A triangle where a machine starts, and a square where it ends.
fn ends(drive: &[Stroke], is_labelled: bool) -> Vec<Mark> {
    let (first, last) = (&drive[0], &drive[drive.len() - 1]);
    let ends =
        [(last.points.last(), Shape::Square, "End", 15.0), (first.points.first(), Shape::Triangle, "Start", -16.0)];
    let mut marks = Vec::new();
    for (at, shape, name, nudge) in ends {
        let Some(&at) = at else { continue };
        marks.push(spot(at, shape, Colour::Ink, format!("{name} of machine {}", first.machine)));
        if is_labelled {
            marks.extend(haloed(at, nudge, name.into()));
        }
    }
    marks
}

/// Numbers on some of a drive's tracks, in the order that they are driven. Each keeps clear of the places `taken`,
/// if its track has room.
fn order(drive: &[Stroke], most: usize, spacing: f64, taken: &mut Vec<Point>) -> Vec<Mark> {
    let tracks: Vec<&Stroke> = drive.iter().filter(|stroke| stroke.track.is_some()).collect();
    let count = most.min(tracks.len());
    let number = |index: usize| {
        let points = &tracks[index * (tracks.len() - 1) / (count - 1).max(1)].points;
        let shares = LABEL_PLACES.iter().cycle().skip(index).take(LABEL_PLACES.len());
        let mut places = shares.filter_map(|share| first_metres(points, length(points) * share).pop());
        let at = places.clone().find(|&at| taken.iter().all(|other| other.distance(at) > spacing)).or(places.next());
        taken.extend(at);
        at.map(|at| haloed(at, 0.0, (index + 1).to_string())).unwrap_or_default()
    };
    (0..count).flat_map(number).collect()
}

fn tips(scenario: &Scenario, drawing: &Drawing) -> Vec<Mark> {
    let tip = |cue: crate::route::cues::Cue| {
        let points = &drawing.strokes[cue.stroke].points;
        let middle = first_metres(points, cue.length / 2.0).pop()?;
        let long = words::distance(scenario, cue.length / scenario.metres());
        Some(Mark::hint(place(middle), format!("{}, machine {}: {}; {long} long", cue.pass(), cue.machine, cue.way)))
    };
    cues(drawing).into_iter().filter_map(tip).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_moves_along_its_track_to_clear_another() {
        let points = vec![Point::new(0.0, 0.0), Point::new(0.0, 100.0)];
        let drive = [Stroke { role: Role::Track, machine: 1, track: Some(1), backs_up: false, points }];
        let mut taken = vec![Point::new(2.0, 50.0)];
        order(&drive, 1, 6.0, &mut taken);
        assert_eq!(taken[1], Point::new(0.0, 20.0));
    }

    #[test]
    fn playing_stops_part_way_along_the_right_stroke() {
        let stroke = |points: [(f64, f64); 2]| Stroke {
            role: Role::Track,
            machine: 1,
            track: None,
            backs_up: false,
            points: points.map(|(x, y)| Point::new(x, y)).to_vec(),
        };
        let drive = [stroke([(0.0, 0.0), (0.0, 10.0)]), stroke([(0.0, 10.0), (8.0, 10.0)])];
        let reached = |metres: f64| draw_drive(&mut Vec::new(), &drive, metres);
        assert_eq!([4.0, 12.0, 99.0].map(reached), [Some(Point::new(0.0, 4.0)), Some(Point::new(2.0, 10.0)), None]);
    }
}
