//! Using the proofs of other entries as steps of this one.

use crate::search::{Close, Search, Tried, aiming, place};
use dlcert_algebra::shape::{is_modal, modality};
use dlcert_formats::{Hints, Problem, Proof, TacticHint};
use dlcert_goal::{Derivation, Goal};
use dlcert_tactics::lemmas::assume;
use dlcert_tactics::propositional::decompose;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F};

impl<'a> Search<'a> {
    /// Uses a lemma whose conclusion is a goal, or speaks of a goal's program.
    pub fn by_lemma(self, goal: &Goal) -> Option<Proof> {
        self.lemmas.iter().find_map(|lemma| {
            let statement = lemma.sequent().side(Right).next()?;
            let conclusion = conclusion(statement);
            let program = |p| modality(p).map(|(program, _)| program);
            let fits = |target| {
                target == conclusion
                    || program(target).is_some_and(|a| Some(a) == program(conclusion))
            };
            if !goal.alternatives.iter().any(fits) || goal.assumptions.contains(conclusion) {
                return None;
            }
            let assumed = assume(goal, statement, lemma.clone());
            self.closing(goal, assumed, |search, _, goal| search.detach(goal, statement)).ok()
        })
    }

    /// Proves the assumptions of a formula on the left, and goes on with its conclusion.
    fn detach(self, goal: &Goal, known: &Formula) -> Tried {
        let F::Imply(given, rest) = known.kind() else { return self.prove(goal) };
        let cases = decompose(goal, &place(goal, &Left.of(known)));
        self.closing(goal, cases, |search, number, premise| match number {
            0 => search.prove(&aiming(premise, given).0),
            _ => search.detach(premise, rest),
        })
    }

    /// Adds the statements of the first-order lemmas on the left.
    pub fn with_lemmas(self, goal: &Goal, close: Close<'_, 'a>) -> Tried {
        let assumed = self.lemmas.iter().try_fold(
            Derivation::from(goal.clone()),
            |so_far, lemma| match lemma.sequent().side(Right).find(|statement| !is_modal(statement))
            {
                Some(statement) => so_far.then(|goal| assume(&goal, statement, lemma.clone())),
                None => Ok(so_far),
            },
        );
        self.closing(goal, assumed, |search, _, goal| close(search, goal))
    }
}

fn conclusion(statement: &Formula) -> &Formula {
    match statement.kind() {
        F::Imply(_, rest) => conclusion(rest),
        _ => statement,
    }
}

/// Each entry leaves `unseen` when it is first named, so a cycle of names ends.
pub(crate) fn collect_named<'a>(
    hints: &Hints,
    unseen: &mut Vec<(&str, &'a Problem)>,
    named: &mut Vec<&'a Problem>,
) {
    for hint in hints.tactics.iter().flatten() {
        if let TacticHint::Lemma(wanted) = hint
            && let Some(position) = unseen.iter().position(|(name, _)| name == wanted)
        {
            let (_, problem) = unseen.remove(position);
            collect_named(&problem.hints, unseen, named);
            named.push(problem);
        }
    }
}
