//! Signs that can be read off term by term, once the signs of the variables are known.

use super::fact::Fact;
use dashu_base::Abs;
use dlcert_algebra::Known;
use dlcert_algebra::{Monomial, Poly, Rational, Var};
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
pub(super) struct Sign {
    pub negative: bool,
    pub strict: bool,
}

#[derive(Default)]
pub(super) struct Signs {
    /// Facts about `x` or `-x`.
    variables: BTreeMap<Var, (Sign, Fact)>,
    /// Strict facts about `x^2`.
    squares: BTreeMap<Var, Fact>,
}

impl Signs {
    /// Propagates signs: a variable is at least the other terms of a fact, if those are negative.
    pub fn new(facts: &[Fact]) -> Signs {
        let negated = facts.iter().filter(|fact| fact.is_equation());
        let negated: Vec<_> = negated.map(|fact| fact.scaled(Rational::NEG_ONE)).collect();
        let mut facts: Vec<_> = facts.iter().chain(&negated).collect();
        facts.sort_by_key(|fact| fact.poly.terms().len());
        let mut signs = Signs::default();
        while facts.iter().filter(|fact| signs.learn(fact).is_some()).count() > 0 {}
        signs
    }

    fn learn(&mut self, fact: &Fact) -> Option<()> {
        let is_negative = |m: &Monomial, c: &Rational| {
            self.of_monomial(m).filter(|sign| sign.negative != (*c < Rational::ZERO))
        };
        let mut others = fact.poly.terms().filter(|(m, c)| is_negative(m, c).is_none());
        let (Some((monomial, c)), None) = (others.next(), others.next()) else { return None };
        let strict = fact.is_strict()
            || fact.poly.terms().any(|(m, c)| is_negative(m, c).is_some_and(|sign| sign.strict));
        let isolated = |signs: &Signs| {
            let rest = &Poly::from_iter([(monomial.clone(), c.clone())]) - &fact.poly;
            Some(fact.plus(&signs.termwise(&rest)?).scaled(Rational::ONE / c.clone().abs()))
        };
        let negative = *c < Rational::ZERO;
        match *monomial.powers() {
            [(x, 1)] if self.variables.get(&x).is_none_or(|(old, _)| strict && !old.strict) => {
                self.variables.insert(x, (Sign { negative, strict }, isolated(self)?));
            }
            [(x, 2)] if strict && !negative && !self.squares.contains_key(&x) => {
                self.squares.insert(x, isolated(self)?);
            }
            _ => return None,
        }
        Some(())
    }

    /// What is known of single variables.
    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        self.variables.values().map(|(_, fact)| fact.clone())
    }

    pub fn of_monomial(&self, monomial: &Monomial) -> Option<Sign> {
        let mut sign = Sign { negative: false, strict: true };
        for (x, exponent) in monomial.powers() {
            let own = self.variables.get(x).map(|(sign, _)| *sign);
            let odd = exponent % 2 == 1;
            sign.negative ^= odd && own?.negative;
            sign.strict &=
                own.is_some_and(|own| own.strict) || (!odd && self.squares.contains_key(x));
        }
        Some(sign)
    }

    /// The fact about a monomial or its negation, whichever is nonnegative.
    pub fn monomial(&self, monomial: &Monomial) -> Option<Fact> {
        let strict = self.of_monomial(monomial)?.strict;
        let mut factors = Vec::new();
        for &(x, exponent) in monomial.powers() {
            let own = self.variables.get(&x).map(|(_, fact)| fact);
            let half = exponent as usize / 2;
            match (own.filter(|own| own.is_strict()), self.squares.get(&x)) {
                (Some(own), _) if strict => factors.extend(vec![own.clone(); 2 * half]),
                (_, Some(square)) if strict => factors.extend(vec![square.clone(); half]),
                _ if half == 0 => {}
                _ => factors.push(Fact::square(Poly::var(x).pow(exponent / 2))),
            }
            factors.extend(own.filter(|_| exponent % 2 == 1).cloned());
        }
        Some(factors.iter().fold(Fact::one(), |product, factor| product.times(factor)))
    }

    /// What is known of `poly`, if each of its terms is nonnegative.
    pub fn termwise_sign(&self, poly: &Poly) -> Option<Known> {
        poly.terms().try_fold(Known::Zero, |known, (monomial, c)| {
            let sign =
                self.of_monomial(monomial).filter(|s| s.negative == (*c < Rational::ZERO))?;
            Some(known.max(if sign.strict { Known::Positive } else { Known::Nonnegative }))
        })
    }

    /// That `poly` is nonnegative, if each of its terms is.
    pub fn termwise(&self, poly: &Poly) -> Option<Fact> {
        self.termwise_sign(poly)?;
        let parts = poly.terms().map(|(m, c)| Some((c.clone().abs(), self.monomial(m)?)));
        parts.collect::<Option<Vec<_>>>().map(Fact::sum)
    }

    /// That `poly` is positive, term by term or after taking away a multiple of one of the facts.
    pub fn positive(&self, poly: &Poly, facts: &[Fact]) -> Option<Fact> {
        let beyond = |fact: &Fact| {
            let (lead, c) = poly.leading()?;
            let (own, d) = fact.poly.leading()?;
            let weight = lead.divided_by(own).map(|shift| (shift, c / d));
            let multiple = self.termwise(&Poly::from_iter([weight?]))?.times(fact);
            Some(multiple.plus(&self.termwise(&(poly - &multiple.poly))?))
        };
        let short = facts.iter().filter(|fact| fact.poly.terms().len() <= poly.terms().len() + 1);
        self.termwise(poly).into_iter().chain(short.filter_map(beyond)).find(|it| it.is_strict())
    }
}
