//! A model with no definition expanded, as proof scripts see it.
//!
//! Nothing trusts it: it never touches the statement.

mod certified;
mod walk;

use super::expansion::{Expander, Symbols};
use super::library::IMPORTABLE;
use super::parser::Parser;
use super::tree::{Blocks, Meaning};
use crate::Diagnostic;
use crate::bounds::on_deep_stack;
use crate::source::Source;
use dlcheck::Limits;
use dlcheck::syntax::{Builtin, Formula, Name, Program, Term};
use std::collections::HashMap;
use std::sync::Arc;
use walk::Folder;

/// Bounds how often the shared definitions are folded.
const MOST_LIBRARIES: usize = 16;

/// An entry of plain dL with no definition expanded. It is advice, never the statement.
///
/// A defined predicate is a `Predicate` and a defined function an `Apply`. A constant is a `Var`,
/// whether it has a value or not. The program symbol `a` is `Test(Predicate(a, []))`. Only an
/// exponent has its definitions expanded, if that makes it a number. A problem with ODEs and primes,
/// or with a program symbol that has no definition, is as in the statement.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Folded {
    pub statement: Formula,
    /// What is assumed of implicit functions. The statement is then `assumed -> problem`, and a
    /// script is about the problem.
    pub assumed: Option<Formula>,
    pub definitions: FoldedDefinitions,
    library: Library,
    limits: Limits,
}

/// A definition with a body, in which other definitions stay folded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FoldedDefinition {
    pub name: Name,
    /// One that the model writes as a dot gets a name here.
    pub parameters: Vec<Name>,
    pub body: Phrase,
}

/// A piece of syntax of any sort.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Phrase {
    Term(Term),
    Formula(Formula),
    Program(Program),
}

/// The definitions that an entry can see, but for those that cannot be read. Cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct FoldedDefinitions {
    shared: Arc<Table>,
    own: Arc<Table>,
}

#[derive(Debug, Default)]
struct Table {
    definitions: Vec<FoldedDefinition>,
    declared: HashMap<Name, Declared>,
}

#[derive(Clone, Copy, Debug)]
struct Declared {
    sort: Sort,
    is_variable: bool,
    definition: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Sort {
    Term,
    Formula,
    Program,
}

type Library = Arc<Functions>;

#[derive(Debug, PartialEq, Eq, Hash)]
struct Functions {
    /// What an entry makes of each name of `kyx.math`, in the order of [`IMPORTABLE`].
    importable: Vec<LibraryName>,
    /// The implicit functions that are built-in ones.
    implicit: Vec<(Name, Builtin)>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct LibraryName {
    is_built_in: bool,
    name: Name,
}

impl FoldedDefinitions {
    /// Those that all entries share come first.
    pub fn iter(&self) -> impl Iterator<Item = &FoldedDefinition> {
        self.shared.definitions.iter().chain(&self.own.definitions)
    }

    pub fn get(&self, name: &Name) -> Option<&FoldedDefinition> {
        self.own.get(name).or_else(|| self.shared.get(name))
    }

    fn sort(&self, name: &Name) -> Option<Sort> {
        self.declared(name).map(|it| it.sort)
    }

    fn declared(&self, name: &Name) -> Option<&Declared> {
        self.own.declared.get(name).or_else(|| self.shared.declared.get(name))
    }
}

impl Table {
    fn get(&self, name: &Name) -> Option<&FoldedDefinition> {
        self.definitions.get(self.declared.get(name)?.definition?)
    }
}

impl Folded {
    /// Reads a string of a script: a term, a formula, a program, or an ODE with or without braces.
    ///
    /// No name needs a declaration, `x` and `x()` are alike, annotations are ignored, and `x'` is
    /// the variable [`Folded::primed`]. A lone name or call is a term unless it is declared
    /// otherwise. `y'=e` is an ODE; as a formula it is `(y'=e)`.
    pub fn read(&self, text: &str) -> Result<Phrase, Diagnostic> {
        let source = Source::decode("<text>", text.as_bytes());
        let folder = Folder::new(&self.definitions, &self.library, &self.limits);
        on_deep_stack(&source, &self.limits, || {
            let parser = || Parser::new(&source.text, &self.limits);
            let ode = parser().whole(Parser::ode);
            if let Ok(ode @ Phrase::Program(_)) = ode.and_then(|it| folder.as_program(&it)) {
                return Ok(ode);
            }
            match parser().whole(Parser::expression) {
                Ok(tree) => folder.phrase(&tree),
                Err(first) => match parser().whole(Parser::program) {
                    Ok(tree) => folder.as_program(&tree),
                    Err(second) => Err(if second.at > first.at { second } else { first }),
                },
            }
        })
    }

