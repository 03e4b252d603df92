//! Elimination of one variable of degree one or two, with a case split wherever the sign of a
//! coefficient matters. Every consequence has a small witness.

use super::Arithmetic;
use super::constraint::Literal;
use crate::witness::Fact;
use dlcert_algebra::{Poly, Rational, Var};
use dlcert_formats::Proof;
use dlcheck::syntax::Relation;
use std::collections::BTreeSet;

/// A variable whose elimination would make more terms than this stays.
const HIGHEST_PRICE: u64 = 20_000;

/// The variable that seems cheapest to eliminate.
pub(super) fn easiest_variable(literals: &[Literal]) -> Option<Var> {
    let variables: BTreeSet<Var> =
        literals.iter().flat_map(|l| l.variables.iter().copied()).collect();
    let priced = variables.into_iter().filter_map(|x| Some((price(x, literals)?, x)));
    priced.min().filter(|(price, _)| *price <= HIGHEST_PRICE).map(|(_, x)| x)
}

/// Roughly the number of terms that elimination makes.
fn price(x: Var, literals: &[Literal]) -> Option<u64> {
    let with: Vec<&Literal> = literals.iter().filter(|literal| literal.mentions(x)).collect();
    let degrees = || with.iter().map(|literal| u64::from(literal.poly.degree_in(x)));
    let equations = with.iter().filter(|literal| literal.relation == Relation::Eq);
    let lowest_equation = equations.map(|literal| literal.poly.degree_in(x)).min();
    let factor = match (lowest_equation, degrees().max()?) {
        (Some(1), _) => 1,
        (_, 1) => 2,
        (Some(2), _) => 6,
        // Two quadratic inequalities say more than is kept of them here.
        (_, 2) => 6 * (degrees().filter(|degree| *degree == 2).count() as u64).pow(3),
        _ => return None,
    };
    let splits =
        with.iter().filter(|literal| leading(&literal.poly, x).degree() > 0).count() as u64;
    let size: u64 = with
        .iter()
        .zip(degrees())
        .map(|(literal, degree)| literal.poly.weight() * degree * degree)
        .sum();
    Some(factor * (1 + splits) * size * with.len() as u64)
}

fn leading(poly: &Poly, x: Var) -> Poly {
    poly.coefficients_in(x).pop().unwrap_or_default()
}

/// A fact about `x`, and that the size of its leading coefficient is positive.
#[derive(Clone)]
struct Bound {
    fact: Fact,
    size: Fact,
    degree: u32,
    /// Whether the leading coefficient is positive.
    rises: bool,
}

impl Bound {
    /// The sum of multiples of the two in which the leading terms cancel.
    fn cancel(&self, other: &Bound) -> Fact {
        if self.size.poly == other.size.poly {
            return self.fact.plus(&other.fact);
        }
        self.fact.times(&other.size).plus(&other.fact.times(&self.size))
    }
}

/// Goes on with the consequences so far, and the cases that were assumed for them.
type Finish<'a> = &'a dyn Fn(&[Fact], &[Literal]) -> Option<Proof>;

/// One elimination; `close` refutes what is left.
pub(super) struct Elimination<'a, 'm> {
    pub arithmetic: &'a Arithmetic<'m>,
    pub x: Var,
    pub close: &'a dyn Fn(&[Literal]) -> Option<Proof>,
}

