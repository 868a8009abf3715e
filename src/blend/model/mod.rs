//! The harvest in numbers, as all three methods see it.

mod factors;
mod greedy;
mod harvest;
mod ledger;
mod relaxation;
mod simplex;

pub use harvest::{Harvest, split_limit};
pub use ledger::{Draft, Ledger};
pub use relaxation::{Relaxation, State};
pub use simplex::Outcome;
