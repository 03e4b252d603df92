//! Laws of the modalities and of negation, as rewrites. Each is `None` for a formula of another shape.

use super::Rewrite;
use crate::lemmas::{Closure, Lemma, cut, decompose, identity, own_instance, step};
use crate::tautology::tautology;
use dlcert_algebra::rebuild::map_children;
use dlcert_algebra::shape::{children, modality};
use dlcert_goal::{Failure, Goal};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, ProgramForm as P, Witness, WitnessKind as W};

type Law = Option<Rewrite<'static>>;

pub fn by_connectives(from: &Formula, to: &Formula) -> Rewrite<'static> {
    Rewrite::either_way(from, to, entails)
}

fn entails(source: &Formula, target: &Formula) -> Lemma {
    tautology([Left.of(source), Right.of(target)])
}

/// `source |- target`, for two modalities whose postconditions differ by the connectives.
fn weakening(source: &Formula, target: &Formula) -> Lemma {
    let (known, wanted) = (children(source)[0], children(target)[0]);
    step(
        Rule::Monotone(target.clone(), known.clone()),
        [identity(source)?, entails(known, wanted)?],
    )
}

fn with_post(modality: &Formula, post: &Formula) -> Formula {
    map_children(modality, |_| post.clone())
}

/// `[a](P & Q)` is `[a]P & [a]Q`, and `<a>(P | Q)` is `<a>P | <a>Q`.
pub fn distribution(formula: &Formula) -> Law {
    let (_, post) = modality(formula)?;
    let (F::Box(..), F::And(..)) = (formula.kind(), post.kind()) else {
        return matches!((formula.kind(), post.kind()), (F::Diamond(..), F::Or(..))).then(|| {
            Rewrite::by(formula, &map_children(post, |p| with_post(formula, p)), diamond_or)
        });
    };
    let split = map_children(post, |part| with_post(formula, part));
    Some(Rewrite::by(formula, &split, |whole, split, forward| {
        let [p, q] = [0, 1].map(|index| children(split)[index]);
        match forward {
            true => decompose(Right, split, [weakening(whole, p)?, weakening(whole, q)?]),
            false => {
                let both = step(Rule::BoxAnd(whole.clone()), [identity(p)?, identity(q)?])?;
                decompose(Left, split, [both])
            }
        }
    }))
}

fn diamond_or(whole: &Formula, split: &Formula, forward: bool) -> Lemma {
    let [p, q] = [0, 1].map(|index| children(split)[index]);
    if !forward {
        return decompose(Left, split, [weakening(p, whole)?, weakening(q, whole)?]);
    }
    let [never_p, never_q, never] = [p, q, whole].map(opposite);
    let neither = with_post(&never, &children(&never_p)[0].and(children(&never_q)[0]));
    let both = step(Rule::BoxAnd(neither.clone()), [identity(&never_p)?, identity(&never_q)?])?;
    let mut proof = cut(&neither, both, weakening(&neither, &never)?)?;
    for signed in [Left.of(whole), Right.of(p), Right.of(q)] {
        proof = step(Rule::Dual(signed), [proof])?;
    }
    decompose(Right, split, [proof])
}

/// `<a>!P` for `[a]P`, and `[a]!P` for `<a>P`.
fn opposite(formula: &Formula) -> Formula {
    match formula.kind() {
        F::Box(a, p) => Formula::diamond(a, &p.negation()),
        F::Diamond(a, p) => Formula::boxed(a, &p.negation()),
        _ => formula.negation(),
    }
}

/// `[a]P` is `!<a>!P`, and `<a>P` is `![a]!P`.
pub fn to_dual(formula: &Formula) -> Law {
    modality(formula)?;
    Some(Rewrite::by(formula, &opposite(formula).negation(), duality))
}

/// The converse of [`to_dual`].
pub fn from_dual(formula: &Formula) -> Law {
    let F::Not(inner) = formula.kind() else { return None };
    let (a, post) = modality(inner)?;
    let F::Not(p) = post.kind() else { return None };
    let plain =
        if let F::Box(..) = inner.kind() { Formula::diamond(a, p) } else { Formula::boxed(a, p) };
    Some(Rewrite::by(formula, &plain, |dual, plain, forward| duality(plain, dual, !forward)))
}

fn duality(plain: &Formula, dual: &Formula, forward: bool) -> Lemma {
    let side = if forward { Left } else { Right };
    let negated = decompose(side.opposite(), dual, [identity(&opposite(plain))?])?;
    step(Rule::Dual(side.of(plain)), [negated])
}

/// `[a]P` follows from `P` for all values of what `a` writes.
pub fn abstraction(goal: &Goal, formula: &Formula) -> Law {
    let F::Box(program, post) = formula.kind() else { return None };
    let written = goal.definitions.meaning_of_program(program).written();
    let closure = Closure::new(&goal.meaning(post), written.iter());
    let guide = Closure::new(post, written.iter());
    let to = goal.definitions.refolded(guide.formula(), closure.formula());
    Some(Rewrite::by(formula, &to, move |boxed, general, forward| match forward {
        true => entails(boxed, general),
        false => {
            let instance = closure.assumed(identity(children(boxed)[0])?)?;
            step(Rule::Vacuous(boxed.clone()), [instance])
        }
    }))
}

