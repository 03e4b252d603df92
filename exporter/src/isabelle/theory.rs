//! The text of one certificate's theory.

use super::logics::Reduced;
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
    let mut theory = Theory::of(verified);
    let reduced = Reduced::of(&mut theory);
    let (theory, reduced) = (&theory, reduced.as_ref());
    let subject = &Subject::of(theory, verified.obligation(), subject::can_write);
    let is_readable = subject.is_readable() && reduced.is_none_or(|it| it.is_readable);
    let import = reduced.map_or("DL.Claims".into(), Reduced::import);
    let mut parts =
        vec![heading(theory, reduced), format!("theory {name}\n  imports {import}\nbegin\n")];
    let mut stated = Vec::from_iter(reduced.map(Reduced::statement));
    stated.push(subject::text(subject));
    stated.extend(reduced.map(Reduced::advice));
    let shared = vec![format!("context\nbegin\n\n{}", nodes(theory, computation))];
    // What is too large to read refers to the certificate's nodes, and so must follow them.
    parts.extend(if is_readable { [stated, shared] } else { [shared, stated] }.concat());
    let lemmas = lemmas(theory, subject);
    parts.push(match computation {
        Computation::Eval => evaluated(theory, &lemmas),
        Computation::Rewriting => rewritten(theory, &lemmas, subject),
    });
    // What is readable is cheaper to reduce by rewriting than to compile.
    let reducing = if is_readable { Computation::Rewriting } else { computation };
    let theorems =
        Theorems::of(verified, theory, subject, reduced.zip(Some(reducing)), computation);
    parts.extend(["end\n".into(), theorems.text.clone()]);
    parts.push(format!("thm_oracles {}\n\nend\n", theorems.name));
    (parts.join("\n"), theorems)
}

fn heading(theory: &Theory, reduced: Option<&Reduced>) -> String {
    let (certificate, remark) =
        (theory.certificate, reduced.map(Reduced::remark).unwrap_or_default());
    format!(
        "(* Entry: {}\n   Statement hash: {}\n   Certificate hash: {}{remark}\n\n   Written by \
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
