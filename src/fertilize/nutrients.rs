use serde::{Deserialize, Serialize};

pub const KEYS: [&str; 4] = ["n", "p", "k", "s"];
pub const NAMES: [&str; 4] = ["nitrogen", "phosphate", "potash", "sulphur"];
pub const SYMBOLS: [&str; 4] = ["N", "P₂O₅", "K₂O", "S"];

/// One value for each of nitrogen, phosphate (P2O5), potash (K2O) and sulphur.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Nutrients<T = f64> {
    pub n: T,
    pub p: T,
    pub k: T,
    pub s: T,
}

impl<T> Nutrients<T> {
    pub fn each(&self) -> [&T; 4] {
        [&self.n, &self.p, &self.k, &self.s]
    }
}

impl<T: Copy> Nutrients<T> {
    pub fn values(&self) -> [T; 4] {
        [self.n, self.p, self.k, self.s]
    }
}

impl<T> From<[T; 4]> for Nutrients<T> {
    fn from([n, p, k, s]: [T; 4]) -> Self {
        Self { n, p, k, s }
    }
}
