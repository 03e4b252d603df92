//! One line of a certificate: a bracketed list of words, strings, line numbers and lists.

use super::{Read, Records, malformed};
use crate::record::Field;
use crate::{Limit, Limits, Rejection};
use std::borrow::Cow;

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

pub fn parse<'a>(line: &'a str, records: &mut Records, limits: &Limits) -> Read<Vec<Field<'a>>> {
    limits.allow(Limit::LineBytes, line.len() as u64)?;
    let mut rest = line.strip_prefix('(').ok_or_else(|| malformed("a record starts with ("))?;
    let fields = list(&mut rest, records, false)?;
    if rest.is_empty() { Ok(fields) } else { Err(malformed("text after the record")) }
}

/// Consumes text up to the closing bracket. No record has lists inside its lists.
fn list<'a>(rest: &mut &'a str, records: &mut Records, is_inner: bool) -> Read<Vec<Field<'a>>> {
    let mut fields = Vec::new();
    loop {
        let text = rest.trim_start_matches(' ');
        let first;
        (first, *rest) = text.split_at_checked(1).ok_or_else(|| malformed("a ( is not closed"))?;
        fields.push(match first {
            ")" => return Ok(fields),
            "(" if is_inner => return Err(malformed("over the limit of one list inside a record")),
            "(" => Field::List(list(rest, records, true)?),
            "\"" => {
                let quoted;
                (quoted, *rest) =
                    rest.split_once('"').ok_or_else(|| malformed("an open string"))?;
                Field::Text(unescape(quoted).ok_or_else(|| malformed("a bad escape in a string"))?)
            }
            _ => {
                let token;
                (token, *rest) =
                    text.split_at(text.find([' ', '(', ')', '"']).unwrap_or(text.len()));
                atom(token, records)?
            }
        });
    }
}

fn atom<'a>(token: &'a str, records: &mut Records) -> Read<Field<'a>> {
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
