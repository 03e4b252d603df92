//! `(e)'` and `(P)'` are notation for what the rules of differentiation make of them.

use crate::source::{Fault, Parsed};
use dlcheck::rules::functions::slope;
use dlcheck::syntax::{Builtin, Formula, FormulaKind as F, Name, Relation, Term, TermKind as T};

pub struct Differential<'a> {
    pub at: usize,
    pub is_constant: &'a dyn Fn(&Name) -> bool,
}

impl Differential<'_> {
    pub fn of_term(&self, e: &Term) -> Parsed<Term> {
        Ok(self.rate(e)?.unwrap_or_else(|| Term::natural(0)))
    }

    /// `None` if the term has no variable.
    fn rate(&self, e: &Term) -> Parsed<Option<Term>> {
        let sum = |a: Option<Term>, b: Option<Term>| match (a, b) {
            (Some(a), Some(b)) => Some(a.plus(&b)),
            (a, b) => a.or(b),
        };
        Ok(match e.kind() {
            T::Var(x) if (self.is_constant)(x) => None,
            T::Var(x) => {
                let twice = || Fault::error(self.at, format!("`{x}` cannot be primed again"));
                Some(Term::var(&x.primed().ok_or_else(twice)?))
            }
            T::Neg(a) => self.rate(a)?.map(|da| da.negative()),
            T::Add(a, b) => sum(self.rate(a)?, self.rate(b)?),
            T::Sub(a, b) => match (self.rate(a)?, self.rate(b)?) {
                (Some(da), Some(db)) => Some(da.minus(&db)),
                (da, db) => da.or(db.map(|db| db.negative())),
            },
            T::Mul(a, b) => {
                sum(self.rate(a)?.map(|da| da.times(b)), self.rate(b)?.map(|db| a.times(&db)))
            }
            T::Div(a, b) => match (self.rate(a)?, self.rate(b)?) {
                (da, None) => da.map(|da| da.over(b)),
                (da, Some(db)) => {
                    let da = da.unwrap_or_else(|| Term::natural(0));
                    Some(da.times(b).minus(&a.times(&db)).over(&b.power(2)))
                }
            },
            T::Pow(a, n) => {
                let outer = Term::natural(*n).times(&a.power(n.saturating_sub(1)));
                self.rate(a)?.map(|da| outer.times(&da))
            }
            T::Root(a, n) => self.rate(a)?.map(|da| e.over(&Term::natural(*n).times(a)).times(&da)),
            _ if let Some((Builtin::Pow, [a, b])) = e.builtin() => {
                let by_base = self.rate(a)?.map(|da| b.times(&da).over(a));
                let by_exponent = self.rate(b)?.map(|db| db.times(&Builtin::Ln.of(&[a])));
                sum(by_exponent, by_base).map(|inner| e.times(&inner))
            }
            _ if let Some((f, [a])) = e.builtin()
                && let Some((outer, _)) = slope(f, a) =>
            {
                self.rate(a)?.map(|da| outer.times(&da))
            }
            _ if e.any_free(&mut |x| !(self.is_constant)(x)) => {
                let what = "the differential of `abs`, `min`, `max` or a function with no body";
                return Err(Fault::unsupported(self.at, what));
            }
            _ => None,
        })
    }

    /// The condition of differential induction for `p`, or for its negation.
    pub fn of_formula(&self, p: &Formula, is_negated: bool) -> Parsed<Formula> {
        Ok(match p.kind() {
            F::Compare(relation, a, b) => {
                let weakened = match if is_negated { relation.negated() } else { *relation } {
                    Relation::Eq | Relation::Ne => Relation::Eq,
                    Relation::Gt | Relation::Ge => Relation::Ge,
                    Relation::Lt | Relation::Le => Relation::Le,
                };
                self.of_term(a)?.compare(weakened, &self.of_term(b)?)
            }
            F::Not(p) => self.of_formula(p, !is_negated)?,
            F::And(p, q) | F::Or(p, q) => {
                self.of_formula(p, is_negated)?.and(&self.of_formula(q, is_negated)?)
            }
            F::Imply(p, q) => {
                self.of_formula(p, !is_negated)?.and(&self.of_formula(q, is_negated)?)
            }
            F::Forall(x, p) | F::Exists(x, p) => {
                Formula::forall(x, &self.of_formula(p, is_negated)?)
            }
            _ => {
                let what = "the differential of a formula that is not made of comparisons \
                    with `!`, `&`, `|`, `->` and quantifiers";
                return Err(Fault::unsupported(self.at, what));
            }
        })
    }
}
