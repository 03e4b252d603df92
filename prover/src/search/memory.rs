//! What a search has tried in vain.

use dlcert_goal::Stuck;
use dlcheck::sequent::Sequent;
use std::cell::RefCell;
use std::collections::HashMap;

/// A way to prove a goal that is given limited effort.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Method {
    Arithmetic,
    OdeInvariants,
    Merging,
    Modes,
    /// With the number of the pool of candidates.
    Saturation(usize),
    Variants,
    Witnesses,
}

#[derive(Default)]
pub(crate) struct Memory {
    /// With the effort that the attempt was allowed.
    failures: RefCell<HashMap<(Method, Sequent), (u64, Stuck)>>,
}

impl Memory {
    /// How an earlier attempt with at least this effort ended.
    pub(super) fn failure(&self, method: Method, goal: &Sequent, effort: u64) -> Option<Stuck> {
        let failures = self.failures.borrow();
        failures
            .get(&(method, goal.clone()))
            .filter(|(allowed, _)| *allowed >= effort)
            .map(|(_, how)| how.clone())
    }

    pub(super) fn keep_failure(&self, method: Method, goal: &Sequent, effort: u64, how: &Stuck) {
        self.failures.borrow_mut().insert((method, goal.clone()), (effort, how.clone()));
    }
}
