//! Roots and built-in functions along a flow: their slopes, and the equations that tie them together.

use dlcert_algebra::shape::conjuncts;
use dlcheck::rules::functions::slope;
use dlcheck::syntax::Builtin::{Cos, Ln, Pow, Sin};
use dlcheck::syntax::Relation::Eq;
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Term, TermKind as T};

/// Each operand of an atom, with the derivative by it as the checker spells that. `None` for a kink
/// or an unknown function.
pub(super) fn slopes(atom: &Term, assumed: &[Formula]) -> Option<Vec<(Term, Term)>> {
    let (a, slope) = match (atom.kind(), atom.builtin()) {
        (T::Div(_, b), _) => (b, atom.power(2).negative()),
        (T::Root(a, n), _) => (a, atom.over(&Term::natural(*n).times(a))),
        (_, Some((f, [a]))) => (a, slope(f, a)?.0),
        (_, Some((Pow, [a, b]))) => {
            let by_exponent = atom.times(&Ln.of(&[a]));
            return Some(vec![(a.clone(), atom.times(b).over(a)), (b.clone(), by_exponent)]);
        }
        (T::Apply(f, at), None) if let [a] = &at[..] => {
            (a, assumed.iter().find_map(|it| assumed_slope(it, f, a))?)
        }
        _ => return None,
    };
    Some(vec![(a.clone(), slope)])
}

/// The `e` of an assumption `\forall t (... & f'(t) = e)`, which is how an `implicit` definition
/// reads, with `a` for `t`.
fn assumed_slope(assumed: &Formula, f: &Name, a: &Term) -> Option<Term> {
    let F::Forall(t, body) = assumed.kind() else { return None };
    let derivative = Term::new(T::Apply(f.primed()?, vec![Term::var(t)]));
    conjuncts(body).iter().find_map(|part| match part.kind() {
        F::Compare(Eq, left, slope) if *left == derivative => Some(slope.substitute(t, a)),
        _ => None,
    })
}

pub fn is_function(atom: &Term) -> bool {
    matches!(atom.kind(), T::Root(..)) || atom.builtin().is_some()
}

/// A term that is zero wherever the atom is defined.
pub(super) fn relation(atom: &Term) -> Option<Term> {
    match (atom.kind(), atom.builtin()) {
        (T::Root(a, n), _) => Some(atom.power(*n).minus(a)),
        (_, Some((Sin | Cos, [a]))) => {
            Some(Sin.of(&[a]).power(2).plus(&Cos.of(&[a]).power(2)).minus(&Term::natural(1)))
        }
        _ => None,
    }
}
