//! The text of one certificate's theory.

use super::logics::{Reach, extended, shown};
use super::subject::{self, written};
use super::theorems::Theorems;
use super::{Computation, data};
use crate::theory::{Block, Definitions, Step, Subject, Theory, Value, comment_text};
use dlcheck::Verified;
use dlcheck::certificate::Claim;
use dlcheck::sequent::Side;

const STEPS_PER_DEFINITION: usize = 50;

/// A lemma's name, its statement, and the position of the step that shows it.
struct Stated {
    name: String,
    text: String,
    step: usize,
}

/// The theory's text, and its theorems.
pub(super) fn text(
    name: &str,
    verified: &Verified,
    computation: Computation,
) -> (String, Theorems) {
    let theory = &Theory::of(verified);
    let subject = &Subject::of(theory, verified.obligation(), subject::can_write);
    let reach = theory.is_obligation.then(|| Reach::of(theory.certificate));
    let stated = reach.as_ref().and_then(Reach::definition);
    let import = reach.as_ref().and_then(Reach::reduction).map_or("DL.Claims", |it| it.theory);
    let mut parts = vec![
        heading(theory, reach.as_ref()),
        format!(
            "theory {name}\n  imports {import}\nbegin\n{}",
            stated.map(|it| format!("\n{it}")).unwrap_or_default()
        ),
        subject::text(subject),
        format!("context\nbegin\n\n{}", nodes(theory, computation)),
    ];
    if !subject.is_readable() {
        parts.swap(2, 3);
    }
    let lemmas = lemmas(theory, subject);
    parts.push(match computation {
        Computation::Eval => evaluated(theory, &lemmas),
        Computation::Rewriting => rewritten(theory, &lemmas, subject),
    });
    let theorems = Theorems::of(verified, theory, subject, computation);
    parts.extend(["end\n".into(), theorems.text.clone()]);
    // What is readable is cheaper to reduce by rewriting than to compile.
    let reducing = if subject.is_readable() { Computation::Rewriting } else { computation };
    let (last, text) = reach.and_then(|it| it.theorem(theory.certificate.claim, reducing)).unzip();
    parts.extend(text);
    parts.push(format!("thm_oracles {}\n\nend\n", last.as_ref().unwrap_or(&theorems.name)));
    (parts.join("\n"), theorems)
}

fn heading(theory: &Theory, reach: Option<&Reach>) -> String {
    let certificate = theory.certificate;
    let caveat = reach.zip(extended(certificate)).map(|(reach, statement)| {
        let said: &str = match reach {
            Reach::Proved { by, .. } => &format!("DL/Logics/{}.thy has its meaning.", by.meaning),
            Reach::Stated(_) => {
                "DL/Logics/ExtendedSemantics.thy has its meaning. The step from the dL obligation to the \
                 statement is the\n   premise \"reduction\" of the last theorem, and was checked by dlcheck alone."
            }
            Reach::Shown => {
                "The Isabelle library lacks its meaning. This file settles its dL obligation.\n   \
                 The step from the obligation to the statement was checked by dlcheck alone."
            }
        };
        let logic = certificate.statement.logic();
        format!("\n\n   The statement is in {logic}:\n\n    {}\n\n   {said}", shown(statement))
    });
    let caveat = caveat.unwrap_or_default();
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
        let (name, value) = (data::node(table, position), data::expression(table, &entry.value));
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
fn lemmas(theory: &Theory, subject: &Subject) -> Vec<Stated> {
    let side = |step: usize, side, values: &[Value]| {
        let formulas = theory.certificate.steps[step].sequent.side(side).zip(values);
        let formulas =
            formulas.map(|(p, value)| written(&theory.table, &Definitions::default(), p, value));
        Block::new("[", formulas.collect(), ",", "]")
    };
    let sequent = |name: &str, step: usize| {
        let Step { left, right, .. } = &theory.steps[step];
        let sides = vec![side(step, Side::Left, left), side(step, Side::Right, right)];
        Stated { name: name.into(), text: Block::new("entails ", sides, "", "").render(3), step }
    };
    let step = theory.certificate.root;
    let root = match theory.certificate.claim {
        Claim::Proves => Stated {
            name: "root".into(),
            text: format!("entails [] [{}]", subject::after(subject, 0)),
            step,
        },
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
        let name = format!("steps_part{}", groups.len());
        text += &format!("private definition \"{name} = [\n  {}]\"\n\n", group.join(",\n  "));
        groups.push(name);
    }
    let stated: Vec<String> =
        lemmas.iter().map(|Stated { name, text, .. }| format!("{name}:\n  \"{text}\"\n")).collect();
    text + &format!(
        "lemma {}  by ((atomize (full))?, rule by_steps [where steps = \"{}\"], (rule claimsI)+) evaluate\n",
        stated.join("and "),
        groups.join(" @ ")
    )
}

/// A private lemma for each step, and then the named ones.
fn rewritten(theory: &Theory, lemmas: &[Stated], subject: &Subject) -> String {
    let step = |(position, step): (usize, &Step)| {
        let given = step.premises.iter().rfold("no_premise".to_string(), |more, premise| {
            format!("premise [OF step{premise} {more}]")
        });
        format!(
            "private lemma step{position}: \"entails {}\"\n  \
             by (rule by_step [OF {given}, where r = \"{}\"]) (compute \"Step {position} ({})\")\n",
            sides(theory, step),
            data::expression(&theory.table, &step.rule),
            theory.certificate.steps[position].by.name()
        )
    };
    let facts = subject::facts(subject).join(" ");
    let named = lemmas.iter().map(|Stated { name, text, step }| {
        format!("\nlemma {name}:\n  \"{text}\"\n  unfolding {facts} by (fact step{step})\n")
    });
    theory.steps.iter().enumerate().map(step).chain(named).collect()
}
