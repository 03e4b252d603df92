//! That a root exists, so that a lemma about it needs no variable for it.

use super::Covering;
use super::graph::definition;
use super::lemma::{Lemma, Why};
use super::literal::Literal;
use crate::branch::cases;
use crate::witness::Fact;
use dlcert_algebra::{Poly, Rational, Var, rational_term};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term, TermKind as T};

/// A root of a polynomial in `x`, and how it is shown to exist.
pub(super) struct Instance {
    /// Literals about `x` that only this root meets.
    pub literals: Vec<Literal>,
    /// Literals without `x` under which it exists.
    pub conditions: Vec<Literal>,
    pub origin: Origin,
}

pub(super) enum Origin {
    /// The divisor is positive.
    Quotient(Poly, Poly),
    Radical(Term),
    /// The polynomial rises through zero between two numbers.
    Between(Poly, Rational, Rational),
}

impl Covering<'_, '_> {
    /// Replaces the instance's literals by its conditions, through `\exists x` on the left.
    pub(super) fn introduced(
        &mut self,
        x: Var,
        instance: &Instance,
        lemma: Lemma,
    ) -> Option<Lemma> {
        let (variable, arithmetic) = (self.arithmetic.atom(x), self.arithmetic);
        let T::Var(name) = variable.kind() else { return None };
        let term = |poly: &Poly| arithmetic.atoms.borrow().term(poly);
        let value = match &instance.origin {
            Origin::Quotient(above, below) if *below == Poly::constant(1) => term(above),
            Origin::Quotient(above, below) => term(above).over(&term(below)),
            Origin::Radical(value) => value.clone(),
            Origin::Between(poly, low, high) => {
                let (polynomial, low, high) = (term(poly), rational_term(low), rational_term(high));
                let rule =
                    Rule::IntermediateValue { variable: name.clone(), polynomial, low, high };
                let axiom = cases(&rule)?.pop()?.pop()?;
                let F::Imply(signs, exists) = axiom.formula.kind() else { return None };
                let cases = [
                    self.plain(instance, Right.of(signs), None),
                    self.named(exists, instance, lemma)?,
                ];
                return Some(Lemma::step(
                    rule,
                    &[Lemma::step(Rule::Decompose(axiom.clone()), &cases)],
                ));
            }
        };
        let exists = Formula::exists(name, &variable.compare(Relation::Eq, &value));
        let same =
            self.absurdity(arithmetic.fact(&Right.of(&value.compare(Relation::Eq, &value)))?)?;
        let shown = Lemma::step(Rule::Instantiate(Right.of(&exists), value), &[same]);
        let used = self.named(&exists, instance, lemma)?;
        Some(Lemma::step(Rule::Cut(exists), &[shown, used]))
    }

    /// Takes the instance's literals from the body of the formula.
    fn named(&mut self, exists: &Formula, instance: &Instance, mut lemma: Lemma) -> Option<Lemma> {
        let F::Exists(name, body) = exists.kind() else { return None };
        for &literal in &instance.literals {
            lemma = self.resolved(lemma, literal, |this| match &instance.origin {
                Origin::Quotient(above, below) => this.cleared(body, [above, below], instance),
                _ => Some(this.plain(instance, Left.of(body), Some(literal.negated()))),
            })?;
        }
        Some(Lemma::step(Rule::Skolem(Left.of(exists), name.clone()), &[lemma]))
    }

    fn plain(&mut self, instance: &Instance, given: Signed, more: Option<Literal>) -> Lemma {
        let cube: Vec<Literal> = instance.conditions.iter().copied().chain(more).collect();
        let goal = cube.iter().map(|literal| self.signed(*literal)).chain([given]).collect();
        Lemma::new(cube, Why::Plain(goal))
    }

    /// The lemma that `x = above/below` makes the instance's polynomial zero.
    fn cleared(
        &mut self,
        equation: &Formula,
        [above, below]: [&Poly; 2],
        instance: &Instance,
    ) -> Option<Lemma> {
        let (arithmetic, root) = (self.arithmetic, *instance.literals.first()?);
        let denial = self.fact(root.negated())?;
        let refuted = |this: &Self, zero: Fact| {
            let poly = this.table.poly(root);
            let weight = -(poly.leading()?.1 / zero.poly.leading()?.1);
            this.absurdity(denial.plus(&zero.multiple(poly.scaled(&weight))))
        };
        let product = arithmetic.fact(&Left.of(equation))?.multiple(below.clone());
        let Some(&positive) = instance.conditions.first() else { return refuted(self, product) };
        let inverse = Term::natural(1).over(&arithmetic.atoms.borrow().term(below));
        let axiom = definition(&inverse)?;
        let F::Imply(guard, identity) = axiom.kind() else { return None };
        let vanishing = arithmetic.fact(&Right.of(guard))?.scaled(Rational::NEG_ONE);
        let absurd = self.fact(positive)?.scaled(below.content()).plus(&vanishing);
        let zero = product.plus(&arithmetic.fact(&Left.of(identity))?.multiple(above.clone()));
        let cases = [self.absurdity(absurd)?, refuted(self, zero)?];
        Some(Lemma::step(
            Rule::Define(inverse),
            &[Lemma::step(Rule::Decompose(Left.of(&axiom)), &cases)],
        ))
    }
}
