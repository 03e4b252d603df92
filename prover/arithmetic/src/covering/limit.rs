//! Values just inside a strict bound, or very large ones. Whether such a value serves depends only
//! on the first coefficient of each polynomial that is not zero, whatever the degrees.

use super::Covering;
use super::existence::{Instance, Origin};
use super::lemma::Lemma;
use super::literal::{Literal, Mask};
use super::ranges::Ranges;
use crate::witness::Fact;
use dlcert_algebra::{Known, Poly, Rational, Var};

/// Where the value lies.
#[derive(Clone)]
pub(super) enum Limit {
    /// Where this polynomial, which is linear in the variable, is positive and small.
    Near(Poly),
    /// Where the variable, or its negation, is large.
    Far { rises: bool },
}

/// A positive multiple of a polynomial that is to be positive, in powers of the distance `y` from
/// the bound, or of the large value.
struct Expansion {
    literal: Literal,
    /// The multiple is this times the literal's polynomial, or times its negation.
    scale: Fact,
    /// The powers that would dominate, with coefficients that are zero at the point.
    weak: Vec<(usize, Fact)>,
    /// The power that does, and that its coefficient is positive.
    main: (usize, Fact),
    rest: Vec<(usize, Poly)>,
}

impl Expansion {
    /// That a bound on the sizes of the other coefficients is not negative.
    fn reach(&self) -> Fact {
        let parts = self.rest.iter().map(|(_, c)| Fact::one().plus(&Fact::square(c.clone())));
        Fact::sum(parts.map(|part| (Rational::ONE, part)))
    }
}

impl Covering<'_, '_> {
    /// The plainest limit within the ranges.
    pub(super) fn limit(&self, x: Var, allowed: &Ranges) -> Option<Limit> {
        let (first, last) = (allowed.0.first()?, allowed.0.last()?);
        if last.high.is_none() || first.low.is_none() {
            return Some(Limit::Far { rises: last.high.is_none() });
        }
        let ends = allowed.0.iter().flat_map(|range| range.low.iter().chain(&range.high));
        let lines = ends.filter(|end| !end.is_closed).map(|end| self.inward(end));
        lines.filter(|line| line.degree_in(x) == 1).min_by_key(Poly::weight).map(Limit::Near)
    }

    /// [`Covering::without`], by the value at which `y` or `1/y` is `1/(1 + sum of reach/main)`.
    pub(super) fn without_by_limit(
        &mut self,
        x: Var,
        own: &[Literal],
        limit: &Limit,
        mut lemma: Lemma,
    ) -> Option<Lemma> {
        let meter = self.meter;
        let distance = match limit {
            Limit::Near(line) => line.clone(),
            Limit::Far { rises } => {
                if *rises {
                    Poly::var(x)
                } else {
                    -&Poly::var(x)
                }
            }
        };
        let is_near = matches!(limit, Limit::Near(_));
        let expansions = own.iter().map(|it| self.expansion(x, *it, &distance, is_near));
        let expansions = expansions.collect::<Option<Vec<_>>>()?;
        // The product of the main coefficients, and each summand of the denominator times that.
        let curved: Vec<&Expansion> = expansions.iter().filter(|it| !it.rest.is_empty()).collect();
        let product = |skipped: Option<usize>| {
            let mut others = curved.iter().enumerate().filter(|(at, _)| Some(*at) != skipped);
            others
                .try_fold(Fact::one(), |product, (_, it)| product.metered_times(&it.main.1, meter))
        };
        let small = product(None)?;
        let share = |at: usize| curved[at].reach().metered_times(&product(Some(at))?, meter);
        let shares = (0..curved.len()).map(share).collect::<Option<Vec<_>>>()?;
        let all_but = |skipped: Option<usize>| {
            let others = shares.iter().enumerate().filter(|(at, _)| Some(*at) != skipped);
            Fact::sum(others.map(|(_, share)| (Rational::ONE, share.clone())))
        };
        let large = small.plus(&all_but(None));
        let (above, below) = if is_near { (&small, &large) } else { (&large, &small) };
        let poly = &distance.times(&below.poly, meter)? - &above.poly;
        let root = self.table.literal(&poly, Mask::ZERO);
        let equation = self.fact(root)?;
        let equation = equation.scaled(poly.leading()?.1 / equation.poly.leading()?.1);
        let negated = equation.scaled(Rational::NEG_ONE);
        // A polynomial is not negative if this fact is about its product with a positive one.
        let cancelled = |poly: Poly, factor: &Fact, product: Fact| {
            let known = product.known.max(Known::Nonnegative);
            Fact::lemma(poly, known, |denial| denial.times(factor).plus(&product))
        };
        let y = cancelled(distance.clone(), below, above.plus(&equation));
        let (one, sense) = (Poly::constant(1), if is_near { &negated } else { &equation });
        let off_one = if is_near { &one - &distance } else { &distance - &one };
        let off_one = cancelled(off_one, below, all_but(None).plus(sense));
        let mut place = 0;
        for expansion in &expansions {
            let (reach, main) = (expansion.reach().poly.clone(), &expansion.main.1);
            let margin = if expansion.rest.is_empty() {
                if is_near { main.clone() } else { main.metered_times(&y, meter)? }
            } else {
                let (others, factor) = (small.plus(&all_but(Some(place))), product(Some(place))?);
                place += 1;
                match is_near {
                    true => cancelled(
                        &main.poly - &reach.times(&distance, meter)?,
                        &factor,
                        others.metered_times(&y, meter)?.plus(sense),
                    ),
                    false => cancelled(
                        &main.poly.times(&distance, meter)? - &reach,
                        &factor,
                        others.plus(sense),
                    ),
                }
            };
            let positive = self.dominated(expansion, [&y, &off_one, &margin], is_near)?;
            lemma = self.resolved(lemma, expansion.literal, |this| {
                let denial = this
                    .fact(expansion.literal.negated())?
                    .metered_times(&expansion.scale, meter)?;
                let weight = -(positive.poly.leading()?.1 / denial.poly.leading()?.1);
                this.absurdity(positive.plus(&denial.scaled(weight)))
            })?;
        }
        let (unit, rises) = self.size(&distance.coefficient_in(x, 1))?;
        let (slope, offset) = (below.metered_times(&unit, meter)?, poly.coefficient_in(x, 0));
        let origin = Origin::Quotient(if rises { -&offset } else { offset }, slope.poly.clone());
        let condition =
            (slope.poly.degree() > 0).then(|| self.table.literal(&slope.poly, Mask::POSITIVE));
        let instance =
            Instance { literals: vec![root], conditions: Vec::from_iter(condition), origin };
        let lemma = self.introduced(x, &instance, lemma)?;
        let Some(condition) = condition else { return Some(lemma) };
        self.resolved(lemma, condition, |this| {
            let denial = this.fact(condition.negated())?.scaled(slope.poly.content());
            this.absurdity(denial.plus(&slope))
        })
    }

