//! A cache of recipes by reduced cost, and the reduced-cost fixing that makes a proof small enough to search.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::recipe::{BinSet, Recipe, Recipes};
use crate::common::order::Order;
use crate::mix::model::Farm;

/// A move offers only a few dozen recipes in all, so a set's worse ones would never be used.
const RECIPES_PER_MIX: usize = 6;
/// Caps memory on large farms: past this many sets, the catalogue starts afresh.
const MOST_SETS: usize = 30_000;
/// The work that may go on threes of bins that are not on the shortlist, as a share of the search's own.
const FOR_UNLISTED: f64 = 0.3;

/// The most promising recipes of each set of bins, listed when first asked for.
pub struct Catalogue {
    farm: Rc<Farm>,
    duals: Vec<f64>,
    sets: BTreeMap<BinSet, Vec<Rc<Recipe>>>,
    recipes: Recipes,
    lookups: u64,
    /// In order. Where there is one, other threes are listed only while there is `credit` of work for them.
    shortlist: Option<Vec<BinSet>>,
    credit: f64,
}

impl Catalogue {
    pub fn new(farm: &Rc<Farm>, duals: &[f64], mut shortlist: Option<Vec<BinSet>>) -> Self {
        shortlist.iter_mut().for_each(|sets| sets.order_by_key(|set| *set));
        Self {
            farm: farm.clone(),
            duals: duals.to_vec(),
            sets: BTreeMap::new(),
            recipes: Recipes::shortlisting(),
            lookups: 0,
            shortlist,
            credit: 0.0,
        }
    }

    /// By rising reduced cost. A single bin keeps all of its recipes.
    pub fn of(&mut self, set: BinSet) -> &[Rc<Recipe>] {
        if self.sets.len() > MOST_SETS {
            self.sets.clear();
        }
        self.lookups += 1;
        let is_unlisted = |shortlist: &Vec<BinSet>| set.as_slice().len() == 3 && shortlist.binary_search(&set).is_err();
        let is_unlisted = self.shortlist.as_ref().is_some_and(is_unlisted);
        if is_unlisted && self.credit <= 0.0 {
            return self.sets.get(&set).map_or(&[], Vec::as_slice);
        }
        self.sets.entry(set).or_insert_with(|| {
            let before = self.recipes.work();
            let mut recipes = self.recipes.collect(&self.farm, set, &self.duals, |_, _| true);
            self.credit -= if is_unlisted { 2.0 * (self.recipes.work() - before) as f64 } else { 0.0 };
            recipes.order_by_figure(|it| it.reduced_cost);
            if set.as_slice().len() > 1 {
                recipes.truncate(RECIPES_PER_MIX);
                recipes.shrink_to_fit();
            }
            recipes
        })
    }

    /// Every recipe of `bins` that could be in a plan earning within `gap` of what the duals charge for the farm,
    /// unless there are more than `most`.
    pub fn all_within(&mut self, bins: &[usize], gap: f64, most: usize) -> Option<Vec<Rc<Recipe>>> {
        let farm = &self.farm;
        let mut all = Vec::new();
        for (index, &first) in bins.iter().enumerate() {
            BinSet::for_each_with(first, &bins[index + 1..], farm.choices.max_bins, |set| {
                if all.len() > most {
                    return;
                }
                // A trip's reduced cost plus its waste is least when it is all but empty, just billed in full, or full.
                all.extend(self.recipes.collect(farm, set, &self.duals, |key, reduced_cost| {
                    let haul = key.haul(farm);
                    let billed = haul.min_billed;
                    (haul.per_trip + haul.per_unit * billed)
                        .min(reduced_cost * billed + haul.per_trip * (1.0 - billed))
                        .min(reduced_cost)
                        < gap
                }));
            });
        }
        (all.len() <= most).then_some(all)
    }

    /// Its own work, given what the search has done since it last asked.
    pub fn take_work(&mut self, searched: u64) -> u64 {
        self.credit += FOR_UNLISTED * searched as f64;
        2 * self.recipes.take_work() + 200 * std::mem::take(&mut self.lookups)
    }
}
