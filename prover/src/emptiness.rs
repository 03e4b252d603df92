//! Many small side questions, such as whether a branch can be taken, on one allowance of effort.

use crate::linear_state::refute_linearly;
use crate::{Options, Outcome, prove_with};
use dlcert_algebra::{MILLISECOND, Meter};
use dlcert_formats::{Hints, Problem, TacticHint, certificate_text};
use dlcheck::Limits;
use dlcheck::certificate::{Claim, Statement};
use dlcheck::syntax::Formula;

/// For one claim in each pass. Every question gets its first pass before any gets a second.
const EFFORTS: [u64; 2] = [40 * MILLISECOND, 600 * MILLISECOND];
const TOTAL_EFFORT: u64 = 15_000 * MILLISECOND;

/// A question that a certificate of any one of several claims answers.
pub struct SideQuestion {
    name: String,
    claims: Vec<(Problem, Claim)>,
}

impl SideQuestion {
    /// `name` goes into the certificate, and `invariants` are tried for each loop.
    pub fn new(name: String, claims: Vec<(Formula, Claim)>, invariants: &[Formula]) -> Self {
        // A test that never passes needs nothing of the loop around it.
        let invariants = invariants.iter().cloned().chain([Formula::truth(true)]);
        let mut hints = Hints::default();
        hints.tactics.push(invariants.map(TacticHint::LoopInvariant).collect());
        let problem = |formula| Problem::new(Statement::Dl(formula), hints.clone());
        let claims = claims.into_iter().map(|(formula, claim)| (problem(formula), claim));
        SideQuestion { name, claims: claims.collect() }
    }

    fn answer(&self, effort: u64, limits: &Limits, meter: &Meter) -> Option<String> {
        self.claims.iter().find_map(|(problem, claim)| {
            meter.spend(1)?;
            let (limits, only) = (limits.clone(), Some(*claim));
            let options = Options { limits, only, effort: Some(effort), ..Options::default() };
            match (prove_with(&self.name, problem, &[], &options, meter).outcome, claim) {
                (Outcome::Proved { certificate }, Claim::Proves)
                | (Outcome::Refuted { certificate, .. }, Claim::Refutes) => Some(certificate),
                (_, Claim::Refutes) => meter.within(effort, || self.by_simplex(problem, meter)),
                _ => None,
            }
        })
    }

    fn by_simplex(&self, problem: &Problem, meter: &Meter) -> Option<String> {
        let Statement::Dl(formula) = &problem.statement else { return None };
        let proof = refute_linearly(formula, meter)?;
        Some(certificate_text(&self.name, Claim::Refutes, formula, &proof))
    }
}

/// The text of a certificate for each question that a brief search answers.
pub fn answer_briefly(
    questions: &[SideQuestion],
    limits: &Limits,
    meter: &Meter,
) -> Vec<Option<String>> {
    let mut answers = vec![None; questions.len()];
    meter.within(TOTAL_EFFORT, || {
        for effort in EFFORTS {
            for (question, answer) in questions.iter().zip(&mut answers) {
                *answer = answer.take().or_else(|| question.answer(effort, limits, meter));
            }
        }
    });
    answers
}
