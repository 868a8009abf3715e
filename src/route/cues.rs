//! What the driver is told before each pass.

use super::drawing::{Drawing, Stroke};
use super::plan::Role;
use super::plane::length;

#[derive(Clone, Debug, PartialEq)]
pub struct Cue {
    pub machine: usize,
    /// The pass's place among the drawing's strokes.
    pub stroke: usize,
    /// Absent for a headland pass.
    pub track: Option<usize>,
    /// How to get there: "skip 2, left".
    pub way: String,
    /// Metres driven to get there.
    pub approach: f64,
    /// Metres worked.
    pub length: f64,
}

impl Cue {
    pub fn pass(&self) -> String {
        self.track.map_or("Headland".into(), |track| format!("Track {track}"))
    }
}

pub fn cues(drawing: &Drawing) -> Vec<Cue> {
    let strokes = &drawing.strokes;
    let cue = |(index, stroke): (usize, &Stroke)| {
        let before = |back: usize| strokes.get(index.checked_sub(back)?).filter(|it| it.machine == stroke.machine);
        let lead = before(1).filter(|lead| !lead.role.is_work());
        let way = match (before(2), lead) {
            _ if before(1).is_none() => "start here".into(),
            (Some(last), Some(lead)) if lead.role == Role::Turn => turn(last, stroke, drawing.width),
            (_, Some(_)) => "follow the map".into(),
            (_, None) => "move to the next part".into(),
        };
        let (approach, length) = (lead.map_or(0.0, |lead| length(&lead.points)), length(&stroke.points));
        Cue { machine: stroke.machine, stroke: index, track: stroke.track, way, approach, length }
    };
    strokes.iter().enumerate().filter(|(_, stroke)| stroke.role.is_work()).map(cue).collect()
}

/// Left and right are the driver's, at the end of the last track.
fn turn(last: &Stroke, next: &Stroke, width: f64) -> String {
    let ([.., from, to], [entry, ..]) = (last.points.as_slice(), next.points.as_slice()) else { return String::new() };
    let across = (*to - *from).unit().cross(*entry - *to) / width;
    let side = if across > 0.0 { "left" } else { "right" };
    match across.abs().round() as usize {
        0 | 1 => format!("next track, {side}"),
        tracks => format!("skip {}, {side}", tracks - 1),
    }
}
