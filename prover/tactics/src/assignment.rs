//! Assignments: by substitution where that is admissible, and else by an equation.

use crate::lemmas::{
    Lemma, cut, decompose, exchange, identity, idle_substitution, leibniz, own_instance, renaming,
    step,
};
use crate::names::{fresh, is_free, names_of, successor};
use crate::rewrite::{Rewrite, is_to_be_shown};
use dlcert_algebra::shape::{children, modality, names, statements, subformulas};
use dlcert_goal::{
    Binding, Derived, Failure, Goal, Part, Position, Principal, as_pending, carried_out,
    is_admissible, marked, shown_name, stand_in, tidied, unused_name,
};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramForm as P, Relation, Term, TermKind as T,
};

/// What the earlier value is called when an assignment becomes an equation. The equation stays in
/// place, under a quantifier, except for `Fresh` on a whole formula.
#[derive(Clone, Copy, PartialEq)]
pub enum Earlier {
    /// It keeps its name, unless the equation mentions it.
    Unchanged,
    Fresh,
    /// The name after the fresh one.
    SecondFresh,
}

pub fn swap(goal: &Goal, x: &Name, y: &Name) -> Derived {
    match x == y {
        true => Ok(goal.clone().into()),
        false => goal.apply(&Rule::Swap(x.clone(), y.clone()), Principal::Kept),
    }
}

pub fn assign(goal: &Goal, at: &Position, earlier: Earlier) -> Derived {
    let part = goal.formula(at)?;
    let Some((P::Assign(x, e), post)) = modality(&part).map(|(a, post)| (a.form(), post)) else {
        return Err(Failure::inapplicable("it is no assignment"));
    };
    if *e == Term::var(x) {
        return idle(&part, x, post).apply(goal, at);
    }
    if !can_substitute(goal, post, x, e) {
        return match at.is_top() && earlier == Earlier::Fresh {
            true => with_values(goal, at, &mut |goal| by_equation(&goal, at)),
            false => by_quantifier(goal, at, earlier),
        };
    }
    let done = Part::Program(Program::new(P::Assign(x.clone(), marked(e))));
    let whole = Part::Formula(goal.top(at)?.clone());
    let marked = whole.with(&at.below(&[0]).path, &done).and_then(Part::into_formula);
    let part = Part::Formula(part.clone()).with(&[0], &done).and_then(Part::into_formula);
    let (Some(marked), Some(part)) = (marked, part) else {
        return Err(Failure::inapplicable("it is no assignment"));
    };
    let mut goal = goal.clone();
    goal.side_mut(at.side)[at.index] = marked;
    match part.kind() {
        F::Box(..) => settle(goal, at),
        _ => unfold_part(&goal, at, &part)?.then(|goal| settle(goal, at)),
    }
}

/// A program symbol may read and write anything, as long as it is folded.
pub fn can_substitute(goal: &Goal, post: &Formula, x: &Name, e: &Term) -> bool {
    let definitions = &goal.definitions;
    let mut programs = subformulas(post).into_iter().filter_map(modality);
    let is_symbol = |program: &&Program| definitions.program_symbol(program).is_some();
    let whole = carried_out(&definitions.expanded(post, &|_| true));
    !programs.any(|(program, _)| statements(program).iter().any(is_symbol))
        && is_admissible(&whole, x, &definitions.meaning_of_term(e))
}

pub(crate) fn unfold_part(goal: &Goal, at: &Position, part: &Formula) -> Derived {
    goal.apply(&Rule::Unfold(goal.signed(at)?, part.clone()), Principal::Replaced(at))
}

/// Moves the pending assignments of one formula inward, as far as the checker lets them go.
pub fn settle(goal: Goal, at: &Position) -> Derived {
    fn movable<'f>(goal: &Goal, formula: &'f Formula) -> Option<&'f Formula> {
        children(formula).into_iter().find_map(|child| movable(goal, child)).or_else(|| {
            let (x, e, post) = as_pending(formula)?;
            let moved = goal.meaning(post).substitute(x, &goal.definitions.meaning_of_term(e));
            (moved != goal.meaning(formula)).then_some(formula)
        })
    }
    match movable(&goal, goal.top(at)?) {
        Some(part) => unfold_part(&goal, at, part)?.then(|goal| settle(goal, at)),
        None => Ok(goal.into()),
    }
}

/// `F[x:=e]`, which has the assignment pending wherever the checker's substitution stops.
pub fn substituted(goal: &Goal, formula: &Formula, x: &Name, e: &Term) -> Formula {
    let actual = goal.meaning(formula).substitute(x, &goal.definitions.meaning_of_term(e));
    goal.definitions.refolded(&tidied(&formula.substitute(x, &marked(e))), &actual)
}

/// Runs a tactic that needs the formula bare. The assignments that are pending in front of it
/// become bindings meanwhile, and are pending again in each premise.
pub fn with_values(goal: &Goal, at: &Position, tactic: &mut dyn FnMut(Goal) -> Derived) -> Derived {
    match as_pending(goal.top(at)?) {
        Some(_) => commit(goal.clone(), at)?.then(tactic)?.then(discharge),
        None => tactic(goal.clone()),
    }
}

