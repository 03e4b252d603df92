//! Differential equations: cuts and weakening.

use crate::assignment::{settle, with_values};
use crate::constants::{Constants, assume_all};
use crate::equations::remember;
use crate::lemmas::{Closure, Lemma, cut as cut_lemma, decompose, identity, own_instance, step};
use crate::loops::require_goal;
use crate::propositional::{arranged, cut, labelled};
use crate::rewrite::axioms::{abstraction, by_connectives, domain_assumed};
use crate::rewrite::{Rewrite, is_to_be_shown};
use dlcert_algebra::shape::{children, conjuncts, is_modal, modality};
use dlcert_arithmetic::Arithmetic;
use dlcert_goal::{Derivation, Derived, Failure, Goal, Part, Position, Principal, behind_pending};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{
    Equations, Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term,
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
        match modality(formula).map(|(ode, post)| (ode.form(), post.clone())) {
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
