//! Why some literals leave no value for a variable, in terms of the variables before it.
//!
//! For degrees one and two this is virtual substitution, with the point choosing the one case that
//! matters. Its lemmas come from a finite set, so the search ends.

use super::Covering;
use super::lemma::{Lemma, Why};
use super::literal::{Literal, Mask, is_even_in};
use super::ranges::{Ranges, conflict};
use crate::witness::Fact;
use dlcert_algebra::{Known, Monomial, Poly, Rational, Var};

/// Each split adds a bound. Only bisection comes near this.
const MOST_BOUNDS: usize = 24;

/// A fact about `x` whose leading coefficient is not zero at the point.
#[derive(Clone)]
pub(super) struct Bound {
    pub fact: Fact,
    /// Otherwise even an equation counts only as not negative.
    is_equation: bool,
    pub degree: u32,
    /// For a parabola that opens upward: that its derivative, or the negation, is not negative.
    slope: Option<Fact>,
    pub ranges: Ranges,
}

/// Changes the bounds of a case, given the one that the case adds.
type Adjust<'f, C> = &'f dyn Fn(&C, &mut [Bound], &Bound) -> Option<()>;

impl Bound {
    fn lead(&self, x: Var) -> Poly {
        self.fact.poly.coefficient_in(x, self.degree)
    }
}

/// A few bounds that leave no value, of degrees as low as can be.
pub(super) fn core(bounds: &[Bound], covering: &Covering) -> Option<Vec<Bound>> {
    let mut sorted: Vec<&Bound> = bounds.iter().collect();
    sorted.sort_by_key(|bound| (bound.degree, bound.fact.poly.terms().len()));
    let sets: Vec<&Ranges> = sorted.iter().map(|bound| &bound.ranges).collect();
    Some(conflict(&sets, &covering.point)?.into_iter().map(|at| sorted[at].clone()).collect())
}

impl Covering<'_, '_> {
    /// A lemma of some of these literals, and of others without `x` that hold at the point.
    pub(super) fn explain(&mut self, x: Var, literals: &[Literal]) -> Option<Lemma> {
        let clash =
            |last: &Literal| literals.iter().find(|it| it.excludes(*last)).map(|it| [*it, *last]);
        if let Some([a, b]) = literals.last().and_then(clash) {
            return self.clash(a, b);
        }
        let mut sorted = literals.to_vec();
        sorted.sort_by_cached_key(|literal| {
            let poly = self.table.poly(*literal);
            let is_solved = literal.mask == Mask::ZERO && poly.degree_in(x) == 1;
            (!is_solved, poly.degree_in(x), literal.mask != Mask::ZERO, poly.terms().len())
        });
        self.meter.spend(2 + 2 * sorted.len() as u64)?;
        let sets = sorted.iter().map(|it| self.ranges(*it, x)).collect::<Option<Vec<_>>>()?;
        let places = conflict(&sets.iter().collect::<Vec<_>>(), &self.point)?;
        let mut chosen: Vec<Literal> = places.into_iter().map(|at| sorted[at]).collect();
        let degree = |literal: &Literal| self.table.poly(*literal).degree_in(x);
        let is_solved = chosen.iter().any(|it| it.mask == Mask::ZERO && degree(it) <= 2);
        if !is_solved
            && chosen.iter().any(|it| degree(it) > 2)
            && chosen.iter().all(|it| self.table.is_univariate(*it))
        {
            let given = chosen.iter().map(|literal| self.signed(*literal)).collect();
            return Some(Lemma::new(chosen, Why::Univariate(given)));
        }
        if let Some(at) = chosen.iter().position(|literal| literal.mask == Mask::NONZERO) {
            let nonzero = chosen.remove(at);
            let [above, below] =
                [Mask::POSITIVE, Mask::NEGATIVE].map(|mask| Literal { mask, ..nonzero });
            let case = |this: &mut Self, side| this.explain(x, &[&chosen[..], &[side]].concat());
            let positive = case(self, above)?;
            return self.resolved(positive, above, |this| {
                let negative = case(this, below)?;
                this.resolved(negative, below, |this| {
                    let product = this.fact(above.negated())?.times(&this.fact(below.negated())?);
                    let square = this.fact(nonzero)?;
                    this.absurdity(product.plus(&square))
                })
            });
        }
        if chosen.iter().all(|it| is_even_in(self.table.poly(*it), x)) {
            return self.by_square(x, &chosen);
        }
        let mut bounds = Vec::new();
        for literal in chosen {
            let fact = self.fact(literal)?;
            bounds.push(self.bound(x, fact, literal.mask == Mask::ZERO)?);
        }
        self.by_equations(x, bounds)
    }

