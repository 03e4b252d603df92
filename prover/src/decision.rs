//! First-order formulas, which need no search but that of arithmetic.

use crate::{Meter, Outcome};
use dlcert_arithmetic::{Arithmetic, Decided};
use dlcert_formats::certificate_text;
use dlcert_formats::smt::Assignment;
use dlcheck::certificate::Claim;
use dlcheck::syntax::Formula;

/// What [`decide`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decision {
    pub outcome: Outcome,
    /// A refutation's state cannot hold an irrational value. Its statement then has a `\forall` in
    /// front for each such variable, and these are the values that its proof uses.
    pub irrational: Assignment,
}

/// Proves or refutes a formula of real arithmetic. The calling thread needs
/// `dlcheck::Limits::stack_bytes` of stack.
pub fn decide(entry: &str, formula: &Formula, meter: &Meter) -> Decision {
    let (outcome, irrational) = match Arithmetic::new(meter, Vec::new()).decide(formula) {
        Ok(Decided::Valid(proof)) => {
            let certificate = certificate_text(entry, Claim::Proves, formula, &proof);
            (Outcome::Proved { certificate }, Assignment::new())
        }
        Ok(Decided::Invalid { statement, proof, irrational }) => {
            let certificate = certificate_text(entry, Claim::Refutes, &statement, &proof);
            (Outcome::Refuted { certificate, run: Vec::new() }, irrational)
        }
        Err(reason) => (Outcome::Unknown { reason }, Assignment::new()),
    };
    Decision { outcome, irrational }
}
