//! The checker's quick tests. Every certificate here has the right hashes unless it says otherwise.

mod arithmetic;
mod command;
mod logic;
mod logics;
mod odes;
mod programs;
mod properties;
mod reading;
mod steps;
#[path = "../support/mod.rs"]
mod support;
mod thresholds;