    /// Where only even powers occur, `x^2` serves as the variable, at half the degrees.
    fn by_square(&mut self, x: Var, literals: &[Literal]) -> Option<Lemma> {
        let square = Fact::square(Poly::var(x));
        let definition = Fact::definition(&square.poly, &mut self.arithmetic.atoms.borrow_mut());
        let u = definition.poly.variables().into_iter().find(|u| *u != x)?;
        let mut facts = vec![(square, false)];
        for literal in literals {
            facts.push((self.fact(*literal)?, literal.mask == Mask::ZERO));
        }
        let mut bounds = Vec::new();
        for (fact, is_equation) in facts {
            let halved: Vec<Poly> = fact.poly.coefficients_in(x).into_iter().step_by(2).collect();
            self.meter.spend(3 * fact.poly.weight())?;
            let change = &Poly::in_powers(u, &halved) - &fact.poly;
            let factor = change.divide(std::slice::from_ref(&definition.poly)).0.pop()?;
            bounds.push(self.bound(u, fact.plus(&definition.multiple(factor)), is_equation)?);
        }
        self.by_equations(u, bounds)
    }

    /// Two literals about one polynomial that allow no common sign.
    fn clash(&mut self, a: Literal, b: Literal) -> Option<Lemma> {
        let (a, b) = if a.mask == Mask::ZERO { (b, a) } else { (a, b) };
        let (first, second) = (self.fact(a)?, self.fact(b)?);
        self.absurdity(first.plus(&match a.mask {
            Mask::NONZERO => second.multiple(-&second.poly),
            _ if first.poly == second.poly => second.scaled(Rational::NEG_ONE),
            _ => second,
        }))
    }

    fn bound(&mut self, x: Var, mut fact: Fact, is_equation: bool) -> Option<Bound> {
        self.meter.spend(2 + 2 * fact.poly.weight())?;
        let mask = match fact.known {
            _ if is_equation => Mask::ZERO,
            Known::Positive => Mask::POSITIVE,
            _ => Mask::NONNEGATIVE,
        };
        let literal = self.table.literal(&fact.poly, mask);
        let (degree, ranges) =
            (self.line(literal.poly, x)?.degree as u32, self.ranges(literal, x)?);
        while let top = fact.poly.degree_in(x)
            && top > degree
        {
            let zero = self.shown(&fact.poly.coefficient_in(x, top), Known::Zero)?;
            fact = fact.plus(&zero.multiple(-&power(x, top)));
        }
        Some(Bound { fact, is_equation, degree, slope: None, ranges })
    }

    /// Lowers the other degrees below that of an equation, which then counts as two inequalities.
    fn by_equations(&mut self, x: Var, bounds: Vec<Bound>) -> Option<Lemma> {
        let mut bounds = core(&bounds, self)?;
        let Some(first) = bounds.iter().position(|bound| bound.is_equation && bound.degree > 0)
        else {
            return self.by_inequalities(x, &bounds);
        };
        let equation = bounds.remove(first);
        let Some(at) = bounds.iter().position(|other| other.degree >= equation.degree) else {
            for weight in [Rational::ONE, Rational::NEG_ONE] {
                bounds.push(self.bound(x, equation.fact.scaled(weight), false)?);
            }
            return self.by_equations(x, bounds);
        };
        let (other, lead) = (bounds.remove(at), equation.lead(x));
        let mut fact = other.fact;
        while let top = fact.poly.degree_in(x)
            && top >= equation.degree
        {
            let excess = &fact.poly.coefficient_in(x, top) * &power(x, top - equation.degree);
            self.meter.spend(fact.poly.weight() + excess.weight() * equation.fact.poly.weight())?;
            let quotient = match excess.exact_quotient(&lead) {
                Some(quotient) => quotient,
                None if fact.is_equation() && other.is_equation => {
                    fact = fact.multiple(lead.clone());
                    // The lemma needs no sign of the factor, as the product is zero in any case.
                    excess
                }
                None => {
                    let (size, is_positive) = self.size(&lead)?;
                    fact = fact.metered_times(&size, self.meter)?;
                    if is_positive { excess } else { -&excess }
                }
            };
            fact = fact.plus(&equation.fact.multiple(-&quotient));
        }
        bounds.extend([equation, self.bound(x, fact, other.is_equation)?]);
        self.by_equations(x, bounds)
    }

