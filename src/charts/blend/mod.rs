//! The charts of the Blend planner.
