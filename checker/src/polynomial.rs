//! Exact polynomials over variables and opaque atoms.

use crate::syntax::{Combination, Term, TermKind as T};
use crate::{Budget, Limit, Reason};
use hashbrown::HashMap;
use num_bigint::{BigInt, Sign};

/// Atoms by number, in rising order, each as often as its exponent says.
type Monomial = Vec<u32>;

type Expanded = Result<Polynomial, Reason>;

/// Integer coefficients, none of them zero, over one positive denominator.
#[derive(Clone)]
pub(crate) struct Polynomial {
    coefficients: HashMap<Monomial, BigInt>,
    denominator: BigInt,
}

impl Polynomial {
    pub(crate) fn integer(value: BigInt) -> Polynomial {
        Polynomial::single(Monomial::new(), value, 1.into())
    }

    fn single(monomial: Monomial, numerator: BigInt, denominator: BigInt) -> Polynomial {
        let entry = (numerator != BigInt::ZERO).then_some((monomial, numerator));
        Polynomial { coefficients: entry.into_iter().collect(), denominator }
    }

    /// The numerator, if no atom occurs.
    fn constant(&self) -> Option<BigInt> {
        match self.coefficients.len() {
            0 => Some(BigInt::ZERO),
            1 => self.coefficients.get(&Monomial::new()).cloned(),
            _ => None,
        }
    }

    pub(crate) fn constant_sign(&self) -> Option<Sign> {
        self.constant().map(|numerator| numerator.sign())
    }

    fn accumulate(&mut self, monomial: &[u32], amount: BigInt) {
        let coefficient = self.coefficients.entry_ref(monomial).or_default();
        *coefficient += amount;
        if *coefficient == BigInt::ZERO {
            self.coefficients.remove(monomial);
        }
    }

    /// Roughly the machine words that it takes, which prices arithmetic on it.
    fn weight(&self) -> u64 {
        let words = |(monomial, coefficient): (&Monomial, &BigInt)| {
            3 + monomial.len() as u64 / 8 + coefficient.bits() / 256
        };
        1 + self.denominator.bits() / 256 + self.coefficients.iter().map(words).sum::<u64>()
    }
}

/// Expands terms, numbering their atoms as it meets them.
pub(crate) struct Algebra<'a, 'l> {
    pub(crate) budget: &'a mut Budget<'l>,
    atoms: HashMap<Term, u32>,
}

impl<'a, 'l> Algebra<'a, 'l> {
    pub(crate) fn new(budget: &'a mut Budget<'l>) -> Self {
        Algebra { budget, atoms: HashMap::new() }
    }

    pub(crate) fn add(&mut self, mut a: Polynomial, mut b: Polynomial) -> Expanded {
        if a.denominator != b.denominator {
            let shared = self.gcd(a.denominator.clone(), b.denominator.clone())?;
            let (for_a, for_b) = (&b.denominator / &shared, &a.denominator / &shared);
            self.widen(&mut a, &for_a)?;
            self.widen(&mut b, &for_b)?;
        }
        self.budget.spend(2 * b.weight())?;
        for (monomial, coefficient) in b.coefficients {
            a.accumulate(&monomial, coefficient);
        }
        self.budget.limits.allow(Limit::Monomials, a.coefficients.len() as u64)?;
        Ok(a)
    }

    fn gcd(&mut self, mut a: BigInt, mut b: BigInt) -> Result<BigInt, Reason> {
        while b != BigInt::ZERO {
            self.budget.spend((4 + b.bits() / 48) * (1 + a.bits().abs_diff(b.bits()) / 256))?;
            (a, b) = (b.clone(), a % b);
        }
        Ok(a)
    }

    /// Multiplies the numerators and the denominator alike.
    fn widen(&mut self, p: &mut Polynomial, factor: &BigInt) -> Result<(), Reason> {
        if *factor != BigInt::from(1) {
            self.budget.spend(p.weight().saturating_mul(1 + factor.bits() / 256))?;
            p.coefficients.values_mut().for_each(|coefficient| *coefficient *= factor);
            p.denominator *= factor;
        }
        Ok(())
    }

