//! Floats, which only ever guide the search.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

pub mod builtin;
mod condition;
pub mod dense;
mod newton;
mod points;
mod simulation;
pub mod sos;
mod tape;

pub use condition::Condition;
pub use newton::{Newton, Style};
pub use points::Solver;
pub use simulation::{Integrator, Runs};
pub use tape::{Measured, Space, Tape};

/// A value for each variable of a [`Space`].
pub type Point = Vec<f64>;
