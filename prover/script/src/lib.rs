//! Runs Bellerophon proof scripts.
//!
//! A script is run once, quickly: wherever it calls automation, or a step fails, the goal is put
//! aside as a task. The tasks are then searched in rounds of rising effort.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

mod branches;
mod hints;
mod interpreter;
mod lemmas;
mod lexer;
mod locating;
mod matching;
mod parser;
mod progress;
mod reading;
mod realignment;
mod run;
mod stability;
mod steps;
mod strategies;
mod syntax;
mod tactics;
mod tasks;
mod tree;

pub use progress::progress;
pub use reading::shortened;
pub use run::{Note, Run, Setting, run};
pub use syntax::Place;
pub use tactics::tactic_names;
pub use tasks::{Automation, Leftover};
