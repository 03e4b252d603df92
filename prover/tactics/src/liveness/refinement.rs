//! One diamond from another, by boxes. These keep the model's definitions folded.

use super::boxes::{Along, Ode, by_contradiction};
use super::{assumed_box, by_premises, implication, to_reach};
use crate::assignment::with_values;
use crate::derivatives::rate_of;
use crate::differential::Flow;
use crate::lemmas::{Closure, Lemma, assume, identity, step};
use crate::names::{fresh, word};
use crate::propositional::{decompose, labelled, obligation};
use dlcert_algebra::normal::{gap, normal_form};
use dlcert_algebra::shape::is_modal;
use dlcert_arithmetic::Arithmetic;
use dlcert_goal::{Derivation, Derived, Failure, Goal, Position, Principal};
use dlcheck::Rule;
use dlcheck::sequent::Side::Left;
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Le, Lt};
use dlcheck::syntax::{Formula, FormulaKind as F, Term};

/// Leaves `<{D & R}>M`, and then the other premises. `never` shows `[{D & R}]!M` from those and
/// from `[{D & Q}]!P`, with nothing folded.
fn refined(
    goal: &Goal,
    at: &Position,
    (domain, post): (&Formula, &Formula),
    others: &[Formula],
    never: impl Fn(Ode, &Along) -> Result<Along, Failure>,
) -> Derived {
    let (flow, shown) = (to_reach(goal, at)?, Flow::of(goal.top(at)?)?);
    let (ode, easier) = (Ode(&flow.equations), Ode(&shown.equations).eventually(domain, post));
    let never = never(ode, &ode.assumed(&flow.domain, &flow.post.negation())?)?;
    let refuted = step(Rule::Dual(Left.of(&goal.meaning(&easier))), [never.proof])?;
    let lemma = by_contradiction(&ode.eventually(&flow.domain, &flow.post), refuted)?;
    by_premises(goal, at, &[&[easier], others].concat(), lemma)
}

fn assumed(ode: Ode, goal: &Goal, formula: &Formula) -> Result<Along, Failure> {
    let flow = Flow::of(&goal.meaning(formula))?;
    ode.assumed(&flow.domain, &flow.post)
}

/// "Use" is `<{D & Q}>R`, and "Show" is `[{D & Q & !P}]!R`.
pub fn by_landmark(
    goal: &Goal,
    at: &Position,
    landmark: &Formula,
    arithmetic: &Arithmetic,
) -> Derived {
    with_values(goal, at, &mut |goal| {
        let shown = Flow::of(goal.top(at)?)?;
        let before = Ode(&shown.equations)
            .always(&shown.domain.and(&shown.post.negation()), &landmark.negation());
        let premises = refined(
            &goal,
            at,
            (&shown.domain, landmark),
            std::slice::from_ref(&before),
            |ode, never| {
                let before = assumed(ode, &goal, &before)?;
                ode.follows(&never.domain, &before.post, &[never, &before], &[])
            },
        )?;
        labelled(unified_from(1, premises, at, arithmetic)?, &["Use", "Show"])
    })
}

/// Leaves `<{D & R}>P` and `[{D & R}]Q`.
pub fn in_domain(goal: &Goal, at: &Position, domain: &Formula, arithmetic: &Arithmetic) -> Derived {
    with_values(goal, at, &mut |goal| {
        let shown = Flow::of(goal.top(at)?)?;
        let inside = Ode(&shown.equations).always(domain, &shown.domain);
        let premises = refined(
            &goal,
            at,
            (domain, &shown.post),
            std::slice::from_ref(&inside),
            |ode, never| {
                let inside = assumed(ode, &goal, &inside)?;
                ode.follows(&inside.domain, &never.post, &[&inside, never], &[])
            },
        )?;
        unified_from(1, premises, at, arithmetic)
    })
}

