//! An entry's name is any text at all. These forms of it are safe in a theory file.

use std::collections::HashSet;

const LONGEST_NAME: usize = 60;

/// For each entry, a name that is an identifier and a file name, and is not `reserved`.
///
/// It starts with a capital, holds only ASCII letters, digits and single inner `_`, and differs
/// from the others in more than case.
pub(crate) fn theory_names<'a>(
    entries: impl IntoIterator<Item = &'a str>,
    reserved: &[&str],
) -> Vec<String> {
    let mut taken: HashSet<String> = reserved.iter().map(|word| word.to_lowercase()).collect();
    let name = |entry| {
        let stem = identifier(entry);
        let (mut name, mut count) = (stem.clone(), 1);
        while !taken.insert(name.to_lowercase()) {
            count += 1;
            name = format!("{stem}_{count}");
        }
        name
    };
    entries.into_iter().map(name).collect()
}

fn identifier(entry: &str) -> String {
    let words = entry.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut name = words.collect::<Vec<_>>().join("_");
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name.insert_str(0, "Entry_");
    }
    name.truncate(LONGEST_NAME);
    name[..1].make_ascii_uppercase();
    name.trim_end_matches('_').to_string()
}

/// The text on one line of ASCII, with `U+XXXX` in angle brackets for each character that could
/// end a comment, or start a string or an antiquotation in it.
pub(crate) fn comment_text(text: &str) -> String {
    let safe = |character: char| match character {
        ' '..='~' if !"*\"\\<>@`{}".contains(character) => character.to_string(),
        _ => format!("<U+{:04X}>", u32::from(character)),
    };
    text.chars().map(safe).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_distinct_identifiers() {
        let long = "a".repeat(59) + " b";
        let entries = ["../../x", "X", "x 2", "", "3 tanks", "\u{202e}", "type", &long];
        let cut = "A".to_string() + &"a".repeat(58);
        let expected = ["X", "X_2", "X_2_2", "Entry", "Entry_3_tanks", "Entry_2", "Type_2", &cut];
        assert_eq!(theory_names(entries, &["Type"]), expected);
    }

    #[test]
    fn a_comment_cannot_be_left() {
        assert_eq!(comment_text("x *) \"\n(é"), "x <U+002A>) <U+0022><U+000A>(<U+00E9>");
    }
}
