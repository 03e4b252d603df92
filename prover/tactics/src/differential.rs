//! Differential equations: cuts, weakening and ghosts.

use crate::assignment::{settle, with_values};
use crate::constants::{Constants, assume_all};
use crate::equations::remember;
use crate::lemmas::{Closure, Lemma, cut as cut_lemma, decompose, identity, own_instance, step};
use crate::loops::require_goal;
use crate::propositional::{arranged, close, cut, labelled, obligation};
use crate::quantifiers::make_room;
use crate::rewrite::axioms::{abstraction, by_connectives, domain_assumed};
use crate::rewrite::{Rewrite, is_to_be_shown};
use dlcert_algebra::shape::{children, conjuncts, is_modal, modality};
use dlcert_algebra::{Atoms, Meter};
use dlcert_arithmetic::Arithmetic;
use dlcert_goal::{Derivation, Derived, Failure, Goal, Part, Position, Principal, behind_pending};
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{
    Equations, Formula, FormulaKind as F, Name, Program, ProgramKind as P, Term, TermKind as T,
};

/// The parts of `[{D & Q}]P` or `<{D & Q}>P`.
#[derive(Clone)]
pub struct Flow {
    pub equations: Equations,
    pub domain: Formula,
    pub post: Formula,
    pub is_box: bool,
}

impl Flow {
    pub fn of(formula: &Formula) -> Result<Flow, Failure> {
        let formula = behind_pending(formula);
        match modality(formula).map(|(ode, post)| (ode.kind(), post.clone())) {
            Some((P::Ode(equations, domain), post)) => {
                let is_box = matches!(formula.kind(), F::Box(..));
                Ok(Flow { equations: equations.clone(), domain: domain.clone(), post, is_box })
            }
            _ => Err(Failure::inapplicable("it has no ODE in front")),
        }
    }

    /// A box that is a whole alternative.
    pub fn to_show(goal: &Goal, at: &Position) -> Result<Flow, Failure> {
        let flow = Flow::of(&goal.formula(at)?)?;
        require_goal(at, flow.is_box, "a box")?;
        Ok(flow)
    }

    /// The box with another postcondition.
    pub fn always(&self, post: &Formula) -> Formula {
        Formula::boxed(&Program::new(P::Ode(self.equations.clone(), self.domain.clone())), post)
    }

    pub fn evolves(&self, name: &Name) -> bool {
        self.equations.iter().any(|(x, _)| x == name)
    }
}

/// "Show" has the fact as a postcondition, and "Use" has it in the domain. If the domain has it
/// already, nothing changes.
pub fn differential_cut(goal: &Goal, at: &Position, fact: &Formula) -> Derived {
    let flow = Flow::of(&goal.formula(at)?)?;
    let known = conjuncts(&flow.domain);
    if conjuncts(fact).iter().all(|part| known.contains(part)) {
        return Ok(goal.clone().into());
    }
    if flow.is_box != is_to_be_shown(goal, at)? {
        return narrowing(goal, at, &flow, fact);
    }
    if !at.is_top() {
        return cut_inside(goal, at, &flow, fact);
    }
    with_values(goal, at, &mut |goal| {
        let rule = Rule::OdeCut(goal.top(at)?.clone(), fact.clone());
        let premises = goal.apply(&rule, Principal::Replaced(at))?;
        premises.cases(|number, goal| match number {
            0 => Ok(goal.moving(at).labelled("Show").into()),
            _ => Ok(goal.labelled("Use").into()),
        })
    })
}

/// A diamond to show, or an assumed box, may have any narrower domain. "Show" is not needed then,
/// but scripts have a branch for it.
fn narrowing(goal: &Goal, at: &Position, flow: &Flow, fact: &Formula) -> Derived {
    cut(goal, &flow.always(fact))?.cases(|number, mut goal| match number {
        0 => Ok(goal.hiding(at).into()),
        _ => {
            goal.assumptions.pop();
            by_connectives(&flow.domain, &flow.domain.and(fact)).apply(&goal, &at.below(&[0, 1]))
        }
    })
}

