//! Flows that bound rates instead of giving them, as in `1 <= x' <= 2`.
//!
//! If no rate depends on the state, and the allowed rates and the invariant are convex, then a
//! curve ends where the straight line at its mean rate does, and that line is allowed too. So it is
//! enough to choose the rates before each flow.

use super::Read;
use super::connectives::all;
use super::network::Network;
use super::passage::Passage;
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramKind as P, Relation, Term, TermKind as T,
};

/// What the flows of a mode say of rates, other than by equations.
pub struct Bounds<'n> {
    pub conditions: Vec<Formula>,
    pub place: &'n Passage<'n>,
}

impl Bounds<'_> {
    /// Gives each bounded variable an equation, and returns the steps that choose the rates.
    pub fn choose(&self, network: &Network, equations: &mut Vec<(Name, Term)>) -> Vec<Program> {
        let (mut allowed, mut steps) = (all(self.conditions.iter().cloned()), Vec::new());
        for variable in &network.variables {
            if !allowed.mentions(&variable.next) {
                continue;
            }
            let given = equations.iter().find(|(x, _)| *x == variable.name).map(|(_, e)| e.clone());
            match given.or(variable.is_constant.then(|| Term::natural(0))) {
                Some(rate) => allowed = allowed.substitute(&variable.next, &rate),
                None => {
                    equations.push((variable.name.clone(), Term::var(&variable.next)));
                    steps.push(Program::new(P::AssignAny(variable.next.clone())));
                }
            }
        }
        steps.push(Program::new(P::Test(allowed)));
        steps
    }

    /// Refuses a mode in which straight lines may reach less than curves do.
    pub fn require_straight(
        &self,
        network: &Network,
        equations: &[(Name, Term)],
        domain: &[Formula],
    ) -> Read<()> {
        let variables = || network.variables.iter();
        let is_state = |x: &Name| variables().any(|it| it.name == *x && !it.is_constant);
        let is_rate = |x: &Name| variables().any(|it| it.next == *x);
        let fault = if equations.iter().any(|(_, rate)| rate.any_free(&mut |x| is_state(x)))
            || self.conditions.iter().any(|bound| bound.any_free(&mut |x| is_state(x)))
        {
            "a rate depends on the state"
        } else if !self.conditions.iter().all(|bound| is_convex(bound, &is_rate)) {
            "the bounds are not a conjunction of linear ones"
        } else if !domain.iter().all(|part| is_convex(part, &is_state)) {
            "the invariant is not a conjunction of linear bounds"
        } else {
            return Ok(());
        };
        Err(self.place.unsupported(&format!("a differential inequality in a mode where {fault}")))
    }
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
