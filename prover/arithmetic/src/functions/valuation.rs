//! The values that a branch's point gives to applications of built-in functions, which need not be
//! the true ones.

use crate::Arithmetic;
use crate::branch::Branch;
use crate::constraint::{admits, constraints_of};
use crate::model::Point;
use dlcert_algebra::rebuild::operands;
use dlcert_algebra::shape::distinct;
use dlcert_algebra::{Rational, simplest_within};
use dlcert_numeric::{Measured, Tape};
use dlcheck::sequent::Side::Left;
use dlcheck::syntax::{Builtin, Formula, FormulaKind as F, Term, TermKind as T};

pub(super) struct Valuation<'a, 'm> {
    pub arithmetic: &'a Arithmetic<'m>,
    /// The applications in the literals, and those in their arguments, inner ones first.
    pub applications: Vec<Term>,
    pub branch: &'a Branch,
    point: Point,
}

impl<'a, 'm> Valuation<'a, 'm> {
    /// Where the literals allow it, an application is given its true value, and so draws no law.
    pub fn of(branch: &'a Branch, arithmetic: &'a Arithmetic<'m>) -> Self {
        let applications = distinct(branch.atoms.iter().flat_map(applications));
        let mut all = Valuation { arithmetic, applications, branch, point: branch.point.clone() };
        for application in all.applications.clone() {
            let x = arithmetic.atoms.borrow_mut().intern(&application);
            let (given, exact) = (all.point.get(x), all.true_value(&application));
            all.point.set(x, exact);
            let mut concerned = branch.literals.iter().filter(|literal| literal.mentions(x));
            if !exact.is_finite() || !concerned.all(|literal| all.point.satisfies(literal)) {
                all.point.set(x, given);
            }
        }
        all
    }

    /// The terms to which one of these functions of one argument is applied.
    pub fn arguments(&self, functions: &[Builtin]) -> Vec<Term> {
        distinct(self.applications.iter().filter_map(|term| match term.builtin()? {
            (f, [argument]) if functions.contains(&f) => Some(argument.clone()),
            _ => None,
        }))
    }

    pub fn has(&self, application: &Term) -> bool {
        self.applications.contains(application)
    }

    pub fn value(&self, term: &Term) -> f64 {
        self.measure(term, None).value
    }

    /// The value of a term, if equations leave it no other and it is a short fraction.
    pub fn fixed(&self, term: &Term) -> Option<Rational> {
        let poly = self.arithmetic.atoms.borrow_mut().expand(term, self.arithmetic.meter)?;
        poly.as_constant().or_else(|| {
            let (pinned, _) = self.point.clone().pin(&constraints_of(&self.branch.literals));
            let value = poly.variables().is_subset(&pinned).then(|| self.value(term))?;
            let short = simplest_within(value - 1e-13, value + 1e-13);
            (dlcert_algebra::bits(&short) <= 40).then_some(short)
        })
    }

    /// The function's value at the arguments that the point gives it.
    pub fn true_value(&self, application: &Term) -> f64 {
        self.measure(application, Some(application)).value
    }

    /// An application that the branch does not have is evaluated, and so is `opened`.
    fn measure(&self, term: &Term, opened: Option<&Term>) -> Measured {
        let mut leaves = Vec::new();
        let tape = Tape::with_leaves(term, &mut |leaf| {
            let is_open = leaf.builtin().is_some() && (Some(leaf) == opened || !self.has(leaf));
            (!is_open).then_some(())?;
            leaves.push(self.point.get(self.arithmetic.atoms.borrow_mut().intern(leaf)));
            Some(leaves.len() - 1)
        });
        let measure = |tape: Tape| tape.measure(|at| Measured::exactly(leaves[at]));
        tape.map_or(Measured::exactly(f64::NAN), measure)
    }

    /// Whether the true values break a formula that is still to be split. That comes first then.
    pub fn breaks_a_choice(&self) -> bool {
        self.branch.choices.iter().any(|it| self.truth(&it.formula) == Some(it.side != Left))
    }

    pub fn breaks(&self, lemma: &Formula) -> bool {
        self.truth(lemma) == Some(false) && !self.branch.holds(&Left.of(lemma))
    }

    pub fn truth(&self, formula: &Formula) -> Option<bool> {
        Some(match formula.kind() {
            F::Compare(relation, a, b) => {
                self.arithmetic.meter.spend(1 + formula.extent().size / 12)?;
                admits(*relation, self.measure(a, None).compare(self.measure(b, None))?)
            }
            F::And(p, q) => self.truth(p)? && self.truth(q)?,
            F::Or(p, q) => self.truth(p)? || self.truth(q)?,
            F::Not(p) => !self.truth(p)?,
            F::Imply(p, q) => !self.truth(p)? || self.truth(q)?,
            _ => return None,
        })
    }
}

/// The applications of built-in functions in a term, inner ones first.
pub(super) fn applications(term: &Term) -> Vec<Term> {
    if matches!(term.kind(), T::Var(_) | T::Num(_)) {
        return Vec::new();
    }
    let inner = operands(term).into_iter().flat_map(applications);
    inner.chain(term.builtin().map(|_| term.clone())).collect()
}
