//! Conjunctions of polynomial bounds, in which each monomial counts as an unknown of its own.

use dlcert_algebra::Meter;
use dlcert_algebra::simplex::{Minimum, minimise};
use dlcert_algebra::{Monomial, Poly, Rational, Row, Var};
use std::collections::{BTreeMap, BTreeSet};

/// `<= value` or `< value`. The smaller bound is the tighter one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Bound {
    pub value: Rational,
    pub is_reached: bool,
}

impl Bound {
    pub fn weak(value: Rational) -> Bound {
        Bound { value, is_reached: true }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Supremum {
    /// The region has no point.
    Empty,
    Finite(Bound),
    Infinite,
}

/// What a fact rests on, apart from the model's own text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reason {
    /// The bound on this template in the invariant of the mode in which the branch starts.
    Invariant(usize),
    /// One of the branch's differential cuts.
    Cut(usize),
    /// The bound on this template, among several that are to be kept together.
    Joint(usize),
}

pub(super) type Reasons = BTreeSet<Reason>;

/// A bound on a polynomial that has no constant term.
#[derive(Clone, Debug)]
pub(super) struct Constraint {
    pub poly: Poly,
    pub bound: Bound,
    pub reasons: Reasons,
}

impl Constraint {
    pub fn new(poly: &Poly, bound: Bound) -> Constraint {
        let constant = poly.coefficient(&Monomial::default());
        let poly = poly - &Poly::constant(constant.clone());
        let bound = Bound { value: bound.value - constant, ..bound };
        Constraint { poly, bound, reasons: Reasons::new() }
    }

    /// `poly <= 0`, or `poly < 0`.
    pub fn below_zero(poly: &Poly, is_reached: bool) -> Constraint {
        Constraint::new(poly, Bound { value: Rational::ZERO, is_reached })
    }

    pub fn because(self, reasons: impl IntoIterator<Item = Reason>) -> Constraint {
        Constraint { reasons: reasons.into_iter().collect(), ..self }
    }

    /// The polynomial that this says is nonnegative.
    pub fn slack(&self) -> Poly {
        &Poly::constant(self.bound.value.clone()) - &self.poly
    }

    fn times(&self, other: &Constraint) -> Constraint {
        let is_reached = self.bound.is_reached || other.bound.is_reached;
        let product = Constraint::below_zero(&-&(&self.slack() * &other.slack()), is_reached);
        product.because(&self.reasons | &other.reasons)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Region(pub Vec<Constraint>);

impl Region {
    pub fn with(&self, more: impl IntoIterator<Item = Constraint>) -> Region {
        Region(self.0.iter().cloned().chain(more).collect())
    }

    /// Why the region is empty, if that can be shown. The outer `None` is the meter's.
    pub fn emptiness(&self, meter: &Meter) -> Option<Option<Reasons>> {
        let (supremum, reasons) = self.supremum(&Poly::default(), meter)?;
        Some((supremum == Supremum::Empty).then_some(reasons))
    }

    /// An upper bound, as the cheapest nonnegative combination of constraints that gives `poly`.
    pub fn supremum(&self, poly: &Poly, meter: &Meter) -> Option<(Supremum, Reasons)> {
        let goal = Constraint::below_zero(poly, true);
        let products = self.products(poly);
        let columns: Vec<&Constraint> = self.0.iter().chain(&products).collect();
        meter.spend(5 + (self.0.len() + 10 * products.len()) as u64)?;
        let polys = columns.iter().map(|column| &column.poly).chain([&goal.poly]);
        let equations = Row::by_monomial(polys.enumerate()).into_values().collect();
        let cost = |of: fn(&Bound) -> Rational| {
            let costs = columns.iter().map(|column| of(&column.bound)).enumerate();
            costs.filter(|(_, cost)| !cost.is_zero()).collect()
        };
        let strictness = |bound: &Bound| -Rational::from(u8::from(!bound.is_reached));
        let costs = [cost(|bound| bound.value.clone()), cost(strictness)];
        let (supremum, used) = match minimise(equations, costs, columns.len(), meter)? {
            Minimum::Infeasible => (Supremum::Infinite, Vec::new()),
            Minimum::Unbounded(used) => (Supremum::Empty, used),
            Minimum::At(weights) => {
                let mut total = Bound::weak(-goal.bound.value);
                for (column, weight) in &weights {
                    total.value += weight * &columns[*column].bound.value;
                    total.is_reached &= columns[*column].bound.is_reached;
                }
                (Supremum::Finite(total), weights.into_iter().map(|(column, _)| column).collect())
            }
        };
        Some((supremum, used.iter().flat_map(|at| &columns[*at].reasons).copied().collect()))
    }

    /// What bounds on single variables say of the quadratic monomials (McCormick 1976).
    fn products(&self, goal: &Poly) -> Vec<Constraint> {
        let polys = self.0.iter().map(|constraint| &constraint.poly).chain([goal]);
        let monomials = polys.flat_map(Poly::terms).map(|(monomial, _)| monomial);
        let quadratic: BTreeSet<_> = monomials.filter(|monomial| monomial.degree() == 2).collect();
        if quadratic.is_empty() {
            return Vec::new();
        }
        let (ends, mut products) = (self.tightest_ends(), Vec::new());
        let ends_of = |var: Var| ends.range((var, false)..=(var, true)).map(|(_, end)| *end);
        for monomial in quadratic {
            let (first, last) = (monomial.powers()[0].0, monomial.powers().last().map(|it| it.0));
            if last == Some(first) {
                products.push(Constraint::below_zero(&-&Poly::monomial(monomial.clone()), true));
            }
            for end in ends_of(first) {
                products.extend(last.into_iter().flat_map(ends_of).map(|other| end.times(other)));
            }
        }
        products
    }

    /// By variable, and by whether the end is the upper one.
    fn tightest_ends(&self) -> BTreeMap<(Var, bool), &Constraint> {
        let mut ends = BTreeMap::new();
        let is_end = |it: &&Constraint| it.poly.degree() == 1 && it.poly.terms().len() == 1;
        let distance = |end: &Constraint| &end.bound.value / end.poly.content();
        for end in self.0.iter().filter(is_end) {
            for (monomial, slope) in end.poly.terms() {
                let known =
                    ends.entry((monomial.powers()[0].0, *slope > Rational::ZERO)).or_insert(end);
                if distance(end) < distance(known) {
                    *known = end;
                }
            }
        }
        ends
    }
}