    pub(crate) fn multiply(&mut self, a: &Polynomial, b: &Polynomial) -> Expanded {
        self.budget.spend(a.weight().saturating_mul(b.weight()))?;
        let denominator = &a.denominator * &b.denominator;
        let mut product = Polynomial { coefficients: HashMap::new(), denominator };
        let mut monomial = Monomial::new();
        for (first, x) in &a.coefficients {
            for (second, y) in &b.coefficients {
                monomial.clear();
                monomial.extend(first.iter().chain(second));
                monomial.sort();
                self.budget.limits.allow(Limit::Exponent, monomial.len() as u64)?;
                product.accumulate(&monomial, x * y);
            }
            self.budget.limits.allow(Limit::Monomials, product.coefficients.len() as u64)?;
        }
        // A table that outgrows the processor's cache is slower for each entry.
        self.budget.spend((product.coefficients.len() as u64).pow(2) / 2048)?;
        Ok(product)
    }

    fn scaled(&mut self, factor: BigInt, term: &Term) -> Expanded {
        let p = self.expand(term)?;
        self.multiply(&Polynomial::integer(factor), &p)
    }

    pub(crate) fn difference(&mut self, a: &Term, b: &Term) -> Expanded {
        let (a, b) = (self.expand(a)?, self.scaled((-1).into(), b)?);
        self.add(a, b)
    }

    pub(crate) fn combination(&mut self, parts: &Combination) -> Expanded {
        parts.iter().try_fold(Polynomial::integer(BigInt::ZERO), |sum, (factor, term)| {
            let part = self.scaled(factor.clone(), term)?;
            self.add(sum, part)
        })
    }

    /// Atoms are the same only when they are the same term.
    fn atom(&mut self, term: &Term) -> Polynomial {
        let next = self.atoms.len() as u32;
        let number = *self.atoms.entry(term.clone()).or_insert(next);
        Polynomial::single(vec![number], 1.into(), 1.into())
    }

    /// The exact inverse of a term that expands to a nonzero constant; otherwise the atom `1/term`.
    fn inverse(&mut self, term: &Term) -> Expanded {
        let p = self.expand(term)?;
        Ok(match p.constant().map(BigInt::into_parts) {
            Some((Sign::Plus, size)) => Polynomial::single(vec![], p.denominator, size.into()),
            Some((Sign::Minus, size)) => Polynomial::single(vec![], -p.denominator, size.into()),
            _ => self.atom(&Term::natural(1).over(term)),
        })
    }

    fn expand(&mut self, term: &Term) -> Expanded {
        self.budget.spend(10)?;
        match term.kind() {
            T::Num(value) => {
                self.budget.spend((value.as_str().len() as u64 / 64).pow(2))?;
                let (numerator, denominator) = value.fraction();
                Ok(Polynomial::single(vec![], numerator.into(), denominator.into()))
            }
            T::Neg(a) => self.scaled((-1).into(), a),
            T::Sub(a, b) => self.difference(a, b),
            T::Add(a, b) => {
                let (a, b) = (self.expand(a)?, self.expand(b)?);
                self.add(a, b)
            }
            T::Mul(a, b) => {
                let (a, b) = (self.expand(a)?, self.expand(b)?);
                self.multiply(&a, &b)
            }
            T::Div(a, b) => {
                let (a, b) = (self.expand(a)?, self.inverse(b)?);
                self.multiply(&a, &b)
            }
            T::Pow(a, n) => {
                let (base, one) = (self.expand(a)?, Polynomial::integer(1.into()));
                (0..*n).try_fold(one, |power, _| self.multiply(&power, &base))
            }
            _ => Ok(self.atom(term)),
        }
    }
}
