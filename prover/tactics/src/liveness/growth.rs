//! Rates that grow at most linearly. For `V = 1 + x1^2 + ...` over a group of variables, this finds
//! a constant `L` with `V' <= L*V + excess`, and the proof, from the shape of the rates alone.

use super::schemas::{given, number, product, square, total};
use dlcert_algebra::normal::sum;
use dlcert_algebra::rebuild::operands;
use dlcert_algebra::{Atoms, Meter, Poly};
use dlcheck::syntax::Relation::Le;
use dlcheck::syntax::{Equations, Formula, Term, TermKind as T, Variables, Witness};
use std::collections::HashMap;

pub struct Growth {
    /// `V`.
    pub size: Term,
    /// `L`, and a witness with that value.
    pub factor: Term,
    pub sign: Witness,
    /// What the monomials that may grow faster add to `V'`.
    pub excess: Term,
    /// A witness with the value `L*V + excess - V'`.
    pub slack: Witness,
}

/// A term whose square is at most `limit`, or `limit*V` if it grows.
#[derive(Clone)]
struct Sized {
    value: Term,
    limit: Term,
    grows: bool,
    /// Witnesses for the limit, and for the gap between the two sides.
    sign: Witness,
    slack: Witness,
}

pub struct Group<'g> {
    /// The group's own equations.
    pub equations: &'g Equations,
    pub evolving: &'g Variables,
    /// For terms `e`, a constant `c` such that the witnesses may assume `e^2 <= c`. They also
    /// assume that the square of a kink or root is at most one more than those of its operands.
    pub limits: &'g HashMap<Term, Term>,
}

impl Group<'_> {
    /// `None` if the meter runs out.
    pub fn growth(&self, meter: &Meter) -> Option<Growth> {
        let (mut atoms, mut excess) = (Atoms::default(), Poly::default());
        let (mut factor, mut signs, mut slacks) = (Vec::new(), Vec::new(), Vec::new());
        for (x, rate) in self.equations {
            let (x, rate) = (Term::var(x), atoms.expand(rate, meter)?);
            for (monomial, c) in rate.terms() {
                meter.spend(20)?;
                let summand = Poly::monomial(monomial.clone()).scaled(c);
                let Some(part) = self.sized(&atoms.term(&summand)).map(|it| self.growing(it))
                else {
                    excess.add_scaled(&2.into(), &(&summand * &Poly::var(atoms.intern(&x))));
                    continue;
                };
                // 2*x*m <= x^2 + m^2
                slacks.extend([square(&x.minus(&part.value)), self.beside(Some(&x)), part.slack]);
                factor.extend([Term::natural(1), part.limit]);
                signs.extend([number(1), part.sign]);
            }
        }
        let squares = self.equations.iter().map(|(x, _)| Term::var(x).power(2));
        let factor = atoms.expand(&sum(factor), meter)?;
        Some(Growth {
            size: sum([Term::natural(1)].into_iter().chain(squares)),
            factor: atoms.term(&factor),
            sign: total(signs),
            excess: atoms.term(&excess),
            slack: total(slacks),
        })
    }

    /// A constant `c` that bounds `e^2`, and a witness with the value `c - e^2`.
    pub fn limit(&self, e: &Term) -> Option<(Term, Witness)> {
        self.sized(e).filter(|it| !it.grows).map(|it| (it.limit, it.slack))
    }

    /// `V` without the square of a variable, or else without its 1.
    fn beside(&self, own: Option<&Term>) -> Witness {
        let others = self.equations.iter().map(|(x, _)| Term::var(x)).filter(|x| Some(x) != own);
        total(others.map(|x| square(&x)).chain(own.map(|_| number(1))))
    }

    fn growing(&self, it: Sized) -> Sized {
        if it.grows {
            return it;
        }
        let slack = total([it.slack, product(&it.sign, &self.beside(None))]);
        Sized { grows: true, slack, ..it }
    }

    fn sized(&self, e: &Term) -> Option<Sized> {
        let (value, one) = (e.clone(), Term::natural(1));
        if !e.any_free(&mut |x| self.evolving.contains(x)) {
            let (limit, sign) = (e.power(2), square(e));
            return Some(Sized { value, limit, grows: false, sign, slack: number(0) });
        }
        if let Some(limit) = self.limits.get(e).cloned() {
            let slack = given(&e.power(2).compare(Le, &limit));
            let sign = total([slack.clone(), square(e)]);
            return Some(Sized { value, limit, grows: false, sign, slack });
        }
        match e.kind() {
            T::Var(x) => self.equations.iter().any(|(y, _)| x == y).then(|| {
                let slack = self.beside(Some(e));
                Sized { value, limit: one, grows: true, sign: number(1), slack }
            }),
            T::Neg(a) => Some(Sized { value, ..self.sized(a)? }),
            T::Add(a, b) | T::Sub(a, b) => {
                let both = self.squares(&[a, b])?;
                let other = if matches!(e.kind(), T::Add(..)) { a.minus(b) } else { a.plus(b) };
                Some(Sized {
                    value,
                    limit: Term::natural(2).times(&both.limit),
                    grows: both.grows,
                    sign: product(&number(2), &both.sign),
                    slack: total([product(&number(2), &both.slack), square(&other)]),
                })
            }
            T::Mul(a, b) => times(self.sized(a)?, self.sized(b)?),
            T::Div(a, b) if *a != one => times(self.sized(a)?, self.sized(&one.over(b))?),
            T::Pow(a, n) => {
                let base = self.sized(a)?;
                (0..*n).try_fold(self.sized(&one)?, |power, _| times(power, base.clone()))
            }
            T::Abs(_) | T::Min(..) | T::Max(..) | T::Root(..) => {
                let parts = [&[&one][..], &operands(e)].concat();
                let all = self.squares(&parts)?;
                let bound: Formula = e.power(2).compare(Le, &sum(parts.iter().map(|a| a.power(2))));
                Some(Sized { value, slack: total([given(&bound), all.slack.clone()]), ..all })
            }
            _ => None,
        }
    }

    /// Bounds the sum of the terms' squares. The result's value means nothing.
    fn squares(&self, terms: &[&Term]) -> Option<Sized> {
        let parts: Vec<Sized> = terms.iter().map(|e| self.sized(e)).collect::<Option<_>>()?;
        let grows = parts.iter().any(|it| it.grows);
        let alike = |it| if grows { self.growing(it) } else { it };
        parts.into_iter().map(alike).reduce(|a, b| Sized {
            limit: a.limit.plus(&b.limit),
            sign: total([a.sign, b.sign]),
            slack: total([a.slack, b.slack]),
            ..a
        })
    }
}

fn times(a: Sized, b: Sized) -> Option<Sized> {
    let (bounded, other) = if a.grows { (b, a) } else { (a, b) };
    let slack = total([
        product(&bounded.sign, &other.slack),
        product(&square(&other.value), &bounded.slack),
    ]);
    (!bounded.grows).then(|| Sized {
        value: bounded.value.times(&other.value),
        limit: bounded.limit.times(&other.limit),
        grows: other.grows,
        sign: product(&bounded.sign, &other.sign),
        slack,
    })
}
