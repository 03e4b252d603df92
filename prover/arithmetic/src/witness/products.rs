//! Products of facts and monomials of known sign, made where they cancel a term that is there.

use super::fact::Fact;
use super::lp::{self, Column};
use super::signs::{Sign, Signs};
use super::system::System;
use super::{Search, Stop, spend};
use dlcert_algebra::{MILLISECOND, Meter};
use dlcert_algebra::{Monomial, Poly, Rational, to_float};
use std::collections::{BTreeSet, HashMap, HashSet};

/// The size of the smallest linear programs.
const COLUMNS: usize = 300;
const LONGEST_SQUARE: usize = 6;

/// A base fact times a monomial or its negation.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Recipe {
    base: usize,
    shift: Monomial,
    negated: bool,
}

/// A linear program that grows.
pub(super) struct Products<'m> {
    meter: &'m Meter,
    signs: Signs,
    /// The first is the constant one.
    bases: Vec<Fact>,
    recipes: Vec<Recipe>,
    made: HashSet<Recipe>,
    columns: Vec<Column>,
    rows: HashMap<Monomial, usize>,
    /// For each row, whether it has a positive and whether it has a negative term.
    occurs: Vec<[bool; 2]>,
    /// Each monomial that occurs, once for each sign: whether the term is negative.
    terms: Vec<(Monomial, bool)>,
    /// How many columns the last attempt had.
    tried: usize,
}

/// Tries only the products that cancel a term of the system itself.
pub(super) fn search_briefly(system: &System, meter: &Meter) -> Search {
    let attempt = || {
        let mut products = Products::new(system, meter)?;
        products.solve()?;
        products.grow(system.degree(), COLUMNS / 2)?;
        products.solve()
    };
    match meter.within(2 * MILLISECOND, attempt) {
        Err(Stop::Exhausted) => Ok(()),
        outcome => outcome,
    }
}

/// Tries ever more products, up to `extra` degrees above the system's own.
pub(super) fn search(system: &System, extra: u32, meter: &Meter) -> Search {
    let (degree, most) = (system.degree() + extra, COLUMNS << extra);
    let mut products = Products::new(system, meter)?;
    if system.degree() <= 1 {
        return products.solve();
    }
    for _ in 0..2 {
        products.grow(degree, most)?;
        products.solve()?;
    }
    products.include(obvious_squares(system, degree, meter)?)?;
    let sums: Vec<_> = system.inequalities().filter(|fact| fact.poly.terms().len() > 1).collect();
    for (at, a) in sums.iter().enumerate() {
        for b in sums[at..].iter().filter(|b| a.poly.degree() + b.poly.degree() <= degree) {
            products.include([a.metered_times(b, meter).ok_or(Stop::Exhausted)?])?;
        }
    }
    products.solve()?;
    products.grow(degree, 2 * most)?;
    products.solve()
}

/// The squares of `x + y` and `x - y` wherever `x y` occurs, and those that complete a quadratic.
fn obvious_squares(system: &System, degree: u32, meter: &Meter) -> Search<Vec<Fact>> {
    let mut bases = BTreeSet::new();
    for poly in system.facts.iter().map(|fact| &fact.poly) {
        for (monomial, _) in poly.terms() {
            if let [(x, 1), (y, 1)] = *monomial.powers() {
                bases.extend([&Poly::var(x) + &Poly::var(y), &Poly::var(x) - &Poly::var(y)]);
            }
        }
        for x in poly.variables().into_iter().filter(|x| poly.degree_in(*x) == 2) {
            spend(meter, poly.weight())?;
            let slope = poly.derivative(x).without_common_monomial();
            if (2..=LONGEST_SQUARE).contains(&slope.terms().len()) && 2 * slope.degree() <= degree {
                bases.extend(slope.leading().map(|(_, c)| slope.scaled(&(Rational::ONE / c))));
            }
        }
    }
    Ok(bases.into_iter().map(Fact::square).collect())
}

