//! Turns a claim about a value into claims about a clock that runs to it, so that the derivatives of
//! functions come into play.

use crate::equations::name_value;
use crate::lemmas::{Lemma, cut as cut_lemma, decompose, exchange, identity, routine, step};
use crate::loops::require_goal;
use crate::names::{fresh, word};
use crate::propositional::cut;
use dlcert_algebra::rebuild::{Rebuild, Replacing};
use dlcert_algebra::shape::is_modal;
use dlcert_arithmetic::{Arithmetic, Passage};
use dlcert_goal::{Derived, Failure, Goal, Label, Position};
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramForm as P, Term};

/// Shows `P(to)` from "Init", which is `P(from)`, and from `P` all along a clock that runs up and
/// along one that runs down. If `is_fenced`, their domains also say that they have left `from`.
pub fn unfold_value(
    goal: &Goal,
    at: &Position,
    (from, to): (&Term, &Term),
    is_fenced: bool,
    arithmetic: &Arithmetic,
) -> Derived {
    let shown = goal.meaning(goal.top(at)?);
    require_goal(at, !is_modal(&shown), "a first-order formula")?;
    let clock = fresh(goal, &word("v"));
    let [from, to] = [from, to].map(|it| goal.definitions.meaning_of_term(it));
    let claim = Replacing(|it: &Term| (*it == to).then(|| Term::var(&clock))).formula(&shown);
    if claim == shown || claim.substitute(&clock, &to) != shown {
        return Err(Failure::inapplicable(format!("`{to}` is not free in the formula")));
    }
    let passages = [true, false].map(|is_rising| Passage {
        clock: clock.clone(),
        from: from.clone(),
        to: to.clone(),
        is_rising,
        is_fenced,
    });
    let [up, down] = passages.each_ref().map(|it| Formula::boxed(&it.program(), &claim));
    let joined = either_way(&passages, &claim, arithmetic)?;
    let show = |goal: Goal, label: Label| {
        let mut goal = goal.hiding(at);
        goal.trail.pop();
        Ok(goal.labelled(label).into())
    };
    let used = |mut goal: Goal| {
        goal.trail.pop();
        let assumed = goal.last(Left);
        goal.hiding(&assumed)
    };
    cut(goal, &claim.substitute(&clock, &from))?.cases(|number, goal| match number {
        0 => show(goal, "Init".into()),
        _ => name_value(&used(goal), &clock, &from)?.then(|goal| {
            cut(&goal, &up)?.cases(|number, goal| match number {
                0 => show(goal, Label::Formula(up.clone())),
                _ => cut(&used(goal), &down)?.cases(|number, goal| match number {
                    0 => show(goal, Label::Formula(down.clone())),
                    _ => goal.closed_by(joined.clone()),
                }),
            })
        }),
    })
}

/// `clock = from, [up]P, [down]P |- P(to)`
fn either_way([up, down]: &[Passage; 2], claim: &Formula, arithmetic: &Arithmetic) -> Lemma {
    let reached = |passage: &Passage| {
        let kept = identity(&Formula::boxed(&passage.program(), claim))?;
        let plain = |goal: &Sequent| routine(arithmetic, goal.0.clone()).ok();
        passage.at_the_end(claim, kept, &plain).ok_or_else(|| Failure::exhausted(arithmetic.meter))
    };
    let ordered = routine(arithmetic, [up, down].map(|it| Right.of(&it.order())))?;
    cut_lemma(&up.order(), cut_lemma(&down.order(), ordered, reached(down)?)?, reached(up)?)
}

/// Shows `\exists x P(x)` by a clock that starts at `from`, and reaches `P` upward or downward.
pub fn seek_value(goal: &Goal, at: &Position, from: &Term) -> Derived {
    let shown = goal.meaning(goal.top(at)?);
    require_goal(at, matches!(shown.kind(), F::Exists(..)), "an existential quantifier")?;
    let F::Exists(x, body) = shown.kind() else { return Ok(goal.clone().into()) };
    let clock = fresh(goal, &word("v"));
    let claim = body.substitute(x, &Term::var(&clock));
    let [up, down] = [Term::natural(1), Term::natural(1).negative()]
        .map(|rate| Program::new(P::Ode(vec![(clock.clone(), rate)], Formula::truth(true))));
    let found = |ode: &Program| {
        let named = Rule::Instantiate(Right.of(&shown), Term::var(&clock));
        let never = decompose(Right, &claim.negation(), [step(named, [identity(&claim)?])?])?;
        let never = step(Rule::OdeWeaken(Formula::boxed(ode, &claim.negation())), [never])?;
        step(Rule::Dual(Left.of(&Formula::diamond(ode, &claim))), [never])
    };
    let either = Formula::diamond(&up, &claim).or(&Formula::diamond(&down, &claim));
    let lemma = decompose(Left, &either, [found(&up)?, found(&down)?])?;
    name_value(goal, &clock, from)?.then(|goal| exchange(&goal, at, &either, lemma.clone()))
}
