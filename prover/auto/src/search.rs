//! A search at one goal: what it works with, how it behaves, and how it follows a step or a choice.

use crate::effort::Memory;
use dlcert_algebra::shape::is_modal;
use dlcert_algebra::{Meter, Round};
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::{Hints, Proof, TacticHint};
use dlcert_goal::{Cache, Derivation, Derived, Failure, Goal, Position, Stuck};
use dlcheck::sequent::Side::Right;
use dlcheck::sequent::Signed;
use dlcheck::syntax::Formula;

/// A proof of some of the goal's formulas, or else how far the search got.
pub type Tried = Result<Proof, Derivation>;

/// Once so many goals are open, the others are listed without a try.
const MOST_LISTED: usize = 64;

/// What is done with a choice between programs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Branching {
    Undecided,
    Merge,
    Split,
}

/// How a goal is searched. A step hands a changed copy down, so nothing leaks back up.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    pub round: Round,
    /// How many more goals may stay open before the search ends.
    pub room: usize,
    /// Whether a round has been at this very choice, so that a list need not try its ways again.
    pub is_retracing: bool,
    /// Whether the goal rests on a guess, and so is likely false and not worth a second try.
    pub is_guessing: bool,
    /// Whether guessing a run has failed for the diamond that is now being taken apart.
    pub has_tried_runs: bool,
    pub branching: Branching,
    pub depth: u32,
}

impl Policy {
    pub fn first_failure(round: Round) -> Policy {
        let (is_retracing, is_guessing, has_tried_runs) = (false, false, false);
        let branching = Branching::Undecided;
        Policy { round, room: 0, is_retracing, is_guessing, has_tried_runs, branching, depth: 0 }
    }

    pub fn listing(round: Round) -> Policy {
        Policy { room: MOST_LISTED, ..Policy::first_failure(round) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    pub meter: &'a Meter,
    pub arithmetic: &'a Arithmetic<'a>,
    pub cache: &'a Cache,
    pub memory: &'a Memory,
    pub hints: &'a Hints,
    /// Proofs of the entries that the hints name.
    pub lemmas: &'a [Proof],
    pub policy: Policy,
}

/// Goes on with a goal.
pub(crate) type Close<'c, 'a> = &'c dyn Fn(Search<'a>, &Goal) -> Tried;

impl<'a> Search<'a> {
    pub fn with(self, policy: Policy) -> Self {
        Search { policy, ..self }
    }

    /// For an attempt whose open goals nobody will read.
    pub fn hasty(self) -> Self {
        self.with(Policy { room: 0, ..self.policy })
    }

    pub fn guessing(self) -> Self {
        self.with(Policy { room: 0, is_guessing: true, ..self.policy })
    }

    pub fn branching(self, branching: Branching) -> Self {
        self.with(Policy { branching, ..self.policy })
    }

    pub fn is_listing(self) -> bool {
        self.policy.room > 0
    }

    /// What one arithmetic goal may cost in this round.
    pub fn effort(self) -> u64 {
        self.policy.round.effort
    }

    pub fn tactic_hints(self) -> impl Iterator<Item = &'a TacticHint> {
        self.hints.tactics.iter().flatten()
    }

    /// Searches on in every goal that a step leaves.
    pub fn by(self, goal: &Goal, step: Derived) -> Tried {
        self.closing(goal, step, |search, _, premise| search.prove(premise))
    }

    /// Closes the goals that a step leaves, each given its number.
    pub fn closing(
        self,
        goal: &Goal,
        step: Derived,
        close: impl FnMut(Self, usize, &Goal) -> Tried,
    ) -> Tried {
        self.closing_first(&[], goal, step, close)
    }

