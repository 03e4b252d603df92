//! Real algebraic numbers, and the signs of polynomials at points that have them as coordinates.
//!
//! An irrational coordinate is a root of a polynomial whose coefficients are polynomials in the
//! irrational coordinates that were set before it. Every method gives `None` if the meter runs out.

mod dense;
mod roots;
#[cfg(test)]
mod tests;

use crate::{Meter, Monomial, Poly, Rational, Var, bits, to_float};
use dense::Dense;
pub use roots::Signs;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

/// After this many halvings of its interval, a value may well be zero.
const ROUNDS_BEFORE_DOUBT: u32 = 3;

#[derive(Clone)]
pub enum Real {
    Rational(Rational),
    /// Its interval narrows as it is used.
    Root(Rc<RefCell<Root>>),
}

/// The one root of a square-free polynomial strictly between two bounds, unless those are equal.
#[derive(Clone)]
pub struct Root {
    /// The constant one first. The polynomial rises through the root.
    pub coefficients: Vec<Poly>,
    pub low: Rational,
    pub high: Rational,
}

impl Real {
    pub fn rational(&self) -> Option<Rational> {
        match self {
            Real::Rational(value) => Some(value.clone()),
            Real::Root(root) => {
                Some(root.borrow()).filter(|r| r.low == r.high).map(|r| r.low.clone())
            }
        }
    }

    pub fn bounds(&self) -> (Rational, Rational) {
        match self {
            Real::Rational(value) => (value.clone(), value.clone()),
            Real::Root(root) => (root.borrow().low.clone(), root.borrow().high.clone()),
        }
    }
}

/// Values of variables. One that has none counts as zero.
#[derive(Clone)]
pub struct Point<'m> {
    meter: &'m Meter,
    coordinates: Vec<Coordinate>,
    clock: u64,
}

/// A value, and when it was set.
#[derive(Clone)]
pub struct Coordinate {
    pub value: Real,
    pub time: u64,
}

static UNSET: Rational = Rational::ZERO;

