//! Limits on search.
//!
//! Effort is shared out in counted units of about a microsecond, never by the clock, so the same
//! input gives the same proof on any machine. The clock only ever ends the whole search.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// One millisecond's worth of effort.
pub const MILLISECOND: u64 = 1_000;

/// The time limit of one search, and the effort that it has spent.
pub struct Meter {
    deadline: Cell<Option<Instant>>,
    cancelled: Arc<AtomicBool>,
    spent: Cell<u64>,
    cap: Cell<u64>,
    refusals: Cell<u64>,
}

impl Meter {
    /// A search ends after `timeout`, or as soon as `cancelled` is set.
    pub fn new(timeout: Duration, cancelled: Arc<AtomicBool>) -> Meter {
        let deadline = Cell::new(Instant::now().checked_add(timeout));
        Meter {
            deadline,
            cancelled,
            spent: Cell::new(0),
            cap: Cell::new(u64::MAX),
            refusals: Cell::new(0),
        }
    }

    /// Whether the whole search must end.
    pub fn expired(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
            || self.deadline.get().is_some_and(|end| Instant::now() >= end)
    }

    /// The effort so far, in units of about a microsecond.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Counts effort. `None` means that the current attempt must give up.
    #[must_use]
    #[doc(hidden)]
    pub fn spend(&self, units: u64) -> Option<()> {
        self.spent.set(self.spent.get().saturating_add(units));
        self.afford(0)
    }

    /// Asks whether more than `units` are left, and spends none.
    #[must_use]
    #[doc(hidden)]
    pub fn afford(&self, units: u64) -> Option<()> {
        let is_affordable = self.remaining() > units && !self.expired();
        self.refusals.update(|count| count + u64::from(!is_affordable));
        is_affordable.then_some(())
    }

    /// How often effort has been refused. An attempt that met no refusal gains nothing from more.
    #[doc(hidden)]
    pub fn refusals(&self) -> u64 {
        self.refusals.get()
    }

    /// The effort left to the current attempt.
    #[doc(hidden)]
    pub fn remaining(&self) -> u64 {
        self.cap.get().saturating_sub(self.spent.get())
    }

    /// Runs a last task that may end so much later than the time limit.
    #[doc(hidden)]
    pub fn with_overtime<R>(&self, overtime: Duration, task: impl FnOnce() -> R) -> R {
        let deadline = self.deadline.get();
        self.deadline.set(deadline.and_then(|end| end.checked_add(overtime)));
        let result = task();
        self.deadline.set(deadline);
        result
    }

    /// Runs an attempt that may spend at most `units` of what is left.
    #[doc(hidden)]
    pub fn within<R>(&self, units: u64, attempt: impl FnOnce() -> R) -> R {
        let outer = self.cap.get();
        self.cap.set(outer.min(self.spent.get().saturating_add(units)));
        let result = attempt();
        self.cap.set(outer);
        result
    }
}
