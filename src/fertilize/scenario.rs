//! A field as its scenario file states it. `docs/fertilize.md` gives the meaning of each field.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::nutrients::Nutrients;
use super::response::Response;
use crate::common::json::is_default;
use crate::common::units::{Notation, Units};

pub const MOST_BLENDS: usize = 4;
/// How far a plan's shares, rates and nutrients may stray from their rules.
pub const TOLERANCE: f64 = 1e-6;

/// Product name to its fraction of a blend's mass.
pub type Shares = BTreeMap<String, f64>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scenario {
    pub format: u32,
    pub kind: String,
    pub name: String,
    pub units: Units,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    /// Only for converting between units.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pounds_per_bushel: Option<f64>,
    pub crop: Crop,
    pub products: Vec<Product>,
    pub spreader: Spreader,
    /// These take the spreader's first tanks.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fixed_blends: Vec<FixedBlend>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub budget: Option<f64>,
    /// The most of each nutrient that any site may be given, in mass per area.
    #[serde(default, skip_serializing_if = "is_default")]
    pub caps: Nutrients<Option<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub boundary: Option<Value>,
    pub sites: Vec<Site>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Crop {
    #[serde(default)]
    pub name: String,
    pub price: f64,
    pub max_yield: f64,
    pub response: Nutrients<Curve>,
}

/// Trial points, where there are any, replace the two coefficients.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Curve {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub curvature: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub overdose: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub points: Vec<TrialPoint>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TrialPoint {
    /// Soil plus fertilizer, as a fraction of the optimum.
    pub supply: f64,
    /// As a fraction of the full yield.
    #[serde(rename = "yield")]
    pub crop_yield: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Product {
    pub name: String,
    pub price: f64,
    /// In percent.
    pub analysis: Nutrients,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Spreader {
    pub blends: u32,
    pub min_rate: f64,
    pub max_rate: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FixedBlend {
    pub name: String,
    pub shares: Shares,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Site {
    pub name: String,
    pub area: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub environment: Option<f64>,
    pub soil: Nutrients,
    pub optimum: Nutrients,
    /// Longitude and latitude.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shape: Option<Value>,
}

impl Scenario {
    pub fn notation(&self) -> Notation {
        Notation::new(self.units, self.currency.as_deref())
    }

    pub fn area(&self) -> f64 {
        self.sites.iter().map(|site| site.area).sum()
    }

    pub fn responses(&self) -> [Response; 4] {
        self.crop.response.each().map(Response::of)
    }

    /// A blend's shares in the order of the products.
    pub fn in_product_order(&self, shares: &Shares) -> Vec<f64> {
        self.products.iter().map(|product| shares.get(&product.name).copied().unwrap_or(0.0)).collect()
    }

    /// The analysis, in percent, and the price of a blend whose shares are in the order of the products.
    pub fn mixture(&self, shares: &[f64]) -> (Nutrients, f64) {
        let mean = |figure: &dyn Fn(&Product) -> f64| {
            self.products.iter().zip(shares).map(|(product, share)| figure(product) * share).sum::<f64>()
        };
        let analysis = [0, 1, 2, 3].map(|nutrient| mean(&|product| product.analysis.values()[nutrient]));
        (analysis.into(), mean(&|product| product.price))
    }
}

impl Site {
    /// Per area, when no nutrient is short.
    pub fn full_yield(&self, crop: &Crop) -> f64 {
        crop.max_yield * self.environment.unwrap_or(1.0)
    }

    /// Soil plus `applied`, as fractions of the optimum.
    pub fn supply(&self, applied: [f64; 4]) -> [f64; 4] {
        let (soil, optimum) = (self.soil.values(), self.optimum.values());
        [0, 1, 2, 3].map(|nutrient| (soil[nutrient] + applied[nutrient]) / optimum[nutrient])
    }
}
