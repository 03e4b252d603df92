//! Derived rules. Each takes one step, and searches for nothing but arithmetic.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

pub mod assignment;
pub mod assumed_goals;
pub mod conditional;
pub mod constants;
pub mod derivatives;
pub mod differential;
pub mod elimination;
pub mod equations;
pub mod execution;
pub mod ghosts;
pub mod invariance;
pub mod lemmas;
pub mod liveness;
pub mod loops;

pub mod magnitudes;
pub mod names;
pub mod programs;
pub mod propositional;
pub mod quantifiers;
pub mod rewrite;
pub mod solution;
pub mod solving;
pub mod substitution;
pub mod tautology;
pub mod unfolding;
