//! The search for barrier certificates: over cofactors, scenarios and roundings.

use super::cluster::Cluster;
use super::scenarios::Scenario;
use super::separation::Separation;

use super::integrals::with_integers;
use crate::ode::flow::Flow;
use crate::ode::saturation::Saturation;
use dlcert_algebra::normal::gap;
use dlcert_algebra::shape::{conjunction, conjuncts};
use dlcert_algebra::{Poly, Rational, Var, rational_term};
use dlcert_formats::Proof;
use dlcert_numeric::{Condition, Point};
use dlcheck::syntax::{Formula, Relation};

/// The constant cofactors, as fractions.
const COFACTORS: [(i8, u8); 7] = [(-1, 1), (-1, 4), (1, 1), (-4, 1), (0, 1), (4, 1), (-1, 16)];
/// Short coefficients are tried first, as they make short certificates.
const PRECISIONS: [u32; 4] = [7, 12, 18, 28];
/// With more symbols than this, parameters take sampled values in the semidefinite program.
const MOST_SYMBOLS: usize = 4;
const MOST_SCENARIOS: usize = 8;

/// How many times in a row a barrier cuts off states at which the flow leaves a goal.
const MOST_EXCLUSIONS: usize = 5;

/// What a barrier is asked to do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::ode) enum Role {
    /// To imply a goal.
    Global,
    /// To imply a goal, together with an ellipsoid that it keeps the runs in.
    Enclosed,

    /// To cut off states at which the flow leaves a goal, so that the goal becomes invariant.
    Auxiliary,
}

/// One search for a barrier.
struct Task<'t> {
    goal: &'t Formula,
    separation: &'t Separation,
    degree: u32,
    cofactor: Rational,
}

/// What one semidefinite program has led to.
enum Progress {
    Invariant,
    /// The barrier that it gives separates the sets, but the flow crosses it at this state.
    Crossed(Poly, Point),
    Failed,
}

impl Saturation<'_> {
    /// Looks for barriers of this degree for each goal that is open.
    pub fn separate(&mut self, role: Role, degree: u32) -> Option<Proof> {
        for goal in self.open.clone() {
            let flow = &self.flow;
            if !self.open.contains(&goal) || !flow.changes(&goal) || flow.simulation_leaves(&goal) {
                continue;
            }
            let (cluster, smooth) = (Cluster::of(&goal, flow), flow.without_kinks(&goal));
            for part in conjuncts(&smooth) {
                if role == Role::Auxiliary {
                    self.exclude_crossings(&part, &cluster, degree);
                } else if self.flow.is_news(&part) {
                    self.find_barrier(
                        &self.flow.open_half(&part, &cluster),
                        &cluster,
                        degree,
                        role,
                    );
                }
            }
            self.adopt(Vec::new());
            if let Some(proof) = self.conclude_with_goals() {
                return Some(proof);
            }
        }
        None
    }

    /// Cuts off the whole place at which the flow leaves the goal, or else one state of it.
    fn exclude_crossings(&mut self, goal: &Formula, cluster: &Cluster, degree: u32) {
        for _ in 0..MOST_EXCLUSIONS {
            let Some(crossing) = self.flow.crossing(goal) else { return };
            let fixed = |(var, value): &(Var, Rational)| {
                self.flow.field.atom(*var).compare(Relation::Eq, &rational_term(value))
            };
            let state = self.flow.scenario(&cluster.variables, &crossing.state);
            let state = conjunction(&state.iter().map(fixed).collect::<Vec<_>>());
            let mut cuts_off =
                |bad: Formula| self.find_barrier(&bad.negation(), cluster, degree, Role::Auxiliary);
            if !cuts_off(crossing.place) && !cuts_off(state) {
                return;
            }
        }
    }

    fn find_barrier(&mut self, goal: &Formula, cluster: &Cluster, degree: u32, role: Role) -> bool {
        let Some(separation) = Separation::new(&self.flow, cluster, goal, role == Role::Enclosed)
        else {
            return false;
        };
        let parameters = &separation.parameters;
        let general =
            (parameters.is_empty() || cluster.symbols().len() <= MOST_SYMBOLS).then(Scenario::new);
        let sample = self.flow.runs().initial.first().filter(|_| !parameters.is_empty());
        let sampled = sample.map(|state| self.flow.scenario(parameters, state));
        general.into_iter().chain(sampled).any(|start| {
            COFACTORS.iter().any(|(p, q)| {
                let cofactor = Rational::from_parts((*p).into(), (*q).into());
                self.by_scenarios(&Task { goal, separation: &separation, degree, cofactor }, &start)
            })
        })
    }

    /// Adds the values of the parameters that defeat each barrier, until one holds for all.
    fn by_scenarios(&mut self, task: &Task, start: &Scenario) -> bool {
        let (mut scenarios, parameters) = (vec![start.clone()], &task.separation.parameters);
        while scenarios.len() <= MOST_SCENARIOS {
            match self.solve(task, &scenarios).unwrap_or(Progress::Failed) {
                Progress::Invariant => return true,
                Progress::Crossed(barrier, state) if !start.is_empty() => {
                    let worst = self.flow.worst_case(&barrier, parameters, state);
                    let scenario = self.flow.scenario(parameters, &worst);
                    if scenarios.contains(&scenario) {
                        break;
                    }
                    scenarios.push(scenario);
                }
                _ => break,
            }
        }
        false
    }

    fn solve(&mut self, task: &Task, scenarios: &[Scenario]) -> Option<Progress> {
        let (flow, separation) = (&self.flow, task.separation);
        flow.meter.spend(1)?;
        let (program, unknown) = separation.program(task.degree, &task.cofactor, scenarios)?;
        let found = program.solve(flow.meter)?;
        let (mut progress, mut best) = (Progress::Failed, None);
        for bits in PRECISIONS {
            let barrier = separation.global(&found.rounded(&unknown, bits));
            let Some(candidate) = flow.separating(&barrier, task) else { continue };
            if let Some(crossing) = flow.crossing(&candidate) {
                progress = Progress::Crossed(barrier, crossing.state);
            } else if flow.keeps_cofactor(&barrier, task) {
                best = Some(candidate);
                break;
            } else {
                best.get_or_insert(candidate);
            }
        }
        // Where the flow touches the barrier, no rounding keeps it invariant.
        if best.is_none() && scenarios[0].is_empty() && matches!(progress, Progress::Crossed(..)) {
            let exact = program.solve_exactly(flow.meter)?;
            best = flow.separating(&separation.global(&exact.value(&unknown)), task);
        }
        let Some(candidate) = best else { return Some(progress) };
        let hinted = std::mem::replace(&mut self.cofactors, vec![rational_term(&task.cofactor)]);
        let is_invariant = self.attempt(&candidate);
        self.cofactors = hinted;
        is_invariant.then_some(Progress::Invariant)
    }
}

