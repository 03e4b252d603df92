//! Solutions of polynomial constraints: found in floats, and then made exact.

mod descent;
mod jumps;
mod roots;
mod rounding;

use super::constraint::Constraint;
use descent::Descent;
use dlcert_algebra::Known;
use dlcert_algebra::Meter;
use dlcert_algebra::Var;
pub(super) use roots::real_roots;
pub(super) use rounding::{Values, exact_solution, simple_numbers};
use std::collections::BTreeSet;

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

    /// Moves to a solution, from here or else from some other starts. If it finds none, it ends
    /// where the first try came closest.
    pub fn settle(&mut self, constraints: &[&Constraint], restarts: u64, meter: &Meter) -> bool {
        let size: usize = constraints.iter().map(|constraint| constraint.poly.terms().len()).sum();
        if meter.spend(1 + size as u64 / 12).is_none() {
            return false;
        }
        if constraints.iter().all(|constraint| self.satisfies(constraint)) {
            return true;
        }
        let (pinned, mut rest) = self.pin(constraints);
        // Each part that shares no free variable with the others is solved on its own.
        while let Some(broken) = rest.iter().position(|constraint| !self.satisfies(constraint)) {
            let (part, variables) = connected_part(rest.remove(broken), &mut rest, &pinned);
            if variables.is_empty() || !self.solve(&Descent::new(part, variables, meter), restarts)
            {
                return false;
            }
        }
        true
    }

    fn solve(&mut self, descent: &Descent, restarts: u64) -> bool {
        let attempt = |seed: u64, stuck: &Point| {
            let mut start = stuck.clone();
            match seed.checked_sub(1) {
                None => descent.jump(&mut start)?,
                Some(seed) => start.scatter(descent.variables.iter().copied(), seed),
            }
            descent.run(&mut start).then_some(start)
        };
        descent.run(self) || {
            let solution =
                (0..=restarts).filter(|_| restarts > 0).find_map(|seed| attempt(seed, self));
            solution.map(|solution| *self = solution).is_some()
        }
    }

    /// Sets the variables that equations leave no choice for, as they do for most parameters.
    /// Returns those, and the constraints but for those equations.
    pub fn pin<'c>(
        &mut self,
        constraints: &[&'c Constraint],
    ) -> (BTreeSet<Var>, Vec<&'c Constraint>) {
        let (mut pinned, mut rest) = (BTreeSet::new(), constraints.to_vec());
        loop {
            let before = rest.len();
            rest.retain(|constraint| {
                let mut open = constraint.variables.iter().filter(|x| !pinned.contains(*x));
                let (Known::Zero, Some(&x), None) = (constraint.known, open.next(), open.next())
                else {
                    return true;
                };
                if constraint.poly.degree_in(x) != 1 {
                    return true;
                }
                let at = |value| constraint.measure(|y| if y == x { value } else { self.get(y) });
                let (offset, size) = at(0.0);
                // A step as long as the other terms are large keeps the slope from drowning in them.
                let slope = (at(1.0 + size).0 - offset) / (1.0 + size);
                // Where terms cancel, a float cannot tell a small coefficient from zero.
                let offset = if offset.abs() <= 1e-9 * size { 0.0 } else { offset };
                if slope.abs() <= 1e-9 {
                    return true;
                }
                self.set(x, -offset / slope);
                !pinned.insert(x)
            });
            if rest.len() == before {
                return (pinned, rest);
            }
        }
    }
}

/// Takes the constraints that are linked to `first` by variables that are not pinned.
fn connected_part<'c>(
    first: &'c Constraint,
    rest: &mut Vec<&'c Constraint>,
    pinned: &BTreeSet<Var>,
) -> (Vec<&'c Constraint>, Vec<Var>) {
    let (mut part, mut variables, mut seen) = (vec![first], BTreeSet::new(), 0);
    while seen < part.len() {
        let new = part[seen..].iter().flat_map(|constraint| &constraint.variables);
        variables.extend(new.filter(|x| !pinned.contains(x)).copied());
        seen = part.len();
        part.extend(
            rest.extract_if(.., |other| other.variables.iter().any(|x| variables.contains(x))),
        );
    }
    (part, variables.into_iter().collect())
}

fn unremarkable(x: Var) -> f64 {
    0.6 + (f64::from(x + 1) * 0.618_033_988_749_895).fract()
}
