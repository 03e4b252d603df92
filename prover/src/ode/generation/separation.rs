//! The semidefinite program for a barrier: a polynomial `B` that is negative at the start, positive
//! where the goal fails, and has `L B <= g * B` for a cofactor `g` that is chosen in advance.

use super::cluster::{Cluster, template};
use super::simplest_within;
use crate::algebra::{Poly, Rational, Var};
use crate::ode::flow::{Flow, assumptions};
use crate::ode::formulas::{disjuncts, normal_form};
use crate::ode::numeric::{Point, Tape};
use crate::ode::region::Region;
use crate::search::shape::{comparisons, conjuncts};
use crate::witness::sos::{Affine, Program};
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::Formula;
use std::collections::BTreeSet;

/// Values of some parameters.
pub(super) type Scenario = Vec<(Var, Rational)>;

const MOST_MONOMIALS: usize = 130;
const MOST_INITIAL_CASES: usize = 4;

/// The sets that a barrier separates, in coordinates in which they are of moderate size.
pub(super) struct Separation {
    /// Each variable of the barrier, with the centre and the unit of its coordinate.
    coordinates: Vec<(Var, Rational, Rational)>,
    rates: Vec<(Var, Poly)>,
    initial: Vec<Region>,
    failing: Region,
    domain: Region,
    /// The parameters of the rates that the barrier does not mention.
    pub parameters: Vec<Var>,
}

impl Separation {
    pub fn new(flow: &Flow, cluster: &Cluster, goal: &Formula) -> Separation {
        let (field, start) = (&flow.field, assumptions(&flow.at_start()));
        let known = assumptions(&flow.throughout());
        let failing = [conjuncts(&normal_form(goal, false)), known.clone()].concat();
        // A constant that is compared with the state may have to be part of the barrier.
        let compared = start.iter().chain([goal]).flat_map(comparisons);
        let gaps = compared.filter_map(|(a, b)| field.poly(&a.minus(b))).map(|p| p.variables());
        let own = gaps.filter(|all| cluster.variables.iter().any(|var| all.contains(var)));
        let constants = own.flatten().filter(|var| !field.evolves(*var));
        let variables: BTreeSet<Var> = cluster.variables.iter().copied().chain(constants).collect();
        let symbols = variables.iter().chain(&cluster.parameters).copied().collect();
        let landmarks = flow.landmarks(goal);
        let mut separation = Separation {
            coordinates: variables.iter().map(|var| flow.coordinate(*var, &landmarks)).collect(),
            rates: Vec::new(),
            initial: Vec::new(),
            failing: Region::default(),
            domain: Region::default(),
            parameters: cluster
                .parameters
                .iter()
                .copied()
                .filter(|var| !variables.contains(var))
                .collect(),
        };
        let region = |formulas: &[Formula], symbols| {
            Region::new(formulas, symbols, field).map(|p| separation.local(p))
        };
        let initial = cases(&start).iter().map(|case| region(case, &variables)).collect();
        let (failing, domain) = (region(&failing, &variables), region(&known, &symbols));
        let rate = |(var, _, unit): &(Var, _, Rational)| {
            Some((*var, separation.local(field.rates.get(var)?).scaled(&(Rational::ONE / unit))))
        };
        separation.rates = separation.coordinates.iter().filter_map(rate).collect();
        Separation { initial, failing, domain, ..separation }
    }

    fn local(&self, poly: &Poly) -> Poly {
        self.coordinates.iter().fold(poly.clone(), |p, (var, centre, unit)| {
            p.substitute(*var, &(&Poly::var(*var).scaled(unit) + &Poly::constant(centre.clone())))
        })
    }

    pub fn global(&self, poly: &Poly) -> Poly {
        self.coordinates.iter().fold(poly.clone(), |p, (var, centre, unit)| {
            let offset = &Poly::var(*var) - &Poly::constant(centre.clone());
            p.substitute(*var, &offset.scaled(&(Rational::ONE / unit)))
        })
    }

    /// The barrier has to hold in each scenario, for all values of the parameters left open there.
    pub fn program(
        &self,
        degree: u32,
        cofactor: &Poly,
        scenarios: &[Scenario],
    ) -> Option<(Program, Affine)> {
        let variables: Vec<Var> = self.coordinates.iter().map(|(var, ..)| *var).collect();
        let mut program = Program::default();
        let barrier = program.polynomial(&template(&variables, degree, MOST_MONOMIALS)?);
        let one = Affine::from(Poly::constant(1));
        for initial in &self.initial {
            initial.require_nonnegative(&mut program, &barrier.map(|p| -p) - &one, degree);
        }
        self.failing.require_nonnegative(&mut program, &barrier - &one, degree);
        let cofactor = self.local(cofactor);
        let decay = barrier.map(|p| {
            let changes = self.rates.iter().map(|(var, rate)| &p.derivative(*var) * rate);
            changes.fold(&cofactor * p, |sum, change| &sum - &change)
        });
        for scenario in scenarios {
            let fixed = |p: &Poly| {
                let put = |p: Poly, (var, value): &(Var, Rational)| {
                    p.substitute(*var, &Poly::constant(value.clone()))
                };
                scenario.iter().fold(p.clone(), put)
            };
            let growth = self.rates.iter().map(|(_, rate)| fixed(rate).degree()).max()?.max(1) - 1;
            self.domain.map(fixed).require_nonnegative(
                &mut program,
                decay.map(fixed),
                degree + growth,
            );
        }
        Some((program, barrier))
    }
}

/// The conjunctions into which the first few disjunctions split the formulas.
fn cases(formulas: &[Formula]) -> Vec<Vec<Formula>> {
    formulas.iter().fold(vec![Vec::new()], |cases, formula| {
        let sides = disjuncts(formula);
        if cases.len() * sides.len() > MOST_INITIAL_CASES {
            return cases;
        }
        let extended = |case: &Vec<Formula>| -> Vec<_> {
            sides.iter().map(|side| [case.clone(), conjuncts(side)].concat()).collect()
        };
        cases.iter().flat_map(extended).collect()
    })
}

impl Flow<'_> {
    /// Initial states, and states near them in which the goal fails.
    fn landmarks(&self, goal: &Formula) -> Vec<Point> {
        let initial = &self.runs().initial;
        let failing = self.conditions(&[self.throughout(), vec![Right.of(goal)]].concat());
        let (failing, mut solver) = (failing.iter().collect::<Vec<_>>(), self.solver());
        let near = initial.iter().take(3).filter_map(|state| solver.find_near(state, &failing));
        near.chain(initial.iter().cloned()).collect()
    }

    /// A centre and a unit. The origin stays where it can, as moving it fills in sparse terms.
    fn coordinate(&self, var: Var, landmarks: &[Point]) -> (Var, Rational, Rational) {
        let tape = Tape::new(&self.field.atom(var), &self.space);
        let values = tape.iter().flat_map(|tape| landmarks.iter().map(|state| tape.value(state)));
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
        let width = (high - low).max(1.0);
        if low > high {
            return (var, Rational::ZERO, Rational::ONE);
        }
        let centre = simplest_within(low - 1.5 * width, high + 1.5 * width).trunc();
        let centre =
            if centre.is_zero() { Rational::ZERO } else { simplest_within(low - 0.6, low + 0.6) };
        let doublings = (width / 4.0).log2().clamp(0.0, 60.0) as u32;
        (var, centre, Rational::from(1u64 << doublings))
    }
}
