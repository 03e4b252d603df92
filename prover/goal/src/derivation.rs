//! A proof in the making.

use crate::{Goal, proves};
use dlcert_algebra::Rational;
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::syntax::Name;
use std::collections::BTreeMap;
use std::fmt;

/// Steps from a goal to the goals that are still open. Each step's rule is as the checker sees it.
#[derive(Clone, Debug)]
pub enum Derivation {
    /// With the reason, if an attempt has failed on it.
    Open(Box<Goal>, Option<Failure>),
    Closed(Proof),
    Step(Box<Goal>, Box<Rule>, Vec<Derivation>),
}

/// What a tactic gives: a derivation that starts at its goal.
pub type Derived = Result<Derivation, Failure>;

/// Why a goal stays open.
#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    Inapplicable(String),
    /// This goal, though perhaps not the theorem, fails in the state.
    False(BTreeMap<Name, Rational>),
    Exhausted(Bound),
    /// With what was tried in vain.
    GaveUp(String),
}

/// Only the checker may call a statement false.
pub const BROKEN_SUBGOAL: &str = "a subgoal, though perhaps not the statement, is broken";

/// What ended an attempt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    Time,
    Effort,
    Checker(dlcheck::Limit),
}

impl Failure {
    pub fn inapplicable(reason: impl ToString) -> Failure {
        Failure::Inapplicable(reason.to_string())
    }

    /// Why a meter allows no more.
    pub fn exhausted(meter: &dlcert_algebra::Meter) -> Failure {
        Failure::Exhausted(if meter.expired() { Bound::Time } else { Bound::Effort })
    }
}

impl From<&str> for Failure {
    fn from(tried: &str) -> Failure {
        Failure::GaveUp(tried.into())
    }
}

impl From<String> for Failure {
    fn from(tried: String) -> Failure {
        Failure::GaveUp(tried)
    }
}

impl From<dlcheck::Reason> for Failure {
    fn from(reason: dlcheck::Reason) -> Failure {
        match reason {
            dlcheck::Reason::Exceeds(limit, _) => Failure::Exhausted(Bound::Checker(limit)),
            other => Failure::inapplicable(other),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Failure::Inapplicable(reason) | Failure::GaveUp(reason) => out.write_str(reason),
            Failure::False(state) if state.is_empty() => {
                write!(out, "{BROKEN_SUBGOAL} in any state")
            }
            Failure::False(state) => {
                let values: Vec<_> =
                    state.iter().map(|(x, value)| format!("{x} = {value}")).collect();
                write!(out, "{BROKEN_SUBGOAL} where {}", values.join(", "))
            }
            Failure::Exhausted(Bound::Time) => write!(out, "the search ran out of time"),
            Failure::Exhausted(Bound::Effort) => write!(out, "the search used up its effort"),
            Failure::Exhausted(Bound::Checker(limit)) => {
                write!(out, "a step exceeds --{}", limit.flag())
            }
        }
    }
}

impl From<Goal> for Derivation {
    fn from(goal: Goal) -> Derivation {
        Derivation::Open(Box::new(goal), None)
    }
}

impl Derivation {
    /// The open goals from left to right, each with its failure.
    pub fn open_goals(&self) -> Vec<(&Goal, Option<&Failure>)> {
        let (mut found, mut waiting) = (Vec::new(), vec![self]);
        while let Some(next) = waiting.pop() {
            match next {
                Derivation::Open(goal, failure) => found.push((&**goal, failure.as_ref())),
                Derivation::Closed(_) => {}
                Derivation::Step(_, _, premises) => waiting.extend(premises.iter().rev()),
            }
        }
        found
    }

    /// Goes on in every open goal.
    pub fn then(self, mut tactic: impl FnMut(Goal) -> Derived) -> Derived {
        self.cases(|_, goal| tactic(goal))
    }

    /// Goes on in every open goal, given its number among them.
    pub fn cases(self, mut tactic: impl FnMut(usize, Goal) -> Derived) -> Derived {
        let mut numbers = 0..;
        self.continued(&mut |goal, _| tactic(numbers.next().unwrap_or_default(), goal))
    }

    /// Puts a derivation in the place of one open goal.
    pub fn graft(self, number: usize, branch: Derivation) -> Derivation {
        let (mut numbers, mut branch) = (0.., Some(branch));
        let grafted = self.continued(&mut |goal, failure| {
            let here = (numbers.next() == Some(number)).then(|| branch.take()).flatten();
            Ok::<_, std::convert::Infallible>(
                here.unwrap_or(Derivation::Open(goal.into(), failure)),
            )
        });
        grafted.unwrap_or_else(|never| match never {})
    }

    /// Replaces each open goal, from left to right.
    pub fn continued<E>(
        self,
        next: &mut dyn FnMut(Goal, Option<Failure>) -> Result<Derivation, E>,
    ) -> Result<Derivation, E> {
        match self {
            Derivation::Open(goal, failure) => next(*goal, failure),
            Derivation::Closed(_) => Ok(self),
            Derivation::Step(goal, rule, premises) => {
                let premises = premises.into_iter().map(|premise| premise.continued(next));
                Ok(Derivation::Step(goal, rule, premises.collect::<Result<_, E>>()?))
            }
        }
    }

    /// Turns each finished part into a proof. Where one case of a step proves the step's goal by
    /// itself, the other cases go, even if they are open.
    pub fn pruned(self) -> Derivation {
        let Derivation::Step(goal, rule, premises) = self else { return self };
        let premises: Vec<Derivation> = premises.into_iter().map(Derivation::pruned).collect();
        let proofs: Vec<Proof> = premises.iter().filter_map(Derivation::proof).cloned().collect();
        if proofs.len() == premises.len() {
            return match Proof::infer(*rule, proofs) {
                Ok(proof) => Derivation::Closed(proof),
                Err(reason) => Derivation::Open(goal, Some(reason.into())),
            };
        }
        let whole = if proofs.is_empty() { Default::default() } else { goal.whole_sequent() };
        match proofs.into_iter().find(|proof| proves(proof, &whole)) {
            Some(proof) => Derivation::Closed(proof),
            None => Derivation::Step(goal, rule, premises),
        }
    }

    /// The proof, or else all that is left to do.
    pub fn finish(self) -> Result<Proof, Derivation> {
        match self.pruned() {
            Derivation::Closed(proof) => Ok(proof),
            partial => Err(partial),
        }
    }

    fn proof(&self) -> Option<&Proof> {
        if let Derivation::Closed(proof) = self { Some(proof) } else { None }
    }
}
