//! Interval propagation: bounds on variables give bounds on monomials, and those give bounds on
//! variables again. It serves for products of many variables, which no witness of low degree reaches.

use crate::Arithmetic;
use crate::constraint::Literal;
use crate::witness::Fact;
use dlcert_algebra::simplex::{Minimum, minimise};
use dlcert_algebra::{
    Known, Meter, Monomial, Poly, Rational, Row, bits, simplest_within, to_float,
};
use dlcert_formats::Proof;
use std::collections::HashMap;

const ROUNDS: usize = 4;
/// A longer bound is rounded outward.
const MOST_BITS: usize = 48;

/// A monomial, and whether its negation is meant.
type Term = (Monomial, bool);

/// For each term `t`, a fact `t - c`.
struct Intervals<'m> {
    meter: &'m Meter,
    /// From the comparisons.
    given: HashMap<Term, Fact>,
    /// Also from the factors; these are forgotten when a given bound improves.
    best: HashMap<Term, Option<Fact>>,
}

fn poly_of((monomial, is_negated): &Term) -> Poly {
    Poly::from_iter([(
        monomial.clone(),
        if *is_negated { Rational::NEG_ONE } else { Rational::ONE },
    )])
}

/// The smaller it is, the better the bound.
fn slack(bound: &Fact) -> (Rational, bool) {
    (bound.poly.coefficient(&Monomial::default()), !bound.is_strict())
}

impl Arithmetic<'_> {
    pub(super) fn by_intervals(&self, literals: &[Literal]) -> Option<Proof> {
        let mut facts = Vec::new();
        for literal in literals.iter().filter(|literal| literal.known != Known::Nonzero) {
            let fact = self.fact(&literal.signed)?;
            facts.extend(fact.is_equation().then(|| fact.scaled(Rational::NEG_ONE)));
            facts.push(fact);
        }
        facts.sort_by_key(|fact| fact.poly.degree());
        let mut intervals =
            Intervals { meter: self.meter, given: HashMap::new(), best: HashMap::new() };
        for _ in 0..ROUNDS {
            let before = intervals.given.clone();
            if let Some(absurd) = facts.iter().find_map(|fact| intervals.propagate(fact)) {
                return self.absurdity(&absurd);
            }
            let is_same = |(term, bound): (&Term, &Fact)| {
                before.get(term).is_some_and(|old| slack(old) == slack(bound))
            };
            (self.meter.spend(1).is_some() && !intervals.given.iter().all(is_same)).then_some(())?;
        }
        None
    }
}

impl Intervals<'_> {
    /// Bounds each term of the fact by the others. Returns an absurd fact if it finds one.
    fn propagate(&mut self, fact: &Fact) -> Option<Fact> {
        let mut terms = Vec::new();
        for (monomial, c) in fact.poly.terms().filter(|(monomial, _)| monomial.degree() > 0) {
            let is_negative = *c < Rational::ZERO;
            let size = if is_negative { -c } else { c.clone() };
            terms.push((
                (monomial.clone(), is_negative),
                size,
                self.bound(&(monomial.clone(), !is_negative)),
            ));
        }
        let without = |skipped: Option<usize>| {
            self.meter.spend(2 * terms.len() as u64)?;
            let others = terms.iter().enumerate().filter(|(at, _)| Some(*at) != skipped);
            let bounds = others.map(|(_, (_, size, bound))| Some((size.clone(), bound.clone()?)));
            Some(fact.plus(&Fact::sum(bounds.collect::<Option<Vec<_>>>()?)))
        };
        if let Some(absurd) = without(None).filter(Fact::is_absurd) {
            return Some(absurd);
        }
        let bounds = (0..terms.len()).filter_map(|at| Some((at, without(Some(at))?)));
        for (at, bound) in bounds.collect::<Vec<_>>() {
            let (term, size, _) = &terms[at];
            self.improve(term, bound.scaled(Rational::ONE / size));
        }
        None
    }

    fn improve(&mut self, term: &Term, bound: Fact) {
        if self.given.get(term).is_some_and(|old| slack(old) <= slack(&bound)) {
            return;
        }
        let bound = lemma(bound);
        self.given.insert(term.clone(), bound.clone());
        self.best.clear();
        // From `x^2 <= c`, by the tangent at a number `r` near the root.
        if let ([(x, 2)], true) = (term.0.powers(), term.1) {
            let root = to_float(&slack(&bound).0).sqrt();
            let r = simplest_within(root * 0.999, root * 1.001);
            for is_negated in [false, true].into_iter().filter(|_| r > Rational::ZERO) {
                let side = (Monomial::new([(*x, 1)]), is_negated);
                let tangent =
                    bound.plus(&Fact::square(&poly_of(&side) + &Poly::constant(r.clone())));
                self.improve(&side, tangent.scaled(Rational::ONE / (&r + &r)));
            }
        }
    }

    fn bound(&mut self, term: &Term) -> Option<Fact> {
        if let Some(known) = self.best.get(term) {
            return known.clone();
        }
        let candidates = self.given.get(term).cloned().into_iter().chain(self.by_factors(term));
        let best = candidates.min_by_key(slack);
        self.best.insert(term.clone(), best.clone());
        best
    }

    /// From the bounds on two factors, and the products of those bounds.
    fn by_factors(&mut self, term: &Term) -> Option<Fact> {
        let (monomial, half) = (&term.0, term.0.square_root());
        let is_square = half.times(&half) == *monomial;
        let first = match monomial.powers() {
            _ if monomial.degree() < 2 => return None,
            _ if is_square => half.clone(),
            [(x, _)] => Monomial::new([(*x, 1)]),
            powers => Monomial::new(powers[..powers.len() / 2].iter().copied()),
        };
        let second = monomial.divided_by(&first)?;
        let [these, those] = [first, second].map(|factor| {
            [false, true]
                .iter()
                .filter_map(|it| self.bound(&(factor.clone(), *it)))
                .collect::<Vec<_>>()
        });
        let products = these.iter().flat_map(|a| those.iter().map(|b| a.times(b)));
        let square = is_square.then(|| Fact::square(Poly::monomial(half)));
        let facts: Vec<Fact> =
            products.chain(square).chain([these.clone(), those.clone()].concat()).collect();
        self.meter.spend(4 + 4 * facts.len() as u64)?;
        let wanted = poly_of(term);
        let columns = facts.iter().map(|fact| &fact.poly).chain([&wanted]).enumerate();
        let mut rows = Row::by_monomial(columns);
        let cost = rows.remove(&Monomial::default()).unwrap_or_default();
        let Minimum::At(weights) =
            minimise(rows.into_values().collect(), [cost], facts.len(), self.meter)?
        else {
            return None;
        };
        Some(lemma(Fact::sum(weights.into_iter().map(|(at, weight)| (weight, facts[at].clone())))))
    }
}

/// The bound as a cut, so that no witness holds more than one step.
fn lemma(bound: Fact) -> Fact {
    let (constant, _) = slack(&bound);
    let (near, mut poly) = (to_float(&constant), bound.poly.clone());
    let rounded = simplest_within(near + near.abs() * 1e-6, near + near.abs() * 1e-4);
    if bits(&constant) > MOST_BITS && rounded > constant {
        poly.add_term(Monomial::default(), rounded - constant);
    }
    let known = bound.known.max(Known::Nonnegative);
    Fact::lemma(poly, known, |denial| denial.plus(&bound))
}
