//! Printing by template. Reading the printed text gives the same formula.

use super::Extended;
use super::tree::{Tree, parts};
use crate::record::Field;
use std::fmt::{Display, Formatter, Result};

impl Display for Extended {
    fn fmt(&self, out: &mut Formatter) -> Result {
        out.write_str(&text(&self.formula))
    }
}

impl Display for Tree {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let mut pieces = self.kind().production.template.split('%');
        out.write_str(pieces.next().unwrap_or_default())?;
        for (piece, field) in pieces.zip(&self.kind().arguments) {
            let (slot, rest) = piece.split_at(1);
            let (level, rest) = rest.split_at(usize::from("fFpP".contains(slot)));
            write!(out, "{}{rest}", filled(slot, level.parse().unwrap_or(0), field))?;
        }
        Ok(())
    }
}

fn filled(slot: &str, level: u8, field: &Field) -> String {
    let list = |width: usize, separator: &str, show: &dyn Fn(&[String]) -> String| {
        let items: Vec<String> = parts(field).iter().map(text).collect();
        items.chunks(width).map(show).collect::<Vec<_>>().join(separator)
    };
    match (slot, field) {
        ("f" | "F", _) if binding(field) < level => format!("({})", text(field)),
        ("p" | "P", _) if binding(field) < level => format!("{{{}}}", text(field)),
        ("O", Field::Formula(p)) => format!("\\indicator({p})"),
        ("O", _) => format!("({})", text(field)),
        ("U", _) => list(1, " ", &|item| format!("\\exists {}", item[0])),
        ("B", _) => list(2, ", ", &|pair| pair.join(":")),
        ("A" | "a", _) => list(2, ", ", &|pair| pair.join(":=")),
        ("D" | "d", _) => list(2, ", ", &|pair| pair.join("'=")),
        ("W", _) => list(2, "", &|pair| format!(" + ({}) d{}", pair[1], pair[0])),
        ("I" | "L", _) => list(1, ", ", &|item| item.concat()),
        _ => text(field),
    }
}

/// How tightly a formula or program binds, on the scale of the plain printer.
fn binding(field: &Field) -> u8 {
    match parts(field).first() {
        Some(Field::Word("equiv" | "choice")) => 0,
        Some(Field::Word("imply" | "sequence")) => 1,
        Some(Field::Word("or")) => 2,
        Some(Field::Word("and")) => 3,
        Some(Field::Word("=" | "!=" | "<" | "<=" | ">" | ">=" | "probability" | "supremum")) => 4,
        Some(Field::Word("probability_at_least")) => 4,
        _ => 5,
    }
}

fn text(field: &Field) -> String {
    match field {
        Field::Text(name) => name.to_string(),
        Field::Term(node) => node.to_string(),
        Field::Formula(node) => node.to_string(),
        Field::Program(node) => node.to_string(),
        Field::Tree(node) => node.to_string(),
        _ => String::new(),
    }
}
