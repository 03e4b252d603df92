//! Diamonds of differential equations.

use super::Form::{At, Search, Split};
use super::{Step, Table};
use dlcert_goal::Derived;
use dlcert_tactics::differential::{Flow, refine};
use dlcert_tactics::liveness::refinement::{
    by_landmark, by_variant, cut_in, in_closed_domain, in_domain, unify, without_ghost,
};
use dlcert_tactics::liveness::{to_reach, with_equations};
use dlcert_tactics::propositional::obligation;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::Relation::Le;
use dlcheck::syntax::Term;

pub(super) const TABLE: Table = &[
    (
        "kDomainDiamond",
        Split(Some(Right), |it| by_landmark(it.goal, it.at, &it.formula(0)?, it.arithmetic())),
    ),
    ("dDR", Split(Some(Right), other_domain)),
    (
        "closedRef",
        Split(Some(Right), |it| in_closed_domain(it.goal, it.at, &it.formula(0)?, it.arithmetic())),
    ),
    ("odeUnify", At(Right, |it| unify(it.goal.clone(), it.at, it.arithmetic()))),
    (
        "dV",
        Split(Some(Right), |it| {
            by_variant(it.goal, it.at, it.optional(0, Step::term)?.as_ref(), it.arithmetic())
        }),
    ),
    ("gEx", Split(Some(Right), exists)),
    ("odeReduce", Search),
    ("vDG", At(Right, add_equations)),
    ("dBDG", Split(Some(Right), bounded_ghost)),
    ("dDDG", Split(Some(Right), slow_ghost)),
];

fn other_domain(step: &Step) -> Derived {
    match Flow::of(&step.part()?)?.is_box {
        true => refine(step.goal, step.at, &step.formula(0)?),
        false => in_domain(step.goal, step.at, &step.formula(0)?, step.arithmetic()),
    }
}

/// The search shows that the solution exists, given a bound if the script has one.
fn exists(step: &Step) -> Derived {
    to_reach(step.goal, step.at)?;
    match step.optional(0, Step::formula)? {
        Some(bound) => {
            cut_in(step.goal, step.at, &Flow::of(&step.part()?)?.always(&bound))?.then(obligation)
        }
        None => obligation(step.goal.clone()),
    }
}

fn add_equations(step: &Step) -> Derived {
    let added = step.interpreter.reader.equations(&step.text(0)?.content)?;
    with_equations(step.goal, step.at, |own| [&added[..], own].concat())
}

fn bounded_ghost(step: &Step) -> Derived {
    let limit = step.term(0)?;
    without_ghost(step.goal, step.at, &|y, _| y.times(y).compare(Le, &limit))
}

fn slow_ghost(step: &Step) -> Derived {
    let (slope, offset) = (step.term(0)?, step.term(1)?);
    without_ghost(step.goal, step.at, &|y, rate| {
        Term::natural(2).times(&y.times(rate)).compare(Le, &slope.times(&y.times(y)).plus(&offset))
    })
}
