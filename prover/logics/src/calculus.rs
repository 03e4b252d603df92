//! Derivatives, integrals and roots of terms, by way of polynomials.

use dlcert_algebra::Meter;
use dlcert_algebra::{Atoms, Poly, Rational, Var, lie};
use dlcheck::syntax::{Name, Term, TermKind};

pub(super) struct Calculus<'m> {
    atoms: Atoms,
    meter: &'m Meter,
}

impl<'m> Calculus<'m> {
    pub fn new(meter: &'m Meter) -> Self {
        Calculus { atoms: Atoms::default(), meter }
    }

    pub fn poly(&mut self, term: &Term) -> Option<Poly> {
        self.atoms.expand(term, self.meter)
    }

    pub fn term(&self, poly: &Poly) -> Term {
        self.atoms.term(poly)
    }

    pub fn var(&mut self, name: &Name) -> Var {
        self.atoms.intern(&Term::var(name))
    }

    pub fn simplified(&mut self, term: &Term) -> Option<Term> {
        self.poly(term).map(|poly| self.term(&poly))
    }

    /// The polynomial, unless one of the variables stands inside an opaque atom.
    pub fn poly_in(&mut self, term: &Term, is_variable: &dyn Fn(&Name) -> bool) -> Option<Poly> {
        let poly = self.poly(term)?;
        let is_hidden = |var: &Var| {
            let atom = &self.atoms.all()[*var as usize];
            !matches!(atom.kind(), TermKind::Var(_)) && atom.any_free(&mut |x| is_variable(x))
        };
        (!poly.variables().iter().any(is_hidden)).then_some(poly)
    }

    pub fn derivative(&mut self, term: &Term, x: &Name) -> Option<Term> {
        self.lie(term, &[(x.clone(), Term::natural(1))])
    }

    pub fn lie(&mut self, term: &Term, rates: &[(Name, Term)]) -> Option<Term> {
        let poly = self.poly_in(term, &|name| rates.iter().any(|(x, _)| x == name))?;
        let rates = rates.iter().map(|(x, rate)| Some((self.var(x), self.poly(rate)?)));
        let rates: Vec<(Var, Poly)> = rates.collect::<Option<_>>()?;
        let sum = lie::derivative(&poly, |var| {
            let own = rates.iter().filter(|(x, _)| *x == var);
            let rate = own.fold(Poly::default(), |sum, (_, rate)| &sum + rate);
            self.meter.spend(poly.weight() * rate.weight() / 2).map(|()| rate)
        })?;
        Some(self.term(&sum))
    }

    /// The primitive in `x` that vanishes at 0.
    pub fn primitive(&mut self, term: &Term, x: &Name) -> Option<Term> {
        let (poly, var) = (self.poly_in(term, &|name| name == x)?, self.var(x));
        let mut sum = Poly::default();
        for (degree, coefficient) in (1u32..).zip(poly.coefficients_in(var)) {
            let part = coefficient.times(&Poly::var(var).pow(degree), self.meter)?;
            sum.add_scaled(&(Rational::ONE / Rational::from(degree)), &part);
        }
        Some(self.term(&sum))
    }

    /// `(c, d)` where the term is `c*x + d` for a number `c` other than 0.
    pub fn linear_in(&mut self, term: &Term, x: &Name) -> Option<(Rational, Poly)> {
        let (poly, var) = (self.poly_in(term, &|name| name == x)?, self.var(x));
        let [rest, slope] = <[Poly; 2]>::try_from(poly.coefficients_in(var)).ok()?;
        Some((slope.as_constant()?, rest))
    }

    /// The value of `x` at which a term that is linear in it vanishes.
    pub fn root(&mut self, term: &Term, x: &Name) -> Option<Term> {
        let (slope, rest) = self.linear_in(term, x)?;
        Some(self.term(&rest.scaled(&(-Rational::ONE / slope))))
    }

    /// The quotient of two terms, if it is a polynomial.
    pub fn quotient(&mut self, dividend: &Term, divisor: &Term) -> Option<Term> {
        let divisor = self.poly(divisor).filter(|poly| !poly.is_zero())?;
        let (quotients, remainder) = self.poly(dividend)?.divide(&[divisor]);
        remainder.is_zero().then(|| self.term(&quotients[0]))
    }

    pub fn remainder(&mut self, dividend: &Term, divisor: &Term) -> Option<Term> {
        let divisor = self.poly(divisor).filter(|poly| !poly.is_zero())?;
        let (_, remainder) = self.poly(dividend)?.divide(&[divisor]);
        Some(self.term(&remainder))
    }

    /// The term where each of the variables is 0.
    pub fn at_origin(&mut self, term: &Term, is_variable: &dyn Fn(&Name) -> bool) -> Option<Term> {
        self.simplified(&term.map_variables(&|x| is_variable(x).then(|| Term::natural(0))))
    }
}
