//! What the planners' solvers share: the shape of a search, seeded randomness and the LP solver.

pub mod lp;
mod planner;
pub mod random;
pub mod sliced;

pub use planner::{Planner, Study};

use crate::common::problem::Problems;
use crate::common::standing::{Diversity, Standing};

/// A solver that does one slice of work per call: from about 0.05 to 20 ms. Its caller owns the loop and the clock.
pub trait Search {
    type Plan;

    fn step(&mut self) -> Result<Step, Problems>;

    /// The figures of the best plan so far, once there is one.
    fn standing(&self) -> Option<Standing>;

    /// The best plan so far, not yet checked.
    fn plan(&self) -> Option<Self::Plan>;

    /// The share of the method's own count of work that is done. It passes 1 in overtime.
    fn progress(&self) -> f64;

    /// How unlike its best member the population is, for a method that has one. Compare asks after every step,
    /// off the clock, so answer only at the generations worth charting.
    fn diversity(&self) -> Option<Diversity> {
        None
    }

    /// What the reader should know about how this method treated the scenario.
    fn notes(&self) -> Vec<String> {
        Vec::new()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Working,
    /// The method has done its own count of work, and could use more time if there is any.
    Overtime,
    Finished,
}

impl Step {
    /// Where a method stands that may go on improving for up to `patience` times its own count of work.
    pub fn after(progress: f64, patience: f64) -> Self {
        match progress {
            _ if progress >= patience => Self::Finished,
            _ if progress >= 1.0 => Self::Overtime,
            _ => Self::Working,
        }
    }
}
