//! The limits under which the steps of a proof are built.
//!
//! They belong to the thread, as its stack does: every derived rule would otherwise have to pass
//! them down to [`crate::Proof::infer`].

use dlcheck::Rule;
use dlcheck::sequent::Inference;
use dlcheck::{Budget, Limits, Reason};
use std::cell::RefCell;

thread_local! {
    static LIMITS: RefCell<Limits> = RefCell::default();
    static FIRST_EXCESS: RefCell<Option<Reason>> = const { RefCell::new(None) };
}

/// Runs `build` with these limits for each step. Also says why a step first passed one of them.
pub fn within<R>(limits: &Limits, build: impl FnOnce() -> R) -> (R, Option<Reason>) {
    let outer = (LIMITS.replace(limits.clone()), FIRST_EXCESS.take());
    let result = build();
    LIMITS.set(outer.0);
    (result, FIRST_EXCESS.replace(outer.1))
}

/// The limits in force: the defaults, outside [`within`].
pub fn limits() -> Limits {
    LIMITS.with_borrow(Limits::clone)
}

/// What the rule asks of a step, under the limits in force.
pub fn inference(rule: &Rule) -> Result<Inference, Reason> {
    let inference = LIMITS.with_borrow(|limits| rule.inference(&mut Budget::new(limits)));
    if let Err(excess @ Reason::Exceeds(..)) = &inference {
        FIRST_EXCESS.with_borrow_mut(|first| *first = first.take().or(Some(excess.clone())));
    }
    inference
}
