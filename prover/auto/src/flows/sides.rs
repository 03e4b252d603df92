//! Disjunctions of which one side holds all along the flow, though which one depends on the start.

use dlcert_algebra::normal::disjuncts;
use dlcert_algebra::shape::is_modal;
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, extended};
use dlcert_invariants::flows::Study;
use dlcert_tactics::invariance::{Lemma, assumptions};
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Formula;
use std::slice::from_ref;

/// Proves a goal, given its target.
type Close<'c> = &'c dyn Fn(&Sequent, &Formula) -> Attempt;

/// Proves `[ODE]post` by one side of `post`, or by one for each case of an assumption.
pub(super) fn by_sides(flow: &Study, post: &Formula, close: Close) -> Option<Lemma> {
    let sides = disjuncts(&flow.without_kinks(post));
    (sides.len() > 1).then_some(())?;
    let known = assumptions(&flow.context.0).into_iter().rev();
    let mut known = known.filter(|p| flow.changes(p) && !is_modal(p));
    let proof = match lasting(flow, &sides) {
        Some(side) => by_side(flow, side, post, close).ok(),
        None => known.find_map(|known| by_cases(flow, &known, post, &sides, close)),
    }?;
    Some(Lemma { formula: post.clone(), proof })
}

fn lasting<'s>(flow: &Study, sides: &'s [Formula]) -> Option<&'s Formula> {
    sides.iter().find(|side| !flow.simulation_leaves(side) && flow.seems_initial(side))
}

fn by_side(flow: &Study, side: &Formula, post: &Formula, close: Close) -> Attempt {
    let target = flow.always(side);
    let proof = close(&extended(&flow.context, [Right.of(&target)]), &target)?;
    let implied = flow.by_lemmas(&[], &[Left.of(side), Right.of(post)]);
    flow.by_monotonicity(&Lemma { formula: side.clone(), proof }, post, implied)
}

/// Floats find a side for every case before any is proved.
fn by_cases(
    flow: &Study,
    known: &Formula,
    post: &Formula,
    sides: &[Formula],
    close: Close,
) -> Option<Proof> {
    let cases = disjuncts(&flow.without_kinks(known));
    (cases.len() > 1).then_some(())?;
    let (target, mut rest) = (flow.always(post), flow.context.clone());
    rest.0.retain(|signed| assumptions(from_ref(signed)) != from_ref(known));
    let with_side = |case: &Formula| {
        let goal = extended(&rest, [Left.of(case), Right.of(&target)]);
        let mut own = Study::new(&goal, &target, flow.arithmetic).ok()?;
        own.known.effort = flow.effort;
        let side = lasting(&own, sides)?;
        Some((case.clone(), own, side))
    };
    let planned: Vec<_> = cases.iter().map(with_side).collect::<Option<_>>()?;
    let mut shown = planned
        .into_iter()
        .map(|(case, flow, side)| by_side(&flow, side, post, close).map(|proof| (case, proof)));
    let first = shown.next()?.ok()?;
    let joined = shown.try_fold(first, |(earlier, proof), next| {
        let (case, own) = next?;
        let either = earlier.or(&case);
        flow.infer(Rule::Decompose(Left.of(&either)), vec![proof, own]).map(|both| (either, both))
    });
    let (either, proof) = joined.ok()?;
    // The cases follow from the context alone, with no help from the domain.
    let known = flow.context.0.iter().filter(|signed| !is_modal(&signed.formula));
    let covered = flow.close(known.cloned().collect(), &[Right.of(&either)]).ok()?;
    flow.infer(Rule::Cut(either), vec![covered, proof]).ok()
}
