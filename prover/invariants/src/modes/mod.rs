//! An invariant for each mode of a loop that embeds a hybrid automaton.
//!
//! The method is abstract interpretation with template polyhedra (Sankaranarayanan, Sipma and Manna
//! 2006): for a fixed list of polynomials, find the least upper bounds that no flow or jump breaks.
//! Every bound records what it rests on, so only those that the postcondition needs are proved.

mod automaton;
mod execution;
mod fixpoint;
mod flow;
mod forms;
mod invariant;
mod lyapunov;
mod region;
mod space;
mod templates;
#[cfg(test)]
mod tests;

use automaton::Automaton;
pub use automaton::has_modes;
use dlcert_algebra::Meter;
use dlcheck::sequent::Sequent;
use dlcheck::syntax::Formula;
use fixpoint::Analysis;
pub use invariant::{Invariant, Mode};
use templates::{Richness, Templates};

/// An invariant for `target`, a formula `[{body}*]post` on the right of `goal`, that implies `post`.
pub fn find_invariant(goal: &Sequent, target: &Formula, meter: &Meter) -> Option<Invariant> {
    let automaton = Automaton::recognise(goal, target, meter)?;
    let (mut templates, mut reached) = (Templates::default(), Vec::new());
    for richness in Richness::ALL {
        if !templates.enrich(richness, &automaton, &reached)? {
            continue;
        }
        let analysis = Analysis::run(&automaton, &templates)?;
        if let Some(needed) = analysis.needed_for_safety()? {
            return Invariant::sliced(&analysis, needed);
        }
        reached = analysis.regions();
    }
    None
}
