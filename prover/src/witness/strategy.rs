//! The order in which the methods are tried.

use super::fact::Fact;
use super::products::Products;
use super::projection::projected;
use super::reduction::reduced;
use super::squares::{Level, Template};
use super::system::System;
use super::{Search, Stop, spend};
use crate::algebra::{Monomial, Poly};
use crate::meter::{MILLISECOND, Meter};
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
    let mut attempts: Vec<_> = parts.into_iter().map(Attempt::new).collect();
    for method in METHODS {
        attempts.iter_mut().try_for_each(|attempt| attempt.run(method, meter))?;
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum Method {
    Products { extra: u32, most: usize },
    Groebner,
    Squares(Level),
}

const fn squares(extra: u32, factors: usize) -> Method {
    Method::Squares(Level { extra, factors })
}

const METHODS: [Method; 13] = [
    Method::Products { extra: 0, most: 300 },
    Method::Groebner,
    squares(0, 1),
    Method::Products { extra: 1, most: 600 },
    squares(1, 1),
    squares(1, 3),
    Method::Products { extra: 2, most: 2000 },
    squares(2, 1),
    squares(2, 3),
    squares(3, 2),
    squares(4, 4),
    squares(6, 2),
    squares(8, 2),
];

const GROEBNER_EFFORT: u64 = 50 * MILLISECOND;

/// The search on one independent part.
struct Attempt {
    system: System,
    /// The same modulo a Gröbner basis of its equations.
    reduced: Option<System>,
    /// The sizes of the semidefinite programs so far.
    tried: Vec<usize>,
}

impl Attempt {
    fn new(system: System) -> Attempt {
        Attempt { system, reduced: None, tried: Vec::new() }
    }

    fn run(&mut self, method: Method, meter: &Meter) -> Search {
        match method {
            Method::Products { extra, most } => {
                let mut systems = [&self.system].into_iter().chain(&self.reduced);
                systems.try_for_each(|system| by_products(system, extra, most, meter))
            }
            _ if self.system.degree() <= 1 => Ok(()),
            Method::Groebner => {
                let effort = GROEBNER_EFFORT.max(meter.remaining() / 8).min(meter.remaining() / 2);
                self.reduced = match meter
                    .within(effort.min(40 * GROEBNER_EFFORT), || reduced(&self.system, meter))
                {
                    Err(Stop::Exhausted) => None,
                    outcome => outcome?,
                };
                self.reduced.iter().try_for_each(|system| by_products(system, 0, 300, meter))
            }
            Method::Squares(level) => {
                let system = self.reduced.as_ref().unwrap_or(&self.system);
                let template = Template::new(system, level, meter);
                let Some(template) = template.filter(|new| !self.tried.contains(&new.size()))
                else {
                    return spend(meter, 0);
                };
                self.tried.push(template.size());
                template.solve(meter)
            }
        }
    }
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
