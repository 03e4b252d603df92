//! Exact polynomials for the search, and their translation to and from terms.

mod atoms;
mod ideal;
mod linear;
mod monomial;
mod number;
mod poly;
#[cfg(test)]
mod tests;

pub(crate) use atoms::{Atoms, rational_term};
pub(crate) use ideal::Ideal;
pub(crate) use linear::{Echelon, Row, null_space};
pub(crate) use monomial::{Monomial, monomials_up_to};
pub(crate) use number::{bits, content, simplest_within, to_float};
pub(crate) use poly::{HIGHEST_DEGREE, Poly};

pub(crate) type Rational = dashu_ratio::RBig;

/// The number of a variable or opaque atom in its [`Atoms`].
pub(crate) type Var = u32;
