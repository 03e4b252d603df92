//! Why a certificate is not accepted.

use crate::sequent::Signed;
use crate::syntax::{Formula, Name, Program, Term};
use crate::{Hash, Limit};
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reason {
    Malformed(String),
    Exceeds(Limit, u64),
    /// The hash that the contents have.
    WrongHash(Hash),
    Unreached,
    /// The root's sequent is not the claim with no assumptions.
    WrongRoot,
    NotInConclusion(Signed),
    PremiseCount {
        expected: usize,
        found: usize,
    },
    /// A premise, counted from 1, holds a formula that the rule does not allow it.
    NotAllowedInPremise(usize, Signed),
    /// The rule applies to formulas of the described shape only.
    WrongShape(&'static str, Formula),
    NotFresh(Name),
    NoDefinition(Term),
    NotDifferentiable(Term),
    NotPolynomial(Term),
    NotTriangular(Name),
    SolutionVariables,
    WrongStart(Name),
    WrongDerivative(Name),
    CofactorCount,
    MultipleOfInequality,
    NotConstant,
    NoContradiction,
    NoEquation(Name),
    NoClock,
    NotLipschitz(Term),
    /// The record, or the shape of a refutation, belongs to a later format than the header's.
    LaterFormat,
    /// Expanding a definition would bind this variable in an argument, or bind a constant.
    Captures(Name),
    /// The formula that the folded statement stands for.
    WrongExpansion(Formula),
    /// The statement has the prime of a variable of this ODE, and does not show it being written.
    HiddenPrimes(Program),
    /// A statement or advice of another logic breaks the described condition.
    OutsideFragment(&'static str),
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let placed = |signed: &Signed| format!("{} on the {}", signed.formula, signed.side.word());
        out.write_str(&match self {
            Reason::Malformed(what) => what.clone(),
            Reason::Exceeds(limit, bound) => format!("over the limit --{} {bound}", limit.flag()),
            Reason::WrongHash(h) => format!("the root's hash is not that of the contents, {h}"),
            Reason::Unreached => "the root does not reach this record".into(),
            Reason::WrongRoot => "the root step has assumptions or proves something else".into(),
            Reason::NotInConclusion(p) => format!("the conclusion lacks {}", placed(p)),
            Reason::PremiseCount { expected, found } => format!("{found} premises, not {expected}"),
            Reason::NotAllowedInPremise(n, p) => format!("premise {n} may not hold {}", placed(p)),
            Reason::WrongShape(expected, p) => format!("expected {expected}, found {p}"),
            Reason::NotFresh(x) => format!("the variable {x} is not fresh"),
            Reason::NoDefinition(e) => format!("{e} is not a quotient, root or built-in function"),
            Reason::NotDifferentiable(e) => format!("{e} has no known derivative"),
            Reason::NotPolynomial(e) => format!("{e} is not a polynomial in the varying variable"),
            Reason::NotTriangular(x) => format!("the system is not triangular at {x}"),
            Reason::SolutionVariables => "the solution's variables are not the ODE's".into(),
            Reason::WrongStart(x) => format!("the solution for {x} does not start at {x}"),
            Reason::WrongDerivative(x) => format!("the solution for {x} does not solve the ODE"),
            Reason::CofactorCount => "a chain needs one cofactor for each term, or none".into(),
            Reason::MultipleOfInequality => "only an equation may have any multiplier".into(),
            Reason::NotConstant => "the witness does not expand to a constant".into(),
            Reason::NoContradiction => "the witness expands to a constant of its own sign".into(),
            Reason::NoEquation(x) => format!("the goal has no equation for {x}"),
            Reason::NoClock => "no variable has the rate 1".into(),
            Reason::NotLipschitz(e) => format!("{e} is not known to be locally Lipschitz"),
            Reason::LaterFormat => "this needs format 2, and the header says 1".into(),
            Reason::Captures(x) => format!("a definition would be changed by binding {x}"),
            Reason::WrongExpansion(p) => format!("the folded statement is another formula, {p}"),
            Reason::HiddenPrimes(a) => format!("{a} must be followed by what it does to primes"),
            Reason::OutsideFragment(condition) => format!("a side condition fails: {condition}"),
        })
    }
}

/// A reason, with the line of the record and, for a step, its rule.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rejection {
    pub line: usize,
    pub rule: Option<&'static str>,
    pub reason: Reason,
}

impl Reason {
    pub(crate) fn at(self, line: usize) -> Rejection {
        Rejection { line, rule: None, reason: self }
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        // A formula may be megabytes long.
        let (line, reason) = (self.line, self.reason.to_string());
        match self.rule {
            Some(rule) => write!(out, "step on line {line}, rule {rule}: {reason:.4000}"),
            None => write!(out, "line {line}: {reason:.4000}"),
        }
    }
}

impl std::error::Error for Rejection {}
