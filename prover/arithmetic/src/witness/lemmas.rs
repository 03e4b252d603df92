//! Simpler forms of a fact that take a witness of their own: one witness can neither divide nor
//! take roots.

use super::fact::Fact;
use super::signs::Signs;
use super::system::System;
use super::{Search, Stop, spend};
use dlcert_algebra::Known;
use dlcert_algebra::Meter;
use dlcert_algebra::{Ideal, Monomial, Poly, Rational};

/// The longest polynomial that is tried as a sum of squares, or as a common factor's multiple.
const MOST_TERMS: usize = 60;

/// An equivalent system in which one fact has been replaced by simpler ones.
pub(super) fn sharpened(system: &System, meter: &Meter) -> Search<Option<System>> {
    let signs = Signs::new(&system.facts);
    for (at, fact) in system.facts.iter().enumerate() {
        spend(meter, 2 * fact.poly.weight())?;
        let mirrored = fact.is_equation().then(|| fact.scaled(Rational::NEG_ONE));
        let vanishing = |fact| vanishing_terms(fact, &signs).or_else(|| vanishing_squares(fact));
        let simpler = [fact].into_iter().chain(&mirrored).find_map(vanishing);
        let simpler = simpler.or_else(|| nonzero_factor(fact, &signs)).or_else(|| odd_root(fact));
        let simpler = simpler.or_else(|| cancelled(fact, &signs, &system.facts));
        if let Some(simpler) = simpler.or_else(|| without_square(fact, meter)) {
            let mut facts = system.facts.clone();
            facts.splice(at..=at, simpler);
            // The fact that goes may be the reason for a sign.
            let is_lost = |sign: &Fact| sign.poly.variables().is_subset(&fact.poly.variables());
            facts.extend(signs.facts().filter(is_lost));
            return System::new(facts, meter).map(Some);
        }
    }
    Ok(None)
}

/// A nonnegative sum of terms that are not positive: none of them is negative.
fn vanishing_terms(fact: &Fact, signs: &Signs) -> Option<Vec<Fact>> {
    let negated = -&fact.poly;
    signs.termwise_sign(&negated).filter(|_| negated.terms().len() > 1)?;
    let single = |(monomial, c): (&Monomial, &Rational)| {
        let others = &negated + &Poly::from_iter([(monomial.clone(), c.clone())]);
        Some(fact.plus(&signs.termwise(&others)?))
    };
    fact.poly.terms().map(single).collect()
}

/// A sum of squares that is not positive: each of them is zero.
fn vanishing_squares(fact: &Fact) -> Option<Vec<Fact>> {
    let squares = completed_squares(-&fact.poly)?;
    let equation = |at: usize| {
        Fact::lemma(squares[at].1.clone(), Known::Zero, |nonzero| {
            let parts = squares.iter().enumerate().map(|(other, (weight, base))| {
                (
                    weight.clone(),
                    if other == at { nonzero.clone() } else { Fact::square(base.clone()) },
                )
            });
            fact.plus(&Fact::sum(parts))
        })
    };
    if fact.is_strict() || squares.iter().any(|(_, base)| base.degree() == 0) {
        let parts = squares.into_iter().map(|(weight, base)| (weight, Fact::square(base)));
        return Some(vec![fact.plus(&Fact::sum(parts))]);
    }
    Some((0..squares.len()).map(equation).collect())
}

/// Weights and bases of squares with that sum, found by completing the square of the leading term.
/// This decides the matter for a quadratic.
fn completed_squares(mut rest: Poly) -> Option<Vec<(Rational, Poly)>> {
    let mut squares = Vec::new();
    while let Some((lead, weight)) = rest.leading() {
        let root = lead.square_root();
        let fits = rest.terms().len() <= MOST_TERMS && squares.len() < 12;
        (fits && *weight > Rational::ZERO && root.times(&root) == *lead).then_some(())?;
        let twice = weight * Rational::from(2);
        let lower = rest
            .terms()
            .rev()
            .skip(1)
            .filter_map(|(m, c)| Some((m.divided_by(&root)?, c / &twice)));
        let (weight, base) =
            (weight.clone(), lower.chain([(root.clone(), Rational::ONE)]).collect::<Poly>());
        rest.add_scaled(&-&weight, &(&base * &base));
        squares.push((weight, base));
    }
    Some(squares)
}

/// A variable that divides something positive is not zero, which makes its sign strict.
fn nonzero_factor(fact: &Fact, signs: &Signs) -> Option<Vec<Fact>> {
    let common = Some(fact).filter(|fact| fact.is_strict())?.poly.common_monomial();
    let weak = common
        .variables()
        .find_map(|x| signs.monomial(&Monomial::new([(x, 1)])).filter(|sign| !sign.is_strict()))?;
    let quotient = fact.poly.exact_quotient(&weak.poly)?;
    let strict = Fact::lemma(weak.poly.clone(), Known::Positive, |opposite| {
        fact.plus(&weak.pinched(&opposite).multiple(-&quotient))
    });
    Some(vec![fact.clone(), strict])
}

