//! Runs that may break a statement: symbolic execution finds a path, and exact values for it.
//! Nothing here builds a proof.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

mod execution;
pub mod falsification;
pub mod moves;
mod path;
mod search;
mod simulation;

use dlcert_algebra::shape::{modality, statements, subformulas};
use dlcert_algebra::{Meter, to_float};
use dlcert_arithmetic::{Arithmetic, State, state_text};
use dlcheck::syntax::{Formula, Program, ProgramForm as P};
use path::Path;
pub use path::{Decision, Run};
use search::{Explorer, Strategy};

/// How many steps of a simulated run are told, at each of its ends.
const STEPS_TOLD: usize = 8;
/// How many states are tried where a claim about all runs is left to the prover.
const STATES_FOR_A_CLAIM: usize = 4;
const WALKS: u64 = 2;
const SIMULATIONS: u64 = 24;

/// Offers runs on which the formula seems to fail, until `certify` makes something of one.
/// They agree with `start`, which may leave any variable open.
pub fn find_run<R>(
    formula: &Formula,
    start: &State,
    arithmetic: &Arithmetic,
    certify: &dyn Fn(Run) -> Option<R>,
) -> Option<R> {
    let meter = arithmetic.meter;
    let walks = if programs(formula).any(|program| matches!(program.form(), P::Loop(_))) {
        WALKS
    } else {
        0
    };
    (0..=walks).find_map(|seed| {
        let strategy = if seed == 0 { Strategy::Shortest } else { Strategy::Walking };
        // The search leaves some effort for the proof of what it finds.
        let mut allowed = if walks == 0 { meter.remaining() } else { meter.remaining() / 2 };
        let mut explorer = Explorer::new(formula, strategy, seed, arithmetic);
        explorer.start_in(start);
        loop {
            let before = meter.spent();
            let path = meter.within(allowed, || explorer.next_path())?;
            if let Some(found) = certified(&path, &explorer, certify) {
                return Some(found);
            }
            allowed = allowed.checked_sub(meter.spent() - before)?;
        }
    })
}

fn certified<R>(path: &Path, explorer: &Explorer, certify: &dyn Fn(Run) -> Option<R>) -> Option<R> {
    let (meter, plainest) = (explorer.meter, explorer.solution(&path.conditions)?);
    let others = (1..STATES_FOR_A_CLAIM).filter_map(|_| explorer.random_solution(path));
    let mut tried = Vec::new();
    std::iter::once(plainest).chain(others).find_map(|solution| {
        (!tried.contains(&solution)).then(|| tried.push(solution.clone()))?;
        let mut path = path.clone();
        path.commit(solution);
        let effort = meter.remaining() / if path.has_universal { 3 } else { 1 };
        meter.within(effort, || certify(path.run(meter)?))
    })
}

/// A run on which a formula fails as far as floats can tell.
pub struct Guess {
    pub start: State,
    pub words: String,
}

pub fn guess(formula: &Formula, meter: &Meter) -> Option<Guess> {
    programs(formula).find(|program| matches!(program.form(), P::Ode(..)))?;
    let (arithmetic, effort) = (Arithmetic::new(meter, Vec::new()), meter.remaining() / 6);
    let simulation = |seed| {
        let mut explorer = Explorer::new(formula, Strategy::Simulating, seed, &arithmetic);
        loop {
            let mut path = explorer.next_path()?;
            if !path.simulated.is_empty()
                && !path.has_universal
                && let Some(solution) = explorer.solution(&path.conditions)
            {
                path.commit(solution);
                return Some(path);
            }
        }
    };
    let path = (0..SIMULATIONS).find_map(|seed| meter.within(effort, || simulation(seed)))?;
    let reached: Vec<_> =
        path.simulated.iter().map(|(x, value)| format!("{x} = {value:.4}")).collect();
    let start = path.state(&path.initial, meter)?;
    let mut lines = vec![format!(
        "a floating-point simulation suggests a run that breaks the statement, which is only a guess: \
         from {} it reaches about {}",
        state_text(&start),
        reached.join(", ")
    )];
    for (program, duration, written) in &path.story {
        let value = |term| Some(format!("{:.4}", to_float(&path.exact(term, meter)?)));
        let values = written.iter().map(|(x, term)| Some(format!("{x} = {}", value(term)?)));
        let (text, values) = (quoted(program), values.collect::<Option<Vec<_>>>()?.join(", "));
        lines.push(match duration {
            Some(duration) => format!("{text} runs for time {}, to {values}", value(duration)?),
            None => format!("{} gives {values}", text.trim_end_matches(';')),
        });
    }
    if let Some(untold @ 2..) = lines.len().checked_sub(2 * STEPS_TOLD + 1) {
        lines.splice(STEPS_TOLD + 1..=STEPS_TOLD + untold, [format!("{untold} more steps")]);
    }
    Some(Guess { start, words: lines.join("\n  ") })
}

/// Longer formulas and programs are cut short.
pub fn quoted(syntax: &impl ToString) -> String {
    let text = syntax.to_string();
    match text.char_indices().nth(160) {
        Some((end, _)) => format!("{} ...", &text[..end]),
        None => text,
    }
}

fn programs(formula: &Formula) -> impl Iterator<Item = &Program> {
    subformulas(formula)
        .into_iter()
        .filter_map(modality)
        .flat_map(|(program, _)| statements(program))
}
