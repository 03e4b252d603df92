//! All that is known of the built-in functions: one fact about each, and its derivative.

use crate::syntax::Builtin::{self, *};
use crate::syntax::Relation::{Eq, Gt, Lt};
use crate::syntax::{Formula, Name, Term};

/// What `define` adds for the term `e`, which applies `f`.
pub fn fact(e: &Term, f: Builtin, arguments: &[Term]) -> Option<Formula> {
    let at_zero = |value| f.of(&[&Term::natural(0)]).compare(Eq, &Term::natural(value));
    Some(match (f, arguments) {
        (Exp | Cos, _) => at_zero(1),
        (Sin | Tanh | Arctan | Arcsin, _) => at_zero(0),
        (Ln, [a]) => a.compare_zero(Gt).implies(&Exp.of(&[e]).compare(Eq, a)),
        (Pow, [a, b]) => {
            a.compare_zero(Gt).implies(&e.compare(Eq, &Exp.of(&[&b.times(&Ln.of(&[a]))])))
        }
        (Pi, []) => {
            let name = Name::new("x")?;
            let x = Term::var(&name);
            let before = x.compare_zero(Gt).and(&x.compare(Lt, e));
            let first = Formula::forall(&name, &before.implies(&Sin.of(&[&x]).compare_zero(Gt)));
            e.compare_zero(Gt).and(&Sin.of(&[e]).compare_zero(Eq).and(&first))
        }
        _ => return None,
    })
}

/// The derivative at `a` of a function of one argument, and the guard under which it has that.
pub fn slope(f: Builtin, a: &Term) -> Option<(Term, Option<Formula>)> {
    let (one, square) = (Term::natural(1), a.power(2));
    Some(match f {
        Exp => (Exp.of(&[a]), None),
        Ln => (one.over(a), Some(a.compare_zero(Gt))),
        Sin => (Cos.of(&[a]), None),
        Cos => (Sin.of(&[a]).negative(), None),
        Tanh => (one.minus(&Tanh.of(&[a]).power(2)), None),
        Arctan => (one.over(&one.plus(&square)), None),
        Arcsin => (one.over(&one.minus(&square).root(2)), Some(square.compare(Lt, &one))),
        Pi | Pow => return None,
    })
}
