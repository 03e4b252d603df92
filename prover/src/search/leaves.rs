//! First-order goals: they go to arithmetic, with the hints' lemmas and cuts as a second try.

use super::engine::Search;
use super::memory::Method;
use super::shape::{distinct, free_variables, is_modal};
use crate::goal::{Attempt, apply};
use dlcert_formats::TacticHint;
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F};

impl Search<'_> {
    pub fn close_first_order(&self, goal: &Sequent) -> Attempt {
        // Each conjunct gets its own share of effort, and its own lemma.
        if let Some(last) = goal.0.last()
            && let (Right, F::And(..) | F::Equiv(..)) = (last.side, last.formula.kind())
        {
            return self.by(goal, Rule::Decompose(last.clone()));
        }
        self.by_arithmetic(goal).or_else(|how| {
            let cuts = self.cuts_for(goal);
            if self.is_guessing.get() || cuts.is_empty() && self.lemmas.is_empty() {
                return Err(how);
            }
            self.with_lemmas(goal, &self.lemmas, &|goal| self.with_cuts(goal, &cuts))
                .map_err(|_| how)
        })
    }

    /// Modalities count as opaque.
    pub fn by_arithmetic(&self, goal: &Sequent) -> Attempt {
        self.limited(Method::Arithmetic, goal, self.effort.get(), || self.arithmetic.prove(goal))
    }

    /// The hints' first-order cuts that speak only of the goal's variables.
    fn cuts_for(&self, goal: &Sequent) -> Vec<Formula> {
        let occurs = |name: &_| goal.0.iter().any(|signed| signed.formula.mentions(name));
        let cuts = self.tactic_hints().filter_map(|hint| match hint {
            TacticHint::Cut(cut) if !is_modal(cut) => Some(cut.clone()),
            _ => None,
        });
        let is_useful = |cut: &Formula| {
            free_variables(cut).iter().all(occurs) && !goal.0.contains(&Left.of(cut))
        };
        distinct(cuts.filter(is_useful))
    }

    /// Adds those of the cuts that follow with little effort, in order.
    fn with_cuts(&self, goal: &Sequent, cuts: &[Formula]) -> Attempt {
        let Some((cut, rest)) = cuts.split_first() else { return self.by_arithmetic(goal) };
        let effort = self.effort.get() / 4;
        let mut shown = false;
        let attempt = apply(goal, Rule::Cut(cut.clone()), |position, premise| match position {
            0 => {
                self.meter.within(effort, || self.by_arithmetic(&premise)).inspect(|_| shown = true)
            }
            _ => self.with_cuts(&premise, rest),
        });
        if attempt.is_ok() || shown { attempt } else { self.with_cuts(goal, rest) }
    }
}
