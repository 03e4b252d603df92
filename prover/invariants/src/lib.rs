//! Candidates for invariants, variants and instances. Nothing here builds a proof.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

pub mod ellipsoid;
pub mod flows;
mod friction;
pub mod instances;
pub mod liveness;
pub mod loops;
pub mod modes;
