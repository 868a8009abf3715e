//! The best way to trade whole loads between two lots, by meeting in the middle (Horowitz and Sahni, 1974).
//!
//! Two grades that draw on the same protein leave many loads with no reduced cost in either, so branch and bound can
//! prune little. But a better plan wastes less of every limit that has a dual, which leaves each half of a trade only
//! a narrow window of other halves to be tried with.

use super::root::RootSolution;
use crate::blend::model::Allocation;
use crate::common::order::Order;
use crate::search::random::Random;

/// Branch and bound does as well with fewer loads. Each two more double the memory.
const FEWEST_LOADS: usize = 12;
const MOST_LOADS: usize = 24;
/// Where the window is wide, the search gives up after comparing this many figures.
const MOST_COMPARED: usize = 15_000_000;
/// A slack this far under zero may be zero, which the allocation's own integers then settle.
const ROUNDING: f64 = 1e-9;

/// A whole load's move from one choice to another.
#[derive(Clone, Copy)]
struct Move {
    from: usize,
    to: usize,
}

/// What every subset of some moves adds to each of a few figures, by rising first figure.
struct Half {
    subsets: Vec<usize>,
    sums: Vec<f64>,
}

impl Half {
    fn new(effects: &[Vec<f64>]) -> Self {
        let width = effects[0].len();
        let mut sums = vec![0.0; width];
        for effect in effects {
            for at in 0..sums.len() {
                sums.push(sums[at] + effect[at % width]);
            }
        }
        let mut subsets: Vec<usize> = (0..1 << effects.len()).collect();
        subsets.order_by_figure(|&subset| sums[subset * width]);
        Self { sums: subsets.iter().flat_map(|&subset| &sums[subset * width..][..width]).copied().collect(), subsets }
    }
}

/// Makes the best trade that it finds between two lots, if any gains. Says how much work that was.
pub fn trade(plan: &mut Allocation, root: &RootSolution, gap: f64, random: &mut Random) -> usize {
    let (harvest, moves) = (plan.harvest.clone(), moves(plan, root, gap, random));
    let mut work = 10 * harvest.choices.len();
    if moves.len() < FEWEST_LOADS {
        return work;
    }
    let effect = |constraint: usize, Move { from, to }: Move| {
        let is_in = |choice: usize| f64::from(harvest.constraints_of(choice).any(|own| own == constraint));
        (is_in(to) - is_in(from)) * harvest.coefficient(constraint, harvest.choices[to].load)
    };
    let mut constraints: Vec<usize> =
        moves.iter().flat_map(|it| harvest.constraints_of(it.from).chain(harvest.constraints_of(it.to))).collect();
    constraints.order_by(Ord::cmp);
    constraints.dedup();
    // No trade can gain more than the plan now loses against the relaxation, in these limits and these loads.
    let wasted: f64 = constraints.iter().map(|&at| root.duals[at] * plan.slack(at)).sum();
    let misplaced: f64 =
        moves.iter().map(|it| (root.reduced_costs[it.from] - root.reduced_costs[it.to]).max(0.0)).sum();
    let reach = |at: usize| moves.iter().map(|&it| effect(at, it).abs()).sum::<f64>();
    constraints.retain(|&at| plan.slack(at) + moves.iter().map(|&it| effect(at, it).min(0.0)).sum::<f64>() < 0.0);
    constraints.order_by_figure(|&at| plan.slack(at) / reach(at) - root.duals[at] * reach(at));
    let Some(dual) = constraints.first().map(|&at| root.duals[at]).filter(|&dual| dual > 0.0) else { return work };

    let gain = |it: Move| harvest.worth(it.to) - harvest.worth(it.from);
    let effects: Vec<Vec<f64>> =
        moves.iter().map(|&it| constraints.iter().map(|&at| effect(at, it)).chain([gain(it)]).collect()).collect();
    let (first, second) = effects.split_at(moves.len() / 2);
    let halves = [Half::new(first), Half::new(second)];
    let floors: Vec<f64> = constraints.iter().map(|&at| -plan.slack(at) - ROUNDING).chain([ROUNDING]).collect();
    let (best, compared) = best_pair(&halves, floors, |gain| (wasted + misplaced - gain) / dual);
    work += compared / 2 + 250 * halves[1].subsets.len() + 8 * halves[1].sums.len();
    if let Some([low, high]) = best {
        let (subset, mut traded) = (low | high << first.len(), plan.clone());
        for (_, it) in moves.iter().enumerate().filter(|(at, _)| subset >> at & 1 == 1) {
            traded.shift(it.from, it.to, plan.amount(it.from));
        }
        if traded.is_feasible() {
            *plan = traded;
        }
    }
    work
}

