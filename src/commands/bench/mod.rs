//! `dlcert bench` and `dlcert bench-checker`.

pub mod checker;
pub mod models;
mod scaling;
mod z3;

use crate::exit::{Failure, Result};
use crate::replay::{COQ, scratch_folder};
use dlcheck::Verified;
use std::time::Instant;
use tempfile::TempDir;

/// Seconds that `work` takes.
fn timed(work: impl FnOnce() -> Result<()>) -> Result<f64> {
    let start = Instant::now();
    work().map(|()| start.elapsed().as_secs_f64())
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    let middle = values.len().checked_sub(1)? / 2;
    Some((values[middle] + values[values.len() / 2]) / 2.0)
}

/// A folder in which the Coq library is compiled already, so that only theorems are timed.
struct CoqTimer(TempDir);

impl CoqTimer {
    fn new() -> Result<CoqTimer> {
        if !COQ.is_installed() {
            return Err(Failure::wrong_call("--coq needs make, and coqc or rocq"));
        }
        crate::terminal::note("compiling the Coq library, which is not timed");
        let folder = scratch_folder()?;
        COQ.export(&[], folder.path())?;
        COQ.check_part(folder.path(), Some("library")).map(|()| CoqTimer(folder))
    }

    fn seconds(&self, certificates: &[Verified]) -> Result<f64> {
        COQ.export(certificates, self.0.path())?;
        timed(|| COQ.check(self.0.path()))
    }
}

#[test]
fn the_median_is_the_middle() {
    assert_eq!(median(vec![]), None);
    assert_eq!(median(vec![9.0, 1.0, 2.0]), Some(2.0));
    assert_eq!(median(vec![9.0, 1.0, 2.0, 4.0]), Some(3.0));
}
