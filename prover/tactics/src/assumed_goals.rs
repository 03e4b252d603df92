//! Finishing a derivation by assuming each goal that is open in it.

use crate::lemmas::{Closure, Lemma, cut, decompose, identity, step};
use dlcert_algebra::shape::{conjunction, distinct, free_variables};
use dlcert_formats::{Proof, steps};
use dlcert_goal::{Derivation, Failure};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Context, Sequent};
use dlcheck::syntax::{Formula, Name, Program, ProgramForm as P, Term};

/// The open goals as closed formulas, and a proof of `|- G1 -> ... -> Gn -> statement`.
pub fn from_open_goals(
    statement: &Formula,
    partial: &Derivation,
) -> Result<(Vec<Formula>, Proof), Failure> {
    let mut goals = Vec::new();
    let mut proof = assuming(partial, &mut goals)?;
    let goals: Vec<Formula> = distinct(goals);
    let mut whole = statement.clone();
    for goal in goals.iter().rev() {
        whole = goal.implies(&whole);
        proof = decompose(Right, &whole, [proof])?;
    }
    Ok((goals, proof))
}

/// A closed formula is kept by every rule, so each goal reaches the root as an assumption.
fn assuming(partial: &Derivation, goals: &mut Vec<Formula>) -> Lemma {
    match partial {
        Derivation::Closed(proof) => Ok(proof.clone()),
        Derivation::Open(goal, _) => {
            let (closed, proof) = as_assumption(&goal.sequent())?;
            goals.push(closed);
            Ok(proof)
        }
        Derivation::Step(_, rule, premises) => {
            let mut proofs = Vec::new();
            for (premise, allowed) in premises.iter().zip(steps::inference(rule)?.premises) {
                let earlier = goals.len();
                let mut proof = assuming(premise, goals)?;
                if let Context::Swapped(x, y) = &allowed.context {
                    for goal in distinct(&goals[earlier..]) {
                        proof = cut(goal, renamed_back(goal, x, y)?, proof)?;
                    }
                }
                proofs.push(proof);
            }
            Ok(Proof::infer((**rule).clone(), proofs)?)
        }
    }
}

/// The closed formula that says what a sequent says, and a proof of the sequent from it.
fn as_assumption(sequent: &Sequent) -> Result<(Formula, Proof), Failure> {
    let said = |side, idle| -> Vec<Formula> {
        sequent.side(side).filter(|p| **p != Formula::truth(idle)).cloned().collect()
    };
    let (known, wanted) = (said(Left, true), said(Right, false));
    let (mut body, mut proof) = any_of(&wanted)?;
    if let Some(shown) = all_of(&known) {
        body = conjunction(&known).implies(&body);
        proof = decompose(Left, &body, [shown?, proof])?;
    }
    let closure = Closure::new(&body, free_variables(&body).iter());
    Ok((closure.formula().clone(), closure.assumed(proof)?))
}

/// `P1, P2, ... |- P1 & (P2 & ...)`, unless there is no formula.
fn all_of(formulas: &[Formula]) -> Option<Lemma> {
    let (first, rest) = formulas.split_first()?;
    let both = |rest: Lemma| decompose(Right, &conjunction(formulas), [identity(first)?, rest?]);
    Some(all_of(rest).map_or_else(|| identity(first), both))
}

/// The disjunction, and `P1 | (P2 | ...) |- P1, P2, ...`.
fn any_of(formulas: &[Formula]) -> Result<(Formula, Proof), Failure> {
    let Some((last, others)) = formulas.split_last() else {
        return Ok((Formula::truth(false), decompose(Left, &Formula::truth(false), [])?));
    };
    others.iter().try_rfold((last.clone(), identity(last)?), |(rest, proof), first| {
        let either = first.or(&rest);
        Ok((either.clone(), decompose(Left, &either, [identity(first)?, proof])?))
    })
}

/// `swapped |- closed`. The rule `assign` swaps two names in its context and not in its postcondition.
fn renamed_back(closed: &Formula, x: &Name, y: &Name) -> Lemma {
    if closed.swap(x, y) == *closed {
        return identity(closed);
    }
    let idle = Formula::boxed(&Program::new(P::Assign(x.clone(), Term::var(x))), closed);
    let shown = step(Rule::Assign(Right.of(&idle), y.clone()), [identity(closed)?])?;
    cut(&idle, shown, step(Rule::Unfold(Left.of(&idle), idle.clone()), [identity(closed)?])?)
}
