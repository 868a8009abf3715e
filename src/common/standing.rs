use serde::{Deserialize, Serialize};

use super::order::Order;

/// The three figures that every plan has.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Standing {
    pub objective: f64,
    /// The same figure for doing it the plain way.
    pub baseline: f64,
    /// Proven: no plan does better.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bound: Option<f64>,
}

impl Standing {
    /// The bound to publish beside the checker's `objective`, where `sign` is 1 if more is better and -1 if less is.
    /// A plan that beats its bound by more than rounding exposes a faulty proof.
    pub fn checked_bound(&self, objective: f64, sign: f64) -> Result<Option<f64>, Vec<String>> {
        match self.bound {
            Some(bound) if sign * (objective - bound) > 1e-7 * (1.0 + objective.abs()) => {
                Err(vec![format!("It is worth {objective}, beyond its own bound of {bound}")])
            }
            bound => Ok(bound.map(|bound| if sign * (objective - bound) > 0.0 { objective } else { bound })),
        }
    }
}

/// One generation's distances from its best member, as in Figure 7 of Noor et al. (2022).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diversity {
    pub generation: usize,
    pub best: f64,
    pub mean: f64,
    /// Between chromosomes.
    pub genotypic: Spread,
    /// Between the plans that they decode to.
    pub phenotypic: Spread,
}

/// The five figures of a box plot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Spread {
    pub min: f64,
    pub lower_quartile: f64,
    pub median: f64,
    pub upper_quartile: f64,
    pub max: f64,
}

impl Spread {
    pub fn of(mut values: Vec<f64>) -> Self {
        values.order_by_figure(|figure| *figure);
        let Some(last) = values.len().checked_sub(1) else { return Self::default() };
        let at = |share: f64| {
            let place = share * last as f64;
            let (low, high) = (values[place.floor() as usize], values[place.ceil() as usize]);
            low + (high - low) * place.fract()
        };
        Self { min: at(0.0), lower_quartile: at(0.25), median: at(0.5), upper_quartile: at(0.75), max: at(1.0) }
    }
}