    /// Splits at the vertex of each parabola that opens upward. Then every bound allows an
    /// interval, so that two suffice.
    pub(super) fn by_inequalities(&mut self, x: Var, bounds: &[Bound]) -> Option<Lemma> {
        (bounds.len() < MOST_BOUNDS).then_some(())?;
        self.meter.spend(2 * bounds.len() as u64)?;
        let core = core(bounds, self)?;
        if core.iter().any(|bound| bound.degree > 2) {
            return self.by_bisection(x, bounds, &core);
        }
        let mut sizes = Vec::new();
        for bound in &core {
            if bound.degree == 0 {
                return self.contradiction(&bound.fact);
            }
            let (size, rises) = self.size(&bound.lead(x))?;
            if bound.degree == 2 && rises && bound.slope.is_none() {
                return self.by_vertex(x, bounds, bound);
            }
            sizes.push((size, rises));
        }
        let meter = self.meter;
        let fact = match (core.as_slice(), sizes.as_slice()) {
            ([parabola], [(size, _)]) => {
                let slope = parabola.fact.poly.derivative(x);
                meter.spend(slope.weight().pow(2) / 3)?;
                parabola
                    .fact
                    .metered_times(size, meter)?
                    .scaled(4.into())
                    .plus(&Fact::square(slope))
            }
            ([a, b], [(first, up), (second, also_up)]) if a.degree == b.degree => {
                let (first, second) = without_shared_factor(first, second);
                let (p, q) =
                    (a.fact.metered_times(&second, meter)?, b.fact.metered_times(&first, meter)?);
                if up == also_up {
                    // On either side of where they cross, one parabola implies the other.
                    let gap = if p.is_strict() { &q.poly - &p.poly } else { &p.poly - &q.poly };
                    return self.by_cases(x, bounds, &gap, &|_, _, _| Some(()));
                }
                if a.degree == 2 {
                    let sum = self.bound(x, p.plus(&q), false)?;
                    return self.by_inequalities(x, &[bounds, &[sum]].concat());
                }
                p.plus(&q)
            }
            ([line, parabola], [(unit, _), (size, _)]) => match &parabola.slope {
                None => return self.by_taylor(x, parabola, line),
                // The parabola falls from its value at the line's root.
                Some(slope) => {
                    let value = parabola.fact.metered_times(&unit.times(unit), meter)?;
                    let rate = slope
                        .metered_times(unit, meter)?
                        .plus(&line.fact.metered_times(size, meter)?);
                    value.plus(&rate.metered_times(&line.fact, meter)?)
                }
            },
            _ => return None,
        };
        self.contradiction(&fact)
    }

    fn by_vertex(&mut self, x: Var, bounds: &[Bound], parabola: &Bound) -> Option<Lemma> {
        self.by_cases(x, bounds, &parabola.fact.poly.derivative(x), &|this, bounds, side| {
            let own = bounds.iter_mut().find(|it| it.fact.address() == parabola.fact.address())?;
            own.ranges = own.ranges.meet(&side.ranges, &this.point)?;
            own.slope = Some(side.fact.clone());
            Some(())
        })
    }

    /// Adds the bound that the polynomial is not negative, and then that it is negative.
    pub(super) fn by_cases(
        &mut self,
        x: Var,
        bounds: &[Bound],
        poly: &Poly,
        adjust: Adjust<Self>,
    ) -> Option<Lemma> {
        (poly.degree_in(x) > 0).then_some(())?;
        let literal = self.table.literal(poly, Mask::NONNEGATIVE);
        let case = |this: &mut Self, literal| {
            let fact = this.fact(literal)?.scaled(poly.content());
            let (side, mut bounds) = (this.bound(x, fact, false)?, bounds.to_vec());
            adjust(this, &mut bounds, &side)?;
            bounds.push(side);
            this.by_inequalities(x, &bounds)
        };
        let first = case(self, literal)?;
        self.resolved(first, literal, |this| case(this, literal.negated()))
    }

    /// The coefficients of a multiple of the polynomial in powers of a linear one, and that the
    /// factor is positive.
    pub(super) fn in_powers_of(
        &mut self,
        x: Var,
        poly: &Poly,
        line: &Poly,
    ) -> Option<(Vec<Poly>, Fact)> {
        let ((unit, rises), meter) = (self.size(&line.coefficient_in(x, 1))?, self.meter);
        // With `x` for the line's value, this is the old `x` times the unit.
        let old = &Poly::var(x) - &line.coefficient_in(x, 0);
        let old = if rises { old } else { -&old };
        let mut coefficients = poly.coefficients_in(x);
        let (mut sum, mut scale) = (coefficients.pop()?, Fact::one());
        for c in coefficients.iter().rev() {
            scale = scale.metered_times(&unit, meter)?;
            sum = &sum.times(&old, meter)? + &c.times(&scale.poly, meter)?;
        }
        Some((sum.coefficients_in(x), scale))
    }

    /// Writes the bound in powers of a linear one. `None` unless each power can only lower it, from
    /// a value at which it already fails.
    pub(super) fn by_taylor(&mut self, x: Var, bound: &Bound, line: &Bound) -> Option<Lemma> {
        let meter = self.meter;
        let (coefficients, scale) = self.in_powers_of(x, &bound.fact.poly, &line.fact.poly)?;
        let mut rest = Vec::new();
        for (n, c) in coefficients.iter().enumerate().skip(1) {
            let known =
                if n == bound.degree as usize { Known::Positive } else { Known::Nonnegative };
            rest.push(self.shown(&-c, known)?);
        }
        let horner = |higher: Fact, c: &Fact| higher.plus(c).metered_times(&line.fact, meter);
        let rest = rest.iter().try_rfold(Fact::sum([]), horner)?;
        self.contradiction(&bound.fact.metered_times(&scale, meter)?.plus(&rest))
    }
}

fn power(x: Var, exponent: u32) -> Poly {
    Poly::monomial(Monomial::new([(x, exponent)]))
}

/// Two positive numbers in the same ratio, which are constants if that is one.
fn without_shared_factor(a: &Fact, b: &Fact) -> (Fact, Fact) {
    if a.poly.normal() != b.poly.normal() {
        return (a.clone(), b.clone());
    }
    (Fact::one().scaled(a.poly.content()), Fact::one().scaled(b.poly.content()))
}
