//! The methods of Li, Bonyadi, Michalewicz and Barone (2014). `docs/blend-methods.md` lists the choices made where
//! the paper is silent.

mod evolution;
mod heuristic;
mod hybrid;
mod protein;

pub use heuristic::Heuristic;
pub use hybrid::Hybrid;
