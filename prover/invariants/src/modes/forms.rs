//! Polynomials that behave simply along a flow, and so make good templates.

use super::flow::Rates;
use super::region::{Constraint, Region, Supremum};
use dlcert_algebra::Meter;
use dlcert_algebra::shape::distinct;
use dlcert_algebra::{Poly, Rational, Var, monomials_up_to, null_space, to_float};
use nalgebra::{DMatrix, Schur};

/// Quadratic forms are sought in no more variables than this.
pub(super) const MOST_QUADRATIC_VARIABLES: usize = 8;

/// Forms whose rate is zero or, but for a constant, a multiple of the form.
pub(super) fn linear_forms(rates: &Rates, variables: &[Var]) -> Vec<Poly> {
    let polys = variables.iter().map(|var| Poly::var(*var));
    let forms: Vec<(Poly, Poly)> = polys.filter_map(|x| Some((rates.of(&x)?, x))).collect();
    let steady = forms.iter().filter_map(|(rate, x)| Some((rate.as_constant()?, x)));
    let steady: Vec<_> = steady.filter(|(rate, _)| !rate.is_zero()).collect();
    let mut found: Vec<_> =
        pairs(&steady).map(|((a, x), (b, y))| &x.scaled(b) - &y.scaled(a)).collect();
    let basis: Vec<_> = forms.iter().map(|(_, x)| x.clone()).collect();
    for growth in rational_eigenvalues(&forms) {
        let excess = forms.iter().map(|(rate, x)| rate - &x.scaled(&growth));
        // A constant part of the rate only moves the equilibrium, if there is one.
        let excess: Vec<_> = match growth.is_zero() {
            true => excess.collect(),
            false => excess.map(|poly| Constraint::below_zero(&poly, true).poly).collect(),
        };
        found.extend(combinations(&excess, &basis));
    }
    found
}

pub(super) fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    (0..items.len())
        .flat_map(move |last| items[..last].iter().map(move |first| (first, &items[last])))
}

/// The combinations of `basis` under which `images` cancel.
pub(super) fn combinations(images: &[Poly], basis: &[Poly]) -> Vec<Poly> {
    let combine = |weights: Vec<Rational>| {
        weights
            .iter()
            .zip(basis)
            .fold(Poly::default(), |sum, (weight, poly)| &sum + &poly.scaled(weight))
    };
    null_space(images).into_iter().map(combine).collect()
}

/// Zero, and guesses at the rational eigenvalues of the linear part of the pairs (rate, variable).
fn rational_eigenvalues(forms: &[(Poly, Poly)]) -> Vec<Rational> {
    let entry = |row: usize, column: usize| {
        forms[column].1.leading().map(|(x, _)| forms[row].0.coefficient(x)).unwrap_or_default()
    };
    let matrix =
        DMatrix::from_fn(forms.len(), forms.len(), |row, column| to_float(&entry(row, column)));
    let is_coupled = forms.len() > 1 && matrix.iter().all(|value| value.is_finite());
    let schur = is_coupled.then(|| Schur::try_new(matrix, 1e-12, 1_000)).flatten();
    let rounded = schur
        .iter()
        .flat_map(|it| it.complex_eigenvalues().data.as_vec().clone())
        .filter_map(|value| {
            let [low, high] =
                [value.re - 1e-6, value.re + 1e-6].map(|end| Rational::try_from(end).ok());
            Some(Rational::simplest_in(low?, high?))
        });
    distinct(
        [Rational::ZERO].into_iter().chain((0..forms.len()).map(|at| entry(at, at))).chain(rounded),
    )
}

pub(super) fn quadratic_integrals(rates: &Rates) -> Vec<Poly> {
    let variables: Vec<Var> = rates.0.keys().copied().take(MOST_QUADRATIC_VARIABLES).collect();
    let monomials = monomials_up_to(&variables, 2).into_iter().map(Poly::monomial);
    let (images, basis): (Vec<_>, Vec<_>) =
        monomials.filter_map(|it| Some((rates.of(&it)?, it))).unzip();
    let mut integrals = combinations(&images, &basis);
    // The others are mostly products of linear integrals, which say nothing new.
    integrals.retain(|poly| {
        poly.terms().any(|(monomial, _)| monomial.degree() == 1) || is_definite_looking(poly)
    });
    integrals
}

/// Whether all terms are squares of one sign.
fn is_definite_looking(poly: &Poly) -> bool {
    let is_positive = poly.leading().is_some_and(|(_, lead)| *lead > Rational::ZERO);
    poly.terms().len() > 1
        && poly.terms().all(|(monomial, c)| {
            monomial.powers().len() == 1 && (*c > Rational::ZERO) == is_positive
        })
}

/// `x - r*t` for each clock `t`, where `r` is the highest or the lowest rate of `x` in the region.
pub(super) fn against_clocks(rates: &Rates, region: &Region, meter: &Meter) -> Option<Vec<Poly>> {
    let known = rates.0.iter().filter_map(|(var, rate)| Some((Poly::var(*var), rate.as_ref()?)));
    let clocks: Vec<_> = known.clone().filter(|(_, rate)| **rate == Poly::constant(1)).collect();
    let mut found = Vec::new();
    for (x, rate) in known.filter(|(_, rate)| rate.degree() > 0) {
        for (form, rate) in [(-&x, -rate), (x, rate.clone())] {
            if let (Supremum::Finite(highest), _) = region.supremum(&rate, meter)? {
                found.extend(clocks.iter().map(|(clock, _)| &form - &clock.scaled(&highest.value)));
            }
        }
    }
    Some(found)
}
