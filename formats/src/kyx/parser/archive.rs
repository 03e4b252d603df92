//! Entries and their blocks. After a fault, reading goes on at the next entry.

use super::Parser;
use crate::kyx::lexer::{ENTRY_KINDS, Kind};
use crate::kyx::tactics;
use crate::kyx::tree::{Blocks, Entry, File};
use crate::source::{Fault, Parsed};

const DEFINITIONS: &[&str] = &["Definitions", "SharedDefinitions", "Functions"];
const VARIABLES: &[&str] = &["ProgramVariables", "Variables"];
const REMARKS: &[&str] =
    &["Description", "Title", "Link", "Author", "See", "Illustration", "Citation"];

impl<'a> Parser<'a> {
    pub fn archive(&mut self) -> Parsed<File<'a>> {
        let mut file = File::default();
        self.skip_line_comments();
        if self.take("package") {
            self.name("the name of a package")?;
            while self.take(".") && self.sees_name() {
                self.advance();
            }
            self.take(";");
            self.skip_line_comments();
        }
        if !self.tokens.iter().any(|token| token.is_any(ENTRY_KINDS)) {
            file.entries.push(self.entry_without_header()?);
            return Ok(file);
        }
        while self.peek().is_any(DEFINITIONS) {
            self.block_start();
            self.items(&mut file.shared, Self::definitions)?;
            self.skip_line_comments();
        }
        file.shared.words = self.words_since(0);
        while !self.is_done() {
            file.entries.push(self.entry());
            self.skip_line_comments();
        }
        Ok(file)
    }

    fn entry_without_header(&mut self) -> Parsed<Entry<'a>> {
        let starts = [DEFINITIONS, VARIABLES, REMARKS, &["Problem"]];
        if !starts.iter().any(|words| self.peek().is_any(words)) {
            return Err(self.expected("`ArchiveEntry` or a block such as `Problem`"));
        }
        let blocks = self.whole(|parser| {
            let blocks = parser.blocks()?;
            parser.take_all(&["End", "."]);
            Ok(blocks)
        });
        Ok(Entry { name: None, blocks })
    }

    fn entry(&mut self) -> Entry<'a> {
        let start = self.position;
        // Even text that is no entry gets a name, so that its fault is reported.
        let title = (0..4)
            .map(|distance| self.ahead(distance))
            .take_while(|token| token.at == self.peek().at || !token.is_any(ENTRY_KINDS));
        let name = title.filter(|token| token.kind == Kind::Text).map(|t| t.content()).next();
        self.lowest = 0;
        let blocks = self.entry_contents();
        if blocks.is_err() {
            self.position = start + 1;
            while !self.is_done() && !self.peek().is_any(ENTRY_KINDS) {
                self.advance();
            }
        }
        Entry { name: Some(name.unwrap_or_else(|| "(no name)".into())), blocks }
    }

    fn entry_contents(&mut self) -> Parsed<Blocks<'a>> {
        if !self.peek().is_any(ENTRY_KINDS) {
            return Err(self.expected("`ArchiveEntry`, `Theorem`, `Lemma` or `Exercise`"));
        }
        self.advance();
        let label = self.ahead(1).is(":").then(|| self.advance().text);
        self.take(":");
        self.string("the entry's name in double quotes")?;
        self.take(".");
        let blocks = self.blocks()?;
        if !self.take("End") {
            return Err(self.expected("a block or the entry's `End.`"));
        }
        if let Some(label) = label {
            self.take(label);
        }
        self.expect(".")?;
        Ok(blocks)
    }

    fn blocks(&mut self) -> Parsed<Blocks<'a>> {
        let (start, mut blocks) = (self.position, Blocks::default());
        loop {
            self.skip_line_comments();
            let keyword = self.peek();
            if keyword.is_any(REMARKS) {
                self.advance();
                self.string("text in double quotes")?;
                self.take(".");
            } else if keyword.is_any(DEFINITIONS) {
                self.block_start();
                self.items(&mut blocks, Self::definitions)?;
            } else if keyword.is_any(VARIABLES) {
                self.block_start();
                self.items(&mut blocks, Self::variables)?;
            } else if keyword.is("Problem") {
                if blocks.problem.is_some() {
                    return Err(Fault::error(keyword.at, "an entry has only one `Problem`"));
                }
                self.block_start();
                blocks.problem = Some(self.expression()?);
                self.block_end()?;
            } else if self.take("Tactic") {
                let script = self.position;
                self.skip_to(&["End", "."])?;
                blocks.tactics.push(tactics::calls(&self.tokens[script..self.position]));
                self.block_end()?;
            } else if blocks.problem.is_none() {
                return Err(self.expected("`Definitions`, `ProgramVariables` or `Problem`"));
            } else {
                return Ok(Blocks { words: self.words_since(start), ..blocks });
            }
        }
    }

    fn block_start(&mut self) {
        self.advance();
        self.take(".");
    }

    pub(super) fn block_end(&mut self) -> Parsed<()> {
        if self.take("End") { self.expect(".") } else { Err(self.expected("`End.`")) }
    }

    fn string(&mut self, what: &str) -> Parsed<()> {
        if self.peek().kind != Kind::Text {
            return Err(self.expected(what));
        }
        self.advance();
        Ok(())
    }

    pub(super) fn skip_line_comments(&mut self) {
        while self.peek().kind == Kind::LineComment {
            self.advance();
        }
    }
}
