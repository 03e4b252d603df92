//! Arithmetic, equations and automation.

use super::Form::{Arithmetic, At, Search, Whole};
use super::{Step, Table};
use crate::matching::Likeness;
use crate::reading::path_to;
use crate::tasks::is_first_order;
use dlcert_algebra::rebuild::{Rebuild, Replacing, subterms};
use dlcert_goal::{Derivation, Derived, Failure, Goal, Label, Part, Position};
use dlcert_tactics::equations::{abbreviate, piece_name, rewrite_with, split_pieces};
use dlcert_tactics::names::{fresh, word};
use dlcert_tactics::propositional::obligation;
use dlcert_tactics::quantifiers::replace;
use dlcert_tactics::rewrite::simplify::simplify;
use dlcert_tactics::rewrite::{Rewrite, enclosing_formula};
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term, TermKind as T};

pub(super) const TABLE: Table = &[
    ("QE smartQE RCF", Arithmetic),
    ("auto master autoClose explore", Search),
    (
        "simplify",
        At(Right, |it| simplify(it.goal, it.at, &|fact| it.is_usable(fact), it.arithmetic())),
    ),
    ("fullSimplify", Whole(simplify_all)),
    ("allL2R", At(Left, |it| rewrite_all(it, false))),
    ("allR2L", At(Left, |it| rewrite_all(it, true))),
    ("L2R eqL2R", At(Right, |it| rewrite_one(it, false))),
    ("R2L eqR2L", At(Right, |it| rewrite_one(it, true))),
    ("equalCommute", At(Right, commute)),
    ("abbrv", Whole(abbreviation)),
    ("absExp minmax", At(Right, pieces_at)),
    ("expandAll", Whole(|it| all_pieces(it, it.goal.clone()))),
    ("transform edit", At(Right, edit)),
];

/// Each side from its last formula to its first, and then what says nothing goes.
fn simplify_all(step: &Step) -> Derived {
    let formulas = step.goal.on(Left).rev().chain(step.goal.on(Right).rev());
    let mut places = formulas.filter(|(_, formula)| step.is_usable(formula)).map(|(at, _)| at);
    let simplified = places.try_fold(Derivation::from(step.goal.clone()), |so_far, at| {
        so_far.then(|goal| simplify(&goal, &at, &|fact| step.is_usable(fact), step.arithmetic()))
    })?;
    simplified.then(|goal| Ok(goal.keeping(|at, it| *it != Formula::truth(at.side == Left)).into()))
}

fn rewrite_all(step: &Step, reversed: bool) -> Derived {
    let targets =
        step.goal.formulas().filter(|(_, formula)| step.is_usable(formula)).map(|(at, _)| at);
    rewrite_with(step.goal, step.at, reversed, &targets.collect::<Vec<_>>(), step.arithmetic())
}

fn rewrite_one(step: &Step, reversed: bool) -> Derived {
    let [equation, _] = &step.call.locators[..] else {
        return Err(Failure::inapplicable("it needs two positions"));
    };
    let equation = step.interpreter.locating(true).candidates(step.goal, equation)?.remove(0).at;
    rewrite_with(
        step.goal,
        &equation,
        reversed,
        &[enclosing_formula(step.goal, step.at)?],
        step.arithmetic(),
    )
}

fn commute(step: &Step) -> Derived {
    step.by_law(|part| match part.kind() {
        F::Compare(Relation::Eq, a, b) => {
            Some(Rewrite::by_arithmetic(part, &b.compare(Relation::Eq, a), step.arithmetic()))
        }
        _ => None,
    })
}

/// The term as the goal spells it, which after `solve` may not be as the script does.
fn as_in_goal(step: &Step, goal: &Goal, term: &Term) -> Term {
    let all = || goal.formulas().flat_map(|(_, formula)| subterms(formula));
    let is_same = |own: &Term| {
        let [own, quoted] = [own, term].map(|it| Part::Term(it.clone()));
        step.interpreter.locating(true).is_same_term(goal, &own, &quoted)
    };
    all().find(|own| own == term).or_else(|| all().find(is_same)).unwrap_or_else(|| term.clone())
}

fn abbreviation(step: &Step) -> Derived {
    let name = step.optional(1, Step::name)?.unwrap_or_else(|| fresh(step.goal, &word("abbrv")));
    abbreviate(step.goal, &as_in_goal(step, step.goal, &step.term(0)?), &name, step.arithmetic())
}

fn pieces(step: &Step, goal: &Goal, term: &Term) -> Result<(Name, Derivation), Failure> {
    let name = piece_name(goal, term)
        .ok_or_else(|| Failure::inapplicable("it is not `abs`, `min` or `max`"))?;
    Ok((name.clone(), split_pieces(goal, term, &name, step.arithmetic())?))
}