/// `[{D & Q}]P` is `[{D & Q}](Q -> P)`.
pub fn domain_assumed(formula: &Formula) -> Law {
    let F::Box(ode, post) = formula.kind() else { return None };
    let P::Ode(_, domain) = ode.form() else { return None };
    let assumed = Formula::boxed(ode, &domain.implies(post));
    Some(Rewrite::by(formula, &assumed, |plain, assumed, forward| {
        if forward {
            return weakening(plain, assumed);
        }
        let implication = children(assumed)[0];
        let domain = children(implication)[0];
        let inside = step(Rule::OdeWeaken(with_post(plain, domain)), [identity(domain)?])?;
        let both = with_post(plain, &domain.and(implication));
        let shown = step(Rule::BoxAnd(both.clone()), [inside, identity(assumed)?])?;
        cut(&both, shown, weakening(&both, plain)?)
    }))
}

/// `<{a}*>P` follows from `<{a}*><{a}*>P`.
pub fn loop_doubled(formula: &Formula) -> Law {
    let F::Diamond(repeated, _) = formula.kind() else { return None };
    let P::Loop(_) = repeated.form() else { return None };
    Some(Rewrite::by(formula, &Formula::diamond(repeated, formula), |once, twice, forward| {
        let Some(P::Loop(body)) = modality(once).map(|(repeated, _)| repeated.form()) else {
            return Err(Failure::inapplicable("it is no loop"));
        };
        let unfolded = |p: &Formula| children(p)[0].or(&Formula::diamond(body, p));
        if forward {
            return step(
                Rule::Unfold(Right.of(twice), twice.clone()),
                [entails(once, &unfolded(twice))?],
            );
        }
        // That the goal cannot be reached is an invariant of the loop.
        let (lost, again) = (once.negation(), Formula::diamond(body, once));
        let kept = Formula::boxed(body, &lost);
        let again_shown = step(Rule::Dual(Right.of(&again)), [identity(&kept)?])?;
        let reached = cut(&again, again_shown, entails(&again, &unfolded(once))?)?;
        let reached = step(Rule::Unfold(Right.of(once), once.clone()), [reached])?;
        let start = decompose(Right, &lost, [identity(once)?])?;
        let premises = [start, decompose(Left, &lost, [reached])?, identity(&lost)?];
        let never = step(Rule::Induction(opposite(twice), lost.clone()), premises)?;
        step(Rule::Dual(Left.of(twice)), [never])
    }))
}

/// Pushes a negation inward through at most `depth` operators.
pub fn negation_pushed(formula: &Formula, depth: usize) -> Rewrite<'static> {
    let (F::Not(inner), 1..) = (formula.kind(), depth) else { return Rewrite::same(formula) };
    let first = match inner.kind() {
        F::True | F::False => by_connectives(formula, &Formula::truth(*inner.kind() == F::False)),
        F::Not(p) => return by_connectives(formula, p).then(negation_pushed(p, depth - 1)),
        F::And(p, q) => by_connectives(formula, &p.negation().or(&q.negation())),
        F::Or(p, q) => by_connectives(formula, &p.negation().and(&q.negation())),
        F::Imply(p, q) => by_connectives(formula, &p.and(&q.negation())),
        F::Compare(relation, a, b) => {
            Rewrite::by(formula, &a.compare(relation.negated(), b), opposite_comparison)
        }
        F::Forall(x, p) => {
            Rewrite::by(formula, &Formula::exists(x, &p.negation()), other_quantifier)
        }
        F::Exists(x, p) => {
            Rewrite::by(formula, &Formula::forall(x, &p.negation()), other_quantifier)
        }
        F::Box(ode, _) | F::Diamond(ode, _) if matches!(ode.form(), P::Ode(..)) => {
            Rewrite::by(formula, &opposite(inner), |denied, other, forward| {
                let side = if forward { Left } else { Right };
                let rule = Rule::Dual(side.opposite().of(children(denied)[0]));
                decompose(side, denied, [step(rule, [identity(other)?])?])
            })
        }
        _ => return Rewrite::same(formula),
    };
    let parts = children(&first.to).into_iter().map(|part| negation_pushed(part, depth - 1));
    let rest = Rewrite::parts(&first.to, parts);
    first.then(rest)
}

/// The two comparisons, on one side, have polynomials that cancel, or that differ by a square.
fn opposite_comparison(negated: &Formula, opposite: &Formula, forward: bool) -> Lemma {
    let (side, inner) = (if forward { Right } else { Left }, children(negated)[0]);
    let [p, q] = [inner, opposite].map(|it| Witness::new(W::Hypothesis(side.of(it))));
    let sum = |parts| step(Rule::Arithmetic(Witness::new(W::Sum(parts))), []);
    let squared = |zero: &Witness, positive: &Witness| {
        let F::Compare(_, a, b) = inner.kind() else { return sum(Vec::new()) };
        let factor = vec![(1.into(), b.minus(a))];
        sum(vec![Witness::new(W::Multiple(factor, zero.clone())), positive.clone()])
    };
    let absurd = sum(vec![p.clone(), q.clone()])
        .or_else(|_| squared(&p, &q))
        .or_else(|_| squared(&q, &p))?;
    decompose(side.opposite(), negated, [absurd])
}

fn other_quantifier(negated: &Formula, other: &Formula, forward: bool) -> Lemma {
    let inner = children(negated)[0];
    let (body, side) = (children(inner)[0], if forward { Right } else { Left });
    let both = decompose(side, &body.negation(), [identity(body)?])?;
    let is_freed = |quantified: &Formula| matches!(quantified.kind(), F::Forall(..)) == forward;
    let (freed, instance) = if is_freed(inner) { (inner, other) } else { (other, inner) };
    let (F::Forall(x, _) | F::Exists(x, _)) = freed.kind() else { return identity(negated) };
    let proof = step(Rule::Skolem(side.of(freed), x.clone()), [own_instance(instance, both)?])?;
    decompose(side.opposite(), negated, [proof])
}
