//! The tokens of SpaceEx's conditions.

use crate::bounds::allow;
use crate::numbers::numeral;
use crate::source::{Fault, Parsed};
use dlcheck::syntax::Term;
use dlcheck::{Limit, Limits};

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
        match text.as_bytes()[digits..] {
            [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
                span(digits + 2, |c| c.is_ascii_digit())
            }
            _ => digits,
        }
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

/// The exact value of a number such as `.5` or `1.0e-3`.
pub fn number(at: usize, token: &str, limits: &Limits) -> Parsed<Term> {
    let (digits, exponent) = token.split_once(['e', 'E']).unwrap_or((token, "0"));
    let (whole, part) = digits.split_once('.').unwrap_or((digits, ""));
    if part.contains('.') {
        return Err(Fault::error(at, "a number has at most one point"));
    }
    let places = exponent.trim_start_matches(['+', '-']).parse().unwrap_or(usize::MAX);
    allow(at, limits, Limit::Digits, places as u64)?;
    let zeros = "0".repeat(places);
    let mut text = format!("{zeros}{whole}{part}{zeros}");
    text.insert(whole.len() + if exponent.starts_with('-') { 0 } else { 2 * places }, '.');
    numeral(at, &text, limits)
}
