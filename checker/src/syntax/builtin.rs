//! The functions whose meaning is fixed. Their names start with `\`, which no other name does.

use super::{Name, Term, TermKind as T};

/// Nothing is known of `Ln` or of `Pow`'s base unless it is positive, or of `Arcsin` outside (-1, 1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Builtin {
    Pi,
    Exp,
    Ln,
    Sin,
    Cos,
    Tanh,
    Arctan,
    Arcsin,
    Pow,
}

impl Builtin {
    /// Every function, with its name and its number of arguments.
    pub const TABLE: &[(Builtin, &str, usize)] = &[
        (Builtin::Pi, "\\pi", 0),
        (Builtin::Exp, "\\exp", 1),
        (Builtin::Ln, "\\ln", 1),
        (Builtin::Sin, "\\sin", 1),
        (Builtin::Cos, "\\cos", 1),
        (Builtin::Tanh, "\\tanh", 1),
        (Builtin::Arctan, "\\arctan", 1),
        (Builtin::Arcsin, "\\arcsin", 1),
        (Builtin::Pow, "\\pow", 2),
    ];

    pub fn name(self) -> Name {
        Name(Builtin::TABLE[self as usize].1.into())
    }

    /// The function with this name and number of arguments.
    pub fn find(name: &str, arity: usize) -> Option<Builtin> {
        Builtin::TABLE.iter().find(|row| (row.1, row.2) == (name, arity)).map(|row| row.0)
    }

    pub fn of(self, arguments: &[&Term]) -> Term {
        Term::new(T::Apply(self.name(), arguments.iter().copied().cloned().collect()))
    }
}

impl Term {
    /// The function and its arguments, if the term applies a built-in one.
    pub fn builtin(&self) -> Option<(Builtin, &[Term])> {
        let T::Apply(f, arguments) = self.kind() else { return None };
        Some((Builtin::find(f.as_str(), arguments.len())?, arguments))
    }
}
