//! How the tables write fields: `(a record)`, `[a list]`, `"text"`, a word, and between backticks
//! a term, a formula, or a program in braces, as the checker prints them.

use super::infix::Infix;
use super::{Item, record, text};

pub fn items(mut source: &str) -> Vec<Item> {
    until_closed(&mut source)
}

fn until_closed(source: &mut &str) -> Vec<Item> {
    let mut found = Vec::new();
    loop {
        let here = source.trim_start();
        let Some(first) = here.chars().next() else { return found };
        *source = &here[1..];
        found.push(match first {
            ')' | ']' => return found,
            '[' => Item::List(until_closed(source)),
            '(' => match until_closed(source).split_first() {
                Some((Item::Word(word), fields)) => record(word, fields.to_vec()),
                _ => panic!("a record starts with a word"),
            },
            '"' | '`' => {
                let inside;
                (inside, *source) = source.split_once(first).expect("a closing quote");
                if first == '"' { text(inside) } else { Infix::new(inside).expression(0) }
            }
            _ => {
                let word;
                (word, *source) = here.split_at(here.find([' ', ')', ']']).unwrap_or(here.len()));
                Item::Word(word.into())
            }
        });
    }
}

/// The two sides of `A, B |- C`.
pub fn sequent(source: &str) -> [Vec<Item>; 2] {
    let (left, right) = source.split_once("|-").expect("a turnstile");
    [left, right]
        .map(|side| if side.trim().is_empty() { vec![] } else { Infix::new(side).commas() })
}
