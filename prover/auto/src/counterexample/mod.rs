//! Counterexamples with certificates: a proof follows a run from state to state.

mod enclosed;
#[cfg(test)]
mod enclosed_tests;
mod narration;
mod replay;
#[cfg(test)]
mod soundness;
#[cfg(test)]
mod tests;

use dlcert_algebra::Meter;
use dlcert_arithmetic::{Arithmetic, State};
use dlcert_formats::Proof;
use dlcert_refutation::find_run;
use dlcheck::syntax::Formula;
pub use enclosed::Simulation;

/// A proof that the formula is false in some state, and the run that shows it, in words.
pub fn refute(formula: &Formula, meter: &Meter) -> Option<(Proof, Vec<String>)> {
    refute_from(formula, &State::new(), meter)
}

/// The same, in a state that agrees with `start`.
pub fn refute_from(
    formula: &Formula,
    start: &State,
    meter: &Meter,
) -> Option<(Proof, Vec<String>)> {
    meter.spend(1)?;
    let arithmetic = Arithmetic::new(meter, Vec::new());
    find_run(formula, start, &arithmetic, &|run| replay::replay(formula, run, &arithmetic))
}