/// The fact divided by a positive monomial or by another fact.
fn cancelled(fact: &Fact, signs: &Signs, facts: &[Fact]) -> Option<Vec<Fact>> {
    let is_strict = |m: &Monomial| signs.of_monomial(m).is_some_and(|sign| sign.strict);
    let common = fact.poly.common_monomial();
    let powers = common.powers().iter().filter_map(|&(x, exponent)| {
        [exponent, exponent & !1].into_iter().map(|e| Monomial::new([(x, e)])).find(is_strict)
    });
    let monomial = signs.monomial(&powers.fold(Monomial::default(), |a, b| a.times(&b)));
    let others =
        facts.iter().filter(|other| other.is_strict() && fact.poly.terms().len() <= MOST_TERMS);
    let is_proper = |factor: &&Fact| (1..fact.poly.degree()).contains(&factor.poly.degree());
    let (factor, quotient) = monomial
        .iter()
        .chain(others)
        .filter(is_proper)
        .find_map(|factor| Some((factor, fact.poly.exact_quotient(&factor.poly)?)))?;
    let lemma = Fact::lemma(quotient.clone(), fact.known, |denial| {
        let negated = factor.times(&denial);
        negated.plus(&if fact.is_equation() { fact.multiple(-&quotient) } else { fact.clone() })
    });
    Some(vec![lemma, factor.clone()])
}

/// What an odd power of a variable says of that variable.
fn odd_root(fact: &Fact) -> Option<Vec<Fact>> {
    let (monomial, sign) = fact.poly.leading().filter(|_| fact.poly.terms().len() == 1)?;
    let [(x, power @ 3..)] = *monomial.powers() else { return None };
    let root = Some(Poly::var(x).scaled(sign)).filter(|_| power % 2 == 1)?;
    Some(vec![Fact::lemma(root, fact.known, |denial| {
        let raised = (1..power).fold(denial.clone(), |product, _| product.times(&denial));
        raised.plus(&if fact.is_equation() { fact.multiple(-&fact.poly) } else { fact.clone() })
    })])
}

/// A positive polynomial without a square factor: a monomial or, in one variable, that of the
/// repeated roots. If those are irrational, a semidefinite program has no rational interior.
fn without_square(fact: &Fact, meter: &Meter) -> Option<Vec<Fact>> {
    (fact.is_strict() && fact.poly.degree() > 2).then_some(())?;
    let monomial = Poly::monomial(fact.poly.common_monomial().square_root());
    let base = if monomial.degree() > 0 { monomial } else { repeated_roots(&fact.poly, meter)? };
    let square = Fact::square(base);
    let rest = fact.poly.exact_quotient(&square.poly).filter(|rest| rest.degree() > 0)?;
    let rest = Fact::lemma(rest, Known::Positive, |denial| fact.plus(&denial.times(&square)));
    let nonzero =
        Fact::lemma(square.poly.clone(), Known::Positive, |denial| fact.plus(&denial.times(&rest)));
    Some(vec![rest, nonzero])
}

/// The polynomial that has each repeated root once, if there is one variable and such a root.
fn repeated_roots(poly: &Poly, meter: &Meter) -> Option<Poly> {
    let [x] = Vec::from_iter(poly.variables())[..] else { return None };
    let shared = |poly: &Poly| {
        Ideal::new(&[poly.clone(), poly.derivative(x)], meter)?.basis().last().cloned()
    };
    let common = shared(poly).filter(|common| common.degree() > 0)?;
    common.exact_quotient(&shared(&common)?)
}

/// Joins each disequation, which is a positive square, with a fact about the same polynomial.
pub(super) fn with_disequations_joined(system: System, meter: &Meter) -> Search<System> {
    let mut facts = system.facts;
    let mut at = 0;
    while let Some(square) = facts.get(at).cloned() {
        let is_root = |root: &Fact| {
            let leads = root.poly.leading().zip(square.poly.leading());
            leads.is_some_and(|((m, c), (n, d))| {
                2 * m.degree() == n.degree() && m.times(m) == *n && c * c == *d
            }) && root.poly.times(&root.poly, meter).is_some_and(|product| product == square.poly)
        };
        let Some(root) = facts.iter_mut().filter(|_| square.is_strict()).find(|root| is_root(root))
        else {
            at += 1;
            continue;
        };
        if root.is_equation() {
            return Err(Stop::Refuted(square.plus(&root.multiple(-&root.poly))));
        } else if !root.is_strict() {
            *root = Fact::lemma(root.poly.clone(), Known::Positive, |denial| {
                square.plus(&denial.times(root))
            });
        }
        facts.remove(at);
    }
    Ok(System { facts })
}
