//! Attractivity with a time bound. Where `V <= g*(-V')`, the product `V*(g + t)` never rises.

use super::function::{Analysis, Lyapunov};
use crate::search::{Search, first_failure};
use dlcert_algebra::normal::sum;
use dlcert_formats::{Proof, TacticHint};
use dlcert_goal::{Goal, apply};
use dlcert_invariants::liveness::stability::Timed;
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::Relation::{Ge, Le};
use dlcheck::syntax::{Formula, Term};

impl Analysis<'_, '_> {
    /// Chooses the time, and leaves the rest to the search, with the invariant as a hint.
    pub fn settles_in_time(
        self,
        goal: &Sequent,
        target: &Formula,
        claim: &Timed,
        function: &Lyapunov,
    ) -> Option<Proof> {
        let slowness = self.system.flows.iter().map(|flow| {
            let fall = self.fall(flow, &function.value)?;
            let strict = self.definite(&fall, &function.radius, &flow.domain, &[])?;
            (strict.power == 1 && function.below.power == 1).then_some(strict.factor)
        });
        let slowness = function.ceiling.times(&sum(slowness.collect::<Option<Vec<_>>>()?));
        let most = slowness.times(&function.ceiling).times(&claim.reach);
        let time =
            Term::natural(2).times(&function.below.factor).times(&most).over(&claim.tolerance);
        let clock = Term::var(&claim.clock);
        let facts = [
            clock.compare_zero(Ge),
            function.value.times(&slowness.plus(&clock)).compare(Le, &most),
        ];
        let mut hints = self.search.hints.clone();
        let each = facts.iter().cloned().map(TacticHint::OdeInvariant);
        hints
            .tactics
            .push(each.chain([TacticHint::LoopInvariant(facts[0].and(&facts[1]))]).collect());
        let search = Search { hints: &hints, memory: &Default::default(), ..self.search };
        let prove = |_, premise: Sequent| {
            search.prove(&Goal::of(&premise)).map_err(|partial| first_failure(&partial))
        };
        apply(goal, Rule::Instantiate(Right.of(target), time), prove).ok()
    }
}
