//! A conjunction of facts, and the substitution of its equations.

use super::fact::Fact;
use super::signs::Signs;
use super::{Search, Stop, spend};
use dlcert_algebra::Meter;
use dlcert_algebra::{Atoms, HIGHEST_DEGREE, Monomial, Poly, Rational, Var};
use std::collections::{BTreeMap, BTreeSet};

/// Facts that are neither constant nor multiples of each other.
#[derive(Clone)]
pub(super) struct System {
    pub facts: Vec<Fact>,
}

/// An equation `factor * x + rest = 0` in which the factor is positive and `x` occurs nowhere else.
struct Solved {
    x: Var,
    factor: Fact,
    equation: Fact,
}

impl System {
    /// Drops repeated and constant facts, and makes equations of opposite inequalities.
    pub fn new(given: impl IntoIterator<Item = Fact>, meter: &Meter) -> Search<System> {
        let mut facts: Vec<Fact> = Vec::new();
        let mut places: BTreeMap<Poly, usize> = BTreeMap::new();
        for fact in given {
            spend(meter, 1 + fact.poly.weight() / 2)?;
            Stop::if_absurd(&fact)?;
            let Some((_, lead)) = fact.poly.leading().filter(|(m, _)| m.degree() > 0) else {
                continue;
            };
            let fact = fact.primitive();
            let key = if *lead < Rational::ZERO { -&fact.poly } else { fact.poly.clone() };
            let place = *places.entry(key).or_insert(facts.len());
            match facts.get_mut(place) {
                Some(old) => *old = merged(old, &fact)?,
                None => facts.push(fact),
            }
        }
        Ok(System { facts })
    }

    pub fn variables(&self) -> BTreeSet<Var> {
        self.facts.iter().flat_map(|fact| fact.poly.variables()).collect()
    }

    pub fn degree(&self) -> u32 {
        self.facts.iter().map(|fact| fact.poly.degree()).max().unwrap_or(0)
    }

    pub fn weight(&self) -> u64 {
        self.facts.iter().map(|fact| fact.poly.weight()).sum()
    }

    pub fn equations(&self) -> impl Iterator<Item = &Fact> {
        self.facts.iter().filter(|fact| fact.is_equation())
    }

    pub fn inequalities(&self) -> impl Iterator<Item = &Fact> {
        self.facts.iter().filter(|fact| !fact.is_equation())
    }

    /// The parts that share no variable, the smallest first.
    pub fn components(&self) -> Vec<System> {
        let mut parts: Vec<(BTreeSet<Var>, Vec<Fact>)> = Vec::new();
        for fact in &self.facts {
            let (own, mut facts) = (fact.poly.variables(), Vec::new());
            let mut variables = own.clone();
            for (more, joined) in parts.extract_if(.., |(theirs, _)| !theirs.is_disjoint(&own)) {
                variables.extend(more);
                facts.extend(joined);
            }
            facts.push(fact.clone());
            parts.push((variables, facts));
        }
        parts.sort_by_key(|(variables, _)| variables.len());
        parts.into_iter().map(|(_, facts)| System { facts }).collect()
    }

    /// Drops the sums whose sign is plain from their terms.
    pub fn without_trivial(mut self) -> System {
        let signs = Signs::new(&self.facts);
        self.facts.retain(|fact| {
            let is_plain = signs.termwise_sign(&fact.poly).is_some_and(|known| known >= fact.known);
            fact.is_equation() || fact.poly.terms().len() == 1 || !is_plain
        });
        self
    }

    /// Replaces `x` by a name for `value`, in which `x` has a constant factor.
    pub fn with_coordinate(
        &self,
        x: Var,
        value: &Poly,
        atoms: &mut Atoms,
        meter: &Meter,
    ) -> Search<System> {
        let Some(slope) = value.derivative(x).as_constant().filter(|c| !c.is_zero()) else {
            return Ok(self.clone());
        };
        let equation = Fact::definition(value, atoms).scaled(Rational::ONE / slope);
        self.without(&Solved { x, factor: Fact::one(), equation }, meter)
    }

    /// Eliminates each variable that an equation gives as a polynomial in the others.
    pub fn substituted(mut self, meter: &Meter) -> Search<System> {
        let constant = |factor: &Poly| {
            factor.as_constant().filter(|c| *c > Rational::ZERO).map(|c| Fact::one().scaled(c))
        };
        while let Some(solved) = self.solved(|m| m == 1, constant) {
            self = self.without(&solved, meter)?;
        }
        Ok(self)
    }

