//! The search for barrier certificates: over cofactors, scenarios and roundings.

use super::cluster::Cluster;
use super::scenarios::Scenario;
use super::separation::Separation;

use super::Study;
use super::integrals::with_integers;
use dlcert_algebra::normal::gap;
use dlcert_algebra::shape::conjunction;
use dlcert_algebra::{Poly, Rational, Var, rational_term};
use dlcert_numeric::{Condition, Point};
use dlcheck::syntax::{Formula, Relation, Term};

/// The constant cofactors, as fractions.
const COFACTORS: [(i8, u8); 7] = [(-1, 1), (-1, 4), (1, 1), (-4, 1), (0, 1), (4, 1), (-1, 16)];
/// Short coefficients are tried first, as they make short certificates.
const PRECISIONS: [u32; 4] = [7, 12, 18, 28];
/// With more symbols than this, parameters take sampled values in the semidefinite program.
const MOST_SYMBOLS: usize = 4;
const MOST_SCENARIOS: usize = 8;

/// What a barrier is asked to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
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
enum Progress<R> {
    Accepted(R),
    /// The barrier that it gives separates the sets, but the flow crosses it at this state.
    Crossed(Poly, Point),
    Failed,
}

/// Is offered a candidate with its cofactor. What it returns ends the search.
type Accept<'a, R> = &'a dyn Fn(&Formula, &Term) -> Option<R>;

impl Study<'_> {
    /// Offers barriers of this degree that keep the runs inside the goal, until one is accepted.
    pub fn barrier<R>(
        &self,
        goal: &Formula,
        cluster: &Cluster,
        degree: u32,
        role: Role,
        accept: Accept<R>,
    ) -> Option<R> {
        let separation = Separation::new(self, cluster, goal, role == Role::Enclosed)?;
        let parameters = &separation.parameters;
        let general =
            (parameters.is_empty() || cluster.symbols().len() <= MOST_SYMBOLS).then(Scenario::new);
        let sample = self.runs().initial.first().filter(|_| !parameters.is_empty());
        let sampled = sample.map(|state| self.scenario(parameters, state));
        general.into_iter().chain(sampled).find_map(|start| {
            COFACTORS.iter().find_map(|(p, q)| {
                let cofactor = Rational::from_parts((*p).into(), (*q).into());
                self.by_scenarios(
                    &Task { goal, separation: &separation, degree, cofactor },
                    &start,
                    accept,
                )
            })
        })
    }

    /// Adds the values of the parameters that defeat each barrier, until one holds for all.
    fn by_scenarios<R>(&self, task: &Task, start: &Scenario, accept: Accept<R>) -> Option<R> {
        let (mut scenarios, parameters) = (vec![start.clone()], &task.separation.parameters);
        while scenarios.len() <= MOST_SCENARIOS {
            match self.solve(task, &scenarios, accept)? {
                Progress::Accepted(result) => return Some(result),
                Progress::Crossed(barrier, state) if !start.is_empty() => {
                    let worst = self.worst_case(&barrier, parameters, state);
                    let scenario = self.scenario(parameters, &worst);
                    if scenarios.contains(&scenario) {
                        break;
                    }
                    scenarios.push(scenario);
                }
                _ => break,
            }
        }
        None
    }

    fn solve<R>(
        &self,
        task: &Task,
        scenarios: &[Scenario],
        accept: Accept<R>,
    ) -> Option<Progress<R>> {
        let separation = task.separation;
        self.meter.spend(1)?;
        let (program, unknown) = separation.program(task.degree, &task.cofactor, scenarios)?;
        let found = program.solve(self.meter)?;
        let (mut progress, mut best) = (Progress::Failed, None);
        for bits in PRECISIONS {
            let barrier = separation.global(&found.rounded(&unknown, bits));
            let Some(candidate) = self.separating(&barrier, task) else { continue };
            if let Some(crossing) = self.crossing(&candidate) {
                progress = Progress::Crossed(barrier, crossing.state);
            } else if self.keeps_cofactor(&barrier, task) {
                best = Some(candidate);
                break;
            } else {
                best.get_or_insert(candidate);
            }
        }
        // Where the flow touches the barrier, no rounding keeps it invariant.
        if best.is_none() && scenarios[0].is_empty() && matches!(progress, Progress::Crossed(..)) {
            let exact = program.solve_exactly(self.meter)?;
            best = self.separating(&separation.global(&exact.value(&unknown)), task);
        }
        let Some(candidate) = best else { return Some(progress) };
        accept(&candidate, &rational_term(&task.cofactor)).map(Progress::Accepted)
    }

    /// That the cluster's variables have about the values that they have in the state.
    pub fn at_state(&self, cluster: &Cluster, state: &Point) -> Formula {
        let fixed = |(var, value): &(Var, Rational)| {
            self.field.atom(*var).compare(Relation::Eq, &rational_term(value))
        };
        conjunction(&self.scenario(&cluster.variables, state).iter().map(fixed).collect::<Vec<_>>())
    }

    /// The goal on one side of a ridge of its polynomial, if the facts settle the other. A bound such
    /// as `x^2 <= 1` may be tight at one end, where no barrier fits in between.
    pub fn open_half(&self, goal: &Formula, cluster: &Cluster) -> Formula {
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
