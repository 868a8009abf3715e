//! What every planner's data has in common: problems with input, units, grain quality and written figures.

pub mod audit;
pub mod crop;
pub mod fields;
pub mod figures;
pub mod json;
pub mod kind;
pub mod method;
pub mod normal;
pub mod order;
#[cfg(feature = "browser")]
pub mod piece;
pub mod problem;
pub mod quality;
pub mod schedule;
pub mod sense;
pub mod standing;
pub mod table;
pub mod toxin;
pub mod units;
