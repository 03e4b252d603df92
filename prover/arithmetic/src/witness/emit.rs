//! From a derivation, whose numbers are rational, to a flat witness with integers.

use super::fact::{Fact, Origin};
use dlcert_algebra::Known;
use dlcert_algebra::{Atoms, Poly, Rational, content};
use dlcert_formats::Proof;
use dlcheck::Reason;
use dlcheck::Rule;
use dlcheck::sequent::{Side, Signed};
use dlcheck::syntax::{Combination, Formula, Witness, WitnessKind as W};
use num_bigint::{BigInt, Sign};
use std::collections::HashMap;

/// The step that an absurd fact stands for, under a cut for each lemma that it uses.
pub(super) fn proof(absurd: &Fact, atoms: &Atoms) -> Result<Proof, Reason> {
    proof_with(absurd, atoms, &mut HashMap::new())
}

fn proof_with(
    absurd: &Fact,
    atoms: &Atoms,
    proved: &mut HashMap<usize, Proof>,
) -> Result<Proof, Reason> {
    // Half of a pinched equation shows no more than that a value is nonnegative.
    let positive = absurd.poly.as_constant().is_some_and(|value| value > Rational::ZERO);
    let negative = if positive { absurd.scaled(Rational::NEG_ONE) } else { absurd.clone() };
    let mut emitter = Emitter { atoms, done: HashMap::new(), lemmas: Vec::new() };
    let mut proof = Proof::infer(Rule::Arithmetic(emitter.emit(&negative).witness), Vec::new())?;
    for (statement, absurd) in emitter.lemmas {
        let lemma = match proved.get(&absurd.address()) {
            Some(known) => known.clone(),
            None => proof_with(&absurd, atoms, proved)?,
        };
        proved.insert(absurd.address(), lemma.clone());
        proof = Proof::infer(Rule::Cut(statement), vec![lemma, proof])?;
    }
    Ok(proof)
}

/// A witness, and the positive number by which its value must be multiplied.
#[derive(Clone)]
struct Scaled {
    weight: Rational,
    witness: Witness,
}

struct Emitter<'a> {
    atoms: &'a Atoms,
    done: HashMap<usize, Scaled>,
    /// The lemmas met so far, each with the absurd fact that proves it.
    lemmas: Vec<(Formula, Fact)>,
}

impl Emitter<'_> {
    fn emit(&mut self, fact: &Fact) -> Scaled {
        if let Some(done) = self.done.get(&fact.address()) {
            return done.clone();
        }
        let parts = summands(fact).into_iter().flat_map(|(factor, part)| self.term(&factor, &part));
        let result = sum(parts.collect());
        self.done.insert(fact.address(), result.clone());
        result
    }

    /// The summands of `factor * fact`. The factor is a positive constant unless it is an equation.
    fn term(&mut self, factor: &Poly, fact: &Fact) -> Vec<Scaled> {
        let weight = factor.content();
        match &fact.origin {
            Origin::Hypothesis(signed) => vec![self.hypothesis(factor, signed.clone())],
            Origin::Lemma(absurd) => {
                let statement = self.statement(&fact.poly, fact.known);
                self.lemmas.push((statement.clone(), absurd.clone()));
                vec![self.hypothesis(factor, Side::Left.of(&statement))]
            }
            Origin::Denial(poly, known) => {
                vec![self.hypothesis(factor, Side::Right.of(&self.statement(poly, *known)))]
            }
            Origin::Square(base) => vec![product(weight, vec![self.square(base)])],
            Origin::Product(factors) => {
                vec![product(weight, factors.iter().map(|factor| self.emit(factor)).collect())]
            }
            Origin::Pinched(above, below)
                if factor.scaled(&(fact.poly.content() / &weight)) == below.poly =>
            {
                vec![product(
                    weight / fact.poly.content(),
                    vec![self.emit(above), self.emit(below)],
                )]
            }
            Origin::Pinched(above, below) => match factor.as_constant() {
                Some(c) => {
                    vec![product(
                        weight,
                        vec![self.emit(if c > Rational::ZERO { above } else { below })],
                    )]
                }
                // 4qp = (q + 1)^2 p + (q - 1)^2 (-p)
                None => Vec::from([(1, above), (-1, below)].map(|(shift, half)| {
                    let base = &factor.scaled(&(Rational::ONE / &weight)) + &Poly::constant(shift);
                    product(&weight / Rational::from(4), vec![self.square(&base), self.emit(half)])
                })),
            },
            Origin::Definition | Origin::Sum(_) | Origin::Multiple(..) => Vec::new(),
        }
    }

    fn hypothesis(&self, factor: &Poly, signed: Signed) -> Scaled {
        let mut witness = Witness::new(W::Hypothesis(signed));
        if factor.as_constant().is_none_or(|c| c < Rational::ZERO) {
            witness = Witness::new(W::Multiple(self.combination(factor), witness));
        }
        Scaled { weight: factor.content(), witness }
    }

    fn statement(&self, poly: &Poly, known: Known) -> Formula {
        self.atoms.term(poly).compare_zero(known.relation())
    }

    fn square(&self, base: &Poly) -> Scaled {
        let witness = Witness::new(W::Square(self.combination(base)));
        Scaled { weight: base.content().sqr(), witness }
    }

    /// The polynomial divided by its content.
    fn combination(&self, poly: &Poly) -> Combination {
        let content = poly.content();
        let part = |(monomial, c)| (integer(&(c / &content)), self.atoms.monomial_term(monomial));
        poly.terms().rev().map(part).collect()
    }
}