impl<'m> Products<'m> {
    pub fn new(system: &System, meter: &'m Meter) -> Search<Products<'m>> {
        let mut products = Products {
            meter,
            signs: Signs::new(&system.facts),
            bases: Vec::new(),
            recipes: Vec::new(),
            made: HashSet::new(),
            columns: Vec::new(),
            rows: HashMap::new(),
            occurs: Vec::new(),
            terms: Vec::new(),
            tried: 0,
        };
        products.include([Fact::one()].into_iter().chain(system.facts.iter().cloned()))?;
        Ok(products)
    }

    /// Adds facts as they are, and as bases for later products.
    fn include(&mut self, facts: impl IntoIterator<Item = Fact>) -> Search {
        for fact in facts {
            let base = self.bases.len();
            self.bases.push(fact);
            for negated in [false, true] {
                self.make(Recipe { base, shift: Monomial::default(), negated })?;
            }
        }
        Ok(())
    }

    /// Adds each product of at most that degree that cancels one of the terms so far, until there
    /// are `most` columns.
    fn grow(&mut self, degree: u32, most: usize) -> Search {
        let factors = self.bases.iter().enumerate().skip(1);
        let factors =
            factors.filter(|(_, fact)| fact.poly.terms().len() > 1 || fact.poly.degree() > 1);
        let factors: Vec<_> = factors.map(|(base, fact)| (base, fact.clone())).collect();
        let effort: usize = factors.iter().map(|(_, fact)| fact.poly.terms().len()).sum();
        for (monomial, negative) in self.terms.clone() {
            spend(self.meter, 1 + effort as u64 / 40)?;
            for (base, fact) in factors.iter().take_while(|_| monomial.degree() > 0) {
                let least = (monomial.degree() + fact.poly.degree()).saturating_sub(degree).max(1);
                for (own, c) in fact.poly.terms().rev().take_while(|(own, _)| own.degree() >= least)
                {
                    if let Some(shift) = monomial.divided_by(own) {
                        let negated = negative == (*c < Rational::ZERO);
                        self.make(Recipe { base: *base, shift, negated })?;
                    }
                }
            }
            if self.columns.len() >= most {
                break;
            }
        }
        Ok(())
    }

    /// Solves the linear program, unless nothing has been added since the last time.
    pub fn solve(&mut self) -> Search {
        for (shift, negative) in self.terms.clone() {
            self.make(Recipe { base: 0, shift, negated: !negative })?;
        }
        if std::mem::replace(&mut self.tried, self.columns.len()) == self.columns.len() {
            return Ok(());
        }
        let fact = |index: usize| self.fact(&self.recipes[index]);
        match lp::contradiction(&self.columns, self.rows.len(), fact, self.meter) {
            Some(absurd) => Err(Stop::Refuted(absurd)),
            None => spend(self.meter, 0),
        }
    }

    /// Adds the product, if it is new and its sign is known.
    fn make(&mut self, recipe: Recipe) -> Search {
        let base = self.bases[recipe.base].clone();
        let sign = if base.is_equation() {
            Some(Sign { negative: recipe.negated, strict: false })
        } else {
            self.signs.of_monomial(&recipe.shift).filter(|sign| sign.negative == recipe.negated)
        };
        let Some(sign) = sign.filter(|_| !self.made.contains(&recipe)) else { return Ok(()) };
        spend(self.meter, 1 + base.poly.terms().len() as u64 / 3)?;
        let factor = if sign.negative { -1.0 } else { 1.0 };
        let entries = base
            .poly
            .terms()
            .map(|(m, c)| self.entry(m.times(&recipe.shift), factor * to_float(c)));
        let entries = entries.collect();
        self.columns.push(Column { entries, strict: sign.strict && base.is_strict() });
        self.made.insert(recipe.clone());
        self.recipes.push(recipe);
        Ok(())
    }

    fn entry(&mut self, monomial: Monomial, coefficient: f64) -> (usize, f64) {
        let row = self.rows.get(&monomial).copied().unwrap_or_else(|| {
            self.rows.insert(monomial.clone(), self.occurs.len());
            self.occurs.push([false; 2]);
            self.occurs.len() - 1
        });
        if !std::mem::replace(&mut self.occurs[row][usize::from(coefficient < 0.0)], true) {
            self.terms.push((monomial, coefficient < 0.0));
        }
        (row, coefficient)
    }

    fn fact(&self, recipe: &Recipe) -> Option<Fact> {
        let base = &self.bases[recipe.base];
        if base.is_equation() {
            let factor = Poly::monomial(recipe.shift.clone());
            return Some(base.multiple(if recipe.negated { -&factor } else { factor }));
        }
        self.signs.monomial(&recipe.shift)?.metered_times(base, self.meter)
    }
}
