//! Invariants of differential equations.
//!
//! [`plan`] says where candidates come from and in which order, [`saturation`] turns them into
//! facts of a [`flow`], and [`invariance`] picks the rule for each.

mod advice;
mod darboux;
mod field;
mod flow;
mod generation;
mod ghosts;
mod history;
mod induction;
mod invariance;
mod kinks;
mod leaves;
mod plan;
mod probes;
mod region;
mod saturation;
mod sides;
#[cfg(test)]
mod tests;
mod vector;

use advice::Advice;
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::Hints;
use dlcert_goal::Attempt;
use dlcheck::sequent::Sequent;
use dlcheck::syntax::Formula;
use flow::Flow;
use history::History;
use plan::Plan;

/// Proves `goal`, which has `target`, a formula `[{D & Q}]P`, on its right, without solving `D`.
///
/// Where `P` is not first-order, `finish` gets the goal `C, Q and every cut |- P`.
pub(crate) fn prove_by_invariants(
    goal: &Sequent,
    target: &Formula,
    hints: &Hints,
    arithmetic: &Arithmetic,
    finish: &dyn Fn(&Sequent) -> Attempt,
) -> Attempt {
    let flow = Flow::new(goal, target, arithmetic)?;
    let mut history = History::new(goal);
    let advice = Advice::gather(hints, &flow, &mut history);
    let plan = Plan { arithmetic, finish };
    history.recorded(goal, &flow.evolving, |goal| plan.prove(goal, target, &advice))
}
