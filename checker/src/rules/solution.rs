//! Polynomial solutions of triangular systems.

use super::Outcome;
use super::derivative::polynomial_derivative;
use super::logic::substitute;
use super::ode::Flow;
use super::programs::rewrite;
use crate::polynomial::Algebra;
use crate::sequent::Signed;
use crate::syntax::{Equations, Formula, FormulaKind as F, Name, Relation, Term};
use crate::{Budget, Checked, Reason};
use hashbrown::HashMap;
use num_bigint::Sign;

/// Uses, at any depth, one of these equivalences, where `y` solves the equations `D`:
/// ```text
/// [{D & Q}]P <-> \forall t (t >= 0 -> \forall s (0 <= s & s <= t -> Q(y(s))) -> P(y(t)))
/// <{D & Q}>P <-> \exists t (t >= 0 &  \forall s (0 <= s & s <= t -> Q(y(s))) &  P(y(t)))
/// ```
/// `t` and `s` differ and are not free in the modality, and `s` does not occur in the solution.
pub fn ode_solve(
    within: &Signed,
    modality: &Formula,
    t: &Name,
    s: &Name,
    solution: &Equations,
    budget: &mut Budget,
) -> Outcome {
    let flow = Flow::of_modality(modality, budget)?;
    budget.walk(modality)?;
    if modality.mentions(t) {
        return Err(Reason::NotFresh(t.clone()));
    }
    check_solution(&flow, t, solution, budget)?;
    if s == t || modality.mentions(s) || solution.iter().any(|(_, y)| y.mentions(s)) {
        return Err(Reason::NotFresh(s.clone()));
    }
    // No solution mentions a later variable, so substituting in turn is substituting at once.
    let mut at_time =
        |p: &Formula| solution.iter().try_fold(p.clone(), |p, (x, y)| substitute(&p, x, y, budget));
    let (domain, post) = (at_time(flow.domain)?, at_time(flow.post)?);
    let (time, moment) = (Term::var(t), Term::var(s));
    let between =
        Term::natural(0).compare(Relation::Le, &moment).and(&moment.compare(Relation::Le, &time));
    let stays = Formula::forall(s, &between.implies(&substitute(&domain, t, &moment, budget)?));
    let future = time.compare_zero(Relation::Ge);
    let equivalent = match modality.kind() {
        F::Box(..) => Formula::forall(t, &future.implies(&stays.implies(&post))),
        _ => Formula::exists(t, &future.and(&stays.and(&post))),
    };
    rewrite(within, modality, &equivalent, budget)
}

/// The solution lists each variable of the ODE once. In that order, a right-hand side mentions
/// only earlier variables, which makes the solution unique, and a solution mentions no later one.
fn check_solution(flow: &Flow, t: &Name, solution: &Equations, budget: &mut Budget) -> Checked {
    let mut unsolved: HashMap<&Name, &Term> = flow.equations.iter().map(|(x, e)| (x, e)).collect();
    let mut solved: HashMap<&Name, &Term> = HashMap::new();
    for (x, y) in solution {
        let derivative = polynomial_derivative(y, t, budget)?;
        let rate = unsolved.remove(x).ok_or(Reason::SolutionVariables)?;
        let later = &mut |name: &Name| unsolved.contains_key(name);
        if rate.mentions(x) || rate.any_free(later) || y.any_free(later) {
            return Err(Reason::NotTriangular(x.clone()));
        }
        if !same_polynomial(&y.substitute(t, &Term::natural(0)), &Term::var(x), budget)? {
            return Err(Reason::WrongStart(x.clone()));
        }
        let required = rate.map_variables(&|name| solved.get(name).copied().cloned());
        if !same_polynomial(&derivative, &required, budget)? {
            return Err(Reason::WrongDerivative(x.clone()));
        }
        solved.insert(x, y);
    }
    if unsolved.is_empty() { Ok(()) } else { Err(Reason::SolutionVariables) }
}

fn same_polynomial(a: &Term, b: &Term, budget: &mut Budget) -> Result<bool, Reason> {
    budget.walk(a)?;
    budget.walk(b)?;
    Ok(Algebra::new(budget).difference(a, b)?.constant_sign() == Some(Sign::NoSign))
}
