//! Stengle's Positivstellensatz as a semidefinite program: sums of squares times products of
//! inequalities, multiples of equations and a strict product that add up to zero.

use super::fact::Fact;
use super::support::{Polytope, Symmetry};
use super::system::System;
use super::{Search, Stop, spend};
use dlcert_algebra::Meter;
use dlcert_algebra::{Monomial, Poly, Rational};
use dlcert_numeric::sos::{Block, Cone, Rounded};

const MOST_VARIABLES: usize = 24;
const LARGEST_BASIS: usize = 400;
const MOST_MULTIPLES: usize = 1500;
const MOST_PRODUCTS: usize = 150;

/// How large a witness is sought.
#[derive(Clone, Copy)]
pub(super) struct Level {
    /// Degrees beyond those of the system.
    pub extra: u32,
    /// How many inequalities may be multiplied.
    pub factors: usize,
    /// Whether a variable that occurs only linearly does so in the witness too.
    pub keeps_linear: bool,
}

/// A cone whose tags number the facts.
#[derive(Default)]
pub(super) struct Template {
    cone: Cone,
    facts: Vec<Fact>,
}

struct Product {
    fact: Fact,
    degrees: Vec<u32>,
    /// The number of its last factor.
    last: usize,
    has_repeated_factor: bool,
}

impl Template {
    /// `None` if it would be too large.
    pub fn new(system: &System, level: Level, meter: &Meter) -> Option<Template> {
        let variables = Some(system.variables().len()).filter(|count| *count <= MOST_VARIABLES)?;

        meter.spend(system.weight() * (variables * variables) as u64 / 20)?;
        let (polytope, symmetry) =
            (Polytope::new(system, level.extra, level.keeps_linear), Symmetry::new(system));
        let leads =
            Vec::from_iter(system.equations().filter_map(|fact| Some(fact.poly.leading()?.0)));
        let is_reduced = |monomial: &Monomial| !leads.iter().any(|lead| lead.divides(monomial));
        let mut template = Template::default();
        for product in products(system, &polytope, level.factors, meter)? {
            let mut basis = polytope.multipliers(&product.degrees, 2, LARGEST_BASIS)?;
            meter.spend(((1 + basis.len()) * variables.pow(2) / 8) as u64)?;
            basis.retain(|monomial| is_reduced(monomial) && !product.has_repeated_factor);
            if product.fact.is_strict() {
                template.add_block(&product.fact, vec![Poly::constant(1)], true);
            }
            for class in symmetry.classes(basis) {
                if !product.fact.is_strict() || class != [Poly::constant(1)] {
                    template.add_block(&product.fact, class, false);
                }
            }
        }
        for equation in system.equations() {
            let (lead, _) = equation.poly.leading()?;
            let shifts =
                polytope.multipliers(&polytope.degrees(&equation.poly), 1, MOST_MULTIPLES)?;
            for shift in shifts.into_iter().filter(|shift| symmetry.class(&shift.times(lead)) == 0)
            {
                meter.spend(1 + equation.poly.weight() / 3)?;
                let multiple = equation.multiple(Poly::monomial(shift));
                template.cone.free.push((template.facts.len(), vec![(0, multiple.poly.clone())]));
                template.facts.push(multiple);
            }
        }
        Some(template)
    }

    fn add_block(&mut self, fact: &Fact, basis: Vec<Poly>, wanted: bool) {
        let image = vec![(0, fact.poly.clone())];
        self.cone.blocks.push(Block { tag: self.facts.len(), basis, image, wanted });
        self.facts.push(fact.clone());
    }

    /// The number of unknowns, which tells one level's template from the next.
    pub fn size(&self) -> usize {
        self.cone.blocks.iter().map(|block| block.basis.len().pow(2)).sum::<usize>()
            + self.cone.free.len()
    }

    /// The effort that solving is likely to take. `None` if there is plainly no solution.
    pub fn price(&mut self, meter: &Meter) -> Option<u64> {
        self.cone.price(meter)
    }

    pub fn solve(&mut self, meter: &Meter) -> Search {
        if let Some(rounded) = self.cone.solve_exactly(meter) {
            Stop::if_absurd(&self.filled(rounded))?;
        }
        spend(meter, 0)
    }

    fn filled(&self, rounded: Rounded) -> Fact {
        let square = |(weight, base): (Rational, Poly)| (weight, Fact::square(base));
        let blocks =
            self.cone.blocks.iter().zip(rounded.blocks).filter(|(_, found)| !found.is_empty());
        let blocks = blocks.map(|(block, squares)| {
            (
                Rational::ONE,
                Fact::sum(squares.into_iter().map(square)).times(&self.facts[block.tag]),
            )
        });
        let multiples = self.cone.free.iter().map(|(tag, _)| self.facts[*tag].clone());
        Fact::sum(blocks.chain(rounded.free.into_iter().zip(multiples)))
    }
}

/// The products of up to that many inequalities that fit the polytope. Only strict ones are
/// repeated, since a square of any other adds nothing to the sums of squares.
fn products(
    system: &System,
    polytope: &Polytope,
    factors: usize,
    meter: &Meter,
) -> Option<Vec<Product>> {
    let given: Vec<_> =
        system.inequalities().map(|fact| (fact, polytope.degrees(&fact.poly))).collect();
    let degrees = polytope.degrees(&Poly::constant(1));
    let mut all = vec![Product { fact: Fact::one(), degrees, last: 0, has_repeated_factor: false }];
    let mut newest = 0..1;
    for round in 0..factors.max(2) {
        for at in newest.clone() {
            for (last, (fact, degrees)) in given.iter().enumerate().skip(all[at].last) {
                let shorter = &all[at];
                let has_repeated_factor =
                    shorter.has_repeated_factor || (round > 0 && last == shorter.last);
                let degrees: Vec<_> =
                    degrees.iter().zip(&shorter.degrees).map(|(a, b)| a + b).collect();
                let useful = !has_repeated_factor || (fact.is_strict() && shorter.fact.is_strict());
                if useful
                    && (round < factors || are_opposite_bounds(&shorter.fact.poly, &fact.poly))
                    && polytope.admits(&degrees)
                    && (round == 0 || all.len() < MOST_PRODUCTS)
                {
                    let fact = shorter.fact.metered_times(fact, meter)?;
                    all.push(Product { fact, degrees, last, has_repeated_factor });
                }
            }
        }
        newest = newest.end..all.len();
    }
    Some(all)
}

/// The product of such bounds is concave, and so can outweigh terms of even degree.
fn are_opposite_bounds(a: &Poly, b: &Poly) -> bool {
    let (Some((x, c)), Some((y, d))) = (a.leading(), b.leading()) else { return false };
    let is_bound = |poly: &Poly| poly.degree() == 1 && poly.variables().len() == 1;
    is_bound(a) && is_bound(b) && x == y && c * d < Rational::ZERO
}
