//! A proof as a Graphviz graph. An edge leads from a goal to one that it rests on.

use super::{brief, outline};
use crate::text::visible;
use dlcheck::Verified;

const LABEL_WIDTH: usize = 48;
const LABEL_LINES: usize = 6;

/// One node for each idea of the proof.
pub fn outline_graph(verified: &Verified) -> impl Iterator<Item = String> {
    let statements = outline(verified).into_iter().enumerate().flat_map(|(index, item)| {
        let node = format!("  n{index} [label={}];", label(&item.method));
        let from = item.parent.map_or("entry".into(), |parent| format!("n{parent}"));
        let to = item.repeats.unwrap_or(index);
        let edge = format!("  {from} -> n{to} [label={}];", label(&item.role));
        item.repeats.is_none().then_some(node).into_iter().chain([edge])
    });
    graph(verified, statements)
}

/// One node for each step of the certificate.
pub fn step_graph(verified: &Verified) -> impl Iterator<Item = String> {
    let certificate = verified.certificate();
    let steps = certificate.steps.iter().enumerate().flat_map(|(position, step)| {
        let text = format!("{} {}: {}", step.line, step.by.name(), brief::sequent(&step.sequent));
        let edges = step.premises.iter().map(move |to| format!("  n{position} -> n{to};"));
        [format!("  n{position} [label={}];", label(&text))].into_iter().chain(edges)
    });
    graph(verified, steps.chain([format!("  entry -> n{};", certificate.root)]))
}

fn graph(verified: &Verified, body: impl Iterator<Item = String>) -> impl Iterator<Item = String> {
    let certificate = verified.certificate();
    let title = label(&format!("{} {}", certificate.claim.word(), visible(&certificate.entry)));
    let head = ["digraph proof {", "  node [shape=box, style=rounded];"].map(String::from);
    let entry = format!("  entry [label={title}, style=bold];");
    head.into_iter().chain([entry]).chain(body).chain(["}".into()])
}

/// A quoted string of a few short lines, in which no character has a special meaning.
fn label(text: &str) -> String {
    let (mut quoted, mut column, mut lines) = (String::from('"'), 0, 1);
    for character in text.chars() {
        if column >= LABEL_WIDTH || (character == ' ' && column >= LABEL_WIDTH * 2 / 3) {
            if lines == LABEL_LINES {
                return quoted + "...\"";
            }
            quoted.push_str("\\n");
            (column, lines) = (0, lines + 1);
        }
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '&' => quoted.push_str("&amp;"),
            _ => quoted.push(character),
        }
        column += 1;
    }
    quoted + "\""
}
