//! What became of an entry. Only the checker's word makes it proved or refuted.

use super::worker::Reply;
use crate::exit::Exit;
use crate::models::defect_reason;
use dlcert_exporter::Checked;
use dlcert_formats::{Conditional, Defect};
use dlcheck::Limits;
use dlcheck::certificate::{Claim, Statement};
use std::time::{Duration, Instant};

/// A certificate that the checker has accepted for the entry.
pub struct Evidence {
    pub checked: Checked,
    pub check_time: Duration,
    /// For a refutation, how the statement fails, step by step.
    pub run: Vec<String>,
}

pub enum Verdict {
    Proved(Evidence),
    Refuted(Evidence),
    /// Unknown, for this reason, with a certificate that the open goals imply the entry.
    Conditional(String, Checked),
    Unknown(String),
    Unsupported(String),
    Error(String),
}

impl Verdict {
    pub const STATUSES: [&str; 6] =
        ["proved", "refuted", "conditional", "unknown", "unsupported", "error"];

    pub fn of_defect(defect: &Defect) -> Verdict {
        match defect {
            Defect::Unsupported(_) => Verdict::Unsupported(defect_reason(defect)),
            Defect::Error(_) => Verdict::Error(defect_reason(defect)),
        }
    }

    pub fn of_reply(reply: Reply, entry: &str, statement: &Statement, limits: &Limits) -> Verdict {
        let (text, claim, run) = match reply {
            Reply::Proved { certificate } => (certificate, Claim::Proves, Vec::new()),
            Reply::Refuted { certificate, run } => (certificate, Claim::Refutes, run),
            Reply::Unknown { reason, .. } => return Verdict::Unknown(reason),
            _ => return Verdict::Unknown("the search answered out of turn".into()),
        };
        let start = Instant::now();
        let checked = match Checked::new(text.into(), limits) {
            Ok(checked) => checked,
            Err(rejection) => {
                return Verdict::Unknown(format!(
                    "the checker rejected what was found: {rejection}"
                ));
            }
        };
        let found = checked.verified().certificate();
        if found.entry != entry || found.statement != *statement || found.claim != claim {
            return Verdict::Unknown("the search certified something other than this entry".into());
        }
        let evidence = Evidence { checked, check_time: start.elapsed(), run };
        match claim {
            Claim::Proves => Verdict::Proved(evidence),
            Claim::Refutes => Verdict::Refuted(evidence),
        }
    }

    /// An unknown verdict becomes conditional if the certificate is about this entry.
    pub fn with_conditional(
        self,
        text: String,
        entry: &str,
        statement: &Statement,
        limits: &Limits,
    ) -> Verdict {
        let Verdict::Unknown(reason) = self else { return self };
        let is_about = |checked: &Checked| {
            Conditional::of(checked.verified().certificate())
                .is_some_and(|it| it.entry == entry && it.statement.hash() == statement.hash())
        };
        match Checked::new(text.into(), limits) {
            Ok(checked) if is_about(&checked) => Verdict::Conditional(reason, checked),
            Ok(_) => Verdict::Unknown(format!(
                "{reason}\nthe conditional certificate is not about this entry"
            )),
            Err(why) => Verdict::Unknown(format!(
                "{reason}\nthe checker rejected the conditional certificate: {why}"
            )),
        }
    }

    /// What is to be written to the folder.
    pub fn certificate(&self) -> Option<&Checked> {
        match self {
            Verdict::Conditional(_, checked) => Some(checked),
            _ => self.evidence().map(|evidence| &evidence.checked),
        }
    }

    pub fn status(&self) -> &'static str {
        match self {
            Verdict::Proved(_) => "proved",
            Verdict::Refuted(_) => "refuted",
            Verdict::Conditional(..) => "conditional",
            Verdict::Unknown(_) => "unknown",
            Verdict::Unsupported(_) => "unsupported",
            Verdict::Error(_) => "error",
        }
    }

    pub fn evidence(&self) -> Option<&Evidence> {
        match self {
            Verdict::Proved(evidence) | Verdict::Refuted(evidence) => Some(evidence),
            _ => None,
        }
    }

    /// Why the entry is not proved.
    pub fn reason(&self) -> Option<String> {
        match self {
            Verdict::Proved(_) => None,
            Verdict::Refuted(evidence) => {
                Some(dlcert_exporter::text::falsity(evidence.checked.verified()))
            }
            Verdict::Conditional(reason, _)
            | Verdict::Unknown(reason)
            | Verdict::Unsupported(reason)
            | Verdict::Error(reason) => Some(reason.clone()),
        }
    }

    pub fn exit(&self) -> Exit {
        match self {
            Verdict::Proved(_) => Exit::Holds,
            Verdict::Error(_) => Exit::WrongCall,
            _ => Exit::Fails,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dlcert_formats::{Proof, certificate_text};
    use dlcheck::Rule;
    use dlcheck::sequent::Side;
    use dlcheck::syntax::Formula;

    #[test]
    fn a_search_is_believed_only_with_the_right_certificate() {
        let (truth, falsity) = (Formula::truth(true), Formula::truth(false));
        let proof = Proof::infer(Rule::Decompose(Side::Right.of(&truth)), vec![]).unwrap();
        let text = |entry, formula| certificate_text(entry, Claim::Proves, formula, &proof);
        let proved = |entry, formula| Reply::Proved { certificate: text(entry, formula) };
        let refuted = Reply::Refuted { certificate: text("a", &truth), run: vec![] };
        for (reply, wanted, status, reason) in [
            (proved("a", &truth), &truth, "proved", ""),
            (proved("b", &truth), &truth, "unknown", "other than this entry"),
            (proved("a", &truth), &falsity, "unknown", "other than this entry"),
            (refuted, &truth, "unknown", "other than this entry"),
            (proved("a", &falsity), &falsity, "unknown", "the checker rejected"),
        ] {
            let statement = Statement::Dl(wanted.clone());
            let verdict = Verdict::of_reply(reply, "a", &statement, &Limits::default());
            assert_eq!(verdict.status(), status);
            assert!(verdict.reason().unwrap_or_default().contains(reason));
        }
    }
}
