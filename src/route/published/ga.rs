//! A generational genetic algorithm: binary tournaments, order crossover, swap mutation and one elite.

use super::{Individual, Trial, rank};

pub async fn run(trial: &mut Trial<'_>) {
    let mut population = trial.random_population().await;
    let iterations = trial.per_track("iterations");
    let [crossover, mutation] = ["crossover", "mutation"].map(|name| trial.job.settings.real(name));
    for iteration in 0..iterations {
        trial.reach(iteration, iterations);
        rank(&mut population);
        let mut offspring: Vec<Individual> = vec![population[0].clone()];
        while offspring.len() < population.len() {
            let size = population.len();
            let [mother, father] =
                [(); 2].map(|()| &population[trial.random.below(size).min(trial.random.below(size))]);
            let mut genes = if trial.random.chance(crossover) {
                order_crossover(&mother.genes, &father.genes, trial.two_places())
            } else {
                mother.genes.clone()
            };
            if trial.random.chance(mutation) {
                let (first, last) = trial.two_places();
                genes.swap(first, last);
            }
            offspring.push(trial.judge(genes).await);
        }
        population = offspring;
    }
}

/// Keeps the mother's stretch in place, and fills on from its end with the father's other tracks in his order.
fn order_crossover(mother: &[u16], father: &[u16], (first, last): (usize, usize)) -> Vec<u16> {
    let mut child = mother[first..=last].to_vec();
    let mut is_kept = vec![false; mother.len()];
    child.iter().for_each(|&gene| is_kept[usize::from(gene)] = true);
    child.extend(father[last + 1..].iter().chain(&father[..=last]).filter(|&&gene| !is_kept[usize::from(gene)]));
    child.rotate_right(first);
    child
}

#[cfg(test)]
mod tests {
    #[test]
    fn order_crossover_keeps_a_stretch_and_the_other_parents_order() {
        let child = super::order_crossover(&[0, 1, 2, 3, 4, 5, 6, 7, 8], &[3, 4, 1, 0, 7, 6, 5, 8, 2], (3, 6));
        assert_eq!(child, [1, 0, 7, 3, 4, 5, 6, 8, 2]);
    }
}
