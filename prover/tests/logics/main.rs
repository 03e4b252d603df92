//! Verdicts in the relatives of dL, against direct simulation of seeded random small models. Each
//! model is written as text and run by an interpreter that shares nothing with reader or checker.

mod paths;
mod populations;
mod traces;

use dlcert_prover::{Meter, Options, Outcome, prove_with};
use dlcheck::{Limits, Verified};
use std::time::Duration;

/// About a third of a second.
const EFFORT: u64 = 300_000;

enum Verdict {
    Proved,
    Refuted(Box<Verified>),
    Unknown,
}

fn verdict(text: &str) -> Verdict {
    let problem = dlcert_formats::parse_problem(text).unwrap_or_else(|why| panic!("{text}: {why}"));
    let again = dlcert_formats::parse_problem(&problem.statement.to_string()).unwrap();
    assert!(again.statement == problem.statement, "{text} is printed as another formula");
    let settle = || {
        let mut options = Options::default();
        options.effort = Some(EFFORT);
        let meter = Meter::new(Duration::from_secs(3600), Default::default());
        let checked = |text: String| dlcheck::check(text.as_bytes(), &Limits::default()).unwrap();
        match prove_with("e", &problem, &[], &options, &meter).outcome {
            Outcome::Proved { certificate } => {
                checked(certificate);
                Verdict::Proved
            }
            Outcome::Refuted { certificate, .. } => {
                Verdict::Refuted(Box::new(checked(certificate)))
            }
            _ => Verdict::Unknown,
        }
    };
    let deep = std::thread::Builder::new().stack_size(Limits::default().stack_bytes());
    std::thread::scope(|scope| deep.spawn_scoped(scope, settle).unwrap().join().expect(text))
}

/// A comparison with simulation means little unless both verdicts are common.
#[derive(Default, Debug)]
struct Tally {
    proved: u64,
    refuted: u64,
    unknown: u64,
}

impl Tally {
    fn count(&mut self, verdict: &Verdict) {
        *match verdict {
            Verdict::Proved => &mut self.proved,
            Verdict::Refuted(_) => &mut self.refuted,
            Verdict::Unknown => &mut self.unknown,
        } += 1;
    }

    fn is_telling(&self) {
        println!("{self:?}");
        let all = self.proved + self.refuted + self.unknown;
        assert!(self.proved.min(self.refuted) * 8 >= all, "{self:?}");
    }
}

/// `LOGICS_SEEDS=1000` makes for a longer run.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("LOGICS_SEEDS").map_or(usual, |it| it.parse().unwrap())
}

fn pick<T: Clone>(rng: &mut fastrand::Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}
