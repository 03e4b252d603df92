//! Exact numbers and polynomials, traversals of syntax, and the meter of effort.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

mod atoms;
mod condition;
mod factors;
mod ideal;
pub mod lie;
mod linear;
mod meter;
mod monomial;
pub mod normal;
mod number;
mod poly;
pub mod real;
pub mod rebuild;
mod rounds;
pub mod shape;
pub mod simplex;
pub mod templates;
#[cfg(test)]
mod tests;

pub use atoms::{Atoms, rational_term};
pub use condition::{Condition, Known};
pub use ideal::Ideal;
pub use linear::{Echelon, Row, null_space};
pub use meter::{MILLISECOND, Meter};
pub use monomial::{Monomial, monomials_up_to};
pub use number::{bits, content, simplest_within, to_float};
pub use poly::{HIGHEST_DEGREE, Poly};
pub use rounds::{Round, rounds};

pub type Rational = dashu_ratio::RBig;

/// The number of a variable or opaque atom in its [`Atoms`].
pub type Var = u32;
