//! Sets of values of one variable.

use super::literal::Literal;
use dlcert_algebra::Rational;
use dlcert_algebra::real::{Point, Real, Signs};
use std::cmp::Ordering;

#[derive(Clone)]
pub(super) struct End {
    pub at: Real,
    pub is_closed: bool,
    /// The polynomial that has this root, and its sign just inside the range.
    pub source: (usize, Ordering),
}

/// An interval that is not empty. A missing end is infinite.
#[derive(Clone, Default)]
pub(super) struct Range {
    pub low: Option<End>,
    pub high: Option<End>,
    pub is_point: bool,
}

/// Disjoint, in rising order.
#[derive(Clone)]
pub(super) struct Ranges(pub Vec<Range>);

impl Ranges {
    pub fn all() -> Ranges {
        Ranges(vec![Range::default()])
    }

    pub fn new(signs: &Signs, literal: Literal) -> Ranges {
        let is_closed = literal.mask.has(Ordering::Equal);
        let mut open = literal.mask.has(signs.between[0]).then_some(None);
        let mut ranges = Vec::new();
        for (root, around) in signs.roots.iter().zip(signs.between.windows(2)) {
            let end =
                |inside| Some(End { at: root.clone(), is_closed, source: (literal.poly, inside) });
            let goes_on = literal.mask.has(around[1]);
            if is_closed && goes_on && open.is_some() {
                continue;
            }
            match open.take() {
                Some(low) => ranges.push(Range { low, high: end(around[0]), is_point: false }),
                None if is_closed && !goes_on => {
                    ranges.push(Range {
                        low: end(around[0]),
                        high: end(around[0]),
                        is_point: true,
                    });
                }
                None => {}
            }
            open = goes_on.then(|| end(around[1]));
        }
        ranges.extend(open.map(|low| Range { low, high: None, is_point: false }));
        Ranges(ranges)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn meet(&self, other: &Ranges, point: &Point) -> Option<Ranges> {
        // Whether the first end cuts off at least as much as the second.
        let is_tighter = |a: &Option<End>, b: &Option<End>, inward: Ordering| match (a, b) {
            (Some(a), Some(b)) => point
                .compare(&a.at, &b.at)
                .map(|order| order == inward || order.is_eq() && (!a.is_closed || b.is_closed)),
            _ => Some(b.is_none()),
        };
        let (mut found, mut these, mut those) = (Vec::new(), &self.0[..], &other.0[..]);
        while let ([a, later @ ..], [b, others @ ..]) = (these, those) {
            let low = if is_tighter(&a.low, &b.low, Ordering::Greater)? { &a.low } else { &b.low };
            let high = if is_tighter(&a.high, &b.high, Ordering::Less)? {
                these = later;
                &a.high
            } else {
                those = others;
                &b.high
            };
            let (order, is_closed) = match (low, high) {
                (Some(a), Some(b)) => (point.compare(&a.at, &b.at)?, a.is_closed && b.is_closed),
                _ => (Ordering::Less, false),
            };
            if order.is_lt() || order.is_eq() && is_closed {
                found.push(Range { low: low.clone(), high: high.clone(), is_point: order.is_eq() });
            }
        }
        Some(Ranges(found))
    }

    pub fn contains(&self, value: &Real, point: &Point) -> Option<bool> {
        let end = || Some(End { at: value.clone(), is_closed: true, source: (0, Ordering::Equal) });
        let single = Ranges(vec![Range { low: end(), high: end(), is_point: true }]);
        Some(!self.meet(&single, point)?.is_empty())
    }

    /// The wished value if it is a member; else a short rational, if there is one.
    pub fn sample(&self, wish: Option<&Rational>, point: &Point) -> Option<Real> {
        if let Some(wish) = wish.cloned().map(Real::Rational)
            && self.contains(&wish, point)?
        {
            return Some(wish);
        }
        let inside = |range: &Range| {
            let [low, high] = [&range.low, &range.high].map(|end| Some(&end.as_ref()?.at));
            if range.is_point { low?.rational() } else { point.between(low, high) }
        };
        let rationals = self.0.iter().filter_map(|range| Some((range.is_point, inside(range)?)));
        match rationals.min_by_key(|(is_point, value)| (*is_point, dlcert_algebra::bits(value))) {
            Some((_, value)) => Some(Real::Rational(value)),
            None => point.simplified(&self.0.first()?.low.as_ref()?.at),
        }
    }
}

/// The places of sets that have no common member, none of them needless, the early ones preferred.
pub(super) fn conflict(sets: &[&Ranges], point: &Point) -> Option<Vec<usize>> {
    let (mut chosen, mut base, mut limit) = (Vec::new(), Ranges::all(), sets.len());
    while !base.is_empty() {
        let mut common = base.clone();
        let mut is_last = |at: &usize| {
            let next = common.meet(sets[*at], point);
            next.is_none_or(|next| {
                common = next;
                common.is_empty()
            })
        };
        limit = (0..limit).find(&mut is_last)?;
        base = base.meet(sets[limit], point)?;
        chosen.insert(0, limit);
    }
    Some(chosen)
}
