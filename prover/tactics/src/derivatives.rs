//! Differential induction and Darboux inequalities, for any combination of comparisons.

use crate::assignment::with_values;
use crate::constants::Constants;
use crate::differential::Flow;
use crate::propositional::{arranged, close, obligation};
use crate::quantifiers::replace;
use dlcert_algebra::normal::gap;
use dlcert_algebra::shape::{conjunction, distinct};
use dlcert_goal::{Derived, Failure, Goal, Position, Principal};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Le, Lt, Ne};
use dlcheck::syntax::{Formula, FormulaKind as F, Term};

/// Shows the postcondition invariant by `L p >= cofactor*p` for each of its inequalities. All that
/// is left are obligations, and inside a formula the postcondition at the start, in place.
pub fn invariant(goal: &Goal, at: &Position, cofactor: &Term) -> Derived {
    if !at.is_top() {
        let flow = Flow::of(&goal.formula(at)?)?;
        let at_start = match flow.domain.kind() {
            F::True => flow.post,
            _ => flow.domain.implies(&flow.post),
        };
        return replace(goal, at, &at_start)?.cases(|number, mut goal| match number {
            0 => invariant(&goal, &goal.last(Right), cofactor),
            _ => {
                goal.trail.pop();
                Ok(goal.into())
            }
        });
    }
    Flow::to_show(goal, at)?;
    with_values(goal, at, &mut |goal| {
        let (constants, flow) = (Constants::of(&goal, at, false)?, Flow::to_show(&goal, at)?);
        constants.exposed(&goal)?.then(|goal| {
            let assumptions = distinct([&goal.assumptions[..], &constants.facts].concat());
            let alternatives = goal.alternatives.clone();
            let goal = arranged(goal, assumptions, alternatives).moving(at);
            let wanted = normal_form(&goal.meaning(&flow.post), true, &flow)?;
            strengthened(&goal, &flow, &wanted, cofactor)
        })
    })
}

/// "dI Init" has the postcondition at the start, and "dI Step" the derivatives of its comparisons.
pub fn induction_rule(goal: &Goal, at: &Position) -> Derived {
    Flow::to_show(goal, at)?;
    with_values(goal, at, &mut |goal| {
        let flow = Flow::to_show(&goal, at)?;
        let wanted = normal_form(&goal.meaning(&flow.post), true, &flow)?;
        let step = conjunction(&derivatives(&Flow::of(&goal.meaning(goal.top(at)?))?, &wanted)?);
        let started = goal.apply(&Rule::OdeStart(goal.signed(at)?), Principal::Kept)?;
        let initially =
            started.then(|it| it.apply(&Rule::Cut(flow.post.clone()), Principal::Kept))?;
        initially.cases(|number, goal| {
            if number == 0 {
                return Ok(goal.hiding(at).labelled("dI Init").into());
            }
            let rule = Rule::OdeCut(goal.top(at)?.clone(), step.clone());
            goal.apply(&rule, Principal::Replaced(at))?.cases(|number, goal| match number {
                0 => Constants::of(&goal, at, false).and_then(|constants| {
                    let rule = Rule::OdeWeaken(goal.top(at)?.clone());
                    let inside = constants
                        .exposed(&goal)?
                        .then(|it| it.apply(&rule, Principal::Removed(at)))?;
                    let known = [&constants.facts[..], std::slice::from_ref(&flow.domain)].concat();
                    inside.then(|it| {
                        Ok(arranged(it, known.clone(), vec![step.clone()])
                            .labelled("dI Step")
                            .into())
                    })
                }),
                _ => {
                    let kept = goal.last(Left);
                    let goal = goal.keeping(|other, _| other == at || *other == kept);
                    invariant(&goal, &goal.last(Right), &Term::natural(0))
                }
            })
        })
    })
}

