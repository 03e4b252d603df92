//! Positivstellensatz witnesses: that a conjunction of polynomial constraints has no real solution.

mod coordinates;
mod emit;
mod fact;
mod lemmas;
mod lp;
mod products;
mod projection;
mod reduction;
mod signs;
mod squares;
mod strategy;
mod support;
mod system;
#[cfg(test)]
mod tests;

use dlcert_algebra::Atoms;
use dlcert_algebra::Meter;
use dlcert_formats::Proof;
use dlcheck::sequent::Signed;
pub(crate) use fact::{Fact, Origin};
use system::System;

/// Why a search ends early. A method that returns `Ok` has found nothing.
enum Stop {
    Refuted(Fact),
    Exhausted,
}

type Search<T = ()> = Result<T, Stop>;

impl Stop {
    fn if_absurd(fact: &Fact) -> Search {
        if fact.is_absurd() { Err(Stop::Refuted(fact.clone())) } else { Ok(()) }
    }
}

fn spend(meter: &Meter, units: u64) -> Search {
    meter.spend(units).ok_or(Stop::Exhausted)
}

/// Closes a sequent of comparisons (true on the left, false on the right) by one `arithmetic`
/// step, and a cut for each lemma. Atoms are opaque here. It tries cheap methods first, and goes on to
/// dearer ones for as long as the meter allows; the proof's sequent is the core that it used.
pub(crate) fn refute(comparisons: &[Signed], meter: &Meter) -> Option<Proof> {
    refute_by(strategy::thorough, comparisons, meter)
}

/// The cheap start of [`refute`]: substitution of equations, and linear reasoning about monomials.
pub(crate) fn refute_linear(comparisons: &[Signed], meter: &Meter) -> Option<Proof> {
    refute_by(|system, _, meter| strategy::linear(system, meter).map(drop), comparisons, meter)
}

fn refute_by(
    method: fn(System, &mut Atoms, &Meter) -> Search,
    comparisons: &[Signed],
    meter: &Meter,
) -> Option<Proof> {
    let mut atoms = Atoms::default();
    let facts = comparisons.iter().filter_map(|signed| Fact::hypothesis(signed, &mut atoms, meter));
    let outcome = System::new(facts, meter).and_then(|system| method(system, &mut atoms, meter));
    let Err(Stop::Refuted(absurd)) = outcome else { return None };
    conclude(&absurd, &atoms)
}

/// The proof for a fact that is a constant of the wrong sign.
pub(crate) fn conclude(absurd: &Fact, atoms: &Atoms) -> Option<Proof> {
    let proof = emit::proof(absurd, atoms);
    debug_assert!(matches!(proof, Ok(_) | Err(dlcheck::Reason::Exceeds(..))), "{proof:?}");
    proof.ok()
}
