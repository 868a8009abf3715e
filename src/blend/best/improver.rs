//! Large neighbourhood search: plans a few loads again by branch and bound, over and over.

use std::rc::Rc;

use super::costs::Costs;
use super::neighbourhood::{Neighbourhood, Picker};
use super::root::Root;
use super::tree::Tree;
use crate::blend::model::Ledger;
use crate::search::random::Random;

const WORK_PER_TREE: usize = 400_000;
/// How many lots a neighbourhood may span.
const SPANS: [usize; 5] = [2, 3, 4, 6, 12];
/// Rounds with no gain before the search is pushed off its plan.
const STALE: usize = 6;

pub struct Improver {
    picker: Picker,
    costs: Rc<Costs>,
    max_splits: usize,
    /// It breaks rules only while no plan is known.
    current: Ledger,
    /// For each span, the number of loads at which about half of the trees are searched to the end.
    sizes: [f64; SPANS.len()],
    stale: usize,
    /// How far the best plan is from the bound: the scale of every loss that the search weighs.
    gap: f64,
    work: usize,
}

impl Improver {
    pub fn new(start: Ledger, root: &Root, costs: &Rc<Costs>, max_splits: usize) -> Self {
        Self {
            picker: Picker::new(&start.harvest, root),
            costs: costs.clone(),
            max_splits,
            current: start,
            sizes: [14.0; SPANS.len()],
            stale: 0,
            gap: 1e-3 * root.bound.abs() + costs.trifle,
            work: 0,
        }
    }

    pub fn current(&self) -> &Ledger {
        &self.current
    }

    /// Tries one neighbourhood, and says how much work that was.
    pub fn improve(&mut self, root: &Root, best: Option<&Ledger>, random: &mut Random) -> usize {
        let Some(best) = best else {
            let near = self.pick(root, (usize::MAX, 10 + random.below(200)), random);
            self.replan(&near, f64::NEG_INFINITY, 10 * WORK_PER_TREE);
            return std::mem::take(&mut self.work);
        };
        self.gap = (root.bound - best.uplift()).max(self.costs.trifle);
        let is_stale = self.stale >= STALE;
        if !self.current.is_sound() || (is_stale && self.current.uplift() < best.uplift() - 3.0 * self.gap) {
            self.current = best.clone();
        }
        let (span, score) = (random.below(SPANS.len()), self.costs.score(&self.current));
        if is_stale {
            let allowance = 2.0 * self.gap * random.exponential();
            let near = self.push(root, span, random);
            if near.is_some_and(|near| self.replan(&near, score - allowance, WORK_PER_TREE).0) {
                self.stale = 0;
            }
        } else {
            let near = self.pick(root, (SPANS[span], self.sizes[span] as usize), random);
            let (_, is_done) = self.replan(&near, score, WORK_PER_TREE);
            self.sizes[span] = (self.sizes[span] * if is_done { 1.05 } else { 0.95 }).clamp(5.0, 150.0);
            self.stale = if self.costs.score(&self.current) > score + 1e-3 * self.gap { 0 } else { self.stale + 1 };
        }
        std::mem::take(&mut self.work)
    }

    fn pick(&mut self, root: &Root, shape: (usize, usize), random: &mut Random) -> Neighbourhood {
        let harvest = &self.current.harvest;
        self.work += 25 * harvest.steps.len() + harvest.choices.len() + 1000;
        let blur = self.gap * libm::exp(random.between(-1.0, 2.0));
        self.picker.pick(&self.current, root, shape, blur, random)
    }

    fn without(&self, loads: &[usize]) -> Ledger {
        let mut rest = self.current.clone();
        loads.iter().for_each(|&load| rest.lift(load));
        rest
    }

    /// Takes the best plan found in a neighbourhood. Says whether there was one, and whether the search was complete.
    fn replan(&mut self, near: &Neighbourhood, to_beat: f64, work: usize) -> (bool, bool) {
        let rest = self.without(&near.loads);
        let mut tree = Tree::new(rest, &near.choices, &near.paid, &self.costs, self.max_splits, Some(1e-3 * self.gap));
        tree.must_beat(to_beat);
        self.work += tree.search(work) + 300 * near.loads.len();
        let is_done = tree.is_done();
        (tree.found.map(|found| self.current = found).is_some(), is_done)
    }

    /// A neighbourhood in which one load must leave its place.
    fn push(&mut self, root: &Root, span: usize, random: &mut Random) -> Option<Neighbourhood> {
        let mut near = self.pick(root, (SPANS[span], self.sizes[span] as usize), random);
        let load = *near.loads.get(random.below(near.loads.len().max(1)))?;
        let place = self.current.place(load);
        near.choices.retain(|&choice| choice != place);
        near.choices.iter().find(|&&choice| self.current.harvest.choices[choice].load == load)?;
        Some(near)
    }
}
