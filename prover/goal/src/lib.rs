//! Goals, the steps between them, and finished proofs.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

mod backward;
mod cache;
mod definitions;
mod derivation;
mod goal;
mod pending;
mod position;
mod refolding;
mod steps;

pub use backward::{
    Attempt, Stuck, apply, extended, fresh_name, proves, stuck, subgoals, unused_name, without,
};
pub use cache::Cache;
pub use definitions::{Body, Definition, Definitions, symbols};
pub use derivation::{BROKEN_SUBGOAL, Bound, Derivation, Derived, Failure};
pub use goal::{Binding, Goal, Label};
pub use pending::{
    as_pending, behind_pending, carried_out, is_admissible, marked, pending, shown_name, stand_in,
    tidied, view,
};
pub use position::{Part, Position};
pub use steps::Principal;
