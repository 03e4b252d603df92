//! One line of a certificate: a bracketed list of words, strings, line numbers and lists.

use super::{Records, malformed};
use crate::record::Field;
use crate::{Limit, Limits, Reason, Rejection};
use std::borrow::Cow;

/// No record has lists inside lists inside its own brackets.
const LIST_DEPTH: usize = 1;

/// A certificate is printable ASCII, so nothing in it can hide from a reader or pass for another
/// character. Editors and mail may add a byte-order mark and change the line ends.
pub fn as_text(bytes: &[u8]) -> Result<&str, Rejection> {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let allowed = |at: usize| matches!(bytes[at..], [b' '..=b'~' | b'\n', ..] | [b'\r', b'\n', ..]);
    let end = (0..bytes.len()).find(|at| !allowed(*at));
    match (end, std::str::from_utf8(bytes)) {
        (None, Ok(text)) => Ok(text),
        _ => {
            let line = bytes[..end.unwrap_or(0)].split(|byte| *byte == b'\n').count();
            Err(malformed("a character that is not printable ASCII").at(line))
        }
    }
}

pub fn parse<'a>(
    line: &'a str,
    records: &mut Records,
    limits: &Limits,
) -> Result<Vec<Field<'a>>, Reason> {
    limits.allow(Limit::LineBytes, line.len() as u64)?;
    let inside = line.strip_prefix('(').ok_or_else(|| malformed("a record starts with ("))?;
    match list(inside, records, LIST_DEPTH)? {
        (fields, "") => Ok(fields),
        _ => Err(malformed("text after the record")),
    }
}

/// Reads up to the closing bracket, and returns what follows it too.
fn list<'a>(
    mut rest: &'a str,
    records: &mut Records,
    depth: usize,
) -> Result<(Vec<Field<'a>>, &'a str), Reason> {
    let mut fields = Vec::new();
    loop {
        rest = rest.trim_start_matches(' ');
        let field;
        (field, rest) = match rest.split_at_checked(1) {
            None => return Err(malformed("a bracket is not closed")),
            Some((")", after)) => return Ok((fields, after)),
            Some(("(", _)) if depth == 0 => return Err(malformed("lists are nested too deeply")),
            Some(("(", after)) => {
                list(after, records, depth - 1).map(|(items, after)| (Field::List(items), after))?
            }
            Some(("\"", after)) => {
                let (text, after) =
                    after.split_once('"').ok_or_else(|| malformed("a string is not closed"))?;
                (
                    Field::Text(
                        unescape(text).ok_or_else(|| malformed("a bad escape in a string"))?,
                    ),
                    after,
                )
            }
            Some(_) => {
                let (token, after) =
                    rest.split_at(rest.find([' ', '(', ')', '"']).unwrap_or(rest.len()));
                (atom(token, records)?, after)
            }
        };
        fields.push(field);
    }
}

fn atom<'a>(token: &'a str, records: &mut Records) -> Result<Field<'a>, Reason> {
    if !token.starts_with(|c: char| c.is_ascii_digit()) {
        return Ok(Field::Word(token));
    }
    let record = token.parse().ok().and_then(|line| records.refer(line));
    record.ok_or_else(|| malformed(&format!("{token:.20} is not the line of an earlier record")))
}

/// The one escape is `\u{hex}`; it also stands for the quote and the backslash.
fn unescape(text: &str) -> Option<Cow<'_, str>> {
    let mut pieces = text.split('\\');
    let mut result = Cow::Borrowed(pieces.next()?);
    for piece in pieces {
        let (code, rest) = piece.strip_prefix("u{")?.split_once('}')?;
        result.to_mut().push(char::from_u32(u32::from_str_radix(code, 16).ok()?)?);
        result.to_mut().push_str(rest);
    }
    Some(result)
}