impl Elimination<'_, '_> {
    pub fn run(&self, literals: &[Literal]) -> Option<Proof> {
        let (arithmetic, x) = (self.arithmetic, self.x);
        let (mut with, rest): (Vec<Literal>, Vec<Literal>) =
            literals.iter().cloned().partition(|l| l.mentions(x));
        arithmetic.meter.spend(5 + with.iter().map(|l| l.poly.weight()).sum::<u64>().pow(2) / 4)?;
        with.sort_by_key(|literal| (literal.relation != Relation::Eq, literal.poly.degree_in(x)));
        let mut bounds: Vec<Bound> = Vec::new();
        for literal in &with {
            let others = || literals.iter().filter(|other| other.signed != literal.signed).cloned();
            let replace = |fact: Fact| {
                arithmetic
                    .derive(&[fact], &|new| self.run(&others().chain(new).collect::<Vec<_>>()))
            };
            let (fact, degree) = (arithmetic.fact(&literal.signed)?, literal.poly.degree_in(x));
            if literal.relation == Relation::Ne {
                return arithmetic.by_sign(&literal.poly, &|case| match case.relation {
                    Relation::Eq => arithmetic
                        .clash(&fact, &arithmetic.fact(&case.signed)?.multiple(case.poly.clone())),
                    _ => self.run(&others().chain([case]).collect::<Vec<_>>()),
                });
            }
            if let Some(equation) =
                bounds.first().filter(|first| first.fact.is_equation() && first.degree <= degree)
            {
                return replace(self.remainder(&fact, equation));
            }
            let top = leading(&fact.poly, x);
            let Some(size) = self.known_sign(&top, &rest) else {
                return arithmetic.by_sign(
                    &top.scaled(&(Rational::ONE / top.content())),
                    &|case| {
                        let extended = [literals, &[case]].concat();
                        arithmetic.refute_plainly(&extended).or_else(|| self.run(&extended))
                    },
                );
            };
            let rises = size.poly == top;
            if size.is_equation() {
                let power = Poly::var(x).pow(degree);
                return replace(fact.plus(&size.multiple(if rises { -&power } else { power })));
            }
            bounds.push(Bound { fact, size, degree, rises });
        }
        self.project(&bounds, &rest)
    }

    /// That `poly` or its negation is positive or zero, if it is constant or a literal says so.
    fn known_sign(&self, poly: &Poly, literals: &[Literal]) -> Option<Fact> {
        let size = |c: Rational| if c < Rational::ZERO { -c } else { c };
        if let Some(c) = poly.as_constant() {
            return Some(Fact::one().scaled(size(c)));
        }
        let mut decided =
            literals.iter().filter(|l| matches!(l.relation, Relation::Eq | Relation::Gt));
        decided.find_map(|literal| {
            let ratio = poly.leading()?.1 / literal.poly.leading()?.1;
            (literal.poly.scaled(&ratio) == *poly)
                .then(|| Some(self.arithmetic.fact(&literal.signed)?.scaled(size(ratio))))?
        })
    }

    /// One step of pseudo-division by an equation.
    fn remainder(&self, fact: &Fact, equation: &Bound) -> Fact {
        let shift = Poly::var(self.x).pow(fact.poly.degree_in(self.x) - equation.degree);
        let top = &leading(&fact.poly, self.x) * &shift;
        let (whole, left) = top.divide(std::slice::from_ref(&equation.size.poly));
        let (scaled, factor) = if left.is_zero() {
            (fact.clone(), whole[0].clone())
        } else {
            (fact.times(&equation.size), top)
        };
        scaled.plus(&equation.fact.multiple(if equation.rises { -&factor } else { factor }))
    }

    /// An equation counts as two inequalities. A linear one is alone by now, and says nothing.
    fn project(&self, bounds: &[Bound], rest: &[Literal]) -> Option<Proof> {
        let mirrored = |bound: &Bound| Bound {
            fact: bound.fact.scaled(Rational::NEG_ONE),
            rises: !bound.rises,
            ..bound.clone()
        };
        let of_degree = |degree| bounds.iter().filter(move |bound| bound.degree == degree);
        let mut linear: Vec<Bound> =
            of_degree(1).filter(|bound| !bound.fact.is_equation()).cloned().collect();
        let equations = of_degree(2).filter(|bound| bound.fact.is_equation());
        let quadratic: Vec<Bound> = of_degree(2).cloned().chain(equations.map(mirrored)).collect();
        let mut facts = Vec::new();
        for fact in resolvents(&quadratic).into_iter().filter(|fact| !fact.poly.is_zero()) {
            match (fact.poly.degree_in(self.x), leading(&fact.poly, self.x)) {
                (0, _) => facts.push(fact),
                (_, top) => {
                    let size = self.known_sign(&top, rest).filter(Fact::is_strict);
                    linear.extend(size.map(|size| Bound {
                        fact,
                        rises: size.poly == top,
                        size,
                        degree: 1,
                    }));
                }
            }
        }
        self.by_quadratics(&quadratic, &linear, &facts, rest)
    }

