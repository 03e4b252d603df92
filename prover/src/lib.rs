//! Proof search. Nothing here is trusted: a result counts only once `dlcheck` has accepted it.

mod algebra;
mod arithmetic;
mod goal;
mod logics;
mod meter;
mod modes;
mod ode;
mod refutation;
mod search;
mod witness;

pub use meter::Meter;
pub use search::{Outcome, prove, vacuity};
