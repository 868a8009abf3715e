//! What a planner tells the engine and the Compare screen about each of its methods.

use std::collections::BTreeMap;

use super::figures::plain;
use super::json::suggest;
use super::problem::Problem;

pub struct Method {
    pub name: &'static str,
    pub title: &'static str,
    /// False for a method that gives the same plan whatever the seed.
    pub seeded: bool,
    pub parameters: &'static [Parameter],
}

pub struct Parameter {
    pub name: &'static str,
    pub label: &'static str,
    pub default: f64,
    pub min: f64,
    pub max: f64,
    pub whole: bool,
}

impl Parameter {
    pub const fn count(name: &'static str, label: &'static str, default: u32, min: u32, max: u32) -> Self {
        Self { name, label, default: default as f64, min: min as f64, max: max as f64, whole: true }
    }

    pub const fn real(name: &'static str, label: &'static str, default: f64, min: f64, max: f64) -> Self {
        Self { name, label, default, min, max, whole: false }
    }
}

/// A value for every parameter of one method.
#[derive(Clone, Debug, Default)]
pub struct Settings(BTreeMap<&'static str, f64>);

impl Settings {
    pub fn real(&self, name: &str) -> f64 {
        self.0[name]
    }

    pub fn count(&self, name: &str) -> usize {
        self.0[name] as usize
    }
}

impl Method {
    pub const BEST: Self = Self { name: "best", title: "Windrow", seeded: true, parameters: &[] };

    pub fn find(methods: &'static [Method], name: &str) -> Result<&'static Method, Problem> {
        methods.iter().find(|method| method.name == name).ok_or_else(|| {
            let names: Vec<&str> = methods.iter().map(|method| method.name).collect();
            Problem::with(
                "method",
                format!("This planner has no method called \"{name}\""),
                format!("Use one of: {}", names.join(", ")),
            )
        })
    }

    /// The defaults, with `changes` laid over them.
    pub fn settings(&self, changes: &BTreeMap<String, f64>) -> Result<Settings, Problem> {
        let mut values: BTreeMap<_, _> = self.parameters.iter().map(|known| (known.name, known.default)).collect();
        for (name, &value) in changes {
            let place = format!("{}.{name}", self.name);
            let Some(parameter) = self.parameters.iter().find(|known| known.name == name) else {
                let known: Vec<&str> = values.keys().copied().collect();
                return Err(Problem::with(
                    place,
                    format!("{} has no such parameter", self.name),
                    suggest(name, &known),
                ));
            };
            if !(parameter.min..=parameter.max).contains(&value) || (parameter.whole && value.fract() != 0.0) {
                let kind = if parameter.whole { "a whole number" } else { "a number" };
                let remedy = format!("Enter {kind} from {} to {}", plain(parameter.min), plain(parameter.max));
                return Err(Problem::with(place, format!("{} is not allowed", plain(value)), remedy));
            }
            values.insert(parameter.name, value);
        }
        Ok(Settings(values))
    }
}
