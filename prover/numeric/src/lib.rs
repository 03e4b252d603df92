//! Floats, which only ever guide the search.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

pub mod dense;
pub mod sos;
