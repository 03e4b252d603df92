//! Running a whole formula forward, in the form that suits a search: no formula grows, and a
//! variable keeps its name while its earlier values get new ones.

use crate::elimination::solving_rule;
use crate::lemmas::{assume, decompose, exchange, identity, routine, step};
use dlcert_algebra::shape::{children, is_modal, modality};
use dlcert_arithmetic::Arithmetic;
use dlcert_goal::{Derivation, Derived, Failure, Goal, Position, Principal, fresh_name};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, ProgramForm as P, Relation, Term};

/// Applies a rule to the formula at `at`. What the rule makes of it stands there afterwards.
pub fn in_place(goal: &Goal, at: &Position, rule: Rule) -> Derived {
    goal.apply(&rule, Principal::Replaced(at))
}

/// Runs the first statement of a modality, unless that is a loop or an ODE.
pub fn run_statement(goal: &Goal, at: &Position) -> Option<Derived> {
    let signed = goal.signed(at).ok()?;
    let (program, post) = modality(&signed.formula)?;
    let rule = match program.form() {
        P::Loop(_) | P::Ode(..) => return None,
        P::Assign(x, value) if post.mentions(x) && is_modal(&post.substitute(x, value)) => {
            Rule::Assign(signed.clone(), fresh_name(x.as_str(), &goal.sequent()))
        }
        _ => Rule::Unfold(signed.clone(), signed.formula.clone()),
    };
    Some(in_place(goal, at, rule))
}

/// Frees the variable of `\forall` on the right or `\exists` on the left under its own name, by which
/// annotations and hints know it.
pub fn free_variable(goal: &Goal, at: &Position) -> Option<Derived> {
    let ((Right, F::Forall(x, _)) | (Left, F::Exists(x, _))) = (at.side, goal.top(at).ok()?.kind())
    else {
        return None;
    };
    let skolem = |goal: Goal| in_place(&goal, at, Rule::Skolem(goal.signed(at)?, x.clone()));
    if !goal.formulas().any(|(_, formula)| formula.mentions(x)) {
        return Some(skolem(goal.clone()));
    }
    let swap = Rule::Swap(x.clone(), fresh_name(x.as_str(), &goal.sequent()));
    Some(goal.apply(&swap, Principal::Kept).and_then(|swapped| swapped.then(skolem)))
}

/// Puts the solution in the place of an ODE, if it has a polynomial one.
pub fn solve(goal: &Goal, at: &Position, arithmetic: &Arithmetic) -> Option<Derived> {
    let signed = goal.signed(at).ok()?;
    let rule = solving_rule(&signed, &signed.formula, &goal.sequent(), arithmetic.meter)?;
    Some(in_place(goal, at, rule))
}

/// Takes apart the `\forall t (t >= 0 -> stays -> P)` that [`solve`] leaves of a box, and assumes the
/// domain at both ends too. Also gives `stays`, which says that the domain holds all the way.
pub fn run_solution(
    goal: &Goal,
    at: &Position,
    arithmetic: &Arithmetic,
) -> Result<(Derivation, Formula), Failure> {
    let F::Forall(time, body) = goal.top(at)?.kind() else {
        return Err(Failure::inapplicable("it is no solution"));
    };
    let stays = children(children(body)[1])[0];
    let split = |goal: Goal| in_place(&goal, at, Rule::Decompose(goal.signed(at)?));
    let freed = in_place(goal, at, Rule::Skolem(goal.signed(at)?, time.clone()))?;
    let at_moment =
        |moment: Term| move |goal: Goal| instance(&goal, stays, time, &moment, arithmetic);
    let running = freed.then(split)?.then(split)?;
    Ok((
        running.then(at_moment(Term::natural(0)))?.then(at_moment(Term::var(time)))?,
        stays.clone(),
    ))
}

fn instance(
    goal: &Goal,
    stays: &Formula,
    time: &Name,
    moment: &Term,
    arithmetic: &Arithmetic,
) -> Derived {
    let F::Forall(bound, body) = stays.kind() else { return Ok(goal.clone().into()) };
    let instance = body.substitute(bound, moment);
    let F::Imply(bounds, domain) = instance.kind() else { return Ok(goal.clone().into()) };
    let future = Term::var(time).compare_zero(Relation::Ge);
    let within = routine(arithmetic, [Left.of(&future), Right.of(bounds)])?;
    let detached = decompose(Left, &instance, [within, identity(domain)?])?;
    assume(goal, domain, step(Rule::Instantiate(Left.of(stays), moment.clone()), [detached])?)
}

/// Shows a box for each conjunct of its postcondition. A conjunction that `is_whole` stays one.
pub fn split_box(goal: Goal, at: &Position, is_whole: &dyn Fn(&Formula) -> bool) -> Derived {
    match goal.top(at)?.kind() {
        F::Box(_, post) if matches!(post.kind(), F::And(..)) && !is_whole(post) => {
            let parts = in_place(&goal, at, Rule::BoxAnd(goal.top(at)?.clone()))?;
            parts.then(|goal| split_box(goal, at, is_whole))
        }
        _ => Ok(goal.into()),
    }
}

/// Puts `P | <a>(P | ...)`, with so many rounds, in the place of `<{a}*>P`.
pub fn unroll(goal: &Goal, at: &Position, rounds: usize) -> Derived {
    let target = goal.top(at)?;
    let Some((P::Loop(body), post)) = modality(target).map(|(a, post)| (a.form(), post)) else {
        return Err(Failure::inapplicable("it has no loop"));
    };
    let again = Formula::diamond(body, target);
    let rolled = |proof| {
        let either = decompose(Right, &post.or(&again), [proof])?;
        step(Rule::Unfold(Right.of(target), target.clone()), [either])
    };
    let (mut written, mut lemma) = (post.clone(), rolled(identity(post)?)?);
    for _ in 0..rounds {
        let later = Formula::diamond(body, &written);
        let once = step(Rule::Monotone(again.clone(), written), [identity(&later)?, lemma])?;
        written = post.or(&later);
        lemma = rolled(decompose(Left, &written, [identity(post)?, once])?)?;
    }
    exchange(goal, at, &written, lemma)
}
