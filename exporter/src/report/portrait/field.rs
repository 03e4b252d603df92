//! Terms and formulas as functions on the plane, in floating point.
//!
//! Only the basic operations are used. They round alike on every machine, so that an audit draws
//! the same picture.

use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term, TermKind as T};
use std::collections::BTreeMap;

pub(super) type Point = [f64; 2];

/// Two variables that span the plane, and values for the others.
pub(super) struct Plane {
    pub axes: [Name; 2],
    pub values: BTreeMap<Name, f64>,
}

impl Plane {
    /// Not a number where the term has no known value.
    pub fn value(&self, term: &Term, at: Point) -> f64 {
        let value = |term| self.value(term, at);
        match term.kind() {
            T::Var(x) => match self.axes.iter().position(|axis| axis == x) {
                Some(axis) => at[axis],
                None => self.values.get(x).copied().unwrap_or(f64::NAN),
            },
            T::Num(number) => number.as_str().parse().unwrap_or(f64::NAN),
            T::Neg(a) => -value(a),
            T::Add(a, b) => value(a) + value(b),
            T::Sub(a, b) => value(a) - value(b),
            T::Mul(a, b) => value(a) * value(b),
            T::Div(a, b) => value(a) / value(b),
            T::Pow(a, n) => power(value(a), *n),
            T::Root(a, n) => root(value(a), *n),
            T::Abs(a) => value(a).abs(),
            T::Min(a, b) => value(a).min(value(b)),
            T::Max(a, b) => value(a).max(value(b)),
            T::Apply(..) => f64::NAN,
        }
    }

    /// About how far inside the set where `formula` is `wanted` the point lies, in units of
    /// `blur`; negative outside. An equation holds within one unit, so that its curve can be seen.
    pub fn depth(&self, formula: &Formula, wanted: bool, at: Point, blur: Point) -> f64 {
        let depth = |part, wanted| self.depth(part, wanted, at, blur);
        let both = |a: f64, b: f64| if wanted { a.min(b) } else { a.max(b) };
        let either = |a: f64, b: f64| if wanted { a.max(b) } else { a.min(b) };
        match formula.kind() {
            F::True | F::False if matches!(formula.kind(), F::True) == wanted => FAR,
            F::Compare(relation, a, b) => {
                let distance = self.distance(a, b, at, blur);
                let depth = match if wanted { *relation } else { relation.negated() } {
                    Relation::Eq => 1.0 - distance.abs(),
                    Relation::Ne => distance.abs() - 0.5,
                    Relation::Ge => distance + 0.25,
                    Relation::Le => 0.25 - distance,
                    Relation::Gt => distance - 0.25,
                    Relation::Lt => -0.25 - distance,
                };
                if depth.is_nan() { -FAR } else { depth.clamp(-FAR, FAR) }
            }
            F::Not(p) => depth(p, !wanted),
            F::And(p, q) => both(depth(p, wanted), depth(q, wanted)),
            F::Or(p, q) => either(depth(p, wanted), depth(q, wanted)),
            F::Imply(p, q) => either(depth(p, !wanted), depth(q, wanted)),
            _ => -FAR,
        }
    }

    /// The signed distance from the curve `a = b`, to first order.
    fn distance(&self, a: &Term, b: &Term, [x, y]: Point, blur: Point) -> f64 {
        let gap = |at| self.value(a, at) - self.value(b, at);
        let here = gap([x, y]);
        let (across, up) = (gap([x + blur[0], y]) - here, gap([x, y + blur[1]]) - here);
        if here.abs() < 1e-12 { 0.0 } else { here / (across * across + up * up).sqrt() }
    }

    /// Whether [`Plane::depth`] knows every connective and every variable of the formula.
    pub fn can_draw(&self, formula: &Formula) -> bool {
        match formula.kind() {
            F::True | F::False => true,
            F::Compare(_, a, b) => self.can_evaluate(a) && self.can_evaluate(b),
            F::Not(p) => self.can_draw(p),
            F::And(p, q) | F::Or(p, q) | F::Imply(p, q) => self.can_draw(p) && self.can_draw(q),
            _ => false,
        }
    }

    pub fn can_evaluate(&self, term: &Term) -> bool {
        let probes = [[0.37, 0.59], [-11.3, 7.9], [13.1, -5.3], [-0.7, -0.3]];
        probes.into_iter().any(|at| self.value(term, at).is_finite())
    }
}

pub(super) const FAR: f64 = 1e3;

fn power(base: f64, exponent: u32) -> f64 {
    match exponent {
        0 => 1.0,
        _ => power(base * base, exponent / 2) * if exponent % 2 == 1 { base } else { 1.0 },
    }
}

fn root(base: f64, degree: u32) -> f64 {
    if degree == 2 || base < 0.0 || !base.is_finite() {
        return base.sqrt();
    }
    let (mut low, mut high) = (0.0, base.max(1.0));
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        *if power(middle, degree) > base { &mut high } else { &mut low } = middle;
    }
    low
}
