//! KeYmaera X archives: [`lexer`] makes tokens, [`parser`] makes a [`tree`] of them, and
//! [`expansion`] resolves its names and builds the checker's syntax.

mod differential;
mod entries;
mod expansion;
mod extensions;
mod folded;
mod lexer;
mod library;
mod outline;
mod parser;
#[cfg(test)]
mod reference;
mod rewriting;
mod tactics;
mod tree;

use crate::bounds::{decode_within, on_deep_stack};
use crate::source::{Fault, Parsed, Source};
use crate::{Archive, Diagnostic, Problem};
use dlcheck::certificate::Statement;
use dlcheck::syntax::{Formula, Term};
use dlcheck::{Limit, Limits};
use expansion::{Declarations, Expander, Symbols};
pub use folded::{Folded, FoldedDefinition, FoldedDefinitions, Phrase};
use parser::Parser;
use tree::{Blocks, Expression};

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
    let source = decode_within(file_name, bytes, limits)?;
    on_deep_stack(&source, limits, || {
        let mut parser = Parser::new(&source.text, limits);
        let file = parser.archive()?;
        Ok(entries::archive(&file, &source, &parser.comments, limits))
    })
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
        let blocks = Blocks { mentions: parser.mentions_since(0), ..Blocks::default() };
        let nothing = Declarations::default();
        let mut symbols = Symbols::new([&nothing; 2], [&blocks; 2]);
        symbols.is_bare = true;
        expand(&mut Expander::new(&symbols, &limits, [limits.get(Limit::Work); 2]), &tree)
    })
}
