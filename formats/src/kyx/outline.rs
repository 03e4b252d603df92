//! What reports and editors show of an archive besides its statements.

use super::tree::{self, Blocks};
use crate::source::Source;
use crate::{Declaration, Script};
use std::ops::Range;

pub struct Outline<'a> {
    pub source: &'a Source,
    /// In the order of the text, each with its brackets.
    pub comments: &'a [Range<usize>],
}

impl Outline<'_> {
    pub fn declarations(&self, blocks: &Blocks) -> Vec<Declaration> {
        let describe = |it: &tree::Declaration| Declaration {
            name: it.name.text.into(),
            text: it.text.into(),
            line: self.source.line(it.name.at),
            column: self.source.column(it.name.at),
            comment: self.comment(it),
        };
        blocks.declarations.iter().map(describe).collect()
    }

    pub fn scripts(&self, blocks: &Blocks) -> Vec<Script> {
        let describe = |it: &tree::Script| Script {
            name: it.name.clone(),
            text: it.text.into(),
            line: self.source.line(it.at),
            column: self.source.column(it.at),
        };
        blocks.scripts.iter().map(describe).collect()
    }

    /// The comment that follows on the same line, or else one that stands alone just above.
    fn comment(&self, declaration: &tree::Declaration) -> Option<String> {
        let (source, Range { start, end }) = (self.source, declaration.span.clone());
        let from = |offset| self.comments.partition_point(|it| it.start < offset);
        let after = self.comments.get(from(end));
        let after = after.filter(|it| source.line(it.start) == source.line(end));
        let above = self.comments[..from(start)].last().filter(|it| {
            let lead = source.text[..it.start].trim_end_matches([' ', '\t']);
            (lead.is_empty() || lead.ends_with('\n'))
                && source.line(start) <= source.line(it.end) + 1
                && source.text[it.end..start].chars().all(char::is_whitespace)
        });
        let comment = &source.text[after.or(above)?.clone()];
        let words =
            comment.trim_start_matches(['/', '*']).trim_end_matches("*/").trim_end_matches('*');
        Some(words.trim().chars().take(LONGEST_COMMENT).collect())
    }
}

/// In characters. Many declarations on one line share a comment, and each holds a copy.
const LONGEST_COMMENT: usize = 500;
