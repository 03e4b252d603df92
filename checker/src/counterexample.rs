//! The sequents that show a formula to be false in some state and interpretation.

use crate::record::{Field, uses};
use crate::sequent::{Sequent, Side};
use crate::syntax::{Formula, FormulaKind as F, Name, Relation, Term, TermKind as T, Variables};

/// Where a refuted statement is false.
#[derive(Clone, Debug, Default)]
pub struct Counterexample {
    pub values: Vec<(Name, Term)>,
    /// Meanings of undefined symbols, then what the proof says of the other variables.
    pub conditions: Vec<Formula>,
}

/// Reads `x1 = c1, ..., M1, ... |- \exists y1 ... (W & !P)`, where the quantifiers, or they and `W`,
/// may be missing. The assumptions can all hold: each gives a variable of its own a value in which
/// no variable occurs, or a symbol of its own a meaning.
pub fn of_root(root: &Sequent, p: &Formula) -> Option<Counterexample> {
    let (mut found, mut valued, mut meant) =
        (Counterexample::default(), Variables::new(), Variables::new());
    for assumption in root.side(Side::Left) {
        if let F::Compare(Relation::Eq, variable, value) = assumption.kind()
            && let T::Var(x) = variable.kind()
        {
            (valued.insert(x.clone()) && value.variables().is_empty()).then_some(())?;
            found.values.push((x.clone(), value.clone()));
        } else {
            meant.insert(symbol_defined_by(assumption)?.clone()).then_some(())?;
            found.conditions.push(assumption.clone());
        }
    }
    let [mut goal] = root.side(Side::Right).collect::<Vec<_>>()[..] else { return None };
    if *goal == p.negation() {
        return Some(found);
    }
    while let F::Exists(y, body) = goal.kind()
        && !valued.contains(y)
    {
        goal = body;
    }
    let F::And(described, denied) = goal.kind() else { return None };
    found.conditions.push(described.clone());
    (*denied == p.negation()).then_some(found)
}

/// The symbol of `\forall x1 ... f(x1, ...) = e` or of `\forall x1 ... (p(x1, ...) <-> a ~ b)`. The
/// `x` are distinct, and the right side has no other variable and applies no function.
fn symbol_defined_by(mut meaning: &Formula) -> Option<&Name> {
    let (mut parameters, mut distinct) = (Vec::new(), Variables::new());
    while let F::Forall(x, body) = meaning.kind() {
        distinct.insert(x.clone()).then_some(())?;
        parameters.push(Term::var(x));
        meaning = body;
    }
    let (symbol, arguments, body) = match meaning.kind() {
        F::Compare(Relation::Eq, head, e) if let T::Apply(f, arguments) = head.kind() => {
            (f, arguments, vec![e])
        }
        F::Equiv(head, body)
            if let (F::Predicate(p, arguments), F::Compare(_, a, b)) =
                (head.kind(), body.kind()) =>
        {
            (p, arguments, vec![a, b])
        }
        _ => return None,
    };
    let explicit =
        |e: &Term| e.variables().is_subset(&distinct) && !uses(&Field::Term(e.clone()), &["apply"]);
    (symbol.is_plain() && *arguments == parameters && body.into_iter().all(explicit))
        .then_some(symbol)
}
