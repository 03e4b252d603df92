//! What a model asks to have proved, and its advice on how.

use crate::{Diagnostic, Folded};
use dlcheck::Hash;
use dlcheck::certificate::Statement;
use dlcheck::logics::Part;
use dlcheck::syntax::{Formula, Name, Program, Term};
use std::collections::HashMap;
use std::sync::Arc;

/// The entries of one model, in the order of its file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Archive {
    pub entries: Vec<Entry>,
    /// What all entries share.
    pub declarations: Vec<Declaration>,
    /// Those that concern no single entry.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Any text at all: print it escaped.
    pub name: String,
    pub problem: Result<Problem, Defect>,
    /// The definitions that were expanded into the statement.
    pub definitions: Vec<Definition>,
    /// What was read or left out, though the author may not expect it.
    pub warnings: Vec<Diagnostic>,
    /// `ArchiveEntry`, `Theorem`, `Lemma` or `Exercise`; none if the entry has no header.
    pub kind: Option<&'static str>,
    /// Counted from 1.
    pub start_line: usize,
    pub end_line: usize,
    /// Each `Title`, `Description`, `Author`, `Citation`, `Link`, `See` and `Illustration`, with
    /// its text.
    pub metadata: Vec<(&'static str, String)>,
    /// The entry's own. After a syntax error, those in front of it.
    pub declarations: Vec<Declaration>,
}

/// A name that a model declares or defines.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Declaration {
    pub name: String,
    /// As the model writes it.
    pub text: String,
    /// Of the name, counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    /// The words of the comment that follows on the same line, or else stands just above.
    pub comment: Option<String>,
}

/// Why an entry has no statement.
#[derive(Clone, Debug)]
pub enum Defect {
    /// The entry uses the thing named, which dlcert lacks.
    Unsupported(String),
    Error(Diagnostic),
}

/// A definition as the model writes it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition {
    pub name: String,
    pub text: String,
}

/// A statement with every definition expanded. Constants are variables that nothing binds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    pub statement: Statement,
    pub hints: Hints,
    pub places: Places,
}

impl Problem {
    pub fn new(statement: Statement, hints: Hints) -> Problem {
        Problem { statement, hints, places: Places::default() }
    }
}

/// Where the model writes the parts of its statement. Cheap to clone.
///
/// A part of a definition has its line in that definition. The formulas of annotations count too.
#[derive(Clone, Debug, Default)]
pub struct Places {
    pub(crate) lines: Arc<HashMap<Hash, Vec<usize>>>,
    pub(crate) ends: Arc<HashMap<Hash, (usize, usize)>>,
}

impl Places {
    /// Every line on which this formula is written, in rising order.
    pub fn lines_of_formula(&self, formula: &Formula) -> &[usize] {
        self.lines.get(formula.hash()).map_or(&[], Vec::as_slice)
    }

    pub fn lines_of_program(&self, program: &Program) -> &[usize] {
        self.lines.get(program.hash()).map_or(&[], Vec::as_slice)
    }

    /// The first such line.
    pub fn line_of_formula(&self, formula: &Formula) -> Option<usize> {
        self.lines_of_formula(formula).first().copied()
    }

    pub fn line_of_program(&self, program: &Program) -> Option<usize> {
        self.lines_of_program(program).first().copied()
    }

    /// The line and the column just past a loop's `*` or an ODE's `}`, where an annotation goes.
    pub fn end_of_program(&self, program: &Program) -> Option<(usize, usize)> {
        self.ends.get(program.hash()).copied()
    }
}

/// Candidates for the search to try, never facts. `old(e)` is the function symbol `old`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Hints {
    pub annotations: Vec<Annotation>,
    /// The annotations of a statement of another logic, in that logic's syntax.
    pub extended: Vec<ExtendedAnnotation>,
    /// One list for each tactic script, in the order of its text.
    pub tactics: Vec<Vec<TacticHint>>,
    /// The same scripts, as they are written.
    pub scripts: Vec<Script>,
    /// For an archive's entry of plain dL.
    pub folded: Option<Arc<Folded>>,
}

/// A `Tactic` block.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Script {
    pub name: Option<String>,
    /// All between the block's header and its `End.`. It need not be well formed.
    pub text: String,
    /// Where the text starts, counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
}

/// The `@invariant` and `@variant` lists that follow a loop or an ODE.
#[derive(Clone, Debug)]
pub struct Annotation {
    pub program: Program,
    pub invariants: Vec<Candidate>,
    pub variants: Vec<Formula>,
}

/// The `@invariant`, `@variant` and `@potential` lists that follow a program of any logic.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExtendedAnnotation {
    pub program: Part,
    pub invariants: Vec<Part>,
    pub variants: Vec<Formula>,
    /// The variants again, where they may be of the statement's logic.
    pub extended_variants: Vec<Part>,
    pub potentials: Vec<Term>,
}

#[derive(Clone, Debug)]
pub struct Candidate {
    /// From `(v'=e -> F)`: the formula is meant for the branch in which `v` has this rate.
    pub when_rate: Option<(Name, Term)>,
    pub formula: Formula,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum TacticHint {
    /// From `loop` and `loopRule`.
    LoopInvariant(Formula),
    /// From `dC`, `diffInvariant` and their like.
    OdeInvariant(Formula),
    /// From `dbx`.
    Cofactor(Term),
    /// From `dG`: the ghost, its right-hand side, and the new postcondition.
    Ghost(Name, Term, Option<Formula>),
    Barrier,
    /// From `cut`, `edit` and `transform`.
    Cut(Formula),
    /// From `allL`.
    Instance(Term),
    /// From `existsR`.
    Witness(Term),
    /// From `con`: the counter, if it is named, and the variant.
    Variant(Option<Name>, Formula),
    /// From `MR`, `existsRmon` and `kDomainDiamond`.
    Intermediate(Formula),
    /// From `useLemma`: the name of another entry.
    Lemma(String),
}
