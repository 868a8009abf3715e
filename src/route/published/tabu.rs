//! Tabu search over every swap of two tracks. A pair just swapped is tabu, unless swapping it beats the best so far.

use super::Trial;

pub async fn run(trial: &mut Trial<'_>) {
    let (course, iterations, tenure) = (trial.course, trial.per_track("iterations"), trial.per_track("tenure"));
    let mut free = trial.free.clone();
    trial.random.shuffle(&mut free);
    let mut order = course.pinned(free);
    let movable: Vec<usize> = (0..course.tracks).filter(|&place| trial.free.contains(&order[place])).collect();
    let pair = |a: usize, b: usize| a.min(b) * course.tracks + a.max(b);
    let mut tabu_until = vec![0; course.tracks * course.tracks];
    let mut length = trial.record(&order);
    for iteration in 0..iterations {
        trial.reach(iteration, iterations);
        let mut best: Option<(f64, usize, usize)> = None;
        for (index, &first) in movable.iter().enumerate() {
            for &second in &movable[index + 1..] {
                let around = |order: &[usize]| {
                    let between = if second > first + 1 { course.turn_into(order, second) } else { 0.0 };
                    between + [first, first + 1, second + 1].map(|at| course.turn_into(order, at)).iter().sum::<f64>()
                };
                let before = around(&order);
                order.swap(first, second);
                let after = length - before + around(&order);
                order.swap(first, second);
                let is_allowed =
                    tabu_until[pair(order[first], order[second])] <= iteration || after < trial.shortest - 1e-9;
                if is_allowed && best.is_none_or(|best| after < best.0 - 1e-9) {
                    best = Some((after, first, second));
                }
            }
            trial.job.desk.spend(25 * (movable.len() - index) as u64).await;
        }
        if let Some((predicted, first, second)) = best {
            order.swap(first, second);
            tabu_until[pair(order[first], order[second])] = iteration + 1 + tenure;
            length = trial.record(&order);
            debug_assert!((length - predicted).abs() < 1e-6 * (1.0 + length));
        }
    }
}
