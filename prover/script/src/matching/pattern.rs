//! The patterns of `~=`, in which a symbol stands for anything of its sort.

use dlcert_goal::Part;
use dlcheck::syntax::{FormulaKind as F, ProgramForm as P, TermKind as T};
use std::mem::discriminant;

pub fn fits_pattern(own: &Part, pattern: &Part) -> bool {
    let heads_agree = match (own, pattern) {
        (Part::Term(own), Part::Term(pattern)) => match (own.kind(), pattern.kind()) {
            _ if let Some((f, _)) = pattern.builtin() => own.builtin().is_some_and(|(g, _)| f == g),
            (_, T::Apply(..)) | (T::Var(_), T::Var(_)) => return true,
            (T::Num(a), T::Num(b)) => a == b,
            (T::Pow(_, a), T::Pow(_, b)) | (T::Root(_, a), T::Root(_, b)) => a == b,
            (own, pattern) => discriminant(own) == discriminant(pattern),
        },
        (Part::Formula(own), Part::Formula(pattern)) => match (own.kind(), pattern.kind()) {
            (_, F::Predicate(..)) => return true,
            (F::Compare(a, ..), F::Compare(b, ..)) => a == b,
            (own, pattern) => discriminant(own) == discriminant(pattern),
        },
        (Part::Program(own), Part::Program(pattern)) => match pattern.form() {
            P::Test(symbol) if matches!(symbol.kind(), F::Predicate(_, none) if none.is_empty()) => {
                return true;
            }
            pattern => discriminant(own.form()) == discriminant(pattern),
        },
        _ => false,
    };
    let mut pairs = own.operands().into_iter().zip(pattern.operands());
    heads_agree
        && pairs.all(|(own, pattern)| own.zip(pattern).is_none_or(|(a, b)| fits_pattern(&a, &b)))
}
