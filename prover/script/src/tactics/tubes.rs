//! Enclosures of a flow that lasts for a bounded time.

use super::Form::At;
use super::{Step, Table};
use dlcert_goal::{Derived, Failure, Goal, Label, Position};
use dlcert_tactics::assignment::with_values;
use dlcert_tactics::differential::{Flow, differential_cut};
use dlcert_tubes::{bounds_along, stays};
use dlcheck::sequent::Side::Right;

pub(super) const TABLE: Table = &[("cutTM", At(Right, cut_tube))];

const NO_TUBE: &str = "no tube was found: the assumptions must bound every variable of the ODE, \
    and its domain must end the flow";

/// Adds to the domain the bounds that a tube gives, and the postcondition if a tube shows it.
fn cut_tube(step: &Step) -> Derived {
    let post = Flow::to_show(step.goal, step.at)?.post;
    let proof = |goal: &Goal, at: &Position| {
        stays(&goal.sequent(), &goal.meaning(goal.top(at).ok()?), step.arithmetic())
    };
    with_values(step.goal, step.at, &mut |goal| {
        let target = goal.meaning(goal.top(step.at)?);
        let bounds = bounds_along(&goal.sequent(), &target, step.arithmetic());
        let shown = proof(&goal, step.at).map(|_| post.clone());
        let fact = bounds.into_iter().chain(shown).reduce(|bounds, post| bounds.and(&post));
        let depth = goal.trail.len();
        let cut = differential_cut(&goal, step.at, &fact.ok_or(Failure::from(NO_TUBE))?)?;
        cut.then(|mut goal| match goal.trail.get(depth) {
            Some(Label::Word(word)) if word == "Show" => {
                goal.closed_by(proof(&goal, &goal.last(Right)).ok_or(NO_TUBE)?)
            }
            _ => {
                goal.trail.truncate(depth);
                Ok(goal.into())
            }
        })
    })
}
