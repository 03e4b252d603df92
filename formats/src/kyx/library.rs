//! The functions of `kyx.math`, and the checker's own spellings of them.

use crate::source::{Fault, Parsed};
use dlcheck::syntax::{Builtin, Formula, FormulaKind as F, Name, Term, TermKind as T};

/// All that `kyx.math` offers.
pub const IMPORTABLE: &[&str] = &[
    "abs", "min", "max", "sqrt", "div", "exp", "e", "sin", "cos", "pi", "tan", "tanh", "arcsin",
    "arctan", "ln",
];

/// In front of a function's name, it says where that function has a derivative.
pub const DIFFERENTIABLE: &str = "\\differentiable_";

type Build = fn(&[Term]) -> Term;

/// How many arguments a function of `kyx.math` takes, and the term that it makes of them.
pub fn imported(name: &str) -> Option<(usize, Build)> {
    Some(match name {
        "abs" => (1, |x| Term::new(T::Abs(x[0].clone()))),
        "sqrt" => (1, |x| x[0].root(2)),
        "min" => (2, |x| Term::new(T::Min(x[0].clone(), x[1].clone()))),
        "max" => (2, |x| Term::new(T::Max(x[0].clone(), x[1].clone()))),
        "div" => (2, |x| x[0].over(&x[1])),
        "e" => (0, |_| Builtin::Exp.of(&[&Term::natural(1)])),
        "pi" => (0, |_| Builtin::Pi.of(&[])),
        "exp" => (1, |x| Builtin::Exp.of(&[&x[0]])),
        "ln" => (1, |x| Builtin::Ln.of(&[&x[0]])),
        "sin" => (1, |x| Builtin::Sin.of(&[&x[0]])),
        "cos" => (1, |x| Builtin::Cos.of(&[&x[0]])),
        "tan" => (1, |x| Builtin::Sin.of(&[&x[0]]).over(&Builtin::Cos.of(&[&x[0]]))),
        "tanh" => (1, |x| Builtin::Tanh.of(&[&x[0]])),
        "arctan" => (1, |x| Builtin::Arctan.of(&[&x[0]])),
        "arcsin" => (1, |x| Builtin::Arcsin.of(&[&x[0]])),
        _ => return None,
    })
}

/// The function that a word such as `\exp` names, and its number of arguments.
pub fn spelt(word: &str) -> Option<(Builtin, usize)> {
    Builtin::TABLE.iter().find(|row| row.1 == word).map(|row| (row.0, row.2))
}

/// `f'(a)`.
pub fn derivative(at: usize, f: &Name, argument: &Term) -> Parsed<Term> {
    let primed = f.primed().ok_or_else(|| Fault::error(at, "this has no derivative"))?;
    Ok(Term::new(T::Apply(primed, vec![argument.clone()])))
}

/// `\differentiable_f(a)`.
pub fn differentiable(at: usize, f: &Name, argument: &Term) -> Parsed<Formula> {
    let predicate = f.differentiable().ok_or_else(|| Fault::error(at, "this has no derivative"))?;
    Ok(Formula::new(F::Predicate(predicate, vec![argument.clone()])))
}
