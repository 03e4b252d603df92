//! Instances that have no handy closed form. A lemma says that they exist, and once the branch
//! has a name for one, that name is among the candidates.

use super::Arithmetic;
use super::branch::{Branch, Step};
use super::evaluation::{Measured, Scope};
use super::instances::Universal;
use super::model::simple_numbers;
use dlcert_algebra::shape::names;
use dlcert_algebra::{rational_term, to_float};
use dlcert_goal::{fresh_name, unused_name};
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::{Formula, Name, Relation, Term, TermKind as T};

/// The lemma about large values splits on the sign of every coefficient.
const HIGHEST_GROWING_DEGREE: usize = 4;

impl Arithmetic<'_> {
    /// A root, by the intermediate value theorem.
    pub(super) fn root_instance(&self, universal: &Universal, branch: &Branch) -> Option<Step> {
        let mut scope = Scope::new(self, &branch.point);
        let variable = fresh_name(universal.x.as_str(), &branch.formulas);
        self.boundaries(&universal.signed.formula)?.unsolved().find_map(|coefficients| {
            let roots = scope.roots(coefficients);
            let at = roots
                .iter()
                .position(|root| universal.fails_for(Measured::exactly(*root), &mut scope))?;
            let (low, high) = brackets(coefficients, &roots, at, &scope);
            let sum = polynomial(coefficients, &variable);
            let rises = scope.value(&sum.substitute(&variable, &high)).value >= 0.0;
            let polynomial = if rises { sum } else { sum.negative() };
            Some(Step::Rule(Rule::IntermediateValue {
                variable: variable.clone(),
                polynomial,
                low,
                high,
            }))
        })
    }

    /// A value beyond `floor` at which a polynomial has the sign of its leading coefficient, if the
    /// quantified formula fails for all large values.
    pub(super) fn large_instance(
        &self,
        universal: &Universal,
        floor: &Term,
        branch: &Branch,
    ) -> Option<Step> {
        let mut scope = Scope::new(self, &branch.point);
        let values = scope.test_values(&universal.signed.formula)?;
        let largest = values.into_iter().max_by(|a, b| a.value.total_cmp(&b.value))?;
        universal.fails_for(largest, &mut scope).then_some(())?;
        let boundaries = self.boundaries(&universal.signed.formula)?;
        let [coefficients] = boundaries.polynomials.as_slice() else { return None };
        (coefficients.len() <= HIGHEST_GROWING_DEGREE + 1).then_some(())?;
        let falls = scope.value(coefficients.last()?).value < 0.0;
        let terms = coefficients.iter().map(|c| if falls { c.negative() } else { c.clone() });
        let mut taken = names(&universal.signed.formula);
        let mut fresh = |stem| {
            let name = unused_name(stem, |name| taken.contains(name));
            taken.insert(name.clone());
            name
        };
        let (x, least) = (fresh(universal.x.as_str()), fresh("least"));
        let mut values: Vec<(Name, Term)> = terms.map(|term| (fresh("c"), term)).collect();
        let general: Vec<Term> = values.iter().map(|(name, _)| Term::var(name)).collect();
        values.push((least.clone(), floor.clone()));
        let (lemma, proof) = self.growth_lemma(&general, &x, &Term::var(&least))?;
        Step::instance_of(&lemma, proof, &values).filter(|step| step.is_news(branch))
    }

    /// `c > 0 -> \exists x (x > least & p(x) > 0)`, where `c` is the leading coefficient of `p`.
    fn growth_lemma(
        &self,
        coefficients: &[Term],
        x: &Name,
        least: &Term,
    ) -> Option<(Formula, dlcert_formats::Proof)> {
        let positive = |term: &Term| term.compare_zero(Relation::Gt);
        let is_large =
            Term::var(x).compare(Relation::Gt, least).and(&positive(&polynomial(coefficients, x)));
        let (rises, exists) = (positive(coefficients.last()?), Formula::exists(x, &is_large));
        let large = Term::new(T::Max(root_bound(coefficients), least.plus(&Term::natural(1))));
        let lemma = rises.implies(&exists);
        let steps =
            [Rule::Decompose(Right.of(&lemma)), Rule::Instantiate(Right.of(&exists), large)]
                .map(Step::Rule);
        let mut goal = Sequent([steps[0].added()?, steps[1].added()?].concat());
        goal.0.retain(|signed| signed.formula != exists);
        Some((lemma, super::branch::conclude_all(&steps, self.prove(&goal).ok()?)?))
    }
}

fn polynomial(coefficients: &[Term], x: &Name) -> Term {
    let zero = Term::natural(0);
    let terms = coefficients.iter().zip(0..).filter(|(c, _)| **c != zero);
    let powers =
        terms.map(|(c, n)| if n == 0 { c.clone() } else { c.times(&Term::var(x).power(n)) });
    powers.reduce(|a, b| a.plus(&b)).unwrap_or(zero)
}

/// Cauchy's bound: no root is as large as this.
pub(super) fn root_bound(coefficients: &[Term]) -> Term {
    let Some((leading, lower)) = coefficients.split_last() else { return Term::natural(1) };
    let sizes = lower
        .iter()
        .filter(|c| **c != Term::natural(0))
        .map(|c| Term::new(T::Abs(c.over(leading))));
    sizes.fold(Term::natural(1), |sum, size| sum.plus(&size))
}

/// Bounds around one of the roots: for all parameters if the degree is odd, else at this point.
fn brackets(coefficients: &[Term], roots: &[f64], at: usize, scope: &Scope) -> (Term, Term) {
    let has_parameters = coefficients.iter().any(|c| !c.variables().is_empty());
    let bound = match root_bound(coefficients) {
        bound if has_parameters => bound,
        bound => rational_term(&(scope.value(&bound).value.ceil() as i64).into()),
    };
    if has_parameters && coefficients.len().is_multiple_of(2) {
        return (bound.negative(), bound);
    }
    let between = |low: f64, high: f64| {
        let mut numbers = simple_numbers(low.midpoint(high)).into_iter();
        numbers.find(|n| low < to_float(n) && to_float(n) < high).map(|n| rational_term(&n))
    };
    let low = at.checked_sub(1).and_then(|before| between(roots[before], roots[at]));
    let high = roots.get(at + 1).and_then(|next| between(roots[at], *next));
    (low.unwrap_or_else(|| bound.negative()), high.unwrap_or(bound))
}
