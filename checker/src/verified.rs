//! Checking a certificate's steps. Only this file can make a [`Verified`].

use crate::certificate::{Certificate, Claim, Statement, Step};
use crate::counterexample::{self, Counterexample};
use crate::sequent::{Context, Side, Signed};
use crate::syntax::{Formula, Name, Term};
use crate::{Budget, Format, Limits, Reason, Rejection, primes};
use hashbrown::HashSet;

/// A certificate whose every step has been checked. Its `claim` says what that shows.
#[derive(Clone, Debug)]
pub struct Verified {
    certificate: Certificate,
    obligation: Formula,
    counterexample: Counterexample,
    work: u64,
}

impl Verified {
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The dL formula that the steps prove or refute. In plain dL it is the statement.
    pub fn obligation(&self) -> &Formula {
        &self.obligation
    }

    /// For a refutation: the statement is false wherever these variables have these values or, if
    /// there are [conditions](Verified::conditions), somewhere that meets those too.
    pub fn counterexample(&self) -> &[(Name, Term)] {
        &self.counterexample.values
    }

    /// For a refutation: the meanings that it gives to symbols, and what it says of other variables.
    pub fn conditions(&self) -> &[Formula] {
        &self.counterexample.conditions
    }

    /// How much of the work limit the check took.
    pub fn work(&self) -> u64 {
        self.work
    }
}

/// Reads and checks a certificate. The calling thread needs [`Limits::stack_bytes`] of stack.
pub fn check(bytes: &[u8], limits: &Limits) -> Result<Verified, Rejection> {
    let certificate = Certificate::read(bytes, limits)?;
    let mut budget = Budget::new(limits);
    budget.format = certificate.format;
    for step in &certificate.steps {
        let rejected = |reason| Rejection { line: step.line, rule: Some(step.by.name()), reason };
        check_step(step, &certificate.steps, &mut budget).map_err(rejected)?;
    }
    let root = &certificate.steps[certificate.root];
    let obligation = match &certificate.statement {
        Statement::Dl(p) if certificate.format == Format::First => Ok(p.clone()),
        Statement::Dl(p) => check_statement(p, &certificate, &mut budget).map(|()| p.clone()),
        Statement::Extended(p) => p.obligation(certificate.claim, &certificate.advice, &mut budget),
    };
    let obligation = obligation.map_err(|reason| reason.at(root.line))?;
    let counterexample = match certificate.claim {
        Claim::Proves => (root.sequent.0 == [Side::Right.of(&obligation)]).then(Default::default),
        Claim::Refutes => counterexample::of_root(&root.sequent, &obligation),
    };
    let counterexample = counterexample.ok_or(Reason::WrongRoot.at(root.line))?;
    if certificate.format == Format::First && !counterexample.conditions.is_empty() {
        return Err(Reason::LaterFormat.at(root.line));
    }
    Ok(Verified { certificate, obligation, counterexample, work: budget.spent() })
}

/// What is printed of a statement, folded or not, must mean what the steps prove.
fn check_statement(
    p: &Formula,
    certificate: &Certificate,
    budget: &mut Budget,
) -> Result<(), Reason> {
    match certificate.folded.as_ref().map(|folded| folded.expanded(budget)).transpose()? {
        Some(expanded) if expanded != *p => Err(Reason::WrongExpansion(expanded)),
        _ => primes::check(p, budget),
    }
}

fn check_step(step: &Step, steps: &[Step], budget: &mut Budget) -> Result<(), Reason> {
    let inference = step.by.inference(budget)?;
    let conclusion: HashSet<&Signed> = step.sequent.0.iter().collect();
    if let Some(missing) = inference.principal.iter().find(|p| !conclusion.contains(p)) {
        return Err(Reason::NotInConclusion(missing.clone()));
    }
    if let Some(fresh) = &inference.fresh {
        for signed in &step.sequent.0 {
            budget.walk(&signed.formula)?;
            if signed.formula.mentions(fresh) {
                return Err(Reason::NotFresh(fresh.clone()));
            }
        }
    }
    let (expected, found) = (inference.premises.len(), step.premises.len());
    if expected != found {
        return Err(Reason::PremiseCount { expected, found });
    }
    // A premise may be any sub-sequent of what the rule asks for.
    for (index, (allowed, position)) in inference.premises.iter().zip(&step.premises).enumerate() {
        for signed in steps[*position].sequent.0.iter().filter(|p| !allowed.added.contains(p)) {
            match allowed.context {
                Context::All => budget.spend(3)?,
                _ => budget.walk(&signed.formula)?,
            }
            if !allowed.context.origin(signed).is_some_and(|origin| conclusion.contains(&origin)) {
                return Err(Reason::NotAllowedInPremise(index + 1, signed.clone()));
            }
        }
        budget.spend(steps[*position].sequent.0.len() as u64)?;
    }
    Ok(())
}