/// Multiplies out nested sums and multiples, so that each other fact comes once, with its factor.
fn summands(root: &Fact) -> Vec<(Poly, Fact)> {
    let mut factors = HashMap::from([(root.address(), Poly::constant(1))]);
    let mut leaves = Vec::new();
    for fact in post_order(root).into_iter().rev() {
        let Some(factor) = factors.remove(&fact.address()).filter(|f| !f.is_zero()) else {
            continue;
        };
        match &fact.origin {
            Origin::Sum(parts) => parts.iter().for_each(|(weight, part)| {
                factors.entry(part.address()).or_default().add_scaled(weight, &factor);
            }),
            Origin::Multiple(by, part) => {
                factors
                    .entry(part.address())
                    .or_default()
                    .add_scaled(&Rational::ONE, &(by * &factor));
            }
            _ => leaves.push((factor, fact.clone())),
        }
    }
    leaves
}

/// The facts below `root` through sums and multiples, each after all of its parts.
fn post_order(root: &Fact) -> Vec<&Fact> {
    let (mut order, mut seen) = (Vec::new(), std::collections::HashSet::new());
    let mut pending = vec![(root, false)];
    while let Some((fact, expanded)) = pending.pop() {
        if expanded {
            order.push(fact);
        } else if seen.insert(fact.address()) {
            pending.push((fact, true));
            match &fact.origin {
                Origin::Sum(parts) => pending.extend(parts.iter().map(|(_, part)| (part, false))),
                Origin::Multiple(_, part) => pending.push((part, false)),
                _ => {}
            }
        }
    }
    order
}

fn sum(parts: Vec<Scaled>) -> Scaled {
    let weight = content(parts.iter().map(|part| &part.weight));
    let weighted = |part: Scaled| {
        let natural = integer(&(&part.weight / &weight)).into_parts().1;
        product_of([Witness::new(W::Natural(natural)), part.witness])
    };
    let parts = parts.into_iter().map(weighted).collect();
    Scaled { weight, witness: single_or(parts, W::Sum) }
}

fn product(weight: Rational, factors: Vec<Scaled>) -> Scaled {
    let weight = factors.iter().fold(weight, |weight, factor| weight * &factor.weight);
    Scaled { weight, witness: product_of(factors.into_iter().map(|factor| factor.witness)) }
}

/// A product with no product and no one among its factors.
fn product_of(factors: impl IntoIterator<Item = Witness>) -> Witness {
    let mut flat = Vec::new();
    for factor in factors {
        match factor.kind() {
            W::Product(inner) => flat.extend(inner.iter().cloned()),
            W::Natural(n) if *n == 1u8.into() => {}
            _ => flat.push(factor),
        }
    }
    if flat.is_empty() { Witness::new(W::Natural(1u8.into())) } else { single_or(flat, W::Product) }
}

fn single_or(parts: Vec<Witness>, many: fn(Vec<Witness>) -> W) -> Witness {
    match <[Witness; 1]>::try_from(parts) {
        Ok([only]) => only,
        Err(parts) => Witness::new(many(parts)),
    }
}

fn integer(value: &Rational) -> BigInt {
    let sign = if *value < Rational::ZERO { Sign::Minus } else { Sign::Plus };
    BigInt::from_bytes_le(sign, &value.numerator().clone().into_parts().1.to_le_bytes())
}
