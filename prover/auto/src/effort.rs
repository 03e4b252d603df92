//! What each method may cost in a round, and what has been tried in vain.
//!
//! Every round keeps what the earlier ones proved, so a hard goal on a wrong path cannot use up the
//! time of an easy one on the right path.

use crate::flows::Stage;
use crate::search::{Search, Tried};
use dlcert_algebra::MILLISECOND;
use dlcert_goal::{Derivation, Goal};
use dlcheck::sequent::Sequent;
use dlcheck::syntax::Formula;
use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

/// What one arithmetic goal may cost in the first round.
pub const FIRST_EFFORT: u64 = 100 * MILLISECOND;

/// A way to prove a goal that is given limited effort.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Method {
    Arithmetic,
    Witnesses,
    Magnitudes,
    /// With the number of conjuncts that are to hold in the end.
    OdeInvariants(usize),
    /// With the number of the pool of candidates.
    Saturation(usize),
    Lemma,
    Merging,
    Variants,
    Liveness,
    Lyapunov,
    /// A run through flows that have no polynomial solution.
    Plants,
    Progress,
    Modes,
    Tubes,
}

impl Method {
    /// About how many arithmetic goals it leads to.
    fn weight(self, is_guessing: bool) -> u64 {
        match self {
            Method::Arithmetic => 1,
            Method::Witnesses | Method::Magnitudes => 10,
            // A goal that rests on no guess is worth all the stages, which take more than their unit.
            Method::OdeInvariants(claims) => {
                leaves_of_flow(claims) * if is_guessing { 1 } else { 3 }
            }
            Method::Saturation(_) | Method::Lemma => 20,
            Method::Merging | Method::Variants => 30,
            Method::Liveness => 20,
            Method::Lyapunov | Method::Plants | Method::Progress => 60,
            Method::Tubes => 10,
            Method::Modes => 50,
        }
    }
}

/// The unit of effort for the stages of an ODE with so many conjuncts, in arithmetic goals.
pub(crate) fn leaves_of_flow(claims: usize) -> u64 {
    (2 * claims as u64).max(10)
}

#[derive(Default)]
pub(crate) struct Memory {
    /// With the effort that the attempt was allowed.
    failures: RefCell<HashMap<(Method, Sequent), (u64, Derivation)>>,
    /// The goals at which a round has had to choose among methods.
    pub choices: RefCell<HashSet<Sequent>>,
    /// The stages that came to their own end, in a context and with facts, and found nothing.
    pub fruitless: RefCell<HashSet<(Stage, Sequent, Vec<Formula>)>>,
}

impl<'a> Search<'a> {
    /// Runs a method with its share of effort, unless the goal has already withstood as much.
    pub fn limited(
        self,
        method: Method,
        goal: &Goal,
        run: impl FnOnce(Search<'a>) -> Tried,
    ) -> Tried {
        let key = (method, goal.sequent());
        if let Some(known) = self.cache.proof_of(&key.1) {
            return Ok(known);
        }
        let effort = self
            .effort()
            .saturating_mul(method.weight(self.policy.is_guessing))
            .min(self.meter.remaining());
        let failures = &self.memory.failures;
        if let Some((_, partial)) = failures.borrow().get(&key).filter(|(had, _)| *had >= effort) {
            return Err(partial.clone());
        }
        let tried = self.meter.within(effort, || run(self.hasty()));
        if let (Err(partial), false) = (&tried, self.meter.expired()) {
            failures.borrow_mut().insert(key, (effort, partial.clone()));
        }
        tried
    }
}
