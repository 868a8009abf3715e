//! Grain quality: what each attribute means, and how it blends.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::fields::fields;
use super::figures::{capitalised, trimmed};
use super::order::Order;
use super::units::Units;

/// A test result this close to a limit or a price step counts as on it.
pub const TOLERANCE: f64 = 1e-9;

/// Attribute name to test result.
pub type Quality = BTreeMap<String, f64>;
pub type Limits = BTreeMap<String, Limit>;

fields!(
    #[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
    #[serde(deny_unknown_fields)]
    pub struct Limit {
        #[serde(skip_serializing_if = "Option::is_none")]
        #[field("from", Inherited)]
        pub min: Option<f64>,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[field("up to", Inherited)]
        pub max: Option<f64>,
    }
);

impl Limit {
    pub fn admits(self, value: f64) -> bool {
        self.min.is_none_or(|min| value >= min - TOLERANCE) && self.max.is_none_or(|max| value <= max + TOLERANCE)
    }
}

/// How an attribute of a mixture follows from its parts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Blending {
    ByWeight,
    /// Falling number: the liquefaction number, 6000 / (FN - 50), is what averages by weight.
    Liquefaction,
}

impl Blending {
    /// A test result on a scale that averages by weight and rises with the result.
    pub fn to_linear(self, value: f64) -> f64 {
        match self {
            Self::ByWeight => value,
            Self::Liquefaction if value <= 50.0 => f64::NEG_INFINITY,
            Self::Liquefaction => -6000.0 / (value - 50.0),
        }
    }

    /// The slope of `to_linear` at a result.
    #[inline(always)]
    pub fn slope(self, value: f64) -> f64 {
        if self == Self::ByWeight { 1.0 } else { 6000.0 / ((value - 50.0) * (value - 50.0)) }
    }

    /// The slope at `value` over the slope at `other`, in one division or none.
    #[inline(always)]
    pub fn slope_ratio(self, value: f64, other: f64) -> f64 {
        if self == Self::ByWeight { 1.0 } else { ((other - 50.0) / (value - 50.0)).powi(2) }
    }

    /// How fast that slope falls, as a share of itself.
    pub fn curvature(self, value: f64) -> f64 {
        if self == Self::ByWeight { 0.0 } else { 2.0 / (value - 50.0) }
    }

    pub fn to_result(self, linear: f64) -> f64 {
        match self {
            Self::ByWeight => linear,
            Self::Liquefaction => 50.0 - 6000.0 / linear,
        }
    }

    /// The test result of a mixture of (quantity, result) parts.
    pub fn mix(self, parts: impl IntoIterator<Item = (f64, f64)>) -> f64 {
        let (mut total, mut sum) = (0.0, 0.0);
        for (quantity, value) in parts {
            total += quantity;
            sum += quantity * self.to_linear(value);
        }
        self.to_result(sum / total)
    }
}

/// The quality of a mixture of (quantity, quality) parts, in the attributes that they all have.
pub fn mixture(parts: &[(f64, &Quality)]) -> Quality {
    let Some((_, first)) = parts.first() else { return Quality::new() };
    let shared = first.keys().filter(|name| parts.iter().all(|(_, quality)| quality.contains_key(*name)));
    let mixed = |name: &String| {
        Attribute(name).blending().mix(parts.iter().map(|(quantity, quality)| (*quantity, quality[name])))
    };
    shared.map(|name| (name.clone(), mixed(name))).collect()
}

/// An attribute by its name in a scenario. Any name is allowed; the usual ones have units and ranges.
#[derive(Clone, Copy)]
pub struct Attribute<'a>(pub &'a str);

impl Attribute<'_> {
    pub const USUAL: [&'static str; 13] = [
        "protein",
        "moisture",
        "test_weight",
        "falling_number",
        "don",
        "dockage",
        "screenings",
        "damage",
        "heat_damage",
        "foreign_material",
        "shrunken_and_broken",
        "splits",
        "oil",
    ];

    pub fn blending(self) -> Blending {
        // However it is spelt, a falling number must never be averaged.
        let letters: String = self.0.chars().filter(char::is_ascii_alphabetic).collect();
        match letters.to_lowercase().as_str() {
            "fallingnumber" | "fallingnumbers" | "fn" => Blending::Liquefaction,
            _ => Blending::ByWeight,
        }
    }

    pub fn is_toxin(self) -> bool {
        super::toxin::is_toxin(self.0)
    }

    fn is_percent(self) -> bool {
        let is_percent = |name: &str| {
            Self::USUAL.contains(&name.trim()) && !matches!(name.trim(), "test_weight" | "falling_number" | "don")
        };
        self.0.split('+').all(is_percent)
    }

    pub fn range(self) -> RangeInclusive<f64> {
        match self.blending() {
            Blending::Liquefaction => 60.0..=2000.0,
            Blending::ByWeight if self.is_percent() => 0.0..=100.0,
            Blending::ByWeight => 0.0..=1e6,
        }
    }

    /// The name inside a sentence.
    pub fn words(self) -> String {
        if self.0 == "don" { "DON".into() } else { self.0.replace('_', " ").replace('+', " + ").replace("  ", " ") }
    }

    pub fn label(self) -> String {
        capitalised(&self.words())
    }

    pub fn unit(self, units: Units) -> &'static str {
        match (self.0, units) {
            ("test_weight", Units::Us) => "lb/bu",
            ("test_weight", Units::Metric) => "kg/hL",
            ("don", _) => "ppm",
            ("aflatoxin", _) => "ppb",
            _ if self.blending() == Blending::Liquefaction => "s",
            _ if self.is_percent() => "%",
            _ => "",
        }
    }

    /// A result with its unit, where that does not depend on the unit system.
    pub fn show(self, value: f64) -> String {
        match self.unit(Units::Us) {
            "%" => format!("{}%", trimmed(value, 2)),
            "s" => format!("{} s", trimmed(value, 1)),
            "" | "lb/bu" => trimmed(value, 2),
            unit => format!("{} {unit}", trimmed(value, 2)),
        }
    }
}

/// A quality in words: "protein 12.5%, moisture 13%".
pub fn describe(quality: &Quality) -> String {
    let mut results: Vec<(&String, &f64)> = quality.iter().collect();
    results.order_by_key(|(name, _)| *name != "protein");
    let words: Vec<String> = results
        .iter()
        .map(|(name, value)| format!("{} {}", Attribute(name).words(), Attribute(name).show(**value)))
        .collect();
    words.join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn falling_number_blends_through_the_liquefaction_number() {
        for name in ["falling_number", "Falling Number", "FN"] {
            assert_eq!(Attribute(name).blending().mix([(1.0, 400.0), (1.0, 220.0)]).round(), 279.0);
        }
        assert_eq!(Attribute("protein").blending().mix([(3.0, 12.0), (1.0, 16.0)]), 13.0);
    }
}
