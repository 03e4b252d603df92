//! Tubes: proved enclosures of a flow, as polynomials in time with remainders, piece by piece.
//! Floats choose the polynomials. The witnesses follow from them by calculation, with no search.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

mod conditions;
mod cuts;
pub mod decimal;
mod facts;
mod glue;
mod opaque;
mod piece;
mod ranges;
mod reach;
mod safety;
mod scene;
mod series;
mod setting;
mod smoothing;
mod start;
mod steps;
mod tube;
mod witness;

use dlcert_algebra::Meter;
use dlcert_arithmetic::Arithmetic;
pub use facts::{Facts, Value};
pub use glue::unpacked;
pub use reach::{End, Reached, reach};
pub use safety::{bounds_along, stays};
pub use scene::Scene;

/// What all enclosures of one attempt share.
#[derive(Clone, Copy)]
pub struct Effort<'a> {
    pub arithmetic: &'a Arithmetic<'a>,
    /// The error that one step may add, relative to the size of the value.
    pub tolerance: f64,
}

impl<'a> Effort<'a> {
    fn meter(self) -> &'a Meter {
        self.arithmetic.meter
    }
}
