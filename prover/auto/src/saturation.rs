//! Loop saturation: the invariant is a fixed point in a pool of candidates.
//!
//! All candidates are assumed at the start of the body. Only those that the postcondition needs,
//! directly or through another, are checked; one that fails leaves the pool, and the rest is
//! checked again. Remembered proofs make the repeats cheap.

use crate::effort::Method;
use crate::search::{Search, Tried, open};
use dlcert_algebra::Meter;
use dlcert_algebra::shape::{conjunction, distinct};
use dlcert_formats::TacticHint;
use dlcert_goal::{Goal, extended};
use dlcert_invariants::loops::simulation::Reached;
use dlcert_invariants::loops::{Loop, candidates, enclosures, equations, preconditions};
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Formula;
use std::collections::HashSet;

const NOT_FOUND: &str = "no loop invariant found";

/// The candidates that are not yet known to fail.
struct Pool<'a> {
    members: Vec<Formula>,
    seen: HashSet<Formula>,
    /// A candidate that fails may still hold in one of these cases.
    modes: &'a [Formula],
    reached: &'a Reached,
    meter: &'a Meter,
}

impl Pool<'_> {
    fn offer(&mut self, candidate: &Formula) {
        if self.meter.expired() || !self.seen.insert(candidate.clone()) {
            return;
        }
        if self.reached.contradict(candidate) {
            self.reject(candidate);
        } else {
            self.members.push(candidate.clone());
        }
    }

    fn reject(&mut self, candidate: &Formula) {
        self.members.retain(|member| member != candidate);
        for weaker in candidates::weakenings(candidate, self.modes) {
            self.offer(&weaker);
        }
    }
}

impl Search<'_> {
    /// Tries one pool after another, all of which hold the conjuncts of the `hinted` invariant.
    pub fn by_saturation(self, looped: &Loop, hinted: &Formula) -> Tried {
        let goal = Goal::of(looped.goal);
        let depth = if self.policy.round.number == 0 { 1 } else { 2 };
        let reached = self
            .meter
            .within(self.effort().saturating_mul(2), || Reached::by(looped, depth, self.meter));
        let modes = candidates::modes(looped.body);
        let cases = distinct(modes.iter().cloned().chain(candidates::boundaries(looped)));
        let is_in_scope = |hint: &Formula| !hint.any_free(&mut |x| !reached.names.contains(x));
        let scripted = self.tactic_hints().filter_map(|hint| match hint {
            TacticHint::OdeInvariant(p) | TacticHint::Intermediate(p) => Some(p.clone()),
            _ => None,
        });
        let hinted: Vec<_> =
            [hinted.clone()].into_iter().chain(scripted.filter(is_in_scope)).collect();
        let stated = || candidates::stated(looped, &hinted, self.meter);
        let derived = || {
            let mut found = preconditions::at_turning_points(looped, self.meter);
            let seems_true = |it: &&Formula| {
                let mut cases = modes.iter().map(|mode| mode.implies(it)).chain([(*it).clone()]);
                cases.any(|case| !reached.contradict(&case))
            };
            let likely: Vec<_> =
                found.iter().chain(&looped.aims(self.meter)).filter(seems_true).cloned().collect();
            found.extend(preconditions::before_delays(looped, &likely, self.meter));
            found.extend(equations::satisfied_by(&reached, looped, self.meter));
            found
        };
        let guessed = || candidates::guessed(looped);
        type Source<'s> = &'s dyn Fn() -> Vec<Formula>;
        let sources: [(Source, &[Formula]); 4] =
            [(&stated, &[]), (&derived, &modes), (&guessed, &modes), (&Vec::new, &cases)];
        let growing = sources.into_iter().scan(Vec::new(), |offered, (source, modes)| {
            *offered = distinct(offered.drain(..).chain(source()));
            Some((offered.clone(), modes))
        });
        // An enclosure needs little else, and the guesses above would only distract from it.
        let enclosing = [enclosures::ranges, enclosures::ellipsoids]
            .into_iter()
            .map(|source| source(&reached, looped))
            .map(|found| {
                (if found.is_empty() { found } else { [stated(), found].concat() }, &[][..])
            });
        let is_linear = enclosures::is_linear_control(looped, self.meter);
        let likeliest =
            if is_linear { enclosures::ellipsoids(&reached, looped) } else { Vec::new() };
        let by_pool = |(tier, (offered, modes)): (usize, (Vec<Formula>, _))| {
            let tried = self.limited(Method::Saturation(tier), &goal, |search| {
                let (members, seen) = (Vec::new(), HashSet::new());
                let mut pool = Pool { members, seen, modes, reached: &reached, meter: self.meter };
                offered.iter().for_each(|candidate| pool.offer(candidate));
                let invariant = search.guessing().fixed_point(looped, pool);
                let invariant = invariant.ok_or_else(|| open(&goal, NOT_FOUND))?;
                search.by_induction(&goal, looped, &conjunction(&invariant))
            });
            tried.ok()
        };
        let pools = [(likeliest, &[][..])].into_iter().chain(growing).chain(enclosing).enumerate();
        pools
            .filter(|(tier, (offered, _))| *tier > 0 || !offered.is_empty())
            .find_map(by_pool)
            .ok_or_else(|| open(&goal, NOT_FOUND))
    }

    /// Members of the pool that together are an invariant and imply the postcondition.
    fn fixed_point(self, looped: &Loop, mut pool: Pool) -> Option<Vec<Formula>> {
        let (entry, constants) = (looped.entry(), looped.constants());
        let holds_on_entry = |candidate: &Formula| {
            self.prove(&Goal::of(&extended(&entry, [Right.of(candidate)]))).is_ok()
        };
        let mut started: Vec<Formula> = Vec::new();
        'pool: loop {
            while let Some(new) = pool.members.iter().find(|c| !started.contains(c)).cloned() {
                if holds_on_entry(&new) { started.push(new) } else { pool.reject(&new) }
            }
            let mut needed = self.support(&constants, &[], &pool.members, looped.post)?;
            let mut checked = 0;
            while let Some(candidate) = needed.get(checked).cloned() {
                let step = Formula::boxed(looped.body, &candidate);
                match self.support(&constants, &needed, &pool.members, &step) {
                    Some(more) => needed = distinct(needed.into_iter().chain(more)),
                    None => {
                        self.meter.spend(1)?;
                        pool.reject(&candidate);
                        continue 'pool;
                    }
                }
                checked += 1;
            }
            return Some(needed);
        }
    }

    /// The members that a proof of `claim` uses. Those that are needed anyway are tried first.
    fn support(
        self,
        constants: &Sequent,
        needed: &[Formula],
        members: &[Formula],
        claim: &Formula,
    ) -> Option<Vec<Formula>> {
        let goal = |assumed: &[Formula]| {
            extended(constants, assumed.iter().map(|c| Left.of(c)).chain([Right.of(claim)]))
        };
        let prove = |assumed| self.prove(&Goal::of(&goal(assumed))).ok();
        let proof = self
            .cache
            .proof_of(&goal(members))
            .or_else(|| prove(needed))
            .or_else(|| prove(members))?;
        let is_used = |member: &&Formula| proof.sequent().0.contains(&Left.of(member));
        Some(members.iter().filter(is_used).cloned().collect())
    }
}
