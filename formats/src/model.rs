//! What a model asks to have proved, and its advice on how.

use crate::Diagnostic;
use dlcheck::certificate::Statement;
use dlcheck::logics::Part;
use dlcheck::syntax::{Formula, Name, Program, Term};

/// The entries of one model, in the order of its file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Archive {
    pub entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Any text at all: print it escaped.
    pub name: String,
    pub problem: Result<Problem, Defect>,
    /// The definitions that were expanded into the statement.
    pub definitions: Vec<Definition>,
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
}

impl Problem {
    pub fn new(statement: Statement, hints: Hints) -> Problem {
        Problem { statement, hints }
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
