//! Certificates that prove an entry from goals that are still open.
//!
//! Such a certificate is an ordinary proof of `G1 -> ... -> Gn -> statement`, or in another logic of
//! `if \valid(G1) then ... statement`. Its entry's name says how many goals there are, so nothing
//! that compares names or statements takes it for the entry's.

use crate::{Proof, certificate_text, extended_certificate_text, steps};
use dlcheck::Reason;
use dlcheck::certificate::{Certificate, Claim, Statement};
use dlcheck::logics::{Extended, Tree};
use dlcheck::record::Field::{self, Word};
use dlcheck::syntax::{Formula, FormulaKind};

const MARK: &str = " (conditional on ";

/// An entry, and the goals from which it follows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conditional {
    pub entry: String,
    /// At least one. They are plain dL, and no variable is free in any.
    pub goals: Vec<Formula>,
    pub statement: Statement,
}

impl Conditional {
    pub fn new(entry: &str, goals: Vec<Formula>, statement: Statement) -> Conditional {
        Conditional { entry: entry.into(), goals, statement }
    }

    /// `None` for any other kind of certificate.
    pub fn of(certificate: &Certificate) -> Option<Conditional> {
        let (entry, marked) = certificate.entry.rsplit_once(MARK)?;
        let count: usize = marked.split(' ').next()?.parse().ok().filter(|count| *count > 0)?;
        let (goals, statement) = match &certificate.statement {
            Statement::Dl(whole) => {
                let (mut goals, mut rest) = (Vec::new(), whole);
                while goals.len() < count {
                    let FormulaKind::Imply(goal, then) = rest.kind() else { return None };
                    goals.push(goal.clone());
                    rest = then;
                }
                (goals, Statement::Dl(rest.clone()))
            }
            Statement::Extended(whole) => {
                let (goals, rest) = whole.granted();
                (goals, Statement::Extended(rest))
            }
            _ => return None,
        };
        let are_closed = goals.iter().all(|goal| !goal.any_free(&mut |_| true));
        let found = Conditional::new(entry, goals, statement);
        (certificate.claim == Claim::Proves && are_closed && found.name() == certificate.entry)
            .then_some(found)
    }

    /// The certificate's name for its entry.
    pub fn name(&self) -> String {
        let plural = if self.goals.len() == 1 { "" } else { "s" };
        format!("{}{MARK}{} open goal{plural})", self.entry, self.goals.len())
    }

    /// The certificate. `proof` shows that the goals imply the statement or, in another logic, the
    /// obligation that `advice` gives it.
    pub fn text(&self, advice: &[Tree], proof: &Proof) -> Result<String, Reason> {
        match &self.statement {
            Statement::Dl(p) => {
                let whole = self.goals.iter().rfold(p.clone(), |rest, goal| goal.implies(&rest));
                Ok(certificate_text(&self.name(), Claim::Proves, &whole, proof))
            }
            Statement::Extended(p) => {
                let whole = self.goals.iter().try_rfold(p.formula().clone(), |rest, goal| {
                    let record = [Word("granted"), Field::Formula(goal.clone()), rest];
                    p.logic().node(&record, &steps::limits())
                })?;
                let whole = Extended::new(p.logic(), &whole)?;
                Ok(extended_certificate_text(&self.name(), Claim::Proves, &whole, advice, proof))
            }
            _ => Err(Reason::Malformed("a statement of an unknown kind".into())),
        }
    }
}
