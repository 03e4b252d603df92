//! Exact polynomials for the search, and their translation to and from terms.

mod atoms;
mod poly;

pub(crate) use atoms::{Atoms, rational_term};
pub(crate) use poly::{Monomial, Poly};

pub(crate) type Rational = dashu_ratio::RBig;

/// The number of a variable or opaque atom in its [`Atoms`].
pub(crate) type Var = u32;
