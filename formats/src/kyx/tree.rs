//! An archive as it is written: no name is resolved, and terms are not yet told from formulas.

use super::extensions::{ExtendedFormula, ExtendedProgram};
use crate::source::Fault;
use dlcheck::syntax::{Builtin, Formula, Name, Relation};
use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

/// A piece of syntax and the byte offset that an error in it points to.
pub struct Located<K> {
    pub at: usize,
    pub kind: Box<K>,
}

impl<K> Located<K> {
    pub fn new(at: usize, kind: K) -> Located<K> {
        Located { at, kind: Box::new(kind) }
    }
}

pub type Expression<'a> = Located<ExpressionKind<'a>>;
pub type Statement<'a> = Located<StatementKind<'a>>;

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub at: usize,
    pub text: &'a str,
}

pub enum ExpressionKind<'a> {
    Number(&'a str),
    Truth(bool),
    /// A name, with its arguments if it has parentheses.
    Symbol(Word<'a>, Option<Vec<Expression<'a>>>),
    /// `\exp(e)` and its like, with the right number of arguments.
    Builtin(Builtin, Vec<Expression<'a>>),
    /// `f'(e)`.
    Derivative(Word<'a>, Expression<'a>),
    /// `\differentiable_f(e)`.
    Differentiable(Word<'a>, Expression<'a>),
    /// `.` or `._N`: a parameter by its position.
    Placeholder(Option<usize>),
    Primed(Expression<'a>),
    Negative(Expression<'a>),
    Arithmetic(Operator, Expression<'a>, Expression<'a>),
    Compare(Relation, Expression<'a>, Expression<'a>),
    Not(Expression<'a>),
    Connect(Connective, Expression<'a>, Expression<'a>),
    Forall(Word<'a>, Expression<'a>),
    Exists(Word<'a>, Expression<'a>),
    /// `\forall x' P` or `\exists x' P`.
    OverPrime(Quantifier, Word<'a>, Expression<'a>),
    Box(Statement<'a>, Expression<'a>),
    Diamond(Statement<'a>, Expression<'a>),
    Extended(ExtendedFormula<'a>),
    /// Counts against an entry only if its problem uses it.
    Unsupported(&'static str),
}

pub type Quantifier = fn(&Name, &Formula) -> Formula;

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Connective {
    And,
    Or,
    Imply,
    Equiv,
}

impl Connective {
    pub fn join(self, p: &Formula, q: &Formula) -> Formula {
        match self {
            Connective::And => p.and(q),
            Connective::Or => p.or(q),
            Connective::Imply => p.implies(q),
            Connective::Equiv => p.iff(q),
        }
    }
}

pub type Equation<'a> = (Word<'a>, Expression<'a>);

pub enum StatementKind<'a> {
    Assign(Word<'a>, Expression<'a>),
    AssignAny(Word<'a>),
    /// `x':=e;`, or `x':=*;`.
    AssignPrimed(Word<'a>, Option<Expression<'a>>),
    Test(Expression<'a>),
    Call(Word<'a>),
    Ode(Vec<Equation<'a>>, Option<Expression<'a>>),
    Sequence(Statement<'a>, Statement<'a>),
    Choice(Statement<'a>, Statement<'a>),
    Loop(Statement<'a>),
    Dual(Statement<'a>),
    If(Expression<'a>, Statement<'a>, Option<Statement<'a>>),
    Annotated(Statement<'a>, Advice<'a>),
    Extended(ExtendedProgram<'a>),
    Unsupported(&'static str),
}

#[derive(Default)]
pub struct Advice<'a> {
    /// Where the program ends and its annotations, if any, begin.
    pub at: usize,
    pub invariants: Vec<Expression<'a>>,
    pub variants: Vec<Expression<'a>>,
    pub potentials: Vec<Expression<'a>>,
}

pub struct Declaration<'a> {
    pub name: Word<'a>,
    /// A parameter needs no name.
    pub parameters: Vec<Option<&'a str>>,
    /// Whether the body writes a parameter as a dot.
    pub has_dots: bool,
    /// The sort of a function's values, if they are objects.
    pub sort: Option<Word<'a>>,
    pub meaning: Meaning<'a>,
    pub span: Range<usize>,
    pub text: &'a str,
}

impl Declaration<'_> {
    pub fn is_constant(&self) -> bool {
        matches!(self.meaning, Meaning::Function(_)) && self.parameters.is_empty()
    }
}

/// What a name is declared as, with its body if it is defined.
pub enum Meaning<'a> {
    Variable,
    Function(Option<Expression<'a>>),
    Predicate(Option<Expression<'a>>),
    Program(Option<Statement<'a>>),
    /// `HG` with no body.
    Game,
    Implicit(Arc<InitialValueProblem<'a>>),
    /// A sort of objects.
    Sort,
    /// A name from `kyx.math`.
    Imported,
    Unsupported(&'static str),
}

/// An `implicit` definition.
pub struct InitialValueProblem<'a> {
    pub functions: Vec<Word<'a>>,
    /// Their parameter.
    pub time: Word<'a>,
    pub body: Statement<'a>,
}

pub struct Script<'a> {
    pub name: Option<String>,
    pub text: &'a str,
    pub at: usize,
}

/// The contents of an entry, or what all entries share.
#[derive(Default)]
pub struct Blocks<'a> {
    pub declarations: Vec<Declaration<'a>>,
    /// Whether there is an `import kyx.math.*`.
    pub imports_all: bool,
    pub problem: Option<Expression<'a>>,
    pub scripts: Vec<Script<'a>>,
    pub metadata: Vec<(&'static str, String)>,
    pub mentions: Mentions<'a>,
    pub warnings: Vec<Fault>,
}

/// The names of a text. Those in hints are left out, since these bear on the statement.
#[derive(Default)]
pub struct Mentions<'a> {
    /// A new name must differ from all of them.
    pub words: HashSet<&'a str>,
    /// Those that an assignment or a flow changes.
    pub written: HashSet<&'a str>,
    /// The `n` of each `n:=new C;`.
    pub created: HashSet<&'a str>,
    /// How many tokens there are.
    pub length: usize,
}

pub struct Entry<'a> {
    pub name: Option<String>,
    pub kind: Option<&'static str>,
    pub span: Range<usize>,
    /// As far as they could be read.
    pub blocks: Blocks<'a>,
    pub fault: Option<Fault>,
}

#[derive(Default)]
pub struct File<'a> {
    pub shared: Blocks<'a>,
    pub entries: Vec<Entry<'a>>,
}