    /// Splits at the vertex of each parabola. On either side it is monotone, and so bounds `x` as
    /// a linear fact does.
    fn by_quadratics(
        &self,
        quadratic: &[Bound],
        linear: &[Bound],
        facts: &[Fact],
        rest: &[Literal],
    ) -> Option<Proof> {
        let arithmetic = self.arithmetic;
        let Some((first, later)) = quadratic.split_first() else {
            let facts = [facts, &resolvents(linear)].concat();
            return arithmetic.derive(&facts, &|derived| (self.close)(&[rest, &derived].concat()));
        };
        // With the slope s and the discriminant D, this is s^2 - D if it rises, and else D - s^2.
        let gap = first.fact.times(&first.size).scaled(4.into());
        let slope = first.fact.poly.derivative(self.x);
        let slope = if first.rises { slope } else { -&slope };
        let mut facts = facts.to_vec();
        facts.extend((!first.rises).then(|| gap.plus(&Fact::square(slope.clone()))));
        if linear.is_empty() {
            return self.by_quadratics(later, linear, &facts, rest);
        }
        let on_side = |side: Literal| {
            let fact = arithmetic.fact(&side.signed)?;
            let distance = Bound {
                rises: fact.poly == slope,
                fact,
                size: first.size.scaled(2.into()),
                degree: 1,
            };
            let opposed =
                linear.iter().filter(|bound| (bound.rises == distance.rises) != first.rises);
            let linear = [linear, std::slice::from_ref(&distance)].concat();
            let finish = |facts: &[Fact], cases: &[Literal]| {
                self.by_quadratics(later, &linear, facts, &[rest, cases].concat())
            };
            self.against(&gap, &distance, &opposed.collect::<Vec<_>>(), (&facts, &[]), &finish)
        };
        arithmetic.split(&arithmetic.sign(&slope, Relation::Ge), &on_side, &on_side)
    }

    /// Writes each linear bound as `b - a d` or `b + a d`, with the distance `d >= 0` from the
    /// vertex and `a > 0`, and squares it to cancel the `d^2` of `gap`.
    fn against(
        &self,
        gap: &Fact,
        distance: &Bound,
        bounds: &[&Bound],
        (facts, cases): (&[Fact], &[Literal]),
        finish: Finish,
    ) -> Option<Proof> {
        let Some((bound, later)) = bounds.split_first() else { return finish(facts, cases) };
        let arithmetic = self.arithmetic;
        let (scaled, reach) = (bound.fact.times(&distance.size), distance.fact.times(&bound.size));
        arithmetic.meter.spend(scaled.poly.weight().pow(2))?;
        let go_on = |conjugate: Option<Fact>, case: Option<Literal>| {
            let squared = conjugate
                .map(|other| scaled.times(&other).plus(&gap.times(&bound.size).times(&bound.size)));
            let facts: Vec<Fact> = facts.iter().cloned().chain(squared).collect();
            let cases: Vec<Literal> = cases.iter().cloned().chain(case).collect();
            self.against(gap, distance, later, (&facts, &cases), finish)
        };
        if bound.rises != distance.rises {
            return go_on(Some(scaled.plus(&reach.scaled(2.into()))), None);
        }
        // Where `b > 0`, the bound `b + a d` holds for every distance.
        let offset = &scaled.poly - &reach.poly;
        arithmetic.split(
            &arithmetic.sign(&offset, Relation::Le),
            &|case| {
                let conjugate = scaled.plus(&arithmetic.fact(&case.signed)?.scaled(2.into()));
                go_on(Some(conjugate), Some(case))
            },
            &|case| go_on(None, Some(case)),
        )
    }
}

/// Fourier-Motzkin elimination of the leading terms.
fn resolvents(bounds: &[Bound]) -> Vec<Fact> {
    let (rising, falling): (Vec<&Bound>, Vec<&Bound>) =
        bounds.iter().partition(|bound| bound.rises);
    rising.iter().flat_map(|lower| falling.iter().map(|upper| lower.cancel(upper))).collect()
}
