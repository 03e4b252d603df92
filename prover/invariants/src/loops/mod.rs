//! Candidates for the invariants and variants of a loop.

pub mod candidates;
pub mod enclosures;
pub mod equations;
pub mod preconditions;
pub mod simulation;
pub mod variants;

use dlcert_algebra::Meter;
use dlcert_algebra::shape::{final_conditions, is_modal, modality};
use dlcert_tactics::elimination::plain_precondition;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, Program, ProgramForm as P, Term, Variables};

/// A goal with `[{body}*]post` or `<{body}*>post`, the target, on its right.
pub struct Loop<'g> {
    pub goal: &'g Sequent,
    pub target: &'g Formula,
    pub program: &'g Program,
    pub body: &'g Program,
    pub post: &'g Formula,
    pub written: Variables,
}

impl<'g> Loop<'g> {
    pub fn of(goal: &'g Sequent, target: &'g Formula) -> Option<Loop<'g>> {
        let (program, post) = modality(target)?;
        let P::Loop(body) = program.form() else { return None };
        Some(Loop { goal, target, program, body, post, written: body.written() })
    }

    pub fn changes(&self, term: &Term) -> bool {
        term.any_free(&mut |name| self.written.contains(name))
    }

    /// What must hold when the loop ends; where that is not plain, what must hold in the very end.
    pub fn aims(&self, meter: &Meter) -> Vec<Formula> {
        final_conditions(&plain_precondition(self.post, meter).unwrap_or_else(|| self.post.clone()))
    }

    /// The goal without its modal conclusions: what is known when the loop starts.
    pub fn entry(&self) -> Sequent {
        let is_known = |signed: &&Signed| signed.side == Left || !is_modal(&signed.formula);
        Sequent(self.goal.0.iter().filter(is_known).cloned().collect())
    }

    /// The part of the entry that the loop cannot change.
    pub fn constants(&self) -> Sequent {
        Sequent(self.entry().0.into_iter().filter(|signed| !self.affects(signed)).collect())
    }

    /// The rest of the entry, as formulas that hold.
    pub fn facts(&self) -> Vec<Formula> {
        self.entry().0.iter().filter(|signed| self.affects(signed)).map(assumption).collect()
    }

    fn affects(&self, signed: &Signed) -> bool {
        signed.formula.any_free(&mut |name| self.written.contains(name))
    }
}

/// What may be assumed of a formula in a sequent that is to be proved.
pub fn assumption(signed: &Signed) -> Formula {
    if signed.side == Right { signed.formula.negation() } else { signed.formula.clone() }
}
