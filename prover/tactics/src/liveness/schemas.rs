//! Arithmetic that is the same whatever its terms are, and so never has to look into them.

use crate::lemmas::{Lemma, routine, step};
use crate::names::word;
use crate::substitution::instance_of_proof;
use dlcert_algebra::rebuild::Replacing;
use dlcert_arithmetic::Arithmetic;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, Term, Witness, WitnessKind as W};

/// What is assumed, and what follows.
pub type Schema = (Vec<Formula>, Formula);

/// Proves a schema for variables, and puts the terms in their place.
pub fn instance<const N: usize>(
    arithmetic: &Arithmetic,
    terms: [&Term; N],
    schema: impl Fn([&Term; N]) -> Schema,
) -> Lemma {
    let prove = |(given, claim): Schema| {
        routine(arithmetic, given.iter().map(|it| Left.of(it)).chain([Right.of(&claim)]))
    };
    let holes: [Term; N] = std::array::from_fn(|at| Term::var(&word(&format!("Hole_{at}"))));
    let general = prove(schema(holes.each_ref()))?;
    let filling = |term: &Term| Some(terms[holes.iter().position(|it| it == term)?].clone());
    // Steps that substitute for a variable have no instance.
    instance_of_proof(&general, &mut Replacing(filling)).or_else(|_| prove(schema(terms)))
}

/// Proves an inequality whose gap is exactly the value of `slack`.
pub fn with_slack(claim: &Formula, slack: Witness) -> Lemma {
    let denied = Witness::new(W::Hypothesis(Right.of(claim)));
    step(Rule::Arithmetic(total([slack, denied])), [])
}

pub fn given(comparison: &Formula) -> Witness {
    Witness::new(W::Hypothesis(Left.of(comparison)))
}

pub fn number(value: u32) -> Witness {
    Witness::new(W::Natural(value.into()))
}

pub fn square(base: &Term) -> Witness {
    Witness::new(W::Square(vec![(1.into(), base.clone())]))
}

pub fn total(parts: impl IntoIterator<Item = Witness>) -> Witness {
    Witness::new(W::Sum(parts.into_iter().collect()))
}

pub fn product(a: &Witness, b: &Witness) -> Witness {
    Witness::new(W::Product(vec![a.clone(), b.clone()]))
}
