//! A proof as lines of text.

use super::{brief, outline};
use dlcheck::Rule;
use dlcheck::Verified;
use dlcheck::certificate::Step;

/// The proof's ideas, each with its goal and, if asked for, its arithmetic witnesses.
pub fn outline_lines(verified: &Verified, witnesses: bool) -> impl Iterator<Item = String> {
    (1..).zip(outline(verified)).flat_map(move |(number, item)| {
        let margin = "  ".repeat(item.depth);
        let mut lines = vec![format!("{margin}[{number}] {}", item.heading())];
        if item.repeats.is_none() {
            lines.push(format!("{margin}      goal: {}", brief::sequent(&item.goal)));
        }
        let shown = item.witnesses.iter().filter(|_| witnesses);
        lines.extend(shown.filter_map(|step| Some(format!("{margin}      {}", witness(step)?))));
        lines
    })
}

/// Every step, under its line number in the certificate.
pub fn step_lines(verified: &Verified) -> impl Iterator<Item = String> {
    let steps = &verified.certificate().steps;
    steps.iter().map(|step| {
        let from: String = step.premises.iter().map(|p| format!(" {}", steps[*p].line)).collect();
        let witness = witness(step).map(|text| format!("\n    {text}")).unwrap_or_default();
        let (line, sequent) = (step.line, brief::sequent(&step.sequent));
        format!("{line}: {sequent}    by {}{from}{witness}", step.by.name())
    })
}

fn witness(step: &Step) -> Option<String> {
    let Rule::Arithmetic(witness) = &step.by else { return None };
    Some(format!("witness: {}", brief::witness(witness)))
}
