//! The tokens of SpaceEx's conditions.

use crate::numbers::exponent_length;

/// Longer symbols come before their prefixes.
const SYMBOLS: &str = "== != <= >= := && || -> < > = & | ! + - * / ^ ( ) , '";

/// The next token of the text: a name, a number, a symbol or one stray character.
pub fn token(text: &str) -> &str {
    let span = |from: usize, wanted: fn(char) -> bool| {
        text[from..].find(|c| !wanted(c)).map_or(text.len(), |length| from + length)
    };
    let length = if is_name(text) {
        span(0, |c| c.is_alphanumeric() || c == '_' || c == '.')
    } else if is_number(text) {
        let digits = span(0, |c| c.is_ascii_digit() || c == '.');
        digits + exponent_length(&text[digits..])
    } else {
        let symbol = SYMBOLS.split(' ').find(|symbol| text.starts_with(symbol));
        symbol.map_or(text.ceil_char_boundary(1), str::len)
    };
    &text[..length]
}

pub fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

pub fn is_number(token: &str) -> bool {
    token.strip_prefix('.').unwrap_or(token).starts_with(|c: char| c.is_ascii_digit())
}
