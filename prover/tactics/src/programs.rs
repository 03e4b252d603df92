//! Discrete programs, rewritten in place at any depth.

use crate::assignment::{Earlier, assign, settle, unfold_part};
use crate::rewrite::axioms::negation_pushed;
use dlcert_algebra::shape::modality;
use dlcert_goal::{Derivation, Derived, Failure, Goal, Position};
use dlcheck::syntax::{Formula, FormulaKind as F, ProgramForm as P};

/// Replaces a modality by what the outermost operator of its program makes of it.
pub fn unfold(goal: &Goal, at: &Position) -> Derived {
    let part = goal.formula(at)?;
    match modality(&part).map(|(program, _)| (program, program.form())) {
        None | Some((_, P::Ode(..))) => Err(Failure::inapplicable("it has no discrete program")),
        Some((program, _)) if goal.definitions.program_symbol(program).is_some() => {
            Err(Failure::inapplicable("its program is a name that has not been expanded"))
        }
        Some((_, P::Assign(..))) => assign(goal, at, Earlier::Fresh),
        Some(_) => unfold_part(goal, at, &part)?.then(|goal| settle(goal, at)),
    }
}

/// Whether the formula starts with a program that [`unfold`] gets rid of for good.
pub fn is_unfoldable(goal: &Goal, formula: &Formula) -> bool {
    modality(dlcert_goal::behind_pending(formula)).is_some_and(|(program, _)| {
        !matches!(program.form(), P::Ode(..) | P::Loop(_))
            && goal.definitions.program_symbol(program).is_none()
    })
}

/// Unfolds the programs at a position and those that come to stand first there, up to the ODEs
/// and loops, or pushes a negation inward. It never splits the goal.
pub fn chase(goal: Goal, at: &Position) -> Derived {
    let part = goal.formula(at)?;
    if let F::Not(_) = part.kind() {
        return negation_pushed(&part, usize::MAX).apply(&goal, at);
    }
    let Some((program, _)) = modality(&part).filter(|_| is_unfoldable(&goal, &part)) else {
        return Ok(goal.into());
    };
    let onward: &[&[u8]] = match program.form() {
        P::Assign(..) => {
            let inside = chase_programs(goal, &at.below(&[1]))?;
            return inside.then(|goal| assign(&goal, at, Earlier::Unchanged));
        }
        P::Sequence(..) => &[&[1], &[]],
        P::Choice(..) => &[&[0], &[1]],
        P::Test(_) => &[&[1]],
        P::Dual(_) => &[&[]],
        _ => &[&[0]],
    };
    onward.iter().try_fold(unfold(&goal, at)?, |so_far: Derivation, path| {
        so_far.then(|goal| chase_programs(goal, &at.below(path)))
    })
}

fn chase_programs(goal: Goal, at: &Position) -> Derived {
    match is_unfoldable(&goal, &goal.formula(at)?) {
        true => chase(goal, at),
        false => Ok(goal.into()),
    }
}
