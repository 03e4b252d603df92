//! First-order goals: they go to arithmetic, with the hints' lemmas and cuts as a second try.

use super::engine::Search;
use super::memory::Method;
use crate::goal::Attempt;
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::FormulaKind as F;

impl Search<'_> {
    pub fn close_first_order(&self, goal: &Sequent) -> Attempt {
        // Each conjunct gets its own share of effort, and its own lemma.
        if let Some(last) = goal.0.last()
            && let (Right, F::And(..) | F::Equiv(..)) = (last.side, last.formula.kind())
        {
            return self.by(goal, Rule::Decompose(last.clone()));
        }
        self.by_arithmetic(goal).or_else(|how| {
            if self.is_guessing.get() {
                return Err(how);
            }
            let cuts = self.cuts_for(goal);
            let with_cuts =
                |goal: &Sequent| self.with_cuts(goal, &cuts, &|g| self.by_arithmetic(g));
            self.with_lemmas(goal, &self.lemmas, &with_cuts).map_err(|_| how)
        })
    }

    /// Modalities count as opaque.
    pub fn by_arithmetic(&self, goal: &Sequent) -> Attempt {
        self.limited(Method::Arithmetic, goal, self.effort, || self.arithmetic.prove(goal))
    }
}
