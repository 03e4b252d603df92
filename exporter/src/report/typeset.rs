//! Sets the checker's own printed text in mathematical type, symbol for symbol. Nothing is
//! reordered and no bracket is dropped, so it serves every logic.

use crate::layout;
use crate::text::visible;
use dlcheck::syntax::Builtin;
use minijinja::{HtmlEscape, Value};

const WIDTH: usize = 84;

/// Longer spellings come before their prefixes.
const SYMBOLS: &[(&str, &str)] = &[
    ("\\forall ", "∀"),
    ("\\exists ", "∃"),
    (" <-> ", " ↔ "),
    (" -> ", " → "),
    (" <= ", " ≤ "),
    (" >= ", " ≥ "),
    (" != ", " ≠ "),
    (" < ", " &lt; "),
    (" > ", " &gt; "),
    (" ++ ", " ∪ "),
    ("|-", "⊢"),
    ("::=", "::="),
    (":=*", " := ∗"),
    (":=", " := "),
    ("}*", "}<sup>∗</sup>"),
    ("}^@", "}<sup>d</sup>"),
    ("'=", "′ = "),
    ("'", "′"),
    ("&", "∧"),
    ("|", "∨"),
    ("!", "¬"),
    ("*", "·"),
    ("-", "−"),
    ("\\always ", "□"),
    ("\\eventually ", "◇"),
    ("\\almostalways ", "□<sub>tae</sub> "),
    ("\\oplus", "⊕"),
    ("\\Pr", "Pr"),
    ("\\sup", "sup"),
    ("\\indicator", "indicator"),
    ("\\uniform", "uniform"),
    ("\\pi", "π"),
    ("\\differentiable_", "differentiable "),
    ("<", "⟨"),
    (">", "⟩"),
];

/// Markup for text that runs on.
pub(super) fn inline(text: &str) -> Value {
    Value::from_safe_string(markup(text))
}

/// Markup for a statement, on indented lines.
pub(super) fn block(text: &str) -> Value {
    let line = |(indent, line): (usize, &str)| {
        format!("<div style=\"margin-left:{indent}em\">{}</div>", markup(&format!("{line} ")))
    };
    Value::from_safe_string(layout::lines(text, WIDTH).into_iter().map(line).collect())
}

/// A part of the model as it is written there, in which spacing says nothing about symbols.
pub(super) fn source(text: &str) -> Value {
    let mut lines = text.lines().map(|line| line.replace('\t', "  "));
    let first = lines.next();
    let rest: Vec<String> = lines.filter(|line| !line.trim().is_empty()).collect();
    let margin = rest.iter().map(|line| line.len() - line.trim_start_matches(' ').len()).min();
    let rest = rest.iter().map(|line| format!("  {}", &line[margin.unwrap_or(0)..]));
    first
        .into_iter()
        .chain(rest)
        .map(|line| visible(&without_columns(&line)))
        .collect::<Vec<_>>()
        .join("\n")
        .into()
}

/// Comments that are lined up far to the right would wrap on a page.
fn without_columns(line: &str) -> String {
    let text = line.trim_start_matches(' ');
    let margin = (line.len() - text.len()).min(16);
    let pieces = text.split("  ").map(|piece| piece.trim_matches(' ')).filter(|p| !p.is_empty());
    " ".repeat(margin) + &pieces.collect::<Vec<_>>().join("  ")
}

fn markup(mut rest: &str) -> String {
    let mut html = String::with_capacity(2 * rest.len());
    while let Some(first) = rest.chars().next() {
        let run = |text: &str, is_part: fn(char) -> bool| {
            text.find(|character| !is_part(character)).unwrap_or(text.len())
        };
        let exponent = rest.strip_prefix('^').map_or(0, |after| run(after, |c| c.is_ascii_digit()));
        let length = if let Some((plain, set)) = SYMBOLS.iter().find(|s| rest.starts_with(s.0)) {
            html.push_str(set);
            plain.len()
        } else if first.is_ascii_alphabetic() {
            let length = run(rest, |c| c.is_ascii_alphanumeric() || c == '_');
            html.push_str(&name(&rest[..length]));
            length
        } else if let Some((_, word, _)) = Builtin::TABLE.iter().find(|it| rest.starts_with(it.1)) {
            // Upright, unlike a model's own symbol of that name.
            html.push_str(&word[1..]);
            word.len()
        } else if exponent > 0 {
            html.push_str(&format!("<sup>{}</sup>", &rest[1..=exponent]));
            1 + exponent
        } else {
            html.push_str(&HtmlEscape(&rest[..first.len_utf8()]).to_string());
            first.len_utf8()
        };
        rest = &rest[length..];
    }
    html
}

fn name(word: &str) -> String {
    match word.split_once('_') {
        Some((stem, index)) if index.starts_with(|c: char| c.is_ascii_digit()) => {
            format!("<i>{stem}</i><sub>{index}</sub>")
        }
        _ if ["true", "false", "abs", "min", "max"].contains(&word) => word.into(),
        _ => format!("<i>{word}</i>"),
    }
}

#[cfg(test)]
mod tests {
    use super::markup;

    #[test]
    fn symbols_are_replaced_one_for_one() {
        for (text, html) in [
            ("x_1^2 <= -2*x__1", "<i>x</i><sub>1</sub><sup>2</sup> ≤ −2·<i>x__1</i>"),
            ("<{a:=*;}*>1 < 2", "⟨{<i>a</i> := ∗;}<sup>∗</sup>⟩1 &lt; 2"),
            ("!true | false -> 1 != 2", "¬true ∨ false → 1 ≠ 2"),
            ("\\sin(\\pi)*sin(1)", "sin(π)·<i>sin</i>(1)"),
            ("{?true;}^@", "{?true;}<sup>d</sup>"),
            ("<script>\"", "⟨<i>script</i>⟩&quot;"),
        ] {
            assert_eq!(markup(text), html);
        }
    }
}
