//! Splits an archive into tokens. It never fails: what it cannot read becomes a token too.

use super::library::{DIFFERENTIABLE, spelt};
use crate::numbers::exponent_length;
use std::ops::Range;

/// The words that begin an entry.
pub const ENTRY_KINDS: &[&str] = &["ArchiveEntry", "Theorem", "Lemma", "Exercise"];

/// Longer symbols come before their prefixes.
#[rustfmt::skip]
const SYMBOLS: &[&str] = &[
    "(", ")", ";", ",", "*", "{", "}", "[", "]", "&", "|", "'", "=", "/", "?", ".", "@",
    "<->", "::=", ":=", "<=", ">=", "!=", "->", "<-", "++", "^@", "<", ">", "!", "+", "-", "^", ":",
    "\\forall", "\\exists", "\\always", "\\eventually", "\\almostalways", "\\closure", "\\values",
    "\\Pr", "\\sup", "\\indicator", "\\uniform", "\\oplus", "__________", "_", "×", "∩", "⎵", "←",
];

const OTHER_SPELLINGS: &[(char, &str)] = &[
    ('→', "->"),
    ('↔', "<->"),
    ('∧', "&"),
    ('∨', "|"),
    ('∀', "\\forall"),
    ('∃', "\\exists"),
    ('≠', "!="),
    ('≥', ">="),
    ('≤', "<="),
    ('∪', "++"),
    ('□', "\\always"),
    ('◇', "\\eventually"),
    ('⊕', "\\oplus"),
    ('•', "."),
    ('¬', "!"),
    ('−', "-"),
    ('–', "-"),
    ('′', "'"),
    ('’', "'"),
];

/// What word processors make of `"`.
const QUOTES: [char; 4] = ['"', '“', '”', '„'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Word,
    /// A name with a fixed meaning, such as `\exp`.
    Fixed,
    Number,
    /// `"..."`, or ``{`...`}`` in older tactics.
    Text,
    /// In its ASCII spelling, if it has one.
    Symbol(&'static str),
    /// All between the header of a `Tactic` block and its `End.`.
    Script,
    /// A comment or a string with no end.
    Unclosed,
    Stray,
    EndOfFile,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: usize,
}

impl Token<'_> {
    /// Whether this is the given symbol or word.
    pub fn is(&self, text: &str) -> bool {
        match self.kind {
            Kind::Symbol(symbol) => symbol == text,
            Kind::Word => self.text == text,
            _ => false,
        }
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    /// What a [`Kind::Text`] says.
    pub fn content(&self) -> String {
        let quoted = self.text.strip_prefix(QUOTES).and_then(|it| it.strip_suffix(QUOTES));
        quoted.unwrap_or_else(|| &self.text[2..self.text.len() - 2]).replace("\\\"", "\"")
    }
}

#[derive(Clone)]
struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

/// The tokens, of which the last is always [`Kind::EndOfFile`], and where the comments are.
/// Reading stops once there are more than `most` others.
pub fn tokens(text: &str, most: usize) -> (Vec<Token<'_>>, Vec<Range<usize>>) {
    let (mut lexer, mut tokens, mut comments) = (Lexer { text, at: 0 }, Vec::new(), Vec::new());
    loop {
        if tokens.len() > most {
            lexer.at = text.len();
        }
        let token = lexer.next_noting(&mut |comment| comments.push(comment));
        tokens.push(token);
        if token.kind == Kind::EndOfFile {
            return (tokens, comments);
        }
        if token.is("Tactic") {
            tokens.extend(lexer.take(|it| it.kind == Kind::Text && it.text.starts_with(QUOTES)));
            lexer.take(|it| it.is("."));
            tokens.push(lexer.script());
        }
    }
}

impl<'a> Lexer<'a> {
    fn next(&mut self) -> Token<'a> {
        self.next_noting(&mut |_| ())
    }

    fn next_noting(&mut self, note: &mut impl FnMut(Range<usize>)) -> Token<'a> {
        loop {
            // Joined files have byte order marks inside, and old DOS editors end a file with Ctrl-Z.
            let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}' || c == '\u{1a}';
            let rest = self.text[self.at..].trim_start_matches(is_blank);
            let at = self.text.len() - rest.len();
            if let Some(length) = self.comment(at) {
                self.at = at + length;
                note(at..self.at);
                continue;
            }
            let Some(first) = rest.chars().next() else {
                return Token { kind: Kind::EndOfFile, text: "", at: self.text.trim_end().len() };
            };
            let (kind, length) = token(first, rest);
            self.at = at + length;
            return Token { kind, text: &rest[..length], at };
        }
    }

    /// The length of the comment that starts here. `7//2` may be meant as a division.
    fn comment(&self, at: usize) -> Option<usize> {
        let (before, rest) = self.text.split_at(at);
        if let Some(open) = rest.strip_prefix("/*") {
            return Some(open.find("*/")? + 4);
        }
        let ends_operand = |c: char| c.is_ascii_alphanumeric() || c == ')';
        (rest.starts_with("//") && !before.ends_with(ends_operand))
            .then(|| rest.find('\n').unwrap_or(rest.len()))
    }

    fn take(&mut self, is_wanted: impl Fn(&Token) -> bool) -> Option<Token<'a>> {
        let mut ahead = self.clone();
        let token = Some(ahead.next()).filter(is_wanted)?;
        *self = ahead;
        Some(token)
    }

    /// Reads up to the block's `End.`, or up to the next entry if that is missing.
    fn script(&mut self) -> Token<'a> {
        let at = self.at;
        self.at = loop {
            let (token, mut ahead) = (self.next(), self.clone());
            // After a lost quote, strings and the text between them change places.
            let is_runaway = token.kind == Kind::Text && ends_script(token.text).is_some();
            if token.kind == Kind::Unclosed || is_runaway {
                let end = self.text.len().min(token.end());
                if let Some(offset) = ends_script(&self.text[token.at..end]) {
                    break token.at + offset;
                }
            } else if token.kind == Kind::EndOfFile
                || token.is("End") && ahead.next().is(".")
                || token.is_any(ENTRY_KINDS)
                    && (ahead.next().kind == Kind::Text || ahead.next().is(":"))
            {
                break token.at.max(at);
            }
        };
        Token { kind: Kind::Script, text: &self.text[at..self.at], at }
    }
}

