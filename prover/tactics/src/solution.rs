//! Polynomial solutions of triangular systems of differential equations.

use dlcert_algebra::Meter;
use dlcert_algebra::{Atoms, Monomial, Poly, Rational, Var};
use dlcheck::syntax::{Equations, Name, Term};

/// Each variable's value after `time`, in the order that the rule `ode_solve` asks for. There is
/// none unless the system is triangular and every rate is a polynomial in `time`.
pub fn solve(equations: &Equations, time: &Name, meter: &Meter) -> Option<Equations> {
    let mut unsolved = equations.clone();
    let mut solution = Equations::new();
    while !unsolved.is_empty() {
        meter.spend(unsolved.len() as u64)?;
        let is_ready = |rate: &Term| !unsolved.iter().any(|(name, _)| rate.mentions(name));
        let (name, rate) = unsolved.remove(unsolved.iter().position(|(_, rate)| is_ready(rate))?);
        let value = integrate(&name, &along(&solution, &rate), time, meter)?;
        solution.push((name, value));
    }
    Some(solution)
}

/// The term with each variable replaced, all at once, by its value.
pub fn along(values: &Equations, term: &Term) -> Term {
    term.map_variables(&|x| values.iter().find(|(y, _)| x == y).map(|(_, e)| e.clone()))
}

/// `start` plus the integral of `rate` from 0 to `time`.
fn integrate(start: &Name, rate: &Term, time: &Name, meter: &Meter) -> Option<Term> {
    let mut atoms = Atoms::default();
    let rate = atoms.expand(rate, meter)?;
    let clock = Term::var(time);
    if atoms.all().iter().any(|atom| *atom != clock && atom.mentions(time)) {
        return None;
    }
    let clock = atoms.intern(&clock);
    let start = Term::var(start);
    Some(if rate.is_zero() { start } else { start.plus(&atoms.term(&integral(&rate, clock))) })
}

fn integral(poly: &Poly, var: Var) -> Poly {
    let linear = Monomial::new([(var, 1)]);
    let raised = |(monomial, c): (&Monomial, &Rational)| {
        (monomial.times(&linear), c / Rational::from(monomial.exponent(var) + 1))
    };
    poly.terms().map(raised).collect()
}
