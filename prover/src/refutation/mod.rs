//! Counterexamples, with certificates.

use crate::meter::Meter;
use dlcert_formats::Proof;
use dlcheck::syntax::Formula;

/// A proof that the formula is false in some state, and the run that shows it, in words.
pub(crate) fn refute(_formula: &Formula, _meter: &Meter) -> Option<(Proof, Vec<String>)> {
    None
}
