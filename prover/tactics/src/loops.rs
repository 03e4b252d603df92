//! Induction, convergence and monotonicity. Their later premises keep what is constant.

use crate::assignment::{swap, with_values};
use crate::constants::{Constants, assume_all};
use crate::names::{fresh, is_free};
use crate::propositional::arranged;
use crate::quantifiers::replace;
use dlcert_algebra::shape::{modality, statements};
use dlcert_goal::{Derived, Failure, Goal, Position, Principal};
use dlcheck::Rule;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::{Formula, FormulaKind as F, Name, ProgramForm as P};

pub fn is_loop(formula: &Formula) -> bool {
    modality(dlcert_goal::behind_pending(formula))
        .is_some_and(|(a, _)| matches!(a.form(), P::Loop(_)))
}

pub(crate) fn require_goal(at: &Position, fits: bool, what: &str) -> Result<(), Failure> {
    match at.side == Right && at.is_top() && fits {
        true => Ok(()),
        false => Err(Failure::inapplicable(format!("it is not {what} that is to be shown"))),
    }
}

/// Its premises are "Init", "Step" and "Post". The last two show the constant facts only
/// if `shows_context`.
pub fn induction(goal: &Goal, at: &Position, invariant: &Formula, shows_context: bool) -> Derived {
    let part = goal.formula(at)?;
    require_goal(at, is_loop(&part) && matches!(part.kind(), F::Box(..)), "a box with a loop")?;
    with_values(goal, at, &mut |goal| {
        let rule = Rule::Induction(goal.top(at)?.clone(), invariant.clone());
        rounds(&goal, at, &rule, shows_context)
    })
}

/// Its premises are "Init", "Step" and "Post". The variant holds of the counter, which falls by one.
pub fn convergence(goal: &Goal, at: &Position, counter: &Name, variant: &Formula) -> Derived {
    let part = goal.formula(at)?;
    require_goal(
        at,
        is_loop(&part) && matches!(part.kind(), F::Diamond(..)),
        "a diamond with a loop",
    )?;
    let earlier = if is_free(goal, counter) { fresh(goal, counter) } else { counter.clone() };
    swap(goal, counter, &earlier)?.then(|goal| {
        with_values(&goal, at, &mut |goal| {
            let rule = Rule::Convergence(goal.top(at)?.clone(), counter.clone(), variant.clone());
            rounds(&goal, at, &rule, true)
        })
    })
}

fn rounds(goal: &Goal, at: &Position, rule: &Rule, shows_context: bool) -> Derived {
    let is_box = matches!(rule, Rule::Induction(..));
    let (constants, added) = (Constants::of(goal, at, is_box)?, if is_box { 1 } else { 2 });
    let premises =
        constants.exposed(goal)?.then(|goal| goal.apply(rule, Principal::Removed(at)))?;
    premises.cases(|number, mut goal| {
        if number == 0 {
            goal.alternatives[at.index..].rotate_right(1);
            return Ok(goal.labelled("Init").into());
        }
        let mut assumptions = goal.assumptions[goal.assumptions.len() - added..].to_vec();
        let mut alternatives = goal.alternatives[goal.alternatives.len() - 1..].to_vec();
        if shows_context {
            assumptions.extend(constants.facts.iter().cloned());
            alternatives.extend(constants.alternatives.iter().rev().filter(|_| is_box).cloned());
        }
        let label = if number == 1 { "Step" } else { "Post" };
        Ok(arranged(goal, assumptions, alternatives).labelled(label).into())
    })
}

/// "Use" has another postcondition in place, and "Show" gets the old one from it.
pub fn monotone(goal: &Goal, at: &Position, post: &Formula) -> Derived {
    let part = goal.formula(at)?;
    let (program, _) = modality(&part).ok_or_else(|| Failure::inapplicable("it has no program"))?;
    if !at.is_top() || at.side != Right {
        return replace(goal, &at.below(&[1]), post);
    }
    let is_opaque =
        statements(program).iter().any(|a| goal.definitions.program_symbol(a).is_some());
    with_values(goal, at, &mut |goal| {
        let constants = Constants::of(&goal, at, false)?;
        let rule = Rule::Monotone(goal.top(at)?.clone(), post.clone());
        let premises =
            constants.exposed(&goal)?.then(|it| it.apply(&rule, Principal::Removed(at)))?;
        premises.cases(|number, mut goal| {
            if number == 0 {
                goal.alternatives[at.index..].rotate_right(1);
                return Ok(goal.labelled("Use").into());
            }
            let wanted = goal.alternatives[goal.alternatives.len() - 1..].to_vec();
            let goal = arranged(goal, vec![post.clone()], wanted).labelled("Show");
            if is_opaque || constants.facts.is_empty() {
                return Ok(goal.into());
            }
            assume_all(&goal, &constants.facts)?.then(|mut goal| {
                goal.assumptions.reverse();
                Ok(goal.into())
            })
        })
    })
}
