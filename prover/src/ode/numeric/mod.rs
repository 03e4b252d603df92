//! Floating-point guesses. They choose what is tried, and never enter a proof.

mod condition;
mod points;
mod simulation;
mod tape;

pub(crate) use condition::Condition;
pub(crate) use points::Solver;
pub(crate) use simulation::{Integrator, Runs};
pub(crate) use tape::{Space, Tape};

/// A value for each variable of a [`Space`].
pub(crate) type Point = Vec<f64>;
