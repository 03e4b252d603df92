//! First-order logic.

use super::Outcome;
use crate::sequent::Context::{All, Swapped};
use crate::sequent::Side::{Left, Right};
use crate::sequent::{Inference, Signed};
use crate::syntax::{Formula, FormulaKind as F, Name, Relation, Term};
use crate::{Budget, Reason};

/// ```text
/// ------------
///  G, P |- P
/// ```
pub fn identity(p: &Formula) -> Inference {
    Inference::new([Left.of(p), Right.of(p)], [])
}

/// ```text
///  G |- P     G, P |-
/// --------------------
///         G
/// ```
pub fn cut(p: &Formula) -> Inference {
    Inference::new([], [All.with([Right.of(p)]), All.with([Left.of(p)])])
}

/// The usual left or right rule for the outermost connective; each inner list is one premise.
pub fn decompose(principal: &Signed) -> Outcome {
    let cases = match (principal.side, principal.formula.kind()) {
        (Left, F::False) | (Right, F::True) => vec![],
        (side, F::Not(p)) => vec![vec![side.opposite().of(p)]],
        (Left, F::And(p, q)) => vec![vec![Left.of(p), Left.of(q)]],
        (Right, F::And(p, q)) => vec![vec![Right.of(p)], vec![Right.of(q)]],
        (Left, F::Or(p, q)) => vec![vec![Left.of(p)], vec![Left.of(q)]],
        (Right, F::Or(p, q)) => vec![vec![Right.of(p), Right.of(q)]],
        (Left, F::Imply(p, q)) => vec![vec![Right.of(p)], vec![Left.of(q)]],
        (Right, F::Imply(p, q)) => vec![vec![Left.of(p), Right.of(q)]],
        (Left, F::Equiv(p, q)) => {
            vec![vec![Left.of(p), Left.of(q)], vec![Right.of(p), Right.of(q)]]
        }
        (Right, F::Equiv(p, q)) => {
            vec![vec![Left.of(p), Right.of(q)], vec![Left.of(q), Right.of(p)]]
        }
        _ => return Err(Reason::WrongShape("a connective", principal.formula.clone())),
    };
    let premises: Vec<_> = cases.into_iter().map(|added| All.with(added)).collect();
    Ok(Inference::new([principal.clone()], premises))
}

/// ```text
///  G |- P with x, y swapped
/// --------------------------   y is not free in the conclusion; likewise \exists on the left
///     G |- \forall x P
/// ```
pub fn skolem(principal: &Signed, y: &Name, budget: &mut Budget) -> Outcome {
    let ((Right, F::Forall(x, p)) | (Left, F::Exists(x, p))) =
        (principal.side, principal.formula.kind())
    else {
        let expected = "\\forall on the right or \\exists on the left";
        return Err(Reason::WrongShape(expected, principal.formula.clone()));
    };
    budget.walk(p)?;
    let premise = All.with([principal.side.of(&p.swap(x, y))]);
    Ok(Inference::new([principal.clone()], [premise]).with_fresh(y))
}

/// ```text
///    G, P(e) |-
/// ---------------------   likewise \exists on the right
///  G, \forall x P(x) |-
/// ```
pub fn instantiate(principal: &Signed, e: &Term, budget: &mut Budget) -> Outcome {
    let ((Left, F::Forall(x, p)) | (Right, F::Exists(x, p))) =
        (principal.side, principal.formula.kind())
    else {
        let expected = "\\forall on the left or \\exists on the right";
        return Err(Reason::WrongShape(expected, principal.formula.clone()));
    };
    let premise = All.with([principal.side.of(&substitute(p, x, e, budget)?)]);
    Ok(Inference::new([principal.clone()], [premise]))
}

/// ```text
///  G with x, y swapped
/// ---------------------
///          G
/// ```
pub fn swap(x: &Name, y: &Name) -> Inference {
    Inference::new([], [Swapped(x.clone(), y.clone()).with([])])
}

/// The axiom `x = e -> (P(x) <-> P(e))`.
pub fn leibniz(x: &Name, e: &Term, p: &Formula, budget: &mut Budget) -> Outcome {
    let same = p.iff(&substitute(p, x, e, budget)?);
    Ok(axiom(&Term::var(x).compare(Relation::Eq, e).implies(&same)))
}

/// Adds a valid formula on the left.
pub fn axiom(valid: &Formula) -> Inference {
    Inference::new([], [All.with([Left.of(valid)])])
}

pub fn substitute(p: &Formula, x: &Name, e: &Term, budget: &mut Budget) -> Result<Formula, Reason> {
    budget.walk(p)?;
    budget.walk(e)?;
    Ok(p.substitute(x, e))
}