    /// The same, but starting with the goals that have the numbers `first`. It ends early at a proof
    /// that proves the goal by itself.
    pub fn closing_first(
        mut self,
        first: &[usize],
        goal: &Goal,
        step: Derived,
        mut close: impl FnMut(Self, usize, &Goal) -> Tried,
    ) -> Tried {
        let step = step.map_err(|failure| open(goal, failure))?;
        let premises = step.open_goals();
        let (mut results, mut is_complete) = (vec![None; premises.len()], true);
        let later = (0..premises.len()).filter(|number| !first.contains(number));
        for number in first.iter().copied().chain(later) {
            let is_ours = |it: &Signed| goal.side(it.side).contains(&it.formula);
            let result = match close(self, number, premises[number].0) {
                Ok(proof) if proof.sequent().0.iter().all(is_ours) => return Ok(proof),
                Ok(proof) => Derivation::Closed(proof),
                Err(partial) => {
                    if self.is_listing() && premises.len() > 1 {
                        self.policy.room =
                            self.policy.room.saturating_sub(partial.open_goals().len());
                    }
                    is_complete = false;
                    partial
                }
            };
            results[number] = Some(result);
            if !is_complete && !self.is_listing() {
                break;
            }
        }
        let whole =
            step.cases(|number, left| Ok(results[number].take().unwrap_or_else(|| left.into())));
        let whole = whole.map_err(|failure| open(goal, failure))?;
        if is_complete { whole.finish() } else { Err(whole) }
    }

    /// Follows one way after the other, in the order of their promise; `follow` gives `None` for one
    /// that does not apply. If all fail, the open goals are those of the first.
    pub fn first_of<W>(
        self,
        ways: impl IntoIterator<Item = W>,
        follow: impl Fn(Self, &W) -> Option<Tried>,
    ) -> Option<Tried> {
        if self.is_listing() && self.policy.is_retracing {
            return ways.into_iter().find_map(|way| follow(self, &way));
        }
        let mut first = None;
        for way in ways {
            match follow(self.hasty(), &way) {
                Some(Ok(proof)) => return Some(Ok(proof)),
                Some(Err(partial)) if first.is_none() => first = Some((way, partial)),
                _ => {}
            }
        }
        let (way, partial) = first?;
        let may_list = self.is_listing() && self.meter.afford(0).is_some();
        may_list.then(|| follow(self, &way)).flatten().or(Some(Err(partial)))
    }
}

pub(crate) fn open(goal: &Goal, failure: impl Into<Failure>) -> Derivation {
    Derivation::Open(Box::new(goal.clone()), Some(failure.into()))
}

/// The first goal on which an attempt has failed.
pub(crate) fn first_failure(partial: &Derivation) -> Stuck {
    let mut failed = partial.open_goals().into_iter();
    let stuck = failed
        .find_map(|(goal, failure)| Some(Stuck { goal: goal.sequent(), cause: failure?.clone() }));
    stuck.unwrap_or_else(|| Stuck { goal: Default::default(), cause: "nothing was tried".into() })
}

/// The goal with `aim` as its only modal alternative, so that a side goal stays one, and where
/// that stands.
pub(crate) fn aiming(goal: &Goal, aim: &Formula) -> (Goal, Position) {
    let others = goal.alternatives.iter().filter(|other| !is_modal(other) && *other != aim);
    let alternatives: Vec<Formula> = others.chain([aim]).cloned().collect();
    let at = Position::new(Right, alternatives.len() - 1);
    (Goal { assumptions: goal.assumptions.clone(), alternatives, ..Goal::default() }, at)
}

/// The goal without a formula.
pub(crate) fn dropping(goal: &Goal, dropped: &Signed) -> Goal {
    let mut rest = goal.clone();
    rest.side_mut(dropped.side).retain(|formula| *formula != dropped.formula);
    rest
}

/// Where a formula stands. If the goal lacks it, no formula stands there.
pub(crate) fn place(goal: &Goal, signed: &Signed) -> Position {
    let index = goal.side(signed.side).iter().position(|formula| *formula == signed.formula);
    Position::new(signed.side, index.unwrap_or(usize::MAX / 2))
}
