//! Discrete programs, loops and games.

use super::Outcome;
use super::logic::substitute;
use crate::sequent::Context::{self, All, Avoiding, Swapped};
use crate::sequent::Side::{Left, Right};
use crate::sequent::{Inference, Signed};
use crate::syntax::{Formula, FormulaKind as F, Name, Program, ProgramForm as P, Relation, Term};
use crate::{Budget, Checked, Format, Reason};

/// Replaces a modality, at any depth, by what its program's outermost operator makes of it.
pub fn unfold(within: &Signed, modality: &Formula, budget: &mut Budget) -> Outcome {
    let (boxed, diamond) = (Formula::boxed, Formula::diamond);
    let (program, p) = open_modality(modality)?;
    let equivalent = match (matches!(modality.kind(), F::Box(..)), program.form()) {
        (_, P::Assign(x, e)) => substitute(p, x, e, budget)?,
        (true, P::AssignAny(x)) => Formula::forall(x, p),
        (false, P::AssignAny(x)) => Formula::exists(x, p),
        (true, P::Test(q)) => q.implies(p),
        (false, P::Test(q)) => q.and(p),
        (true, P::Sequence(a, b)) => boxed(a, &boxed(b, p)),
        (false, P::Sequence(a, b)) => diamond(a, &diamond(b, p)),
        (true, P::Choice(a, b)) => boxed(a, p).and(&boxed(b, p)),
        (false, P::Choice(a, b)) => diamond(a, p).or(&diamond(b, p)),
        (true, P::Loop(a)) => p.and(&boxed(a, modality)),
        (false, P::Loop(a)) => p.or(&diamond(a, modality)),
        (true, P::Dual(a)) => diamond(a, p),
        (false, P::Dual(a)) => boxed(a, p),
        (_, P::Ode(..) | P::Call(_)) => {
            return Err(Reason::WrongShape("a program other than an ODE", modality.clone()));
        }
    };
    rewrite(within, modality, &equivalent, budget)
}

/// Uses a valid equivalence `old <-> new` inside a formula of the conclusion.
pub fn rewrite(within: &Signed, old: &Formula, new: &Formula, budget: &mut Budget) -> Outcome {
    if within.formula != *old {
        budget.walk(&within.formula)?;
    }
    let premise = All.with([within.side.of(&within.formula.replace(old, new))]);
    Ok(Inference::new([within.clone()], [premise]))
}

/// ```text
///  G(y), x = e(y) |- P
/// ----------------------   y is not free in the conclusion; either side, box or diamond
///  G(x) |- [x:=e(x);]P
/// ```
pub fn assign(principal: &Signed, y: &Name, budget: &mut Budget) -> Outcome {
    let (program, p) = open_modality(&principal.formula)?;
    let P::Assign(x, e) = program.form() else {
        return Err(Reason::WrongShape("an assignment", principal.formula.clone()));
    };
    budget.walk(e)?;
    let equation = Term::var(x).compare(Relation::Eq, &e.swap(x, y));
    let premise = Swapped(x.clone(), y.clone()).with([Left.of(&equation), principal.side.of(p)]);
    Ok(Inference::new([principal.clone()], [premise]).with_fresh(y))
}

/// ```text
///  G, [a]!P |-
/// -------------   either side, box or diamond
///  G |- <a>P
/// ```
pub fn dual(principal: &Signed) -> Outcome {
    let (a, p) = open_modality(&principal.formula)?;
    let other = match principal.formula.kind() {
        F::Box(..) => Formula::diamond(a, &p.negation()),
        _ => Formula::boxed(a, &p.negation()),
    };
    Ok(Inference::new([principal.clone()], [All.with([principal.side.opposite().of(&other)])]))
}

/// ```text
///   C |- P
/// -----------   a is not a game
///  G |- [a]P
/// ```
pub fn vacuous(goal: &Formula, budget: &mut Budget) -> Outcome {
    let F::Box(a, p) = goal.kind() else {
        return Err(Reason::WrongShape("a box", goal.clone()));
    };
    let context = constants(a, budget)?;
    refuse_game(a, goal)?;
    Ok(Inference::new([Right.of(goal)], [context.with([Right.of(p)])]))
}