fn pieces_at(step: &Step) -> Derived {
    let is_piecewise =
        |part: &Part| matches!(part, Part::Term(term) if piece_name(step.goal, term).is_some());
    let part = step.goal.part(step.at)?;
    match path_to(&part, &is_piecewise).and_then(|path| part.at(&path)) {
        Some(Part::Term(term)) => Ok(pieces(step, step.goal, &term)?.1),
        _ => Err(Failure::inapplicable("it has no `abs`, `min` or `max`")),
    }
}

/// Leaves a term that no name can replace, because it is bound or in a program.
fn all_pieces(step: &Step, goal: Goal) -> Derived {
    let count = |goal: &Goal, term: &Term| {
        goal.formulas().flat_map(|(_, it)| subterms(it)).filter(|it| it == term).count()
    };
    let terms = goal.formulas().flat_map(|(_, formula)| subterms(formula).into_iter().rev());
    let split = terms
        .filter(|it| matches!(it.kind(), T::Abs(_) | T::Min(..) | T::Max(..)))
        .find_map(|term| {
            let (_, split) = pieces(step, &goal, &term).ok()?;
            let is_progress = split
                .open_goals()
                .iter()
                .all(|(after, _)| count(after, &term) < count(&goal, &term));
            is_progress.then_some(split)
        });
    split.map_or(Ok(goal.clone().into()), |split| split.then(|goal| all_pieces(step, goal)))
}

/// Puts a formula or term in place, with the implication as an obligation.
fn edit(step: &Step) -> Derived {
    let new = step.interpreter.reader.part(&step.text(0)?.content)?;
    let at = enclosing_formula(step.goal, step.at)?;
    let whole = Part::Formula(step.goal.formula(&at)?).with(&step.at.path[at.path.len()..], &new);
    let new = whole
        .and_then(Part::into_formula)
        .ok_or_else(|| Failure::inapplicable("it is of another sort"))?;
    unwrapped(step, step.goal.clone(), &at, &new)
}

/// Carries out each `abbrv(e)`, `abbrv(e, v)` and `expand(e)` in the new formula, innermost first.
fn unwrapped(step: &Step, goal: Goal, at: &Position, new: &Formula) -> Derived {
    let wrapper = subterms(new).into_iter().rev().find_map(|term| match term.kind() {
        T::Apply(name, arguments) if matches!(name.as_str(), "abbrv" | "expand") => Some((
            name.as_str() == "expand",
            arguments.first()?.clone(),
            arguments.get(1).cloned(),
            term.clone(),
        )),
        _ => None,
    });
    let Some((expands, quoted, given, call)) = wrapper else {
        return replaced(step, &goal, at, new);
    };
    let term = as_in_goal(step, &goal, &quoted);
    let (name, derivation) = match given.as_ref().map(Term::kind) {
        _ if expands => pieces(step, &goal, &term)?,
        Some(T::Var(name)) => (name.clone(), abbreviate(&goal, &term, name, step.arithmetic())?),
        _ => {
            let name = fresh(&goal, &word("abbrv"));
            (name.clone(), abbreviate(&goal, &term, &name, step.arithmetic())?)
        }
    };
    let rest = Replacing(|it: &Term| (*it == call || *it == quoted).then(|| Term::var(&name)))
        .formula(new);
    derivation.then(|goal| unwrapped(step, goal, at, &rest))
}

fn replaced(step: &Step, goal: &Goal, at: &Position, new: &Formula) -> Derived {
    let old = goal.formula(at)?;
    if step.interpreter.matcher.likeness(goal, &old, new) >= Some(Likeness::Respelt) {
        let [from, to] = [&old, new].map(|it| goal.meaning(it));
        let respelling = Rewrite::between(&from, &to, step.arithmetic());
        let lemma =
            |_: &Formula, _: &Formula, forward| respelling.proof(&Default::default(), forward);
        if let Ok(derivation) = Rewrite::by(&old, new, lemma).apply(goal, at) {
            return Ok(derivation);
        }
    }
    replace(goal, at, new)?.then(|mut goal| match goal.trail.pop() == Some(Label::from("Show")) {
        true => {
            let ends = [goal.last(Left), goal.last(Right)];
            let is_fact =
                |at: &Position, it: &Formula| at.side == Left && is_first_order(it, &goal);
            obligation(goal.clone().keeping(|at, it| ends.contains(at) || is_fact(at, it)))
        }
        false => Ok(goal.into()),
    })
}
