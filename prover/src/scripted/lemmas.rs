//! The entries that `useLemma` names, each proved at most once.

use super::{Helper, annotations, round};
use crate::reuse::steps;
use crate::{Options, Scripts};
use dlcert_algebra::Meter;
use dlcert_auto::Prover;
use dlcert_formats::{Problem, Proof};
use dlcert_goal::{Failure, Goal};
use dlcheck::Verified;
use dlcheck::certificate::{Claim, Statement};
use dlcheck::syntax::Formula;
use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The proofs of entries that others use as lemmas. Clones share them, so the searches that get one
/// [`Options`] prove each lemma once.
#[derive(Clone, Debug, Default)]
pub struct ProvedLemmas(Arc<Mutex<HashMap<Formula, Proof>>>);

impl ProvedLemmas {
    fn proofs(&self) -> MutexGuard<'_, HashMap<Formula, Proof>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn proof_of(&self, statement: &Formula) -> Option<Proof> {
        self.proofs().get(statement).cloned()
    }

    /// Offers the proof in a certificate, so that its statement is not proved again.
    pub fn add(&self, certificate: &Verified) {
        let certificate = certificate.certificate();
        if let (Claim::Proves, Statement::Dl(statement)) =
            (certificate.claim, &certificate.statement)
        {
            self.proofs().extend(steps(certificate).pop().map(|proof| (statement.clone(), proof)));
        }
    }
}

pub(super) struct Library<'a> {
    entries: &'a [(&'a str, &'a Problem)],
    options: &'a Options,
    meter: &'a Meter,
    /// The last round in which each lemma has stayed open.
    failed: RefCell<HashMap<String, usize>>,
}

impl<'a> Library<'a> {
    pub fn new(
        entries: &'a [(&'a str, &'a Problem)],
        options: &'a Options,
        meter: &'a Meter,
    ) -> Self {
        Library { entries, options, meter, failed: RefCell::default() }
    }

    fn entry(&self, name: &str) -> Option<(&'a Problem, &'a Formula)> {
        let (_, problem) = self.entries.iter().find(|(own, _)| *own == name)?;
        if let Statement::Dl(statement) = &problem.statement {
            Some((problem, statement))
        } else {
            None
        }
    }

    pub fn statement(&self, name: &str) -> Option<&'a Formula> {
        Some(self.entry(name)?.1)
    }

    pub fn proof(&self, name: &str, number: usize) -> Result<Proof, Failure> {
        let unproved = || Failure::GaveUp(format!("the lemma {name:?} is not proved"));
        let (problem, statement) = self.entry(name).ok_or_else(unproved)?;
        if let Some(proof) = self.options.proved.proof_of(statement) {
            return Ok(proof);
        }
        if self
            .failed
            .borrow_mut()
            .insert(name.into(), number)
            .is_some_and(|earlier| earlier >= number)
        {
            return Err(unproved());
        }
        let proof = self.search(name, problem, statement, number).ok_or_else(unproved)?;
        self.options.proved.proofs().insert(statement.clone(), proof.clone());
        Ok(proof)
    }

    /// The lemma cannot use itself, so a cycle of names ends.
    fn search(
        &self,
        name: &str,
        problem: &Problem,
        statement: &Formula,
        number: usize,
    ) -> Option<Proof> {
        let others: Vec<_> = self.entries.iter().filter(|(own, _)| *own != name).copied().collect();
        let hints = annotations(problem);
        let helper = Helper::new(problem, &hints, &others, self.options, self.meter);
        let by_script = helper.run(self.options.scripts).search_up_to(number);
        let may_search = self.options.scripts != Scripts::Only || problem.hints.scripts.is_empty();
        by_script.or_else(|| {
            let prover = may_search.then(|| Prover::new(&problem.hints, &[], self.meter))?;
            prover.attempt(&Goal::new(statement, Default::default()), round(number)).ok()
        })
    }
}
