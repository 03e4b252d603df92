//! PdTL. The closure of a formula moves its variables, and leaves constants and arguments alone.
//!
//! To the checker all of these are variables, so a formula that mentions a constant or an argument
//! is admitted only where moving it adds no point.

use crate::kyx::expansion::Expander;
use crate::source::{Fault, Parsed};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term, TermKind as T, Variables};

type IsFixed<'f> = &'f dyn Fn(&Name) -> bool;

impl Expander<'_> {
    pub(super) fn check_closure(
        &mut self,
        at: usize,
        post: &Formula,
        arguments: &Variables,
    ) -> Parsed<()> {
        let (size, depth) = (post.extent().size, post.extent().depth);
        self.spend(at, size.saturating_mul(depth))?;
        let mut fixed = super::free_variables(post);
        fixed.retain(|name| self.is_constant(name) || arguments.contains(name));
        let Some(name) = fixed.first() else { return Ok(()) };
        self.spend(at, size.saturating_mul(size))?;
        if is_indifferent(post, true, &|name| fixed.contains(name)) {
            return Ok(());
        }
        Err(Fault::unsupported(
            at,
            format!(
                "`\\almostalways` of a formula whose closure may depend on `{name}` staying fixed, \
            as a constant or an argument does"
            ),
        ))
    }
}

/// Whether the formula, or else its negation, has the same closure if the fixed names move too.
fn is_indifferent(formula: &Formula, holds: bool, is_fixed: IsFixed) -> bool {
    let each = |p, holds| is_indifferent(p, holds, is_fixed);
    match (formula.kind(), holds) {
        _ if !formula.any_free(&mut |x| is_fixed(x)) || is_closed(formula, holds) => true,
        (F::Not(p), _) => each(p, !holds),
        // The closure of a union is the union of the closures.
        (F::Or(p, q), true) | (F::And(p, q), false) => each(p, holds) && each(q, holds),
        (F::Imply(p, q), true) => each(p, false) && each(q, true),
        (F::Compare(_, a, b), _) => {
            let difference = a.minus(b);
            is_continuous(&difference)
                && difference.any_free(&mut |x| !is_fixed(x) && has_slope(&difference, x))
        }
        _ => false,
    }
}

fn is_closed(formula: &Formula, holds: bool) -> bool {
    match formula.kind() {
        F::True | F::False => true,
        F::Not(p) => is_closed(p, !holds),
        F::And(p, q) | F::Or(p, q) => is_closed(p, holds) && is_closed(q, holds),
        F::Imply(p, q) => is_closed(p, !holds) && is_closed(q, holds),
        F::Compare(relation, a, b) => {
            matches!(relation, Relation::Eq | Relation::Le | Relation::Ge) == holds
                && is_continuous(a)
                && is_continuous(b)
        }
        _ => false,
    }
}

fn is_continuous(term: &Term) -> bool {
    match term.kind() {
        T::Var(_) | T::Num(_) => true,
        T::Neg(a) | T::Pow(a, _) | T::Abs(a) => is_continuous(a),
        T::Add(a, b) | T::Sub(a, b) | T::Mul(a, b) | T::Min(a, b) | T::Max(a, b) => {
            is_continuous(a) && is_continuous(b)
        }
        T::Div(a, b) => is_continuous(a) && is_nonzero_numeral(b),
        T::Root(..) | T::Apply(..) => false,
    }
}

fn is_nonzero_numeral(term: &Term) -> bool {
    matches!(term.kind(), T::Num(decimal) if decimal.as_str() != "0")
}

/// Whether the term is a nonzero number times `x`, plus something free of `x`. Moving `x` alone
/// then leaves a zero of the term to either side.
fn has_slope(term: &Term, x: &Name) -> bool {
    match term.kind() {
        T::Var(name) => name == x,
        T::Neg(a) => has_slope(a, x),
        T::Add(a, b) | T::Sub(a, b) if !b.mentions(x) => has_slope(a, x),
        T::Add(a, b) | T::Sub(a, b) => !a.mentions(x) && has_slope(b, x),
        T::Mul(a, b) if is_nonzero_numeral(a) => has_slope(b, x),
        T::Mul(a, b) | T::Div(a, b) => is_nonzero_numeral(b) && has_slope(a, x),
        _ => false,
    }
}
