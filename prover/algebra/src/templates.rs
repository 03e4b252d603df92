//! Polynomials with unknown coefficients, and their sizes.

use crate::{Monomial, Var, monomials_up_to};

/// How many monomials there are up to a degree, or the greatest number if that is more.
pub fn monomial_count(variables: usize, degree: u32) -> usize {
    let grow = |count: usize, k: usize| Some(count.checked_mul(variables + k)? / k);
    (1..=degree as usize).try_fold(1, grow).unwrap_or(usize::MAX)
}

/// The monomials up to a degree in rising order, unless there are more than `most`.
pub fn template(variables: &[Var], degree: u32, most: usize) -> Option<Vec<Monomial>> {
    let is_small = monomial_count(variables.len(), degree) <= most;
    let mut monomials = is_small.then(|| monomials_up_to(variables, degree))?;
    monomials.sort();
    Some(monomials)
}
