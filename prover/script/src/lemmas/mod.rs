//! `useLemma`: another entry, with the names and symbols that the goal needs, as an assumption.

mod instance;

use crate::interpreter::{Interpreter, Outcome};
use crate::reading::shortened;
use crate::syntax::Call;
use crate::tasks::Purpose;
use crate::tree::Id;
use dlcert_algebra::rebuild::Rebuild;
use dlcert_goal::{Derivation, Failure, Goal, carried_out};
use dlcert_tactics::propositional::cut;
use dlcert_tactics::tautology::tautology;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::{Formula, FormulaKind as F};
pub use instance::Instance;
use instance::Mismatch;

impl Interpreter<'_> {
    pub fn use_lemma(&mut self, call: &Call, id: Id) -> Outcome {
        let name =
            &call.texts.first().ok_or_else(|| Failure::inapplicable("it needs a name"))?.content;
        let statement = self.automation.statement(name).ok_or_else(|| {
            Failure::inapplicable(format!("no other entry of dL is called \"{}\"", shortened(name)))
        })?;
        let goal = self.goal(id).clone().expanding(&|_| true);
        let (mut instance, mismatch) = match fitted(&statement, &goal) {
            Ok(instance) => (instance, None),
            Err(mismatch) => (Instance::identity(&statement), mismatch),
        };
        let lemma = instance.formula(&statement);
        if goal.sequent().0.contains(&Right.of(&lemma)) {
            self.put_aside(id, Purpose::Lemma(name.clone(), instance), call.place, Vec::new());
            return Ok(Vec::new());
        }
        let cases = self.run.tree.derive(id, cut(&goal, &lemma)?);
        self.put_aside(cases[0], Purpose::Lemma(name.clone(), instance), call.place, Vec::new());
        if let Ok(proof) = tautology(self.goal(cases[1]).sequent().0) {
            return Ok(self.run.tree.derive(cases[1], Derivation::Closed(proof)));
        }
        if let Some(Mismatch { lemma, goal }) = mismatch {
            let [lemma, goal] = [lemma, goal].map(|text| shortened(&text));
            let message = format!(
                "the lemma does not fit, and is only assumed: it has `{lemma}` where the goal has `{goal}`"
            );
            self.fault(call.place, message, Some(id));
        }
        if self.is_last_step() {
            self.put_aside(cases[1], Purpose::Search, call.place, Vec::new());
            return Ok(Vec::new());
        }
        let assumed = self.goal(cases[1]).clone().labelled("Lemma available as assumption");
        let left = self.run.tree.derive(cases[1], assumed.into());
        match call.texts.get(1) {
            Some(tactic) => self.text(&tactic.content, tactic.place, left),
            None => Ok(left),
        }
    }
}

/// Makes the lemma, or else what follows its assumptions, an alternative of the goal. A lemma that
/// is not about programs may serve without that, so there is no mismatch to report.
fn fitted(statement: &Formula, goal: &Goal) -> Result<Instance, Option<Mismatch>> {
    let conclusions = std::iter::successors(Some(statement), |formula| match formula.kind() {
        F::Imply(_, conclusion) => Some(conclusion),
        _ => None,
    });
    let mut nearest: Option<(usize, Mismatch)> = None;
    for conclusion in conclusions {
        for alternative in &goal.alternatives {
            let mut instance = Instance::identity(statement);
            match instance.fit(conclusion, &goal.meaning(&carried_out(alternative))) {
                Ok(()) => return Ok(instance),
                Err(_)
                    if nearest.as_ref().is_some_and(|(matched, _)| *matched > instance.matched) => {
                }
                Err(mismatch) => nearest = Some((instance.matched, mismatch)),
            }
        }
    }
    Err(nearest
        .map(|(_, mismatch)| mismatch)
        .filter(|_| dlcert_algebra::shape::is_modal(statement)))
}
