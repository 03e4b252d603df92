//! Certificates that prove an entry from goals that are still open.
//!
//! Such a certificate is an ordinary proof of `G1 -> ... -> Gn -> statement`. Its entry's name says
//! how many goals there are, so nothing that compares names or statements takes it for the entry's.

use dlcheck::certificate::{Certificate, Claim, Statement};
use dlcheck::syntax::{Formula, FormulaKind};

const MARK: &str = " (conditional on ";

/// An entry, and the goals from which it follows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conditional {
    pub entry: String,
    /// At least one. No variable is free in any.
    pub goals: Vec<Formula>,
    pub statement: Formula,
}

impl Conditional {
    pub fn new(entry: &str, goals: Vec<Formula>, statement: &Formula) -> Conditional {
        Conditional { entry: entry.into(), goals, statement: statement.clone() }
    }

    /// `None` for any other kind of certificate.
    pub fn of(certificate: &Certificate) -> Option<Conditional> {
        let (Claim::Proves, Statement::Dl(whole)) = (certificate.claim, &certificate.statement)
        else {
            return None;
        };
        let (entry, marked) = certificate.entry.rsplit_once(MARK)?;
        let count: usize = marked.split(' ').next()?.parse().ok().filter(|count| *count > 0)?;
        let (mut goals, mut rest) = (Vec::new(), whole);
        while goals.len() < count {
            let FormulaKind::Imply(goal, then) = rest.kind() else { return None };
            (!goal.any_free(&mut |_| true)).then(|| goals.push(goal.clone()))?;
            rest = then;
        }
        Some(Conditional::new(entry, goals, rest)).filter(|it| it.name() == certificate.entry)
    }

    /// The certificate's name for its entry.
    pub fn name(&self) -> String {
        let plural = if self.goals.len() == 1 { "" } else { "s" };
        format!("{}{MARK}{} open goal{plural})", self.entry, self.goals.len())
    }

    /// What the certificate proves.
    pub fn implication(&self) -> Formula {
        self.goals.iter().rfold(self.statement.clone(), |rest, goal| goal.implies(&rest))
    }
}
