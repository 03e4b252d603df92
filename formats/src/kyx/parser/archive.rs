//! Entries and their blocks. After a fault, reading goes on at the next entry.

use super::Parser;
use crate::kyx::lexer::{ENTRY_KINDS, Kind};
use crate::kyx::tree::{Blocks, Entry, File, Script};
use crate::source::{Fault, Parsed};

const DEFINITIONS: &[&str] = &["Definitions", "SharedDefinitions", "Functions"];
const VARIABLES: &[&str] = &["ProgramVariables", "Variables"];
const REMARKS: &[&str] =
    &["Description", "Title", "Link", "Author", "See", "Illustration", "Citation"];

const MOST_ENTRIES: usize = 20_000;

impl<'a> Parser<'a> {
    pub fn archive(&mut self) -> Parsed<File<'a>> {
        self.check_length()?;
        let mut file = File::default();
        if self.take("package") {
            self.name("the name of a package")?;
            while self.take(".") && self.sees_name() {
                self.advance();
            }
            self.take(";");
        }
        if !self.tokens.iter().any(|token| token.is_any(ENTRY_KINDS)) {
            file.entries.push(self.entry_without_header()?);
            return Ok(file);
        }
        while self.peek().is_any(DEFINITIONS) {
            self.block_start();
            self.items(&mut file.shared, Self::definitions)?;
        }
        file.shared.mentions = self.mentions_since(0);
        file.shared.warnings = std::mem::take(&mut self.warnings);
        while !self.is_done() {
            if file.entries.len() == MOST_ENTRIES {
                let message = format!("an archive may have at most {MOST_ENTRIES} entries");
                return Err(Fault::error(self.peek().at, message));
            }
            file.entries.push(self.entry());
        }
        Ok(file)
    }

    fn entry_without_header(&mut self) -> Parsed<Entry<'a>> {
        let starts = [DEFINITIONS, VARIABLES, REMARKS, &["Problem"]];
        if !starts.iter().any(|words| self.peek().is_any(words)) {
            return Err(self.expected("`ArchiveEntry` or a block such as `Problem`"));
        }
        let (at, mut blocks) = (self.peek().at, Blocks::default());
        let result = self.whole(|parser| {
            parser.blocks(&mut blocks)?;
            parser.take_all(&["End", "."]);
            parser.late_scripts(&mut blocks)
        });
        blocks.warnings = std::mem::take(&mut self.warnings);
        let span = at..self.text.trim_end().len();
        Ok(Entry { name: None, kind: None, span, blocks, fault: result.err() })
    }

    fn entry(&mut self) -> Entry<'a> {
        let start = self.position;
        // Even text that is no entry gets a name, so that its fault is reported.
        let title = (0..4)
            .map(|distance| self.ahead(distance))
            .take_while(|token| token.at == self.peek().at || !token.is_any(ENTRY_KINDS));
        let name = title.filter(|token| token.kind == Kind::Text).map(|t| t.content()).next();
        self.lowest = 0;
        let (first, mut blocks) = (self.peek(), Blocks::default());
        let fault = self.entry_contents(&mut blocks).err();
        blocks.warnings = std::mem::take(&mut self.warnings);
        if fault.is_some() {
            self.position = start + 1;
            while !self.is_done() && !self.peek().is_any(ENTRY_KINDS) {
                self.advance();
            }
        }
        Entry {
            name: Some(name.unwrap_or_else(|| "(no name)".into())),
            kind: ENTRY_KINDS.iter().copied().find(|kind| first.is(kind)),
            span: first.at..self.previous().end(),
            blocks,
            fault,
        }
    }

    fn entry_contents(&mut self, blocks: &mut Blocks<'a>) -> Parsed<()> {
        if !self.peek().is_any(ENTRY_KINDS) {
            return Err(self.expected("`ArchiveEntry`, `Theorem`, `Lemma` or `Exercise`"));
        }
        self.advance();
        let label = self.ahead(1).is(":").then(|| self.advance().text);
        self.take(":");
        self.string("the entry's name in double quotes")?;
        self.take(".");
        self.blocks(blocks)?;
        if !self.take("End") {
            return Err(self.expected("a block or the entry's `End.`"));
        }
        if let Some(label) = label {
            self.take(label);
        }
        self.expect(".")?;
        self.late_scripts(blocks)
    }

    /// KeYmaera X exports a script that it cannot parse after its entry.
    fn late_scripts(&mut self, blocks: &mut Blocks<'a>) -> Parsed<()> {
        while self.peek().is("Tactic") {
            let message =
                "this script stands after its entry's `End.`; it is read as part of that entry";
            self.warn(self.peek().at, message);
            self.script(blocks)?;
        }
        Ok(())
    }

    fn blocks(&mut self, blocks: &mut Blocks<'a>) -> Parsed<()> {
        let start = self.position;
        loop {
            let keyword = self.peek();
            if let Some(key) = REMARKS.iter().find(|key| keyword.is(key)) {
                self.advance();
                blocks.metadata.push((key, self.string("text in double quotes")?));
                self.take(".");
            } else if keyword.is_any(DEFINITIONS) {
                self.block_start();
                self.items(blocks, Self::definitions)?;
            } else if keyword.is_any(VARIABLES) {
                self.block_start();
                self.items(blocks, Self::variables)?;
            } else if keyword.is("Problem") {
                if blocks.problem.is_some() {
                    return Err(Fault::error(keyword.at, "an entry has only one `Problem`"));
                }
                self.block_start();
                blocks.problem = Some(self.expression()?);
                self.block_end()?;
            } else if keyword.is("Tactic") {
                self.script(blocks)?;
            } else if blocks.problem.is_none() {
                return Err(self.expected("`Definitions`, `ProgramVariables` or `Problem`"));
            } else {
                blocks.mentions = self.mentions_since(start);
                return Ok(());
            }
        }
    }

    fn script(&mut self, blocks: &mut Blocks<'a>) -> Parsed<()> {
        self.advance();
        let name = (self.peek().kind == Kind::Text).then(|| self.advance().content());
        let script = self.advance();
        blocks.scripts.push(Script { name, text: script.text, at: script.at });
        self.block_end()
    }

    fn block_start(&mut self) {
        self.advance();
        self.take(".");
    }

    pub(super) fn block_end(&mut self) -> Parsed<()> {
        if self.take("End") { self.expect(".") } else { Err(self.expected("`End.`")) }
    }

    fn string(&mut self, what: &str) -> Parsed<String> {
        if self.peek().kind != Kind::Text {
            return Err(self.expected(what));
        }
        Ok(self.advance().content())
    }
}
