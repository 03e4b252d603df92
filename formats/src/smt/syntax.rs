//! S-expressions, read one command at a time, so that a program can wait for each answer.

use crate::Diagnostic;
use crate::source::{Fault, Parsed, Source};
use std::io::BufRead;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// It only keeps an endless input from filling memory.
const LONGEST_SCRIPT: usize = 256 << 20;

#[derive(Debug)]
pub(super) enum Item {
    /// A simple symbol, which may be a reserved word.
    Word(String),
    /// What stands between bars: a symbol, and never a reserved word.
    Quoted(String),
    Keyword(String),
    /// Digits, with at most one point among them.
    Number(String),
    Text(String),
    /// A token of no use in real arithmetic, or none of the standard's.
    Other(String),
    /// The places of the parts in the command.
    List(Vec<usize>),
}

/// The items of one command, each with its byte offset and after its parts. They are kept flat
/// because chains of `let` nest deeper than a stack allows.
#[derive(Debug)]
pub(super) struct Command(Vec<(usize, Item)>);

#[derive(Clone, Copy)]
pub(super) struct Expression<'c> {
    command: &'c Command,
    place: usize,
}

impl Command {
    pub fn whole(&self) -> Expression<'_> {
        self.part(self.0.len() - 1)
    }

    pub fn part(&self, place: usize) -> Expression<'_> {
        Expression { command: self, place }
    }
}

impl<'c> Expression<'c> {
    pub fn at(self) -> usize {
        self.command.0[self.place].0
    }

    pub fn place(self) -> usize {
        self.place
    }

    pub fn item(self) -> &'c Item {
        &self.command.0[self.place].1
    }

    pub fn list(self) -> Parsed<Vec<Expression<'c>>> {
        match self.item() {
            Item::List(parts) => Ok(parts.iter().map(|place| self.command.part(*place)).collect()),
            _ => Err(Fault::error(self.at(), "expected a list in parentheses")),
        }
    }

    pub fn word(self) -> Option<&'c str> {
        if let Item::Word(word) = self.item() { Some(word) } else { None }
    }

    pub fn symbol(self) -> Parsed<&'c str> {
        match self.item() {
            Item::Word(name) if !RESERVED.contains(&name.as_str()) => Ok(name),
            Item::Quoted(name) => Ok(name),
            _ => Err(Fault::error(self.at(), "expected a symbol")),
        }
    }

    /// The expression on one line, for an answer that repeats it.
    pub fn written(self) -> String {
        let (mut text, mut pending) = (String::new(), vec![Some(self)]);
        while let Some(next) = pending.pop() {
            let Some(next) = next else {
                text.push(')');
                continue;
            };
            if !text.is_empty() && !text.ends_with('(') {
                text.push(' ');
            }
            match next.item() {
                Item::Word(it) | Item::Keyword(it) | Item::Number(it) | Item::Other(it) => {
                    text += it;
                }
                Item::Quoted(name) => text += &format!("|{name}|"),
                Item::Text(content) => text += &string_literal(content),
                Item::List(parts) => {
                    text.push('(');
                    pending.push(None);
                    pending.extend(parts.iter().rev().map(|at| Some(self.command.part(*at))));
                }
            }
        }
        text
    }
}

const RESERVED: [&str; 8] = ["!", "_", "as", "exists", "forall", "let", "match", "par"];

