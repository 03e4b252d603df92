//! The calculus. A [`crate::Rule`] and its arguments give an [`Inference`], which the step must fit.
//!
//! In the figures, `G` is the rest of the conclusion, on both sides, and `C` is the part of it in
//! which no variable that the program writes is free. `L e` is the Lie derivative of `e`.

mod arithmetic;
pub(crate) mod derivative;
mod existence;
#[doc(hidden)]
pub mod functions;
pub(crate) mod logic;
pub(crate) mod ode;
mod programs;
mod real_induction;
mod solution;
pub(crate) mod table;

#[allow(deprecated)]
pub use crate::released::Rule;
use crate::{Reason, sequent::Inference};
pub use real_induction::Chain;

type Outcome = Result<Inference, Reason>;
