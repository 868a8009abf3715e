//! The hunt for the best blends. Many starts are climbed on a small sample of the field, and only the promising
//! peaks go on to more of it, with sharper corners.

use super::climb::{Climb, Point, first_tether};
use crate::common::order::Order;
use crate::fertilize::model::{Board, Design, Model, PRICE, Plot, Tanks, delivered};
use crate::search::random::Random;

const SMALL_SAMPLE: usize = 64;
const LARGE_SAMPLE: usize = 1000;
/// How far under a sample's record a peak may be, as a share of the money scale, and still be best on the field.
const SAMPLING_ERROR: f64 = 1e-3;
pub const SHARPEST: f64 = 1e-6;

/// One test that a peak must pass.
struct Stage {
    /// Empty for the whole field.
    sample: Vec<Plot>,
    width: f64,
    margin: f64,
    /// The heights of the peaks reached here. Two of one height are taken for the same peak.
    seen: Vec<f64>,
}

pub struct Hunt<'a> {
    model: &'a Model,
    board: &'a Board,
    tanks: &'a Tanks,
    is_flat: bool,
    random: Random,
    stages: Vec<Stage>,
    /// Peaks of the first stage that have gone no further yet.
    waiting: Vec<Point>,
    pub starts: usize,
    /// Within the limits, with its profit in place of its value.
    pub best: Option<Point>,
}

impl<'a> Hunt<'a> {
    pub fn new(model: &'a Model, board: &'a Board, tanks: &'a Tanks, is_flat: bool, seed: u64) -> Self {
        let stage = |sample, width, margin| Stage { sample, width, margin, seen: Vec::new() };
        let mut stages = Vec::new();
        if model.plots.len() > SMALL_SAMPLE {
            stages.push(stage(sample(model, SMALL_SAMPLE), 0.02, SAMPLING_ERROR));
        }
        if model.plots.len() > 2 * LARGE_SAMPLE {
            stages.push(stage(sample(model, LARGE_SAMPLE), 0.005, SAMPLING_ERROR / 20.0));
        } else {
            stages.push(stage(Vec::new(), 0.01, 2e-4));
        }
        stages.extend([stage(Vec::new(), 3e-4, 2e-6), stage(Vec::new(), SHARPEST, 0.0)]);
        Self {
            model,
            board,
            tanks,
            is_flat,
            random: Random::new(seed),
            stages,
            waiting: Vec::new(),
            starts: 0,
            best: None,
        }
    }

    /// Whether there is anything to choose but the rates.
    pub fn has_choice(&self) -> bool {
        !self.tanks.free().is_empty() && self.model.usable.len() > 1
    }

    /// Climbs from `starts` new places, and takes the highest waiting peak as far as it deserves.
    /// `found` hears of each better design.
    pub async fn round(&mut self, starts: usize, mut found: impl FnMut(&Point)) {
        for _ in 0..if self.has_choice() { starts } else { 1 } {
            let mut point = self.start();
            self.starts += 1;
            if self.try_stage(0, &mut point).await {
                self.waiting.push(point);
            }
        }
        self.waiting.order_by_figure(|it| it.value);
        let Some(mut point) = self.waiting.pop() else { return };
        let mut is_promising = self.is_near_record(0, point.value);
        for index in 1..self.stages.len() {
            if !is_promising {
                break;
            }
            is_promising = self.try_stage(index, &mut point).await;
            if self.stages[index].sample.is_empty() {
                self.keep(point.clone()).await.into_iter().for_each(&mut found);
            }
        }
    }

