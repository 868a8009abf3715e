use crate::fertilize::scenario::MOST_BLENDS;

/// One site's rate of each blend. Those past the number of blends mean nothing.
pub type Rates = [f64; MOST_BLENDS];

/// The thesis's two tables: A, each blend's share of each product, and V, each site's rate of each blend.
#[derive(Clone, Debug, Default)]
pub struct Design {
    pub shares: Vec<Vec<f64>>,
    pub rates: Vec<Rates>,
}

impl Design {
    /// The rates as the checker takes them.
    pub fn rate_rows(&self) -> Vec<&[f64]> {
        self.rates.iter().map(|rates| &rates[..self.shares.len()]).collect()
    }

    /// Scales a blend's shares to add up to 1, unless it holds nothing.
    pub fn normalise(shares: &mut [f64]) {
        let total: f64 = shares.iter().sum();
        if total > 0.0 {
            shares.iter_mut().for_each(|share| *share /= total);
        }
    }
}
