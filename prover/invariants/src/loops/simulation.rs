//! Random runs of a loop, in floating point, from states that satisfy what is known on entry.
//! They only ever reject candidates, so an error here costs a proof at most.

use super::{Loop, assumption};
use dlcert_algebra::Meter;
use dlcert_algebra::shape::{conjunction, free_variables};
use dlcert_numeric::{Condition, Integrator, Point, Solver, Space, Tape};
use dlcheck::syntax::{Equations, Formula, Name, Program, ProgramForm as P, Variables};
use fastrand::Rng;

const STARTS: u32 = 60;
const SHORTEST_RUN: usize = 10;
/// Beyond this size, and below its inverse square, rounding swamps the differences that matter.
const LARGEST_VALUE: f64 = 1e5;
/// A flow that moves a variable further than this is cut short.
const LONGEST_FLOW: f64 = 1e3;

/// States in which a loop was seen to start a round.
pub struct Reached {
    pub names: Variables,
    pub space: Space,
    pub states: Vec<Point>,
    /// The positions of the states that begin a run. Any other follows from the one before it.
    starts: Vec<usize>,
}

impl Reached {
    /// Most runs are short; the greater the `depth`, the longer are the few long ones.
    pub fn by(looped: &Loop, depth: u32, meter: &Meter) -> Reached {
        let known = conjunction(&looped.entry().0.iter().map(assumption).collect::<Vec<_>>());
        let names = free_variables(&known.and(looped.target));
        let space = Space::new(names.clone());
        let (mut states, mut starts) = (Vec::new(), Vec::new());
        if let Some(start) = Condition::new(&known, &space) {
            let mut runner = Runner::new(&space, meter);
            let mut lengths =
                (1..=STARTS).map(|run| SHORTEST_RUN << (run.trailing_zeros() * depth));
            lengths.try_for_each(|length| {
                starts.push(states.len());
                runner.wander(&start, looped.body, length, &mut states)
            });
        }
        Reached { names, space, states, starts }
    }

    /// The states before and after each round that was run.
    pub fn rounds(&self) -> Vec<(&Point, &Point)> {
        let later = (1..self.states.len()).filter(|at| !self.starts.contains(at));
        later.map(|at| (&self.states[at - 1], &self.states[at])).collect()
    }

    pub fn contradict(&self, candidate: &Formula) -> bool {
        Condition::new(candidate, &self.space)
            .is_some_and(|kept| self.states.iter().any(|state| kept.clearly_fails(state)))
    }
}

/// A state in the middle of a run.
#[derive(Clone)]
struct Position<'p> {
    state: Point,
    /// Variables with an arbitrary value on which no other variable depends yet.
    loose: Vec<&'p Name>,
    /// The tests that must go on passing when a loose variable moves.
    passed: Vec<&'p Formula>,
}

impl Position<'_> {
    fn at(state: Point) -> Self {
        Position { state, loose: Vec::new(), passed: Vec::new() }
    }

    /// A test cannot be repeated once one of its variables is overwritten.
    fn overwrite(&mut self, name: &Name, value: f64, space: &Space) -> Option<()> {
        if self.passed.iter().any(|test| test.mentions(name)) {
            self.loose.clear();
            self.passed.clear();
        }
        self.loose.retain(|other| *other != name);
        self.state[space.position(name)?] = value;
        Some(())
    }
}

struct Runner<'a> {
    space: &'a Space,
    meter: &'a Meter,
    solver: Solver<'a>,
    random: Rng,
}

