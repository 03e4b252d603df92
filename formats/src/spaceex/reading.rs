//! What all parts of the reader share: the limits, the work that is left, and the warnings.

use super::Read;
use super::passage::Passage;
use crate::Diagnostic;
use crate::bounds::{SHARED_WORK, over_limit};
use crate::source::{Fault, MOST_WARNINGS, Parsed};
use dlcheck::{Limit, Limits};
use std::cell::{Cell, RefCell};

pub struct Reading<'l> {
    pub limits: &'l Limits,
    work_left: Cell<u64>,
    warnings: RefCell<Vec<Diagnostic>>,
}

impl<'l> Reading<'l> {
    pub fn new(limits: &'l Limits) -> Reading<'l> {
        let work_left = Cell::new(limits.get(Limit::Work).saturating_mul(SHARED_WORK));
        Reading { limits, work_left, warnings: RefCell::default() }
    }

    /// A text is read once for each instance or mode, so its length alone bounds nothing.
    pub fn spend(&self, at: usize, units: u64) -> Parsed<()> {
        let left = self.work_left.get().checked_sub(units);
        left.map(|left| self.work_left.set(left))
            .ok_or_else(|| over_limit(at, self.limits, Limit::Work))
    }

    pub fn spend_on(&self, place: &Passage, units: u64) -> Read<()> {
        self.spend(0, units).map_err(|fault| place.defect(fault))
    }

    /// Says each thing once.
    pub fn warn(&self, place: &Passage, at: usize, message: &str) {
        let mut warnings = self.warnings.borrow_mut();
        if warnings.len() < MOST_WARNINGS && warnings.iter().all(|it| it.message != message) {
            warnings.push(place.located(Fault::error(at, message)).warning(place.source));
        }
    }

    pub fn into_warnings(self) -> Vec<Diagnostic> {
        self.warnings.into_inner()
    }
}
