//! Differential saturation: candidates become facts, in any order, until the postcondition follows.

use super::flow::{Flow, Lemma};
use super::generation::Cluster;
use dlcert_algebra::normal::normal_form;
use dlcert_algebra::shape::{conjunction, conjuncts, distinct, final_conditions, is_modal};
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, Stuck, extended};
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::{Formula, Term};
use std::collections::HashMap;

/// The most conjuncts that one real induction takes.
pub(super) const MOST_TOGETHER: usize = 8;

pub(super) struct Saturation<'a> {
    pub flow: Flow<'a>,
    pub post: Formula,
    finish: &'a dyn Fn(&Sequent) -> Attempt,
    pub cofactors: Vec<Term>,
    /// The conjuncts of the postcondition that do not yet follow from the facts.
    pub open: Vec<Formula>,
    shown: Vec<Lemma>,
    /// Generated candidates that further facts may yet make invariant.
    pub waiting: Vec<Formula>,
    /// How many facts there were when the postcondition was last tried.
    concluded_at: Option<usize>,
    /// How many facts bore on each candidate when it last failed, and why it did.
    failures: HashMap<Formula, (usize, Stuck)>,
    /// Why the postcondition does not follow.
    pub remainder: Option<Stuck>,
}

impl<'a> Saturation<'a> {
    pub fn new(flow: Flow<'a>, post: &Formula, finish: &'a dyn Fn(&Sequent) -> Attempt) -> Self {
        let wanted = conjunction(&final_conditions(post));
        let mut open = distinct(conjuncts(&normal_form(&wanted, true)));
        if is_modal(post) {
            open.retain(|part| !part.any_free(&mut |x| flow.space.position(x).is_none()));
        }
        Saturation {
            flow,
            post: post.clone(),
            finish,
            cofactors: Vec::new(),
            open,
            shown: Vec::new(),
            waiting: Vec::new(),
            concluded_at: None,
            failures: HashMap::new(),
            remainder: None,
        }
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
        let failure = self.failures.get(candidate);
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
        let known = self.flow.facts.len();
        if self.is_worth_trying(candidate)
            && let Err(how) = self.flow.establish(candidate, &self.cofactors)
        {
            self.failures.insert(candidate.clone(), (self.facts_about(candidate), how));
        }
        self.flow.facts.len() > known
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
        unshown.filter_map(|part| self.failures.get(&part)).map(|(_, how)| how.clone()).next()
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
            true => flow.derive(&self.post, Rule::OdeWeaken, |_, premise| {
                let (post, known) = (premise.0.last().cloned(), &premise.0[..premise.0.len() - 1]);
                let known = Sequent(known.to_vec());
                (self.finish)(&extended(&known, flow.fact_hypotheses().chain(post)))
            }),
            false if self.open.is_empty() => flow.derive(&self.post, Rule::OdeWeaken, |_, _| {
                flow.by_lemmas(&self.shown, &[Right.of(&self.post)])
            }),
            false => return None,
        };
        attempt.map_err(|how| self.remainder = Some(how)).ok()
    }
}
