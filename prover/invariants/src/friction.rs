//! Friction: the terms of a rate that hold the variable itself. What a flow would keep without them,
//! such as its energy or its stopping point, often moves one way only with them.

use dlcert_algebra::Meter;
use dlcert_algebra::{Atoms, Poly};
use dlcheck::syntax::{Equations, Name, Term};

/// The equations without their friction, or `None` if they have none.
pub fn frictionless(equations: &Equations, meter: &Meter) -> Option<Equations> {
    equations.iter().find(|(x, rate)| rate.mentions(x))?;
    let smooth = |(x, rate): &(Name, Term)| {
        let mut atoms = Atoms::default();
        let rate = atoms.expand(rate, meter)?;
        let others =
            rate.terms().filter(|(monomial, _)| !atoms.monomial_term(monomial).mentions(x));
        let rest: Poly = others.map(|(monomial, c)| (monomial.clone(), c.clone())).collect();
        Some((x.clone(), atoms.term(&rest)))
    };
    equations.iter().map(smooth).collect()
}
