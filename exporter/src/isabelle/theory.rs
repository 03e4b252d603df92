//! The text of one certificate's theory.

use super::{Computation, data, notation};
use crate::theory::{Block, Step, Theory, Value, comment_text};
use dlcheck::certificate::Claim;

const STEPS_PER_DEFINITION: usize = 50;

/// A lemma's name, its statement, and the position of the step that shows it.
struct Stated {
    name: String,
    text: String,
    step: usize,
}

pub(super) fn text(name: &str, theory: &Theory, computation: Computation) -> String {
    let subject = if theory.is_obligation { "obligation" } else { "statement" };
    let stated = notation::formula(&theory.table, &theory.statement).render(3);
    let mut parts = vec![
        heading(theory),
        format!("theory {name}\n  imports DL.Claims\nbegin\n"),
        format!("definition {subject} :: formula where \"{subject} =\n   {stated}\"\n"),
        format!("context\nbegin\n\n{}", nodes(theory, computation)),
    ];
    // A statement too large to read refers to the certificate's nodes.
    if !theory.table.is_readable(&theory.statement) {
        parts.swap(2, 3);
    }
    let lemmas = lemmas(theory, subject);
    parts.push(match computation {
        Computation::Eval => evaluated(theory, &lemmas),
        Computation::Rewriting => rewritten(theory, &lemmas, subject),
    });
    parts.extend(["end\n".into(), theorem(theory, subject, computation), "end\n".into()]);
    parts.join("\n")
}

fn heading(theory: &Theory) -> String {
    let certificate = theory.certificate;
    let caveat = if theory.is_obligation {
        format!(
            "\n\n   The statement is in {}, which the Isabelle library lacks. This file settles its \
             dL obligation.\n   The step from the obligation to the statement was checked by \
             dlcheck alone.",
            certificate.statement.logic()
        )
    } else {
        String::new()
    };
    format!(
        "(* Entry: {}\n   Statement hash: {}\n   Certificate hash: {}{caveat}\n\n   Written by \
         dlcert. DL/Semantics.thy and DL/Notations.thy say what the theorem at the end means. *)\n",
        comment_text(&certificate.entry),
        certificate.statement.hash(),
        certificate.hash
    )
}

/// The shared nodes. They are private, so that their names stay out of a user's way.
fn nodes(theory: &Theory, computation: Computation) -> String {
    let table = &theory.table;
    let named = table.entries.iter().enumerate().filter(|(_, entry)| entry.named);
    let lines = named.map(|(position, entry)| {
        let (name, value) = (table.name(position), data::expression(table, &entry.value));
        match computation {
            Computation::Eval => format!("private definition \"{name} = {value}\"\n"),
            Computation::Rewriting => {
                format!("private abbreviation (input) \"{name} \\<equiv> {value}\"\n")
            }
        }
    });
    lines.collect()
}

/// The loop invariants and differential cuts, and then the root.
fn lemmas(theory: &Theory, subject: &str) -> Vec<Stated> {
    let side = |formulas: &[Value]| {
        let formulas = formulas.iter().map(|p| notation::formula(&theory.table, p));
        Block::new("[", formulas.collect(), ",", "]")
    };
    let sequent = |name: &str, step: usize| {
        let sides = vec![side(&theory.steps[step].left), side(&theory.steps[step].right)];
        Stated { name: name.into(), text: Block::new("entails ", sides, "", "").render(3), step }
    };
    let step = theory.certificate.root;
    let root = match theory.certificate.claim {
        Claim::Proves => {
            Stated { name: "root".into(), text: format!("entails [] [{subject}]"), step }
        }
        Claim::Refutes => sequent("counterexample", step),
    };
    theory.lemmas.iter().map(|lemma| sequent(&lemma.name, lemma.step)).chain([root]).collect()
}

fn sides(theory: &Theory, step: &Step) -> String {
    [&step.left, &step.right].map(|formulas| data::values(&theory.table, formulas)).join(" ")
}

/// The steps as data, and one evaluation that shows all the lemmas.
fn evaluated(theory: &Theory, lemmas: &[Stated]) -> String {
    let line = |(position, step): (usize, &Step)| {
        let rule = data::argument(&theory.table, &step.rule);
        format!("Step {position} {} {rule} {:?}", sides(theory, step), step.premises)
    };
    let lines: Vec<String> = theory.steps.iter().enumerate().map(line).collect();
    let (mut text, mut groups) = (String::new(), Vec::new());
    for group in lines.chunks(STEPS_PER_DEFINITION) {
        let name = format!("steps{}", groups.len());
        text += &format!("private definition \"{name} = [\n  {}]\"\n\n", group.join(",\n  "));
        groups.push(name);
    }
    let stated: Vec<String> =
        lemmas.iter().map(|Stated { name, text, .. }| format!("{name}:\n  \"{text}\"\n")).collect();
    text + &format!(
        "lemma {}  by ((atomize (full))?, rule by_steps [where steps = \"{}\"], (rule claimsI)+) eval\n",
        stated.join("and "),
        groups.join(" @ ")
    )
}

/// A private lemma for each step, and then the named ones.
fn rewritten(theory: &Theory, lemmas: &[Stated], subject: &str) -> String {
    let step = |(position, step): (usize, &Step)| {
        let given = step.premises.iter().rfold("no_premise".to_string(), |more, premise| {
            format!("premise [OF step{premise} {more}]")
        });
        format!(
            "private lemma step{position}: \"entails {}\"\n  \
             by (rule by_step [OF {given}, where r = \"{}\"]) compute\n",
            sides(theory, step),
            data::expression(&theory.table, &step.rule)
        )
    };
    let named = lemmas.iter().map(|Stated { name, text, step }| {
        format!("\nlemma {name}:\n  \"{text}\"\n  unfolding {subject}_def by (fact step{step})\n")
    });
    theory.steps.iter().enumerate().map(step).chain(named).collect()
}

fn theorem(theory: &Theory, subject: &str, computation: Computation) -> String {
    let method = match computation {
        Computation::Eval => "eval".into(),
        Computation::Rewriting => format!("(unfold {subject}_def, compute)"),
    };
    let (name, claim, proof) = match theory.certificate.claim {
        Claim::Proves => ("valid", "valid", "(rule entails_valid [OF root])".into()),
        Claim::Refutes => (
            "not_valid",
            r"\<not> valid",
            format!("(rule entails_not_valid [OF counterexample]) {method}"),
        ),
    };
    format!(
        "theorem {subject}_{name}: \"{claim} {subject}\"\n  by {proof}\n\n\
         thm_oracles {subject}_{name}\n"
    )
}
