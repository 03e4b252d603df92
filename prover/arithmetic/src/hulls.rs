//! What follows from every case of a choice, such as `x >= 0` from `x = 0 | x = 1`, or
//! `abs(a) >= a` from its definition. With such bounds, many choices need no split at all.

use crate::Arithmetic;
use crate::branch::{Branch, Step};
use crate::constraint::Literal;
use crate::witness::refute_linear;
use dlcert_algebra::shape::{distinct, free_variables};
use dlcert_algebra::{Known, Poly};
use dlcert_formats::Proof;
use dlcert_goal::subgoals;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Variables};
use std::rc::Rc;

/// With fewer choices, splitting them all is cheap.
pub(super) const MANY_CHOICES: usize = 6;
const LARGEST_CHOICE: u64 = 200;
const MOST_CASES: usize = 4;

/// Comparisons, each with its proof from the choice.
pub(super) type Hull = Rc<[(Formula, Proof)]>;

/// The first formula that has a connective, as the rule that takes it apart.
fn next_rule(goal: &Sequent) -> Option<Rule> {
    let is_compound = |signed: &&Signed| {
        matches!(
            signed.formula.kind(),
            F::Not(_) | F::And(..) | F::Or(..) | F::Imply(..) | F::Equiv(..)
        )
    };
    goal.0.iter().find(is_compound).cloned().map(Rule::Decompose)
}

impl Arithmetic<'_> {
    /// The lemmas of the choices that bear on the literals, if many of those have any.
    pub(super) fn hull_steps(&self, branch: &Branch) -> Option<Vec<Step>> {
        (branch.choices.len() >= MANY_CHOICES).then_some(())?;
        let names: Variables =
            branch.literals.iter().flat_map(|it| free_variables(&it.signed.formula)).collect();
        let mut near = branch.choices.clone();
        near.retain(|choice| choice.formula.any_free(&mut |x| names.contains(x)));
        (near.len() >= MANY_CHOICES).then_some(())?;
        let hulls = near.iter().map(|choice| self.hull(choice));
        let hulls: Vec<Hull> = hulls.filter(|hull| !hull.is_empty()).collect();
        (hulls.len() >= MANY_CHOICES).then_some(())?;
        let lemmas = hulls.iter().flat_map(|hull| hull.iter());
        let new: Vec<_> =
            lemmas.filter(|(claim, _)| !branch.holds(&Left.of(claim))).cloned().collect();
        let steps = new.into_iter().map(|(claim, proof)| Step::Lemma(claim, proof));
        Some(steps.collect::<Vec<_>>()).filter(|steps| !steps.is_empty())
    }

    fn hull(&self, choice: &Signed) -> Hull {
        if let Some(known) = self.hulls.borrow().get(choice) {
            return known.clone();
        }
        let hull: Hull = self.common_bounds(choice).unwrap_or_default().into();
        if self.meter.spend(1).is_some() {
            self.hulls.borrow_mut().insert(choice.clone(), hull.clone());
        }
        hull
    }

    /// The candidates are the comparisons of the cases, and the two halves of each equation.
    fn common_bounds(&self, choice: &Signed) -> Option<Vec<(Formula, Proof)>> {
        (choice.formula.extent().size <= LARGEST_CHOICE).then_some(())?;
        let (mut pending, mut cases) =
            (vec![Sequent(vec![choice.clone()])], Vec::<Vec<Literal>>::new());
        while let Some(goal) = pending.pop() {
            match next_rule(&goal) {
                Some(rule) => pending.extend(subgoals(&goal, &rule).ok()?),
                None => {
                    cases.push(goal.0.iter().filter_map(|signed| self.literal(signed)).collect())
                }
            }
            (cases.len() + pending.len() <= MOST_CASES).then_some(())?;
        }
        let is_in_every_case = |poly: &Poly| {
            poly.terms().filter(|(monomial, _)| monomial.degree() > 0).all(|(monomial, _)| {
                let has = |literal: &Literal| !literal.poly.coefficient(monomial).is_zero();
                cases.iter().all(|case| case.iter().any(has))
            })
        };
        let usable = |it: &&Literal| {
            it.known != Known::Nonzero && it.poly.degree() > 0 && is_in_every_case(&it.poly)
        };
        let halves = cases.iter().flatten().filter(usable).flat_map(|literal| {
            let mirrored = literal.is_equation().then(|| -&literal.poly);
            [literal.poly.clone()].into_iter().chain(mirrored)
        });
        let lemma = |poly: Poly| {
            let claim = self.sign(&poly, Known::Nonnegative.relation());
            let proof = self.by_linear_cases(&Sequent(vec![choice.clone(), Right.of(&claim)]))?;
            Some((claim, proof))
        };
        Some(distinct(halves).into_iter().filter_map(lemma).collect())
    }

    fn by_linear_cases(&self, goal: &Sequent) -> Option<Proof> {
        let Some(rule) = next_rule(goal) else { return refute_linear(&goal.0, self.meter) };
        let cases = subgoals(goal, &rule).ok()?.into_iter().map(|case| self.by_linear_cases(&case));
        Proof::infer(rule, cases.collect::<Option<_>>()?).ok()
    }
}
