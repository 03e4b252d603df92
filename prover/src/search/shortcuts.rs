//! Closing a modal goal without running its program.

use super::engine::Search;
use dlcert_algebra::shape::{conjunction, modality};
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, apply, subgoals};
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F};

impl Search<'_> {
    pub fn by_shortcut(&self, goal: &Sequent) -> Option<Proof> {
        goal.side(Right)
            .find_map(|target| {
                self.by_vacuity(goal, target).or_else(|| self.by_parts(goal, target))
            })
            .or_else(|| self.by_same_program(goal))
            .or_else(|| self.by_lemma(goal))
    }

    /// The postcondition is an assumption that the program cannot change.
    fn by_vacuity(&self, goal: &Sequent, target: &Formula) -> Option<Proof> {
        let F::Box(program, post) = target.kind() else { return None };
        let is_kept = || program.written().iter().all(|name| !post.mentions(name));
        let is_known = *post.kind() == F::True || goal.0.contains(&Left.of(post)) && is_kept();
        is_known.then(|| self.by(goal, Rule::Vacuous(target.clone())).ok())?
    }

    /// Each conjunct of the postcondition has a proof already.
    fn by_parts(&self, goal: &Sequent, target: &Formula) -> Option<Proof> {
        let F::Box(_, post) = target.kind() else { return None };
        let F::And(..) = post.kind() else { return None };
        let rule = Rule::BoxAnd(target.clone());
        let known = |premise: &Sequent| {
            self.cache
                .proof_of(premise)
                .or_else(|| self.by_parts(premise, &premise.0.last()?.formula))
        };
        let proofs = subgoals(goal, &rule).ok()?.iter().map(known).collect::<Option<_>>()?;
        Proof::infer(rule, proofs).ok()
    }

    /// Monotonicity, where an assumption speaks of the same program as a goal.
    fn by_same_program(&self, goal: &Sequent) -> Option<Proof> {
        goal.side(Right).find_map(|target| {
            let (program, _) = modality(target)?;
            let mut known = goal.side(Left).filter_map(|p| match (p.kind(), target.kind()) {
                (F::Box(a, post), F::Box(..)) | (F::Diamond(a, post), F::Diamond(..)) => {
                    (a == program).then(|| post.clone())
                }
                _ => None,
            });
            let posts: Vec<Formula> = match target.kind() {
                F::Box(..) => known.collect(),
                _ => known.next().into_iter().collect(),
            };
            let rule = Rule::Monotone(target.clone(), conjunction(&posts));
            let close = |position, premise: Sequent| match position {
                0 => self.conjunct_wise(&premise, &posts, |goal| self.prove(goal)),
                _ => self.prove(&premise),
            };
            let is_new = !posts.is_empty() && posts != [modality(target)?.1.clone()];
            is_new.then(|| apply(goal, rule, close).ok())?
        })
    }

    /// Proves a goal that ends in `[a](P1 & (P2 & ...))` for one of these parts at a time.
    fn conjunct_wise(
        &self,
        goal: &Sequent,
        parts: &[Formula],
        close: impl Fn(&Sequent) -> Attempt + Copy,
    ) -> Attempt {
        let (Some(target), [_, rest @ ..]) = (goal.0.last(), parts) else { return close(goal) };
        if rest.is_empty() {
            return close(goal);
        }
        apply(goal, Rule::BoxAnd(target.formula.clone()), |position, premise| match position {
            0 => close(&premise),
            _ => self.conjunct_wise(&premise, rest, close),
        })
    }
}
