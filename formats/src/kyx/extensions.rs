//! The syntax that the relatives of dL add to an archive, as it is written.

use super::tree::{Equation, Expression, Statement, Word};

/// `i:C`, an object variable with its sort.
#[derive(Clone, Copy)]
pub struct Binder<'a> {
    pub variable: Word<'a>,
    pub sort: Word<'a>,
}

pub enum ExtendedFormula<'a> {
    /// A temporal modality, with the word of its record.
    Temporal(&'static str, Statement<'a>, Expression<'a>),
    /// A quantifier over objects, with the word of its record.
    Objects(&'static str, Binder<'a>, Expression<'a>),
    /// `\almostalways` after its program, or else `\closure`, with the variables that it lists.
    Closed(Option<Statement<'a>>, Option<Vec<Word<'a>>>, Expression<'a>),
    /// `\values f:C P`.
    Values(Binder<'a>, Expression<'a>),
    /// A term, unlike the others.
    Quantity(Quantity<'a>),
}

/// `\Pr` if there is a level, and otherwise `\sup`.
pub struct Quantity<'a> {
    pub program: Statement<'a>,
    pub measured: Measured<'a>,
    pub level: Option<Expression<'a>>,
    /// It is `\Pr`, or a modality directly inside that.
    pub is_random: bool,
}

pub enum Measured<'a> {
    Term(Expression<'a>),
    Indicator(Expression<'a>),
    Modal(Box<Quantity<'a>>),
}

/// A place that changes, and its new value or its rate.
pub type Change<'a> = (Expression<'a>, Expression<'a>);

pub enum ExtendedProgram<'a> {
    Flow {
        inputs: Vec<Word<'a>>,
        equations: Vec<Equation<'a>>,
        conditions: Vec<Expression<'a>>,
    },
    Jump {
        inputs: Vec<Word<'a>>,
        assignments: Vec<Equation<'a>>,
        condition: Option<Expression<'a>>,
    },
    Update(Change<'a>),
    UpdateAll(Binder<'a>, Vec<Change<'a>>),
    /// The same with several variables; and with a domain, `true` at least, a flow.
    ChangeEach(Vec<Binder<'a>>, Vec<Change<'a>>, Option<Expression<'a>>),
    UpdateAllIf {
        binder: Binder<'a>,
        change: Change<'a>,
        condition: Expression<'a>,
        otherwise: Expression<'a>,
    },
    EvolveAll(Binder<'a>, Vec<Change<'a>>, Option<Expression<'a>>),
    WithObject(Binder<'a>, Statement<'a>),
    /// `n:=new C;` and the rest of its sequence, with the steps that create the object in front.
    Create(Binder<'a>, Statement<'a>),
    Uniform(Word<'a>),
    Mix([(Expression<'a>, Statement<'a>); 2]),
    /// Each variable, with the coefficient of each differential, named without its `d`.
    Sde(Vec<(Word<'a>, Vec<Equation<'a>>)>, Option<Expression<'a>>),
}
