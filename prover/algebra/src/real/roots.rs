//! The real roots of a polynomial in one more variable than a point has.

use super::dense::{Dense, derivative, negated};
use super::{Point, Real, Root};
use crate::factors::rational_root;
use crate::{Poly, Rational, Var};
use dashu_base::SquareRoot;
use dashu_int::UBig;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

/// The sign of a polynomial along a line.
#[derive(Clone)]
pub struct Signs {
    /// In rising order.
    pub roots: Vec<Real>,
    /// Before the first root, and after each.
    pub between: Vec<Ordering>,
    /// Without the leading coefficients that vanish.
    pub degree: usize,
}

fn root(coefficients: Dense, low: Rational, high: Rational) -> Real {
    Real::Root(Rc::new(RefCell::new(Root { coefficients, low, high })))
}

impl Point<'_> {
    /// The signs as `x` varies and the other variables keep their values.
    pub fn signs_along(&self, poly: &Poly, x: Var) -> Option<Signs> {
        let p = self.substituted(poly, Some(x))?.coefficients_in(x);
        if let [b, a] = p.as_slice()
            && let (Some(b), Some(a)) = (b.as_constant(), a.as_constant())
        {
            let after = a.cmp(&Rational::ZERO);
            let roots = vec![Real::Rational(-b / a)];
            return Some(Signs { roots, between: vec![after.reverse(), after], degree: 1 });
        }
        let p = self.trimmed(p)?;
        let degree = p.len().saturating_sub(1);
        let constants: Option<Vec<Rational>> = p.iter().map(Poly::as_constant).collect();
        let roots = match constants.as_deref() {
            _ if degree == 0 => Vec::new(),
            Some([b, a]) => vec![Real::Rational(-b / a)],
            Some([c, b, a]) => quadratic_roots(&p, a, b, c),
            _ => self.isolated_roots(&p)?,
        };
        let sign = |gap: usize| {
            let before = gap.checked_sub(1).map(|at| &roots[at]);
            self.sign_at(&p, &self.between(before, roots.get(gap))?)
        };
        let between = (0..=roots.len()).map(sign).collect::<Option<_>>()?;
        Some(Signs { roots, between, degree })
    }

    /// By Sturm's theorem.
    fn isolated_roots(&self, p: &Dense) -> Option<Vec<Real>> {
        let mut chain = vec![p.clone(), self.trimmed(derivative(p))?];
        while let [.., before, last] = chain.as_slice()
            && let rest = self.divided(before, last)?.1
            && !rest.is_empty()
        {
            chain.push(negated(&rest));
        }
        let square_free = self.trimmed(self.divided(p, chain.last()?)?.0)?;
        let changes = |signs: Option<Vec<Ordering>>| {
            let signs: Vec<Ordering> = signs?.into_iter().filter(|sign| sign.is_ne()).collect();
            Some(signs.windows(2).filter(|pair| pair[0] != pair[1]).count())
        };
        let at = |mark: &Rational| changes(chain.iter().map(|q| self.sign_at(q, mark)).collect());
        let is_root = |mark: &Rational| Some(self.sign_at(&square_free, mark)?.is_eq());
        let far = |is_below: bool| {
            let sign = |q: &Dense| {
                let top = self.sign(q.last()?)?;
                Some(if is_below && q.len().is_multiple_of(2) { top.reverse() } else { top })
            };
            let wanted = changes(chain.iter().map(sign).collect())?;
            let mut mark = if is_below { Rational::NEG_ONE } else { Rational::ONE };
            while is_root(&mark)? || at(&mark)? != wanted {
                mark *= Rational::from(4);
            }
            Some((mark, wanted))
        };
        let (mut roots, mut pending) = (Vec::new(), vec![(far(true)?, far(false)?)]);
        while let Some((low, high)) = pending.pop() {
            match low.1.checked_sub(high.1)? {
                0 => {}
                1 if self.sign_at(&square_free, &high.0)?.is_gt() => {
                    roots.push(root(square_free.clone(), low.0, high.0));
                }
                1 => roots.push(root(negated(&square_free), low.0, high.0)),
                _ => {
                    let mut mark = (&low.0 + &high.0) / Rational::from(2);
                    while is_root(&mark)? {
                        mark = (&low.0 + mark) / Rational::from(2);
                    }
                    let middle = (mark.clone(), at(&mark)?);
                    pending.extend([(middle.clone(), high), (low, middle)]);
                }
            }
        }
        Some(roots)
    }

    /// The coordinate as a root of a polynomial with integer coefficients, found by resultants.
    pub fn over_the_rationals(&self, x: Var) -> Option<Real> {
        let value = self.get(x).value;
        let own = |x: Var| match self.get(x).value {
            Real::Root(root) => Poly::in_powers(x, &root.borrow().coefficients),
            Real::Rational(value) => &Poly::var(x) - &Poly::constant(value),
        };
        let mut poly = own(x);
        let others = |poly: &Poly| poly.variables().into_iter().filter(|y| *y != x);
        while let Some(y) = others(&poly).max_by_key(|y| self.time_of(&[*y])) {
            poly = poly.resultant(&own(y), y, self.meter)?;
        }
        for root in self.signs_along(&poly, x)?.roots {
            if self.compare(&root, &value)?.is_eq() {
                return Some(root);
            }
        }
        None
    }
}

/// The coefficients are integers.
fn quadratic_roots(p: &Dense, a: &Rational, b: &Rational, c: &Rational) -> Vec<Real> {
    let discriminant = b * b - a * c * Rational::from(4);
    let Ok(size) = UBig::try_from(discriminant.numerator().clone()) else { return Vec::new() };
    let is_convex = *a > Rational::ZERO;
    let (vertex, unit) = (-b / (a + a), Rational::ONE / if is_convex { a + a } else { -(a + a) });
    if let Some(exact) = rational_root(&discriminant) {
        let both = [&vertex - &exact * &unit, &vertex + &exact * &unit];
        return both.into_iter().skip(usize::from(exact.is_zero())).map(Real::Rational).collect();
    }
    let near = Rational::from(size.sqrt()) * &unit;
    let far = &near + unit;
    let (first, second) = if is_convex { (negated(p), p.clone()) } else { (p.clone(), negated(p)) };
    vec![root(first, &vertex - &far, &vertex - &near), root(second, &vertex + near, &vertex + far)]
}
