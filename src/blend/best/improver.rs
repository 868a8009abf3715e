//! Large neighbourhood search: plans a few loads again by branch and bound, over and over.

use std::rc::Rc;

use super::costs::Costs;
use super::neighbourhood::Picker;
use super::root::Root;
use super::tree::Tree;
use crate::blend::model::Ledger;
use crate::search::random::Random;

const WORK_PER_TREE: usize = 600_000;
/// How many lots a neighbourhood may span.
const SPANS: [usize; 5] = [2, 3, 4, 6, 12];
/// Rounds with no gain before the search is pushed off its plan.
const STALE: usize = 30;

pub struct Improver {
    picker: Picker,
    costs: Rc<Costs>,
    max_splits: usize,
    /// It breaks rules only while no plan is known.
    current: Ledger,
    /// For each span, the number of loads at which about half of the trees are searched to the end.
    sizes: [f64; SPANS.len()],
    stale: usize,
}

impl Improver {
    pub fn new(start: Ledger, root: &Root, costs: &Rc<Costs>, max_splits: usize) -> Self {
        let picker = Picker::new(&start.harvest, root);
        Self { picker, costs: costs.clone(), max_splits, current: start, sizes: [14.0; SPANS.len()], stale: 0 }
    }

    pub fn current(&self) -> &Ledger {
        &self.current
    }

    /// Tries one neighbourhood, and says how much work that was.
    pub fn improve(&mut self, root: &Root, best: Option<&Ledger>, random: &mut Random) -> usize {
        let harvest = self.current.harvest.clone();
        let usual_worth = 1e-3 * root.bound.abs() + self.costs.trifle;
        let gap = best.map_or(usual_worth, |best| (root.bound - best.uplift()).max(self.costs.trifle));
        let is_pushed = self.stale >= STALE;
        if let Some(best) = best
            && (!self.current.is_sound() || (is_pushed && self.current.uplift() < best.uplift() - 0.5 * gap))
        {
            self.current = best.clone();
        }
        let span = if best.is_some() { random.below(SPANS.len()) } else { SPANS.len() - 1 };
        let shape = match best {
            Some(_) => (SPANS[span], self.sizes[span] as usize),
            None => (harvest.lots.len(), 10 + random.below(200)),
        };
        let blur = gap * libm::exp(random.between(-3.0, 1.5));
        let mut near = self.picker.pick(&self.current, root, shape, blur, random);
        let mut to_beat = if best.is_some() { self.costs.score(&self.current) } else { f64::NEG_INFINITY };
        if is_pushed && !near.loads.is_empty() {
            // One load must leave its place, and the best plan without it there is taken even if it is worse.
            let load = *random.pick(&near.loads);
            let place = self.current.place(load);
            near.choices.retain(|&choice| choice != place);
            near.choices.extend(
                harvest.choices_of(load).filter(|&choice| choice != place && harvest.choices[choice].lot.is_none()),
            );
            near.choices.sort_unstable();
            near.choices.dedup();
            if !near.choices.iter().any(|&choice| harvest.choices[choice].load == load) {
                return harvest.choices.len() + 1000;
            }
            to_beat -= 0.3 * gap * random.exponential();
        }
        let mut rest = self.current.clone();
        near.loads.iter().for_each(|&load| rest.lift(load));
        let mut tree = Tree::new(rest, &near.choices, &near.paid, &self.costs, self.max_splits, Some(1e-3 * gap));
        tree.must_beat(to_beat);
        let work = tree.search(if best.is_some() { WORK_PER_TREE } else { 10 * WORK_PER_TREE });
        if !is_pushed {
            self.sizes[span] = (self.sizes[span] * if tree.is_done() { 1.05 } else { 0.95 }).clamp(5.0, 150.0);
        }
        self.stale += 1;
        if let Some(found) = tree.found {
            if is_pushed || found.uplift() > self.current.uplift() + 1e-3 * gap {
                self.stale = 0;
            }
            self.current = found;
        }
        work + 25 * harvest.steps.len() + harvest.choices.len() + 300 * near.loads.len()
    }
}