/// ```text
///  G |- [a]P     G |- [a]Q
/// -------------------------   a is not a game
///     G |- [a](P & Q)
/// ```
pub fn box_and(goal: &Formula, budget: &mut Budget) -> Outcome {
    if let F::Box(a, post) = goal.kind()
        && let F::And(p, q) = post.kind()
    {
        // Format 1 has no games, and its price of work is fixed.
        if budget.format > Format::First {
            budget.walk(a)?;
            refuse_game(a, goal)?;
        }
        let premises = [p, q].map(|part| All.with([Right.of(&Formula::boxed(a, part))]));
        return Ok(Inference::new([Right.of(goal)], premises));
    }
    Err(Reason::WrongShape("a box with a conjunction", goal.clone()))
}

/// ```text
///  G |- [a]Q     C, Q |- P
/// -------------------------   box or diamond
///        G |- [a]P
/// ```
pub fn monotone(goal: &Formula, q: &Formula, budget: &mut Budget) -> Outcome {
    let (a, p) = open_modality(goal)?;
    let stronger = match goal.kind() {
        F::Box(..) => Formula::boxed(a, q),
        _ => Formula::diamond(a, q),
    };
    let after = constants(a, budget)?.with([Left.of(q), Right.of(p)]);
    Ok(Inference::new([Right.of(goal)], [All.with([Right.of(&stronger)]), after]))
}

/// ```text
///  G |- J     C, J |- [a]J     C, J |- P
/// ---------------------------------------
///              G |- [a*]P
/// ```
pub fn induction(goal: &Formula, j: &Formula, budget: &mut Budget) -> Outcome {
    if let F::Box(repeated, p) = goal.kind()
        && let P::Loop(a) = repeated.form()
    {
        let context = constants(a, budget)?;
        let step = context.with([Left.of(j), Right.of(&Formula::boxed(a, j))]);
        let exit = context.with([Left.of(j), Right.of(p)]);
        return Ok(Inference::new([Right.of(goal)], [All.with([Right.of(j)]), step, exit]));
    }
    Err(Reason::WrongShape("a box with a loop", goal.clone()))
}

/// ```text
///  G |- \exists v J(v)     C, v > 0, J(v) |- <a>J(v - 1)     C, v <= 0, J(v) |- P
/// --------------------------------------------------------------------------------
///                                  G |- <a*>P
/// ```
/// `v` is not free in the conclusion.
pub fn convergence(goal: &Formula, v: &Name, j: &Formula, budget: &mut Budget) -> Outcome {
    if let F::Diamond(repeated, p) = goal.kind()
        && let P::Loop(a) = repeated.form()
    {
        let (context, count) = (constants(a, budget)?, Term::var(v));
        let closer =
            Formula::diamond(a, &substitute(j, v, &count.minus(&Term::natural(1)), budget)?);
        let count_is = |relation| Left.of(&count.compare_zero(relation));
        let start = All.with([Right.of(&Formula::exists(v, j))]);
        let step = context.with([count_is(Relation::Gt), Left.of(j), Right.of(&closer)]);
        let exit = context.with([count_is(Relation::Le), Left.of(j), Right.of(p)]);
        return Ok(Inference::new([Right.of(goal)], [start, step, exit]).with_fresh(v));
    }
    Err(Reason::WrongShape("a diamond with a loop", goal.clone()))
}

/// The other player can make a game end in a lost test, and can aim for only one goal at a time.
fn refuse_game(a: &Program, goal: &Formula) -> Checked {
    if a.is_game() {
        Err(Reason::WrongShape("a program with no dual", goal.clone()))
    } else {
        Ok(())
    }
}

pub fn open_modality(formula: &Formula) -> Result<(&Program, &Formula), Reason> {
    match formula.kind() {
        F::Box(a, p) | F::Diamond(a, p) => Ok((a, p)),
        _ => Err(Reason::WrongShape("a box or diamond", formula.clone())),
    }
}

/// The context `C`: the formulas whose truth no run of the program changes.
pub fn constants(program: &Program, budget: &mut Budget) -> Result<Context, Reason> {
    budget.walk(program)?;
    Ok(Avoiding(program.written()))
}
