//! First-order claims about functions that no law settles, shown by their derivatives.

use crate::search::Search;
use dlcert_algebra::rebuild::subterms;
use dlcert_algebra::shape::{comparisons, distinct};
use dlcert_arithmetic::has_guard;
use dlcert_formats::Proof;
use dlcert_goal::Goal;
use dlcert_tactics::unfolding::unfold_value;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::{FormulaKind as F, Term, TermKind as T};

const MOST_STARTS: usize = 6;

impl Search<'_> {
    /// One variable runs to its value from zero, or from a bound that is assumed for it.
    pub fn by_unfolding(self, goal: &Goal) -> Option<Proof> {
        let at = goal.last(Right);
        let claim = goal.top(&at).ok().filter(|it| matches!(it.kind(), F::Compare(..)))?;
        let has_implicit = goal.assumptions.iter().any(has_guard);
        let is_known =
            |it: &Term| it.builtin().is_some() || has_implicit && matches!(it.kind(), T::Apply(..));
        let applications = subterms(claim).into_iter().filter(is_known);
        let variables = distinct(applications.flat_map(|it| it.variables()));
        variables.first()?;
        (!self.arithmetic.seems_false(&goal.sequent())).then_some(())?;
        let runs = variables.iter().flat_map(|x| {
            let value = Term::var(x);
            let sides =
                goal.assumptions.iter().flat_map(comparisons).flat_map(|(a, b)| [(a, b), (b, a)]);
            let bounds =
                sides.filter(|(a, b)| **a == value && !b.mentions(x)).map(|(_, b)| b.clone());
            distinct(bounds.chain([Term::natural(0)]))
                .into_iter()
                .map(move |from| (from, value.clone()))
        });
        runs.take(MOST_STARTS).find_map(|(from, to)| {
            let step = unfold_value(goal, &at, (&from, &to), true, self.arithmetic);
            // The clock's solution would only lead back here.
            let prove = |search: Self, number, premise: &Goal| {
                let (premise, first) = (Goal::of(&premise.sequent()), number == 0);
                match premise.alternatives.last().filter(|_| !first) {
                    Some(target) => search.by_invariants(&premise, &premise.last(Right), target),
                    None => search.prove(&premise),
                }
            };
            self.guessing().closing(goal, step, prove).ok()
        })
    }
}
