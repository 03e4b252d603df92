//! Tactics that work in rounds over several goals, whose order scripts rely on.

use crate::interpreter::{Interpreter, Outcome};
use crate::syntax::Call;
use crate::tasks::{Purpose, first_order_part, is_first_order};
use crate::tree::Id;
use dlcert_algebra::shape::{conditions, modality, subformulas};
use dlcert_goal::{Bound, Derivation, Derived, Failure, Goal, Position, behind_pending, view};
use dlcert_tactics::differential::{Flow, weaken_keeping, with_universal_facts};
use dlcert_tactics::lemmas::routine;
use dlcert_tactics::programs::{is_unfoldable, unfold};
use dlcert_tactics::propositional::{close, decompose, flat_position};
use dlcert_tactics::quantifiers::skolemise;
use dlcert_tactics::rewrite::{Rewrite, axioms};
use dlcert_tactics::tautology::{cases, tautology};
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F};

/// What one goal costs in one round.
const STEP_EFFORT: u64 = 300;

impl Interpreter<'_> {
    /// Gives every goal one step in each round, until none takes any.
    fn in_rounds(
        &mut self,
        call: &Call,
        id: Id,
        step: fn(&Self, &Goal) -> Option<Derivation>,
    ) -> Outcome {
        let (mut goals, mut finished) = (vec![id], std::collections::HashSet::new());
        while goals.iter().any(|id| !finished.contains(id)) {
            let (meter, waiting) =
                (self.arithmetic.meter, goals.iter().filter(|id| !finished.contains(*id)));
            meter
                .spend(STEP_EFFORT * waiting.count() as u64)
                .ok_or_else(|| Failure::exhausted(meter))?;
            goals = self.each(&goals, &mut |it, id| match finished.contains(&id) {
                true => Ok(vec![id]),
                false => match step(it, it.goal(id)) {
                    Some(derivation) => it.derived(call, id, derivation),
                    None => {
                        finished.insert(id);
                        Ok(vec![id])
                    }
                },
            })?;
        }
        Ok(goals)
    }

    /// Closes a goal that has one formula on both sides, up to spelling.
    pub fn close(&self, goal: &Goal) -> Derived {
        close(goal).or_else(|failure| {
            let print = |formula| self.matcher.fingerprint(goal, formula, true);
            let pairs =
                goal.alternatives.iter().flat_map(|q| goal.assumptions.iter().map(move |p| (p, q)));
            let mut alike = pairs.filter(|(p, q)| print(p) == print(q));
            let proof = alike.find_map(|(p, q)| {
                Rewrite::between(&goal.meaning(p), &goal.meaning(q), self.arithmetic)
                    .proof(&Default::default(), true)
                    .ok()
            });
            goal.closed_by(proof.ok_or(failure)?)
        })
    }

    pub fn prop(&mut self, call: &Call, id: Id) -> Outcome {
        self.in_rounds(call, id, |it, goal| it.prop_round(goal.clone(), false))
    }

    fn prop_round(&self, goal: Goal, has_moved: bool) -> Option<Derivation> {
        if let Ok(closed) = self.close(&goal) {
            return Some(closed);
        }
        if let Some(at) = flat_position(&goal, &|formula| self.is_usable(&goal, formula)) {
            let next = |goal| self.prop_round(goal, true).ok_or(Failure::Exhausted(Bound::Effort));
            return decompose(&goal, &at).and_then(|flat| flat.then(next)).ok();
        }
        let splits = |(at, p): &(Position, &Formula)| {
            cases(&at.side.of(p)).is_some() && self.is_usable(&goal, p)
        };
        match goal.on(Right).chain(goal.on(Left)).find(splits) {
            Some((at, _)) => decompose(&goal, &at).ok(),
            None => has_moved.then(|| goal.clone().into()),
        }
    }

    /// `prop`, and then no goal may be left. Definitions are expanded if that is what it takes.
    pub fn prop_close(&mut self, call: &Call, id: Id) -> Outcome {
        let sequent =
            self.goal(id).clone().keeping(|_, it| self.is_usable(self.goal(id), it)).sequent();
        if let Ok(proof) = tautology(sequent.0) {
            return self.derived(call, id, Derivation::Closed(proof));
        }
        let expanded = self.goal(id).clone().expanding(&|_| true);
        let expanded = self.run.tree.derive(id, expanded.into())[0];
        match self.prop(call, expanded)?.is_empty() {
            true => Ok(Vec::new()),
            false => Err(Failure::inapplicable("it does not follow by the connectives alone")),
        }
    }

    pub fn unfold(&mut self, call: &Call, id: Id) -> Outcome {
        self.in_rounds(call, id, |it, goal| {
            let mut formulas =
                goal.on(Right).chain(goal.on(Left)).filter(|(_, p)| it.is_usable(goal, p));
            let step = formulas.find_map(|(at, formula)| it.unfolding_step(goal, &at, formula));
            step.or_else(|| it.close(goal).ok()).or_else(|| {
                goal.on(Right).filter(|(_, p)| is_idle(goal, p)).find_map(|(at, _)| {
                    axioms::abstraction(goal, &goal.formula(&at).ok()?)?.apply(goal, &at).ok()
                })
            })
        })
    }

    fn unfolding_step(&self, goal: &Goal, at: &Position, formula: &Formula) -> Option<Derivation> {
        let is_opaque =
            |part: &&Formula| matches!(part.kind(), F::Predicate(..) | F::Box(..) | F::Diamond(..));
        let is_beyond_arithmetic = || subformulas(&view(formula)).iter().any(is_opaque);
        let step = match (at.side, behind_pending(formula).kind()) {
            (Right, F::True | F::Imply(..) | F::Or(..)) | (Left, F::False | F::And(..)) => {
                decompose(goal, at)
            }
            (Right, F::Forall(..)) | (Left, F::Exists(..)) => skolemise(goal, at, None),
            (_, F::Not(_)) if let Some(dual) = axioms::from_dual(formula) => dual.apply(goal, at),
            (Right, F::And(..)) | (_, F::Not(_)) if is_beyond_arithmetic() => decompose(goal, at),
            (Left, F::Imply(..)) if is_beyond_arithmetic() => self.detach(goal, at),
            _ if is_unfoldable(goal, formula) => unfold(goal, at),
            _ => return None,
        };
        step.ok()
    }

    /// Replaces an assumed implication by its conclusion, if its assumption is quickly shown.
    fn detach(&self, goal: &Goal, at: &Position) -> Derived {
        decompose(goal, at)?.cases(|number, mut goal| {
            goal.trail.pop();
            if number == 1 {
                return Ok(goal.into());
            }
            let wanted = goal.last(Right);
            let side = goal.keeping(|at, _| at.side == Left || *at == wanted);
            let plain = || {
                first_order_part(&side).keeping(|_, it| !is_quantified(&side.meaning(it))).sequent()
            };
            self.close(&side).or_else(|_| side.closed_by(routine(self.arithmetic, plain().0)?))
        })
    }

    /// An ODE that more programs follow is weakened if the script goes on. Otherwise it is searched.
    pub fn ode(&mut self, call: &Call, id: Id) -> Outcome {
        let weakened = self.at_position(call, self.goal(id), Right, |step| {
            let flow = Flow::to_show(step.goal, step.at)?;
            match is_first_order(&flow.post, step.goal) || *flow.domain.kind() == F::True {
                true => Err(Failure::inapplicable("it has no domain to go on with")),
                false => weaken_keeping(step.goal, step.at, step.arithmetic()),
            }
        });
        match weakened {
            Ok(derivation) if !self.is_last_step() => self.derived(call, id, derivation),
            _ => {
                let informed = self.at_position(call, self.goal(id), Right, |step| {
                    with_universal_facts(step.goal, step.at)
                });
                let id = informed.map_or(id, |derivation| self.run.tree.derive(id, derivation)[0]);
                self.automate(call, id, Purpose::Search)
            }
        }
    }
}

/// A box whose program cannot block, and writes nothing that its postcondition reads.
fn is_idle(goal: &Goal, formula: &Formula) -> bool {
    let (F::Box(..), meaning) = (formula.kind(), goal.meaning(behind_pending(formula))) else {
        return false;
    };
    modality(&meaning).is_some_and(|(program, post)| {
        let written = program.written();
        conditions(program).iter().all(|condition| *condition.kind() == F::True)
            && !post.any_free(&mut |name| written.contains(name))
    })
}

fn is_quantified(formula: &Formula) -> bool {
    subformulas(formula).iter().any(|part| matches!(part.kind(), F::Forall(..) | F::Exists(..)))
}
