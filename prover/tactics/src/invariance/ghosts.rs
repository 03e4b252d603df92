//! Differential ghosts that the tactics suggest.

use super::KnownFlow;

use dlcert_goal::{Attempt, apply, extended, fresh_name, stuck, subgoals};
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, Name, Term};

impl KnownFlow<'_> {
    /// Proves `[ODE]post` with a new variable that starts at a value that meets `invariant`.
    /// `close` gets the goal, its target with the longer ODE, and the invariant.
    pub fn with_ghost(
        &self,
        post: &Formula,
        (hinted, rate, invariant): &(Name, Term, Formula),
        close: impl Fn(&Sequent, &Formula, &Formula) -> Attempt,
    ) -> Attempt {
        let target = self.always(post);
        let goal = extended(&self.context, [Right.of(&target)]);
        let is_taken = goal.0.iter().any(|signed| signed.formula.mentions(hinted));
        let ghost = if is_taken { fresh_name(hinted.as_str(), &goal) } else { hinted.clone() };
        let invariant = invariant.swap(hinted, &ghost);
        let (slope, offset) = self
            .linear_parts(&rate.swap(hinted, &ghost), &ghost)
            .ok_or_else(|| stuck(&goal, "the ghost's equation is not linear"))?;
        let exists = Formula::exists(&ghost, &invariant);
        let rule = Rule::OdeGhost { goal: target, ghost: ghost.clone(), slope, offset };
        let longer = subgoals(&Sequent::default(), &rule)?.swap_remove(1).0.swap_remove(0).formula;
        apply(&goal, Rule::Cut(exists.clone()), |position, premise| match position {
            0 => self.close(self.at_start(), &[Right.of(&exists)]),
            _ => apply(&premise, Rule::Skolem(Left.of(&exists), ghost.clone()), |_, premise| {
                apply(&premise, rule.clone(), |position, premise| match position {
                    0 => self.close(premise.0, &[]),
                    _ => close(&premise, &longer, &invariant),
                })
            }),
        })
    }

    fn linear_parts(&self, rate: &Term, ghost: &Name) -> Option<(Term, Term)> {
        let at = |value| rate.substitute(ghost, &Term::natural(value));
        let (offset, slope) = (self.field.poly(&at(0))?, self.field.poly(&at(1).minus(&at(0)))?);
        let linear = &(&slope * &self.field.poly(&Term::var(ghost))?) + &offset;
        (linear == self.field.poly(rate)?)
            .then(|| (self.field.term(&slope), self.field.term(&offset)))
    }
}