/// Conjunctions and disjunctions of inequalities and of formulas that the flow does not change.
fn normal_form(formula: &Formula, holds: bool, flow: &Flow) -> Result<Formula, Failure> {
    let join = |all: bool, p: Formula, q: Formula| if all { p.and(&q) } else { p.or(&q) };
    let part = |p, holds| normal_form(p, holds, flow);
    Ok(match formula.kind() {
        _ if !changes(formula, flow) => {
            if holds {
                formula.clone()
            } else {
                formula.negation()
            }
        }
        F::Not(p) => part(p, !holds)?,
        F::And(p, q) => join(holds, part(p, holds)?, part(q, holds)?),
        F::Or(p, q) => join(!holds, part(p, holds)?, part(q, holds)?),
        F::Imply(p, q) => join(!holds, part(p, !holds)?, part(q, holds)?),
        F::Equiv(p, q) => normal_form(&p.implies(q).and(&q.implies(p)), holds, flow)?,
        F::Compare(relation, a, b) => match if holds { *relation } else { relation.negated() } {
            Eq => a.compare(Ge, b).and(&a.compare(Le, b)),
            Ne => a.compare(Gt, b).or(&a.compare(Lt, b)),
            other => a.compare(other, b),
        },
        _ => return Err(Failure::inapplicable(format!("`{formula}` has no derivative"))),
    })
}

fn changes(formula: &Formula, flow: &Flow) -> bool {
    formula.any_free(&mut |name| flow.evolves(name))
}

/// `L p >= 0` for each inequality of a normal form.
fn derivatives(flow: &Flow, formula: &Formula) -> Result<Vec<Formula>, Failure> {
    match (formula.kind(), gap(formula)) {
        _ if !changes(formula, flow) => Ok(Vec::new()),
        (F::And(p, q) | F::Or(p, q), _) => {
            Ok([derivatives(flow, p)?, derivatives(flow, q)?].concat())
        }
        (_, gap) => gap.iter().map(|(p, _)| Ok(rate_of(flow, p)?.compare_zero(Ge))).collect(),
    }
}

/// The Lie derivative as the checker spells it, along a flow with nothing folded.
pub fn rate_of(flow: &Flow, term: &Term) -> Result<Term, Failure> {
    let rule = Rule::Darboux(flow.always(&term.compare_zero(Ge)), Term::natural(0));
    let inference = dlcert_formats::steps::inference(&rule)?;
    match inference.premises[2].added.last().map(|signed| signed.formula.kind()) {
        Some(F::Compare(_, rate, _)) => Ok(rate.clone()),
        _ => Err(Failure::inapplicable(format!("`{term}` has no derivative"))),
    }
}

/// The box is the last alternative. Shows it from one with a stronger postcondition, in normal form.
fn strengthened(goal: &Goal, flow: &Flow, stronger: &Formula, cofactor: &Term) -> Derived {
    let at = goal.last(Right);
    if goal.meaning(goal.top(&at)?) == goal.meaning(&flow.always(stronger)) {
        return kept(goal, flow, stronger, cofactor);
    }
    let rule = Rule::Monotone(goal.top(&at)?.clone(), stronger.clone());
    goal.apply(&rule, Principal::Removed(&at))?.cases(|number, goal| match number {
        0 => kept(&goal, flow, stronger, cofactor),
        _ => {
            let (known, wanted) = (goal.last(Left), goal.last(Right));
            obligation(goal.keeping(|at, _| *at == known || *at == wanted))
        }
    })
}

/// The last alternative is the box with this postcondition.
fn kept(goal: &Goal, flow: &Flow, post: &Formula, cofactor: &Term) -> Derived {
    let (at, target) = (goal.last(Right), flow.always(post));
    let apply = |goal: &Goal, rule| goal.apply(&rule, Principal::Removed(&at));
    let closed = |goal: Goal| close(&goal).or_else(|_| obligation(goal));
    match post.kind() {
        F::And(p, q) if changes(post, flow) => apply(goal, Rule::BoxAnd(target))?
            .cases(|number, goal| kept(&goal, flow, [p, q][number], cofactor)),
        F::Compare(..) if changes(post, flow) => {
            apply(goal, Rule::Darboux(target, cofactor.clone()))?.then(closed)
        }
        _ => {
            let started = goal.apply(&Rule::OdeStart(Right.of(&target)), Principal::Kept)?;
            let initially =
                started.then(|it| it.apply(&Rule::Cut(post.clone()), Principal::Kept))?;
            initially.cases(|number, goal| match post.kind() {
                _ if number == 0 => closed(goal.hiding(&at)),
                F::Or(p, q) if changes(post, flow) => goal
                    .apply(&Rule::Decompose(Left.of(post)), Principal::Removed(&goal.last(Left)))?
                    .cases(|number, goal| strengthened(&goal, flow, [p, q][number], cofactor)),
                _ => apply(&goal, Rule::Vacuous(target.clone()))?.then(closed),
            })
        }
    }
}
