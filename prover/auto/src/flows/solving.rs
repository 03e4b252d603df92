//! A box whose ODE has a polynomial solution.

use crate::search::{Search, Tried, dropping, open};
use dlcert_algebra::shape::{conjuncts, distinct, is_modal, modality};
use dlcert_formats::Proof;
use dlcert_goal::{Derived, Goal, Position};
use dlcert_tactics::execution::{run_solution, solve};
use dlcert_tactics::solution::is_interval;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F};

/// The effort for an ODE whose solution has left too hard a goal, in multiples of that for an
/// arithmetic goal.
const SOLVED_FACTS_EFFORT: u64 = 4;

impl Search<'_> {
    /// The domain at both ends is tried first; where it is convex in time, it says everything.
    pub(super) fn by_solution(self, goal: &Goal, at: &Position, solved: Derived) -> Tried {
        self.closing(goal, solved, |search, _, goal| {
            let (running, stays) =
                run_solution(goal, at, self.arithmetic).map_err(|why| open(goal, why))?;
            search.closing(goal, Ok(running), |search, _, goal| {
                let at_ends = dropping(goal, &Left.of(&stays));
                match self.is_convex(&stays) {
                    true => search.prove(&at_ends),
                    false => search.hasty().prove(&at_ends).or_else(|_| search.prove(goal)),
                }
            })
        })
    }

    /// Shows by the solution which conjuncts and assumptions hold all along, and gets the rest from
    /// those by invariants. A car stays behind another so, given that its stopping point does.
    pub(super) fn by_solved_facts(
        self,
        goal: &Goal,
        at: &Position,
        target: &Formula,
    ) -> Option<Proof> {
        let (program, post) = modality(target).filter(|(_, post)| !is_modal(post))?;
        let written = program.written();
        let is_changed = |fact: &Formula| fact.any_free(&mut |name| written.contains(name));
        let facts = conjuncts(post).into_iter().chain(goal.assumptions.iter().cloned());
        let facts = facts.filter(|fact| fact != post && !is_modal(fact) && is_changed(fact));
        let cuts = distinct(facts.map(|fact| Formula::boxed(program, &fact)));
        let show = |search: Self, premise: &Goal| {
            let (mut alone, cut) = (premise.clone(), premise.last(Right));
            alone.assumptions.retain(|known| !is_modal(known));
            let solved = solve(&alone, &cut, self.arithmetic).unwrap_or(Err("no solution".into()));
            search.by_solution(&alone, &cut, solved)
        };
        let close = |search: Self, goal: &Goal| search.by_invariants(goal, at, target);
        let effort = self.effort().saturating_mul(SOLVED_FACTS_EFFORT);
        self.meter.within(effort, || self.with_shown(goal, &cuts, &show, &close)).ok()
    }

    /// Whether `\forall s (... -> Q)` follows from `Q` at both ends.
    fn is_convex(self, stays: &Formula) -> bool {
        let F::Forall(moment, body) = stays.kind() else { return false };
        let F::Imply(_, domain) = body.kind() else { return false };
        is_interval(domain, moment, self.meter)
    }
}
