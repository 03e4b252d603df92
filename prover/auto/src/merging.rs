//! Joining the branches of a controller, so that what follows it is proved once, not once for each.

use crate::search::{Branching, Search, Tried};
use dlcert_algebra::shape::{
    conjunction, conjuncts, distinct, final_conditions, is_modal, modality, statements,
};
use dlcert_goal::{Goal, Position, extended};
use dlcert_invariants::loops::assumption;
use dlcheck::sequent::Side::Right;
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramForm as P, Relation, Term};

/// Up to this many paths are followed one by one, which loses nothing.
const FEW_PATHS: u64 = 32;

impl Search<'_> {
    /// For `[a ++ b]P` with many paths: finds what holds after either branch, and goes on from that.
    pub fn by_merging(self, goal: &Goal, at: &Position) -> Option<Tried> {
        let (program, post) = modality(goal.top(at).ok()?)?;
        let is_discrete =
            |part: &&Program| !matches!(part.form(), P::Ode(..) | P::Loop(_) | P::Dual(_));
        let is_worthwhile = matches!(program.form(), P::Choice(..))
            && paths(program) <= FEW_PATHS
            && paths_in(post) > 1
            && statements(program).iter().all(is_discrete);
        if !is_worthwhile {
            return None;
        }
        let written = program.written();
        let is_changed = |p: &Formula| p.any_free(&mut |name| written.contains(name));
        let known =
            Sequent(goal.sequent().0.into_iter().filter(|s| !is_modal(&s.formula)).collect());
        let before: Vec<Formula> = known.0.iter().map(assumption).filter(is_changed).collect();
        let cases = facts_after(program, vec![before.clone()]);
        let holds_after = |claim: &Formula| {
            let claim: Signed = Right.of(&Formula::boxed(program, claim));
            self.branching(Branching::Split).prove(&Goal::of(&extended(&known, [claim]))).is_ok()
        };
        let candidates = distinct(before.into_iter().chain(final_conditions(post)));
        let mut midpoint: Vec<Formula> =
            candidates.into_iter().filter(is_changed).filter(holds_after).collect();
        if cases.iter().all(|facts| !facts.is_empty()) {
            midpoint.extend(cases.iter().map(|facts| conjunction(facts)).reduce(|p, q| p.or(&q)));
        }
        Some(self.by_monotonicity(goal, at, &conjunction(&midpoint)))
    }
}

pub(super) fn has_many_paths(formula: &Formula) -> bool {
    paths_in(formula) > FEW_PATHS
}

/// The number of ways through the boxes of a formula, up to the first loop.
fn paths_in(formula: &Formula) -> u64 {
    match formula.kind() {
        F::Box(program, _) if matches!(program.form(), P::Loop(_)) => 1,
        F::Box(program, post) => paths(program).saturating_mul(paths_in(post)),
        F::Imply(_, post) | F::Forall(_, post) => paths_in(post),
        _ => 1,
    }
}

fn paths(program: &Program) -> u64 {
    match program.form() {
        P::Sequence(a, b) => paths(a).saturating_mul(paths(b)),
        P::Choice(a, b) => paths(a).saturating_add(paths(b)),
        _ => 1,
    }
}

/// For each path, the tests and assignments that still describe the state at its end.
fn facts_after(program: &Program, mut cases: Vec<Vec<Formula>>) -> Vec<Vec<Formula>> {
    let learnt = match program.form() {
        P::Sequence(a, b) => return facts_after(b, facts_after(a, cases)),
        P::Choice(a, b) => return [facts_after(a, cases.clone()), facts_after(b, cases)].concat(),
        P::Test(condition) if !is_modal(condition) => conjuncts(condition),
        P::Assign(name, value) if !value.mentions(name) => {
            vec![Term::var(name).compare(Relation::Eq, value)]
        }
        _ => Vec::new(),
    };
    let written = program.written();
    for facts in &mut cases {
        facts.retain(|fact| !fact.any_free(&mut |name| written.contains(name)));
        facts.extend(learnt.iter().cloned());
    }
    cases
}
