//! The contents of `Definitions` and `ProgramVariables`, in today's syntax and in the older one.

use super::{Parser, RENAMED};
use crate::kyx::lexer::{ENTRY_KINDS, Kind};
use crate::kyx::library::IMPORTABLE;
use crate::kyx::tree::{Blocks, Declaration, InitialValueProblem, Meaning, Word};
use crate::source::{Fault, Parsed, shortened};
use std::sync::Arc;

const REAL: &[&str] = &["Real", "R"];
const BOOL: &[&str] = &["Bool", "B"];
const PROGRAM: &[&str] = &["HP", "HG"];

const MOST_IMPLICIT: usize = 16;

impl<'a> Parser<'a> {
    /// Reads the items of a block, and its end.
    pub(super) fn items(
        &mut self,
        blocks: &mut Blocks<'a>,
        item: fn(&mut Self, &mut Blocks<'a>) -> Parsed<()>,
    ) -> Parsed<()> {
        loop {
            if self.peek().is("End") {
                return self.block_end();
            }
            item(self, blocks)?;
            if !self.take(".") {
                self.expect(";")?;
            }
        }
    }

    fn sort(&mut self, sorts: &[&[&str]], expected: &str) -> Parsed<&'a str> {
        if sorts.iter().any(|sort| self.peek().is_any(sort)) {
            Ok(self.advance().text)
        } else {
            Err(self.expected(expected))
        }
    }

