//! Picks a few loads to plan again: those that the root's prices say could move among a few lots at little loss.

use super::root::Root;
use crate::blend::model::{Harvest, Ledger};
use crate::common::order::Order;
use crate::search::random::Random;

const CHOICES_PER_LOAD: usize = 4;
const MOST_SPLIT_LOADS: usize = 24;

pub struct Neighbourhood {
    pub loads: Vec<usize>,
    pub choices: Vec<usize>,
    /// The pieces of split loads that may change in size but not in place.
    pub paid: Vec<usize>,
}

pub struct Picker {
    /// Each load's choices, least regret first.
    ranked: Vec<Vec<usize>>,
    /// For each lot, the lots that its likely loads would go to otherwise, once for each such load.
    rivals: Vec<Vec<usize>>,
    likely_lots: Vec<usize>,
}

impl Picker {
    pub fn new(harvest: &Harvest, root: &Root) -> Self {
        let mut rivals = vec![Vec::new(); harvest.lots.len()];
        let rank = |load: usize| {
            let mut choices: Vec<usize> = harvest.choices_of(load).collect();
            choices.order_by_figure(|&at| root.regrets[at]);
            let lots: Vec<usize> = choices.iter().filter_map(|&choice| harvest.choices[choice].lot).take(3).collect();
            for &other in &lots {
                rivals[lots[0]].push(other);
                rivals[other].push(lots[0]);
            }
            choices
        };
        let ranked = harvest.loads().map(rank).collect();
        let likely_lots = (0..rivals.len()).filter(|&lot| !rivals[lot].is_empty()).collect();
        Self { ranked, rivals, likely_lots }
    }

    /// About `count` lots that trade loads, starting from one that is wasteful or lies in a wasteful part of the plan.
    fn focus(&self, plan: &Ledger, root: &Root, count: usize, random: &mut Random) -> Vec<bool> {
        let harvest = &plan.harvest;
        let mut is_in = vec![self.likely_lots.len() <= count; harvest.lots.len()];
        if self.likely_lots.len() <= count {
            return is_in;
        }
        let waste =
            |lot: usize| harvest.lots[lot].clone().map(|rule| root.prices[rule] * plan.spare(rule)).sum::<f64>();
        let (a, b) = (*random.pick(&self.likely_lots), *random.pick(&self.likely_lots));
        let mut lots = vec![if waste(a) > waste(b) { a } else { b }];
        if !harvest.contracts.is_empty() && random.chance(0.3) {
            // The same grade in another zone can take over part of a contract.
            let alike = self.likely_lots.iter().filter(|&&lot| harvest.grade_of(lot) == harvest.grade_of(lots[0]));
            let twin = *random.pick(&alike.copied().collect::<Vec<_>>());
            lots.push(twin);
        }
        for _ in 0..8 * count {
            let from = *random.pick(&lots);
            let rival = *random.pick(&self.rivals[from]);
            if lots.len() < count && !lots.contains(&rival) {
                lots.push(rival);
            }
        }
        lots.iter().for_each(|&lot| is_in[lot] = true);
        is_in
    }

    /// `size` loads among `lots` lots. `blur` is how much regret chance may outweigh.
    pub fn pick(
        &self,
        plan: &Ledger,
        root: &Root,
        (lots, size): (usize, usize),
        blur: f64,
        random: &mut Random,
    ) -> Neighbourhood {
        let harvest = &plan.harvest;
        let focus = self.focus(plan, root, lots, random);
        let is_in = |choice: usize| harvest.choices[choice].lot.is_none_or(|lot| focus[lot]);
        let (mut candidates, mut loads, mut choices, mut paid) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (mut freed, frees_splits, keeps_splits) = (Vec::new(), random.between(0.2, 1.0), random.chance(0.7));
        let must_free = |load: usize| !plan.is_sound() && root.shared_loads.contains(&load);
        let split_chance = MOST_SPLIT_LOADS as f64 / plan.splits().max(1) as f64;
        for load in harvest.loads() {
            if plan.is_split(load) {
                let is_near = plan.places(load).any(|choice| harvest.choices[choice].lot.is_some_and(|lot| focus[lot]));
                if random.chance(if is_near { frees_splits } else { 0.1 * split_chance.min(1.0) }) {
                    freed.push(load);
                } else if is_near || (keeps_splits && random.chance(split_chance)) {
                    loads.push(load);
                    choices.extend(plan.places(load));
                    paid.extend(plan.places(load).skip(1));
                }
                continue;
            }
            let Some(&place) = self.ranked[load].iter().find(|&&choice| plan.amount(choice) > 0) else { continue };
            if must_free(load) {
                freed.push(load);
            } else if is_in(place)
                && let Some(&other) = self.ranked[load].iter().find(|&&choice| choice != place && is_in(choice))
            {
                let loss = root.regrets[other] - root.regrets[place];
                // A move that changes neither the uplift nor any rule that binds is seldom of use.
                let is_idle = loss.abs() < 1e-3 * blur && harvest.choices[other].gain == harvest.choices[place].gain;
                candidates
                    .push((loss.max(-0.3 * blur) + blur * (random.unit() + if is_idle { 0.3 } else { 0.0 }), load));
            }
        }
        if candidates.len() > size {
            candidates.select_nth_unstable_by(size, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            candidates.truncate(size);
        }
        for load in freed.into_iter().chain(candidates.into_iter().map(|(_, load)| load)) {
            loads.push(load);
            choices.extend(self.ranked[load].iter().filter(|&&choice| is_in(choice)).take(CHOICES_PER_LOAD));
            choices.extend(plan.places(load).chain([harvest.stay(load)]));
        }
        loads.sort_unstable();
        choices.sort_unstable();
        choices.dedup();
        Neighbourhood { loads, choices, paid }
    }
}
