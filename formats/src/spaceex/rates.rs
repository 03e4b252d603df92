//! Flows with bounded rates or with inputs, as in `1 <= x' <= 2`.
//!
//! If no rate depends on the state, and the allowed rates and the invariant are convex, then a
//! curve ends where the straight line at its mean rate does, and that line is allowed too. So it is
//! enough to choose the rates and the inputs before each flow.

use super::flows::Flow;
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term, TermKind as T, Variables};

/// Whether straight lines reach all that curves do.
pub fn is_straight(flow: &Flow) -> bool {
    let state: Variables = flow.equations.iter().map(|(x, _)| x.clone()).collect();
    let choices: Variables = flow.choices.iter().cloned().collect();
    let (is_state, is_choice) = (|x: &Name| state.contains(x), |x: &Name| choices.contains(x));
    let mut rates = flow.equations.iter().map(|(_, rate)| rate);
    rates.all(|rate| !rate.any_free(&mut |x| is_state(x)) && is_affine(rate, &is_choice))
        && flow
            .bounds
            .iter()
            .all(|it| !it.any_free(&mut |x| is_state(x)) && is_convex(it, &is_choice))
        && flow.domain.iter().all(|part| is_convex(part, &is_state))
}

fn is_convex(formula: &Formula, varies: &dyn Fn(&Name) -> bool) -> bool {
    match formula.kind() {
        _ if !formula.any_free(&mut |x| varies(x)) => true,
        F::Compare(relation, a, b) => {
            *relation != Relation::Ne && is_affine(a, varies) && is_affine(b, varies)
        }
        _ => false,
    }
}

fn is_affine(term: &Term, varies: &dyn Fn(&Name) -> bool) -> bool {
    let is_fixed = |part: &Term| !part.any_free(&mut |x| varies(x));
    match term.kind() {
        T::Var(_) => true,
        T::Neg(a) => is_affine(a, varies),
        T::Add(a, b) | T::Sub(a, b) => is_affine(a, varies) && is_affine(b, varies),
        T::Mul(a, b) if is_fixed(a) => is_affine(b, varies),
        T::Mul(a, b) | T::Div(a, b) => is_fixed(b) && is_affine(a, varies),
        _ => is_fixed(term),
    }
}
