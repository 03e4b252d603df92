//! The proof of a rewrite, from the proofs of its parts.

use super::{How, Rewrite};
use crate::lemmas::{Lemma, cut, decompose, from_conjuncts, identity, own_instance, step};
use dlcert_algebra::shape::{children, modality};
use dlcert_formats::Proof;
use dlcert_goal::{Definitions, Failure};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, ProgramForm as P};

impl Rewrite<'_> {
    /// `from |- to` if `forward`, and else `to |- from`, with the facts that it needs.
    pub fn proof(&self, definitions: &Definitions, forward: bool) -> Lemma {
        let (from, to) = (definitions.meaning(&self.from), definitions.meaning(&self.to));
        let (source, target) = if forward { (&from, &to) } else { (&to, &from) };
        match &self.how {
            _ if from == to => identity(&from),
            How::Same => identity(&from),
            How::By(lemma) => lemma(&from, &to, forward),
            How::Then(first, second) => {
                let (early, late) = if forward { (first, second) } else { (second, first) };
                let (shown, used) =
                    (early.proof(definitions, forward)?, late.proof(definitions, forward)?);
                cut(&definitions.meaning(&first.to), shown, used)
            }
            How::Domain(domain) => {
                refinement(source, target, |along| domain.proof(definitions, forward == along))
            }
            How::Parts(parts) => {
                let part = |index: usize, along| parts[index].proof(definitions, forward == along);
                congruence(source, target, forward, &part)
            }
        }
    }
}

/// `source |- target`. `part(i, true)` shows operand `i` of the target from that of the source, and
/// `part(i, false)` the converse.
fn congruence(
    source: &Formula,
    target: &Formula,
    forward: bool,
    part: &dyn Fn(usize, bool) -> Lemma,
) -> Lemma {
    // The new first operand, which the second may use as a fact.
    let fact = || children(if forward { target } else { source })[0].clone();
    match source.kind() {
        F::Not(_) => decompose(Left, source, [decompose(Right, target, [part(0, false)?])?]),
        F::And(..) => {
            let (first, second) = (part(0, true)?, from_conjuncts(&fact(), part(1, true)?)?);
            let second = if forward { supplied(&fact(), &first, second)? } else { second };
            decompose(Left, source, [decompose(Right, target, [first, second])?])
        }
        F::Imply(..) => {
            let (first, second) = (part(0, false)?, from_conjuncts(&fact(), part(1, true)?)?);
            let second = if forward { second } else { supplied(&fact(), &first, second)? };
            decompose(Right, target, [decompose(Left, source, [first, second])?])
        }
        F::Or(..) => {
            let (first, mut second) = (part(0, true)?, part(1, true)?);
            if !forward && second.sequent().0.contains(&Right.of(&fact())) {
                second = cut(&fact(), second, first.clone())?;
            }
            decompose(Right, target, [decompose(Left, source, [first, second])?])
        }
        F::Equiv(..) => {
            let one = decompose(Left, source, [part(1, true)?, part(0, false)?])?;
            let other = decompose(Left, source, [part(0, true)?, part(1, false)?])?;
            decompose(Right, target, [one, other])
        }
        F::Forall(x, _) => {
            step(Rule::Skolem(Right.of(target), x.clone()), [own_instance(source, part(0, true)?)?])
        }
        F::Exists(x, _) => {
            step(Rule::Skolem(Left.of(source), x.clone()), [own_instance(target, part(0, true)?)?])
        }
        F::Box(_, post) | F::Diamond(_, post) => {
            step(Rule::Monotone(target.clone(), post.clone()), [identity(source)?, part(0, true)?])
        }
        _ => identity(source),
    }
}

fn supplied(fact: &Formula, shown: &Proof, used: Proof) -> Lemma {
    match used.sequent().0.contains(&Left.of(fact)) {
        true => cut(fact, shown.clone(), used),
        false => Ok(used),
    }
}

/// `source |- target` for ODEs that differ in their domains. A box needs the converse of them.
fn refinement(source: &Formula, target: &Formula, domains: impl Fn(bool) -> Lemma) -> Lemma {
    let parts = |formula| match modality(formula).map(|(ode, _)| (ode, ode.form())) {
        Some((ode, P::Ode(_, domain))) => Ok((ode, domain)),
        _ => Err(Failure::inapplicable("it is no ODE")),
    };
    let ((given, known), (wanted, needed)) = (parts(source)?, parts(target)?);
    let inside = match source.kind() {
        F::Box(..) => step(Rule::OdeWeaken(Formula::boxed(wanted, known)), [domains(false)?])?,
        _ => step(Rule::OdeWeaken(Formula::boxed(given, needed)), [domains(true)?])?,
    };
    step(Rule::OdeRefine(target.clone(), known.clone()), [inside, identity(source)?])
}
