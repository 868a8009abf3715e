//! The route on its field.

use super::ground::{field, filled};
use super::{place, places};
use crate::charts::map::framed;
use crate::charts::{Align, Colour, Mark, Plot, Shape};
use crate::common::figures::counted;
use crate::route::cues::cues;
use crate::route::drawing::{Drawing, Stroke};
use crate::route::plane::{Point, length};
use crate::route::scenario::Scenario;
use crate::route::words;

/// With more machines than this, the words "Start" and "End" would hide the route.
const MOST_LABELLED: usize = 3;

/// How much of a route is drawn as driven.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Showing {
    /// All machines set off together, and the longest drive is this share done.
    Share(f64),
    /// One machine has come to the start of this stroke, which stands out.
    Before(usize),
}

pub fn machine_colour(machine: usize) -> Colour {
    // The second series colour is too like the red of missed ground to come early.
    Colour::Series([0, 3, 4, 6, 2, 7, 5, 1][(machine - 1) % Colour::SERIES])
}

pub fn route(scenario: &Scenario, drawing: &Drawing, showing: Showing) -> Plot {
    let mut marks = field(&drawing.parts);
    marks.extend(filled(&drawing.missed, Colour::Warning, 0.8));
    let drives: Vec<&[Stroke]> = drawing.strokes.chunk_by(|a, b| a.machine == b.machine).collect();
    let metres = |strokes: &[Stroke]| strokes.iter().map(|stroke| length(&stroke.points)).sum::<f64>();
    let longest = drives.iter().map(|drive| metres(drive)).fold(0.0, f64::max);
    let (mut legend, mut spots, mut passed) = (Vec::new(), Vec::new(), 0);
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
        legend.push((colour, if drives.len() > 1 { format!("Machine {machine}") } else { "Route".into() }));
    }
    if let Showing::Before(next) = showing {
        let next = drawing.strokes.get(next).map_or(&[][..], |stroke| &stroke.points);
        marks.push(Mark::line(places(next), Colour::Accent, 5.0));
        spots.extend(next.first().map(|&at| spot(at, Shape::Dot, Colour::Accent, "The next pass starts here".into())));
        legend.push((Colour::Accent, "Next pass".into()));
    }
    legend.extend((!drawing.missed.is_empty()).then(|| (Colour::Warning, "Missed".into())));
    marks.extend(spots.into_iter().chain(tips(scenario, drawing)));
    let tracks = drawing.strokes.iter().filter(|stroke| stroke.track.is_some()).count();
    let summary =
        format!("The field to scale, with {} for {}.", counted(tracks, "track"), counted(drives.len(), "machine"));
    Plot { legend, summary, ..framed(scenario.units, marks) }
}

/// Draws the first `driven` metres in the machine's colour and the rest faintly. Returns where they part, if they do.
fn draw_drive(marks: &mut Vec<Mark>, drive: &[Stroke], mut driven: f64) -> Option<Point> {
    let (mut reached, mut done) = (None, Vec::new());
    for stroke in drive {
        let whole = length(&stroke.points);
        if driven < whole {
            marks.push(Mark::line(places(&stroke.points), Colour::Grid, 1.0));
        }
        if driven >= 0.0 {
            let part = first_metres(&stroke.points, driven);
            reached = part.last().copied().filter(|_| driven < whole);
            let width = if stroke.role.is_work() { 1.8 } else { 1.0 };
            done.push(Mark::line(places(&part), machine_colour(stroke.machine), width));
        }
        driven -= whole;
    }
    marks.append(&mut done);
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

fn spot(at: Point, shape: Shape, colour: Colour, tip: String) -> Mark {
    Mark::Spot { at: place(at), shape, colour, radius: 6.5, tip }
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
            marks.extend(haloed_label(place(at), nudge, name));
        }
    }
    marks
}

/// A label that clears the lines under it, by first writing itself all around in the colour of the page.
fn haloed_label(at: (f64, f64), nudge: f64, text: &'static str) -> impl Iterator<Item = Mark> {
    let around = (-2..=2).flat_map(|x| (-2..=2).map(move |y| (f64::from(x) * 1.5, f64::from(y) * 1.5)));
    let halo = around.map(move |(x, y)| Mark::Text {
        at,
        offset: (x, nudge + y),
        text: text.into(),
        colour: Colour::Surface,
        align: Align::Centre,
    });
    halo.chain([Mark::label(at, (0.0, nudge), text, Align::Centre)])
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
    use crate::route::plan::Role;

    #[test]
    fn playing_stops_part_way_along_the_right_stroke() {
        let stroke = |points: [(f64, f64); 2]| Stroke {
            role: Role::Track,
            machine: 1,
            track: None,
            points: points.map(|(x, y)| Point::new(x, y)).to_vec(),
        };
        let drive = [stroke([(0.0, 0.0), (0.0, 10.0)]), stroke([(0.0, 10.0), (8.0, 10.0)])];
        let reached = |metres: f64| draw_drive(&mut Vec::new(), &drive, metres);
        assert_eq!([4.0, 12.0, 99.0].map(reached), [Some(Point::new(0.0, 4.0)), Some(Point::new(2.0, 10.0)), None]);
    }
}
