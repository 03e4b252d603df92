//! Goals, the steps between them, and finished proofs.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

mod backward;
mod cache;

pub use backward::{
    Attempt, Stuck, apply, extended, fresh_name, proves, stuck, subgoals, unused_name, without,
};
pub use cache::Cache;
