//! The search for barrier certificates: over cofactors, scenarios and roundings.

use super::cluster::Cluster;
use super::separation::{Scenario, Separation};
use super::simplest_within;
use crate::algebra::{Poly, Rational, Var};
use crate::ode::flow::Flow;
use crate::ode::numeric::{Condition, Point, Tape};
use crate::ode::saturation::Saturation;
use crate::witness::sos::{Affine, Program};
use dlcert_formats::Proof;
use dlcheck::syntax::{Formula, Relation};

/// The constant cofactors, as fractions.
const COFACTORS: [(i8, u8); 7] = [(-1, 1), (-1, 4), (1, 1), (-4, 1), (0, 1), (4, 1), (-1, 16)];
/// Short coefficients are tried first, as they make short certificates.
const PRECISIONS: [u32; 4] = [7, 12, 18, 28];
/// With more symbols than this, parameters take sampled values in the semidefinite program.
const MOST_SYMBOLS: usize = 4;
const MOST_SCENARIOS: usize = 8;

/// What one semidefinite program has led to.
enum Progress {
    Invariant,
    /// The barrier that it gives separates the sets, but the flow crosses it at this state.
    Crossed(Poly, Point),
    Failed,
}

impl Saturation<'_> {
    /// Looks for a barrier of this degree for each goal that is open.
    pub fn separate(&mut self, degree: u32) -> Option<Proof> {
        for goal in self.open.clone() {
            let flow = &self.flow;
            if !self.open.contains(&goal) || !flow.changes(&goal) || flow.simulation_leaves(&goal) {
                continue;
            }
            let cluster = Cluster::of(&goal, flow);
            let separation = Separation::new(flow, &cluster, &goal);
            let mut starts = Vec::new();
            if separation.parameters.is_empty() || cluster.symbols().len() <= MOST_SYMBOLS {
                starts.push(Scenario::new());
            }
            if let Some(state) =
                flow.runs().initial.first().filter(|_| !separation.parameters.is_empty())
            {
                starts.push(flow.scenario(&separation.parameters, state));
            }
            let cofactors =
                COFACTORS.map(|(p, q)| Poly::constant(Rational::from_parts(p.into(), q.into())));
            let mut tries =
                starts.iter().flat_map(|start| cofactors.iter().map(move |g| (start, g)));
            if tries.any(|(start, g)| self.by_scenarios(&goal, &separation, degree, g, start))
                && let Some(proof) = self.conclude()
            {
                return Some(proof);
            }
        }
        None
    }

    /// Adds the values of the parameters that defeat each barrier, until one holds for all.
    fn by_scenarios(
        &mut self,
        goal: &Formula,
        separation: &Separation,
        degree: u32,
        cofactor: &Poly,
        start: &Scenario,
    ) -> bool {
        self.cofactors.push(self.flow.field.term(cofactor));
        let mut scenarios = vec![start.clone()];
        let is_found = loop {
            let Some(program) = separation.program(degree, cofactor, &scenarios) else {
                break false;
            };
            match self.solve(goal, separation, &program, start.is_empty()) {
                Progress::Invariant => break true,
                Progress::Crossed(barrier, state) if scenarios.len() < MOST_SCENARIOS => {
                    let worst = self.flow.worst_case(&barrier, &separation.parameters, state);
                    let scenario = self.flow.scenario(&separation.parameters, &worst);
                    if start.is_empty() || scenarios.contains(&scenario) {
                        break false;
                    }
                    scenarios.push(scenario);
                }
                _ => break false,
            }
        };
        self.cofactors.pop();
        is_found
    }

    fn solve(
        &mut self,
        goal: &Formula,
        separation: &Separation,
        (program, barrier): &(Program, Affine),
        is_general: bool,
    ) -> Progress {
        let meter = self.flow.meter;
        let Some(found) = program.solve(meter) else { return Progress::Failed };
        let mut progress = Progress::Failed;
        for bits in PRECISIONS {
            let rounded = separation.global(&found.rounded(barrier, bits));
            progress = match self.flow.separating(&rounded, goal) {
                None => Progress::Failed,
                Some(candidate) => match self.flow.crossing(&rounded) {
                    Some(state) => Progress::Crossed(rounded, state),
                    None if self.attempt(&candidate) => return Progress::Invariant,
                    None => Progress::Failed,
                },
            };
        }
        // Where the flow touches the barrier, no rounding keeps it invariant.
        if is_general
            && matches!(progress, Progress::Crossed(..))
            && let Some(exact) = program.solve_exactly(meter)
            && let Some(candidate) =
                self.flow.separating(&separation.global(&exact.value(barrier)), goal)
            && self.attempt(&candidate)
        {
            return Progress::Invariant;
        }
        progress
    }
}

impl Flow<'_> {
    /// `B <= 0` with integer coefficients, if it seems to hold at first and to imply the goal.
    fn separating(&self, barrier: &Poly, goal: &Formula) -> Option<Formula> {
        let scaled = barrier.scaled(&(Rational::ONE / barrier.content()));
        let candidate = self.field.term(&scaled).compare_zero(Relation::Le);
        let kept = Condition::new(&candidate, &self.space)?;
        let separates = self.runs().initial.iter().all(|state| kept.holds(state))
            && !self.is_news(&candidate.implies(goal));
        separates.then_some(candidate)
    }

    /// A state at which the barrier is zero and rises.
    fn crossing(&self, barrier: &Poly) -> Option<Point> {
        let rises = self.field.term(&self.field.lie(barrier)?).compare_zero(Relation::Gt);
        let crossing = self.field.term(barrier).compare_zero(Relation::Eq).and(&rises);
        self.find(&self.inside(&crossing).0, &crossing)
    }

    /// Moves one parameter after the other, as far as it may go, to make the barrier rise faster.
    fn worst_case(&self, barrier: &Poly, parameters: &[Var], mut state: Point) -> Point {
        let rate = self.field.term(&self.field.lie(barrier).unwrap_or_default());
        let Some(tape) = Tape::new(&rate, &self.space) else { return state };
        let limits = self.conditions(&self.throughout());
        let names = parameters.iter().flat_map(|var| self.field.atom(*var).variables());
        for position in names.filter_map(|name| self.space.position(&name)) {
            let mut stride =
                (1.0 + state[position].abs()).copysign(tape.gradient(&state)[position]);
            let binding: Vec<_> = limits.iter().filter(|limit| limit.holds(&state)).collect();
            for _ in 0..20 {
                let before = state[position];
                state[position] += stride;
                if !binding.iter().all(|limit| limit.holds(&state)) {
                    state[position] = before;
                }
                stride /= 2.0;
            }
        }
        state
    }

    fn scenario(&self, parameters: &[Var], state: &[f64]) -> Scenario {
        let value = |var: &Var| {
            let value = Tape::new(&self.field.atom(*var), &self.space)?.value(state);
            let room = 1e-4 * value.abs() + 1e-9;
            Some((*var, simplest_within(value - room, value + room)))
        };
        parameters.iter().filter_map(value).collect()
    }
}
