//! Between the loop's terms and formulas, and polynomials and regions.

use super::region::{Bound, Constraint, Region};
use dlcert_algebra::Meter;
use dlcert_algebra::{Atoms, Poly, Rational, Var, rational_term};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term, TermKind as T, Variables};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

/// A condition with more cases than this is weakened.
const MOST_CASES: usize = 64;

/// The values of the variables that have been assigned, in terms of the earlier state.
pub(super) type Values = BTreeMap<Var, Poly>;

pub(super) struct Space<'m> {
    pub meter: &'m Meter,
    atoms: RefCell<Atoms>,
    written: Variables,
    /// The parameters whose values the context gives.
    fixed: BTreeMap<Name, Term>,
    /// Values that no term names are numbered from the top.
    unnamed: Cell<Var>,
}

impl<'m> Space<'m> {
    /// `known` holds when the loop starts.
    pub fn new(written: Variables, known: &[Formula], meter: &'m Meter) -> Space<'m> {
        let (atoms, unnamed) = (RefCell::default(), Cell::new(Var::MAX));
        let mut space = Space { meter, atoms, written, fixed: BTreeMap::new(), unnamed };
        for formula in known {
            let F::Compare(Relation::Eq, a, b) = formula.kind() else { continue };
            for (variable, value) in [(a, b), (b, a)] {
                if let T::Var(name) = variable.kind()
                    && !space.written.contains(name)
                    && let Some(value) = space.poly(value).and_then(|poly| poly.as_constant())
                {
                    space.fixed.entry(name.clone()).or_insert(rational_term(&value));
                }
            }
        }
        space
    }

    pub fn var(&self, name: &Name) -> Var {
        self.atoms.borrow_mut().intern(&Term::var(name))
    }

    pub fn arbitrary(&self) -> Poly {
        Poly::var(self.unnamed.replace(self.unnamed.get() - 1))
    }

    /// `None` for a term with a quotient, root or other opaque part that the loop may change.
    pub fn poly(&self, term: &Term) -> Option<Poly> {
        let term = term.map_variables(&|name| self.fixed.get(name).cloned());
        let mut atoms = self.atoms.borrow_mut();
        let poly = atoms.expand(&term, self.meter)?;
        let is_plain = |atom: &Term| {
            matches!(atom.kind(), T::Var(_)) || !atom.any_free(&mut |x| self.written.contains(x))
        };
        poly.variables().iter().all(|var| is_plain(&atoms.all()[*var as usize])).then_some(poly)
    }

    /// Puts in all the values at once.
    pub fn substituted(&self, poly: &Poly, values: &Values) -> Option<Poly> {
        let mut sum = Poly::default();
        for (monomial, coefficient) in poly.terms() {
            let mut product = Poly::constant(1);
            for (var, exponent) in monomial.powers() {
                let value = values.get(var).cloned().unwrap_or_else(|| Poly::var(*var));
                product = (0..*exponent).try_fold(product, |p, _| p.times(&value, self.meter))?;
            }
            sum.add_scaled(coefficient, &product);
        }
        Some(sum)
    }

    pub fn value(&self, term: &Term, values: &Values) -> Option<Poly> {
        self.substituted(&self.poly(term)?, values)
    }

    /// Regions that together cover the states in which the formula has the given truth value.
    pub fn cases(&self, formula: &Formula, truth: bool, values: &Values) -> Vec<Region> {
        let cases = |part, truth| self.cases(part, truth, values);
        match (formula.kind(), truth) {
            (F::True, false) | (F::False, true) => Vec::new(),
            (F::Not(p), _) => cases(p, !truth),
            (F::And(p, q), true) | (F::Or(p, q), false) => meet(cases(p, truth), cases(q, truth)),
            (F::And(p, q), false) | (F::Or(p, q), true) => {
                [cases(p, truth), cases(q, truth)].concat()
            }
            (F::Imply(p, q), true) => [cases(p, false), cases(q, true)].concat(),
            (F::Imply(p, q), false) => meet(cases(p, true), cases(q, false)),
            (F::Compare(relation, a, b), _) if let Some(gap) = self.value(&a.minus(b), values) => {
                comparison(if truth { *relation } else { relation.negated() }, &gap)
            }
            _ => vec![Region::default()],
        }
    }

    /// One region that covers the conjunction.
    pub fn hull(&self, conjuncts: &[Formula], values: &Values) -> Region {
        let convex = conjuncts.iter().map(|part| self.cases(part, true, values));
        Region(convex.filter(|cases| cases.len() == 1).flatten().flat_map(|case| case.0).collect())
    }

    pub fn formula(&self, poly: &Poly, bound: &Bound) -> Formula {
        let is_lower = poly.leading().is_some_and(|(_, lead)| *lead < Rational::ZERO);
        let sign = if is_lower { Rational::NEG_ONE } else { Rational::ONE };
        let relation = match (is_lower, bound.is_reached) {
            (false, true) => Relation::Le,
            (false, false) => Relation::Lt,
            (true, true) => Relation::Ge,
            (true, false) => Relation::Gt,
        };
        let term = self.atoms.borrow().term(&poly.scaled(&sign));
        term.compare(relation, &rational_term(&(sign * &bound.value)))
    }
}

/// The cases of a conjunction.
pub(super) fn meet(left: Vec<Region>, right: Vec<Region>) -> Vec<Region> {
    if left.len() * right.len() > MOST_CASES {
        return if left.len() <= right.len() { left } else { right };
    }
    left.iter().flat_map(|a| right.iter().map(|b| a.with(b.0.iter().cloned()))).collect()
}

fn comparison(relation: Relation, gap: &Poly) -> Vec<Region> {
    let below = |is_reached| Constraint::below_zero(gap, is_reached);
    let above = |is_reached| Constraint::below_zero(&-gap, is_reached);
    let cases = match relation {
        Relation::Eq => vec![vec![below(true), above(true)]],
        Relation::Ne => vec![vec![below(false)], vec![above(false)]],
        Relation::Le | Relation::Lt => vec![vec![below(relation == Relation::Le)]],
        Relation::Ge | Relation::Gt => vec![vec![above(relation == Relation::Ge)]],
    };
    if gap.degree() > 0 {
        return cases.into_iter().map(Region).collect();
    }
    let holds = |constraint: &Constraint| constraint.bound >= Bound::weak(Rational::ZERO);
    cases.iter().filter(|case| case.iter().all(holds)).map(|_| Region::default()).collect()
}
