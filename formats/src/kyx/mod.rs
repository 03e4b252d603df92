//! KeYmaera X archives: [`lexer`] makes tokens, [`parser`] makes a [`tree`] of them, and
//! [`expansion`] resolves its names and builds the checker's syntax.

mod expansion;
mod extensions;
mod lexer;
mod parser;
mod tactics;
mod tree;

use crate::bounds::on_deep_stack;
use crate::source::{Fault, Parsed, Source};
use crate::{Archive, Definition, Diagnostic, Entry, Problem};
use dlcheck::Limits;
use dlcheck::certificate::Statement;
use dlcheck::syntax::{Formula, Term};
use expansion::{Expander, Symbols};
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
    let source = Source::decode(file_name, bytes);
    on_deep_stack(&source, limits, || {
        let file = Parser::new(&source.text, limits).archive()?;
        let entries = file.entries.iter().map(|entry| {
            let name = entry.name.clone().unwrap_or_else(|| source.stem());
            let blocks = entry.blocks.as_ref().map_err(Fault::clone);
            match blocks.and_then(|blocks| problem(&file.shared, blocks, limits)) {
                Ok((problem, definitions)) => Entry { name, problem: Ok(problem), definitions },
                Err(fault) => {
                    Entry { name, problem: Err(fault.defect(&source)), definitions: Vec::new() }
                }
            }
        });
        Ok(Archive { entries: entries.collect() })
    })
}

fn problem(shared: &Blocks, own: &Blocks, limits: &Limits) -> Parsed<(Problem, Vec<Definition>)> {
    let symbols = Symbols::declared(shared, own)?;
    let mut expander = Expander::new(&symbols, limits);
    let tree = own.problem.as_ref().expect("the parser demands a problem");
    let formula = expander.formula(tree)?;
    let definitions = expander.definitions_used();
    let (statement, mut hints) = expander.statement(tree.at, formula)?;
    let scripts = own.tactics.iter();
    hints.tactics = scripts.map(|calls| tactics::hints(calls, &mut expander, limits)).collect();
    Ok((Problem::new(statement, hints), definitions))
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
