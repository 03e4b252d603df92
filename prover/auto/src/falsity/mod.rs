//! Refutations that need more than a rational state: irrational values, or meanings of symbols.

mod meanings;
mod point;
#[cfg(test)]
mod tests;

use crate::{prove_formula, refute};
use dlcert_algebra::Meter;
use dlcert_algebra::shape::{conjunction, is_modal};
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::{Hints, Proof};
use dlcert_goal::extended;
use dlcert_tactics::elimination::Elimination;
use dlcert_tactics::lemmas::{cut, decompose, from_conjuncts, identity, own_instance, step};
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F};
use meanings::Meanings;
use point::Point;

/// Meanings are polynomials of at most this degree in each argument.
const HIGHEST_DEGREE: u32 = 3;

type Told = (Proof, Vec<String>);

/// As [`refute`], where that has found nothing.
pub fn refute_by_description(formula: &Formula, meter: &Meter) -> Option<Told> {
    let arithmetic = Arithmetic::new(meter, Vec::new());
    if Meanings::open(formula, 0)?.is_empty() {
        let point = Point::breaking(formula, &arithmetic).filter(Point::is_irrational)?;
        return Some((refuted_at(formula, &[], &point, &arithmetic)?, Vec::new()));
    }
    (0..=HIGHEST_DEGREE).find_map(|degree| {
        let attempt = || by_meanings(formula, &Meanings::open(formula, degree)?, &arithmetic);
        meter.within(meter.remaining() / 2, attempt)
    })
}

/// The open coefficients are variables, so one search finds them together with the state.
fn by_meanings(formula: &Formula, open: &Meanings, arithmetic: &Arithmetic) -> Option<Told> {
    let meter = arithmetic.meter;
    let breaking = |formula: &Formula| {
        let run = meter.within(meter.remaining() / 3, || refute(formula, meter));
        let by_run = run.map(|(proof, run)| (Point::assumed_by(&proof), run));
        by_run.or_else(|| Some((Point::breaking(formula, arithmetic)?, Vec::new())))
    };
    let meanings = open.with_values(&breaking(&open.put_into(formula))?.0.values);
    let (point, run) = breaking(&meanings.put_into(formula))?;
    Some((refuted_at(formula, &meanings.equations(), &point, arithmetic)?, run))
}

/// A proof of `meanings, values |- !P`, or of `meanings, values |- \exists roots (W & !P)`.
fn refuted_at(
    formula: &Formula,
    meanings: &[Formula],
    point: &Point,
    arithmetic: &Arithmetic,
) -> Option<Proof> {
    let described = conjunction(&point.descriptions());
    let known = [meanings, &point.equations(), &point.descriptions()].concat();
    let absurd = contradiction(formula, &known, arithmetic)?;
    let denied = decompose(Right, &formula.negation(), [absurd]).ok()?;
    if !point.is_irrational() {
        return Some(denied);
    }
    let (mut some, mut wanted) = (described.clone(), described.and(&formula.negation()));
    let denied = from_conjuncts(&described, denied).ok()?;
    let mut proof = decompose(Right, &wanted, [identity(&described).ok()?, denied]).ok()?;
    for (x, _) in &point.roots {
        (some, wanted) = (Formula::exists(x, &some), Formula::exists(x, &wanted));
        let instance = own_instance(&wanted, proof).ok()?;
        proof = step(Rule::Skolem(Left.of(&some), x.clone()), [instance]).ok()?;
    }
    cut(&some, arithmetic.prove(&Sequent(vec![Right.of(&some)])).ok()?, proof).ok()
}

/// A proof of `known, P |-`.
fn contradiction(formula: &Formula, known: &[Formula], arithmetic: &Arithmetic) -> Option<Proof> {
    let assumed = Sequent(known.iter().map(|fact| Left.of(fact)).collect());
    let goal = extended(&assumed, [Left.of(formula)]);
    let elimination = Elimination::of(&Left.of(formula), arithmetic.meter);
    if !is_modal(&elimination.result.formula) {
        return elimination.apply(&goal, |rest| arithmetic.prove(&rest)).ok();
    }
    let lemma = known.iter().rfold(formula.negation(), |rest, fact| fact.implies(&rest));
    let shown = prove_formula(&lemma, &Hints::default(), arithmetic.meter).ok()?;
    cut(&lemma, shown, detached(&lemma)?).ok()
}

/// `A1 -> ... -> !P, A1, ..., P |-`.
fn detached(lemma: &Formula) -> Option<Proof> {
    match lemma.kind() {
        F::Imply(fact, rest) => {
            decompose(Left, lemma, [identity(fact).ok()?, detached(rest)?]).ok()
        }
        F::Not(p) => decompose(Left, lemma, [identity(p).ok()?]).ok(),
        _ => None,
    }
}
