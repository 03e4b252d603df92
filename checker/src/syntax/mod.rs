//! Terms, formulas, hybrid programs and arithmetic witnesses.

mod build;
mod builtin;
mod fields;
mod literal;
mod print;
pub(crate) mod read;
mod substitution;
mod variables;

use crate::record::Node;
#[allow(deprecated)]
pub use crate::released::ProgramKind;
use crate::sequent::Signed;
pub use builtin::Builtin;
pub use literal::{Decimal, Name};
use num_bigint::{BigInt, BigUint};
pub use variables::Variables;

pub type Term = Node<TermKind>;
pub type Formula = Node<FormulaKind>;
pub type Program = Node<ProgramForm>;
pub type Witness = Node<WitnessKind>;

#[derive(Clone, Debug, PartialEq)]
pub enum TermKind {
    Var(Name),
    Num(Decimal),
    Neg(Term),
    Add(Term, Term),
    Sub(Term, Term),
    Mul(Term, Term),
    /// `a * inv(b)`, where nothing is known of `inv(0)`.
    Div(Term, Term),
    Pow(Term, u32),
    /// The nonnegative root of degree at least 2; nothing is known of it for a negative base.
    Root(Term, u32),
    Abs(Term),
    Min(Term, Term),
    Max(Term, Term),
    /// A [`Builtin`], or an undefined function symbol with at least one argument.
    Apply(Name, Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

#[derive(Clone, Debug, PartialEq)]
pub enum FormulaKind {
    True,
    False,
    Compare(Relation, Term, Term),
    /// An undefined predicate symbol.
    Predicate(Name, Vec<Term>),
    Not(Formula),
    And(Formula, Formula),
    Or(Formula, Formula),
    Imply(Formula, Formula),
    Equiv(Formula, Formula),
    Forall(Name, Formula),
    Exists(Name, Formula),
    Box(Program, Formula),
    Diamond(Program, Formula),
}

/// Variables, each with a term. No variable comes twice.
pub type Equations = Vec<(Name, Term)>;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ProgramForm {
    Assign(Name, Term),
    AssignAny(Name),
    Test(Formula),
    /// At least one equation, and the domain.
    Ode(Equations, Formula),
    Sequence(Program, Program),
    Choice(Program, Program),
    Loop(Program),
    /// The game in which the two players have changed places.
    Dual(Program),
    /// A use of a definition. Only a folded statement holds one.
    Call(Name),
}

/// A sum of integer multiples of terms.
pub type Combination = Vec<(BigInt, Term)>;

/// An expression whose sign is plain from its shape.
#[derive(Clone, Debug, PartialEq)]
pub enum WitnessKind {
    /// A comparison of the sequent: true if it is on the left, false if it is on the right.
    Hypothesis(Signed),
    Natural(BigUint),
    Square(Combination),
    Multiple(Combination, Witness),
    Sum(Vec<Witness>),
    Product(Vec<Witness>),
}

impl Relation {
    /// The relation that holds exactly when this one does not.
    pub fn negated(self) -> Relation {
        match self {
            Relation::Eq => Relation::Ne,
            Relation::Ne => Relation::Eq,
            Relation::Lt => Relation::Ge,
            Relation::Le => Relation::Gt,
            Relation::Gt => Relation::Le,
            Relation::Ge => Relation::Lt,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Relation::Eq => "=",
            Relation::Ne => "!=",
            Relation::Lt => "<",
            Relation::Le => "<=",
            Relation::Gt => ">",
            Relation::Ge => ">=",
        }
    }

    pub fn from_symbol(symbol: &str) -> Option<Relation> {
        use Relation::{Eq, Ge, Gt, Le, Lt, Ne};
        [Eq, Ne, Lt, Le, Gt, Ge].into_iter().find(|relation| relation.symbol() == symbol)
    }
}
