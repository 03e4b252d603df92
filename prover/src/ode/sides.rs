//! Disjunctions of which one side holds all along the flow, though which one depends on the start.

use super::flow::{Flow, Lemma, assumptions};
use dlcert_algebra::normal::disjuncts;
use dlcert_algebra::shape::is_modal;
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, extended};
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Formula;
use std::slice::from_ref;

/// Proves a goal, given its target.
type Close<'c> = &'c dyn Fn(&Sequent, &Formula) -> Attempt;

impl Flow<'_> {
    /// Proves `[ODE]post` by one side of `post`, or by one for each case of an assumption.
    pub fn by_sides(&self, post: &Formula, close: Close) -> Option<Lemma> {
        let sides = disjuncts(&self.without_kinks(post));
        (sides.len() > 1).then_some(())?;
        let known = assumptions(&self.context.0).into_iter().rev();
        let mut known = known.filter(|p| self.changes(p) && !is_modal(p));
        let proof = match self.lasting(&sides) {
            Some(side) => self.by_side(side, post, close).ok(),
            None => known.find_map(|known| self.by_cases(&known, post, &sides, close)),
        }?;
        Some(Lemma { formula: post.clone(), proof })
    }

    fn lasting<'s>(&self, sides: &'s [Formula]) -> Option<&'s Formula> {
        sides.iter().find(|side| !self.simulation_leaves(side) && self.seems_initial(side))
    }

    fn by_side(&self, side: &Formula, post: &Formula, close: Close) -> Attempt {
        let target = self.always(side);
        let proof = close(&extended(&self.context, [Right.of(&target)]), &target)?;
        let implied = self.by_lemmas(&[], &[Left.of(side), Right.of(post)]);
        self.by_monotonicity(&Lemma { formula: side.clone(), proof }, post, implied)
    }

    /// Floats find a side for every case before any is proved.
    fn by_cases(
        &self,
        known: &Formula,
        post: &Formula,
        sides: &[Formula],
        close: Close,
    ) -> Option<Proof> {
        let cases = disjuncts(&self.without_kinks(known));
        (cases.len() > 1).then_some(())?;
        let (target, mut rest) = (self.always(post), self.context.clone());
        rest.0.retain(|signed| assumptions(from_ref(signed)) != from_ref(known));
        let with_side = |case: &Formula| {
            let goal = extended(&rest, [Left.of(case), Right.of(&target)]);
            let flow =
                Flow { effort: self.effort, ..Flow::new(&goal, &target, self.arithmetic).ok()? };
            let side = flow.lasting(sides)?;
            Some((case.clone(), flow, side))
        };
        let planned: Vec<_> = cases.iter().map(with_side).collect::<Option<_>>()?;
        let mut shown = planned
            .into_iter()
            .map(|(case, flow, side)| flow.by_side(side, post, close).map(|proof| (case, proof)));
        let first = shown.next()?.ok()?;
        let joined = shown.try_fold(first, |(earlier, proof), next| {
            let (case, own) = next?;
            let either = earlier.or(&case);
            self.infer(Rule::Decompose(Left.of(&either)), vec![proof, own])
                .map(|both| (either, both))
        });
        let (either, proof) = joined.ok()?;
        // The cases follow from the context alone, with no help from the domain.
        let known = self.context.0.iter().filter(|signed| !is_modal(&signed.formula));
        let covered = self.close(known.cloned().collect(), &[Right.of(&either)]).ok()?;
        self.infer(Rule::Cut(either), vec![covered, proof]).ok()
    }
}
