//! Flows whose roots, logarithms or powers have no derivative in some part of the domain. The flow
//! is shown to keep clear of that part, for which it may be assumed to have done so until now.

use dlcert_algebra::shape::conjunction;
use dlcert_goal::{Attempt, apply, extended};
use dlcert_invariants::flows::Study;
use dlcert_tactics::invariance::Lemma;
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::Formula;

/// `close` proves a box whose domain has the margins, given its goal and the box.
pub(super) fn by_margins(
    flow: &Study,
    close: &dyn Fn(&Sequent, &Formula) -> Attempt,
) -> Option<Lemma> {
    let formula = conjunction(&Some(flow.margins()).filter(|it| !it.is_empty())?);
    let target = flow.always(&formula);
    let goal = extended(&flow.context, [Right.of(&target)]);
    let proof = apply(&goal, Rule::OdeEnclose(target), |number, premise| match premise.0.last() {
        Some(inside) if number > 0 => close(&premise, &inside.formula),
        _ => flow.close(premise.0, &[]),
    });
    Some(Lemma { formula, proof: proof.ok()? })
}
