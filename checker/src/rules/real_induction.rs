//! Real induction: invariance of any Boolean combination of comparisons.

use super::Outcome;
use super::derivative::Derivation;
use super::ode::Flow;
use crate::sequent::Inference;
use crate::sequent::Side::{Left, Right};
use crate::syntax::Relation::{self, Eq, Ge, Gt, Le, Lt, Ne};
use crate::syntax::{Formula, FormulaKind as F, Term, TermKind as T};
use crate::{Budget, Limit, Reason};

type Facts = Result<Vec<Formula>, Reason>;

/// Terms `p0, ..., pk`, each the Lie derivative of the one before. It serves the comparisons of
/// `a` with `b` where `p0` is `a - b`. Cofactors, if given, show that no higher derivative says
/// more: `L pk = g0*p0 + ... + gk*pk`.
#[derive(Clone, Debug)]
pub struct Chain {
    pub terms: Vec<Term>,
    pub cofactors: Vec<Term>,
}

/// ```text
///  G, Q |- P                 C, Q, P |- after(P), after(!Q)
///  C, Q |- chain facts       C, Q |- P, before(!P), before(!Q)
/// -------------------------------------------------------------
///                      G |- [{D & Q}]P
/// ```
/// The chain facts are the guards of every term and cofactor, and then the chains' equations.
/// `after(F)` implies that `F` holds for a while just after now, and `before(F)` just before now.
pub fn real_induction(goal: &Formula, chains: &[Chain], budget: &mut Budget) -> Outcome {
    let flow = Flow::of_box(goal, budget)?;
    let mut derivation = Derivation::along(flow.equations);
    let mut equations = Vec::new();
    for chain in chains {
        equations.extend(chain_equations(chain, &mut derivation, budget)?);
    }
    let facts = flow.all_throughout(&[derivation.guards, equations].concat(), budget)?;
    let mut soon = |p: &Formula, holds, backward| {
        Ok(Right.of(&Progress { chains, backward }.of(p, holds, budget)?))
    };
    let (p, q) = (flow.post, flow.domain);
    let stays = flow.throughout(&[Left.of(p), soon(p, true, false)?, soon(q, false, false)?]);
    let closed = flow.throughout(&[Right.of(p), soon(p, false, true)?, soon(q, false, true)?]);
    Ok(Inference::new([Right.of(goal)], [flow.initially(), facts, stays, closed]))
}

fn chain_equations(chain: &Chain, derivation: &mut Derivation, budget: &mut Budget) -> Facts {
    budget.limits.allow(Limit::Nesting, chain.terms.len() as u64)?;
    let rates =
        chain.terms.iter().map(|p| derivation.lie(p, budget)).collect::<Result<Vec<_>, _>>()?;
    let mut values: Vec<Term> = chain.terms.iter().skip(1).cloned().collect();
    if !chain.cofactors.is_empty() {
        if chain.cofactors.len() != chain.terms.len() {
            return Err(Reason::CofactorCount);
        }
        for g in &chain.cofactors {
            derivation.lie(g, budget)?;
        }
        let products = chain.cofactors.iter().zip(&chain.terms);
        values.push(products.rfold(Term::natural(0), |rest, (g, p)| g.times(p).plus(&rest)));
    }
    Ok(rates.iter().zip(&values).map(|(rate, value)| rate.compare(Eq, value)).collect())
}

/// Conditions on the present state that decide a formula for a short while.
struct Progress<'a> {
    chains: &'a [Chain],
    backward: bool,
}

impl Progress<'_> {
    /// A condition under which `p` has the truth value `holds` for a while. `false` is always one.
    fn of(&self, p: &Formula, holds: bool, budget: &mut Budget) -> Result<Formula, Reason> {
        budget.spend(50 + self.chains.len() as u64)?;
        let mut part = |p, holds| self.of(p, holds, budget);
        Ok(match (p.kind(), holds) {
            (F::True, true) | (F::False, false) => Formula::truth(true),
            (F::Not(p), _) => part(p, !holds)?,
            (F::And(p, q), true) | (F::Or(p, q), false) => part(p, holds)?.and(&part(q, holds)?),
            (F::And(p, q), false) | (F::Or(p, q), true) => part(p, holds)?.or(&part(q, holds)?),
            (F::Imply(p, q), true) => part(p, false)?.or(&part(q, true)?),
            (F::Imply(p, q), false) => part(p, true)?.and(&part(q, false)?),
            (F::Compare(relation, a, b), _) if let Some(chain) = self.chain_for(a, b) => {
                budget.spend(400 * chain.terms.len() as u64)?;
                self.comparison(if holds { *relation } else { relation.negated() }, chain)
            }
            _ => Formula::truth(false),
        })
    }

    fn chain_for(&self, a: &Term, b: &Term) -> Option<&Chain> {
        let gap = T::Sub(a.clone(), b.clone());
        self.chains.iter().find(|chain| chain.terms.first().map(Term::kind) == Some(&gap))
    }

    fn comparison(&self, relation: Relation, chain: &Chain) -> Formula {
        let (above, below) =
            (self.leaves_zero(&chain.terms, true), self.leaves_zero(&chain.terms, false));
        let complete = Formula::truth(!chain.cofactors.is_empty());
        let stays_zero =
            chain.terms.iter().rfold(complete, |rest, p| p.compare_zero(Eq).and(&rest));
        match relation {
            Gt => above,
            Lt => below,
            Eq => stays_zero,
            Ge => above.or(&stays_zero),
            Le => below.or(&stays_zero),
            Ne => above.or(&below),
        }
    }

    /// The first term that is not zero has the given sign; backward in time, odd ones flip.
    fn leaves_zero(&self, terms: &[Term], upward: bool) -> Formula {
        let Some((p, rest)) = terms.split_first() else {
            return Formula::truth(false);
        };
        let later = self.leaves_zero(rest, upward != self.backward);
        p.compare_zero(if upward { Gt } else { Lt }).or(&p.compare_zero(Eq).and(&later))
    }
}
