//! Inequalities by the Darboux rule, with cofactors from division or from sums of squares.

use super::field::Zeros;
use super::flow::{Flow, Lemma, assumptions};
use super::region::Region;
use dlcert_algebra::normal::gap;
use dlcert_algebra::shape::distinct;
use dlcert_algebra::templates::template;
use dlcert_algebra::{Poly, Rational, Var};
use dlcert_goal::{Attempt, stuck};
use dlcert_numeric::sos::{Affine, Program};
use dlcheck::rules::Rule;
use dlcheck::syntax::Term;
use std::collections::BTreeSet;

const MOST_MONOMIALS: usize = 100;

impl Flow<'_> {
    pub fn by_darboux_or_barrier(&self, start: &Lemma, hinted: &[Term]) -> Attempt {
        let undefined = || stuck(&self.context, "it has no derivative");
        let p = gap(&start.formula).and_then(|(p, _)| self.field.poly(&p)).ok_or_else(undefined)?;
        let rate = self.field.lie(&p).ok_or_else(undefined)?;
        let zeros = self.zeros();
        let by_cofactor = |g: &Poly| self.by_darboux(start, &self.field.term(g)).ok();
        let exact = self.exact_cofactor(&p, &rate, &zeros).map(|g| self.field.term(&g));
        let quotients = self.quotients(&p, &rate, &zeros).into_iter().map(|g| self.field.term(&g));
        let guesses = distinct(exact.into_iter().chain(hinted.iter().cloned()).chain(quotients));
        match guesses.iter().find_map(|g| self.by_darboux(start, g).ok()) {
            Some(proof) => Ok(proof),
            None => self.by_barriers(start).or_else(|how| {
                let cofactor =
                    self.meter.within(self.effort / 4, || self.cofactor_by_squares(&p, &rate));
                cofactor.as_ref().and_then(by_cofactor).ok_or(how)
            }),
        }
    }

    /// Proves `[ODE]F` from `L p >= cofactor * p`, where `F` says that `p` is not negative.
    pub fn by_darboux(&self, start: &Lemma, cofactor: &Term) -> Attempt {
        let rule = |target| Rule::Darboux(target, cofactor.clone());
        self.derive(&start.formula, rule, |position, premise| match position {
            0 => Ok(start.proof.clone()),
            _ => self.close(self.throughout(), &premise.0[premise.0.len() - position..]),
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

    /// A `g` for which sums of squares show `rate >= g * p` from what is known.
    fn cofactor_by_squares(&self, p: &Poly, rate: &Poly) -> Option<Poly> {
        let own = &p.variables() | &rate.variables();
        let facts = self.facts.iter().filter_map(|fact| self.field.poly(&gap(&fact.formula)?.0));
        let related = facts.map(|fact| fact.variables()).filter(|all| !all.is_disjoint(&own));
        let constants = related.flatten().filter(|var| !self.field.evolves(*var));
        let symbols: BTreeSet<Var> = constants.chain(own.iter().copied()).collect();
        let known = Region::new(&assumptions(&self.throughout()), &symbols, &self.field);
        let degree = rate.degree().max(p.degree()).next_multiple_of(2);
        let monomials = template(&Vec::from_iter(symbols), degree - p.degree(), MOST_MONOMIALS)?;
        let mut program = Program::default();
        let cofactor = program.polynomial(&monomials);
        known.require_nonnegative(
            &mut program,
            &Affine::from(rate.clone()) - &cofactor.times(p),
            degree,
        )?;
        Some(program.solve_exactly(self.meter)?.value(&cofactor))
    }

    /// Zero, and the quotients of `rate` by `p` under several orders of the variables.
    fn quotients(&self, p: &Poly, rate: &Poly, zeros: &Zeros) -> Vec<Poly> {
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
