//! First integrals, which linear algebra finds.

use super::Study;
use super::cluster::Cluster;
use dlcert_algebra::Meter;
use dlcert_algebra::templates::template;
use dlcert_algebra::{Echelon, Monomial, Poly, Rational, Row, Var};
use dlcert_tactics::invariance::field::Zeros;

const MOST_MONOMIALS: usize = 500;

impl Study<'_> {
    pub fn first_integrals(&self, cluster: &Cluster, degree: u32) -> Option<Vec<Poly>> {
        self.kept_by(&|p| self.field.lie(p), cluster, degree)
    }

    /// Polynomials whose derivative `lie` is zero, without the products of smaller ones.
    pub fn kept_by(
        &self,
        lie: &dyn Fn(&Poly) -> Option<Poly>,
        cluster: &Cluster,
        degree: u32,
    ) -> Option<Vec<Poly>> {
        self.kept_with(lie, cluster, degree, &self.function_atoms(cluster))
    }

    /// The same, where a monomial may have one of these functions in place of a variable.
    pub(super) fn kept_with(
        &self,
        lie: &dyn Fn(&Poly) -> Option<Poly>,
        cluster: &Cluster,
        degree: u32,
        functions: &[Var],
    ) -> Option<Vec<Poly>> {
        let zeros = self.zeros();
        let mut states = template(&cluster.variables, degree, MOST_MONOMIALS)?;
        let lower = Vec::from_iter(states.iter().filter(|m| m.degree() < degree.min(3)).cloned());
        let has_functions = !functions.is_empty();
        let functions = functions.iter().map(|f| Monomial::new([(*f, 1)]));
        states.extend(functions.flat_map(|f| Vec::from_iter(lower.iter().map(|m| m.times(&f)))));
        let room = MOST_MONOMIALS / states.len();
        let factors = (0..=3).rev().find_map(|k| template(&cluster.parameters, k, room))?;
        let products =
            states[1..].iter().flat_map(|m| factors.iter().map(|factor| m.times(factor)));
        let basis = self.irreducible(products, &zeros);
        let mut rates: Vec<Poly> = basis.iter().map(lie).collect::<Option<_>>()?;
        if has_functions {
            rates = self.field.over_one_denominator(rates)?;
        }
        let rates = rates.iter().map(|rate| zeros.reduce(rate, self.meter));
        let (mut integrals, mut leads) = (Vec::new(), Vec::<Monomial>::new());
        for relation in relations(&rates.collect::<Option<Vec<_>>>()?, self.meter)? {
            let last = relation.iter().rposition(|c| !c.is_zero())?;
            let lead = basis[last].leading()?.0;
            if !leads.iter().any(|earlier| earlier.divides(lead)) {
                leads.push(lead.clone());
                let integral = primitive(&combination(&relation, &basis));
                integrals.extend(Some(integral).filter(|p| !self.is_trivial(p, &zeros)));
            }
        }
        Some(integrals)
    }

    /// Whether it only restates what a root is, as `r - x/r` does for `r = x^(1/2)`.
    fn is_trivial(&self, p: &Poly, zeros: &Zeros) -> bool {
        let rest = || zeros.reduce(&self.field.without_quotients(p)?.0, self.meter);
        self.field.has_function(p) && rest().is_some_and(|it| it.is_zero())
    }

    /// The monomials that the known equations do not express by others.
    fn irreducible(&self, all: impl IntoIterator<Item = Monomial>, zeros: &Zeros) -> Vec<Poly> {
        let polys = all.into_iter().map(Poly::monomial);
        polys.filter(|m| zeros.reduce(m, self.meter).as_ref() == Some(m)).collect()
    }
}

/// A basis of the linear relations, each ending at a later polynomial than the one before.
pub(super) fn relations(polys: &[Poly], meter: &Meter) -> Option<Vec<Vec<Rational>>> {
    let rows = Row::by_monomial(polys.iter().enumerate()).into_values();
    Some(Echelon::new(rows, meter)?.solutions(polys.len()))
}

pub(super) fn combination(weights: &[Rational], polys: &[Poly]) -> Poly {
    let mut sum = Poly::default();
    for (weight, poly) in weights.iter().zip(polys).filter(|(weight, _)| !weight.is_zero()) {
        sum.add_scaled(weight, poly);
    }
    sum
}

/// The multiple with coprime integer coefficients, of which the leading one is positive.
pub(super) fn primitive(poly: &Poly) -> Poly {
    let scaled = with_integers(poly);
    if poly.leading().is_some_and(|(_, c)| *c < Rational::ZERO) { -&scaled } else { scaled }
}

/// The positive multiple with coprime integer coefficients.
pub(super) fn with_integers(poly: &Poly) -> Poly {
    poly.scaled(&(Rational::ONE / poly.content()))
}