/// For a closed `Q` with the interior `I`, leaves `<{D & R}>P`, `I`, and `[{D & R & !P & Q}]I`.
pub fn in_closed_domain(
    goal: &Goal,
    at: &Position,
    domain: &Formula,
    arithmetic: &Arithmetic,
) -> Derived {
    with_values(goal, at, &mut |goal| {
        let (shown, flow) = (Flow::of(goal.top(at)?)?, to_reach(&goal, at)?);
        let inner = interior(&normal_form(&flow.domain, true))?;
        let before = domain.and(&shown.post.negation()).and(&shown.domain);
        let kept = Ode(&shown.equations).always(&before, &inner);
        let premises = refined(
            &goal,
            at,
            (domain, &shown.post),
            &[inner.clone(), kept.clone()],
            |ode, never| {
                let (wider, closure) = (goal.meaning(domain), ode.closure(&inner)?);
                let order = [
                    implication(arithmetic, &closure, &flow.domain)?,
                    implication(arithmetic, &inner, &flow.domain)?,
                ];
                let kept = ode.follows(
                    &wider.and(&closure),
                    &inner,
                    &[never, &assumed(ode, &goal, &kept)?],
                    &order,
                )?;
                let proof = step(
                    Rule::OdeEnclose(ode.always(&wider, &inner)),
                    [identity(&inner)?, kept.proof],
                )?;
                let stays = Along { domain: wider.clone(), post: inner.clone(), proof };
                ode.follows(&wider, &never.post, &[&stays, never], &order)
            },
        )?;
        unified_from(2, premises, at, arithmetic)
    })
}

fn interior(closed: &Formula) -> Result<Formula, Failure> {
    Ok(match closed.kind() {
        F::And(p, q) => interior(p)?.and(&interior(q)?),
        F::Or(p, q) => interior(p)?.or(&interior(q)?),
        F::Compare(Ge, a, b) => a.compare(Gt, b),
        F::Compare(Le, a, b) => a.compare(Lt, b),
        _ => return Err(Failure::inapplicable("its domain is not made of weak inequalities")),
    })
}

fn unified_from(
    first: usize,
    premises: Derivation,
    at: &Position,
    arithmetic: &Arithmetic,
) -> Derived {
    premises.cases(
        |number, goal| if number < first { Ok(goal.into()) } else { unify(goal, at, arithmetic) },
    )
}

/// Adds to the domain of a box the postcondition of each assumed box that bears on it.
pub fn unify(goal: Goal, at: &Position, arithmetic: &Arithmetic) -> Derived {
    Flow::to_show(&goal, at)?;
    goal.assumptions.clone().iter().try_fold(Derivation::from(goal), |so_far, known| {
        so_far.then(|goal| {
            let flow = Flow::of(&goal.meaning(goal.top(at)?))?;
            let Some((fact, along)) = bearing(&goal, known, &flow, arithmetic) else {
                return Ok(goal.into());
            };
            let premises =
                goal.apply(&Rule::OdeCut(goal.top(at)?.clone(), fact), Principal::Replaced(at))?;
            Ok(premises.graft(0, Derivation::Closed(along.proof)))
        })
    })
}

/// The postcondition of a box about some of the flow's equations, in a domain that the flow's
/// implies, and the proof that it holds along the flow.
fn bearing(
    goal: &Goal,
    known: &Formula,
    flow: &Flow,
    arithmetic: &Arithmetic,
) -> Option<(Formula, Along)> {
    let other = assumed_box(goal, known)?;
    let (own, ode) = (Ode(&other.equations), Ode(&flow.equations));
    let along = own.assumed(&other.domain, &other.post).ok()?;
    let along = if own.0 == ode.0 { along } else { own.lifted(&along, ode).ok()? };
    let narrowed = ode.follows(&flow.domain, &along.post, &[&along], &[]).or_else(|_| {
        let order = implication(arithmetic, &flow.domain, &along.domain)?;
        ode.follows(&flow.domain, &along.post, &[&along], &[order])
    });
    let fact = Flow::of(known).map_or(other.post, |shown| shown.post);
    Some((fact, narrowed.ok()?))
}

