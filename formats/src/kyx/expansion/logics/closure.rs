//! PdTL. The closure of a formula moves its variables, and leaves constants and arguments alone.
//!
//! To the checker all of these are variables, so the statement lists those that move, unless moving
//! the others adds no point.

use crate::kyx::expansion::Expander;
use crate::kyx::expansion::names::fault;
use crate::kyx::tree::{self, Expression, ExpressionKind as E, Statement};
use crate::source::{Fault, Parsed};
use dlcheck::logics::Logic;
use dlcheck::record::Field::{self, Word};
use dlcheck::record::uses;
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term, TermKind as T, Variables};

type IsFixed<'f> = &'f dyn Fn(&Name) -> bool;

impl Expander<'_> {
    /// `[program]\almostalways post`, or with no program `\closure post`.
    pub(super) fn closed(
        &mut self,
        at: usize,
        program: Option<&Statement>,
        listed: Option<&[tree::Word]>,
        post: &Expression,
    ) -> Parsed<Formula> {
        let post = |it: &mut Self| it.with_arguments_read(|it| it.formula(post));
        let (program, (post, arguments)) = self.without_rates(|this| match program {
            Some(a) => this.after(at, |it| it.program(a), post).map(|(a, post)| (Some(a), post)),
            None => Ok((None, post(this)?)),
        })?;
        let (size, depth) = (post.extent().size, post.extent().depth);
        self.spend(at, size.saturating_mul(depth))?;
        let (fixed, mut moved): (Vec<Name>, Vec<Name>) = super::free_variables(&post)
            .into_iter()
            .partition(|name| self.is_constant(name) || arguments.contains(name));
        self.spend(at, if fixed.is_empty() { 0 } else { size.saturating_mul(size) })?;
        let is_indifferent = is_indifferent(&post, true, &|name| fixed.contains(name));
        match listed {
            Some(words) => moved = self.listed(words, &arguments)?,
            // An argument's variable may also stand in the formula itself, and would move only there.
            None if !is_indifferent
                && let Some(name) = fixed.iter().find(|it| !self.is_constant(it)) =>
            {
                let what = format!(
                    "a closure that may depend on `{name}` staying fixed, as an argument does"
                );
                return Err(Fault::unsupported(at, what));
            }
            None => {}
        }
        let lifted = self.lift(Logic::Pdtl, &Field::Formula(post.clone()));
        let is_open = matches!(&lifted, Ok(it @ Field::Formula(_)) if !uses(it, &["forall", "exists", "box", "diamond"]));
        let list = Field::List(moved.iter().map(Field::text).collect());
        let record = match program.map(Field::Program) {
            Some(a) if listed.is_none() && is_indifferent && is_open => {
                vec![Word("almost_always"), a]
            }
            Some(a) => vec![Word("almost_always_in"), a, list],
            None => vec![Word("closure"), list],
        };
        self.formula_stand_in(at, Logic::Pdtl, [record, vec![Field::Formula(post)]].concat())
    }

    fn listed(&mut self, words: &[tree::Word], arguments: &Variables) -> Parsed<Vec<Name>> {
        let each = |word: &tree::Word| match self
            .term(&Expression::new(word.at, E::Symbol(*word, None)))?
            .kind()
        {
            T::Var(x) if !self.is_constant(x) && !arguments.contains(x) => Ok(x.clone()),
            _ => Err(fault(*word, "is no variable that the closure can move")),
        };
        words.iter().map(each).collect()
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
