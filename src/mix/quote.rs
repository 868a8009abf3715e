//! What a buyer pays for grain of a given quality, allowing for the error of the test.

use super::gauge::Gauge;
use super::schedule::Terms;
use crate::common::quality::Quality;

/// Prices are per unit of grain as loaded, so after any shrink.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quote {
    /// If every test reads true.
    pub posted: f64,
    pub expected: f64,
    pub variance: f64,
    /// That no test lands on worse terms than the true quality earns.
    pub chance: f64,
}

/// Means over the tests, of the weight kept (w) and the price before shrink (p). A refused load keeps no weight.
#[derive(Clone, Copy, Default)]
pub struct Moments {
    pub w: f64,
    pub pw: f64,
    ww: f64,
    pww: f64,
    ppww: f64,
}

impl Moments {
    pub fn of(outcomes: &[(f64, Option<Terms>)]) -> Self {
        let mut sum = Self::default();
        for (chance, Terms { amount: p, kept: w }) in
            outcomes.iter().filter_map(|&(chance, terms)| Some((chance, terms?)))
        {
            sum.w += chance * w;
            sum.pw += chance * p * w;
            sum.ww += chance * w * w;
            sum.pww += chance * p * w * w;
            sum.ppww += chance * p * p * w * w;
        }
        sum
    }

    /// Joins two independent tests: their amounts add and their weights multiply.
    fn and(self, other: Self) -> Self {
        Self {
            w: self.w * other.w,
            pw: self.pw * other.w + self.w * other.pw,
            ww: self.ww * other.ww,
            pww: self.pww * other.ww + self.ww * other.pww,
            ppww: self.ppww * other.ww + 2.0 * self.pww * other.pww + self.ww * other.ppww,
        }
    }
}

/// The quote, or the first attribute for which grain of this quality is refused.
pub fn quote<'a>(
    base: f64,
    gauges: &'a [Gauge],
    quality: &Quality,
    deviation: impl Fn(&str) -> f64,
) -> Result<Quote, &'a str> {
    let mut moments = Moments::of(&[(1.0, Some(Terms { amount: base, kept: 1.0 }))]);
    let (mut posted, mut chance) = (Terms::NEUTRAL, 1.0);
    for gauge in gauges {
        let truth = *quality.get(&gauge.attribute).ok_or(gauge.attribute.as_str())?;
        let aimed = gauge.terms(truth).ok_or(gauge.attribute.as_str())?;
        let outcomes = gauge.outcomes(truth, deviation(&gauge.attribute));
        let as_good = outcomes.iter().filter(|(_, terms)| terms.is_some_and(|terms| terms.is_as_good_as(aimed)));
        chance *= as_good.map(|(chance, _)| chance).sum::<f64>();
        posted = posted.and(aimed);
        moments = moments.and(Moments::of(&outcomes));
    }
    let variance = (moments.ppww - moments.pw * moments.pw).max(0.0);
    Ok(Quote { posted: posted.price(base), expected: moments.pw, variance, chance })
}
