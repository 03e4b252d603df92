//! Printing in the `.kyx` notation. Reading the printed text gives the same formula.

use super::Equations;
use super::{Formula, FormulaKind as F, Program, ProgramForm as P, Term, TermKind as T};
use std::fmt::{Display, Formatter, Result};

/// An operand, bracketed unless it binds at least as tightly as the given level.
struct At<'a, N>(u8, &'a N);

impl Display for At<'_, Term> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let level = match self.1.kind() {
            T::Add(..) | T::Sub(..) | T::Neg(_) => 0,
            T::Mul(..) | T::Div(..) => 1,
            T::Pow(..) | T::Root(..) => 2,
            _ => 3,
        };
        if level < self.0 { write!(out, "({})", self.1) } else { self.1.fmt(out) }
    }
}

impl Display for At<'_, Formula> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let level = match self.1.kind() {
            F::Equiv(..) => 0,
            F::Imply(..) => 1,
            F::Or(..) => 2,
            F::And(..) => 3,
            F::Compare(..) => 4,
            _ => 5,
        };
        if level < self.0 { write!(out, "({})", self.1) } else { self.1.fmt(out) }
    }
}

impl Display for At<'_, Program> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let level = match self.1.form() {
            P::Choice(..) => 0,
            P::Sequence(..) => 1,
            _ => 2,
        };
        if level < self.0 { write!(out, "{{{}}}", self.1) } else { self.1.fmt(out) }
    }
}

fn commas(items: impl Iterator<Item = impl ToString>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Display for Term {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self.kind() {
            T::Var(x) => write!(out, "{x}"),
            T::Num(value) => out.write_str(value.as_str()),
            T::Neg(a) => write!(out, "-{}", At(1, a)),
            T::Add(a, b) => write!(out, "{a} + {}", At(1, b)),
            T::Sub(a, b) => write!(out, "{a} - {}", At(1, b)),
            T::Mul(a, b) => write!(out, "{}*{}", At(1, a), At(2, b)),
            T::Div(a, b) => write!(out, "{}/{}", At(1, a), At(2, b)),
            T::Pow(a, n) => write!(out, "{}^{n}", At(3, a)),
            T::Root(a, n) => write!(out, "{}^(1/{n})", At(3, a)),
            T::Abs(a) => write!(out, "abs({a})"),
            T::Min(a, b) => write!(out, "min({a}, {b})"),
            T::Max(a, b) => write!(out, "max({a}, {b})"),
            T::Apply(f, args) if args.is_empty() => f.fmt(out),
            T::Apply(f, args) => write!(out, "{f}({})", commas(args.iter())),
        }
    }
}

impl Display for Formula {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self.kind() {
            F::True => out.write_str("true"),
            F::False => out.write_str("false"),
            F::Compare(relation, a, b) => write!(out, "{a} {} {b}", relation.symbol()),
            F::Predicate(p, args) => write!(out, "{p}({})", commas(args.iter())),
            F::Not(p) => write!(out, "!{}", At(5, p)),
            F::And(p, q) => write!(out, "{} & {}", At(4, p), At(3, q)),
            F::Or(p, q) => write!(out, "{} | {}", At(3, p), At(2, q)),
            F::Imply(p, q) => write!(out, "{} -> {}", At(2, p), At(1, q)),
            F::Equiv(p, q) => write!(out, "{} <-> {}", At(2, p), At(2, q)),
            F::Forall(x, p) => write!(out, "\\forall {x} {}", At(5, p)),
            F::Exists(x, p) => write!(out, "\\exists {x} {}", At(5, p)),
            F::Box(a, p) => write!(out, "[{a}]{}", At(5, p)),
            F::Diamond(a, p) => write!(out, "<{a}>{}", At(5, p)),
        }
    }
}

impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let system = |rates: &Equations| commas(rates.iter().map(|(x, e)| format!("{x}'={e}")));
        match self.form() {
            P::Assign(x, e) => write!(out, "{x}:={e};"),
            P::AssignAny(x) => write!(out, "{x}:=*;"),
            P::Test(p) => write!(out, "?{p};"),
            P::Ode(rates, q) if *q.kind() == F::True => write!(out, "{{{}}}", system(rates)),
            P::Ode(rates, q) => write!(out, "{{{} & {}}}", system(rates), At(3, q)),
            P::Sequence(a, b) => write!(out, "{} {}", At(2, a), At(1, b)),
            P::Choice(a, b) => write!(out, "{} ++ {b}", At(1, a)),
            P::Loop(a) => write!(out, "{{{a}}}*"),
            P::Dual(a) => write!(out, "{{{a}}}^@"),
            P::Call(a) => write!(out, "{a};"),
        }
    }
}
