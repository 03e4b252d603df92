//! One `check-sat`, and its model in SMT-LIB's words.

use super::context::{Constant, Context};
use super::operators::{Meaning, Sort};
use super::syntax::Expression;
use crate::source::{Fault, Parsed};
use crate::{Defect, Definition, Entry, Hints, Problem};
use dashu_base::{Abs, Sign};
use dashu_ratio::RBig;
use dlcheck::certificate::Statement;
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term, TermKind as T};
use std::collections::HashMap;
use std::path::Path;

/// The assertions at a `check-sat`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Query {
    /// Its statement is their negation: a proof means `unsat`, and a refutation `sat`.
    pub entry: Entry,
    constants: Vec<Constant>,
}

/// A term that `get-value` asks about.
#[derive(Clone, Debug)]
pub struct Probe {
    written: String,
    meaning: Meaning,
}

/// A real number in a model. Its terms are rational numbers.
#[derive(Clone, Debug)]
pub enum Number {
    Rational(Term),
    /// The one root between the bounds. The constant coefficient comes first.
    Root {
        coefficients: Vec<Term>,
        low: Term,
        high: Term,
    },
}

/// Values of variables. Any other is free to be zero.
pub type Assignment = HashMap<Name, Number>;

impl Probe {
    pub(super) fn new(term: Expression, meaning: Meaning, context: &Context) -> Parsed<Probe> {
        let is_other = &mut |x: &Name| context.constants.iter().all(|it| it.variable != *x);
        let has_auxiliary = match &meaning {
            Meaning::Real(term) => term.any_free(is_other),
            Meaning::Bool(formula) => formula.any_free(is_other),
        };
        if has_auxiliary {
            let what = "get-value for a real ite, or for a division by a variable,";
            return Err(Fault::unsupported(term.at(), what));
        }
        Ok(Probe { written: term.written(), meaning })
    }

    /// `(term value)`. `None` for a quantifier, or for arithmetic on an irrational number.
    pub fn answer(&self, values: &Assignment) -> Option<String> {
        Some(format!("({} {})", self.written, value_text(&self.meaning, values)?))
    }
}

impl Query {
    pub(super) fn new(
        file_name: &str,
        number: usize,
        line: usize,
        statement: Result<Formula, Defect>,
        constants: Vec<Constant>,
    ) -> Query {
        let stem = Path::new(file_name).file_stem().unwrap_or_default().to_string_lossy();
        let name = if number == 1 { stem.into() } else { format!("{stem} {number}") };
        let problem = statement.map(|it| Problem::new(Statement::Dl(it), Hints::default()));
        let renamed = |Constant { written, variable, sort }: &Constant| {
            let meaning = if *sort == Sort::Bool { " > 0" } else { "" };
            let text = format!("{variable}{meaning} stands for {written}");
            let is_plain = *sort == Sort::Real && variable.as_str() == written;
            (!is_plain).then(|| Definition { name: variable.to_string(), text })
        };
        let definitions = constants.iter().filter_map(renamed).collect();
        let entry = Entry {
            name,
            problem,
            definitions,
            warnings: Vec::new(),
            kind: Some(super::KIND),
            start_line: line,
            end_line: line,
            metadata: Vec::new(),
            declarations: Vec::new(),
        };
        Query { entry, constants }
    }

    /// The answer to `get-model`.
    pub fn model(&self, values: &Assignment) -> Option<String> {
        let line = |Constant { written, variable, sort }: &Constant| {
            let value = value_text(&sort.of(Term::var(variable)), values)?;
            Some(format!("  (define-fun {written} () {sort:?} {value})\n"))
        };
        Some(format!("(\n{})", self.constants.iter().map(line).collect::<Option<String>>()?))
    }
}

fn value_text(meaning: &Meaning, values: &Assignment) -> Option<String> {
    let term = match meaning {
        Meaning::Bool(formula) => return Some(truth(formula, values)?.to_string()),
        Meaning::Real(term) => term,
    };
    let text = |term: &Term, point| Some(rational_text(&value(term, values)?, point));
    if let T::Var(x) = term.kind()
        && let Some(Number::Root { coefficients, low, high }) = values.get(x)
    {
        let list = coefficients.iter().map(|c| text(c, "")).collect::<Option<Vec<_>>>()?.join(" ");
        let (low, high) = (text(low, ".0")?, text(high, ".0")?);
        return Some(format!("(root-of-with-interval ({list}) {low} {high})"));
    }
    text(term, ".0")
}

fn rational_text(value: &RBig, point: &str) -> String {
    let (above, below) = value.clone().abs().into_parts();
    let size = match below.is_one() {
        true => format!("{above}{point}"),
        false => format!("(/ {above}{point} {below}{point})"),
    };
    if value.sign() == Sign::Negative { format!("(- {size})") } else { size }
}

fn value(term: &Term, values: &Assignment) -> Option<RBig> {
    let of = |part| value(part, values);
    Some(match term.kind() {
        T::Var(x) => match values.get(x) {
            Some(Number::Rational(number)) => of(number)?,
            Some(Number::Root { .. }) => return None,
            None => RBig::ZERO,
        },
        T::Num(decimal) => {
            let (above, below) = decimal.fraction();
            format!("{above}/{below}").parse().ok()?
        }
        T::Neg(a) => -of(a)?,
        T::Add(a, b) => of(a)? + of(b)?,
        T::Sub(a, b) => of(a)? - of(b)?,
        T::Mul(a, b) => of(a)? * of(b)?,
        T::Div(a, b) => of(a)? / of(b).filter(|divisor| !divisor.is_zero())?,
        _ => return None,
    })
}

fn truth(formula: &Formula, values: &Assignment) -> Option<bool> {
    let of = |part| truth(part, values);
    Some(match formula.kind() {
        F::True => true,
        F::False => false,
        F::Compare(relation, a, b) => {
            let (a, b) = (value(a, values)?, value(b, values)?);
            match relation {
                Relation::Eq => a == b,
                Relation::Ne => a != b,
                Relation::Lt => a < b,
                Relation::Le => a <= b,
                Relation::Gt => a > b,
                Relation::Ge => a >= b,
            }
        }
        F::Not(p) => !of(p)?,
        F::And(p, q) => of(p)? && of(q)?,
        F::Or(p, q) => of(p)? || of(q)?,
        F::Imply(p, q) => !of(p)? || of(q)?,
        F::Equiv(p, q) => of(p)? == of(q)?,
        _ => return None,
    })
}
