//! Polynomial solutions of triangular systems of differential equations.

use dlcert_algebra::Meter;
use dlcert_algebra::{Atoms, Monomial, Poly, Rational, Var};
use dlcheck::syntax::{Equations, Formula, FormulaKind as F, Name, Relation, Term};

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

/// Whether the moments at which the formula holds form an interval, whatever its other variables
/// are: it is a conjunction of linear bounds on the moment, each perhaps under a fixed condition.
pub fn is_interval(formula: &Formula, moment: &Name, meter: &Meter) -> bool {
    let of = |part| is_interval(part, moment, meter);
    match formula.kind() {
        _ if !formula.mentions(moment) => true,
        F::And(p, q) => of(p) && of(q),
        F::Or(fixed, p) | F::Imply(fixed, p) if !fixed.mentions(moment) => of(p),
        F::Or(p, fixed) if !fixed.mentions(moment) => of(p),
        F::Compare(relation, a, b) if *relation != Relation::Ne => {
            let mut atoms = Atoms::default();
            let clock = atoms.intern(&Term::var(moment));
            atoms.expand(&a.minus(b), meter).is_some_and(|gap| gap.degree_in(clock) <= 1)
                && atoms.all()[1..].iter().all(|atom| !atom.mentions(moment))
        }
        _ => false,
    }
}
