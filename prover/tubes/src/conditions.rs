//! Proofs that a formula with no program holds all over a scene.

use crate::glue::{assumed, by_equation, cases};
use crate::ranges::Bound;
use crate::scene::Scene;
use crate::witness::{contradiction, hypothesis, opposite, product, sum, times};
use dlcert_algebra::{Poly, Rational};
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Relation, Witness};

impl Scene<'_> {
    /// Shows a formula on the right to be true, or one on the left to be false.
    pub fn show(&mut self, target: &Signed) -> Option<Proof> {
        let proof = self.show_open(target)?;
        self.closed(proof)
    }

    /// The same, but the proof may assume the scene's lemmas.
    pub(crate) fn show_open(&mut self, target: &Signed) -> Option<Proof> {
        self.any_of(std::slice::from_ref(target), &[])
    }

    /// `others` are comparisons that the sequent has too.
    fn any_of(&mut self, targets: &[Signed], others: &[Signed]) -> Option<Proof> {
        let (literals, compound): (Vec<_>, Vec<_>) =
            targets.iter().cloned().partition(|it| assumed(it).is_some());
        let mut others = others.to_vec();
        for literal in literals {
            if let Some(proof) = self.comparison(&literal, &others) {
                return Some(proof);
            }
            others.push(literal);
        }
        let sole = |it: &Signed| cases(it).filter(|cases| cases.len() == 1)?.pop();
        if let Some((at, parts)) =
            compound.iter().enumerate().find_map(|(at, it)| Some((at, sole(it)?)))
        {
            let rest = [&compound[..at], &parts, &compound[at + 1..]].concat();
            let proof = self.any_of(&rest, &others)?;
            return Proof::infer(Rule::Decompose(compound[at].clone()), vec![proof]).ok();
        }
        compound.iter().find_map(|target| {
            let proofs = cases(target)?.into_iter().map(|case| self.any_of(&case, &others));
            Proof::infer(Rule::Decompose(target.clone()), proofs.collect::<Option<_>>()?).ok()
        })
    }

    /// Refutes what the sequent's falsity makes of a comparison.
    fn comparison(&mut self, target: &Signed, others: &[Signed]) -> Option<Proof> {
        let (a, b, relation) = assumed(target)?;
        let (gap, given) = (self.expand(&a.minus(b))?, hypothesis(target.clone()));
        let mut helpers = self.tied()?;
        for other in others {
            let (a, b, relation) = assumed(other)?;
            let (poly, witness) = (self.expand(&a.minus(b))?, hypothesis(other.clone()));
            helpers.extend((relation == Relation::Eq).then(|| (-&poly, opposite(&witness))));
            helpers.extend((relation != Relation::Ne).then_some((poly, witness)));
        }
        let mut at_least = |poly: &Poly, is_strict| self.at_least_zero(poly, is_strict, &helpers);
        match relation {
            Relation::Ge | Relation::Gt => {
                contradiction([given, at_least(&-&gap, relation == Relation::Ge)?.witness])
            }
            Relation::Eq => match at_least(&-&gap, true) {
                Some(bound) => contradiction([given, bound.witness]),
                None => contradiction([opposite(&given), at_least(&gap, true)?.witness]),
            },
            _ => match self.equality(&gap) {
                Some(difference) => by_equation(target, &difference),
                None => {
                    let up = self.at_least_zero(&gap, false, &helpers)?.down_to(&Rational::ZERO);
                    let down = self.at_least_zero(&-&gap, false, &helpers)?;
                    contradiction([given, times(&up, &down.down_to(&Rational::ZERO))])
                }
            },
        }
    }

    /// A bound that is zero or more, or with `is_strict` more. Cheaper witnesses are tried first.
    pub(crate) fn at_least_zero(
        &mut self,
        poly: &Poly,
        is_strict: bool,
        helpers: &[(Poly, Witness)],
    ) -> Option<Bound> {
        let suffices = |it: &Bound| it.value > Rational::ZERO || !is_strict && it.value.is_zero();
        let crude = (poly.degree() > 1 && poly.terms().len() < 4).then(|| self.crude_least(poly));
        if let Some(bound) = crude.flatten().filter(suffices) {
            return Some(bound);
        }
        if let Some(bound) = self.least(poly).filter(suffices) {
            return Some(bound);
        }
        let sharp = self.cell.ranges.contains_key(&crate::scene::TIME);
        if let Some(bound) =
            sharp.then(|| self.sharply(|it| it.least(poly))).flatten().filter(suffices)
        {
            return Some(bound);
        }
        helpers.iter().find_map(|(known, witness)| {
            let varying = known.terms().rev().filter(|(monomial, _)| monomial.degree() > 0);
            let mut factors = varying.map(|(monomial, c)| poly.coefficient(monomial) / c);
            let factor = factors.find(|it| *it > Rational::ZERO)?;
            let bound = self.least(&(poly - &known.scaled(&factor))).filter(suffices)?;
            Some(Bound { witness: sum([bound.witness, product(&factor, &[witness])]), ..bound })
        })
    }

    pub(crate) fn sharply<R>(&mut self, task: impl FnOnce(&mut Self) -> R) -> R {
        let before = std::mem::replace(&mut self.cell.is_sharp, true);
        let result = task(self);
        self.cell.is_sharp = before;
        result
    }
}
