//! The generator of a stochastic differential equation, and the closure of its domain.

use crate::Reason;
use crate::logics::reduction::Reduction;
use crate::logics::{Reduced, parts, refuse};
use crate::record::Field::{self, List, Text};
use crate::rules::derivative::polynomial_derivative;
use crate::syntax::Relation::{Eq, Ge, Gt, Le, Lt, Ne};
use crate::syntax::read::{equations, name};
use crate::syntax::{Equations, Formula, FormulaKind as F, Name, Term};
use std::collections::BTreeMap;

/// `dx = drift dt + noise dW + ...`, with an independent Brownian motion for each name `W`.
pub struct Diffusion {
    pub drift: Equations,
    pub noises: BTreeMap<Name, Equations>,
}

impl Diffusion {
    pub fn read(increments: &[Field]) -> Result<Diffusion, Reason> {
        let mut diffusion = Diffusion { drift: Vec::new(), noises: BTreeMap::new() };
        for increment in increments {
            let record = parts(increment);
            let [_, Text(x), Field::Term(drift), List(noises)] = record.as_slice() else {
                return refuse("not an increment");
            };
            let (x, noises) = (name(x)?, equations(noises)?);
            if diffusion.evolves(&x) {
                return refuse("a variable has one increment");
            }
            for (w, coefficient) in noises {
                diffusion.noises.entry(w).or_default().push((x.clone(), coefficient));
            }
            diffusion.drift.push((x, drift.clone()));
        }
        Ok(diffusion)
    }

    pub fn evolves(&self, name: &Name) -> bool {
        self.drift.iter().any(|(x, _)| x == name)
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &Term> {
        self.drift.iter().chain(self.noises.values().flatten()).map(|(_, e)| e)
    }

    /// The squares of the evolving variables add up to at most `radius`, which is constant.
    pub fn within(&self, radius: &Term) -> Reduced {
        if radius.any_free(&mut |x| self.evolves(x)) {
            return refuse("the radius of a domain does not evolve");
        }
        let squares = self.drift.iter().map(|(x, _)| Term::var(x).power(2));
        Ok(squares.fold(Term::natural(0), |sum, square| sum.plus(&square)).compare(Le, radius))
    }

    /// `2 * sum b_i d_i V + sum over W, i, j of s_i * s_j * d_i d_j V`.
    pub fn twice_generator(&self, v: &Term, r: &mut Reduction) -> Result<Term, Reason> {
        let mut sum = Term::natural(2).times(&r.smooth_rate(v, &self.drift)?);
        for column in self.noises.values() {
            for (x, s) in column {
                let slope = polynomial_derivative(v, x, r.budget)?;
                sum = sum.plus(&s.times(&r.smooth_rate(&slope, column)?));
                r.budget.walk(&sum)?;
            }
        }
        Ok(sum)
    }

    /// A formula that holds on the closure of `p`, or of `!p`. It is only ever assumed, so it may
    /// hold elsewhere too. Relaxing needs the terms to be continuous.
    pub fn closure(&self, p: &Formula, holds: bool, r: &mut Reduction) -> Reduced {
        let is_later = r.is_later;
        let mut part = |p, holds| self.closure(p, holds, r);
        Ok(match (p.kind(), holds) {
            (F::True, false) | (F::False, true) => Formula::truth(false),
            (F::Not(p), _) => part(p, !holds)?,
            (F::And(p, q), true) | (F::Or(p, q), false) => part(p, holds)?.and(&part(q, holds)?),
            (F::And(p, q), false) | (F::Or(p, q), true) => part(p, holds)?.or(&part(q, holds)?),
            (F::Imply(p, q), true) if is_later => part(p, false)?.or(&part(q, true)?),
            (F::Imply(p, q), false) if is_later => part(p, true)?.and(&part(q, false)?),
            (F::Compare(relation, a, b), _) => {
                r.smooth_rate(&a.minus(b), &self.drift)?;
                match if holds { *relation } else { relation.negated() } {
                    Eq => a.compare(Eq, b),
                    Lt | Le => a.compare(Le, b),
                    Gt | Ge => a.compare(Ge, b),
                    Ne => Formula::truth(true),
                }
            }
            _ => Formula::truth(true),
        })
    }
}
