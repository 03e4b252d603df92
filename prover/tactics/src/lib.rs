//! Derived rules. Each takes one step, and searches for nothing but arithmetic.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

pub mod elimination;
pub mod solution;
