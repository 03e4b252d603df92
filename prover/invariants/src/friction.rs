//! Friction: the terms of a rate that hold the variable itself. What a flow would keep without them,
//! such as its energy or its stopping point, often moves one way only with them.

use dlcert_algebra::Meter;
use dlcert_algebra::{Atoms, Poly};
use dlcheck::syntax::{Equations, Name, Term, TermKind as T};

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

/// The equations without the summands, as they are written, that hold their own variable. Unlike
/// [`frictionless`], this drops all of `k*(x - ambient)`, whose sign is often known.
pub(crate) fn without_relaxation(equations: &Equations) -> Equations {
    equations.iter().map(|(x, rate)| (x.clone(), summands_without(rate, x))).collect()
}

fn summands_without(term: &Term, x: &Name) -> Term {
    match term.kind() {
        _ if !term.mentions(x) => term.clone(),
        T::Add(a, b) => summands_without(a, x).plus(&summands_without(b, x)),
        T::Sub(a, b) => summands_without(a, x).minus(&summands_without(b, x)),
        T::Neg(a) => summands_without(a, x).negative(),
        T::Mul(a, b) if !a.mentions(x) && is_sum(b) && !is_offset(b, x) => {
            a.times(&summands_without(b, x))
        }
        T::Div(a, b) if !b.mentions(x) && !is_offset(a, x) => summands_without(a, x).over(b),
        _ => Term::natural(0),
    }
}

fn is_sum(term: &Term) -> bool {
    matches!(term.kind(), T::Add(..) | T::Sub(..))
}

/// Whether the term is `x - e` or `e - x`.
fn is_offset(term: &Term, x: &Name) -> bool {
    matches!(term.kind(), T::Sub(a, b) if [a, b].contains(&&Term::var(x)))
}
