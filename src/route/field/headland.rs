//! Headland passes: closed laps that follow the edge and each hole as closely as the machine can turn.

use super::curve::{Curve, Pose};
use super::fence::Fence;
use super::rig::Rig;
use crate::route::desk::Desk;
use crate::route::plane::{Point, length, sides};
use crate::route::shapes::{self, Ground};

/// Corners are rounded a little wider than the machine needs, as their arcs are only polygons.
pub const EASE: f64 = 1.06;
/// How far along its line a lap may jump with one curve, in turning radii: as a rule, and when it is stuck.
const JUMPS: [f64; 2] = [7.0, 30.0];

pub struct Lap {
    /// From 1, at the edge.
    pub pass: usize,
    pub is_round_hole: bool,
    pub curves: Vec<Curve>,
    pub length: f64,
}

pub async fn laps(desk: &Desk, ground: &Ground, fence: &Fence, rig: Rig) -> Vec<Lap> {
    let mut laps = Vec::new();
    for pass in 1..=rig.passes {
        let within = shapes::swept(ground, (pass as f64 - 0.5) * rig.width, rig.radius * EASE);
        for (index, line) in within.iter().flat_map(|polygon| shapes::rings(polygon).enumerate()) {
            desk.spend(20_000 * line.len() as u64).await;
            let poses = poses(&line, (rig.radius * 0.6).max(length(&line) / 5000.0));
            // A lap closes at its first pose, so that must be one that the machine can drive through.
            for attempt in 0..4 {
                let (start, jump) = (poses.len() * attempt / 4, JUMPS[attempt.min(1)] * rig.radius + rig.width);
                if let Some(curves) = follow(desk, &[&poses[start..], &poses[..start]].concat(), fence, jump).await {
                    let length = curves.iter().map(|curve| curve.length).sum();
                    laps.push(Lap { pass, is_round_hole: index > 0, curves, length });
                    break;
                }
            }
        }
    }
    laps
}

/// Poses along a ring, about `spacing` apart and closer round bends, starting half-way along its longest side.
pub fn poses(ring: &[Point], spacing: f64) -> Vec<Pose> {
    let (mut poses, mut longest): (Vec<Pose>, _) = (Vec::new(), (0.0, 0));
    for (from, to) in sides(ring) {
        let (length, heading) = (from.distance(to), (to - from).unit());
        let count = (length / spacing).ceil();
        if length > longest.0 {
            longest = (length, poses.len() + count as usize / 2);
        }
        for step in 0..count as usize {
            let pose = Pose { at: from, heading }.ahead(length * (step as f64 + 0.5) / count);
            let is_new = |last: &Pose| last.at.distance(pose.at) > spacing * 0.45 || last.heading.dot(heading) < 0.93;
            if length > 0.01 && poses.last().is_none_or(is_new) {
                poses.push(pose);
            }
        }
    }
    let first = longest.1.min(poses.len().saturating_sub(1));
    poses.rotate_left(first);
    poses
}

/// The closed run of clear curves through some of `poses` that strays least from them.
async fn follow(desk: &Desk, poses: &[Pose], fence: &Fence, jump: f64) -> Option<Vec<Curve>> {
    if poses.len() < 3 || !fence.holds(poses[0].at) {
        return None;
    }
    let pose = |index: usize| poses[index % poses.len()];
    let mut along = vec![0.0];
    (0..poses.len()).for_each(|index| along.push(along[index] + pose(index).at.distance(pose(index + 1).at)));
    let mut strayed = vec![f64::INFINITY; along.len()];
    let mut arrivals: Vec<Option<(usize, Curve)>> = vec![None; along.len()];
    strayed[0] = 0.0;
    for to in 1..along.len() {
        let mut tried = 1;
        let in_reach = |&from: &usize| along[to - 1] - along[from] <= jump && to - from <= poses.len() / 2;
        for from in (0..to).rev().take_while(in_reach) {
            // Skipping poses is charged by the square, so that two short jumps beat one long one.
            let (span, skipped) = (along[to] - along[from], along[to - 1] - along[from]);
            let least = strayed[from] + skipped * span / jump;
            if least >= strayed[to] {
                continue;
            }
            tried += 1;
            let longest = span + (strayed[to] - least).min(2.0 * jump) / 2.0;
            if let Some(curve) = fence.join(pose(from), pose(to), longest) {
                let cost = least + 2.0 * (curve.length - span).abs();
                if cost < strayed[to] {
                    (strayed[to], arrivals[to]) = (cost, Some((from, curve)));
                }
            }
        }
        desk.spend(1000 * tried).await;
    }
    let mut curves = Vec::new();
    let mut to = poses.len();
    while to > 0 {
        let (from, curve) = arrivals[to]?;
        curves.push(curve);
        to = from;
    }
    curves.reverse();
    Some(curves)
}
