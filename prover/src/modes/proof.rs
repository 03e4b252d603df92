//! Induction with an invariant for each mode. Each branch of the loop sees only the bounds of the
//! modes that it joins, so the proof grows with the number of edges and not with its square.

use super::invariant::{Invariant, Mode};
use dlcert_formats::Hints;
use dlcert_goal::{Attempt, apply, without};
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramKind as P};

/// Proves a goal that has no loop, with the given hints or with none.
pub(crate) type Close<'c> = &'c dyn Fn(&Sequent, Option<&Hints>) -> Attempt;

struct Induction<'i> {
    invariant: &'i Invariant,
    formula: Formula,
    close: Close<'i>,
}

impl Invariant {
    /// Proves the goal for which this invariant was found.
    pub fn prove(&self, goal: &Sequent, target: &Formula, close: Close) -> Attempt {
        let induction = Induction { invariant: self, formula: self.formula(), close };
        apply(goal, Rule::Induction(target.clone(), self.formula()), |position, premise| {
            match premise.0.last().filter(|_| position == 1) {
                Some(step) => induction.alternatives(&premise, &step.formula),
                None => close(&premise, None),
            }
        })
    }
}

impl Induction<'_> {
    /// `step`, on the right of the goal, says that some alternatives keep the invariant.
    fn alternatives(&self, goal: &Sequent, step: &Formula) -> Attempt {
        let rule = match step.kind() {
            F::Box(choice, _) if matches!(choice.kind(), P::Choice(..)) => {
                Rule::Unfold(Right.of(step), step.clone())
            }
            F::Box(branch, _) => return self.branch(goal, branch),
            _ => Rule::Decompose(Right.of(step)),
        };
        apply(goal, rule, |_, premise| {
            self.alternatives(&premise, &premise.0[premise.0.len() - 1].formula)
        })
    }

    fn branch(&self, goal: &Sequent, branch: &Program) -> Attempt {
        let Some((guard, modes)) = self.invariant.sources.get(branch) else {
            return self.by_cases(goal, &self.formula, branch);
        };
        let cases = self.invariant.in_any(modes.iter().copied());
        let lemma = guard.implies(&cases);
        let assumed = Left.of(&self.formula);
        apply(goal, Rule::Cut(lemma.clone()), |position, premise| match position {
            0 => (self.close)(&Sequent(vec![assumed.clone(), Right.of(&lemma)]), None),
            _ => apply(
                &without(&premise, &assumed),
                Rule::Decompose(Left.of(&lemma)),
                |position, premise| match position {
                    0 => self.up_to_test(&premise, &Formula::boxed(branch, &self.formula)),
                    _ => self.by_cases(&premise, &cases, branch),
                },
            ),
        })
    }

    /// Outside its mode a branch fails at its first test, so nothing after that is looked at.
    fn up_to_test(&self, goal: &Sequent, step: &Formula) -> Attempt {
        let rule = match step.kind() {
            F::Box(..) => Rule::Unfold(Right.of(step), step.clone()),
            _ => {
                return apply(goal, Rule::Decompose(Right.of(step)), |_, mut premise| {
                    premise.0.pop();
                    (self.close)(&premise, None)
                });
            }
        };
        apply(goal, rule, |_, premise| {
            self.up_to_test(&premise, &premise.0[premise.0.len() - 1].formula)
        })
    }

    /// `cases`, on the left of the goal, are the modes in which the branch may start.
    fn by_cases(&self, goal: &Sequent, cases: &Formula, branch: &Program) -> Attempt {
        let F::Or(first, rest) = cases.kind() else {
            return match self.invariant.modes.iter().find(|it| it.case.as_ref() == Some(cases)) {
                Some(mode) => self.leaving(goal, mode, branch),
                None => (self.close)(goal, None),
            };
        };
        apply(goal, Rule::Decompose(Left.of(cases)), |position, premise| {
            self.by_cases(&premise, [first, rest][position], branch)
        })
    }

    /// The goal assumes the mode's bounds.
    fn leaving(&self, goal: &Sequent, mode: &Mode, branch: &Program) -> Attempt {
        let step = mode.steps.iter().find(|step| step.branch == *branch);
        let step = step.expect("a mode has a step for every branch that may run in it");
        let arrival = self.invariant.in_any(step.targets.iter().copied());
        let hints = Some(&step.hints).filter(|hints| !hints.annotations.is_empty());
        apply(
            goal,
            Rule::Monotone(Formula::boxed(branch, &self.formula), arrival),
            |position, premise| (self.close)(&premise, hints.filter(|_| position == 0)),
        )
    }
}