impl<'a> Runner<'a> {
    fn new(space: &'a Space, meter: &'a Meter) -> Runner<'a> {
        let solver = Solver::new(space.dimension(), meter);
        Runner { space, meter, solver, random: Rng::with_seed(0) }
    }

    fn wander(
        &mut self,
        start: &Condition,
        body: &Program,
        length: usize,
        reached: &mut Vec<Point>,
    ) -> Option<()> {
        let guess = (0..self.space.dimension()).map(|_| self.arbitrary_value()).collect();
        let found = self.solver.find_from(guess, &[start]);
        let mut state = found.or_else(|| self.solver.find(&[start]))?;
        reached.push(state.clone());
        for _ in 0..length {
            self.meter.spend(1)?;
            let next = self.run(body, Position::at(state.clone()));
            if let Some(next) = next.filter(|at| at.state.iter().all(|x| x.abs() < LARGEST_VALUE)) {
                state = next.state;
                reached.push(state.clone());
            }
        }
        Some(())
    }

    fn arbitrary_value(&mut self) -> f64 {
        (2.0 * self.random.f64() - 1.0) * [1.0, 3.0, 10.0, 50.0][self.random.usize(..4)]
    }

    /// `None` if the run fails a test.
    fn run<'p>(&mut self, program: &'p Program, mut at: Position<'p>) -> Option<Position<'p>> {
        self.meter.spend(3)?;
        match program.form() {
            P::Assign(name, term) => {
                at.loose.retain(|other| !term.mentions(other));
                at.overwrite(name, Tape::new(term, self.space)?.value(&at.state), self.space)?;
            }
            P::AssignAny(name) => {
                at.overwrite(name, self.arbitrary_value(), self.space)?;
                at.loose.push(name);
            }
            P::Test(condition) => at = self.test(condition, at)?,
            P::Ode(equations, domain) => {
                let start = self.test(domain, at)?.state;
                at = Position::at(self.flow(equations, domain, start)?);
            }
            P::Sequence(a, b) => at = self.run(a, at).and_then(|at| self.run(b, at))?,
            P::Choice(..) => {
                let mut branches = alternatives(program);
                self.random.shuffle(&mut branches);
                at = branches.into_iter().find_map(|branch| self.run(branch, at.clone()))?;
            }
            P::Loop(body) => {
                at = (0..self.random.usize(..4)).try_fold(at, |at, _| self.run(body, at))?;
            }
            // A random run may be one that the other player would prevent.
            _ => return None,
        }
        Some(at)
    }

    fn test<'p>(&mut self, condition: &'p Formula, mut at: Position<'p>) -> Option<Position<'p>> {
        self.meter.spend(condition.extent().size)?;
        at.passed.push(condition);
        if !Condition::new(condition, self.space)?.holds(&at.state) {
            at.loose.iter().any(|name| condition.mentions(name)).then_some(())?;
            let all = conjunction(&at.passed.iter().copied().cloned().collect::<Vec<_>>());
            let loose: Vec<usize> =
                at.loose.iter().filter_map(|x| self.space.position(x)).collect();
            at.state =
                self.solver.find_moving(at.state, &loose, &[&Condition::new(&all, self.space)?])?;
        }
        Some(at)
    }

    /// Follows the ODE for a short time, or for as long as its domain allows.
    fn flow(&mut self, equations: &Equations, domain: &Formula, start: Point) -> Option<Point> {
        let domain = Condition::new(domain, self.space)?;
        let run = Integrator::new(equations, self.space)?.run(&start, &domain, self.meter);
        let states: Vec<Point> = run.into_iter().map(|(_, state)| state).collect();
        let is_moderate =
            |state: &&Point| state.iter().zip(&start).all(|(x, x0)| (x - x0).abs() < LONGEST_FLOW);
        let last = states.last().filter(is_moderate).filter(|_| self.random.bool());
        let end = last.or_else(|| self.random.choice(&states[..states.len().min(10)]));
        let snapped = |x: &f64| if x.abs() < LARGEST_VALUE.powi(-2) { 0.0 } else { *x };
        Some(end.unwrap_or(&start).iter().map(snapped).collect())
    }
}

fn alternatives(program: &Program) -> Vec<&Program> {
    match program.form() {
        P::Choice(a, b) => [alternatives(a), alternatives(b)].concat(),
        _ => vec![program],
    }
}
