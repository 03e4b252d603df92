//! The order in which the methods are tried.

use super::fact::Fact;
use super::products::Products;
use super::projection::projected;
use super::system::System;
use super::{Search, Stop};
use crate::algebra::{Monomial, Poly};
use crate::meter::Meter;
use std::collections::BTreeSet;

/// Returns the system with its equations substituted.
pub(super) fn linear(system: System, meter: &Meter) -> Search<System> {
    Products::new(&system, meter)?.solve()?;
    if system.equations().next().is_none() {
        return Ok(system);
    }
    let system = system.substituted(meter)?;
    Products::new(&system, meter)?.solve()?;
    Ok(system)
}

pub(super) fn thorough(system: System, meter: &Meter) -> Search {
    let system = linear(system, meter)?;
    let parts = projected(system, meter)?.components();
    for (extra, most) in [(0, 300), (1, 1000), (2, 3000)] {
        for part in &parts {
            by_products(part, extra, most, meter)?;
        }
    }
    Ok(())
}

/// Products up to `extra` degrees above the system's own, in a program of about `most` columns.
fn by_products(system: &System, extra: u32, most: usize, meter: &Meter) -> Search {
    let degree = system.degree() + extra;
    let mut products = Products::new(system, meter)?;
    products.solve()?;
    if system.degree() <= 1 {
        return Ok(());
    }
    for _ in 0..2 {
        products.grow(degree, most)?;
        products.solve()?;
    }
    products.include(obvious_squares(system))?;
    let sums: Vec<_> = system.inequalities().filter(|fact| fact.poly.terms().len() > 1).collect();
    for (at, a) in sums.iter().enumerate() {
        for b in sums[at..].iter().filter(|b| a.poly.degree() + b.poly.degree() <= degree) {
            products.include([a.metered_times(b, meter).ok_or(Stop::Exhausted)?])?;
        }
    }
    products.solve()?;
    products.grow(degree, 2 * most)?;
    products.solve()
}

/// The squares of `x + y` and `x - y` wherever the product `x y` occurs.
fn obvious_squares(system: &System) -> Vec<Fact> {
    let monomials: BTreeSet<&Monomial> =
        system.facts.iter().flat_map(|fact| fact.poly.terms().map(|(m, _)| m)).collect();
    let pairs = monomials.into_iter().filter_map(|monomial| match *monomial.powers() {
        [(x, 1), (y, 1)] => Some((Poly::var(x), Poly::var(y))),
        _ => None,
    });
    pairs.flat_map(|(x, y)| [&x + &y, &x - &y]).map(Fact::square).collect()
}
