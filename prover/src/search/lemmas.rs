//! Using the proofs of other entries as steps of this one.

use super::engine::Search;
use dlcert_algebra::shape::{is_modal, modality};
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, apply};
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F};

impl Search<'_> {
    /// Uses a lemma whose conclusion is a goal, or speaks of a goal's program.
    pub fn by_lemma(&self, goal: &Sequent) -> Option<Proof> {
        self.lemmas.iter().find_map(|lemma| {
            let statement = &lemma.sequent().0.first()?.formula;
            let conclusion = conclusion(statement);
            let program = |p| modality(p).map(|(program, _)| program);
            let fits = |target| {
                target == conclusion
                    || program(target).is_some_and(|a| Some(a) == program(conclusion))
            };
            if !goal.side(Right).any(fits) || goal.0.contains(&Left.of(conclusion)) {
                return None;
            }
            let close = |position, premise: Sequent| match position {
                0 => Ok(lemma.clone()),
                _ => self.detach(&premise, statement),
            };
            apply(goal, Rule::Cut(statement.clone()), close).ok()
        })
    }

    /// Proves the assumptions of a formula on the left, and goes on with its conclusion.
    fn detach(&self, goal: &Sequent, known: &Formula) -> Attempt {
        match known.kind() {
            F::Imply(_, rest) => {
                apply(goal, Rule::Decompose(Left.of(known)), |position, premise| match position {
                    0 => self.prove(&without_modal_goals(&premise)),
                    _ => self.detach(&premise, rest),
                })
            }
            _ => self.prove(goal),
        }
    }

    /// Adds the statements of the first-order lemmas on the left.
    pub fn with_lemmas(
        &self,
        goal: &Sequent,
        lemmas: &[Proof],
        close: &dyn Fn(&Sequent) -> Attempt,
    ) -> Attempt {
        let Some((lemma, rest)) = lemmas.split_first() else { return close(goal) };
        match lemma.sequent().side(Right).find(|statement| !is_modal(statement)) {
            None => self.with_lemmas(goal, rest, close),
            Some(statement) => {
                apply(goal, Rule::Cut(statement.clone()), |position, premise| match position {
                    0 => Ok(lemma.clone()),
                    _ => self.with_lemmas(&premise, rest, close),
                })
            }
        }
    }
}

fn conclusion(statement: &Formula) -> &Formula {
    match statement.kind() {
        F::Imply(_, rest) => conclusion(rest),
        _ => statement,
    }
}

/// The premise with its last formula as the only modal goal, so that a side goal stays one.
pub(super) fn without_modal_goals(premise: &Sequent) -> Sequent {
    let last = premise.0.last();
    let kept = premise.0.iter().filter(|signed| {
        signed.side == Left || !is_modal(&signed.formula) || Some(*signed) == last
    });
    Sequent(kept.cloned().collect())
}
