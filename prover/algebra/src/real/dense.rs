//! Polynomials in one unknown, whose coefficients have their values at a point.

use super::{Point, Real};
use crate::{Poly, Rational, bits, content};
use dashu_int::IBig;
use std::cmp::Ordering;

/// The coefficients, the constant one first. The last is not zero at the point.
pub(super) type Dense = Vec<Poly>;

pub(super) fn negated(p: &[Poly]) -> Dense {
    p.iter().map(|c| -c).collect()
}

pub(super) fn derivative(p: &[Poly]) -> Dense {
    p.iter().enumerate().skip(1).map(|(n, c)| c.scaled(&n.into())).collect()
}

impl Point<'_> {
    /// A positive multiple with short integer coefficients, without those at its top that vanish.
    pub(super) fn trimmed(&self, p: Vec<Poly>) -> Option<Dense> {
        let mut p: Dense = p.into_iter().map(|c| self.reduced(c)).collect::<Option<_>>()?;
        while let Some(top) = p.last()
            && self.sign(top)?.is_eq()
        {
            p.pop();
        }
        let factor = Rational::ONE / content(p.iter().flat_map(|c| c.terms().map(|(_, c)| c)));
        self.meter.spend(p.iter().map(Poly::weight).sum())?;
        Some(p.iter().map(|c| c.scaled(&factor)).collect())
    }

    /// The same value, with the powers of each coordinate lowered by its own polynomial.
    fn reduced(&self, mut poly: Poly) -> Option<Poly> {
        let mut variables = Vec::from_iter(poly.variables());
        variables.sort_by_key(|x| std::cmp::Reverse(self.time_of(&[*x])));
        for x in variables {
            let Real::Root(root) = self.get(x).value else { continue };
            let own = &root.borrow().coefficients;
            let Some(top) = own.last()?.as_constant() else { continue };
            let mut parts = poly.coefficients_in(x);
            while parts.len() >= own.len() {
                let excess = parts.pop()?.scaled(&(Rational::NEG_ONE / &top));
                for (part, c) in parts.iter_mut().rev().zip(own.iter().rev().skip(1)) {
                    *part = &*part + &excess.times(c, self.meter)?;
                }
            }
            poly = Poly::in_powers(x, &parts);
        }
        Some(poly)
    }

    pub(super) fn sign_at(&self, p: &[Poly], mark: &Rational) -> Option<Ordering> {
        self.meter.spend(1 + (p.len() * (8 + p.len() * bits(mark) / 64)) as u64 / 32)?;
        if p.iter().any(|c| c.degree() > 0) {
            return self.sign(&p.iter().rfold(Poly::default(), |sum, c| &sum.scaled(mark) + c));
        }
        let (mut sum, mut power) = (IBig::ZERO, IBig::ONE);
        for c in p.iter().rev() {
            sum *= mark.numerator();
            if let Some((_, c)) = c.leading() {
                sum += c.numerator() * &power;
            }
            power *= mark.denominator();
        }
        Some(sum.cmp(&IBig::ZERO))
    }

    /// Positive multiples of the quotient and of the remainder.
    pub(super) fn divided(&self, p: &[Poly], divisor: &[Poly]) -> Option<(Dense, Dense)> {
        let (lead, lower) = divisor.split_last()?;
        let is_negative = self.sign(lead)?.is_lt();
        let size = if is_negative { -lead } else { lead.clone() };
        let (mut quotient, mut rest) = (Vec::<Poly>::new(), p.to_vec());
        while rest.len() > lower.len() {
            let top = rest.pop().map(|top| if is_negative { -&top } else { top })?;
            for c in rest.iter_mut().chain(&mut quotient) {
                *c = c.times(&size, self.meter)?;
            }
            for (c, d) in rest.iter_mut().rev().zip(lower.iter().rev()) {
                *c = &*c - &top.times(d, self.meter)?;
            }
            quotient.insert(0, top);
        }
        Some((quotient, self.trimmed(rest)?))
    }

    pub(super) fn gcd(&self, mut p: Dense, mut q: Dense) -> Option<Dense> {
        while !q.is_empty() {
            let (_, rest) = self.divided(&p, &q)?;
            (p, q) = (q, rest);
        }
        Some(p)
    }
}
