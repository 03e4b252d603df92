//! Arithmetic with the built-in functions. To the tableau an application is an unknown, and this
//! module gives it the laws that its points break.

mod exponential;
mod falsity;
mod instances;
mod inverse;
mod laws;
mod library;
mod numbers;
mod recipe;
mod refinement;
mod selection;
#[cfg(test)]
mod tests;
mod transport;
mod valuation;
mod waves;

use crate::Arithmetic;
use crate::branch::{Branch, Step};
use dlcert_algebra::rebuild::subterms;
use dlcert_algebra::shape::subformulas;
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F};
use laws::Law;
use selection::Candidate;
use std::cell::RefCell;
use std::collections::HashSet;
pub use transport::{Passage, exchange};
use valuation::{Valuation, applications};

/// The highest Taylor polynomial in each round. Low ones suit many variables, and high ones few.
const DEGREES: [u32; 4] = [5, 11, SPARING, 21];
const SPARING: u32 = 3;
const INSTANCE_EFFORT: u64 = 150;

/// The laws that a search has paid for.
#[derive(Default)]
pub(crate) struct Paid(RefCell<HashSet<Law>>);

pub fn has_builtin(formula: &Formula) -> bool {
    subterms(formula).iter().any(|term| term.builtin().is_some())
}

/// Whether it says that some function has a derivative, as an `implicit` definition does.
pub fn has_guard(formula: &Formula) -> bool {
    let is_guard = |it: &&Formula| matches!(it.kind(), F::Predicate(p, _) if !p.is_plain());
    subformulas(formula).iter().any(is_guard)
}

impl Arithmetic<'_> {
    pub(crate) fn needs_laws(&self, goal: &Sequent) -> bool {
        self.uses_laws && goal.0.iter().any(|signed| has_builtin(&signed.formula))
    }

    /// Instances of laws that the branch's point breaks.
    pub(crate) fn laws(&self, branch: &Branch, round: usize) -> Option<Vec<Step>> {
        (self.uses_laws && branch.has_builtin()).then_some(())?;
        let valuation = Some(Valuation::of(branch, self)).filter(|it| !it.breaks_a_choice())?;
        let broken = match DEGREES[round % DEGREES.len()] {
            // Literals with no known solution may only be hard to refute, and more would not help.
            SPARING if !branch.literals.iter().all(|it| branch.point.satisfies(it)) => {
                valuation.broken_ranges()
            }
            degree => valuation.broken_laws(degree),
        };
        let steps: Vec<Step> = broken.iter().filter_map(|it| self.instance_of_law(it)).collect();
        (!steps.is_empty()).then_some(steps)
    }

    /// Whether a quantifier of the branch is about built-in functions, rather than implicit ones.
    pub(crate) fn quantifies_functions(&self, branch: &Branch) -> bool {
        let is_one = |it: &Signed| has_builtin(&it.formula) && !has_guard(&it.formula);
        self.uses_laws && branch.universals.iter().any(is_one)
    }

    /// An instance of a quantifier whose variable stands inside a function.
    pub(crate) fn function_instance(&self, branch: &Branch) -> Option<Vec<Step>> {
        Some(vec![Valuation::of(branch, self).instance()?])
    }

    /// A law costs the same whether or not an earlier search has derived it.
    fn instance_of_law(&self, Candidate { law, arguments }: &Candidate) -> Option<Step> {
        self.meter.spend(INSTANCE_EFFORT)?;
        if self.paid.0.borrow_mut().insert(law.clone()) && matches!(law, Law::Numbers(_)) {
            self.meter.spend(law.derived()?.effort)?;
        }
        law.instance(arguments)
    }
}

impl Branch {
    pub(crate) fn has_builtin(&self) -> bool {
        self.atoms.iter().any(|atom| !applications(atom).is_empty())
    }
}