/// Leaves "dV derivative", which says that the postcondition is approached at some least rate.
/// With that rate or a given one, the diamond is an obligation.
pub fn by_variant(
    goal: &Goal,
    at: &Position,
    least: Option<&Term>,
    arithmetic: &Arithmetic,
) -> Derived {
    with_values(goal, at, &mut |goal| {
        let flow = to_reach(&goal, at)?;
        let lead = gap(&normal_form(&flow.post, true)).filter(|(_, sign)| *sign != Eq);
        let Some((lead, sign)) = lead else { return obligation(goal) };
        let (ode, rate) = (Ode(&flow.equations), rate_of(&flow, &lead)?);
        let before = flow.domain.and(&lead.compare_zero(sign.negated()));
        if let Some(least) = least {
            let steady = ode.always(&before, &rate.compare(Ge, least));
            return cut_in(&goal, at, &steady)?.then(obligation);
        }
        let mut known = Flow { domain: before.clone(), ..flow.clone() };
        let mut facts = Vec::new();
        for formula in &goal.assumptions {
            if let Some((fact, along)) =
                bearing(&goal, formula, &known, arithmetic).filter(|it| !is_modal(&it.1.post))
            {
                known.domain = known.domain.and(&along.post);
                facts.push((fact, along));
            }
        }
        let name = fresh(&goal, &word("eps"));
        let (least, names) = (Term::var(&name), || flow.equations.iter().map(|(x, _)| x));
        let steady = rate.compare(Ge, &least);
        let region = facts.iter().fold(before.clone(), |all, (fact, _)| all.and(fact));
        let closure = Closure::new(&known.domain.implies(&steady), names());
        let shown = Closure::new(&region.implies(&steady), names());
        let everywhere = goal.definitions.refolded(shown.formula(), closure.formula());
        let claim = Formula::exists(&name, &least.compare_zero(Gt).and(&everywhere));
        let lemma = || -> Lemma {
            let here = known.domain.implies(&steady);
            let instance = (here.clone(), closure.assumed(identity(&here)?)?);
            let along: Vec<&Along> = facts.iter().map(|(_, along)| along).collect();
            Ok(ode.follows(&before, &steady, &along, &[instance])?.proof)
        };
        cut_in(&goal, at, &claim)?.cases(|number, goal| {
            if number == 0 {
                return Ok(goal.labelled("dV derivative").into());
            }
            let last = goal.last(Left);
            let freed = goal
                .apply(&Rule::Skolem(Left.of(&claim), name.clone()), Principal::Replaced(&last))?;
            let parts = freed.then(|goal| decompose(&goal, &last))?;
            parts
                .then(|goal| assume(&goal, &ode.always(&before, &steady), lemma()?))?
                .then(|goal| obligation(goal.keeping(|_, formula| *formula != everywhere)))
        })
    })
}

/// For `<{y'=g, D & Q}>P`, leaves the box of a bound on `y` and `<{D & Q}>P`. That `y` then lives
/// as long as the others is an obligation. `bound` gets `y` and `g`.
pub fn without_ghost(
    goal: &Goal,
    at: &Position,
    bound: &dyn Fn(&Term, &Term) -> Formula,
) -> Derived {
    to_reach(goal, at)?;
    with_values(goal, at, &mut |goal| {
        let shown = Flow::of(goal.top(at)?)?;
        let Some(((y, rate), rest @ [_, ..])) = shown.equations.split_first() else {
            return Err(Failure::inapplicable("its ODE has only one equation"));
        };
        let bounded = shown.always(&bound(&Term::var(y), rate));
        let shorter = Ode(&rest.to_vec()).eventually(&shown.domain, &shown.post);
        cut_in(&goal, at, &bounded)?.cases(|number, goal| match number {
            0 => Ok(goal.into()),
            _ => cut_in(&goal, at, &shorter)?.cases(|number, goal| match number {
                0 => Ok(goal.clone().hiding(&goal.last(Left)).into()),
                _ => obligation(goal),
            }),
        })
    })
}

/// The formula in the place of the alternative, and then the goal with it assumed.
pub fn cut_in(goal: &Goal, at: &Position, formula: &Formula) -> Derived {
    goal.apply(&Rule::Cut(formula.clone()), Principal::Kept)?.cases(|number, mut goal| {
        if number == 0 {
            goal.alternatives.swap_remove(at.index);
        }
        Ok(goal.into())
    })
}
