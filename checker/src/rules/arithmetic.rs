//! Real arithmetic: one rule for witnesses, and the facts that define the opaque atoms.

use super::derivative::polynomial_derivative;
use super::logic::axiom;
use super::{Outcome, functions};
use crate::polynomial::{Algebra, Polynomial};
use crate::sequent::{Inference, Side, Signed};
use crate::syntax::Relation::{Eq, Ge, Gt, Le, Lt, Ne};
use crate::syntax::{Formula, FormulaKind as F, Name, Term, TermKind as T};
use crate::syntax::{Witness, WitnessKind as W};
use crate::{Budget, Reason};
use num_bigint::{BigInt, BigUint, Sign};

/// What the shape of a witness shows about its value, in a state that falsifies the sequent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Known {
    Zero,
    Nonnegative,
    Positive,
}

/// Closes a sequent with a witness that expands to a constant whose sign its shape rules out.
pub fn arithmetic(witness: &Witness, budget: &mut Budget) -> Outcome {
    let mut hypotheses = Vec::new();
    let (value, known) = evaluate(witness, &mut Algebra::new(budget), &mut hypotheses)?;
    match (value.constant_sign().ok_or(Reason::NotConstant)?, known) {
        (Sign::Minus, _) | (Sign::NoSign, Known::Positive) | (Sign::Plus, Known::Zero) => {
            Ok(Inference::new(hypotheses, []))
        }
        _ => Err(Reason::NoContradiction),
    }
}

type Evaluated = Result<(Polynomial, Known), Reason>;

fn evaluate(witness: &Witness, algebra: &mut Algebra, used: &mut Vec<Signed>) -> Evaluated {
    algebra.budget.spend(10)?;
    match witness.kind() {
        W::Hypothesis(signed) => {
            used.push(signed.clone());
            hypothesis(signed, algebra)
        }
        W::Natural(value) => {
            let known = if *value == BigUint::ZERO { Known::Zero } else { Known::Positive };
            Ok((Polynomial::integer(value.clone().into()), known))
        }
        W::Square(base) => {
            let base = algebra.combination(base)?;
            Ok((algebra.multiply(&base, &base)?, Known::Nonnegative))
        }
        W::Multiple(factor, equation) => {
            let (value, Known::Zero) = evaluate(equation, algebra, used)? else {
                return Err(Reason::MultipleOfInequality);
            };
            let factor = algebra.combination(factor)?;
            Ok((algebra.multiply(&factor, &value)?, Known::Zero))
        }
        W::Sum(parts) => {
            let zero = (Polynomial::integer(BigInt::ZERO), Known::Zero);
            parts.iter().try_fold(zero, |(sum, so_far), part| {
                let (value, known) = evaluate(part, algebra, used)?;
                Ok((algebra.add(sum, value)?, known.max(so_far)))
            })
        }
        W::Product(parts) => {
            let one = (Polynomial::integer(1.into()), Known::Positive);
            parts.iter().try_fold(one, |(product, so_far), part| {
                let (value, known) = evaluate(part, algebra, used)?;
                Ok((algebra.multiply(&product, &value)?, known.min(so_far)))
            })
        }
    }
}

/// The larger side minus the smaller; for a disequation, the square of the difference.
fn hypothesis(signed: &Signed, algebra: &mut Algebra) -> Evaluated {
    let F::Compare(relation, a, b) = signed.formula.kind() else {
        return Err(Reason::WrongShape("a comparison", signed.formula.clone()));
    };
    Ok(match if signed.side == Side::Left { *relation } else { relation.negated() } {
        Eq => (algebra.difference(a, b)?, Known::Zero),
        Ge => (algebra.difference(a, b)?, Known::Nonnegative),
        Gt => (algebra.difference(a, b)?, Known::Positive),
        Le => (algebra.difference(b, a)?, Known::Nonnegative),
        Lt => (algebra.difference(b, a)?, Known::Positive),
        Ne => {
            let gap = algebra.difference(a, b)?;
            (algebra.multiply(&gap, &gap)?, Known::Positive)
        }
    })
}

/// The axiom that says all that is known of a quotient, root, absolute value, minimum or maximum,
/// and the one fact about a built-in function.
pub fn define(e: &Term) -> Outcome {
    let one = Term::natural(1);
    let cases = |a: &Term, b: &Term, if_less: &Term, otherwise: &Term| {
        let less = a.compare(Lt, b).and(&e.compare(Eq, if_less));
        less.or(&a.compare(Ge, b).and(&e.compare(Eq, otherwise)))
    };
    Ok(axiom(&match e.kind() {
        T::Div(_, b) => b.compare_zero(Ne).implies(&b.times(&one.over(b)).compare(Eq, &one)),
        T::Root(a, n) => {
            a.compare_zero(Ge).implies(&e.compare_zero(Ge).and(&e.power(*n).compare(Eq, a)))
        }
        T::Abs(a) => cases(a, &Term::natural(0), &a.negative(), a),
        T::Min(a, b) => cases(a, b, a, b),
        T::Max(a, b) => cases(a, b, b, a),
        _ if let Some(fact) = e.builtin().and_then(|(f, at)| functions::fact(e, f, at)) => fact,
        _ => return Err(Reason::NoDefinition(e.clone())),
    }))
}

/// The axiom `low <= high & p(low) <= 0 & p(high) >= 0 -> \exists x (low <= x & x <= high & p = 0)`,
/// where `p` is a polynomial in `x`, and `x` occurs in neither bound.
pub fn intermediate_value(
    x: &Name,
    p: &Term,
    low: &Term,
    high: &Term,
    budget: &mut Budget,
) -> Outcome {
    polynomial_derivative(p, x, budget)?;
    budget.walk(low)?;
    budget.walk(high)?;
    if low.mentions(x) || high.mentions(x) {
        return Err(Reason::NotFresh(x.clone()));
    }
    let signs = p.substitute(x, low).compare_zero(Le).and(&p.substitute(x, high).compare_zero(Ge));
    let point = Term::var(x);
    let root = low.compare(Le, &point).and(&point.compare(Le, high).and(&p.compare_zero(Eq)));
    Ok(axiom(&low.compare(Le, high).and(&signs).implies(&Formula::exists(x, &root))))
}
