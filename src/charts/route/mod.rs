//! The charts of the Route planner.
