//! Proof search. Nothing here is trusted: a result counts only once `dlcheck` has accepted it.

mod logics;
mod modes;
mod ode;
mod refutation;
mod search;

pub use dlcert_algebra::Meter;
pub use search::{Outcome, prove, vacuity};
