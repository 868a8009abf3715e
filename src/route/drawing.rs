//! A plan laid flat, in metres, whether its field is a rectangle or has a boundary.

use super::outline::Outline;
use super::plan::{Plan, Role};
use super::plane::{Plane, Point};
use super::scenario::Scenario;
use super::turns::Turn;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Drawing {
    /// Each part's edge, then its holes.
    pub parts: Vec<Vec<Vec<Point>>>,
    pub missed: Vec<Vec<Vec<Point>>>,
    pub strokes: Vec<Stroke>,
    pub width: f64,
    /// Absent for a rectangle, which is nowhere in particular.
    pub plane: Option<Plane>,
}

/// One leg of the path.
#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    pub role: Role,
    pub machine: usize,
    pub track: Option<usize>,
    pub points: Vec<Point>,
}

impl Drawing {
    pub fn of(scenario: &Scenario, plan: &Plan) -> Self {
        let Some(Ok(Outline { plane, parts })) = scenario.field.boundary.as_ref().map(Outline::read) else {
            return Self::rectangle(scenario, plan);
        };
        let missed = plan.coverage.iter().flat_map(|coverage| &coverage.missed);
        let strokes = plan.path.iter().map(|leg| Stroke {
            role: leg.role,
            machine: leg.machine,
            track: leg.track,
            points: plane.points(&leg.points),
        });
        Self {
            parts,
            missed: missed.map(|rings| rings.iter().map(|ring| plane.points(ring)).collect()).collect(),
            strokes: strokes.collect(),
            width: scenario.machine.width * scenario.metres(),
            plane: Some(plane),
        }
    }

    /// Track 1 is on the left, and each machine sets off up the page.
    fn rectangle(scenario: &Scenario, plan: &Plan) -> Self {
        let [width, radius, length] =
            [scenario.machine.width, scenario.machine.turning_radius, scenario.field.length.unwrap_or(0.0)]
                .map(|size| size * scenario.metres());
        let mut strokes = Vec::new();
        for (route, machine) in plan.routes.iter().zip(1..) {
            for (index, &track) in route.tracks.iter().enumerate() {
                let (x, up) = ((track as f64 - 0.5) * width, if index % 2 == 0 { 1.0 } else { -1.0 });
                let [from, to] = [-up, up].map(|end| Point::new(x, (1.0 + end) * length / 2.0));
                strokes.push(Stroke { role: Role::Track, machine, track: Some(track), points: vec![from, to] });
                if let Some(&next) = route.tracks.get(index + 1) {
                    let across = (next as f64 - track as f64) * width;
                    let shape = Turn { gap: across.abs(), radius }.points();
                    let points = shape.iter().map(|at| to + Point::new(at.x * across.signum(), at.y * up)).collect();
                    strokes.push(Stroke { role: Role::Turn, machine, track: None, points });
                }
            }
        }
        let across = scenario.tracks() as f64 * width;
        let edge = [(0.0, 0.0), (across, 0.0), (across, length), (0.0, length)].map(|(x, y)| Point::new(x, y));
        Self { parts: vec![vec![edge.to_vec()]], missed: Vec::new(), strokes, width, plane: None }
    }
}