    /// Whether the entry, or the block that all entries share, declares this name.
    pub fn declares(&self, name: &Name) -> bool {
        self.definitions.sort(name).is_some()
    }

    /// The variable that stands for `x'`.
    pub fn primed(x: &Name) -> Name {
        x.primed().unwrap_or_else(|| x.clone())
    }
}

/// Folds the entries of one file. The shared definitions are folded once for each [`Library`].
#[derive(Default)]
pub struct Folding {
    shared: HashMap<Library, Arc<Table>>,
}

impl Folding {
    pub fn entry(
        &mut self,
        [shared, own]: [&Blocks; 2],
        symbols: &Symbols,
        expander: &mut Expander,
        limits: &Limits,
    ) -> Option<Folded> {
        let meaning = |word: &&str| LibraryName {
            is_built_in: symbols.is_built_in(word, true),
            name: symbols.name(word),
        };
        let importable = IMPORTABLE.iter().map(meaning).collect();
        let library = Arc::new(Functions { importable, implicit: expander.implicit_builtins() });
        let fold = |blocks, outer| table(blocks, outer, &library, limits);
        if self.shared.len() == MOST_LIBRARIES && !self.shared.contains_key(&library) {
            return None;
        }
        let shared =
            self.shared.entry(library.clone()).or_insert_with(|| fold(shared, Arc::default()));
        let definitions =
            FoldedDefinitions { shared: shared.clone(), own: fold(own, shared.clone()) };
        let problem = match &expander.findings.spelt_out {
            Some(problem) => problem.clone(),
            None => {
                Folder::new(&definitions, &library, limits).formula(own.problem.as_ref()?).ok()?
            }
        };
        let assumed = expander.findings.assumed.clone();
        let statement = assumed.as_ref().map_or(problem.clone(), |it| it.implies(&problem));
        Some(Folded { statement, assumed, definitions, library, limits: limits.clone() })
    }
}

/// An exponent may use a later definition, so one that is no number waits for the last round.
fn table(blocks: &Blocks, shared: Arc<Table>, library: &Library, limits: &Limits) -> Arc<Table> {
    let mut known = FoldedDefinitions { shared, own: Arc::default() };
    for rounds_left in (0..4).rev() {
        let (mut folder, mut table) = (Folder::new(&known, library, limits), Table::default());
        folder.waits_for_numbers = rounds_left > 0;
        let mut is_complete = true;
        for declaration in &blocks.declarations {
            let name = folder.name(declaration.name.text);
            if table.declared.contains_key(&name) || known.shared.get(&name).is_some() {
                continue;
            }
            let folded =
                known.own.get(&name).cloned().map(Ok).or_else(|| folder.definition(declaration));
            is_complete &= !matches!(folded, Some(Err(_)));
            let definition = folded.and_then(Result::ok).map(|definition| {
                table.definitions.push(definition);
                table.definitions.len() - 1
            });
            let sort = match declaration.meaning {
                Meaning::Predicate(_) => Sort::Formula,
                Meaning::Program(_) | Meaning::Game => Sort::Program,
                _ => Sort::Term,
            };
            let is_variable = matches!(declaration.meaning, Meaning::Variable);
            table.declared.insert(name, Declared { sort, is_variable, definition });
        }
        known.own = Arc::new(table);
        if is_complete {
            break;
        }
    }
    known.own
}
