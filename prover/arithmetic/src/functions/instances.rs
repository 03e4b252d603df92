//! Instances of quantifiers whose variable stands inside a built-in function.

use super::valuation::{Valuation, applications};
use crate::branch::Step;
use dlcert_algebra::shape::{comparisons, distinct, free_variables, names};
use dlcert_algebra::{Poly, Rational, rational_term};
use dlcheck::Rule;
use dlcheck::sequent::Side::Left;
use dlcheck::sequent::Signed;
use dlcheck::syntax::Builtin::{self, Arcsin, Arctan, Cos, Exp, Ln, Pi, Sin, Tanh};
use dlcheck::syntax::{FormulaKind as F, Name, Term};

/// The numbers that are tried: so many, of each sign, from small to large.
const STEPS: i32 = 60;

impl Valuation<'_, '_> {
    /// An instance that the point breaks: where a comparison turns or beside that, or else a number.
    pub fn instance(&self) -> Option<Step> {
        self.branch.universals.iter().rev().find_map(|it| self.instance_of(it))
    }

    fn instance_of(&self, signed: &Signed) -> Option<Step> {
        let (F::Forall(x, body) | F::Exists(x, body)) = signed.formula.kind() else { return None };
        let bound = &names(&signed.formula) - &free_variables(&signed.formula);
        let gaps: Vec<Term> = comparisons(body).into_iter().map(|(a, b)| a.minus(b)).collect();
        let mut inner = distinct(gaps.iter().flat_map(applications));
        inner.retain(|it| !it.variables().is_disjoint(&bound));
        inner.first()?;
        let turns = gaps.iter().flat_map(|gap| {
            bound.iter().flat_map(|y| inner.iter().filter_map(|it| self.solved(gap, it, y)))
        });
        let turns: Vec<Term> = turns.filter(|it| it.variables().is_disjoint(&bound)).collect();
        let one = Term::natural(1);
        let beside = turns.iter().flat_map(|it| [it.plus(&one), it.minus(&one)]);
        let is_new = |term: &Term| !self.branch.holds(&signed.side.of(&body.substitute(x, term)));
        let truth = |term: &Term| self.truth(&body.substitute(x, term));
        let is_broken = |term: &Term| truth(term) == Some(signed.side != Left) && is_new(term);
        // Under a further quantifier, floats say nothing.
        let is_untried = |term: &&Term| bound.len() > 1 && is_new(term);
        let found = (turns.iter().cloned().chain(beside).chain(numbers()).find(is_broken))
            .or_else(|| turns.iter().find(is_untried).cloned())?;
        Some(Step::Rule(Rule::Instantiate(signed.clone(), found)))
    }

    /// The value of `x` at which the gap is zero, if it is linear in an application whose argument
    /// is linear in `x`.
    fn solved(&self, gap: &Term, application: &Term, x: &Name) -> Option<Term> {
        let (f, [argument]) = application.builtin()? else { return None };
        let value = inverse(f, &self.zero_of(gap, application)?)?;
        self.zero_of(&argument.minus(&value), &Term::var(x))
    }

    fn zero_of(&self, term: &Term, atom: &Term) -> Option<Term> {
        let mut atoms = self.arithmetic.atoms.borrow_mut();
        let poly = atoms.expand(term, self.arithmetic.meter)?;
        let [offset, slope]: [Poly; 2] =
            poly.coefficients_in(atoms.intern(atom)).try_into().ok()?;
        Some(match slope.as_constant() {
            Some(slope) => atoms.term(&offset.scaled(&(-Rational::ONE / slope))),
            None => atoms.term(&-&offset).over(&atoms.term(&slope)),
        })
    }
}

fn inverse(f: Builtin, y: &Term) -> Option<Term> {
    let (one, two) = (Term::natural(1), Term::natural(2));
    Some(match f {
        Exp => Ln.of(&[y]),
        Ln => Exp.of(&[y]),
        Sin => Arcsin.of(&[y]),
        Cos => Pi.of(&[]).over(&two).minus(&Arcsin.of(&[y])),
        Tanh => Ln.of(&[&one.plus(y).over(&one.minus(y))]).over(&two),
        Arctan => Sin.of(&[y]).over(&Cos.of(&[y])),
        Arcsin => Sin.of(&[y]),
        _ => return None,
    })
}

fn numbers() -> impl Iterator<Item = Term> {
    let sizes = (0..STEPS).map(|at| f64::from(at) / 4.0 * 1.05f64.powi((at - 24).max(0)));
    sizes
        .flat_map(|size| [size, -size])
        .filter_map(|it| Some(rational_term(&Rational::try_from((4.0 * it).round() / 4.0).ok()?)))
}
