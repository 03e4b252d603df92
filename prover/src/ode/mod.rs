//! Invariants of differential equations.

mod advice;
mod darboux;
mod field;
mod flow;
mod formulas;
mod ghosts;
mod history;
mod induction;
mod invariance;
mod leaves;
mod numeric;
mod saturation;
mod vector;

use crate::arithmetic::Arithmetic;
use crate::goal::{Attempt, stuck};
use crate::search::shape::{is_modal, modality};
use advice::Advice;
use dlcert_formats::Hints;
use dlcheck::sequent::Sequent;
use dlcheck::syntax::Formula;
use flow::{Flow, assumptions};
use formulas::normal_form;
use history::History;
use saturation::Saturation;

/// One arithmetic goal may cost the effort for the whole ODE over this.
const LEAF_SHARE: u64 = 6;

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
    let search = Search { arithmetic, finish, effort: arithmetic.meter.remaining() / LEAF_SHARE };
    let flow = search.flow(goal, target)?;
    let mut history = History::new(goal);
    let advice = Advice::gather(hints, &flow, &mut history);
    history.recorded(goal, &flow.evolving, |goal| search.prove(goal, target, &advice))
}

struct Search<'a> {
    arithmetic: &'a Arithmetic<'a>,
    finish: &'a dyn Fn(&Sequent) -> Attempt,
    effort: u64,
}

impl<'a> Search<'a> {
    fn flow(&self, goal: &Sequent, target: &Formula) -> Result<Flow<'a>, crate::goal::Stuck> {
        Flow::new(goal, target, self.arithmetic, self.effort)
            .ok_or_else(|| stuck(goal, "the search ran out of time"))
    }

    fn prove(&self, goal: &Sequent, target: &Formula, advice: &Advice) -> Attempt {
        let Some((_, post)) = modality(target) else { return Err(stuck(goal, "no ODE")) };
        let mut saturation = Saturation::new(self.flow(goal, target)?, post, self.finish);
        saturation.cofactors = advice.cofactors.clone();
        let mut initial = assumptions(&saturation.flow.context.0);
        initial.retain(|formula| !is_modal(formula));
        let mut candidates = Vec::new();
        for more in [&advice.annotated, &Vec::new(), &advice.scripted, &initial] {
            candidates.extend(more.iter().cloned());
            saturation.saturate(&candidates);
            if let Some(proof) = saturation.conclude() {
                return Ok(proof);
            }
            saturation.saturate(&saturation.open.clone());
            if let Some(proof) = saturation.conclude() {
                return Ok(proof);
            }
        }
        for ghost in &advice.ghosts {
            let attempt = saturation.flow.with_ghost(post, ghost, |goal, invariant| {
                let annotated =
                    [advice.annotated.clone(), vec![normal_form(invariant, true)]].concat();
                let target = &goal.0[goal.0.len() - 1].formula;
                self.prove(goal, target, &Advice { annotated, ..Advice::default() })
            });
            if attempt.is_ok() {
                return attempt;
            }
        }
        let fault =
            saturation.fault(&advice.annotated).or_else(|| saturation.fault(&saturation.open));
        Err(fault.or(saturation.remainder).unwrap_or_else(|| stuck(goal, "no invariant found")))
    }
}
