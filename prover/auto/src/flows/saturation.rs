//! Differential saturation: candidates become facts, in any order, until the postcondition follows.

use crate::search::{Search, first_failure};
use dlcert_algebra::normal::{gap, normal_form};
use dlcert_algebra::shape::{
    conjunction, conjuncts, distinct, final_conditions, is_modal, modality,
};
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, Bound, Failure, Goal, Stuck, extended, stuck};
use dlcert_invariants::flows::{Cluster, Study};
use dlcert_tactics::invariance::Lemma;
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term};
use std::cell::RefCell;
use std::collections::HashMap;

/// The most conjuncts that one real induction takes.
pub(super) const MOST_TOGETHER: usize = 8;
const STEEP: u32 = 1_000;

pub(super) struct Saturation<'a> {
    pub flow: Study<'a>,
    pub post: Formula,
    /// It goes on with a postcondition that has programs.
    search: Search<'a>,
    cofactors: &'a [Term],
    /// The conjuncts of the postcondition that do not yet follow from the facts.
    pub open: Vec<Formula>,
    shown: Vec<Lemma>,
    /// Generated candidates that further facts may yet make invariant.
    pub waiting: Vec<Formula>,
    /// How many facts there were when the postcondition was last tried.
    concluded_at: Option<usize>,
    /// How many facts bore on each candidate when it last failed, and why it did.
    failures: RefCell<HashMap<Formula, (usize, Stuck)>>,
    /// Why the postcondition does not follow.
    pub remainder: Option<Stuck>,
}

impl<'a> Saturation<'a> {
    pub fn new(
        search: Search<'a>,
        goal: &Sequent,
        target: &Formula,
        cofactors: &'a [Term],
    ) -> Result<Self, Stuck> {
        let flow = Study::new(goal, target, search.arithmetic)?;
        let (_, post) = modality(target).ok_or_else(|| stuck(goal, "no ODE"))?;
        let wanted = conjunction(&final_conditions(post));
        let mut open = distinct(conjuncts(&normal_form(&wanted, true)));
        if is_modal(post) {
            open.retain(|part| !part.any_free(&mut |x| flow.space.position(x).is_none()));
        }
        Ok(Saturation {
            flow,
            post: post.clone(),
            search,
            cofactors,
            open,
            shown: Vec::new(),
            waiting: Vec::new(),
            concluded_at: None,
            failures: RefCell::default(),
            remainder: None,
        })
    }

    pub fn goal(&self) -> Sequent {
        extended(&self.flow.context, [Right.of(&self.flow.always(&self.post))])
    }

    pub fn facts(&self) -> Vec<Formula> {
        self.flow.facts.iter().map(|fact| fact.formula.clone()).collect()
    }

    /// Establishes what it can of the candidates, one conjunct at a time, up to a fixed point.
    /// The conjuncts that are left are then tried together.
    pub fn saturate(&mut self, candidates: &[Formula]) {
        let smooth: Vec<_> = candidates.iter().map(|p| self.flow.without_kinks(p)).collect();
        let candidates = &smooth[..];
        let parts = distinct(candidates.iter().flat_map(conjuncts));
        loop {
            let known = self.flow.facts.len();
            for part in &parts {
                self.attempt(part);
            }
            if self.flow.facts.len() == known && !self.together(candidates) {
                return;
            }
        }
    }

    fn together(&mut self, candidates: &[Formula]) -> bool {
        let everything = conjunction(candidates);
        candidates.iter().chain([&everything]).any(|candidate| {
            let mut rest = distinct(conjuncts(candidate));
            rest.retain(|part| !self.flow.knows(part) && self.flow.changes(part));
            (2..=MOST_TOGETHER).contains(&rest.len()) && self.attempt(&conjunction(&rest))
        })
    }

    /// Whether the candidate is open, and has not failed with the same facts to help it.
    pub fn is_worth_trying(&self, candidate: &Formula) -> bool {
        let failures = self.failures.borrow();
        let failure = failures.get(candidate);
        self.flow.changes(candidate)
            && !self.flow.knows(candidate)
            && failure.is_none_or(|(then, _)| *then < self.facts_about(candidate))
    }

    fn facts_about(&self, candidate: &Formula) -> usize {
        let cluster = Cluster::of(candidate, &self.flow);
        let is_related = |p: &Formula| p.any_free(&mut |x| cluster.names.contains(x));
        self.flow.facts.iter().filter(|fact| is_related(&fact.formula)).count()
    }

    /// Whether the candidate has become a new fact.
    pub fn attempt(&mut self, candidate: &Formula) -> bool {
        self.invariant(candidate, self.cofactors).is_some_and(|shown| self.record(&shown))
    }

    /// Whether that makes a new fact.
    pub fn record(&mut self, shown: &Lemma) -> bool {
        let known = self.flow.facts.len();
        self.flow.known.record(shown).is_ok() && self.flow.facts.len() > known
    }

