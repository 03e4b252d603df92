//! Counterexamples, with certificates: symbolic execution finds a run and exact values for it, and
//! a proof then follows that run from state to state.

mod execution;
mod moves;
mod narration;
mod path;
mod replay;
mod search;
mod simulation;
#[cfg(test)]
mod soundness;
#[cfg(test)]
mod tests;

use dlcert_algebra::Meter;
use dlcert_algebra::shape::{modality, statements, subformulas};
use dlcert_arithmetic::{Arithmetic, state_text};
use dlcert_formats::Proof;
use dlcheck::syntax::{Formula, Program, ProgramKind as P};
use path::Path;
use replay::replay;
use search::{Explorer, Strategy};

/// How many states are tried where a claim about all runs is left to the prover.
const STATES_FOR_A_CLAIM: usize = 4;
const WALKS: u64 = 2;
const SIMULATIONS: u64 = 24;

/// A proof that the formula is false in some state, and the run that shows it, in words.
pub(crate) fn refute(formula: &Formula, meter: &Meter) -> Option<(Proof, Vec<String>)> {
    let arithmetic = Arithmetic::new(meter, Vec::new());
    let walks = if programs(formula).any(|program| matches!(program.kind(), P::Loop(_))) {
        WALKS
    } else {
        0
    };
    (0..=walks).find_map(|seed| {
        let strategy = if seed == 0 { Strategy::Shortest } else { Strategy::Walking };
        // The search leaves some effort for the proof of what it finds.
        let mut allowed = if walks == 0 { meter.remaining() } else { meter.remaining() / 2 };
        let mut explorer = Explorer::new(formula, strategy, seed, &arithmetic);
        loop {
            let before = meter.spent();
            let path = meter.within(allowed, || explorer.next_path())?;
            if let Some(found) = certified(formula, &path, &explorer) {
                return Some(found);
            }
            allowed = allowed.checked_sub(meter.spent() - before)?;
        }
    })
}

fn certified(formula: &Formula, path: &Path, explorer: &Explorer) -> Option<(Proof, Vec<String>)> {
    let (meter, plainest) = (explorer.meter, explorer.solution(&path.conditions)?);
    let others = (1..STATES_FOR_A_CLAIM).filter_map(|_| explorer.random_solution(path));
    let mut tried = Vec::new();
    std::iter::once(plainest).chain(others).find_map(|solution| {
        (!tried.contains(&solution)).then(|| tried.push(solution.clone()))?;
        let mut path = path.clone();
        path.commit(solution);
        let effort = meter.remaining() / if path.has_universal { 3 } else { 1 };
        meter.within(effort, || replay(formula, path.run(meter)?, explorer.arithmetic))
    })
}

/// Where only simulation in floats finds the formula false: what it found, in words.
pub(crate) fn guess(formula: &Formula, meter: &Meter) -> Option<String> {
    programs(formula).find(|program| matches!(program.kind(), P::Ode(..)))?;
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
    Some(format!(
        "a floating-point simulation suggests that the statement is false: from {} it reaches about {}",
        state_text(&path.state(&path.initial, meter)?),
        reached.join(", ")
    ))
}

fn programs(formula: &Formula) -> impl Iterator<Item = &Program> {
    subformulas(formula)
        .into_iter()
        .filter_map(modality)
        .flat_map(|(program, _)| statements(program))
}
