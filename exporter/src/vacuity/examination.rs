//! The checks of one theorem, with the certificates that have been found for them.

use super::check::{Check, Standing};
use super::walk;
use crate::Checked;
use dlcert_formats::Problem;
use dlcheck::certificate::Statement;
use serde::Serialize;

/// The checks of the programs in a statement's boxes. Only plain dL has any.
pub fn checks(statement: &Statement) -> Vec<Check> {
    match statement {
        Statement::Dl(formula) => walk::checks(formula),
        _ => Vec::new(),
    }
}

/// What became of a check.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CheckResult {
    /// `assumptions`, `run`, `game`, `branch`, `flow`, `loop`, `time`, `domain` or `rest`.
    pub kind: &'static str,
    pub claim: String,
    pub status: Standing,
    /// Where the model writes the part that it is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remark: Option<String>,
}

/// `refuted: the loop can go on for a second round (line 12)`.
impl std::fmt::Display for CheckResult {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}: {}", self.status.word(), self.claim)?;
        self.line.map_or(Ok(()), |line| write!(out, " (line {line})"))
    }
}

struct Examined {
    check: Check,
    line: Option<usize>,
    evidence: Option<Checked>,
}

#[derive(Default)]
pub(crate) struct Examination(Vec<Examined>);

impl Examination {
    pub fn of(problem: &Problem) -> Examination {
        let examined = |check: Check| {
            let line = check.part.as_ref().and_then(|part| problem.places.line_of_program(part));
            Examined { check, line, evidence: None }
        };
        Examination(checks(&problem.statement).into_iter().map(examined).collect())
    }

    /// Files a certificate under each check that it settles, and says whether there is one. Which
    /// of two certificates a check keeps does not depend on their order.
    pub fn add(&mut self, new: &Checked) -> bool {
        let mut fits = false;
        for Examined { check, evidence, .. } in &mut self.0 {
            let rank = |one: &Checked| {
                let hash = one.verified().certificate().hash;
                Some((check.answered_by(one.verified())?, *hash.as_bytes()))
            };
            if let Some(new_rank) = rank(new) {
                fits = true;
                if evidence.as_ref().and_then(rank).is_none_or(|old_rank| new_rank < old_rank) {
                    *evidence = Some(new.clone());
                }
            }
        }
        fits
    }

    /// The positions of the checks that have no certificate.
    pub fn open(&self) -> Vec<usize> {
        (0..self.0.len()).filter(|position| self.0[*position].evidence.is_none()).collect()
    }

    /// Each certificate, with the position of its check.
    pub fn evidence(&self) -> impl Iterator<Item = (usize, &Checked)> {
        self.0.iter().enumerate().filter_map(|(at, one)| Some((at, one.evidence.as_ref()?)))
    }

    pub fn results(&self) -> impl Iterator<Item = CheckResult> {
        self.0.iter().map(|Examined { check, line, evidence }| {
            let (status, remark) = check.judge(evidence.as_ref().map(Checked::verified));
            CheckResult {
                kind: check.kind,
                claim: check.claim.clone(),
                status,
                line: *line,
                remark,
            }
        })
    }
}
