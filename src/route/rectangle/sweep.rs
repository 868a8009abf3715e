//! One machine's exact route, built track by track across the field.
//!
//! A part-route is a set of strands: runs of tracks already joined by turns. All that matters of a strand is how far
//! back its two stubs are, so part-routes that agree on that are merged. The floor discards those that cannot beat
//! the best route known. If the beam drops no other, the result is proved.

use super::floor::Floor;
use crate::route::course::Course;
use crate::route::desk::Desk;

const MOST_STRANDS: usize = 16;
/// The age of a stub that is an end of the whole route.
const END: u8 = 0;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stub {
    /// Tracks back from the next one, up to one past the floor's window.
    age: u8,
    track: u16,
}

type Strand = [Stub; 2];

/// What a track does with each of its two sides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    /// Turns to this stub, counting two to a strand.
    Join(u8),
    Open,
    End,
}

#[derive(Clone, Copy)]
struct Part {
    /// The strands' ages, four bits each.
    key: u128,
    cost: f64,
    /// The least that a whole route through this can cost.
    promise: f64,
    parent: u32,
    sides: [Side; 2],
}

/// Returns a route if it finds one shorter than the desk's, and a bound on all routes.
pub async fn sweep(desk: &Desk, course: &Course, floor: &Floor<'_>, beam: usize) -> (Option<Vec<usize>>, f64) {
    let known = desk.shortest() - floor.base;
    // The floor is stored in single precision.
    let cutoff = known * (1.0 - 1e-7) - 1e-8;
    let mut dropped = known;
    let mut parts = vec![Part { key: 0, cost: 0.0, promise: 0.0, parent: 0, sides: [Side::Open; 2] }];
    let mut history: Vec<Vec<(u32, [Side; 2])>> = Vec::new();
    for track in 0..course.tracks {
        let mut grown = Vec::new();
        for (part, parent) in parts.iter().zip(0..) {
            let tried = grow(floor, course, track, part, |child, fits| match fits {
                _ if child.promise >= cutoff => {}
                true => grown.push(Part { parent, ..child }),
                false => dropped = dropped.min(child.promise),
            });
            desk.spend(100 * tried).await;
        }
        grown.sort_by(|a, b| a.key.cmp(&b.key).then(a.cost.total_cmp(&b.cost)));
        grown.dedup_by_key(|part| part.key);
        grown.sort_by(|a, b| a.promise.total_cmp(&b.promise));
        dropped = grown.get(beam).map_or(dropped, |first| dropped.min(first.promise * (1.0 - 1e-7)));
        grown.truncate(beam);
        history.push(grown.iter().map(|part| (part.parent, part.sides)).collect());
        parts = grown;
    }
    let found = parts.first().map(|whole| whole.cost);
    // Parts dropped in a tie with the route found could not have bettered it.
    let bound = found.filter(|cost| cost * (1.0 - 3e-7) <= dropped).unwrap_or(dropped);
    (found.map(|_| replay(floor, course, &history)), floor.base + bound)
}

