//! Iterative inflation: the whole search is repeated with rising effort for each goal.

use super::engine::Search;
use dlcert_algebra::{MILLISECOND, Meter};
use dlcert_formats::{Hints, Problem, Proof, TacticHint};
use dlcert_goal::Attempt;
use dlcheck::certificate::Statement;
use dlcheck::sequent::{Sequent, Side};
use dlcheck::syntax::Formula;

/// What one arithmetic goal may cost in each round. Every round keeps what the earlier ones proved,
/// so a hard goal on a wrong path cannot use up the time of an easy one on the right path.
pub(super) const EFFORTS: [u64; 5] = [
    100 * MILLISECOND,
    600 * MILLISECOND,
    4_000 * MILLISECOND,
    30_000 * MILLISECOND,
    u64::MAX / 64,
];

/// The effort for one lemma in one round, in multiples of that for an arithmetic goal.
const LEMMA_EFFORT: u64 = 20;

/// Yields one attempt for each round, for as long as more effort might help.
pub(super) struct Rounds<'a> {
    pub search: Search<'a>,
    formula: &'a Formula,
    /// The entries that the hints name and that are not proved yet, each after those it names.
    pending: Vec<(&'a Formula, Search<'a>)>,
    proved: Vec<Proof>,
    round: usize,
}

impl<'a> Rounds<'a> {
    pub fn new(
        formula: &'a Formula,
        hints: &'a Hints,
        others: &[(&str, &'a Problem)],
        meter: &'a Meter,
    ) -> Rounds<'a> {
        let mut named = Vec::new();
        collect_named(hints, &mut others.to_vec(), &mut named);
        let searches = named.into_iter().filter_map(|problem| match &problem.statement {
            Statement::Dl(lemma) => Some((lemma, Search::new(&problem.hints, meter))),
            _ => None,
        });
        let search = Search::new(hints, meter);
        Rounds { search, formula, pending: searches.collect(), proved: Vec::new(), round: 0 }
    }
}

impl Iterator for Rounds<'_> {
    type Item = Attempt;

    fn next(&mut self) -> Option<Attempt> {
        let (round, meter) = (self.round, self.search.meter);
        let effort = *EFFORTS.get(round)?;
        if round > 0 && !(self.search.starved.get() && meter.spend(1).is_some()) {
            return None;
        }
        self.round += 1;
        self.pending.retain_mut(|(lemma, search)| {
            let allowed = effort.saturating_mul(LEMMA_EFFORT);
            let attempt = meter.within(allowed, || search.run_round(round, lemma, &self.proved));
            attempt.map(|proof| self.proved.push(proof)).is_err()
        });
        let attempt = self.search.run_round(round, self.formula, &self.proved);
        let may_improve = self.search.starved.get() || !self.pending.is_empty();
        self.search.starved.set(attempt.is_err() && may_improve);
        Some(attempt)
    }
}

impl Search<'_> {
    fn run_round(&mut self, round: usize, formula: &Formula, lemmas: &[Proof]) -> Attempt {
        (self.round, self.effort) = (round, EFFORTS[round]);
        self.lemmas = lemmas.to_vec();
        self.starved.set(false);
        self.suspects.take();
        self.prove(&Sequent(vec![Side::Right.of(formula)]))
    }
}

/// Each entry leaves `unseen` when it is first named, so a cycle of names ends.
fn collect_named<'a>(
    hints: &Hints,
    unseen: &mut Vec<(&str, &'a Problem)>,
    named: &mut Vec<&'a Problem>,
) {
    for hint in hints.tactics.iter().flatten() {
        if let TacticHint::Lemma(wanted) = hint
            && let Some(position) = unseen.iter().position(|(name, _)| name == wanted)
        {
            let (_, problem) = unseen.remove(position);
            collect_named(&problem.hints, unseen, named);
            named.push(problem);
        }
    }
}
