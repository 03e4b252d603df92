//! The text of one certificate's theory.

use super::{data, notation};
use crate::theory::{Block, Step, Theory, Value, comment_text};
use dlcheck::certificate::Claim;

const STEPS_PER_DEFINITION: usize = 50;

pub(super) fn text(theory: &Theory) -> String {
    let subject = if theory.is_obligation { "obligation" } else { "statement" };
    let stated = notation::formula(&theory.table, &theory.statement).render(2);
    let mut parts = vec![
        heading(theory),
        "From DL Require Import Claims.\n".into(),
        format!("Definition {subject} : formula :=\n  {stated}.\n"),
        certificate(theory),
    ];
    // A statement too large to read refers to the certificate's nodes.
    if !theory.table.is_readable(&theory.statement) {
        parts.swap(2, 3);
    }
    parts.extend(theory.lemmas.iter().map(|named| lemma(theory, &named.name, named.step)));
    parts.push(theorem(theory, subject));
    parts.join("\n")
}

fn heading(theory: &Theory) -> String {
    let certificate = theory.certificate;
    let caveat = if theory.is_obligation {
        format!(
            "\n\n    The statement is in {}, which the Coq library lacks. This file settles its dL \
             obligation.\n    The step from the obligation to the statement was checked by dlcheck \
             alone.",
            certificate.statement.logic()
        )
    } else {
        String::new()
    };
    format!(
        "(** Entry: {}\n    Statement hash: {}\n    Certificate hash: {}{caveat}\n\n    \
         Written by dlcert. DL/Semantics.v and DL/Notations.v say what the theorem at the end \
         means. *)\n",
        comment_text(&certificate.entry),
        certificate.statement.hash(),
        certificate.hash
    )
}

/// The nodes and steps, in a module so that their names stay out of a user's way.
fn certificate(theory: &Theory) -> String {
    let table = &theory.table;
    let mut text = String::from(
        "Module Certificate.\nLocal Open Scope bigZ_scope.\nLocal Open Scope list_scope.\n",
    );
    for (position, entry) in table.entries.iter().enumerate().filter(|(_, entry)| entry.named) {
        let (name, value) = (table.name(position), data::expression(table, &entry.value));
        text += &format!("Definition {name} := {value}.\n");
    }
    let lines: Vec<String> =
        theory.steps.iter().enumerate().map(|(n, s)| step(theory, n, s)).collect();
    let mut groups = Vec::new();
    for group in lines.chunks(STEPS_PER_DEFINITION) {
        let name = format!("steps{}", groups.len());
        text += &format!("Definition {name} := [\n  {}].\n", group.join(";\n  "));
        groups.push(name);
    }
    text + &format!(
        "Definition checked := check (List.concat {}).\nEnd Certificate.\nImport Certificate.\n",
        data::list(&groups)
    )
}

/// Steps count from 1.
fn step(theory: &Theory, position: usize, step: &Step) -> String {
    let premises: Vec<String> = step.premises.iter().map(|p| (p + 1).to_string()).collect();
    format!(
        "Step {} {} {} {} {}",
        position + 1,
        data::values(&theory.table, &step.left),
        data::values(&theory.table, &step.right),
        data::argument(&theory.table, &step.rule),
        data::list(&premises)
    )
}

/// States the sequent of a step.
fn lemma(theory: &Theory, name: &str, position: usize) -> String {
    let side = |formulas: &[Value]| {
        let formulas = formulas.iter().map(|p| notation::formula(&theory.table, p));
        Block::new("[", formulas.collect(), ";", "]%formula")
    };
    let step = &theory.steps[position];
    let sequent = Block::new("entails ", vec![side(&step.left), side(&step.right)], "", "");
    format!(
        "Lemma {name} :\n  {}.\nProof. by_step checked {}%bigZ. Qed.\n",
        sequent.render(2),
        position + 1
    )
}

fn theorem(theory: &Theory, subject: &str) -> String {
    let root = theory.certificate.roots[0];
    let (before, name, claim, proof) = match theory.certificate.claim {
        Claim::Proves => (
            String::new(),
            format!("{subject}_valid"),
            format!("valid {subject}"),
            format!("apply entails_valid. by_step checked {}%bigZ.", root + 1),
        ),
        Claim::Refutes => (
            lemma(theory, "counterexample", root) + "\n",
            format!("{subject}_not_valid"),
            format!("~ valid {subject}"),
            "by_counterexample counterexample.".into(),
        ),
    };
    format!("{before}Theorem {name} : {claim}.\nProof. {proof} Qed.\n\nPrint Assumptions {name}.\n")
}
