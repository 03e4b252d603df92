//! The semidefinite program for a barrier: a polynomial `B` that is negative at the start, positive
//! where the goal fails, and has `L B <= g * B` for a number `g` that is chosen in advance.

use super::Study;
use super::cluster::Cluster;
use super::coordinates::Coordinate;
use super::integrals::with_integers;
use super::scenarios::Scenario;
use dlcert_algebra::normal::{disjuncts, normal_form};
use dlcert_algebra::templates::{monomial_count, template};
use dlcert_algebra::{Poly, Rational, Var, lie};
use dlcert_tactics::invariance::assumptions;

use super::region::Region;
use dlcert_algebra::shape::{comparisons, conjuncts};
use dlcert_numeric::sos::{Affine, Program};

use dlcheck::sequent::Signed;
use dlcheck::syntax::{Formula, Relation};
use std::collections::BTreeSet;

const MOST_MONOMIALS: usize = 130;
const MOST_RATE_MONOMIALS: usize = 2500;
const MOST_INITIAL_CASES: usize = 4;

/// The sets that a barrier separates, in coordinates in which they are of moderate size.
#[derive(Default)]
pub(super) struct Separation {
    /// One for each variable of the barrier.
    coordinates: Vec<Coordinate>,
    rates: Vec<(Var, Poly)>,
    initial: Vec<Region>,
    /// Where the goal fails, and the surface of the enclosure.
    failing: Vec<Region>,
    /// An ellipsoid around the simulated runs. If there is one, nothing is asked of the barrier outside.
    pub enclosure: Option<Formula>,
    domain: Region,
    /// The parameters of the rates that the barrier does not mention.
    pub parameters: Vec<Var>,
}

impl Separation {
    /// `None` if the rates are too large, or an enclosure is asked for and the runs suggest none.
    pub fn new(
        flow: &Study,
        cluster: &Cluster,
        goal: &Formula,
        is_enclosed: bool,
    ) -> Option<Separation> {
        let approximated = |hypotheses: &[Signed]| -> Vec<Formula> {
            assumptions(hypotheses).iter().map(|it| flow.approximated(it)).collect()
        };
        let (field, start) = (&flow.field, approximated(&flow.at_start()));
        let (exact, goal) = (goal, &flow.approximated(goal));
        // A constant that is compared with the state may have to be part of the barrier.
        let compared = start.iter().chain([goal]).flat_map(comparisons);
        let gaps = compared.filter_map(|(a, b)| field.poly(&a.minus(b))).map(|p| p.variables());
        let own = gaps.filter(|all| cluster.variables.iter().any(|var| all.contains(var)));
        let constants = own.flatten().filter(|var| !field.evolves(*var));
        let variables: BTreeSet<Var> = cluster.variables.iter().copied().chain(constants).collect();
        let symbols = variables.iter().chain(&cluster.parameters).copied().collect();
        let is_small = |rate: &&Poly| {
            monomial_count(cluster.variables.len(), rate.degree()) <= MOST_RATE_MONOMIALS
        };
        if !cluster.rates(flow).iter().all(is_small) {
            return None;
        }
        let coordinates = match is_enclosed {
            true => flow.axes(cluster).filter(|axes| axes.len() == variables.len())?,
            false => {
                let landmarks = flow.landmarks(exact);
                variables.iter().map(|var| flow.coordinate(*var, &landmarks)).collect()
            }
        };
        let parameters = cluster.parameters.iter().copied().filter(|var| !variables.contains(var));
        let mut separation =
            Separation { coordinates, parameters: parameters.collect(), ..Separation::default() };
        let norm = variables.iter().fold(Poly::constant(-1), |sum, x| &sum + &Poly::var(*x).pow(2));
        let ellipsoid = is_enclosed.then(|| field.term(&with_integers(&separation.global(&norm))));
        let enclosure = ellipsoid.as_ref().map(|p| p.compare_zero(Relation::Le));
        let known = approximated(&flow.throughout());
        let region = |formulas: &[Formula], symbols| {
            Region::new(formulas, symbols, field).map(|p| separation.local(p))
        };
        let inside: Vec<Formula> = known.iter().cloned().chain(enclosure.clone()).collect();
        let surface = ellipsoid.map(|p| [known, vec![p.compare_zero(Relation::Eq)]].concat());
        let failing = [conjuncts(&normal_form(goal, false)), inside.clone()].concat();
        let failing =
            [failing].into_iter().chain(surface).map(|set| region(&set, &variables)).collect();
        let initial = cases(&start).iter().map(|case| region(case, &variables)).collect();
        let domain = region(&inside, &symbols);
        let rate = |(var, _, unit): &(Var, _, Rational)| {
            Some((
                *var,
                separation.local(&flow.approximated_rate(*var)?).scaled(&(Rational::ONE / unit)),
            ))
        };
        separation.rates = separation.coordinates.iter().filter_map(rate).collect();
        Some(Separation { initial, failing, enclosure, domain, ..separation })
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
        cofactor: &Rational,
        scenarios: &[Scenario],
    ) -> Option<(Program, Affine)> {
        let mut program = Program::default();
        let variables: Vec<Var> = self.coordinates.iter().map(|(var, ..)| *var).collect();
        let barrier = program.polynomial(&template(&variables, degree, MOST_MONOMIALS)?);
        let one = Affine::from(Poly::constant(1));
        for initial in &self.initial {
            initial.require_nonnegative(&mut program, &barrier.map(|p| -p) - &one, degree)?;
        }
        for failing in &self.failing {
            failing.require_nonnegative(&mut program, &barrier - &one, degree)?;
        }

        let decay = barrier.map(|p| &p.scaled(cofactor) - &self.lie(p));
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
            )?;
        }
        Some((program, barrier))
    }

    fn lie(&self, poly: &Poly) -> Poly {
        let rate = |x| self.rates.iter().find(|(var, _)| *var == x).map(|(_, rate)| rate.clone());
        lie::derivative(poly, |x| Some(rate(x).unwrap_or_default())).unwrap_or_default()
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