    fn expansion(
        &mut self,
        x: Var,
        literal: Literal,
        distance: &Poly,
        is_near: bool,
    ) -> Option<Expansion> {
        let poly = self.table.poly(literal).clone();
        let (coefficients, scale) = self.in_powers_of(x, &poly, distance)?;
        let mut terms: Vec<(usize, Poly)> = coefficients.into_iter().enumerate().collect();
        terms.retain(|(_, c)| !c.is_zero());
        if !is_near {
            terms.reverse();
        }
        let signs = terms.iter().map(|(_, c)| self.point.sign(c)).collect::<Option<Vec<_>>>()?;
        let first = signs.iter().position(|sign| sign.is_ne())?;
        (literal.mask.has(signs[first]) && (is_near || terms[first].0 > 0)).then_some(())?;
        if signs[first].is_lt() {
            terms.iter_mut().for_each(|(_, c)| *c = -&*c);
        }
        let rest = terms.split_off(first + 1);
        let main = terms.pop().and_then(|(n, c)| Some((n, self.shown(&c, Known::Positive)?)))?;
        let weak = terms.iter().map(|(n, c)| Some((*n, self.shown(c, Known::Nonnegative)?)));
        Some(Expansion { literal, scale, weak: weak.collect::<Option<_>>()?, main, rest })
    }

    /// That the expansion is positive, given that `y` is, that it lies on its side of one, and that
    /// the main term outweighs the reach of the rest.
    fn dominated(
        &self,
        expansion: &Expansion,
        [y, off_one, margin]: [&Fact; 3],
        is_near: bool,
    ) -> Option<Fact> {
        let meter = self.meter;
        let power =
            |n: usize| (0..n).try_fold(Fact::one(), |power, _| power.metered_times(y, meter));
        // The distance of `y^n` from one.
        let gap = |n: usize| {
            let powers =
                (0..n).map(|k| Some((Rational::ONE, power(k)?))).collect::<Option<Vec<_>>>()?;
            Fact::sum(powers).metered_times(off_one, meter)
        };
        let (main, half) = (expansion.main.0, Rational::from(1) / Rational::from(2));
        let three_quarters = Rational::from(3) / Rational::from(4);
        let mut sum =
            margin.metered_times(&power(if is_near { main } else { main - 1 })?, meter)?;
        for (n, c) in &expansion.weak {
            sum = sum.plus(&c.metered_times(&power(*n)?, meter)?);
        }
        for (n, c) in &expansion.rest {
            let (excess, shift) = if is_near {
                // c z + 1 + c^2, where z is a power of y
                let z = power(n - main - 1)?;
                let square = Fact::square(c + &z.poly.scaled(&half));
                let strict = z.metered_times(&z, meter)?.scaled(three_quarters.clone());
                (square.plus(&gap(2 * (n - main - 1))?).plus(&strict), main + 1)
            } else {
                // c + (1 + c^2) z
                let growth = Fact::one()
                    .plus(&Fact::square(c.clone()))
                    .metered_times(&gap(main - 1 - n)?, meter)?;
                let square = Fact::square(c + &Poly::constant(half.clone()));
                (square.plus(&Fact::one().scaled(three_quarters.clone())).plus(&growth), *n)
            };
            sum = sum.plus(&excess.metered_times(&power(shift)?, meter)?);
        }
        Some(sum)
    }
}
