//! Floating-point guesses. They choose what is tried, and never enter a proof.

mod condition;
mod points;
mod simulation;
mod tape;

pub(super) use condition::Condition;
pub(super) use points::Solver;
pub(super) use simulation::Runs;
pub(super) use tape::{Space, Tape};

/// A value for each variable of a [`Space`].
pub(super) type Point = Vec<f64>;
