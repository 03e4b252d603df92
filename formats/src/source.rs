//! Text files as people save them, and errors that point into them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::fmt;

/// How many characters of a line are shown on each side of an error.
const CONTEXT: usize = 80;

/// More warnings than this about one entry would bury the first.
pub(crate) const MOST_WARNINGS: usize = 20;

/// Characters are counted in advance up to every multiple of this many bytes.
const STRIDE: usize = 256;

/// A decoded file. Every line ends in `\n`.
pub(crate) struct Source {
    pub file_name: String,
    pub text: String,
    line_starts: Vec<usize>,
    characters_before: Vec<usize>,
}

impl Source {
    pub fn decode(file_name: &str, bytes: &[u8]) -> Source {
        let text = decode(bytes).replace("\r\n", "\n").replace('\r', "\n");
        let breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        let totals = text.as_bytes().chunks(STRIDE).scan(0, |total, chunk| {
            *total += characters(chunk);
            Some(*total)
        });
        let characters_before = std::iter::once(0).chain(totals).collect();
        Source { file_name: file_name.into(), text, line_starts, characters_before }
    }

    /// The name of the entry of a file that gives it none.
    pub fn stem(&self) -> String {
        let stem = std::path::Path::new(&self.file_name).file_stem();
        stem.unwrap_or_default().to_string_lossy().into()
    }

    /// The line that holds a byte offset, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|start| *start <= offset)
    }

    /// In characters, counted from 1.
    pub fn column(&self, offset: usize) -> usize {
        let before = |offset: usize| {
            let rest = &self.text.as_bytes()[offset - offset % STRIDE..offset];
            self.characters_before[offset / STRIDE] + characters(rest)
        };
        before(offset) - before(self.line_starts[self.line(offset) - 1]) + 1
    }

    /// The byte offset of a line and a column, both counted from 1.
    pub fn offset(&self, line: usize, column: usize) -> usize {
        let start = self.line_starts.get(line.saturating_sub(1)).copied().unwrap_or(0);
        let within = self.text[start..].char_indices().nth(column.saturating_sub(1));
        within.map_or(self.text.len(), |(offset, _)| start + offset)
    }

    pub fn diagnostic(&self, offset: usize, message: &str) -> Diagnostic {
        let line = self.line(offset);
        let before = &self.text[self.line_starts[line - 1]..offset];
        let shown = before.char_indices().rev().take(CONTEXT - 1).last().map_or(0, |(at, _)| at);
        let lead = printable(before[shown..].chars());
        let rest = printable(self.text[offset..].chars().take(CONTEXT).take_while(|c| *c != '\n'));
        Diagnostic {
            file_name: printable(self.file_name.chars()),
            line,
            column: self.column(offset),
            message: printable(message.chars()),
            excerpt: format!("{lead}{rest}"),
            caret: lead.chars().count(),
            is_warning: false,
        }
    }
}

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| **byte & 0xc0 != 0x80).count()
}

pub(crate) fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, 1..=255, ..] => (UTF_16BE, 0),
        [1..=255, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let bytes = &bytes[mark..];
    if encoding != UTF_8 {
        return encoding.decode_without_bom_handling(bytes).0.into();
    }
    // A file may have been through several editors, so only the stray bytes count as Latin-1.
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

/// Escapes what would move a terminal's cursor or reorder its line.
fn printable(characters: impl Iterator<Item = char>) -> String {
    let mut text = String::new();
    for character in characters {
        match character {
            '\t' => text.push(' '),
            ' '..='~' => text.push(character),
            _ => text.extend(character.escape_debug()),
        }
    }
    text
}

/// The start of a piece of the user's text, to be quoted in a message.
pub(crate) fn shortened(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

/// An error or a warning. It displays as the place, the cause and the line, safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub file_name: String,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    pub message: String,
    excerpt: String,
    caret: usize,
    is_warning: bool,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Diagnostic { file_name, line, column, message, excerpt, caret, is_warning } = self;
        let severity = if *is_warning { "warning" } else { "error" };
        let (margin, indent) = (" ".repeat(line.to_string().len()), " ".repeat(*caret));
        writeln!(out, "{file_name}:{line}:{column}: {severity}: {message}")?;
        write!(out, " {line} | {excerpt}\n {margin} | {indent}^")
    }
}

impl std::error::Error for Diagnostic {}

pub(crate) type Parsed<T> = Result<T, Fault>;

/// Why a piece of text has no meaning here, and the byte offset at which that shows.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub at: usize,
    pub message: String,
    /// The text may well be right, but uses something that dlcert lacks.
    pub is_unsupported: bool,
}

impl Fault {
    pub fn error(at: usize, message: impl Into<String>) -> Fault {
        Fault { at, message: message.into(), is_unsupported: false }
    }

    pub fn unsupported(at: usize, what: impl Into<String>) -> Fault {
        Fault { at, message: what.into(), is_unsupported: true }
    }

    pub fn diagnostic(&self, source: &Source) -> Diagnostic {
        source.diagnostic(self.at, &self.message)
    }

    pub fn warning(&self, source: &Source) -> Diagnostic {
        Diagnostic { is_warning: true, ..self.diagnostic(source) }
    }

    pub fn defect(&self, source: &Source) -> crate::Defect {
        if self.is_unsupported {
            let what = printable(self.message.chars());
            crate::Defect::Unsupported(format!("{what} (line {})", source.line(self.at)))
        } else {
            crate::Defect::Error(self.diagnostic(source))
        }
    }
}