impl Flow<'_> {
    /// The goal on one side of a ridge of its polynomial, if the facts settle the other. A bound such
    /// as `x^2 <= 1` may be tight at one end, where no barrier fits in between.
    fn open_half(&self, goal: &Formula, cluster: &Cluster) -> Formula {
        let p = gap(goal).and_then(|(p, _)| self.field.poly(&p)).unwrap_or_default();
        let slopes = cluster
            .variables
            .iter()
            .map(|var| p.derivative(*var))
            .filter(|slope| slope.degree() == 1);
        let halves = slopes.flat_map(|slope| {
            let [left, right] = [Relation::Ge, Relation::Lt]
                .map(|side| goal.or(&self.field.term(&slope).compare_zero(side)));
            [(left.clone(), right.clone()), (right, left)]
        });
        halves
            .into_iter()
            .find(|(settled, _)| !self.is_news(settled))
            .map_or(goal.clone(), |(_, open)| open)
    }

    /// `B <= 0` and the enclosure, if they seem to hold at first and to imply the goal.
    fn separating(&self, barrier: &Poly, task: &Task) -> Option<Formula> {
        let below = self.field.term(&with_integers(barrier)).compare_zero(Relation::Le);
        let candidate =
            task.separation.enclosure.iter().fold(below, |p, ellipsoid| p.and(ellipsoid));
        let separates =
            self.seems_initial(&candidate) && !self.is_news(&candidate.implies(task.goal));
        separates.then_some(candidate)
    }

    /// Whether rounding seems to have kept `L B <= g * B`, which has a simple witness.
    fn keeps_cofactor(&self, barrier: &Poly, task: &Task) -> bool {
        let excess = &self.field.lie(barrier).unwrap_or_default() - &barrier.scaled(&task.cofactor);
        let kept = self.field.term(&excess).compare_zero(Relation::Le);
        let kept =
            task.separation.enclosure.iter().fold(kept, |p, ellipsoid| ellipsoid.implies(&p));
        let (Some(broken), (inside, _)) =
            (Condition::new(&kept.negation(), &self.space), self.inside(&kept))
        else {
            return true;
        };
        // A miss here costs a long search for a witness, so floats get several tries.
        let (wanted, mut solver) = (Vec::from_iter(inside.iter().chain([&broken])), self.solver());
        (0..task.degree).all(|_| solver.find(&wanted).is_none())
    }
}
