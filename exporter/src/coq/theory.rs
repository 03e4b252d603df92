//! The text of one certificate's theory.

use super::logics::{self, Vocabulary};
use super::subject;
use super::{data, goals, notation, plain};
use crate::theory::{Block, Reduction, Step, Subject, Theory, Value, comment_text};
use dlcheck::Verified;
use dlcheck::certificate::Claim;

const STEPS_PER_DEFINITION: usize = 50;

pub(super) fn text(verified: &Verified) -> String {
    let mut theory = Theory::of(verified);
    let reduction = if theory.is_obligation {
        Reduction::of(theory.certificate, &mut theory.table)
    } else {
        None
    };
    let (theory, reduction) = (&theory, reduction.as_ref());
    let subject = Subject::of(theory, verified.obligation(), |_| true);
    let extended = reduction.map(|reduction| {
        let (statement, syntax) = (&reduction.statement, reduction.syntax());
        let formula = notation::formula(&theory.table, statement).render(2);
        let text = format!("Definition statement : {syntax} :=\n  {formula}.\n");
        (theory.table.is_readable(statement), text)
    });
    // A formula too large to read refers to the certificate's nodes, and so must follow them.
    let stated = subject::text(&subject).into_iter().map(|text| (subject.is_readable(), text));
    let (early, late): (Vec<_>, Vec<_>) = extended.into_iter().chain(stated).partition(|it| it.0);
    let mut parts = vec![heading(theory, reduction)];
    parts.extend(early.into_iter().map(|it| it.1));
    parts.push(certificate(theory, reduction));
    parts.extend(late.into_iter().map(|it| it.1));
    parts.extend(theory.lemmas.iter().map(|named| lemma(theory, &named.name, named.step)));
    let last = theorems(theory, &subject, reduction, &mut parts);
    if !theory.is_obligation {
        parts.extend(plain::corollary(&subject, theory.certificate.claim));
    }
    parts.push(format!("Print Assumptions {last}.\n"));
    parts.join("\n")
}

fn heading(theory: &Theory, reduction: Option<&Reduction>) -> String {
    let certificate = theory.certificate;
    let caveat = reduction.and(Reduction::premise(certificate)).map_or(String::new(), |premise| {
        format!(
            "\n\n    The last theorem has the premise [{premise}], which the library states and does \
             not prove."
        )
    });
    let (meaning, modules) = match reduction.map(Vocabulary::of) {
        Some(Vocabulary { meaning, module, .. }) => (
            format!("DL/Logics/{meaning}.v and the files that it loads"),
            format!("{module} Logics.Settled Claims"),
        ),
        None => ("DL/Semantics.v and DL/Notations.v".into(), "Claims".into()),
    };
    format!(
        "(** Entry: {}\n    Statement hash: {}\n    Certificate hash: {}{caveat}\n\n    \
         Written by dlcert. {meaning} say what its theorems mean. *)\n\n\
         From DL Require Import {modules}.\n",
        comment_text(&certificate.entry),
        certificate.statement.hash(),
        certificate.hash
    )
}

/// The nodes and steps, in a module so that their names stay out of a user's way.
fn certificate(theory: &Theory, reduction: Option<&Reduction>) -> String {
    let table = &theory.table;
    let mut text = String::from(
        "Module Certificate.\nLocal Open Scope bigZ_scope.\nLocal Open Scope list_scope.\n",
    );
    for (position, entry) in table.entries.iter().enumerate().filter(|(_, entry)| entry.named) {
        let (name, value) = (table.name(position), data::expression(table, &entry.value));
        text += &format!("Definition {name} := {value}.\n");
    }
    if let Some(reduction) = reduction {
        let advice = data::expression(table, &reduction.advice);
        let sort = Vocabulary::of(reduction).advice;
        text += &format!("Definition advised : list {sort} := {advice}.\n");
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

/// Adds what the steps show of the subject and, after a reduction, what follows for the statement.
/// Gives the name of the last theorem.
fn theorems(
    theory: &Theory,
    subject: &Subject,
    reduction: Option<&Reduction>,
    parts: &mut Vec<String>,
) -> String {
    let root = theory.certificate.root;
    let (verdict, negation, proof) = match theory.certificate.claim {
        Claim::Proves => {
            ("valid", "", format!("apply entails_valid. by_step checked {}%bigZ.", root + 1))
        }
        Claim::Refutes => {
            parts.push(lemma(theory, "counterexample", root));
            ("not_valid", "~ ", "by_counterexample counterexample.".into())
        }
    };
    let (name, open) = (&subject.statement.name, subject.goals.len());
    let settled = format!("{name}_{verdict}{}", if open == 0 { "" } else { "_if" });
    if open == 0 {
        parts.push(format!("Theorem {settled} : {negation}valid {name}.\nProof. {proof} Qed.\n"));
    } else {
        parts.extend(goals::theorem(subject, &settled, &proof));
    }
    let Some(reduction) = reduction else { return settled };
    let (name, text) = logics::theorem(theory.certificate, reduction, &settled, open);
    parts.push(text);
    name
}
