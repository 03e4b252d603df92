//! A way to reduce a statement, with the obligation that it gives.

use crate::{Advice, Settled, Spelling, qdl};
use dlcert_formats::{Proof, extended_certificate_text};
use dlcheck::certificate::Claim;
use dlcheck::logics::{Extended, Logic, Tree};
use dlcheck::record::{Field, Kind};
use dlcheck::syntax::Formula;
use dlcheck::{Budget, Reason};

#[derive(Clone)]
pub struct Plan {
    advice: Advice,
    pub obligation: Formula,
}

fn reduce(statement: &Extended, claim: Claim, advice: &[Tree]) -> Result<Formula, Reason> {
    statement.obligation(claim, advice, &mut Budget::new(&dlcert_formats::steps::limits()))
}

/// One plan for each distinct obligation.
pub(crate) fn plans(
    statement: &Extended,
    claim: Claim,
    choices: &[Advice],
) -> Result<Vec<Plan>, Reason> {
    let (mut found, mut refusal) = (Vec::<Plan>::new(), None);
    for advice in choices {
        match reduce(statement, claim, advice) {
            Ok(obligation) if found.iter().any(|plan| plan.obligation == obligation) => {}
            Ok(obligation) => found.push(Plan { advice: advice.clone(), obligation }),
            Err(reason) => refusal = refusal.or(Some(reason)),
        }
    }
    refusal.filter(|_| found.is_empty()).map_or(Ok(found), Err)
}

impl Plan {
    /// Open goals with abbreviations would tell a user nothing.
    pub fn is_readable(&self) -> bool {
        self.advice.iter().all(|it| it.kind().fields()[0] != Field::Word("abbreviate"))
    }

    /// The advice that bears on the obligation.
    pub fn needed_advice(&self, statement: &Extended, claim: Claim) -> Vec<Tree> {
        let mut advice = self.advice.clone();
        for position in (0..advice.len()).rev() {
            let piece = advice.remove(position);
            if reduce(statement, claim, &advice).as_ref() != Ok(&self.obligation) {
                advice.insert(position, piece);
            }
        }
        advice
    }

    pub fn certificate(
        &self,
        entry: &str,
        statement: &Extended,
        claim: Claim,
        proof: &Proof,
    ) -> String {
        extended_certificate_text(
            entry,
            claim,
            statement,
            &self.needed_advice(statement, claim),
            proof,
        )
    }

    pub fn refutation(
        &self,
        entry: &str,
        statement: &Extended,
        proof: &Proof,
        run: Vec<String>,
    ) -> Settled {
        let spelling = self.spelling(statement, Claim::Refutes);
        let slots = self.advice.iter().filter(|it| it.kind().fields()[0] == Field::Word("slot"));
        let objects = slots.zip(1..).map(|(slot, number)| match slot.kind().arguments() {
            [Field::Text(sort)] => format!("{number}:{sort}"),
            _ => number.to_string(),
        });
        let population = objects.reduce(|all, next| format!("{all}, {next}"));
        let population = population.map(|it| format!("take the objects {it}"));
        let run = population.into_iter().chain(run.iter().map(|line| spelling.applied_to(line)));
        Settled {
            certificate: self.certificate(entry, statement, Claim::Refutes, proof),
            run: Some(run.collect()),
        }
    }

    pub fn spelling(&self, statement: &Extended, claim: Claim) -> Spelling {
        match statement.logic() {
            Logic::Qdl => Spelling(qdl::spelling(statement, claim, &self.obligation)),
            _ => Spelling::default(),
        }
    }
}
