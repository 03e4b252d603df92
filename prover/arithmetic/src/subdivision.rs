//! Divides space into boxes, until on each some literal is plainly false.

use super::Arithmetic;
use super::bernstein::{End, Side, bounded_below, lower_bound};
use super::constraint::Literal;
use super::univariate::coprime_factors;
use crate::witness::Fact;
use dashu_base::Abs;
use dlcert_algebra::Known;
use dlcert_algebra::{Monomial, Poly, Rational, Var, rational_term, to_float};
use dlcert_formats::Proof;
use dlcheck::syntax::Relation;
use std::collections::BTreeSet;

/// The number of boxes grows exponentially with that of the variables.
const MOST_VARIABLES: usize = 4;
/// Roots in one variable can always be told apart, but it may take long; where surfaces touch, no
/// box is ever small enough.
const MOST_CUTS_OF_A_LINE: u32 = 250;
const MOST_CUTS_OF_A_SIDE: u32 = 12;

pub(super) struct Subdivision<'a, 'm> {
    pub arithmetic: &'a Arithmetic<'m>,
    literals: &'a [Literal],
    pub facts: Vec<Fact>,
    /// For one variable only: see [`coprime_factors`].
    pub factors: Vec<Poly>,
}

impl Arithmetic<'_> {
    pub(super) fn by_subdivision(&self, literals: &[Literal]) -> Option<Proof> {
        let variables: BTreeSet<Var> =
            literals.iter().flat_map(|l| l.variables.iter().copied()).collect();
        (variables.len() <= MOST_VARIABLES).then_some(())?;
        let facts: Vec<Fact> =
            literals.iter().map(|l| self.fact(&l.signed)).collect::<Option<_>>()?;
        let sides: Vec<Side> = variables.into_iter().map(|x| widest_side(x, &facts)).collect();
        let factors = match sides.as_slice() {
            [only] => coprime_factors(
                literals.iter().map(|l| l.poly.clone()).collect(),
                only.x,
                self.meter,
            )?,
            _ => Vec::new(),
        };
        Subdivision { arithmetic: self, literals, facts, factors }.close(&sides)
    }
}

/// The range that linear inequalities in `x` alone allow. It is never just one point.
pub(super) fn widest_side(x: Var, facts: &[Fact]) -> Side {
    let mut side = Side { x, lower: None, upper: None, cuts: 0 };
    for fact in facts.iter().filter(|fact| fact.poly.degree() == 1 && !fact.is_equation()) {
        if fact.poly.variables() == BTreeSet::from([x]) {
            side = narrowed(&side, fact).unwrap_or(side);
        }
    }
    side
}

/// `None` unless the bound lies strictly inside the side.
fn narrowed(side: &Side, bound: &Fact) -> Option<Side> {
    let slope = bound.poly.leading()?.1;
    let at = -bound.poly.coefficient(&Monomial::default()) / slope;
    let is_inside = side.lower.as_ref().is_none_or(|end| end.at < at)
        && side.upper.as_ref().is_none_or(|end| at < end.at);
    let end =
        is_inside.then(|| End { at, fact: bound.scaled(Rational::ONE / slope.clone().abs()) })?;
    Some(match *slope > Rational::ZERO {
        true => Side { lower: Some(end), ..side.clone() },
        false => Side { upper: Some(end), ..side.clone() },
    })
}

pub(super) fn middle(side: &Side) -> Rational {
    let reach = |end: &End| end.at.clone().abs().max(Rational::ONE);
    match (&side.lower, &side.upper) {
        (Some(lower), Some(upper)) => (&lower.at + &upper.at) / Rational::from(2),
        (Some(end), None) => &end.at + reach(end),
        (None, Some(end)) => &end.at - reach(end),
        (None, None) => Rational::ZERO,
    }
}

impl Subdivision<'_, '_> {
    fn close(&self, sides: &[Side]) -> Option<Proof> {
        let arithmetic = self.arithmetic;
        arithmetic.meter.spend(10)?;
        if let Some(proof) = self.by_one_literal(sides).or_else(|| self.by_factors(sides)) {
            return Some(proof);
        }
        let most_cuts = if sides.len() == 1 { MOST_CUTS_OF_A_LINE } else { MOST_CUTS_OF_A_SIDE };
        let (place, side) = sides
            .iter()
            .enumerate()
            .min_by_key(|(_, side)| side.cuts)
            .filter(|(_, side)| side.cuts < most_cuts)?;
        let half = |bound: Literal| {
            let mut sides = sides.to_vec();
            sides[place] =
                Side { cuts: side.cuts + 1, ..narrowed(side, &arithmetic.fact(&bound.signed)?)? };
            self.close(&sides)
        };
        let cut = arithmetic.atom(side.x).compare(Relation::Le, &rational_term(&middle(side)));
        arithmetic.split(&cut, &half, &half)
    }

    fn by_one_literal(&self, sides: &[Side]) -> Option<Proof> {
        let centre: Vec<(Var, f64)> =
            sides.iter().map(|side| (side.x, to_float(&middle(side)))).collect();
        let at_centre =
            |x: Var| centre.iter().find(|(y, _)| x == *y).map_or(0.0, |(_, value)| *value);
        self.literals.iter().zip(&self.facts).find_map(|(literal, fact)| {
            let (value, size) = literal.measure(at_centre);
            let opposite = match literal.known {
                Known::Nonzero => return None,
                Known::Zero if value > 0.0 => fact.poly.clone(),
                _ if value > 1e-9 * size => return None,
                _ => -&fact.poly,
            };
            self.arithmetic.clash(fact, &self.on_box(&opposite, !fact.is_strict(), sides)?)
        })
    }

    /// That the polynomial is not negative on the box, or positive if that is asked for.
    pub fn on_box(&self, poly: &Poly, strictly: bool, sides: &[Side]) -> Option<Fact> {
        let meter = self.arithmetic.meter;
        let bound =
            lower_bound(poly, sides, meter).filter(|bound| !strictly || !bound.is_zero())?;
        bounded_below(poly, if strictly { bound } else { Rational::ZERO }, sides, meter)
    }
}
