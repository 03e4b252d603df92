//! Quadratic Lyapunov functions, and the facts about them that linear programming cannot see.

use super::flow::Rates;
use super::forms::{MOST_QUADRATIC_VARIABLES, combinations};
use super::region::{Bound, Constraint};
use dlcert_algebra::{Poly, Rational, Var, null_space};
use std::collections::BTreeSet;

/// A function whose rate is minus the squared distance to the equilibrium of the variables that
/// move, clocks apart, if their flow is linear and stable.
pub(super) fn function(rates: &Rates) -> Option<Poly> {
    let known = rates.0.iter().filter_map(|(var, rate)| Some((*var, rate.as_ref()?)));
    let system: Vec<_> = known.filter(|(_, rate)| rate.degree() == 1).collect();
    let variables: BTreeSet<Var> = system.iter().map(|(var, _)| *var).collect();
    let is_closed = system.iter().all(|(_, rate)| rate.variables().is_subset(&variables));
    if !is_closed || !(2..=MOST_QUADRATIC_VARIABLES).contains(&variables.len()) {
        return None;
    }
    let offsets = offsets(&system)?;
    let products = (0..offsets.len()).flat_map(|last| (0..=last).map(move |first| (first, last)));
    let mut basis: Vec<_> =
        products.map(|(first, last)| &offsets[first] * &offsets[last]).collect();
    let mut images: Vec<_> =
        basis.iter().map(|product| rates.of(product)).collect::<Option<_>>()?;
    images.push(offsets.iter().fold(Poly::default(), |sum, offset| &sum + &offset.pow(2)));
    basis.push(Poly::default());
    let solutions = combinations(&images, &basis).into_iter().flat_map(|it| [-&it, it]);
    let falls = |it: &Poly| rates.of(it).is_some_and(|rate| minimum(&-&rate).is_some());
    solutions.filter(|it| !it.is_zero() && minimum(it).is_some()).find(falls)
}

/// Each variable less its value at the equilibrium.
fn offsets(system: &[(Var, &Poly)]) -> Option<Vec<Poly>> {
    // A column of the system, with the variables standing for the rows.
    let column = |entry: &dyn Fn(&Poly) -> Poly| {
        system
            .iter()
            .fold(Poly::default(), |sum, (var, rate)| &sum + &(&entry(rate) * &Poly::var(*var)))
    };
    let mut columns: Vec<_> =
        system.iter().map(|(var, _)| column(&|rate| rate.derivative(*var))).collect();
    columns.push(column(&|rate| Poly::constant(rate.coefficient(&Default::default()))));
    let point =
        null_space(&columns).into_iter().find(|weights| !weights[system.len()].is_zero())?;
    let offset = |((var, _), weight): (&(Var, &Poly), &Rational)| {
        &Poly::var(*var) - &Poly::constant(weight / &point[system.len()])
    };
    Some(system.iter().zip(&point).map(offset).collect())
}

/// The least value of a polynomial of degree at most 2, by completing squares.
fn minimum(poly: &Poly) -> Option<Rational> {
    let Some(var) = poly.variables().pop_first() else { return poly.as_constant() };
    let [rest, slope, curvature] = &poly.coefficients_in(var)[..] else { return None };
    let curvature = curvature.as_constant().filter(|it| *it > Rational::ZERO)?;
    minimum(&(rest - &slope.pow(2).scaled(&(Rational::ONE / (Rational::from(4) * curvature)))))
}

fn power_of_two(exponent: i32) -> Rational {
    let size = Rational::from(1_u32 << exponent.unsigned_abs());
    if exponent < 0 { Rational::ONE / size } else { size }
}

/// Inequalities that hold everywhere: how fast each function falls under each flow, how the
/// functions bound one another, and how they bound linear forms.
pub(super) fn facts(
    functions: &[Poly],
    flows: &[&Rates],
    thresholds: &[Constraint],
) -> Vec<Constraint> {
    let mut polys = Vec::new();
    for function in functions {
        for fall in flows.iter().filter_map(|rates| Some(-&rates.of(function)?)) {
            polys.extend([-6, -4, -2, 0].map(|k| &fall - &function.scaled(&power_of_two(k))));
            polys.push(fall);
        }
        for other in functions.iter().filter(|other| *other != function) {
            let excess = (-4..=6).map(|k| &function.scaled(&power_of_two(k)) - other);
            polys.extend(excess.into_iter().find(|it| minimum(it).is_some()));
        }
        for var in function.variables() {
            let distances = (-3..=6).map(power_of_two).flat_map(|it| [-&it, it]);
            polys.extend(distances.filter_map(|it| tangent(function, &Poly::var(var), |_| it)));
        }
        let linear = thresholds.iter().filter(|it| it.poly.degree() == 1);
        polys.extend(
            linear.filter_map(|it| tangent(function, &it.poly, |centre| &it.bound.value - centre)),
        );
    }
    let bounded = polys.iter().filter(|poly| poly.degree() == 2);
    bounded.filter_map(|poly| Some(Constraint::new(&-poly, Bound::weak(-minimum(poly)?)))).collect()
}

/// The function less the multiple of the form that puts its minimum at a distance along the form.
/// `distance` is given the form's value at the function's own minimum.
fn tangent(
    function: &Poly,
    form: &Poly,
    distance: impl FnOnce(Rational) -> Rational,
) -> Option<Poly> {
    // The minimum of `function - k*form` is `least - k*centre - k^2*spread`.
    let least = minimum(function)?;
    let (up, down) = (minimum(&(function - form))?, minimum(&(function + form))?);
    let (centre, twice_spread) = ((&down - &up) / Rational::from(2), &least + &least - up - down);
    (!twice_spread.is_zero()).then(|| function - &form.scaled(&(distance(centre) / twice_spread)))
}
