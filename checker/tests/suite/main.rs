//! The checker's quick tests. Every certificate here has the right hashes unless it says otherwise.

mod arithmetic;
mod command;
mod corpus;
mod existence;
mod functions;
mod games;
mod logic;
mod logics;
mod logics_later;
mod manual;
mod odes;
mod programs;
mod properties;
mod reading;
mod roots;
mod steps;
#[path = "../support/mod.rs"]
mod support;
mod thresholds;
