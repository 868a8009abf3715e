//! The charts of the Fertilize planner.
