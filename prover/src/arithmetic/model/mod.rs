//! Solutions of polynomial constraints: found in floats, and then made exact.

mod descent;
mod rounding;

use super::constraint::{Constraint, connect};
use crate::algebra::Var;
use crate::meter::Meter;
use descent::Descent;
pub(super) use rounding::{Values, exact_solution, simple_numbers};

/// A float for every atom. One that was never set has a value that is in no way special.
#[derive(Clone, Default)]
pub(super) struct Point(Vec<f64>);

impl Point {
    pub fn get(&self, x: Var) -> f64 {
        self.0.get(x as usize).copied().unwrap_or_else(|| unremarkable(x))
    }

    pub fn set(&mut self, x: Var, value: f64) {
        let known = self.0.len() as Var;
        self.0.extend((known..=x).map(unremarkable));
        self.0[x as usize] = value;
    }

    pub fn satisfies(&self, constraint: &Constraint) -> bool {
        constraint.accepts(constraint.measure(|x| self.get(x)))
    }

    /// Gives the variables random values, of a size that depends on the seed. Each odd seed mirrors
    /// the one before it, so that both signs are tried.
    pub fn scatter(&mut self, variables: impl IntoIterator<Item = Var>, seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed / 2);
        let reach = [2.0, 1.0, 6.0, 0.3, 40.0][seed as usize % 5];
        for x in variables {
            let size = reach * (0.05 + random.f64()) * (0.3 + random.f64());
            self.set(x, if random.bool() == seed.is_multiple_of(2) { -size } else { size });
        }
    }

    /// Moves to a solution, from here or else from some random starts. If it finds none, it ends
    /// where the first try came closest.
    pub fn settle(&mut self, constraints: &[&Constraint], restarts: u64, meter: &Meter) -> bool {
        let size: usize = constraints.iter().map(|constraint| constraint.terms.len()).sum();
        if meter.spend(1 + size as u64 / 16).is_none() {
            return false;
        }
        let mut affected: Vec<bool> = constraints.iter().map(|c| !self.satisfies(c)).collect();
        if !affected.contains(&true) {
            return true;
        }
        connect(constraints, &mut affected);
        let part = constraints.iter().zip(affected).filter(|(_, affected)| *affected);
        let descent = Descent::new(part.map(|(constraint, _)| *constraint).collect(), meter);
        descent.run(self)
            || (0..restarts).any(|seed| {
                let mut start = self.clone();
                start.scatter(descent.variables.iter().copied(), seed);
                let solved = descent.run(&mut start);
                if solved {
                    *self = start;
                }
                solved
            })
    }
}

fn unremarkable(x: Var) -> f64 {
    0.6 + (f64::from(x + 1) * 0.618_033_988_749_895).fract()
}
