//! The names of a stretch of text, apart from those in its hints.

use super::Parser;
use crate::kyx::lexer::Kind;
use crate::kyx::tree::Mentions;
use crate::source::Parsed;

impl<'a> Parser<'a> {
    /// Reads something that is no part of the statement.
    pub(super) fn aside<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let (start, outer) =
            (self.position, self.asides.partition_point(|it| it.start < self.position));
        let result = rule(self);
        self.asides.truncate(outer);
        self.asides.push(start..self.position);
        result
    }

    fn positions_since(&self, start: usize) -> impl Iterator<Item = usize> {
        (start..self.position).filter(|position| {
            let next = self.asides.partition_point(|it| it.end <= *position);
            self.asides.get(next).is_none_or(|it| !it.contains(position))
        })
    }

    pub(super) fn has_dots_since(&self, start: usize) -> bool {
        self.positions_since(start).any(|position| self.tokens[position].is("."))
    }

    pub fn mentions_since(&self, start: usize) -> Mentions<'a> {
        let mut mentions = Mentions::default();
        for position in self.positions_since(start) {
            mentions.length += 1;
            let token =
                |distance: usize| self.tokens[(position + distance).min(self.tokens.len() - 1)];
            let word = token(0).text;
            if token(0).kind != Kind::Word {
                continue;
            }
            mentions.words.insert(word);
            if token(1).is(":=") && token(2).is("new") && token(3).kind == Kind::Word {
                mentions.created.insert(word);
            } else if token(1).is_any(&[":=", "'"]) {
                mentions.written.insert(word);
            } else if let Some(variable) = word.strip_prefix('d')
                && token(1).is("=")
                && self.tokens[position.saturating_sub(1)].is_any(&["{", ","])
            {
                // The `dx = ...` of a stochastic flow.
                mentions.words.insert(variable);
                mentions.written.insert(variable);
            }
        }
        mentions
    }
}
