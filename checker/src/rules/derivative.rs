//! Lie derivatives. A term that has one is also continuous along the flow.

use crate::syntax::{Formula, Name, Relation, Term, TermKind as T};
use crate::{Budget, Reason};
use hashbrown::HashMap;

/// Differentiates terms along an ODE, and collects what must hold for the results to be right.
pub struct Derivation<'a> {
    rates: HashMap<&'a Name, &'a Term>,
    /// `b != 0` for every denominator `b` that evolves, from left to right and inside out.
    pub guards: Vec<Formula>,
}

impl<'a> Derivation<'a> {
    pub fn along(equations: &'a [(Name, Term)]) -> Derivation<'a> {
        Derivation { rates: equations.iter().map(|(x, e)| (x, e)).collect(), guards: Vec::new() }
    }

    pub fn lie(&mut self, e: &Term, budget: &mut Budget) -> Result<Term, Reason> {
        budget.walk(e)?;
        budget.spend(e.extent().size.saturating_mul(50))?;
        Ok(or_zero(self.rate(e)?))
    }

    /// The derivative, or `None` exactly when no variable of the term evolves.
    fn rate(&mut self, e: &Term) -> Result<Option<Term>, Reason> {
        Ok(match e.kind() {
            T::Var(x) => self.rates.get(x).copied().cloned(),
            T::Neg(a) => self.rate(a)?.map(|da| da.negative()),
            T::Add(a, b) => self.rates_of(a, b)?.map(|(da, db)| da.plus(&db)),
            T::Sub(a, b) => self.rates_of(a, b)?.map(|(da, db)| da.minus(&db)),
            T::Mul(a, b) => self.rates_of(a, b)?.map(|(da, db)| da.times(b).plus(&a.times(&db))),
            T::Pow(a, n) => self
                .rate(a)?
                .map(|da| Term::natural(*n).times(&a.power(n.saturating_sub(1))).times(&da)),
            T::Div(a, b) => match (self.rate(a)?, self.rate(b)?) {
                (da, None) => da.map(|da| da.over(b)),
                (da, Some(db)) => {
                    self.guards.push(b.compare_zero(Relation::Ne));
                    Some(or_zero(da).times(b).minus(&a.times(&db)).over(b).over(b))
                }
            },
            _ if e.any_free(&mut |x| self.rates.contains_key(x)) => {
                return Err(Reason::NotDifferentiable(e.clone()));
            }
            _ => None,
        })
    }

    fn rates_of(&mut self, a: &Term, b: &Term) -> Result<Option<(Term, Term)>, Reason> {
        Ok(match (self.rate(a)?, self.rate(b)?) {
            (None, None) => None,
            (da, db) => Some((or_zero(da), or_zero(db))),
        })
    }
}

fn or_zero(rate: Option<Term>) -> Term {
    rate.unwrap_or_else(|| Term::natural(0))
}

/// The derivative by `x` of a term that needs no guard for it.
pub fn polynomial_derivative(p: &Term, x: &Name, budget: &mut Budget) -> Result<Term, Reason> {
    let clock = [(x.clone(), Term::natural(1))];
    let mut derivation = Derivation::along(&clock);
    let derivative = derivation.lie(p, budget)?;
    derivation.guards.is_empty().then_some(derivative).ok_or(Reason::NotPolynomial(p.clone()))
}
