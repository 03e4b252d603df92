//! Proof search. Nothing here is trusted: a result counts only once `dlcheck` has accepted it.

mod decision;
mod logics;
mod modes;
mod ode;
mod refutation;
mod report;
mod search;

pub use decision::{Decision, decide};
pub use dlcert_algebra::Meter;
pub use report::{OpenGoal, Options, Outcome, Report};
pub use search::{prove, prove_with, vacuity};
