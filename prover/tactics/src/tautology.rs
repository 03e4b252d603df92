//! Proofs that need nothing but the connectives.

use crate::lemmas::{Lemma, identity, step};
use dlcert_formats::Proof;
use dlcert_goal::{Failure, proves, subgoals};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{FormulaKind as F, Term};

const MOST_STEPS: usize = 20_000;

/// Quantifiers and boxes are opaque, unless they stand before `true` or `false`.
pub fn tautology(formulas: impl IntoIterator<Item = Signed>) -> Lemma {
    let formulas: Vec<Signed> = formulas.into_iter().collect();
    let mut fuel = MOST_STEPS;
    close(&Sequent(formulas.clone()), formulas, &mut fuel)
        .ok_or_else(|| Failure::inapplicable("it does not follow by the connectives alone"))
}

/// `waiting` are the formulas of the branch that have not been taken apart, oldest first.
fn close(branch: &Sequent, mut waiting: Vec<Signed>, fuel: &mut usize) -> Option<Proof> {
    *fuel = fuel.checked_sub(1)?;
    if let Some(both) = branch.side(Right).find(|p| branch.0.contains(&Left.of(p))) {
        return identity(both).ok();
    }
    if let Some(proof) = waiting.iter().find_map(at_once) {
        return Some(proof);
    }
    waiting.retain(|signed| cases(signed).is_some());
    let (index, _) = waiting.iter().enumerate().min_by_key(|(_, signed)| cases(signed))?;
    let rule = Rule::Decompose(waiting.remove(index));
    let mut proofs = Vec::new();
    for Sequent(added) in subgoals(&Sequent::default(), &rule).ok()? {
        let longer = Sequent([&branch.0[..], &added].concat());
        let proof = close(&longer, [&waiting[..], &added].concat(), fuel)?;
        if proves(&proof, branch) {
            return Some(proof);
        }
        proofs.push(proof);
    }
    Proof::infer(rule, proofs).ok()
}

/// The number of premises that the formula's connective gives.
pub fn cases(signed: &Signed) -> Option<usize> {
    match (signed.side, signed.formula.kind()) {
        (Left, F::False) | (Right, F::True) => Some(0),
        (_, F::Not(_)) | (Left, F::And(..)) | (Right, F::Or(..) | F::Imply(..)) => Some(1),
        (_, F::And(..) | F::Or(..) | F::Imply(..) | F::Equiv(..)) => Some(2),
        _ => None,
    }
}

fn at_once(signed: &Signed) -> Option<Proof> {
    let (rule, body) = match (signed.side, signed.formula.kind()) {
        (Left, F::False) | (Right, F::True) => {
            return step(Rule::Decompose(signed.clone()), []).ok();
        }
        (Right, F::Forall(x, p)) | (Left, F::Exists(x, p)) => {
            (Rule::Skolem(signed.clone(), x.clone()), p)
        }
        (_, F::Forall(_, p) | F::Exists(_, p)) => {
            (Rule::Instantiate(signed.clone(), Term::natural(0)), p)
        }
        (Right, F::Box(_, p)) => (Rule::Vacuous(signed.formula.clone()), p),
        _ => return None,
    };
    step(rule, [at_once(&signed.side.of(body))?]).ok()
}