/// Turns the assignments that are pending in front of a formula into bindings. Each variable has
/// its own name again, by which hints know it.
pub fn commit(goal: Goal, at: &Position) -> Derived {
    let Some((x, _, _)) = as_pending(goal.top(at)?) else { return Ok(goal.into()) };
    let (own, taken) = (shown_name(x), names_of(&goal));
    let new = stand_in(x, |name| taken.contains(name));
    let earlier = if own == *x { new.clone() } else { x.clone() };
    let rule = |goal: &Goal| Ok::<_, Failure>(Rule::Assign(goal.signed(at)?, new.clone()));
    swap(&goal, x, &own)?.then(|goal| goal.apply(&rule(&goal)?, Principal::Removed(at)))?.then(
        |mut goal| {
            let (post, equation) = (goal.side_mut(at.side).pop(), goal.assumptions.pop());
            goal.side_mut(at.side).splice(at.index..at.index, post);
            goal.bindings
                .extend(equation.map(|it| Binding { equation: it, earlier: earlier.clone() }));
            commit(goal, at)
        },
    )
}

fn discharge(mut goal: Goal) -> Derived {
    let Some(Binding { equation, earlier }) = goal.bindings.last().cloned() else {
        return Ok(goal.into());
    };
    let F::Compare(_, variable, e) = equation.kind() else { return Ok(goal.into()) };
    let T::Var(x) = variable.kind() else { return Ok(goal.into()) };
    // A formula that keeps the assignment pending still mentions `x`, so each is visited once.
    let places: Vec<Position> =
        goal.formulas().filter(|(_, p)| goal.meaning(p).mentions(x)).map(|(at, _)| at).collect();
    let definitions = goal.definitions.clone();
    goal.hidden.retain(|signed| !definitions.meaning(&signed.formula).mentions(x));
    let rewritten =
        places.iter().try_fold(goal.into(), |so_far: dlcert_goal::Derivation, at| {
            so_far.then(|goal| {
                let (old, value) = (goal.top(at)?, definitions.meaning_of_term(e));
                let lemma = leibniz(x, &value, &goal.meaning(old), at.side == Left)?;
                exchange(&goal, at, &substituted(&goal, old, x, e), lemma)
            })
        })?;
    rewritten.then(|mut goal| {
        goal.bindings.pop();
        match is_free(&goal, &earlier) {
            true => swap(&goal, x, &earlier)?.then(discharge),
            false => discharge(goal),
        }
    })
}

/// The new value keeps the name, and the earlier one gets the fresh name.
fn by_equation(goal: &Goal, at: &Position) -> Derived {
    let signed = goal.signed(at)?;
    let Some(P::Assign(x, _)) = modality(&signed.formula).map(|(a, _)| a.form()) else {
        return Err(Failure::inapplicable("it is no assignment"));
    };
    goal.apply(&Rule::Assign(signed.clone(), fresh(goal, x)), Principal::Removed(at))
}

/// `\forall x (x = e -> P)` where the formula is to be shown, and `\exists x (x = e & P)` where it
/// is assumed.
fn by_quantifier(goal: &Goal, at: &Position, earlier: Earlier) -> Derived {
    let part = goal.formula(at)?;
    let Some((P::Assign(x, e), post)) = modality(&part).map(|(a, post)| (a.form(), post)) else {
        return Err(Failure::inapplicable("it is no assignment"));
    };
    let is_shown = is_to_be_shown(goal, at)?;
    let y = match earlier {
        Earlier::Unchanged if !goal.definitions.meaning_of_term(e).mentions(x) => x.clone(),
        Earlier::SecondFresh => successor(&fresh(goal, x)),
        _ => fresh(goal, x),
    };
    let body = goal.definitions.refolded(&post.swap(x, &y), &goal.meaning(post).swap(x, &y));
    let equation = Term::var(&y).compare(Relation::Eq, e);
    let quantified = match is_shown {
        true => Formula::forall(&y, &equation.implies(&body)),
        false => Formula::exists(&y, &equation.and(&body)),
    };
    let lemma = |from: &Formula, to: &Formula, _| quantifier_lemma(from, to);
    Rewrite::by(&part, &quantified, lemma).apply(goal, at)?.then(|goal| swap(&goal, x, &y))
}

/// `\forall y (y = e -> P(y)) |- [x:=e;]P(x)`, or `[x:=e;]P(x) |- \exists y (y = e & P(y))`.
fn quantifier_lemma(assignment: &Formula, quantified: &Formula) -> Lemma {
    let Some((P::Assign(x, e), post)) = modality(assignment).map(|(a, post)| (a.form(), post))
    else {
        return Err(Failure::inapplicable("it is no assignment"));
    };
    let taken = &names(assignment) | &names(quantified);
    let earlier = unused_name(x.as_str(), |name| taken.contains(name));
    let equation = Term::var(x).compare(Relation::Eq, &e.swap(x, &earlier));
    let (given, premises) = (quantified.swap(x, &earlier), [identity(&equation)?, identity(post)?]);
    let (side, proof) = match quantified.kind() {
        F::Forall(..) => {
            let body = equation.implies(post);
            let own = Formula::forall(x, &body);
            let used = own_instance(&own, decompose(Left, &body, premises)?)?;
            (Right, cut(&own, renaming(&given, &own)?, used)?)
        }
        _ => {
            let body = equation.and(post);
            let own = Formula::exists(x, &body);
            let shown = own_instance(&own, decompose(Right, &body, premises)?)?;
            (Left, cut(&own, shown, renaming(&own, &given)?)?)
        }
    };
    step(Rule::Assign(side.of(assignment), earlier), [proof])
}

/// `[x:=x;]P` is `P`.
fn idle<'a>(assignment: &Formula, x: &'a Name, post: &Formula) -> Rewrite<'a> {
    Rewrite::by(assignment, post, move |assignment, post, forward| {
        let side = if forward { Left } else { Right };
        let unfolding = Rule::Unfold(side.of(assignment), assignment.clone());
        step(unfolding, [idle_substitution(x, post, !forward)?])
    })
}
