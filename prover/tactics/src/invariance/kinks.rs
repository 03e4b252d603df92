//! Formulas with `abs`, `min` and `max`, which have no derivative, restated piece by piece.

use super::KnownFlow;
use dlcert_algebra::normal::gap;
use dlcert_algebra::{Poly, Rational};
use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term, TermKind as T};

/// Each kink doubles a comparison, so only this many are taken out of one.
const MOST_KINKS: u32 = 4;

impl KnownFlow<'_> {
    /// An equivalent of a formula in normal form, without the kinks that evolve.
    pub fn without_kinks(&self, formula: &Formula) -> Formula {
        self.smoothed(formula, MOST_KINKS)
    }

    fn smoothed(&self, formula: &Formula, kinks: u32) -> Formula {
        match formula.kind() {
            F::And(p, q) => self.smoothed(p, kinks).and(&self.smoothed(q, kinks)),
            F::Or(p, q) => self.smoothed(p, kinks).or(&self.smoothed(q, kinks)),
            _ => match (kinks > 0).then(|| self.pieces(formula)).flatten() {
                Some(pieces) => self.smoothed(&pieces, kinks - 1),
                None => formula.clone(),
            },
        }
    }

    /// The comparison for each of the two values of one kink in it.
    fn pieces(&self, comparison: &Formula) -> Option<Formula> {
        let (term, sign) = gap(comparison)?;
        let p = self.field.poly(&term)?;
        let evolving = p.variables().into_iter().filter(|var| self.field.evolves(*var));
        let (var, (a, b, is_greater)) =
            evolving.into_iter().find_map(|var| Some((var, choice(&self.field.atom(var))?)))?;
        let piece = |value: &Term| {
            let put = p.substitute(var, &self.field.poly(value)?);
            Some(self.field.term(&put).compare_zero(sign))
        };
        let (first, second) = (piece(&a)?, piece(&b)?);
        let slope = match &p.coefficients_in(var)[..] {
            [_, slope] if sign != Relation::Eq => Poly::as_constant(slope),
            _ => None,
        };
        Some(match slope {
            Some(slope) if (slope > Rational::ZERO) == is_greater => first.or(&second),
            Some(_) => first.and(&second),
            None => {
                let is_first = if is_greater { Relation::Ge } else { Relation::Le };
                let cases = [is_first, is_first.negated()].map(|relation| a.compare(relation, &b));
                cases[0].and(&first).or(&cases[1].and(&second))
            }
        })
    }
}

/// The two terms that the atom chooses from, and whether it takes the greater.
fn choice(atom: &Term) -> Option<(Term, Term, bool)> {
    match atom.kind() {
        T::Abs(a) => Some((a.clone(), a.negative(), true)),
        T::Max(a, b) => Some((a.clone(), b.clone(), true)),
        T::Min(a, b) => Some((a.clone(), b.clone(), false)),
        _ => None,
    }
}
