//! A conditional certificate: its open goals as premises, and the file in which a user closes them.

use super::logics::{self, Vocabulary};
use super::plain::Premises;
use crate::theory::{Reduction, Subject, Table, Theory, comment_text, open_goals};
use dlcert_formats::Conditional;
use dlcheck::Verified;

pub(super) const THEOREM: &str = "statement_valid_if";

/// `Premises.goal_1 -> Premises.goal_2 -> `
pub(super) fn assuming(count: usize) -> String {
    (1..=count).map(|number| format!("Premises.goal_{number} -> ")).collect()
}

/// ` shown_1 shown_2`
pub(super) fn shown(count: usize) -> String {
    (1..=count).map(|number| format!(" shown_{number}")).collect()
}

/// `by_root` proves that the goals imply the subject in dL.
pub(super) fn theorem(subject: &Subject, name: &str, by_root: &str) -> Vec<String> {
    let (premises, count) = (Premises::of(subject), subject.goals.len());
    let defined = premises.goals.iter().zip(1..).map(|(goal, number)| {
        format!("Definition goal_{number} : Prop :=\n  {}.\n", goal.proposition)
    });
    let closing = premises.goals.iter().enumerate().rev().map(|(position, goal)| {
        let (name, proof) = (&subject.goals[position].name, &goal.proof);
        format!("  apply (@goal_closed {name}); [|intros M s; {proof}].\n")
    });
    let (loops, defined) = (&premises.definitions, defined.collect::<String>());
    vec![
        format!("Module Premises.\n{loops}{defined}End Premises.\n"),
        format!(
            "Theorem {name} : {}valid {}.\nProof.\n  intros{}.\n{}  {by_root}\nQed.\n",
            assuming(count),
            subject.statement.name,
            shown(count),
            closing.collect::<String>()
        ),
    ]
}

/// What the user fills in for the theory of this name, if that has open goals.
pub(super) fn file(name: &str, verified: &Verified) -> Option<String> {
    let certificate = verified.certificate();
    open_goals(certificate).first()?;
    let entry = comment_text(
        &Conditional::of(certificate).map_or(certificate.entry.clone(), |it| it.entry),
    );
    let theory = Theory::of(verified);
    let subject = Subject::of(&theory, verified.obligation(), |_| true);
    let (mut lemmas, mut proofs) = (String::new(), String::new());
    for (goal, number) in Premises::of(&subject).goals.iter().zip(1..) {
        lemmas += &format!(
            "Lemma goal_{number}_holds :\n  {}.\nProof.\n  (* Your proof of goal {number}. *)\nQed.\n\n",
            goal.proposition
        );
        proofs += &format!(" goal_{number}_holds");
    }
    let reduction = Reduction::of(certificate, &mut Table::default());
    // The logic's names come into scope only after the user's proofs.
    let (loading, conclusion) =
        reduction.as_ref().map_or((String::new(), "valid statement".into()), |it| {
            let meaning = Vocabulary::of(it).meaning.replace('/', ".");
            (
                format!("From DL Require Import Logics.{meaning}.\n\n"),
                logics::conclusion(certificate, it),
            )
        });
    let corollary = match subject.statement.is_readable && reduction.is_none() {
        true => format!("Definition corollary := Plain.corollary{proofs}.\n\n"),
        false => String::new(),
    };
    Some(format!(
        "(** Entry: {entry}\n\n    Prove each goal, then run [make goals]. Exporting again leaves this \
         file as it is. *)\n\nFrom DL Require Import Semantics Plain.Vocabulary.\n\
         From Proofs Require Import {name}.\nImport Premises.\n\n{lemmas}{loading}\
         Theorem statement_valid : {conclusion}.\nProof. exact ({THEOREM}{proofs}). Qed.\n\n\
         {corollary}Print Assumptions statement_valid.\n"
    ))
}