/// Both premises keep the formula around the ODE, which may have boxes, `\forall` and assumptions.
fn cut_inside(goal: &Goal, at: &Position, flow: &Flow, fact: &Formula) -> Derived {
    let narrower = Flow { domain: flow.domain.and(fact), ..flow.clone() };
    let (shown, used) = (flow.always(fact), narrower.always(&flow.post));
    let whole = Part::Formula(goal.top(at)?.clone());
    let around = |part: &Formula| {
        let formula =
            whole.with(&at.path, &Part::Formula(part.clone())).and_then(Part::into_formula);
        formula.ok_or_else(|| Failure::inapplicable("it is inside a program"))
    };
    let both = Rewrite::by(&goal.formula(at)?, &shown.and(&used), |plain, both, _| {
        let [shown, used] = [0, 1].map(|index| children(both)[index]);
        let rule = Rule::OdeCut(plain.clone(), children(shown)[0].clone());
        decompose(Left, both, [step(rule, [identity(shown)?, identity(used)?])?])
    });
    let (first, second) = (around(&shown)?, around(&used)?);
    both.apply(goal, at)?
        .then(|goal| {
            let pair = first.and(&second);
            let [whole, first, second] =
                [goal.top(at)?, &first, &second].map(|it| goal.meaning(it));
            let lemma = decompose(Left, &goal.meaning(&pair), [joined(&first, &second, &whole)?])?;
            crate::lemmas::exchange(&goal, &at.top(), &pair, lemma)?
                .then(|goal| goal.apply(&Rule::Decompose(Right.of(&pair)), Principal::Replaced(at)))
        })?
        .cases(|number, goal| Ok(goal.labelled(["Show", "Use"][number]).into()))
}

/// `C(A), C(B) |- C(A & B)`.
fn joined(first: &Formula, second: &Formula, whole: &Formula) -> Lemma {
    match (first.kind(), second.kind(), whole.kind()) {
        _ if *whole == first.and(second) => {
            decompose(Right, whole, [identity(first)?, identity(second)?])
        }
        (F::Forall(_, a), F::Forall(_, b), F::Forall(x, c)) => {
            let instances = own_instance(first, own_instance(second, joined(a, b, c)?)?)?;
            step(Rule::Skolem(Right.of(whole), x.clone()), [instances])
        }
        (F::Imply(_, a), F::Imply(_, b), F::Imply(given, c)) => {
            let inner = decompose(Left, second, [identity(given)?, joined(a, b, c)?])?;
            decompose(Right, whole, [decompose(Left, first, [identity(given)?, inner])?])
        }
        (F::Box(_, a), F::Box(_, b), F::Box(program, c)) => {
            let both = Formula::boxed(program, &a.and(b));
            let shown = step(Rule::BoxAnd(both.clone()), [identity(first)?, identity(second)?])?;
            let after = decompose(Left, &a.and(b), [joined(a, b, c)?])?;
            cut_lemma(
                &both,
                shown,
                step(Rule::Monotone(whole.clone(), a.and(b)), [identity(&both)?, after])?,
            )
        }
        _ => Err(Failure::inapplicable("the formula around the ODE does not allow a cut")),
    }
}

/// Cuts in each assumption that holds for all values of variables of the ODE, for their present values.
pub fn with_universal_facts(goal: &Goal, at: &Position) -> Derived {
    let flow = Flow::to_show(goal, at)?;
    let facts = goal.assumptions.iter().filter_map(|fact| {
        let (fact, mut bound) = (goal.meaning(fact), Vec::new());
        let mut body = &fact;
        while let F::Forall(x, inner) = body.kind()
            && flow.evolves(x)
        {
            bound.push(x.clone());
            body = inner;
        }
        let closure = Closure::new(body, bound.iter());
        let is_constant = !fact.any_free(&mut |x| flow.evolves(x));
        (!bound.is_empty() && is_constant && !is_modal(body) && *closure.formula() == fact)
            .then(|| (body.clone(), closure))
    });
    let facts: Vec<(Formula, Closure)> = facts.collect();
    with_values(goal, at, &mut |goal| {
        facts.iter().try_fold(Derivation::from(goal), |so_far, (body, closure)| {
            so_far.then(|goal| {
                let target = goal.top(at)?.clone();
                let always = goal.meaning(&Flow::of(&target)?.always(body));
                let shown = step(Rule::OdeWeaken(always), [closure.assumed(identity(body)?)?])?;
                let premises =
                    goal.apply(&Rule::OdeCut(target, body.clone()), Principal::Replaced(at))?;
                Ok(premises.graft(0, Derivation::Closed(shown)))
            })
        })
    })
}