    fn climb(&self, index: usize) -> Climb<'_> {
        let (model, stage) = (self.model, &self.stages[index]);
        Climb {
            model,
            board: self.board,
            plots: if stage.sample.is_empty() { &model.plots } else { &stage.sample },
            is_flat: self.is_flat,
            fixed: self.tanks.fixed.len(),
            range: (model.min_rate, model.max_rate),
            budget: model.budget,
            width: stage.width,
        }
    }

    /// Climbs, and says whether the peak is new and high enough to go on.
    async fn try_stage(&mut self, index: usize, point: &mut Point) -> bool {
        let climb = self.climb(index);
        let zones = climb.zones();
        if point.design.rates.len() != zones {
            let rates = &point.design.rates;
            let mean = [0, 1, 2, 3].map(|blend| rates.iter().map(|own| own[blend]).sum::<f64>() / rates.len() as f64);
            point.design.rates = vec![mean.map(|rate| rate.clamp(climb.range.0, climb.range.1)); zones];
            point.tether = 0.0;
        }
        if index + 2 == self.stages.len() && point.tether == 0.0 {
            climb.pass(point, &[], true).await;
        }
        climb.run(point).await;
        let (seen, alike) = (&mut self.stages[index].seen, 3e-7 * self.model.money_scale);
        let is_new = seen.iter().all(|height| (height - point.value).abs() > alike);
        seen.push(point.value);
        is_new && self.is_near_record(index, point.value)
    }

    fn is_near_record(&self, index: usize, value: f64) -> bool {
        let stage = &self.stages[index];
        !stage.seen.iter().any(|height| *height > value + stage.margin * self.model.money_scale)
    }

    /// Brings a point inside the limits and prices it truly. Returns it if it is the best so far.
    async fn keep(&mut self, mut point: Point) -> Option<&Point> {
        let (plots, first) = (self.model.plots.len(), point.design.rates[0]);
        point.design.rates.resize(plots, first);
        self.tanks.repair(self.model, &mut point.design);
        point.value = self.model.profit(&point.design);
        self.board.spend(plots).await;
        self.best.as_ref().is_none_or(|best| point.value > best.value).then(|| &*self.best.insert(point))
    }

    /// Random blends with a source of every nutrient, or the best so far with one blend drawn afresh.
    fn start(&mut self) -> Point {
        let (model, random) = (self.model, &mut self.random);
        let mut shares = self.tanks.filled(|_| random_blend(model, random));
        if let Some(best) = self.best.as_ref().filter(|_| self.tanks.free().len() > 1 && random.chance(0.3)) {
            let fresh = self.tanks.fixed.len() + random.below(self.tanks.free().len());
            let kept = best.design.shares.iter().enumerate().filter(|(blend, _)| *blend != fresh);
            kept.for_each(|(blend, own)| shares[blend].clone_from(own));
        }
        self.tanks.repair_shares(model, &mut shares);
        // Enough to give about half of what the crop needs. Far more would start on the level ground of a dead crop.
        let strength = delivered(&model.mixtures(&shares), &[1.0; 4]);
        let ample = (0..4).map(|at| 0.5 * model.nutrient_scale[at] / strength[at]).fold(f64::INFINITY, f64::min);
        let ample = [ample.clamp(model.min_rate, model.max_rate); 4];
        if model.budget.is_infinite() || self.starts % 4 != 1 {
            return Point { design: Design { shares, rates: vec![ample] }, ..Point::default() };
        }
        // A tight budget may be best spent on a few zones. Only a tether keeps a choice of them from being undone.
        let (zones, fed) = (self.climb(0).zones(), self.random.between(0.3, 1.0));
        let rates = (0..zones).map(|_| if zones == 1 || self.random.chance(fed) { ample } else { [model.min_rate; 4] });
        Point { design: Design { shares, rates: rates.collect() }, tether: first_tether(model), ..Point::default() }
    }
}

fn random_blend(model: &Model, random: &mut Random) -> Vec<f64> {
    let mut shares = vec![0.0; model.products.len()];
    for nutrient in 0..4 {
        let sources: Vec<usize> =
            model.usable.iter().copied().filter(|&at| model.products[at][nutrient] > 0.0).collect();
        let choices = if sources.is_empty() { &model.usable } else { &sources };
        let (a, b) = (*random.pick(choices), *random.pick(choices));
        let (first, second) = (&model.products[a], &model.products[b]);
        let better_buy = if first[nutrient] * second[PRICE] >= second[nutrient] * first[PRICE] { a } else { b };
        let weight = random.exponential();
        shares[better_buy] += weight * weight + 1e-3;
    }
    Design::normalise(&mut shares);
    shares
}

/// Plots at even steps of area, with the field sorted by which nutrients are short, so that every kind is there.
fn sample(model: &Model, size: usize) -> Vec<Plot> {
    sample_places(model, size).into_iter().map(|at| Plot { weight: 1.0 / size as f64, ..model.plots[at] }).collect()
}

pub fn sample_places(model: &Model, size: usize) -> Vec<usize> {
    let mean = [0, 1, 2, 3].map(|at| model.plots.iter().map(|plot| plot.weight * plot.soil[at]).sum::<f64>());
    let kind = |plot: &Plot| (0..4).fold(0.0, |kind, at| 2.0 * kind + f64::from(plot.soil[at] > mean[at]));
    let keys: Vec<f64> = model.plots.iter().map(|plot| kind(plot) + plot.soil[0] / (1.0 + plot.soil[0])).collect();
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.order_by_figure(|&at| keys[at]);
    let (mut places, mut covered) = (Vec::with_capacity(size), 0.0);
    for at in order {
        covered += model.plots[at].weight;
        while places.len() < size && (places.len() as f64 + 0.5) / (size as f64) < covered {
            places.push(at);
        }
    }
    places
}
