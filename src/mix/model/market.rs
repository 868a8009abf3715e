//! What every compilation of one farm shares: the beliefs, and each buyer's prices in the search's form.

use std::rc::Rc;

use super::curve::Curves;
use super::pool::Pools;
use super::scale::Scale;
use super::surface::Surface;
use super::tariff::Tariff;
use crate::common::crop::Crop;
use crate::mix::check::Checker;
use crate::mix::estimates::Beliefs;
use crate::mix::gauge::Gauge;
use crate::mix::offer::Offer;
use crate::mix::scenario::Scenario;

/// One crop's cash bid at an elevator, or a contract.
#[derive(Clone)]
pub struct Buyer {
    pub elevator: usize,
    pub contract: Option<usize>,
    /// Its place in `Scenario::bin_crops`.
    pub crop: usize,
    pub offer: Rc<Offer>,
    pub tariff: Rc<Tariff>,
}

#[derive(Clone)]
pub struct Market {
    pub scenario: Rc<Scenario>,
    pub beliefs: Rc<Beliefs>,
    /// Each bin's place in `Scenario::bin_crops`.
    pub crops: Vec<usize>,
    /// By bin, then attribute, on the scale that averages by weight.
    pub readings: Vec<Vec<f64>>,
    pub buyers: Vec<Buyer>,
    pub pools: Pools,
    /// The highest base price, which sets the scale of the search's tolerances.
    pub price: f64,
    attributes: Vec<String>,
    pub(super) curves: Curves,
}

impl Market {
    pub fn new(scenario: &Rc<Scenario>) -> Rc<Self> {
        Self::believing(scenario, Beliefs::of(scenario))
    }

    pub fn believing(scenario: &Rc<Scenario>, beliefs: Beliefs) -> Rc<Self> {
        let (checker, crops) = (Checker::believing(scenario, Rc::new(beliefs)), scenario.bin_crops());
        let place = |crop: Option<&str>| crops.iter().position(|&known| Crop::is_same(known, crop));
        let prices = scenario.elevators.iter().flat_map(|elevator| elevator.sheets()).map(|sheet| sheet.base_price);
        let price = prices.chain(scenario.contracts.iter().map(|contract| contract.price)).fold(0.0, f64::max);
        let mut market = Self {
            scenario: scenario.clone(),
            beliefs: checker.beliefs.clone(),
            crops: scenario.bins.iter().filter_map(|bin| place(bin.crop())).collect(),
            readings: vec![Vec::new(); scenario.bins.len()],
            buyers: Vec::new(),
            pools: Pools::default(),
            price: if price > 0.0 { price } else { 1.0 },
            attributes: Vec::new(),
            curves: Curves::default(),
        };
        let cash = (0..scenario.elevators.len()).flat_map(|at| crops.iter().map(move |&crop| (at, None, crop)));
        let contracts = scenario.contracts.iter().enumerate().filter_map(|(number, contract)| {
            Some((checker.elevator_number(&contract.elevator)?, Some(number), scenario.contract_crop(contract)))
        });
        for (elevator, contract, crop) in cash.chain(contracts) {
            let name = contract.map(|number| scenario.contracts[number].name.as_str());
            if let (Ok(mut offer), Some(crop)) = (checker.offer(elevator, name, crop), place(crop)) {
                if offer.is_contract && offer.tiers[0].gauges.iter().all(|gauge| market.is_certain(&gauge.attribute)) {
                    // No load can miss, so the cash bid behind the contract does not matter.
                    offer.tiers.truncate(1);
                }
                let tariff = Rc::new(market.tariff(&offer, elevator, crop));
                market.buyers.push(Buyer { elevator, contract, crop, offer: Rc::new(offer), tariff });
            }
        }
        market.pools = Pools::new(&mut market, &checker);
        Rc::new(market)
    }

    pub fn checker(&self) -> Checker<'_> {
        Checker::believing(&self.scenario, self.beliefs.clone())
    }

    /// The attribute's column in `readings`.
    pub fn column(&mut self, attribute: &str) -> usize {
        self.attributes.iter().position(|known| known == attribute).unwrap_or_else(|| {
            let belief = &self.beliefs[attribute];
            for (bin, readings) in self.readings.iter_mut().enumerate() {
                readings.push(belief.blending.to_linear(belief.bin(bin).mean));
            }
            self.attributes.push(attribute.into());
            self.attributes.len() - 1
        })
    }

    pub fn bins_of(&self, crop: usize) -> impl Iterator<Item = usize> + Clone {
        (0..self.crops.len()).filter(move |&bin| self.crops[bin] == crop)
    }

    /// The lowest and highest result that a mix of a crop can have. Any will do if its bins are empty and untested.
    pub fn span(&self, crop: usize, attribute: &str) -> (f64, f64) {
        let belief = &self.beliefs[attribute];
        let (low, high) = belief.span(self.bins_of(crop));
        if low <= high { (low, high) } else { (belief.blending.to_result(-1.0), belief.blending.to_result(-1.0)) }
    }

    fn is_certain(&self, attribute: &str) -> bool {
        self.beliefs[attribute].test_variance == 0.0 && !self.beliefs[attribute].is_shared()
    }

    /// Scales that say only where a load may be aimed, and where a test with no error makes its price jump.
    /// A blank test gives one bin an error, and loads of the others still meet those jumps.
    pub fn cuts(&mut self, offer: &Offer, elevator: usize, crop: usize) -> Vec<Scale> {
        let cuts = |attribute: &str| {
            let (column, span) = (self.column(attribute), self.span(crop, attribute));
            let jumps = self.beliefs[attribute].can_be_certain(self.bins_of(crop), elevator);
            Scale::cuts(offer, attribute, column, span, jumps)
        };
        offer.attributes().into_iter().map(cuts).collect()
    }

    fn tariff(&mut self, offer: &Offer, elevator: usize, crop: usize) -> Tariff {
        let (beliefs, gauges) = (self.beliefs.clone(), &offer.tiers[0].gauges);
        // Smooth scales cut three bins into as many cells as the product of their bands, which a surface does not.
        let uncertain = gauges.iter().filter(|gauge| !self.is_certain(&gauge.attribute)).count();
        let is_separable = offer.tiers.len() == 1
            && gauges.iter().all(|gauge| gauge.is_plain() && !beliefs[&gauge.attribute].is_shared())
            && (uncertain < 2 || self.scenario.mixing.max_bins < 3);
        let scale = |gauge: &Gauge| {
            let (column, span) = (self.column(&gauge.attribute), self.span(crop, &gauge.attribute));
            Scale::new(gauge, column, span, beliefs[&gauge.attribute].test_variance.sqrt(), self.price)
        };
        let scales = if is_separable { gauges.iter().map(scale).collect() } else { self.cuts(offer, elevator, crop) };
        let surface = (!is_separable).then(|| Surface::new(self, offer, elevator, crop));
        let taints = offer.defects().iter().map(|defect| {
            let amount = (!defect.refused).then_some(defect.amount);
            (self.scenario.bins.iter().map(|bin| bin.has(defect)).collect(), amount)
        });
        Tariff { base: offer.tiers[0].base, scales, surface, taints: taints.collect() }
    }
}