/// Text as an SMT-LIB string.
pub fn string_literal(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

fn is_simple(symbol: &str) -> bool {
    let fits = |byte: u8| byte.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?/".contains(&byte);
    symbol.bytes().all(fits) && symbol.starts_with(|first: char| !first.is_ascii_digit())
}

pub(super) struct Reader<R> {
    input: R,
    file_name: String,
    /// All that has been read.
    bytes: Vec<u8>,
    at: usize,
    line: usize,
}

impl<R: BufRead> Reader<R> {
    pub fn new(file_name: &str, input: R) -> Reader<R> {
        Reader { input, file_name: file_name.into(), bytes: Vec::new(), at: 0, line: 1 }
    }

    pub fn file_name(&self) -> &str {
        &self.file_name
    }

    /// The line on which the last command ends.
    pub fn line(&self) -> usize {
        self.line
    }

    pub fn diagnostic(&self, fault: &Fault) -> Diagnostic {
        let decode = |bytes: &[u8]| {
            let unmarked = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
            Source::decode(&self.file_name, &[BYTE_ORDER_MARK, unmarked].concat())
        };
        // Decoding moves offsets. A fault is never inside a character or a line end.
        let offset = decode(&self.bytes[..fault.at]).text.len();
        let shown = self.bytes.len().min(fault.at + 400);
        decode(&self.bytes[..shown]).diagnostic(offset, &fault.message)
    }

    /// The next command, or `None` at the end. Nothing after its last parenthesis is waited for.
    pub fn command(&mut self) -> Parsed<Option<Command>> {
        let (mut items, mut open): (_, Vec<(usize, Vec<usize>)>) = (Vec::new(), Vec::new());
        loop {
            self.skip_blanks()?;
            let start = self.at;
            let item = match (self.peek()?, open.first().map(|(at, _)| *at)) {
                (None, None) => return Ok(None),
                (None, Some(at)) => return Err(Fault::error(at, "this ( is never closed")),
                (Some(b'('), _) => {
                    self.at += 1;
                    open.push((start, Vec::new()));
                    continue;
                }
                (Some(b')'), _) if let Some((at, parts)) = open.pop() => {
                    self.at += 1;
                    (at, Item::List(parts))
                }
                (Some(_), _) if open.is_empty() => {
                    return Err(Fault::error(start, "expected a command in parentheses"));
                }
                (Some(first), _) => (start, self.token(first)?),
            };
            items.push(item);
            match open.last_mut() {
                Some((_, parts)) => parts.push(items.len() - 1),
                None => return Ok(Some(Command(items))),
            }
        }
    }

    fn peek(&mut self) -> Parsed<Option<u8>> {
        if self.at == self.bytes.len() {
            let at = self.at;
            let failed = |error| Fault::error(at, format!("cannot read on: {error}"));
            let more = self.input.fill_buf().map_err(failed)?;
            self.bytes.extend_from_slice(more);
            self.input.consume(self.bytes.len() - at);
            if self.bytes.len() > LONGEST_SCRIPT {
                return Err(Fault::error(0, "the script is larger than 256 MiB"));
            }
        }
        Ok(self.bytes.get(self.at).copied())
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> Parsed<&[u8]> {
        let start = self.at;
        while self.peek()?.is_some_and(&wanted) {
            self.line += usize::from(self.bytes[self.at] == b'\n');
            self.at += 1;
        }
        Ok(&self.bytes[start..self.at])
    }

    fn skip_blanks(&mut self) -> Parsed<()> {
        if self.at == 0 && self.peek()?.is_some() && self.bytes.starts_with(BYTE_ORDER_MARK) {
            self.at = BYTE_ORDER_MARK.len();
        }
        loop {
            self.take_while(|byte| byte.is_ascii_whitespace())?;
            if self.peek()? != Some(b';') {
                return Ok(());
            }
            self.take_while(|byte| byte != b'\n' && byte != b'\r')?;
        }
    }

    /// What stands before the next `mark`, from just after the present one.
    fn enclosed(&mut self, mark: u8) -> Parsed<Vec<u8>> {
        let start = self.at;
        self.at += 1;
        let content = self.take_while(|byte| byte != mark)?.to_vec();
        if self.peek()?.is_none() {
            return Err(Fault::error(start, format!("this {} is never closed", mark as char)));
        }
        self.at += 1;
        Ok(content)
    }

    fn token(&mut self, first: u8) -> Parsed<Item> {
        if first == b'"' {
            let mut content = self.enclosed(b'"')?;
            while self.peek()? == Some(b'"') {
                content.push(b'"');
                content.extend(self.enclosed(b'"')?);
            }
            return Ok(Item::Text(String::from_utf8_lossy(&content).into()));
        }
        if first == b'|' {
            // Two symbols that are not UTF-8 could decode alike, so neither counts as a symbol.
            return Ok(match String::from_utf8(self.enclosed(b'|')?) {
                Ok(name) => Item::Quoted(name),
                Err(error) => Item::Other(String::from_utf8_lossy(error.as_bytes()).into()),
            });
        }
        let is_inside = |byte: u8| !byte.is_ascii_whitespace() && !b"();\"|".contains(&byte);
        let text = String::from_utf8_lossy(self.take_while(is_inside)?).into_owned();
        let is_digits = |it: &str| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit());
        Ok(if is_simple(&text) {
            Item::Word(text)
        } else if text.strip_prefix(':').is_some_and(is_simple) {
            Item::Keyword(text)
        } else if text.splitn(2, '.').all(is_digits) {
            Item::Number(text)
        } else {
            Item::Other(text)
        })
    }
}
