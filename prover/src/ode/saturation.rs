//! Differential saturation: candidates become facts, in any order, until the postcondition follows.

use super::flow::{Flow, Lemma};
use super::formulas::normal_form;
use crate::goal::{Attempt, Stuck, extended};
use crate::search::shape::{conjunction, conjuncts, distinct, final_conditions, is_modal};
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::{Formula, Term};
use std::collections::HashMap;

pub(super) struct Saturation<'a> {
    pub flow: Flow<'a>,
    post: Formula,
    finish: &'a dyn Fn(&Sequent) -> Attempt,
    pub cofactors: Vec<Term>,
    /// The conjuncts of the postcondition that do not yet follow from the facts.
    pub open: Vec<Formula>,
    shown: Vec<Lemma>,
    /// How many facts there were when the postcondition was last tried.
    concluded_at: Option<usize>,
    /// How many facts there were when each candidate last failed, and why it did.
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
            concluded_at: None,
            failures: HashMap::new(),
            remainder: None,
        }
    }

    /// Establishes what it can of the candidates, one conjunct at a time, up to a fixed point.
    /// The conjuncts that are left are then tried together.
    pub fn saturate(&mut self, candidates: &[Formula]) {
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

    /// Whether the candidate has become a new fact.
    pub fn attempt(&mut self, candidate: &Formula) -> bool {
        let known = self.flow.facts.len();
        let is_hopeless = self.failures.get(candidate).is_some_and(|(then, _)| *then == known);
        if is_hopeless || !self.flow.changes(candidate) {
            return false;
        }
        if let Err(how) = self.flow.establish(candidate, &self.cofactors) {
            self.failures.insert(candidate.clone(), (known, how));
        }
        self.flow.facts.len() > known
    }

    /// Why the first of the candidates that is not a fact has failed.
    pub fn fault(&self, candidates: &[Formula]) -> Option<Stuck> {
        let unshown = candidates.iter().flat_map(conjuncts).filter(|part| !self.flow.knows(part));
        unshown.filter_map(|part| self.failures.get(&part)).map(|(_, how)| how.clone()).next()
    }

    /// The proof of the whole goal, if the facts now give it.
    pub fn conclude(&mut self) -> Option<dlcert_formats::Proof> {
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

/// The most conjuncts that one real induction takes.
const MOST_TOGETHER: usize = 6;
