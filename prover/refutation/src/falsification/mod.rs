//! Failing runs by simulation: a plan settles every choice, and plans are drawn at random and then
//! improved. The runs are in floats, and so are only guesses until a proof follows one.

mod choice;
mod condition;
mod flow;
mod graph;
mod plan;
mod run;

use dlcert_algebra::{MILLISECOND, Meter};
use dlcheck::syntax::{Formula, Name, Term};
use graph::Graph;
pub use graph::Stage;
use plan::Plan;
use run::{FAILS, Outcome};

/// The most rounds of loops, in one batch of plans after another.
const ROUNDS: [u32; 6] = [2, 12, 4, 50, 12, 400];
/// What a batch may spend on random plans.
const BATCH: u64 = 6 * MILLISECOND;
/// How many changes in a row may fail to improve a plan.
const PATIENCE: usize = 60;
/// What the search for a shorter or clearer failure may cost.
const POLISH: u64 = 80 * MILLISECOND;
/// The digits of values while a plan is improved.
const FINE: i32 = 7;

/// A value that a run chooses.
#[derive(Clone)]
pub struct Chosen {
    pub value: f64,
    /// A term that it makes zero, if an equation leaves no other choice.
    pub solves: Option<Term>,
}

#[derive(Clone)]
pub enum Choice {
    /// Which formula of a premise is shown.
    Case(usize),
    Value(Chosen),
    Duration(f64),
    /// A flow lasts until the first term comes down to the second, which takes about this time.
    Until(Term, Term, f64),
}

#[derive(Clone, Default)]
pub struct Scenario {
    /// In the order in which they were chosen.
    pub initial: Vec<(Name, Chosen)>,
    pub choices: Vec<Choice>,
    /// By how much the run fails, relative to the sizes of the values.
    pub margin: f64,
}

/// Looks for runs that break one formula. Each search goes on where the last one ended.
pub struct Falsifier {
    graph: Graph,
    random: fastrand::Rng,
    batches: usize,
}

impl Falsifier {
    /// `None` if no run of a program could break the formula.
    pub fn new(formula: &Formula, meter: &Meter) -> Option<Falsifier> {
        Some(Falsifier {
            graph: Graph::of(formula, meter)?,
            random: fastrand::Rng::with_seed(1),
            batches: 0,
        })
    }

    /// Searches until the meter runs out. It prefers short runs that fail by a wide margin.
    pub fn search(&mut self, meter: &Meter) -> Option<Scenario> {
        loop {
            let rounds = ROUNDS[self.batches % ROUNDS.len()];
            self.batches += 1;
            let (plan, outcome) = self.best_of_batch(rounds, meter)?;
            let (plan, outcome) = match outcome.score >= FAILS {
                true => (plan, outcome),
                false => meter.within(if self.batches % 4 == 3 { 80 } else { 6 } * BATCH, || {
                    self.climb(plan, outcome, FAILS, meter)
                }),
            };
            if outcome.score >= FAILS {
                let (plan, outcome) =
                    meter.within(POLISH, || self.climb(plan, outcome, f64::INFINITY, meter));
                return self.with_short_values(plan, outcome, meter).scenario;
            }
        }
    }

    fn best_of_batch(&mut self, rounds: u32, meter: &Meter) -> Option<(Plan, Outcome)> {
        let (start, mut best) = (meter.spent(), None::<(Plan, Outcome)>);
        for count in 0.. {
            if count >= 4 && meter.spent() - start > BATCH || meter.spend(5).is_none() {
                break;
            }
            let mut plan = Plan::random(&self.graph, rounds, &mut self.random);
            plan.counts_from_start = self.batches % 5 >= 3;
            let outcome = self.graph.run(&plan, meter);
            if best.as_ref().is_none_or(|(_, best)| outcome.score > best.score) {
                best = Some((plan, outcome));
            }
        }
        best
    }

    /// Keeps each random change that raises the score. One that helped is repeated, twice as far.
    fn climb(
        &mut self,
        mut plan: Plan,
        mut best: Outcome,
        goal: f64,
        meter: &Meter,
    ) -> (Plan, Outcome) {
        let (mut in_vain, mut earlier) = (0, None);
        while in_vain < PATIENCE && best.score < goal && meter.spend(2).is_some() {
            let mut next = match earlier.take() {
                Some(earlier) => plan.extrapolated(&earlier),
                None => plan.mutated(best.rounds, &mut self.random),
            };
            next.digits = FINE;
            let outcome = self.graph.run(&next, meter);
            let is_progress = outcome.score > best.score + 1e-3 * best.score.abs().clamp(1e-9, 1.0);
            in_vain = if is_progress { 0 } else { in_vain + 1 };
            if outcome.score > best.score {
                (earlier, best) = (Some(std::mem::replace(&mut plan, next)), outcome);
            }
        }
        (plan, best)
    }

    fn with_short_values(&self, mut plan: Plan, best: Outcome, meter: &Meter) -> Outcome {
        let rounded = (1..plan.digits).map(|digits| {
            plan.digits = digits;
            self.graph.run(&plan, meter)
        });
        rounded.into_iter().find(|it| it.score >= FAILS.max(best.score - 0.25)).unwrap_or(best)
    }
}
