//! Loops that embed a hybrid automaton: induction with an invariant for each mode. Each branch of
//! the loop sees only the bounds of the modes that it joins, so the proof grows with the number of
//! edges and not with its square.

use crate::effort::{Memory, Method};
use crate::search::{Search, Tried, aiming, dropping, open, place};
use dlcert_algebra::shape::modality;
use dlcert_goal::{Goal, Position};
use dlcert_invariants::loops::Loop;
use dlcert_invariants::modes::{Invariant, find_invariant, has_modes};
use dlcert_tactics::execution::in_place;
use dlcert_tactics::lemmas::assume;
use dlcert_tactics::loops::induction;
use dlcert_tactics::propositional::decompose;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramForm as P};

/// The step of an induction.
struct Step<'a, 'i> {
    search: Search<'a>,
    invariant: &'i Invariant,
    formula: Formula,
    /// Where the formula stands which says that some alternatives keep the invariant.
    at: Position,
}

impl Search<'_> {
    /// `None` if no variable of the loop numbers modes.
    pub fn by_modes(self, looped: &Loop) -> Option<Tried> {
        has_modes(looped.body, looped.post).then_some(())?;
        let (goal, at) = &aiming(&Goal::of(looped.goal), looped.target);
        Some(self.limited(Method::Modes, goal, |search| {
            let invariant =
                &find_invariant(looped.goal, looped.target, self.meter).ok_or_else(|| {
                    open(goal, "no bounds for each mode were found that imply the property")
                })?;
            let step = Step {
                search,
                invariant,
                formula: invariant.formula(),
                at: Position::new(Right, 0),
            };
            search.closing(goal, induction(goal, at, &step.formula, true), |_, number, premise| {
                match number {
                    1 => step.alternatives(premise),
                    _ => search.prove(premise),
                }
            })
        }))
    }
}

impl Step<'_, '_> {
    fn claim<'g>(&self, goal: &'g Goal) -> &'g Formula {
        &goal.alternatives[self.at.index]
    }

    /// Takes the outermost program or connective of the claim apart.
    fn opened(&self, goal: &Goal, next: impl Fn(&Goal) -> Tried) -> Tried {
        let claim = self.claim(goal);
        let rule = match claim.kind() {
            F::Box(..) => Rule::Unfold(Right.of(claim), claim.clone()),
            _ => Rule::Decompose(Right.of(claim)),
        };
        self.search.closing(goal, in_place(goal, &self.at, rule), |_, _, premise| next(premise))
    }

    fn alternatives(&self, goal: &Goal) -> Tried {
        match modality(self.claim(goal)) {
            Some((branch, _)) if !matches!(branch.form(), P::Choice(..)) => {
                self.branch(goal, branch)
            }
            _ => self.opened(goal, |premise| self.alternatives(premise)),
        }
    }

    fn branch(&self, goal: &Goal, branch: &Program) -> Tried {
        let Some((guard, modes)) = self.invariant.sources.get(branch) else {
            return self.by_cases(goal, &self.formula, branch);
        };
        let cases = self.invariant.in_any(modes.iter().copied());
        let lemma = guard.implies(&cases);
        let alone = Goal {
            assumptions: vec![self.formula.clone()],
            ..Goal::new(&lemma, Default::default())
        };
        let split = assume(goal, &lemma, self.search.prove(&alone)?).and_then(|assumed| {
            assumed.then(|goal| {
                let rest = dropping(&goal, &Left.of(&self.formula));
                decompose(&rest, &place(&rest, &Left.of(&lemma)))
            })
        });
        self.search.closing(goal, split, |_, number, premise| match number {
            0 => self.up_to_test(premise),
            _ => self.by_cases(premise, &cases, branch),
        })
    }

    /// Outside its mode a branch fails at its first test, so nothing after that is looked at.
    fn up_to_test(&self, goal: &Goal) -> Tried {
        self.opened(goal, |premise| match self.claim(goal).kind() {
            F::Box(..) => self.up_to_test(premise),
            _ => self.search.prove(&premise.clone().hiding(&self.at)),
        })
    }

    /// `cases`, on the left of the goal, are the modes in which the branch may start.
    fn by_cases(&self, goal: &Goal, cases: &Formula, branch: &Program) -> Tried {
        if let F::Or(first, rest) = cases.kind() {
            let split = decompose(goal, &place(goal, &Left.of(cases)));
            return self.search.closing(goal, split, |_, number, premise| {
                self.by_cases(premise, [first, rest][number], branch)
            });
        }
        let mode = self.invariant.modes.iter().find(|mode| mode.case.as_ref() == Some(cases));
        let Some(step) = mode.and_then(|mode| mode.steps.iter().find(|it| it.branch == *branch))
        else {
            return self.search.prove(goal);
        };
        let rule = Rule::Monotone(
            self.claim(goal).clone(),
            self.invariant.in_any(step.targets.iter().copied()),
        );
        self.search.closing(goal, in_place(goal, &self.at, rule), |search, number, premise| {
            match number == 0 && !step.hints.annotations.is_empty() {
                true => Search { hints: &step.hints, memory: &Memory::default(), ..search }
                    .prove(premise),
                false => search.prove(premise),
            }
        })
    }
}
