//! Clarke and Wright's parallel savings, with the depot at the start track, or else at the first.

use super::Trial;
use crate::common::order::Order;

pub async fn run(trial: &mut Trial<'_>) {
    let (course, free, desk) = (trial.course, trial.free.clone(), &trial.job.desk);
    let depot = course.start.unwrap_or(0);
    let from_depot = |track: usize| if track == depot { 0.0 } else { course.turn(depot, track) };
    let mut savings = Vec::new();
    for (index, &a) in free.iter().enumerate() {
        // Whole micrometres, so that equal savings keep the order of their tracks.
        let saving = |b: usize| ((from_depot(a) + from_depot(b) - course.turn(a, b)) * 1e6).round();
        savings.extend(free[index + 1..].iter().map(|&b| (saving(b), a as u16, b as u16)));
        desk.spend(10 * free.len() as u64).await;
    }
    savings.order_by_figure(|it| -it.0);

    // Each run is kept under the number of the track that it began as.
    let mut runs: Vec<Vec<usize>> = (0..course.tracks).map(|track| vec![track]).collect();
    let mut run_of: Vec<usize> = (0..course.tracks).collect();
    for (_, a, b) in savings {
        let (a, b) = (usize::from(a), usize::from(b));
        let is_end = |track: usize| [runs[run_of[track]].first(), runs[run_of[track]].last()].contains(&Some(&track));
        if run_of[a] == run_of[b] || !is_end(a) || !is_end(b) {
            continue;
        }
        let (kept, mut added) = (run_of[a], std::mem::take(&mut runs[run_of[b]]));
        if runs[kept][0] == a {
            runs[kept].reverse();
        }
        if added[0] != b {
            added.reverse();
        }
        added.iter().for_each(|&track| run_of[track] = kept);
        runs[kept].append(&mut added);
    }
    trial.record(&course.pinned_either_way(&runs[run_of[free[0]]]));
}
