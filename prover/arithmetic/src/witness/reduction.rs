//! A system modulo a Gröbner basis of its equations.

use super::fact::Fact;
use super::projection::projected;
use super::system::System;
use super::{Search, Stop};
use dlcert_algebra::Meter;
use dlcert_algebra::{Ideal, Poly, Rational};

/// The basis and the normal forms of the inequalities, unless that is the system itself.
pub(super) fn reduced(system: &System, meter: &Meter) -> Search<Option<System>> {
    let equations: Vec<_> = system.equations().collect();
    if equations.is_empty() {
        return Ok(None);
    }
    let generators: Vec<_> = equations.iter().map(|equation| equation.poly.clone()).collect();
    let ideal = Ideal::new(&generators, meter).ok_or(Stop::Exhausted)?;
    let member = |poly: &Poly| {
        let (cofactors, _) = ideal.divide(poly, meter).ok_or(Stop::Exhausted)?;
        let multiples = equations.iter().zip(cofactors).filter(|(_, cofactor)| !cofactor.is_zero());
        Ok(Fact::sum(multiples.map(|(equation, by)| (Rational::ONE, equation.multiple(by)))))
    };
    let mut facts = Vec::new();
    for fact in system.inequalities() {
        let normal = fact.plus(&member(&-&fact.poly)?);
        Stop::if_absurd(&normal)?;
        // A normal form that is longer and no lower in degree only hides the signs.
        let size = |fact: &Fact| (fact.poly.degree(), fact.poly.weight());
        facts.push(if size(&normal) <= size(fact) { normal } else { fact.clone() });
    }
    facts.extend(ideal.basis().map(member).collect::<Search<Vec<_>>>()?);
    let reduced = System::new(facts, meter)?;
    let is_old = |fact: &Fact| {
        system.facts.iter().any(|old| old.poly == fact.poly || old.poly == -&fact.poly)
    };
    if reduced.facts.iter().all(is_old) {
        return Ok(None);
    }
    projected(reduced.substituted(meter)?, meter).map(Some)
}