    /// Shows that a candidate in normal form holds all along the flow, if it is worth trying.
    pub fn invariant(&self, candidate: &Formula, cofactors: &[Term]) -> Option<Lemma> {
        self.is_worth_trying(candidate).then_some(())?;
        let (flow, unkept) = (&self.flow, "is not shown to be kept by the ODE");
        let shown = match flow.meter.spend(20).map(|()| flow.crossing(candidate)) {
            None => Err((unkept, stuck(&flow.context, Failure::exhausted(flow.meter)))),
            // No rule could show a formula invariant that the flow crosses out of.
            Some(Some(crossing)) if crossing.is_possible => {
                let place =
                    flow.space.text(&crossing.state, |x| flow.always(candidate).mentions(x));
                let guess = format!(
                    "floats suggest that the flow crosses its boundary near {place}, which no run need reach"
                );
                Err((unkept, stuck(&flow.context, guess)))
            }
            _ => (flow
                .show_at_start(candidate)
                .map_err(|how| ("is not shown to hold at first", how)))
            .and_then(|start| self.keep(&start, cofactors).map_err(|how| (unkept, how))),
        };
        let remember = |(fault, how): (&str, Stuck)| {
            let how = match how.cause {
                Failure::Exhausted(Bound::Effort) => {
                    stuck(&how.goal, format!("{candidate} {fault}"))
                }
                _ => stuck(&how.goal, format!("{candidate} {fault}: {how}")),
            };
            self.failures.borrow_mut().insert(candidate.clone(), (self.facts_about(candidate), how))
        };
        Some(Lemma { formula: candidate.clone(), proof: shown.map_err(remember).ok()? })
    }

    /// Picks the rule for `[ODE]F`, given that `F` holds at the start.
    fn keep(&self, start: &Lemma, cofactors: &[Term]) -> Attempt {
        let flow = &self.flow;
        let direct = match (gap(&start.formula), start.formula.kind()) {
            (Some((_, Relation::Eq)), _) => {
                return flow.by_constant_sign(start).or_else(|_| flow.by_vector_darboux(start));
            }
            (Some((p, _)), _) => self.keep_sign(start, &p, cofactors),
            (_, F::And(..)) => flow.by_barriers(start),
            _ => {
                flow.by_constant_sign(start).or_else(|how| flow.by_distance(start).map_err(|_| how))
            }
        };
        direct.or_else(|how| flow.by_real_induction(start).map_err(|_| how))
    }

    /// Cofactors come from division, from the hints, and last from sums of squares.
    fn keep_sign(&self, start: &Lemma, p: &Term, hinted: &[Term]) -> Attempt {
        let (flow, field) = (&self.flow, &self.flow.field);
        let polys = field.poly(p).and_then(|p| Some((field.lie(&p)?, p)));
        let (rate, p) = polys.ok_or_else(|| stuck(&flow.context, "it has no derivative"))?;
        let zeros = flow.zeros();
        let exact = flow.exact_cofactor(&p, &rate, &zeros).map(|g| field.term(&g));
        let quotients = flow.quotients(&p, &rate, &zeros).into_iter().map(|g| field.term(&g));
        let guesses = distinct(exact.into_iter().chain(hinted.iter().cloned()).chain(quotients));
        if let Some(proof) = guesses.iter().find_map(|g| flow.by_darboux(start, g).ok()) {
            return Ok(proof);
        }
        // Real induction needs a second derivative. A steep cofactor says the same of a compact boundary.
        if field.has_kink(&rate) {
            let is_strict = gap(&start.formula).is_some_and(|(_, sign)| sign == Relation::Gt);
            let steep = Term::natural(STEEP);
            return flow.by_darboux(start, &if is_strict { steep.negative() } else { steep });
        }
        flow.by_barriers(start).or_else(|how| {
            let cofactor =
                flow.meter.within(flow.effort / 4, || flow.cofactor_by_squares(&p, &rate));
            cofactor.and_then(|g| flow.by_darboux(start, &field.term(&g)).ok()).ok_or(how)
        })
    }

    /// The proof of the whole goal, if the facts give it or make its open conjuncts invariant.
    pub fn conclude_with_goals(&mut self) -> Option<Proof> {
        self.conclude().or_else(|| {
            self.saturate(&self.open.clone());
            self.conclude()
        })
    }

    /// Why the first of the candidates that is not a fact has failed.
    pub fn fault(&self, candidates: &[Formula]) -> Option<Stuck> {
        let parts = candidates.iter().flat_map(|p| conjuncts(&self.flow.without_kinks(p)));
        let unshown = parts.filter(|part| !self.flow.knows(part));
        unshown
            .filter_map(|part| self.failures.borrow().get(&part).map(|(_, how)| how.clone()))
            .next()
    }

    /// The proof of the whole goal, if the facts now give it.
    pub fn conclude(&mut self) -> Option<Proof> {
        let known = Some(self.flow.facts.len());
        if std::mem::replace(&mut self.concluded_at, known) == known {
            return None;
        }
        self.remainder = None;
        for part in std::mem::take(&mut self.open) {
            match self.flow.show_throughout(&part) {
                Ok(lemma) => self.shown.push(lemma),
                Err(how) => {
                    self.remainder.get_or_insert(how);
                    self.open.push(part);
                }
            }
        }
        let flow = &self.flow;
        let attempt = match is_modal(&self.post) {
            true => flow.derive(&self.post, Rule::OdeWeaken, |_, _| {
                let inside = Goal::of(&flow.inside_goal(&self.post));
                self.search.prove(&inside).map_err(|partial| first_failure(&partial))
            }),
            false if self.open.is_empty() => flow.derive(&self.post, Rule::OdeWeaken, |_, _| {
                flow.by_lemmas(&self.shown, &[Right.of(&self.post)])
            }),
            false => return None,
        };
        attempt.map_err(|how| self.remainder = Some(how)).ok()
    }
}
