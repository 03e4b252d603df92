//! Differential ghosts.

use crate::assignment::with_values;
use crate::differential::{Flow, weaken};
use crate::propositional::{close, obligation};
use crate::quantifiers::make_room;
use crate::rewrite::axioms::by_connectives;
use dlcert_algebra::{Atoms, Meter};
use dlcert_goal::{Derivation, Derived, Failure, Goal, Position, Principal};
use dlcheck::Rule;
use dlcheck::sequent::Side::Left;
use dlcheck::syntax::{Equations, Formula, FormulaKind as F, Name, Term, TermKind as T};

/// Leaves `\exists y [{D, y'=a*y + b & Q}]R`, where `R` is the postcondition unless another is given.
/// That `R` implies the old one, and that no divisor vanishes, are obligations.
pub fn ghost(
    goal: &Goal,
    at: &Position,
    rates: &Equations,
    post: Option<&Formula>,
    meter: &Meter,
) -> Derived {
    Flow::to_show(goal, at)?;
    let ghosts: Vec<(Name, Term, Term)> =
        rates.iter().map(|(y, rate)| linear(y, rate, meter)).collect::<Result<_, _>>()?;
    with_values(goal, at, &mut |goal| {
        let room = ghosts.iter().try_fold(Derivation::from(goal), |so_far, (y, _, _)| {
            so_far.then(|goal| match goal.meaning(goal.top(at)?).mentions(y) {
                true => Err(Failure::inapplicable(format!("the ghost `{y}` is not new"))),
                false => make_room(&goal, y),
            })
        })?;
        room.then(|goal| {
            let mut flow = Flow::to_show(&goal, at)?;
            let post = post.unwrap_or(&flow.post).clone();
            let rates = ghosts.iter().map(|(y, a, b)| (y.clone(), a.times(&Term::var(y)).plus(b)));
            flow.equations.extend(rates);
            let haunted =
                ghosts.iter().rfold(flow.always(&post), |p, (y, _, _)| Formula::exists(y, &p));
            goal.apply(&Rule::Cut(haunted), Principal::Kept)?.cases(|number, mut goal| {
                if number == 1 {
                    return haunt(goal, at, &ghosts, &post);
                }
                goal.alternatives.swap_remove(at.index);
                Ok(goal.into())
            })
        })
    })
}

/// Shows the box at `at` from the last assumption, which has the ghosts.
fn haunt(goal: Goal, at: &Position, ghosts: &[(Name, Term, Term)], post: &Formula) -> Derived {
    let Some(((y, a, b), rest)) = ghosts.split_first() else {
        return close(&goal).or_else(|_| {
            let rule = Rule::OdeCut(goal.top(at)?.clone(), post.clone());
            goal.apply(&rule, Principal::Replaced(at))?.cases(|number, goal| match number {
                0 => close(&goal),
                _ => weaken(&goal, at)?.then(obligation),
            })
        });
    };
    let assumed = goal.last(Left);
    let freeing = Rule::Skolem(goal.signed(&assumed)?, y.clone());
    goal.apply(&freeing, Principal::Replaced(&assumed))?.then(|goal| {
        let (flow, target) = (Flow::to_show(&goal, at)?, goal.top(at)?.clone());
        let rule =
            |goal| Rule::OdeGhost { goal, ghost: y.clone(), slope: a.clone(), offset: b.clone() };
        let premises = goal.apply(&rule(target.clone()), Principal::Replaced(at))?;
        let guards = premises.open_goals()[0].0.alternatives.get(at.index).cloned();
        if guards.is_some_and(|guards| *guards.kind() == F::True) {
            return premises.cases(|number, goal| match number {
                0 => close(&goal),
                _ => haunt(goal, at, rest, post),
            });
        }
        guarded(&goal, at, &flow, &rule, &|goal| haunt(goal, at, rest, post))
    })
}

/// Adds a ghost whose rate divides. Its guards are shown along the flow, cut in, and dropped again.
fn guarded(
    goal: &Goal,
    at: &Position,
    flow: &Flow,
    rule: &dyn Fn(Formula) -> Rule,
    next: &dyn Fn(Goal) -> Derived,
) -> Derived {
    let target = goal.top(at)?.clone();
    let inference =
        dlcert_formats::steps::inference(&goal.definitions.meaning_of_rule(&rule(target.clone())))?;
    let guards = inference.premises[0].added[1].formula.clone();
    let narrower = flow.domain.and(&guards);
    goal.apply(&Rule::OdeCut(target, guards), Principal::Replaced(at))?.cases(|number, goal| {
        if number == 0 {
            return obligation(goal.clone().hiding(&goal.last(Left)));
        }
        goal.apply(&rule(goal.top(at)?.clone()), Principal::Replaced(at))?.cases(|number, goal| {
            match number {
                0 => obligation(goal),
                _ => by_connectives(&narrower, &flow.domain)
                    .apply(&goal, &at.below(&[0, 1]))?
                    .then(next),
            }
        })
    })
}

/// The `a` and `b` of `y'=a*y + b`, as they are written if the rate has that shape.
fn linear(y: &Name, rate: &Term, meter: &Meter) -> Result<(Name, Term, Term), Failure> {
    let (product, offset) = match rate.kind() {
        T::Add(product, offset) => (product, offset.clone()),
        _ => (rate, Term::natural(0)),
    };
    if let T::Mul(slope, ghost) = product.kind()
        && *ghost == Term::var(y)
        && !slope.mentions(y)
        && !offset.mentions(y)
    {
        return Ok((y.clone(), slope.clone(), offset));
    }
    let mut atoms = Atoms::default();
    let ghost = atoms.intern(&Term::var(y));
    match atoms.expand(rate, meter) {
        Some(poly)
            if poly.degree_in(ghost) <= 1 && !atoms.all()[1..].iter().any(|it| it.mentions(y)) =>
        {
            let [offset, slope] =
                [0, 1].map(|power| atoms.term(&poly.coefficient_in(ghost, power)));
            Ok((y.clone(), slope, offset))
        }
        _ => Err(Failure::inapplicable(format!("the rate of the ghost `{y}` is not linear in it"))),
    }
}