/// The subsets, one of each half, whose sums all reach `floors` and whose last sum, the gain, is highest. To beat a
/// gain, the first sum must be within `window` of its floor. Also says how many figures it compared.
fn best_pair(halves: &[Half; 2], mut floors: Vec<f64>, window: impl Fn(f64) -> f64) -> (Option<[usize; 2]>, usize) {
    let ([one, other], width) = (halves, floors.len());
    let (mut best, mut compared, mut start, mut needs) = (None, 0, other.subsets.len(), floors.clone());
    for (&subset, sums) in one.subsets.iter().zip(one.sums.chunks_exact(width)) {
        needs.iter_mut().zip(&floors).zip(sums).for_each(|((need, floor), sum)| *need = floor - sum);
        while start > 0 && other.sums[(start - 1) * width] >= needs[0] {
            start -= 1;
        }
        let highest = needs[0] + window(floors[width - 1]);
        let partners = other.sums[start * width..].chunks_exact(width).take_while(|sums| sums[0] <= highest);
        for (at, partner) in partners.enumerate() {
            compared += width;
            // Which figure falls short is past predicting, so they are compared with no branch.
            if partner.iter().zip(&needs).fold(true, |all, (sum, need)| all & (sum >= need)) {
                needs[width - 1] = partner[width - 1] + ROUNDING;
                floors[width - 1] = sums[width - 1] + needs[width - 1];
                best = Some([subset, other.subsets[start + at]]);
            }
        }
        if compared > MOST_COMPARED {
            break;
        }
    }
    (best, compared)
}

/// The cheapest moves, give or take some noise, between one load's lot and the lot that suits it next best.
fn moves(plan: &Allocation, root: &RootSolution, gap: f64, random: &mut Random) -> Vec<Move> {
    let (harvest, costs) = (&plan.harvest, &root.reduced_costs);
    let (first, lot) = (random.below(harvest.steps.len()), |choice: usize| harvest.choices[choice].lot);
    let others = harvest.choices_of(first).filter(|&choice| choice != plan.place(first));
    let Some(next) = others.min_by(|&a, &b| costs[a].total_cmp(&costs[b])) else { return Vec::new() };
    let lots = [lot(plan.place(first)), lot(next)];
    let mut moves: Vec<(f64, Move)> = Vec::new();
    for from in harvest.loads().filter(|&load| !plan.is_split(load)).map(|load| plan.place(load)) {
        let Some(side) = lots.iter().position(|&own| own == lot(from)) else { continue };
        let to = harvest.choices_of(harvest.choices[from].load).find(|&to| lot(to) == lots[1 - side]);
        if let Some(to) = to.filter(|&to| costs[to] - costs[from] < gap) {
            moves.push((costs[to] - costs[from] + gap * random.unit(), Move { from, to }));
        }
    }
    moves.order_by_figure(|(rank, _)| *rank);
    moves.into_iter().take(MOST_LOADS).map(|(_, it)| it).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn meeting_in_the_middle_finds_what_trying_every_subset_does() {
        let (mut random, mut found) = (Random::new(1), 0);
        for _ in 0..40 {
            let effects: Vec<Vec<f64>> = (0..9).map(|_| (0..3).map(|_| random.between(-1.0, 1.0)).collect()).collect();
            let floors = vec![random.between(-1.0, 2.0), random.between(-1.0, 1.0), 0.0];
            let sum = |subset: usize, figure: usize| -> f64 {
                (0..9).filter(|at| subset >> at & 1 == 1).map(|at| effects[at][figure]).sum()
            };
            let fits =
                |subset: &usize| (0..3).all(|at| sum(*subset, at) >= floors[at]) && sum(*subset, 0) <= floors[0] + 0.3;
            let expected = (0..512).filter(fits).max_by(|&a, &b| sum(a, 2).total_cmp(&sum(b, 2)));
            let (best, _) = best_pair(&[Half::new(&effects[..4]), Half::new(&effects[4..])], floors.clone(), |_| 0.3);
            assert_eq!(best.map(|[low, high]| low | high << 4), expected);
            found += usize::from(best.is_some());
        }
        assert!((10..40).contains(&found), "{found}");
    }
}
