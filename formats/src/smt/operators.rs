//! The operators of the theories Core and Reals that need no variable of their own.

use super::syntax::Expression;
use crate::source::{Fault, Parsed, shortened};
use dlcheck::syntax::{Formula, Relation, Term};

/// `distinct` compares each pair.
const MOST_DISTINCT: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sort {
    Real,
    Bool,
}

impl Sort {
    pub fn read(sort: Expression) -> Parsed<Sort> {
        match sort.symbol() {
            Ok("Real") => Ok(Sort::Real),
            Ok("Bool") => Ok(Sort::Bool),
            _ => Err(Fault::unsupported(
                sort.at(),
                format!("the sort {}", shortened(&sort.written())),
            )),
        }
    }

    /// What a variable of this sort means. A Boolean is true where its variable is positive, so
    /// that it can be quantified and have a value in a refutation.
    pub fn of(self, variable: Term) -> Meaning {
        match self {
            Sort::Real => Meaning::Real(variable),
            Sort::Bool => Meaning::Bool(variable.compare_zero(Relation::Gt)),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Meaning {
    Real(Term),
    Bool(Formula),
}

/// An argument's meaning, and its byte offset.
pub(super) type Operand = (usize, Meaning);

impl Meaning {
    pub fn sort(&self) -> Sort {
        if matches!(self, Meaning::Real(_)) { Sort::Real } else { Sort::Bool }
    }
}

pub(super) fn real((at, meaning): &Operand) -> Parsed<Term> {
    match meaning {
        Meaning::Real(term) => Ok(term.clone()),
        Meaning::Bool(_) => Err(Fault::error(*at, "expected a Real, and this is a Bool")),
    }
}

pub(super) fn boolean((at, meaning): &Operand) -> Parsed<Formula> {
    match meaning {
        Meaning::Bool(formula) => Ok(formula.clone()),
        Meaning::Real(_) => Err(Fault::error(*at, "expected a Bool, and this is a Real")),
    }
}

/// The least and the greatest number of arguments, if the theories have this symbol.
pub(super) fn arity(symbol: &str) -> Option<(usize, usize)> {
    Some(match symbol {
        "true" | "false" => (0, 0),
        "not" => (1, 1),
        "ite" => (3, 3),
        // The standard asks for two arguments, but tools write these with fewer.
        "and" | "or" => (0, usize::MAX),
        "+" | "-" | "*" => (1, usize::MAX),
        "=>" | "xor" | "=" | "distinct" | "/" | "<" | "<=" | ">" | ">=" => (2, usize::MAX),
        _ => return None,
    })
}

/// Joins the parts of an associative operation in halves, which keeps a long list shallow.
fn balanced<T: Clone>(parts: &[T], join: fn(&T, &T) -> T) -> Option<T> {
    let [_, _, ..] = parts else { return parts.first().cloned() };
    let (first, second) = parts.split_at(parts.len().div_ceil(2));
    Some(join(&balanced(first, join)?, &balanced(second, join)?))
}

pub(super) fn all(parts: &[Formula]) -> Formula {
    balanced(parts, Formula::and).unwrap_or_else(|| Formula::truth(true))
}

/// Any operator but `/` and `ite`, on as many operands as its [`arity`] allows.
pub(super) fn apply(at: usize, operator: &str, operands: &[Operand]) -> Parsed<Meaning> {
    let reals = || operands.iter().map(real).collect::<Parsed<Vec<_>>>();
    let booleans = || operands.iter().map(boolean).collect::<Parsed<Vec<_>>>();
    let equal = |a: &Operand, b: &Operand| match &a.1 {
        Meaning::Real(a) => Ok(a.compare(Relation::Eq, &real(b)?)),
        Meaning::Bool(a) => Ok(a.iff(&boolean(b)?)),
    };
    let chain = |link: &dyn Fn(&Operand, &Operand) -> Parsed<Formula>| {
        let links = operands.windows(2).map(|pair| link(&pair[0], &pair[1]));
        Ok(Some(all(&links.collect::<Parsed<Vec<_>>>()?)))
    };
    let unknown = || Fault::unsupported(at, format!("the operator {operator}"));
    let formula = match operator {
        "+" | "*" | "-" => {
            let terms = reals()?;
            let term = match (operator, terms.as_slice()) {
                ("-", [only]) => Some(only.negative()),
                ("-", [first, rest @ ..]) => balanced(rest, Term::plus).map(|it| first.minus(&it)),
                ("+", _) => balanced(&terms, Term::plus),
                _ => balanced(&terms, Term::times),
            };
            return term.map(Meaning::Real).ok_or_else(unknown);
        }
        "true" | "false" => Some(Formula::truth(operator == "true")),
        "not" => booleans()?.first().map(Formula::negation),
        "and" => Some(all(&booleans()?)),
        "or" => balanced(&booleans()?, Formula::or).or(Some(Formula::truth(false))),
        "xor" => balanced(&booleans()?, |p, q| p.iff(q).negation()),
        "=>" => booleans()?.into_iter().rev().reduce(|then, given| given.implies(&then)),
        "=" => chain(&equal)?,
        "distinct" if operands.len() > MOST_DISTINCT => {
            let what = format!("distinct with more than {MOST_DISTINCT} arguments");
            return Err(Fault::unsupported(at, what));
        }
        "distinct" => {
            let pairs = (1..operands.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
            let differ = pairs.map(|(i, j)| Ok(equal(&operands[i], &operands[j])?.negation()));
            Some(all(&differ.collect::<Parsed<Vec<_>>>()?))
        }
        _ => {
            let relation = Relation::from_symbol(operator).ok_or_else(unknown)?;
            chain(&|a, b| Ok(real(a)?.compare(relation, &real(b)?)))?
        }
    };
    formula.map(Meaning::Bool).ok_or_else(unknown)
}
