//! Seeded simulations of the corpus's stochastic models stay under their certified bounds.
#![allow(clippy::disallowed_methods, reason = "no certificate depends on these floats")]

use dlcheck::certificate::Statement;
use dlcheck::logics::parts;
use dlcheck::record::Field::{self, List, Text, Word};
use dlcheck::syntax::{Term, TermKind as T};
use fastrand::Rng;
use std::collections::HashMap;

const RUNS: usize = 2_000;
const TIME_STEP: f64 = 0.004;

type State = HashMap<String, f64>;

fn value(term: &Term, state: &State) -> f64 {
    let of = |part| value(part, state);
    match term.kind() {
        T::Var(x) => state.get(x.as_str()).copied().unwrap_or(0.0),
        T::Num(digits) => digits.as_str().parse().unwrap(),
        T::Neg(a) => -of(a),
        T::Add(a, b) => of(a) + of(b),
        T::Sub(a, b) => of(a) - of(b),
        T::Mul(a, b) => of(a) * of(b),
        T::Div(a, b) => of(a) / of(b),
        T::Pow(a, n) => of(a).powi(*n as i32),
        other => panic!("no model uses {other:?}"),
    }
}

fn holds(formula: &Field, state: &State) -> bool {
    match parts(formula).as_slice() {
        [Word("and"), p, q] => holds(p, state) && holds(q, state),
        [Word("<"), Field::Term(a), Field::Term(b)] => value(a, state) < value(b, state),
        [Word("<="), Field::Term(a), Field::Term(b)] => value(a, state) <= value(b, state),
        other => panic!("no model uses {other:?}"),
    }
}

struct Run<'a> {
    rng: &'a mut Rng,
    state: State,
    measured: &'a Term,
    highest: f64,
}

impl Run<'_> {
    fn observe(&mut self) {
        self.highest = self.highest.max(value(self.measured, &self.state));
    }

    fn execute(&mut self, program: &Field) {
        match parts(program).as_slice() {
            [Word("assign"), Text(x), Field::Term(e)] => {
                self.state.insert(x.to_string(), value(e, &self.state));
            }
            [Word("uniform"), Text(x)] => {
                self.state.insert(x.to_string(), self.rng.f64());
            }
            [Word("sequence"), a, b] => [a, b].into_iter().for_each(|part| self.execute(part)),
            [Word("mix"), Field::Term(weight), a, _, b] => {
                let is_first = self.rng.f64() < value(weight, &self.state);
                self.execute(if is_first { a } else { b });
            }
            [Word("sde"), List(increments), domain] => {
                while holds(domain, &self.state) {
                    self.step(increments);
                    self.observe();
                }
            }
            other => panic!("no model uses {other:?}"),
        }
    }

    /// One step of the Euler-Maruyama method, with a single Brownian motion.
    fn step(&mut self, increments: &[Field]) {
        let normal = (-2.0 * (1.0 - self.rng.f64()).ln()).sqrt()
            * (std::f64::consts::TAU * self.rng.f64()).cos();
        let before = self.state.clone();
        for increment in increments {
            let record = parts(increment);
            let [_, Text(x), Field::Term(drift), List(noise)] = record.as_slice() else {
                unreachable!()
            };
            let spread =
                if let [_, Field::Term(e)] = noise.as_slice() { value(e, &before) } else { 0.0 };
            *self.state.entry(x.to_string()).or_default() +=
                value(drift, &before) * TIME_STEP + spread * normal * TIME_STEP.sqrt();
        }
    }
}

/// The frequency from the state in which every variable is 0, and the certified bound.
fn simulate(file: &str, runs: usize) -> (f64, f64) {
    let bytes =
        std::fs::read(format!("{}/../corpus/sdl/{file}.dlc", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let verified = dlcheck::check(&bytes, &dlcheck::Limits::default()).unwrap();
    let Statement::Extended(statement) = &verified.certificate().statement else { unreachable!() };
    let whole = parts(statement.formula());
    let record = if whole[0] == Word("imply") { parts(&whole[2]) } else { whole.clone() };
    let [_, program, Field::Term(measured), Field::Term(level), Field::Term(bound)] =
        record.as_slice()
    else {
        unreachable!()
    };
    let mut rng = Rng::with_seed(5);
    let reaches = |_: &usize| {
        let mut run = Run { rng: &mut rng, state: State::new(), measured, highest: f64::MIN };
        run.execute(program);
        run.observe();
        run.highest >= value(level, &run.state)
    };
    ((0..runs).filter(reaches).count() as f64 / runs as f64, value(bound, &State::new()))
}

#[test]
fn a_loose_bound_is_above_a_frequency_that_is_not_zero() {
    let (frequency, bound) =
        simulate("diffusion/A-noisy-controller-stays-near-its-set-point", RUNS);
    assert!(0.0 < frequency && frequency < bound, "{frequency} {bound}");
}

#[test]
fn a_tight_bound_is_the_frequency_within_three_standard_errors() {
    for (file, runs) in [
        ("diffusion/Brownian-motion-leaves-at-the-top", RUNS / 10),
        ("choice/Two-coins", RUNS),
        ("choice/A-uniform-variable", RUNS),
    ] {
        let (frequency, bound) = simulate(file, runs);
        let error = (bound * (1.0 - bound) / runs as f64).sqrt();
        assert!((frequency - bound).abs() < 3.0 * error, "{file}: {frequency} {bound}");
    }
}
