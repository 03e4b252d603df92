//! Invariants of differential equations.

use crate::arithmetic::Arithmetic;
use crate::goal::{Attempt, stuck};
use dlcert_formats::Hints;
use dlcheck::sequent::Sequent;
use dlcheck::syntax::Formula;

/// Proves `goal`, which has `target`, a formula `[{D & Q}]P`, on its right, without solving `D`.
///
/// Where `P` is not first-order, `finish` gets the goal `C, Q and every cut |- P`.
pub(crate) fn prove_by_invariants(
    goal: &Sequent,
    _target: &Formula,
    _hints: &Hints,
    _arithmetic: &Arithmetic,
    _finish: &dyn Fn(&Sequent) -> Attempt,
) -> Attempt {
    Err(stuck(goal, "no invariant found"))
}