impl<'m> Point<'m> {
    pub fn new(meter: &'m Meter) -> Point<'m> {
        Point { meter, coordinates: Vec::new(), clock: 0 }
    }

    pub fn get(&self, x: Var) -> Coordinate {
        let unset = || Coordinate { value: Real::Rational(Rational::ZERO), time: 0 };
        self.coordinates.get(x as usize).cloned().unwrap_or_else(unset)
    }

    /// When the last of the variables was set. It differs as soon as one of their values does.
    pub fn time_of(&self, variables: &[Var]) -> u64 {
        let times = variables.iter().filter_map(|x| self.coordinates.get(*x as usize));
        times.map(|coordinate| coordinate.time).max().unwrap_or(0)
    }

    /// The irrational values that were set after the old one must not be used any more.
    pub fn set(&mut self, x: Var, value: Real) {
        self.clock += 1;
        let value = value.rational().map_or(value, Real::Rational);
        self.restore(x, Coordinate { value, time: self.clock });
    }

    /// The variables that have values, in the order in which they were set.
    pub fn values(&self) -> Vec<(Var, Real)> {
        let mut set: Vec<_> = (0..).zip(&self.coordinates).filter(|(_, it)| it.time > 0).collect();
        set.sort_by_key(|(_, coordinate)| coordinate.time);
        set.into_iter().map(|(x, coordinate)| (x, coordinate.value.clone())).collect()
    }

    pub fn restore(&mut self, x: Var, coordinate: Coordinate) {
        if self.coordinates.len() <= x as usize {
            self.coordinates.resize(x as usize + 1, self.get(x));
        }
        self.coordinates[x as usize] = coordinate;
    }

    /// The polynomial with its rational coordinates put in, but for `free`.
    pub fn substituted(&self, poly: &Poly, free: Option<Var>) -> Option<Poly> {
        let (mut result, mut effort) = (Poly::default(), 0);
        for (monomial, c) in poly.terms() {
            let (mut factor, mut left) = (c.clone(), Vec::new());
            for &(x, n) in monomial.powers() {
                let mut times = |value: &Rational| match n {
                    1 => factor *= value,
                    _ => factor *= value.pow(n as usize),
                };
                match self.coordinates.get(x as usize).map(|it| &it.value) {
                    _ if free == Some(x) => left.push((x, n)),
                    None => times(&UNSET),
                    Some(Real::Rational(value)) => times(value),
                    Some(root) => {
                        root.rational().map_or_else(|| left.push((x, n)), |it| times(&it))
                    }
                }
            }
            effort += (2 + monomial.powers().len()) * (1 + bits(&factor) / 40);
            result.add_term(Monomial::new(left), factor);
        }
        self.meter.spend(1 + effort as u64 / 12).map(|()| result)
    }

    pub fn sign(&self, poly: &Poly) -> Option<Ordering> {
        let mut poly = self.substituted(poly, None)?;
        for round in 0.. {
            let Some(last) = poly.variables().into_iter().max_by_key(|x| self.time_of(&[*x]))
            else {
                break;
            };
            let (low, high) = self.range(&poly)?;
            if low > Rational::ZERO || high < Rational::ZERO {
                return Some(low.cmp(&Rational::ZERO));
            }
            if round == ROUNDS_BEFORE_DOUBT && self.vanishes(&poly, last)? {
                return Some(Ordering::Equal);
            }
            for x in poly.variables() {
                (0..=round).try_for_each(|_| self.halve(&self.get(x).value))?;
            }
            poly = self.substituted(&poly, None)?;
        }
        Some(poly.as_constant()?.cmp(&Rational::ZERO))
    }

    /// A float near the number, as near as the meter allows.
    pub fn approximate(&self, value: &Real) -> f64 {
        const HALVINGS: u32 = 30;
        let _ = (0..HALVINGS).try_for_each(|_| self.halve(value));
        let (low, high) = value.bounds();
        to_float(&low).midpoint(to_float(&high))
    }

    /// A rough value of the polynomial.
    pub fn estimate(&self, poly: &Poly) -> Option<f64> {
        const HALVINGS: u32 = 8;
        let poly = self.substituted(poly, None)?;
        for x in poly.variables() {
            (0..HALVINGS).try_for_each(|_| self.halve(&self.get(x).value))?;
        }
        let (low, high) = self.range(&poly)?;
        Some(to_float(&low).midpoint(to_float(&high)))
    }

    /// Bounds on the value, from those of the coordinates.
    fn range(&self, poly: &Poly) -> Option<(Rational, Rational)> {
        let (mut least, mut most) = (Rational::ZERO, Rational::ZERO);
        for (monomial, c) in poly.terms() {
            let (mut low, mut high) = (c.clone(), c.clone());
            for &(x, n) in monomial.powers() {
                let (a, b) = self.get(x).value.bounds();
                let spans_zero = n % 2 == 0 && a < Rational::ZERO && b > Rational::ZERO;
                let mut ends = vec![a.pow(n as usize), b.pow(n as usize)];
                ends.extend(spans_zero.then_some(Rational::ZERO));
                let products: Vec<_> = ends.iter().flat_map(|e| [e * &low, e * &high]).collect();
                (low, high) = (products.iter().min()?.clone(), products.into_iter().max()?);
            }
            self.meter
                .spend((1 + monomial.powers().len() as u64) * (1 + bits(&low) as u64 / 64))?;
            (least, most) = (least + low, most + high);
        }
        Some((least, most))
    }

    /// Whether the polynomial is zero, given the last of its variables to have been set.
    fn vanishes(&self, poly: &Poly, last: Var) -> Option<bool> {
        let Real::Root(root) = self.get(last).value else { return None };
        let Root { coefficients, low, high } = root.borrow().clone();
        if low == high {
            return Some(self.sign(poly)?.is_eq());
        }
        let common = self.gcd(coefficients, self.trimmed(poly.coefficients_in(last))?)?;
        let (below, above) = (self.sign_at(&common, &low)?, self.sign_at(&common, &high)?);
        if below != above {
            root.borrow_mut().coefficients =
                if above.is_gt() { common } else { dense::negated(&common) };
        }
        Some(below != above)
    }

    fn halve(&self, value: &Real) -> Option<()> {
        let (low, high) = value.bounds();
        self.compare_to(value, &((low + high) / Rational::from(2))).map(drop)
    }

    /// Afterwards the number's interval does not hold `mark` inside it.
    fn compare_to(&self, value: &Real, mark: &Rational) -> Option<Ordering> {
        let (low, high) = value.bounds();
        let root = match value {
            Real::Root(root) if low < *mark && *mark < high => root,
            _ if low == high => return Some(low.cmp(mark)),
            _ => return Some(if *mark <= low { Ordering::Greater } else { Ordering::Less }),
        };
        let sign = self.sign_at(&root.borrow().coefficients, mark)?;
        let mut root = root.borrow_mut();
        if sign.is_le() {
            root.low = mark.clone();
        }
        if sign.is_ge() {
            root.high = mark.clone();
        }
        Some(sign.reverse())
    }

    /// Compares two numbers that are given over this point.
    pub fn compare(&self, a: &Real, b: &Real) -> Option<Ordering> {
        for round in 0.. {
            let (first, second) = match (a, b) {
                (Real::Rational(a), Real::Rational(b)) => return Some(a.cmp(b)),
                _ if let Some(mark) = b.rational() => return self.compare_to(a, &mark),
                _ if let Some(mark) = a.rational() => {
                    return Some(self.compare_to(b, &mark)?.reverse());
                }
                (Real::Root(a), Real::Root(b)) if !Rc::ptr_eq(a, b) => (a, b),
                _ => break,
            };
            let ((a_low, a_high), (b_low, b_high)) = (a.bounds(), b.bounds());
            if a_high <= b_low || b_high <= a_low {
                return Some(a_low.cmp(&b_low));
            }
            if round == ROUNDS_BEFORE_DOUBT {
                let [p, q]: [Dense; 2] = [first, second].map(|it| it.borrow().coefficients.clone());
                let common = self.gcd(p, q)?;
                let below = self.sign_at(&common, &a_low.max(b_low))?;
                if below != self.sign_at(&common, &a_high.min(b_high))? {
                    break;
                }
            }
            self.halve(a).and(self.halve(b))?;
        }
        Some(Ordering::Equal)
    }

    /// A short rational strictly between two different numbers. `None` is an infinite end.
    pub fn between(&self, low: Option<&Real>, high: Option<&Real>) -> Option<Rational> {
        loop {
            let (from, to) = (low.map(|it| it.bounds().1), high.map(|it| it.bounds().0));
            let beyond = |end: Rational| Rational::from(end.floor() + 1u8).max(Rational::ZERO);
            return Some(match (from, to) {
                (None, None) => Rational::ZERO,
                (Some(from), None) => beyond(from),
                (None, Some(to)) => -beyond(-to),
                (Some(from), Some(to)) if from < Rational::ZERO && to > Rational::ZERO => {
                    Rational::ZERO
                }
                (Some(from), Some(to)) if from < to => simplest_inside(&from, &to),
                _ => {
                    self.meter.spend(1)?;
                    low.into_iter().chain(high).try_for_each(|end| self.halve(end))?;
                    continue;
                }
            });
        }
    }

    /// The number as a rational, if it is one with a short denominator.
    pub fn simplified(&self, value: &Real) -> Option<Real> {
        const HALVINGS: u32 = 40;
        let Real::Root(root) = value else { return Some(value.clone()) };
        let copy = Real::Root(Rc::new(RefCell::new(root.borrow().clone())));
        (0..HALVINGS).try_for_each(|_| self.halve(&copy))?;
        let (low, high) = copy.bounds();
        let short = if low == high { low } else { simplest_inside(&low, &high) };
        let is_exact = self.compare_to(&copy, &short)?.is_eq();
        Some(if is_exact { Real::Rational(short) } else { value.clone() })
    }
}

/// The rational with the smallest denominator strictly between two others.
fn simplest_inside(low: &Rational, high: &Rational) -> Rational {
    if *high <= Rational::ZERO {
        return -simplest_inside(&-high, &-low);
    }
    let whole = Rational::from(low.floor());
    let (next, rest) = (&whole + Rational::ONE, low - &whole);
    if next < *high {
        return next;
    }
    let inverse = Rational::ONE / (high - &whole);
    let beyond = match rest.is_zero() {
        true => Rational::from(inverse.floor() + 1u8),
        false => simplest_inside(&inverse, &(Rational::ONE / rest)),
    };
    whole + Rational::ONE / beyond
}
