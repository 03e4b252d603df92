//! Lie derivatives. A term that has one is also continuous along the flow.

use super::functions;
use crate::syntax::{Builtin, Formula, FormulaKind as F, Name, Relation, Term, TermKind as T};
use crate::{Budget, Format, Reason};
use hashbrown::HashMap;

/// Differentiates terms along an ODE, and collects what must hold for the results to be right.
pub struct Derivation<'a> {
    rates: HashMap<&'a Name, &'a Term>,
    format: Format,
    /// `b != 0` for every denominator `b` that evolves, and the like for roots and functions, from
    /// left to right and inside out.
    pub guards: Vec<Formula>,
}

impl<'a> Derivation<'a> {
    pub fn along(equations: &'a [(Name, Term)]) -> Derivation<'a> {
        let rates = equations.iter().map(|(x, e)| (x, e)).collect();
        Derivation { rates, format: Format::First, guards: Vec::new() }
    }

    pub fn lie(&mut self, e: &Term, budget: &mut Budget) -> Result<Term, Reason> {
        budget.walk(e)?;
        budget.spend(e.extent().size.saturating_mul(50))?;
        self.format = budget.format;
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
            T::Root(a, n) if self.format > Format::First => self.chain(a, || {
                Some((e.over(&Term::natural(*n).times(a)), Some(a.compare_zero(Relation::Gt))))
            })?,
            _ if let Some((Builtin::Pow, [a, b])) = e.builtin() => {
                self.rates_of(a, b)?.map(|(da, db)| {
                    self.guards.push(a.compare_zero(Relation::Gt));
                    e.times(&db.times(&Builtin::Ln.of(&[a])).plus(&b.times(&da).over(a)))
                })
            }
            _ if let Some((f, [a])) = e.builtin() => self.chain(a, || functions::slope(f, a))?,
            T::Apply(f, at) if let ([a], true) = (at.as_slice(), self.format > Format::First) => {
                self.chain(a, || {
                    let guard = Formula::new(F::Predicate(f.differentiable()?, at.clone()));
                    Some((Term::new(T::Apply(f.primed()?, at.clone())), Some(guard)))
                })?
            }
            _ if e.any_free(&mut |x| self.rates.contains_key(x)) => {
                return Err(Reason::NotDifferentiable(e.clone()));
            }
            _ => None,
        })
    }

    /// The chain rule, given the outer function's derivative at `a` and its guard.
    fn chain(
        &mut self,
        a: &Term,
        outer: impl FnOnce() -> Option<(Term, Option<Formula>)>,
    ) -> Result<Option<Term>, Reason> {
        let Some(da) = self.rate(a)? else { return Ok(None) };
        let (slope, guard) = outer().ok_or_else(|| Reason::NotDifferentiable(a.clone()))?;
        self.guards.extend(guard);
        Ok(Some(slope.times(&da)))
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