/// Gives `keep` each way of adding `track` to `part`, and whether its key holds it. Returns how many were tried.
fn grow(floor: &Floor, course: &Course, track: usize, part: &Part, mut keep: impl FnMut(Part, bool)) -> u64 {
    let ages = part.key.to_le_bytes().into_iter().take_while(|&ages| ages != 0);
    let strands: Vec<Strand> = ages.map(|ages| [ages >> 4, ages & 15].map(|age| Stub { age, track: 0 })).collect();
    let age = |stub: u8| usize::from(strands.as_flattened()[usize::from(stub)].age);
    let stubs = (0..2 * strands.len() as u8).filter(|&stub| age(stub) != usize::from(END));
    let choices: Vec<Side> = stubs.map(Side::Join).chain([Side::Open, Side::End]).collect();
    let fixed = floor.fixed_before(track + 1);
    let (must_end, is_last) = (fixed > floor.fixed_before(track), track + 1 == course.tracks);
    let (mut after, mut tried) = (Vec::new(), 0);
    for (index, &first) in choices.iter().enumerate() {
        for &second in choices[index..].iter().filter(|&&second| !must_end || second == Side::End) {
            if matches!((first, second), (Side::Join(a), Side::Join(b)) if a / 2 == b / 2) {
                continue;
            }
            tried += 1;
            after.clone_from(&strands);
            let old_left = advance(floor, &mut after, 0, [first, second]);
            let (mut young, mut ends, mut old) = (0, 0, 0);
            for stub in after.as_flattened() {
                match usize::from(stub.age) {
                    0 => ends += 1,
                    age if age > floor.window => old += 1,
                    age => young += floor.digits[age - 1],
                }
            }
            let is_whole = after.iter().any(|strand| strand[1].age == END);
            if is_whole != is_last || (is_last && after.len() > 1) || ends - fixed > floor.free_ends {
                continue;
            }
            let turn = |side| if let Side::Join(stub) = side { floor.extra[age(stub)] } else { 0.0 };
            let cost = part.cost + turn(first) + turn(second) + old_left as f64 * floor.width;
            let key = after.iter().rev().fold(0, |key, [a, b]| key << 8 | u128::from(a.age << 4 | b.age));
            let promise = cost + floor.rest(track + 1, young, ends - fixed, old);
            keep(Part { key, cost, promise, parent: 0, sides: [first, second] }, after.len() <= MOST_STRANDS);
        }
    }
    tried
}

/// Adds `track` to the strands and ages them. Returns how many old stubs it passed by.
fn advance(floor: &Floor, strands: &mut Vec<Strand>, track: u16, sides: [Side; 2]) -> usize {
    let old = floor.window as u8 + 1;
    let is_joined = |stub: usize| sides.contains(&Side::Join(stub as u8));
    let mut passed = 0;
    for (index, stub) in strands.as_flattened_mut().iter_mut().enumerate().filter(|(_, stub)| stub.age != END) {
        passed += usize::from(stub.age == old && !is_joined(index));
        stub.age = old.min(stub.age + 1);
    }
    let [a, b] = sides.map(|side| match side {
        Side::Join(stub) => strands.as_flattened()[usize::from(stub ^ 1)],
        Side::Open => Stub { age: 1, track },
        Side::End => Stub { age: END, track },
    });
    for side in sides.into_iter().rev() {
        if let Side::Join(stub) = side {
            strands.remove(usize::from(stub / 2));
        }
    }
    strands.push([a.min(b), a.max(b)]);
    strands.sort_by_key(|[a, b]| (a.age, b.age));
    passed
}

/// Makes the best part-route's moves again, this time noting which tracks they join.
fn replay(floor: &Floor, course: &Course, history: &[Vec<(u32, [Side; 2])>]) -> Vec<usize> {
    let mut part = 0;
    let step_back = |layer: &Vec<(u32, [Side; 2])>| {
        let (parent, sides) = layer[part];
        part = parent as usize;
        sides
    };
    let moves: Vec<[Side; 2]> = history.iter().rev().map(step_back).collect();
    let (mut strands, mut joined): (Vec<Strand>, _) = (Vec::new(), vec![Vec::new(); course.tracks]);
    for (track, &sides) in moves.iter().rev().enumerate() {
        for side in sides {
            if let Side::Join(stub) = side {
                let other = usize::from(strands.as_flattened()[usize::from(stub)].track);
                joined[track].push(other);
                joined[other].push(track);
            }
        }
        advance(floor, &mut strands, track as u16, sides);
    }
    let [a, b] = strands[0].map(|end| usize::from(end.track));
    let (mut route, mut last) = (vec![if course.start == Some(b) || course.end == Some(a) { b } else { a }], None);
    while let Some(&next) = joined[route[route.len() - 1]].iter().find(|&&next| Some(next) != last) {
        last = route.last().copied();
        route.push(next);
    }
    route
}
