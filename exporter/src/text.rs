//! Text that people read, on a terminal or on a page.

pub use crate::difference::difference;
use dlcheck::Verified;
use dlcheck::certificate::Certificate;
use dlcheck::syntax::{Name, Term};

/// Whether a character could hide, reorder or restyle the text around it.
pub fn is_deceptive(character: char) -> bool {
    // After a letter, a combining accent is left alone, and only what cannot be seen is escaped.
    !matches!(character, ' '..='~') && format!("a{character}").escape_debug().count() > 2
}

/// The text on one line, with every deceptive character spelt out.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_deceptive(character) {
            shown.extend(character.escape_debug());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The statement as its author wrote it, and then `where ...` for each of its definitions.
pub fn as_written(certificate: &Certificate) -> Vec<String> {
    let Some(folded) = &certificate.folded else { return vec![certificate.statement.to_string()] };
    let definitions = folded.definitions.iter().map(|it| format!("where {it}"));
    [folded.statement.to_string()].into_iter().chain(definitions).collect()
}

/// Where a refutation shows its statement to be false.
pub fn falsity(refutation: &Verified) -> String {
    let conditions: Vec<_> = refutation.conditions().iter().map(|it| it.to_string()).collect();
    match (refutation.counterexample(), conditions.join(", ")) {
        ([], more) if more.is_empty() => "false in every state".into(),
        (values, more) if more.is_empty() => format!("false where {}", state(values)),
        ([], more) => format!("false in some state where {more}"),
        (values, more) => format!("false in some state where {}, {more}", state(values)),
    }
}

/// What the steps show, for a statement that is not its own obligation.
pub fn reduction(verified: &Verified) -> Option<String> {
    let statement = &verified.certificate().statement;
    (statement.hash() != verified.obligation().hash()).then(|| {
        format!("the checker reduces this {} statement to an obligation in dL", statement.logic())
    })
}

/// `x = 1, y = -1/2`.
pub fn state(values: &[(Name, Term)]) -> String {
    values.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
}

/// A printed statement, broken into indented lines.
pub fn wrapped(statement: &str) -> String {
    let lines = crate::layout::lines(statement, 96).into_iter();
    lines.map(|(indent, line)| "  ".repeat(indent) + line).collect::<Vec<_>>().join("\n")
}

/// `1 entry`, `2 entries`.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

#[cfg(test)]
mod tests {
    use super::visible;

    #[test]
    fn only_deceptive_characters_are_spelt_out() {
        for (text, shown) in [
            ("plain \"text\" \\forall", "plain \"text\" \\forall"),
            ("Zu\u{308}ge \u{5217}\u{8eca}", "Zu\u{308}ge \u{5217}\u{8eca}"),
            ("a\nb\rc", "a\\nb\\rc"),
            ("\u{1b}[2J\u{9b}", "\\u{1b}[2J\\u{9b}"),
            ("a\u{202e}b\u{200b}", "a\\u{202e}b\\u{200b}"),
        ] {
            assert_eq!(visible(text), shown);
        }
    }
}
