//! Inequalities by the Darboux rule, and the cofactors that division gives.

use super::field::Zeros;
use super::{KnownFlow, Lemma};
use dlcert_algebra::{Poly, Rational, Var};
use dlcert_goal::Attempt;
use dlcheck::Rule;
use dlcheck::syntax::Term;

impl KnownFlow<'_> {
    /// Proves `[ODE]F` from `L p >= cofactor * p`, where `F` says that `p` is not negative.
    pub fn by_darboux(&self, start: &Lemma, cofactor: &Term) -> Attempt {
        let rule = |target| Rule::Darboux(target, cofactor.clone());
        self.derive(&start.formula, rule, |number, added| match number {
            0 => Ok(start.proof.clone()),
            _ => self.close(self.throughout(), added),
        })
    }

    /// The `g` with `rate = g * p` wherever the known equations hold.
    pub fn exact_cofactor(&self, p: &Poly, rate: &Poly, zeros: &Zeros) -> Option<Poly> {
        let quotient = |zeros: &Zeros, dividend: &Poly| {
            if zeros.reduce(dividend, self.meter)?.is_zero() {
                return Some(Poly::default());
            }
            let (mut quotients, rest) =
                zeros.divide(dividend, std::slice::from_ref(p), self.meter)?;
            quotients.pop().filter(|_| rest.is_zero())
        };
        quotient(&Zeros::default(), rate).or_else(|| quotient(zeros, rate)).or_else(|| {
            let (numerator, inverses) = self.field.without_quotients(rate)?;
            Some(&quotient(zeros, &numerator)? * &inverses)
        })
    }

    /// Zero, and the quotients of `rate` by `p` under several orders of the variables.
    pub fn quotients(&self, p: &Poly, rate: &Poly, zeros: &Zeros) -> Vec<Poly> {
        let graded = zeros.divide(rate, std::slice::from_ref(p), self.meter);
        let evolving = p.variables().into_iter().filter(|var| self.field.evolves(*var));
        let by_variable = evolving.take(4).filter_map(|var| self.quotient_in(var, rate, p));
        let graded = graded.into_iter().flat_map(|(quotients, _)| quotients);
        [Poly::default()].into_iter().chain(graded).chain(by_variable).collect()
    }

    /// Division as polynomials in one variable, if the divisor's leading coefficient is a number.
    fn quotient_in(&self, var: Var, dividend: &Poly, divisor: &Poly) -> Option<Poly> {
        let lead = divisor.coefficients_in(var).pop()?.as_constant()?;
        let (mut quotient, mut rest) = (Poly::default(), dividend.clone());
        while let Some(excess) = rest.degree_in(var).checked_sub(divisor.degree_in(var)) {
            let top = rest.coefficients_in(var).pop()?.scaled(&(Rational::ONE / &lead));
            let step = &top * &Poly::var(var).pow(excess);
            self.meter.spend(1 + (step.terms().len() * divisor.terms().len()) as u64)?;
            rest = &rest - &(&step * divisor);
            quotient = &quotient + &step;
        }
        // A long quotient would only make a hard goal.
        (quotient.degree() + divisor.degree() <= dividend.degree() + 1).then_some(quotient)
    }
}
