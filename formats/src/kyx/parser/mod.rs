//! Recursive descent with no backtracking. This file moves over tokens; the others hold the grammar.

mod archive;
mod declarations;
mod formulas;
mod logics;
mod mentions;
mod programs;
mod terms;

use super::lexer::{self, Kind, Token};
use super::tree::Word;
use crate::bounds::{most_tokens, over_limit, recursion_bound};
use crate::source::{Fault, MOST_WARNINGS, Parsed, shortened};
use dlcheck::syntax::Name;
use dlcheck::{Limit, Limits};
use std::ops::Range;

/// Names in a model, but not in a statement.
pub const RENAMED: &[&str] = &["abs", "min", "max"];

pub struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    pub comments: Vec<Range<usize>>,
    /// The positions of the tokens that are no part of the statement, in order.
    asides: Vec<Range<usize>>,
    warnings: Vec<Fault>,
    position: usize,
    limits: &'a Limits,
    /// How far below the root the tree that is being read will hang.
    depth: u64,
    /// How far below the root the lowest leaf of the current chain of operators hangs.
    lowest: u64,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, limits: &'a Limits) -> Parser<'a> {
        let (tokens, comments) = lexer::tokens(text, most_tokens(limits));
        Parser {
            text,
            tokens,
            comments,
            asides: Vec::new(),
            warnings: Vec::new(),
            position: 0,
            limits,
            depth: 0,
            lowest: 0,
        }
    }

    /// Reads all of the text by one rule.
    pub fn whole<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.check_length()?;
        let result = rule(self)?;
        if self.is_done() { Ok(result) } else { Err(self.expected("the end of the text")) }
    }

    fn check_length(&self) -> Parsed<()> {
        let most = most_tokens(self.limits);
        let Some(first_beyond) = self.tokens.get(most + 1).and(self.tokens.get(most)) else {
            return Ok(());
        };
        let flag = Limit::TreeSize.flag();
        let message = format!("a model may have at most {most} words and symbols (--{flag})");
        Err(Fault::error(first_beyond.at, message))
    }

    fn warn(&mut self, at: usize, message: &str) {
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(Fault::error(at, message));
        }
    }

    fn ahead(&self, distance: usize) -> Token<'a> {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    fn previous(&self) -> Token<'a> {
        self.tokens[self.position.saturating_sub(1)]
    }

    fn is_done(&self) -> bool {
        self.peek().kind == Kind::EndOfFile
    }

    fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.position += usize::from(!self.is_done());
        token
    }

    fn take(&mut self, text: &str) -> bool {
        self.take_all(&[text])
    }

    fn sees(&self, texts: &[&str]) -> bool {
        texts.iter().enumerate().all(|(distance, text)| self.ahead(distance).is(text))
    }

    fn take_all(&mut self, texts: &[&str]) -> bool {
        let found = self.sees(texts);
        self.position += if found { texts.len() } else { 0 };
        found
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.take(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn expected(&self, what: &str) -> Fault {
        let Token { kind, text, at } = self.peek();
        let message = match kind {
            Kind::Unclosed if text.starts_with("/*") => "this comment is never closed".into(),
            Kind::Unclosed => "this string is never closed".into(),
            Kind::Stray if text == "//" => {
                "a division is `/`, and a `//` comment needs a space before it".into()
            }
            Kind::EndOfFile => format!("expected {what}, but the text ends"),
            Kind::Stray => {
                let code = text.chars().next().map_or(0, u32::from);
                format!("expected {what}, found the stray character `{text}` (U+{code:04X})")
            }
            _ => format!("expected {what}, found `{}`", shortened(text)),
        };
        Fault::error(at, message)
    }

    fn sees_name(&self) -> bool {
        let Token { kind, text, .. } = self.peek();
        kind == Kind::Word && (Name::new(text).is_some() || RENAMED.contains(&text))
    }

    fn name(&mut self, what: &str) -> Parsed<Word<'a>> {
        let Token { kind, text, at } = self.peek();
        if self.sees_name() {
            self.advance();
            Ok(Word { at, text })
        } else if kind == Kind::Word && text.contains('_') {
            let rule = "`_` may only end a name or begin an index such as `_1`";
            Err(Fault::error(at, format!("`{}` is not a name: {rule}", shortened(text))))
        } else {
            Err(self.expected(what))
        }
    }

    /// One or more items with commas between them.
    fn commas<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// What follows `(`: any number of items, and `)`.
    fn arguments<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let items = if self.peek().is(")") { Vec::new() } else { self.commas(item)? };
        self.expect(")")?;
        Ok(items)
    }

    /// Reads a subtree. Every cycle of the grammar passes through here, which bounds the stack.
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        let beside = std::mem::replace(&mut self.lowest, self.depth);
        let result = self.check_depth().and_then(|()| rule(self));
        self.depth -= 1;
        self.lowest = self.lowest.max(beside);
        result
    }

    /// Notes that what has been read becomes an operand. A loop that builds a tree must call this.
    fn sink(&mut self) -> Parsed<()> {
        self.lowest += 1;
        self.check_depth()
    }

    fn check_depth(&self) -> Parsed<()> {
        if self.lowest > recursion_bound(self.limits) {
            return Err(over_limit(self.peek().at, self.limits, Limit::Nesting));
        }
        Ok(())
    }
}
