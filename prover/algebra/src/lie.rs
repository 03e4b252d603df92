//! The Lie derivative.

use crate::{Poly, Var};

/// How fast `poly` changes. `rate` is asked about each of its variables; it gives zero
/// for a constant, and `None` where no rate is known.
pub fn derivative(poly: &Poly, mut rate: impl FnMut(Var) -> Option<Poly>) -> Option<Poly> {
    poly.variables().into_iter().try_fold(Poly::default(), |sum, var| {
        let rate = rate(var)?;
        Some(if rate.is_zero() { sum } else { &sum + &(&poly.derivative(var) * &rate) })
    })
}
