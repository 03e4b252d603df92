//! What a plain proposition quantifies over, and how a proof supplies it.

use dlcheck::syntax::Name;

/// The first five occur only in open goals, which must hold whatever `1/0` and the like are.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Symbol {
    Inverse,
    Root(u32),
    Ln,
    Arcsin,
    Power,
    Function(Name, usize),
    Predicate(Name, usize),
    Variable(Name),
}

impl Symbol {
    pub(super) fn sort(&self) -> String {
        let (arity, result) = match self {
            Symbol::Variable(_) => (0, "R"),
            Symbol::Function(_, arity) => (*arity, "R"),
            Symbol::Predicate(_, arity) => (*arity, "Prop"),
            Symbol::Power => (2, "R"),
            _ => (1, "R"),
        };
        "R -> ".repeat(arity) + result
    }

    pub(super) fn partial(&self) -> Option<Partial> {
        let (stem, fact) = match self {
            Symbol::Inverse => ("inverse", "a : R, a <> 0 -> any_inverse a = / a"),
            Symbol::Ln => ("ln", "a : R, 0 < a -> any_ln a = ln a"),
            Symbol::Arcsin => ("arcsin", "a : R, a ^ 2 < 1 -> any_arcsin a = asin a"),
            Symbol::Power => ("power", "a b : R, 0 < a -> any_power a b = Rpower a b"),
            Symbol::Root(n) => {
                let name = format!("any_root_{n}");
                return Some(Partial {
                    fact: format!("forall a : R, 0 <= a -> 0 <= {name} a /\\ {name} a ^ {n} = a"),
                    instance: format!("(root_of (operations_of M) {n})"),
                    proof: format!("(root_known M {})", n - 2),
                    name,
                });
            }
            _ => return None,
        };
        Some(Partial {
            name: format!("any_{stem}"),
            fact: format!("forall {fact}"),
            instance: format!("({stem}_of (operations_of M))"),
            proof: format!("({stem}_known M)"),
        })
    }

    /// The symbol's meaning, given terms for those of all functions and predicates. The state is `s`.
    pub(super) fn instance(&self, functions: &str, predicates: &str) -> String {
        let (table, name, arity) = match self {
            Symbol::Function(name, arity) => (functions, name, *arity),
            Symbol::Predicate(name, arity) => (predicates, name, *arity),
            Symbol::Variable(name) => return format!("(s \"{name}\")"),
            _ => return self.partial().map(|it| it.instance).unwrap_or_default(),
        };
        let arguments: Vec<String> = (0..arity).map(|position| format!("a{position}")).collect();
        let taking: String = arguments.iter().map(|it| format!("fun {it} : R => ")).collect();
        format!("({taking}{table} \"{name}\" [{}])", arguments.join("; "))
    }

    /// The row that gives the symbol the meaning `spelt` in a table of `valid_plainly`.
    pub(super) fn row(&self, spelt: &str) -> String {
        match self {
            Symbol::Function(name, arity) | Symbol::Predicate(name, arity) => {
                let arguments: String =
                    (0..*arity).map(|at| format!(" (argument_at {at} arguments)")).collect();
                format!("(\"{name}\", {arity}%nat, fun arguments => {spelt}{arguments})")
            }
            Symbol::Variable(name) => format!("(\"{name}\", {spelt})"),
            _ => unreachable!("a corollary uses Coq's own operations"),
        }
    }
}

/// An operation that is known only on its domain.
pub(super) struct Partial {
    pub(super) name: String,
    /// All that is known of it.
    pub(super) fact: String,
    /// What it is in an interpretation `M`, and why the fact holds of that.
    instance: String,
    pub(super) proof: String,
}
