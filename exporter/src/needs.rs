//! What a proof rests on: which of its assumptions, and which other entries.

use dlcert_algebra::shape::{conjuncts, distinct};
use dlcheck::Rule;
use dlcheck::certificate::{Certificate, Claim, Statement, Step};
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Context, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F};
use dlcheck::{Budget, Hash, Limits};
use std::collections::HashSet;

/// The conjuncts of a theorem's assumptions that its proof never looks at. It holds without all of
/// them at once. Another proof may need fewer still.
pub(crate) fn unneeded_assumptions(certificate: &Certificate) -> Vec<Formula> {
    let (Statement::Dl(statement), Claim::Proves) = (&certificate.statement, certificate.claim)
    else {
        return Vec::new();
    };
    let (whole, mut needed, mut seen) = (Right.of(statement), HashSet::new(), HashSet::new());
    // Each formula that still holds assumptions is followed until it is taken apart or used.
    let mut pending = vec![(certificate.root, whole.clone())];
    while let Some((position, signed)) = pending.pop() {
        let step = &certificate.steps[position];
        if !step.sequent.0.contains(&signed) || !seen.insert((position, signed.clone())) {
            continue;
        }
        match passed_on(step, &signed) {
            None => needed.extend(assumed_in(&signed)),
            Some(parts) => {
                for premise in &step.premises {
                    pending.extend(parts.iter().map(|part| (*premise, part.clone())));
                }
            }
        }
    }
    distinct(assumed_in(&whole).into_iter().filter(|assumed| !needed.contains(assumed)))
}

fn assumed_in(signed: &Signed) -> Vec<Formula> {
    match (signed.side, signed.formula.kind()) {
        (Left, _) => conjuncts(&signed.formula),
        (Right, F::Imply(assumed, rest)) => {
            [conjuncts(assumed), assumed_in(&Right.of(rest))].concat()
        }
        (Right, F::Forall(_, rest)) => assumed_in(&Right.of(rest)),
        (Right, _) => Vec::new(),
    }
}

/// What stands for the formula in the step's premises, unless the step may use all of it.
fn passed_on(step: &Step, signed: &Signed) -> Option<Vec<Signed>> {
    let parts = match (signed.side, signed.formula.kind()) {
        (Left, F::And(p, q)) => vec![Left.of(p), Left.of(q)],
        (Right, F::Imply(p, q)) => vec![Left.of(p), Right.of(q)],
        (Right, F::Forall(_, p)) => vec![Right.of(p)],
        _ => return None,
    };
    let is_taken_apart = match (&step.by, signed.formula.kind()) {
        (Rule::Decompose(principal), _) => principal == signed,
        (Rule::Skolem(principal, name), F::Forall(bound, _)) => {
            principal == signed && name == bound
        }
        _ => false,
    };
    if is_taken_apart {
        return Some([parts, vec![signed.clone()]].concat());
    }
    (!step.premises.is_empty()).then_some(())?;
    let inference = step.by.inference(&mut Budget::new(&Limits::default())).ok()?;
    let renames = inference.premises.iter().any(|premise| match &premise.context {
        Context::Swapped(x, y) => signed.formula.swap(x, y) != signed.formula,
        _ => false,
    });
    (!renames && !inference.principal.contains(signed)).then(|| vec![signed.clone()])
}

/// The formulas that a certificate proves from no assumption, on the way to its own.
pub(crate) fn theorems(certificate: &Certificate) -> HashSet<&Hash> {
    let theorems = certificate.steps.iter().filter_map(|step| match step.sequent.0.as_slice() {
        [Signed { side: Right, formula }] => Some(formula.hash()),
        _ => None,
    });
    theorems.filter(|hash| *hash != certificate.statement.hash()).collect()
}
