//! Checking a certificate's steps. Only this file can make a [`Verified`].

use crate::certificate::{Certificate, Claim, Statement, Step};
use crate::sequent::{Context, Sequent, Side, Signed};
use crate::syntax::{Formula, FormulaKind as F, Name, Relation, Term, TermKind as T};
use crate::{Budget, Limits, Reason, Rejection};
use hashbrown::HashSet;

/// A certificate whose every step has been checked. Its `claim` says what that shows.
#[derive(Clone, Debug)]
pub struct Verified {
    certificate: Certificate,
    obligation: Formula,
    counterexample: Vec<(Name, Term)>,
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

    /// For a refutation: the statement is false wherever these variables have these values.
    pub fn counterexample(&self) -> &[(Name, Term)] {
        &self.counterexample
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
    for step in &certificate.steps {
        let rejected = |reason| Rejection { line: step.line, rule: Some(step.rule.name()), reason };
        check_step(step, &certificate.steps, &mut budget).map_err(rejected)?;
    }
    let root = &certificate.steps[certificate.root];
    let obligation = match &certificate.statement {
        Statement::Dl(p) => Ok(p.clone()),
        Statement::Extended(p) => p.obligation(certificate.claim, &certificate.advice, &mut budget),
    };
    let obligation = obligation.map_err(|reason| reason.at(root.line))?;
    let counterexample = match certificate.claim {
        Claim::Proves => (root.sequent.0 == [Side::Right.of(&obligation)]).then(Vec::new),
        Claim::Refutes => falsifying_state(&root.sequent, &obligation),
    };
    let counterexample = counterexample.ok_or(Reason::WrongRoot.at(root.line))?;
    Ok(Verified { certificate, obligation, counterexample, work: budget.spent() })
}

fn check_step(step: &Step, steps: &[Step], budget: &mut Budget) -> Result<(), Reason> {
    let inference = step.rule.inference(budget)?;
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

/// The state in `x1 = c1, ..., xn = cn |- !P`. It exists, since the variables are distinct and no
/// variable occurs in a value.
fn falsifying_state(root: &Sequent, p: &Formula) -> Option<Vec<(Name, Term)>> {
    let mut seen = HashSet::new();
    let value = |assumption: &Formula| match assumption.kind() {
        F::Compare(Relation::Eq, variable, value)
            if let T::Var(x) = variable.kind()
                && seen.insert(x.clone())
                && value.variables().is_empty() =>
        {
            Some((x.clone(), value.clone()))
        }
        _ => None,
    };
    let state = root.side(Side::Left).map(value).collect();
    if root.side(Side::Right).eq([&p.negation()]) { state } else { None }
}