/// "Use" has another domain in place, and "Show" compares the two.
pub fn refine(goal: &Goal, at: &Position, domain: &Formula) -> Derived {
    Flow::of(&goal.formula(at)?)?;
    require_goal(at, true, "an ODE")?;
    with_values(goal, at, &mut |goal| {
        let rule = Rule::OdeRefine(goal.top(at)?.clone(), domain.clone());
        labelled(goal.apply(&rule, Principal::Replaced(at))?, &["Show", "Use"])
    })
}

/// Assumes the domain.
pub fn start(goal: &Goal, at: &Position) -> Derived {
    Flow::to_show(goal, at)?;
    with_values(goal, at, &mut |goal| {
        goal.apply(&Rule::OdeStart(goal.signed(at)?), Principal::Kept)
    })
}

/// Leaves one assumption, which joins the domain and what is constant, and the postcondition.
/// Inside a formula it leaves `\forall x ... (Q -> P)`.
pub fn weaken(goal: &Goal, at: &Position) -> Derived {
    if let Some(assumed) = domain_assumed(&goal.formula(at)?).filter(|_| !at.is_top()) {
        let general = abstraction(goal, &assumed.to).unwrap_or_else(|| Rewrite::same(&assumed.to));
        return assumed.then(general).apply(goal, at)?.then(|goal| settle(goal, at));
    }
    Flow::to_show(goal, at)?;
    with_values(goal, at, &mut |goal| {
        let (flow, constants) = (Flow::to_show(&goal, at)?, Constants::of(&goal, at, false)?);
        let denied = constants.alternatives.iter().map(Formula::negation);
        let known = [flow.domain.clone()].into_iter().chain(constants.facts.clone()).chain(denied);
        let (known, rule) = (known.collect::<Vec<_>>(), Rule::OdeWeaken(goal.top(at)?.clone()));
        let inside =
            constants.exposed(&goal)?.then(|it| it.apply(&rule, Principal::Removed(at)))?;
        inside.then(|goal| {
            assume_all(&arranged(goal, Vec::new(), vec![flow.post.clone()]), &known)?.then(
                |mut goal| {
                    goal.hidden.retain(|it| it.side == Right || !known.contains(&it.formula));
                    Ok(goal.into())
                },
            )
        })
    })
}

/// As [`weaken`], but every formula stays, and speaks of the values at the start.
pub fn weaken_keeping(goal: &Goal, at: &Position, arithmetic: &Arithmetic) -> Derived {
    let flow = Flow::to_show(goal, at)?;
    with_values(goal, at, &mut |goal| keep_starts(goal, at, &flow.equations, arithmetic))
}

fn keep_starts(
    goal: Goal,
    at: &Position,
    waiting: &[(Name, Term)],
    arithmetic: &Arithmetic,
) -> Derived {
    let Some(((x, _), rest)) = waiting.split_first() else {
        let rule = Rule::OdeWeaken(goal.top(at)?.clone());
        return goal.apply(&rule, Principal::Removed(at))?.then(|mut goal| {
            let others = goal.alternatives.len() - 1;
            goal.alternatives[..others].reverse();
            Ok(goal.into())
        });
    };
    if !goal.formulas().any(|(other, p)| !other.is_in_formula_of(at) && goal.meaning(p).mentions(x))
    {
        return keep_starts(goal, at, rest, arithmetic);
    }
    remember(&goal, at, &Term::var(x), None, arithmetic, &mut |goal, at, _| {
        keep_starts(goal, at, rest, arithmetic)
    })
}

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