/// Where the text has an `End.` with what may follow a script after it.
fn ends_script(text: &str) -> Option<usize> {
    text.match_indices("End.").map(|(offset, _)| offset).find(|offset| {
        let rest = text[offset + 4..].trim_start();
        rest.is_empty() || ["End", "Tactic", "/*"].iter().any(|word| rest.starts_with(word))
    })
}

fn token(first: char, text: &str) -> (Kind, usize) {
    let span = |from: usize, wanted: fn(&u8) -> bool| {
        from + text.bytes().skip(from).take_while(wanted).count()
    };
    let word = || &text[..span(1, |b| b.is_ascii_alphanumeric() || *b == b'_')];
    match first {
        'a'..='z' | 'A'..='Z' => (Kind::Word, word().len()),
        '\\' if spelt(word()).is_some() || text.starts_with(DIFFERENTIABLE) => {
            (Kind::Fixed, word().len())
        }
        '0'..='9' => {
            let whole = span(0, u8::is_ascii_digit);
            let digits = match text.as_bytes()[whole..] {
                [b'.', b'0'..=b'9', ..] => span(whole + 1, u8::is_ascii_digit),
                _ => whole,
            };
            (Kind::Number, digits + exponent_length(&text[digits..]))
        }
        '"' => string(text, &['"']),
        '“' | '”' | '„' => string(text, &QUOTES),
        '{' if text.starts_with("{`") => match text[2..].find('`').map(|end| end + 2) {
            Some(end) if text[end..].starts_with("`}") => (Kind::Text, end + 2),
            _ => (Kind::Unclosed, 2),
        },
        '/' if text.starts_with("/*") => (Kind::Unclosed, text.len()),
        '/' if text.starts_with("//") => (Kind::Stray, 2),
        _ => {
            if let Some(symbol) = SYMBOLS.iter().find(|symbol| text.starts_with(**symbol)) {
                return (Kind::Symbol(symbol), symbol.len());
            }
            let spelling = OTHER_SPELLINGS.iter().find(|(character, _)| *character == first);
            (spelling.map_or(Kind::Stray, |(_, symbol)| Kind::Symbol(symbol)), first.len_utf8())
        }
    }
}

fn string(text: &str, quotes: &[char]) -> (Kind, usize) {
    let mut quotes = text.match_indices(quotes).skip(1);
    let Some((end, quote)) = quotes.find(|(offset, _)| !text[..*offset].ends_with('\\')) else {
        return (Kind::Unclosed, text.len());
    };
    // A quote that opens the next entry's name closes nothing: that entry is still to be read.
    match text[..end].rsplit_once('\n') {
        Some((before, line)) if ENTRY_KINDS.contains(&line.trim()) => {
            (Kind::Unclosed, before.len())
        }
        _ => (Kind::Text, end + quote.len()),
    }
}
