//! A box after its ODE is solved: what is made of the assumption that the domain holds all the way.

use super::engine::Search;
use dlcert_algebra::Atoms;
use dlcert_algebra::shape::conjuncts;
use dlcert_goal::{Attempt, apply, extended};
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::Left;
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term};

impl Search<'_> {
    /// Goes from `\forall t (t >= 0 -> stays -> P)` to `t >= 0, stays |- P`.
    pub fn by_solution(&self, goal: &Sequent, rule: Rule) -> Attempt {
        let Rule::OdeSolve { time, .. } = rule.clone() else { return self.by(goal, rule) };
        let last = |premise: &Sequent| premise.0[premise.0.len() - 1].clone();
        apply(goal, rule, |_, goal| {
            apply(&goal, Rule::Skolem(last(&goal), time.clone()), |_, goal| {
                apply(&goal, Rule::Decompose(last(&goal)), |_, goal| {
                    apply(&goal, Rule::Decompose(last(&goal)), |_, goal| {
                        self.with_domain(&goal, &time)
                    })
                })
            })
        })
    }

    /// The goal ends in the assumption that the domain holds all the way, and the postcondition.
    /// The domain at both ends is tried first; where it is convex in time, it says everything.
    fn with_domain(&self, goal: &Sequent, time: &Name) -> Attempt {
        let [context @ .., stays, post] = goal.0.as_slice() else { return self.prove(goal) };
        let at_ends = |kept: &[Signed]| {
            let ends = [Term::natural(0), Term::var(time)];
            self.with_instances(&Sequent(context.to_vec()), stays, &ends, &|known| {
                self.prove(&extended(known, kept.iter().cloned()))
            })
        };
        match at_ends(std::slice::from_ref(post)) {
            Err(_) if !self.is_convex(&stays.formula) => at_ends(&[stays.clone(), post.clone()]),
            attempt => attempt,
        }
    }

    fn with_instances(
        &self,
        goal: &Sequent,
        stays: &Signed,
        moments: &[Term],
        close: &dyn Fn(&Sequent) -> Attempt,
    ) -> Attempt {
        let Some((moment, later)) = moments.split_first() else { return close(goal) };
        let rule = Rule::Instantiate(stays.clone(), moment.clone());
        apply(&extended(goal, [stays.clone()]), rule, |_, goal| {
            let instance = goal.0[goal.0.len() - 1].clone();
            apply(&goal, Rule::Decompose(instance), |position, premise| match position {
                0 => self.prove(&time_bounds(&premise)),
                _ => self.with_instances(&premise, stays, later, close),
            })
        })
    }

    /// Whether `\forall s (... -> Q)` has a conjunction of bounds that are linear in `s` for `Q`.
    fn is_convex(&self, stays: &Formula) -> bool {
        let F::Forall(moment, body) = stays.kind() else { return false };
        let F::Imply(_, domain) = body.kind() else { return false };
        let is_linear = |gap: Term| {
            let mut atoms = Atoms::default();
            let clock = atoms.intern(&Term::var(moment));
            atoms.expand(&gap, self.meter).is_some_and(|gap| gap.degree_in(clock) <= 1)
                && atoms.all()[1..].iter().all(|atom| !atom.mentions(moment))
        };
        conjuncts(domain).iter().all(|part| match part.kind() {
            _ if !part.mentions(moment) => true,
            F::Compare(relation, a, b) => *relation != Relation::Ne && is_linear(a.minus(b)),
            _ => false,
        })
    }
}

/// `t >= 0 |- 0 <= s & s <= t`, without the rest of the context.
fn time_bounds(premise: &Sequent) -> Sequent {
    let Some(bounds) = premise.0.last() else { return premise.clone() };
    let is_future = |p: &&Formula| match p.kind() {
        F::Compare(Relation::Ge, time, zero) => {
            *zero == Term::natural(0) && time.any_free(&mut |x| bounds.formula.mentions(x))
        }
        _ => false,
    };
    let future = premise.side(Left).find(is_future).map(|p| Left.of(p));
    Sequent(future.into_iter().chain([bounds.clone()]).collect())
}
