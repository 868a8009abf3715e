//! Moves of one piece at a time: mending, improving and tidying a plan.

use super::ledger::Ledger;
use crate::common::order::Order;

impl Ledger {
    /// Sends pieces back to be sold as delivered, those that lose least first, until every lot makes its grade.
    pub fn evict(&mut self) {
        let harvest = self.harvest.clone();
        let mut members = vec![Vec::new(); harvest.lots.len()];
        for choice in harvest.loads().flat_map(|load| self.places(load)) {
            harvest.choices[choice].lot.inspect(|&lot| members[lot].push(choice));
        }
        for (rules, members) in harvest.lots.iter().zip(members) {
            while let Some(rule) = rules.clone().find(|&rule| self.is_broken(rule)) {
                let harm = |choice: usize| -harvest.excess(rule, harvest.choices[choice].load) as f64;
                let loss = |choice: usize| harvest.choices[choice].gain as f64 / harm(choice);
                let mut culprits = members.clone();
                culprits.retain(|&choice| self.amount(choice) > 0 && harm(choice) > 0.0);
                culprits.order_by_figure(|&at| loss(at));
                for choice in culprits {
                    if self.is_broken(rule) {
                        self.shift(choice, harvest.stay(harvest.choices[choice].load), self.amount(choice));
                    }
                }
            }
        }
    }

    /// The best paid move of a load's largest piece that breaks no rule: from, to and the uplift gained.
    pub fn best_move(&self, load: usize, is_open: &dyn Fn(usize) -> bool) -> Option<(usize, usize, f64)> {
        let (harvest, from) = (&self.harvest, self.place(load));
        let (steps, gain) = (self.amount(from), |choice: usize| harvest.choices[choice].gain);
        if !self.allows(from, -steps) {
            return None;
        }
        let dearer = harvest.choices_of(load).filter(|&to| gain(to) > gain(from) && is_open(to));
        let to = dearer.filter(|&to| self.allows(to, steps)).max_by_key(|&to| gain(to))?;
        Some((from, to, (harvest.worth(to) - harvest.worth(from)) * steps as f64 / harvest.steps[load] as f64))
    }

    /// Moves up, in one pass, whatever fits.
    pub fn promote(&mut self) {
        for load in self.harvest.loads() {
            if let Some((from, to, _)) = self.best_move(load, &|_| true) {
                self.shift(from, to, self.amount(from));
            }
        }
    }

    /// Leaves as delivered the pieces that gain nothing and that no lot needs, the least useful first.
    pub fn tidy(&mut self) {
        let harvest = self.harvest.clone();
        let mut idle = Vec::new();
        for choice in harvest.loads().flat_map(|load| self.places(load)) {
            let place = harvest.choices[choice];
            if place.lot.is_some() && place.gain <= 0 {
                let used = |rule: usize| harvest.weight(rule, place.load) / (self.spare(rule) + 1e-9);
                idle.push((harvest.limits_of(choice).map(used).fold(0.0, f64::max), choice));
            }
        }
        idle.order_by_figure(|it| it.0);
        loop {
            let before = idle.len();
            idle.retain(|&(_, choice)| {
                let (stay, steps) = (harvest.stay(harvest.choices[choice].load), self.amount(choice));
                self.shift(choice, stay, steps);
                let is_needed = !self.is_sound();
                if is_needed {
                    self.shift(stay, choice, steps);
                }
                is_needed
            });
            if idle.len() == before {
                return;
            }
        }
    }
}
