//! The truth of first-order formulas at a point, judged in floats. It only ever guides the search.

use super::Arithmetic;
use super::constraint::admits;
use super::model::{Point, real_roots};
use dlcert_algebra::shape::modality;
pub(super) use dlcert_numeric::Measured;
use dlcert_numeric::Tape;
use dlcheck::syntax::{Formula, FormulaKind as F, Name, ProgramForm as P, Term, TermKind as T};
use std::cmp::Ordering;

/// A point, with values for the bound variables in scope.
pub(super) struct Scope<'a, 'm> {
    arithmetic: &'a Arithmetic<'m>,
    point: &'a Point,
    bound: Vec<(Name, Measured)>,
}

impl<'a, 'm> Scope<'a, 'm> {
    pub fn new(arithmetic: &'a Arithmetic<'m>, point: &'a Point) -> Self {
        Scope { arithmetic, point, bound: Vec::new() }
    }

    pub fn value(&self, term: &Term) -> Measured {
        let mut leaves = Vec::new();
        let tape = Tape::with_leaves(term, &mut |leaf| {
            leaves.push(self.leaf(leaf));
            Some(leaves.len() - 1)
        });
        tape.map_or(Measured::exactly(f64::NAN), |tape| tape.measure(|at| leaves[at]))
    }

    /// A variable, or an undefined symbol with its arguments.
    fn leaf(&self, term: &Term) -> Measured {
        match (term.kind(), self.bound.iter().rfind(|(x, _)| term.mentions(x))) {
            (T::Var(_), Some((_, own))) => *own,
            (_, Some(_)) => Measured::exactly(f64::NAN),
            _ => Measured::exactly(self.point.get(self.arithmetic.atoms.borrow_mut().intern(term))),
        }
    }

    /// `None` where undefined symbols or programs decide it, or if the meter runs out.
    pub fn truth(&mut self, formula: &Formula) -> Option<bool> {
        match formula.kind() {
            F::True => Some(true),
            F::False => Some(false),
            F::Compare(relation, a, b) => {
                self.arithmetic.meter.spend(1 + formula.extent().size / 24)?;
                Some(admits(*relation, self.value(a).compare(self.value(b))?))
            }
            F::Predicate(..) => None,
            F::Not(p) => self.truth(p).map(|holds| !holds),
            F::And(p, q) => self.any_is((p, false), (q, false)).map(|fails| !fails),
            F::Or(p, q) => self.any_is((p, true), (q, true)),
            F::Imply(p, q) => self.any_is((p, false), (q, true)),
            F::Equiv(p, q) => Some(self.truth(p)? == self.truth(q)?),
            F::Forall(x, body) => self.is_somewhere(formula, x, body, false).map(|fails| !fails),
            F::Exists(x, body) => self.is_somewhere(formula, x, body, true),
            F::Box(..) | F::Diamond(..) => {
                let (program, post) = modality(formula)?;
                let P::Assign(x, value) = program.form() else { return None };
                self.truth_with(x, self.value(value), post)
            }
        }
    }

    pub fn truth_with(&mut self, x: &Name, value: Measured, body: &Formula) -> Option<bool> {
        self.bound.push((x.clone(), value));
        let truth = self.truth(body);
        self.bound.pop();
        truth
    }

    fn any_is(&mut self, first: (&Formula, bool), second: (&Formula, bool)) -> Option<bool> {
        match self.truth(first.0).map(|truth| truth == first.1) {
            Some(true) => Some(true),
            earlier => (self.truth(second.0)? == second.1).then_some(true).or(earlier),
        }
    }

    /// Tries the boundaries of the body, and a point in each gap between them.
    fn is_somewhere(
        &mut self,
        quantified: &Formula,
        x: &Name,
        body: &Formula,
        wanted: bool,
    ) -> Option<bool> {
        let mut outcome = Some(false);
        for value in self.test_values(quantified)? {
            match self.truth_with(x, value, body) {
                Some(truth) if truth == wanted => return Some(true),
                Some(_) => {}
                None => outcome = None,
            }
        }
        outcome
    }

    pub fn test_values(&self, quantified: &Formula) -> Option<Vec<Measured>> {
        let boundaries = self.arithmetic.boundaries(quantified)?;
        self.arithmetic.meter.spend(boundaries.effort())?;
        let mut values: Vec<Measured> =
            boundaries.roots.iter().map(|root| self.value(root)).collect();
        for coefficients in boundaries.unsolved() {
            values.extend(self.roots(coefficients).into_iter().map(Measured::exactly));
        }
        values.retain(|root| root.value.is_finite());
        values.sort_by(|a, b| a.value.total_cmp(&b.value));
        values.dedup_by(|a, b| a.compare(*b) == Some(Ordering::Equal));
        let (Some(first), Some(last)) = (values.first(), values.last()) else {
            return Some(vec![Measured::exactly(0.0), Measured::exactly(1.0)]);
        };
        let gaps = values.windows(2).map(|pair| pair[0].value.midpoint(pair[1].value));
        let outside = [last.value + 1.0 + last.size, first.value - 1.0 - first.size];
        let between: Vec<_> = gaps.chain(outside).map(Measured::exactly).collect();
        Some([between, values].concat())
    }

    /// The real roots of a polynomial, given by its coefficients from the constant one upward.
    pub fn roots(&self, coefficients: &[Term]) -> Vec<f64> {
        real_roots(&coefficients.iter().map(|c| self.value(c).value).collect::<Vec<_>>())
    }
}
