//! Cuts in a conjunction: case splits, and consequences that have a witness of their own.

use super::Arithmetic;
use super::constraint::Literal;
use crate::witness::{self, Fact};
use dlcert_algebra::{Poly, Rational};
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Formula, Relation};

/// Refutes what is left of a conjunction, given one more literal.
pub(super) type Case<'a> = &'a dyn Fn(Literal) -> Option<Proof>;

impl Arithmetic<'_> {
    pub(super) fn sign(&self, poly: &Poly, relation: Relation) -> Formula {
        self.atoms.borrow().term(poly).compare_zero(relation)
    }

    pub(super) fn fact(&self, signed: &Signed) -> Option<Fact> {
        Fact::hypothesis(signed, &mut self.atoms.borrow_mut(), self.meter)
    }

    /// The proof that two facts contradict each other, if they are about one polynomial.
    pub(super) fn clash(&self, a: &Fact, b: &Fact) -> Option<Proof> {
        let (a, b) = if a.is_equation() { (b, a) } else { (a, b) };
        let weight = -(a.poly.leading()?.1 / b.poly.leading()?.1);
        let sum =
            (weight > Rational::ZERO || b.is_equation()).then(|| a.plus(&b.scaled(weight)))?;
        self.absurdity(&sum)
    }

    pub(super) fn absurdity(&self, fact: &Fact) -> Option<Proof> {
        fact.is_absurd().then(|| witness::conclude(fact, &self.atoms.borrow()))?
    }

    /// The second case is not looked at if the proof of the first does without the comparison.
    pub(super) fn split(&self, comparison: &Formula, holds: Case, fails: Case) -> Option<Proof> {
        let assuming = holds(self.literal(&Left.of(comparison))?)?;
        if !assuming.sequent().0.contains(&Left.of(comparison)) {
            return Some(assuming);
        }
        let denying = fails(self.literal(&Right.of(comparison))?)?;
        Proof::infer(Rule::Cut(comparison.clone()), vec![denying, assuming]).ok()
    }

    /// Closes the three cases in which a polynomial is positive, negative and zero.
    pub(super) fn by_sign(&self, poly: &Poly, close: Case) -> Option<Proof> {
        self.split(&self.sign(poly, Relation::Gt), close, &|at_most| {
            self.split(&self.sign(poly, Relation::Lt), close, &|at_least| {
                let zero = self.fact(&at_least.signed)?.pinched(&self.fact(&at_most.signed)?);
                self.derive(&[zero], &|mut derived| close(derived.pop()?))
            })
        })
    }

    /// Turns facts into literals, for `close` to use. Those that are constant are left out.
    pub(super) fn derive(
        &self,
        facts: &[Fact],
        close: &dyn Fn(Vec<Literal>) -> Option<Proof>,
    ) -> Option<Proof> {
        if let Some(proof) = facts.iter().find_map(|fact| self.absurdity(fact)) {
            return Some(proof);
        }
        let facts: Vec<Fact> =
            facts.iter().filter(|fact| fact.poly.degree() > 0).map(Fact::primitive).collect();
        let claims: Vec<Formula> = facts.iter().map(|fact| self.claim(fact)).collect();
        let literals =
            claims.iter().map(|claim| self.literal(&Left.of(claim))).collect::<Option<_>>()?;
        facts.iter().zip(claims).try_fold(close(literals)?, |proof, (fact, claim)| {
            if !proof.sequent().0.contains(&Left.of(&claim)) {
                return Some(proof);
            }
            // The checker reads a denied equation as a square that is positive.
            let own =
                if fact.is_equation() { fact.multiple(fact.poly.clone()) } else { fact.clone() };
            let shown = self.clash(&own, &self.fact(&Right.of(&claim))?)?;
            Proof::infer(Rule::Cut(claim), vec![shown, proof]).ok()
        })
    }

    fn claim(&self, fact: &Fact) -> Formula {
        self.sign(&fact.poly, fact.known.relation())
    }
}
