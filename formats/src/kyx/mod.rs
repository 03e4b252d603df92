//! KeYmaera X archives: [`lexer`] makes tokens, [`parser`] makes a [`tree`] of them, and
//! [`expansion`] resolves its names and builds the checker's syntax.

mod expansion;
mod extensions;
mod folded;
mod lexer;
mod outline;
mod parser;
mod tactics;
mod tree;

use crate::bounds::on_deep_stack;
use crate::source::{Fault, Parsed, Source};
use crate::{Archive, Diagnostic, Entry, Places, Problem};
use dlcheck::Limits;
use dlcheck::certificate::Statement;
use dlcheck::syntax::{Formula, Term};
use expansion::{Expander, Symbols};
use folded::Folding;
pub use folded::{Folded, FoldedDefinition, FoldedDefinitions, Phrase};
use outline::Outline;
use parser::Parser;
use std::sync::Arc;
use tree::{Blocks, Expression};

/// More warnings than this about one entry would bury the first.
const MOST_WARNINGS: usize = 20;

/// Reads a `.kyx` or `.kya` file. A fault inside an entry is that entry's alone.
///
/// The file's name appears in diagnostics, and names the entry of a file that has no header.
pub fn read_archive(file_name: &str, bytes: &[u8]) -> Result<Archive, Diagnostic> {
    read_archive_within(file_name, bytes, &Limits::default())
}

/// As [`read_archive`], for statements that fit other limits than the default ones.
pub fn read_archive_within(
    file_name: &str,
    bytes: &[u8],
    limits: &Limits,
) -> Result<Archive, Diagnostic> {
    let source = Source::decode(file_name, bytes);
    on_deep_stack(&source, limits, || {
        let mut parser = Parser::new(&source.text, limits);
        let file = parser.archive()?;
        let outline = Outline { source: &source, comments: &parser.comments };
        let declarations = outline.declarations(&file.shared);
        let mut reader =
            Reader { outline, shared: &file.shared, limits, folding: Folding::default() };
        let entries = file.entries.iter().map(|entry| reader.entry(entry)).collect();
        Ok(Archive { entries, declarations, warnings: warnings(file.warnings.clone(), &source) })
    })
}

fn warnings(mut faults: Vec<Fault>, source: &Source) -> Vec<Diagnostic> {
    faults.sort_by_key(|fault| fault.at);
    faults.dedup_by_key(|fault| fault.at);
    faults.iter().take(MOST_WARNINGS).map(|fault| fault.warning(source)).collect()
}

struct Reader<'a> {
    outline: Outline<'a>,
    shared: &'a Blocks<'a>,
    limits: &'a Limits,
    folding: Folding,
}

impl<'a> Reader<'a> {
    fn entry(&mut self, tree: &'a tree::Entry<'a>) -> Entry {
        let (source, own) = (self.outline.source, &tree.blocks);
        let (mut definitions, mut faults) = (Vec::new(), own.warnings.clone());
        let symbols = tree.fault.clone().map_or_else(|| Symbols::declared(self.shared, own), Err);
        let problem = symbols.and_then(|symbols| {
            let mut expander = Expander::new(&symbols, self.limits);
            let problem = self.problem(own, &symbols, &mut expander)?;
            definitions = expander.definitions_used();
            faults.append(&mut expander.warnings);
            Ok(problem)
        });
        Entry {
            name: tree.name.clone().unwrap_or_else(|| source.stem()),
            problem: problem.map_err(|fault| fault.defect(source)),
            definitions,
            warnings: warnings(faults, source),
            kind: tree.kind,
            start_line: source.line(tree.span.start),
            end_line: source.line(tree.span.end),
            metadata: own.metadata.clone(),
            declarations: self.outline.declarations(own),
        }
    }

    fn problem(
        &mut self,
        own: &Blocks,
        symbols: &Symbols,
        expander: &mut Expander,
    ) -> Parsed<Problem> {
        let tree = own.problem.as_ref().expect("the parser demands a problem");
        let formula = expander.formula(tree)?;
        let (statement, mut hints) = expander.statement(tree.at, formula)?;
        let scripts = own.scripts.iter();
        hints.tactics = scripts.map(|it| tactics::hints(it.text, expander, self.limits)).collect();
        hints.scripts = self.outline.scripts(own);
        if matches!(statement, Statement::Dl(_)) {
            hints.folded =
                self.folding.entry([self.shared, own], symbols, self.limits).map(Arc::new);
        }
        let source = self.outline.source;
        let lines = expander.places.iter().map(|(hash, at)| (*hash, source.line(*at)));
        let ends =
            expander.ends.iter().map(|(hash, at)| (*hash, (source.line(*at), source.column(*at))));
        let places = Places { lines: Arc::new(lines.collect()), ends: Arc::new(ends.collect()) };
        Ok(Problem { statement, hints, places })
    }
}

/// Reads one formula, in which no name needs a declaration.
pub fn parse_formula(text: &str) -> Result<Formula, Diagnostic> {
    parse(text, |expander, tree| {
        let formula = expander.formula(tree)?;
        match expander.statement(tree.at, formula)?.0 {
            Statement::Dl(formula) => Ok(formula),
            other => Err(Fault::unsupported(tree.at, format!("{} in place of dL", other.logic()))),
        }
    })
}

/// As [`parse_formula`], for a formula of any logic, with its annotations.
pub fn parse_problem(text: &str) -> Result<Problem, Diagnostic> {
    parse(text, |expander, tree| {
        let formula = expander.formula(tree)?;
        expander
            .statement(tree.at, formula)
            .map(|(statement, hints)| Problem::new(statement, hints))
    })
}

/// Reads one term, in which no name needs a declaration.
pub fn parse_term(text: &str) -> Result<Term, Diagnostic> {
    parse(text, |expander, tree| expander.term(tree))
}

fn parse<T: Send>(
    text: &str,
    expand: fn(&mut Expander, &Expression) -> Parsed<T>,
) -> Result<T, Diagnostic> {
    let (source, limits) = (Source::decode("<text>", text.as_bytes()), Limits::default());
    on_deep_stack(&source, &limits, || {
        let mut parser = Parser::new(&source.text, &limits);
        let tree = parser.whole(Parser::expression)?;
        let symbols = Symbols::inferred(parser.words_since(0));
        expand(&mut Expander::new(&symbols, &limits), &tree)
    })
}
