//! A sum of squares that is not positive is a system of equations. Both floats and witnesses do
//! far better with the equations.

use super::Arithmetic;
use super::branch::Step;
use super::constraint::Literal;
use crate::witness::Fact;
use dlcert_algebra::Known;
use dlcert_algebra::{Poly, Rational};
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::Relation;

const LONGEST_SUM: usize = 60;

impl Arithmetic<'_> {
    /// The lemmas that the base of each square is zero, if the literal is of that kind.
    pub(super) fn vanishing_squares(&self, literal: &Literal) -> Option<Vec<Step>> {
        let is_candidate = matches!(literal.known, Known::Nonnegative | Known::Zero)
            && literal.poly.terms().len() <= LONGEST_SUM;
        is_candidate.then_some(())?;
        let negated = literal.known == Known::Zero && *literal.poly.leading()?.1 > Rational::ZERO;
        let squares =
            self.completed_squares(if negated { literal.poly.clone() } else { -&literal.poly })?;
        let given = self.fact(&literal.signed)?;
        let given = if negated { given.scaled(Rational::NEG_ONE) } else { given };
        let lemma = |(at, (_, base)): (usize, &(Rational, Poly))| {
            let others = squares.iter().enumerate().filter(|(other, _)| *other != at);
            let rest = Fact::sum(
                others.map(|(_, (weight, base))| (weight.clone(), Fact::square(base.clone()))),
            );
            let claim = self.sign(base, Relation::Eq);
            let proof = self.clash(&given.plus(&rest), &self.fact(&Right.of(&claim))?)?;
            Some(Step::Lemma(claim, proof))
        };
        squares.iter().enumerate().map(lemma).collect()
    }

    /// Positive weights and bases, found by completing the square in one variable after another.
    fn completed_squares(&self, mut poly: Poly) -> Option<Vec<(Rational, Poly)>> {
        let mut squares = Vec::new();
        while !poly.is_zero() {
            let powers = poly.terms().filter_map(|(monomial, c)| match *monomial.powers() {
                [(x, 2)] if *c > Rational::ZERO => Some((x, c.clone())),
                _ => None,
            });
            let is_isolated =
                |(x, _): &(_, Rational)| poly.derivative(*x).derivative(*x).degree() == 0;
            let (x, weight) = powers.into_iter().find(is_isolated)?;
            let base = poly.derivative(x).scaled(&(Rational::ONE / (&weight + &weight)));
            poly.add_scaled(&-&weight, &base.times(&base, self.meter)?);
            squares.push((weight, base));
        }
        Some(squares).filter(|squares| !squares.is_empty())
    }
}