    fn declaration(&self, start: usize, name: Word<'a>, meaning: Meaning<'a>) -> Declaration<'a> {
        let span = start..self.previous().end();
        Declaration {
            name,
            parameters: Vec::new(),
            has_dots: false,
            sort: None,
            meaning,
            text: &self.text[span.clone()],
            span,
        }
    }

    pub(super) fn variables(&mut self, blocks: &mut Blocks<'a>) -> Parsed<()> {
        let mut start = Some(self.peek().at);
        // `Car leader(Car i)` has objects for its values.
        let is_typed = self.sees_name() && !self.peek().is_any(REAL) && self.ahead(2).is("(");
        let mut sort = is_typed.then(|| self.name("a sort")).transpose()?;
        if !is_typed {
            self.sort(&[REAL], "`Real` or `End.`")?;
        }
        blocks.declarations.extend(self.commas(|parser| {
            let start = start.take().unwrap_or(parser.peek().at);
            sort = if parser.take("Real") { None } else { sort };
            let name = parser.name("a variable")?;
            // With a parameter it is the state of each object of a sort.
            let parameters = parser.parameters()?;
            let meaning =
                if parameters.is_empty() { Meaning::Variable } else { Meaning::Function(None) };
            if sort.is_some() && parameters.is_empty() {
                return Err(parser.expected("the parameters of a function to objects"));
            }
            Ok(Declaration { parameters, sort, ..parser.declaration(start, name, meaning) })
        })?);
        Ok(())
    }

    pub(super) fn definitions(&mut self, blocks: &mut Blocks<'a>) -> Parsed<()> {
        if self.take("import") {
            return self.import(blocks);
        }
        let start = self.peek().at;
        let declared = if self.take("implicit") {
            self.implicit_functions(start)?
        } else if self.take("Sort") {
            let mut start = Some(start);
            self.commas(|parser| {
                let name = parser.name("a sort")?;
                Ok(parser.declaration(start.take().unwrap_or(name.at), name, Meaning::Sort))
            })?
        } else {
            let sort = self.sort(&[REAL, BOOL, PROGRAM], "`Real`, `Bool`, `HP` or `End.`")?;
            let mut start = Some(start);
            self.commas(|parser| parser.definition(start.take().unwrap_or(parser.peek().at), sort))?
        };
        blocks.declarations.extend(declared);
        Ok(())
    }

    fn definition(&mut self, start: usize, sort: &str) -> Parsed<Declaration<'a>> {
        let name = self.name("a name")?;
        let has_graph = self.take_all(&["<", "<"]);
        if has_graph {
            self.skip_to(&[">", ">"])?;
            self.take_all(&[">", ">"]);
        }
        let parameters = self.parameters()?;
        let body = self.position;
        let meaning = if has_graph {
            Meaning::Unsupported("a function defined by its graph")
        } else if sort == "HG" && !self.peek().is("::=") {
            Meaning::Game
        } else if PROGRAM.contains(&sort) {
            Meaning::Program(if self.take("::=") { Some(self.braced()?) } else { None })
        } else if BOOL.contains(&sort) {
            Meaning::Predicate(if self.take("<->") { Some(self.expression()?) } else { None })
        } else if self.take("=") {
            Meaning::Function(Some(self.nested(Self::term)?))
        } else if sort == "R" && RENAMED.contains(&name.text) && !parameters.is_empty() {
            // This is how older archives import a built-in function.
            Meaning::Imported
        } else {
            Meaning::Function(None)
        };
        let has_dots = self.has_dots_since(body);
        Ok(Declaration { parameters, has_dots, ..self.declaration(start, name, meaning) })
    }

    fn parameters(&mut self) -> Parsed<Vec<Option<&'a str>>> {
        if !self.take("(") {
            return Ok(Vec::new());
        }
        let parameters = self.arguments(|parser| {
            if parser.sees_name() && parser.ahead(1).kind == Kind::Word {
                // Objects are numbers, so a parameter of any sort is a real one.
                parser.advance();
            } else {
                parser.sort(&[REAL], "`Real`, or a sort and a name")?;
            }
            let is_named = parser.peek().kind == Kind::Word;
            is_named.then(|| parser.name("a parameter")).transpose()
        })?;
        let mut seen = std::collections::HashSet::new();
        match parameters.iter().flatten().find(|name| !seen.insert(name.text)) {
            Some(name) => {
                Err(Fault::error(name.at, format!("the parameter `{}` comes twice", name.text)))
            }
            None => Ok(parameters.iter().map(|name| name.map(|name| name.text)).collect()),
        }
    }

    fn implicit_functions(&mut self, start: usize) -> Parsed<Vec<Declaration<'a>>> {
        self.sort(&[REAL], "`Real`")?;
        let heads = self.commas(|parser| {
            parser.take("Real");
            Ok((parser.name("a name")?, parser.parameters()?))
        })?;
        if let Some((name, _)) = heads.get(MOST_IMPLICIT) {
            let rule = format!("an implicit definition has at most {MOST_IMPLICIT} functions");
            return Err(Fault::error(name.at, rule));
        }
        let time = heads[0].1.first().copied().flatten();
        let is_wrong = |(name, parameters): &&(Word, Vec<_>)| {
            time.is_none_or(|it| it == name.text) || *parameters != [time]
        };
        if let Some((name, _)) = heads.iter().find(is_wrong) {
            let rule = "the functions of an implicit definition have one parameter, of one name";
            return Err(Fault::error(name.at, rule));
        }
        self.take("'");
        self.expect("=")?;
        let body = self.aside(Self::braced)?;
        let problem = Arc::new(InitialValueProblem {
            functions: heads.iter().map(|(name, _)| *name).collect(),
            time: Word { at: body.at, text: time.unwrap_or_default() },
            body,
        });
        let declare = |(name, parameters)| Declaration {
            parameters,
            ..self.declaration(start, name, Meaning::Implicit(problem.clone()))
        };
        Ok(heads.into_iter().map(declare).collect())
    }

    fn import(&mut self, blocks: &mut Blocks<'a>) -> Parsed<()> {
        if !self.take_all(&["kyx", ".", "math", "."]) {
            return Err(self.expected("`kyx.math.`, the only package that can be imported"));
        }
        if self.take("*") {
            blocks.imports_all = true;
            return Ok(());
        }
        let is_list = self.take("{");
        for name in self.commas(|parser| parser.name("a function of `kyx.math`"))? {
            if !IMPORTABLE.contains(&name.text) {
                let message = format!("`kyx.math` has no `{}`", shortened(name.text));
                return Err(Fault::error(name.at, message));
            }
            blocks.declarations.push(self.declaration(name.at, name, Meaning::Imported));
        }
        if is_list { self.expect("}") } else { Ok(()) }
    }

    /// Stops in front of the given tokens, which must come within this entry.
    fn skip_to(&mut self, wanted: &[&str]) -> Parsed<()> {
        while !self.sees(wanted) {
            let token = self.peek();
            if self.is_done() || token.kind == Kind::Unclosed || token.is_any(ENTRY_KINDS) {
                return Err(self.expected(&format!("`{}`", wanted.concat())));
            }
            self.advance();
        }
        Ok(())
    }
}
