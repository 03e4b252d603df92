//! Case splits on the sign of a polynomial.

use super::Arithmetic;
use super::constraint::Literal;
use crate::algebra::Poly;
use dlcert_formats::Proof;
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, Relation};

impl Arithmetic<'_> {
    pub(super) fn by_cases(&self, literals: &[Literal], effort: u64) -> Option<Proof> {
        let unequal = literals.iter().find(|literal| literal.relation == Relation::Ne)?;
        let rest: Vec<_> =
            literals.iter().filter(|other| other.signed != unequal.signed).cloned().collect();
        let close = |case: &[Literal]| {
            self.refute_whole(case, effort * 4).or_else(|| self.by_cases(case, effort))
        };
        let (above, below) =
            (self.sign(&unequal.poly, Relation::Gt), self.sign(&unequal.poly, Relation::Lt));
        self.split(&rest, &above, &close, &|rest| {
            self.split(rest, &below, &close, &|rest| {
                self.refute_whole(
                    &[&rest[rest.len() - 2..], std::slice::from_ref(unequal)].concat(),
                    u64::MAX,
                )
            })
        })
    }

    pub(super) fn sign(&self, poly: &Poly, relation: Relation) -> Formula {
        self.atoms.borrow().term(poly).compare_zero(relation)
    }

    /// Refutes the literals once where the comparison holds and once where it fails.
    pub(super) fn split(
        &self,
        literals: &[Literal],
        comparison: &Formula,
        holds: &dyn Fn(&[Literal]) -> Option<Proof>,
        fails: &dyn Fn(&[Literal]) -> Option<Proof>,
    ) -> Option<Proof> {
        let with = |signed| Some([literals, &[self.literal(&signed)?]].concat());
        let assuming = holds(&with(Left.of(comparison))?)?;
        if !assuming.sequent().0.contains(&Left.of(comparison)) {
            return Some(assuming);
        }
        let denying = fails(&with(Right.of(comparison))?)?;
        Proof::infer(Rule::Cut(comparison.clone()), vec![denying, assuming]).ok()
    }
}