    /// Eliminates one variable that an equation gives as a quotient by something not zero.
    pub fn without_quotient(&self, signs: &Signs, meter: &Meter) -> Search<Option<System>> {
        let solved = self.solved(|_| true, |factor| signs.positive(factor, &self.facts));
        let solved = solved.or_else(|| self.solved_by_square(signs));
        solved.map(|solved| self.without(&solved, meter)).transpose()
    }

    /// The equations, simplest first, each with the variables in which it is linear and their
    /// factors. `admits` is asked about the degree of each monomial with the variable.
    fn linear_equations(
        &self,
        admits: impl Fn(u32) -> bool + Copy,
    ) -> impl Iterator<Item = (&Fact, Var, Poly)> {
        let mut equations: Vec<_> = self.equations().collect();
        equations.sort_by_key(|fact| (fact.poly.degree(), fact.poly.terms().len()));
        equations.into_iter().flat_map(move |equation| {
            let linear = |x: &Var| {
                let mut with = equation.poly.terms().filter(|(m, _)| m.exponent(*x) > 0);
                with.all(|(m, _)| m.exponent(*x) == 1 && admits(m.degree()))
            };
            let mut variables: Vec<_> =
                equation.poly.variables().into_iter().filter(linear).collect();
            variables.sort_by_cached_key(|x| {
                let degrees =
                    self.facts.iter().map(|fact| u64::from(fact.poly.degree_in(*x)).pow(2));
                (degrees.sum::<u64>(), std::cmp::Reverse(*x))
            });
            variables.into_iter().map(move |x| (equation, x, equation.poly.derivative(x)))
        })
    }

    fn solved(
        &self,
        admits: impl Fn(u32) -> bool + Copy,
        positive: impl Fn(&Poly) -> Option<Fact>,
    ) -> Option<Solved> {
        self.linear_equations(admits).find_map(|(equation, x, factor)| match positive(&factor) {
            Some(factor) => Some(Solved { x, factor, equation: equation.clone() }),
            None => {
                let factor = positive(&-&factor)?;
                Some(Solved { x, factor, equation: equation.scaled(Rational::NEG_ONE) })
            }
        })
    }

    fn solved_by_square(&self, signs: &Signs) -> Option<Solved> {
        let short = self.linear_equations(|_| true).filter(|(_, _, factor)| factor.weight() < 12);
        short.into_iter().find_map(|(equation, x, factor)| {
            let square = signs.positive(&(&factor * &factor), &self.facts)?;
            Some(Solved { x, factor: square, equation: equation.multiple(factor) })
        })
    }

    fn without(&self, solved: &Solved, meter: &Meter) -> Search<System> {
        let rewritten = self.facts.iter().map(|fact| solved.apply(fact, meter));
        let facts = rewritten.collect::<Option<Vec<_>>>().ok_or(Stop::Exhausted)?;
        System::new(facts.into_iter().chain([solved.factor.clone()]), meter)
    }
}

/// What two facts about one polynomial, up to its sign, say together.
fn merged(old: &Fact, new: &Fact) -> Search<Fact> {
    let same = old.poly == new.poly;
    match (old.is_equation(), new.is_equation()) {
        (false, true) => merged(new, old),
        (true, _) => {
            let weight = if same { Rational::NEG_ONE } else { Rational::ONE };
            Stop::if_absurd(&new.plus(&old.scaled(weight))).map(|()| old.clone())
        }
        _ if same => Ok(if new.known > old.known { new } else { old }.clone()),
        _ => Stop::if_absurd(&old.plus(new)).map(|()| old.pinched(new)),
    }
}

impl Solved {
    /// Pseudo-division: the fact, times a power of the factor, less a multiple of the equation.
    fn apply(&self, fact: &Fact, meter: &Meter) -> Option<Fact> {
        let mut rest = fact.clone();
        while let power @ 1.. = rest.poly.degree_in(self.x) {
            let top = rest.poly.coefficient_in(self.x, power);
            meter.spend(2 + rest.poly.weight() + top.weight() * self.equation.poly.weight())?;
            (rest.poly.degree() <= HIGHEST_DEGREE).then_some(())?;
            let quotient = match top.exact_quotient(&self.factor.poly) {
                Some(quotient) => quotient,
                None => {
                    rest = rest.metered_times(&self.factor, meter)?;
                    top
                }
            };
            let shifted = &quotient * &Poly::monomial(Monomial::new([(self.x, power - 1)]));
            rest = rest.plus(&self.equation.multiple(-&shifted));
        }
        Some(rest)
    }
}
