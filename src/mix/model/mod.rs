//! A scenario compiled for searching: things are numbered, and price sheets are turned into bands and curves.

mod cells;
mod chancing;
mod curvature;
mod curve;
mod exact;
mod farm;
mod hauls;
mod market;
mod pool;
mod pro_rata;
mod ratios;
mod sampling;
mod scale;
mod smooth;
mod surface;
mod tariff;

pub use cells::{Cells, SHARE_TOLERANCE, Shares};
pub use exact::ExactPrice;
pub use farm::{Choices, Farm, Outlet, SHORTLIST};
pub use hauls::{Haul, Loadout};
pub use market::Market;
pub use pool::Pools;
