//! Which literals a contradiction seems to need, judged by searching for numerical solutions.

use super::Arithmetic;
use super::constraint::{Literal, constraints_of};
use super::model::Point;

const RESTARTS: u64 = 4;

impl Arithmetic<'_> {
    /// A subset in which no solution is found, and from which nothing more can be left out. `None`
    /// if all the literals have a solution, or if the meter runs out.
    pub(super) fn core(&self, literals: &[Literal]) -> Option<Vec<Literal>> {
        let mut spare = literals.to_vec();
        spare.sort_by_key(|literal| (literal.poly.degree(), literal.poly.terms().len()));
        let (mut chosen, mut point) = (Vec::new(), Point::default());
        // Each literal that is taken rules out a solution of those before it.
        while point.settle(&constraints_of(&chosen), RESTARTS, self.meter) {
            let broken = spare.iter().position(|literal| !point.satisfies(literal))?;
            chosen.push(spare.remove(broken));
        }
        self.meter.spend(1)?;
        for at in (0..chosen.len().saturating_sub(1)).rev() {
            let left_out = chosen.remove(at);
            if point.clone().settle(&constraints_of(&chosen), RESTARTS, self.meter) {
                chosen.insert(at, left_out);
            }
            self.meter.spend(1)?;
        }
        Some(chosen)
    }
}

/// The core, and the short literals that speak of its variables only. Bounds and signs that a
/// contradiction can do without often make its witness much simpler.
pub(super) fn with_bounds(core: &[Literal], literals: &[Literal]) -> Vec<Literal> {
    let is_bound = |literal: &Literal| {
        literal.poly.degree() <= 1
            && literal.variables.iter().all(|x| core.iter().any(|own| own.mentions(*x)))
    };
    let is_kept = |literal: &&Literal| {
        is_bound(literal) || core.iter().any(|own| own.signed == literal.signed)
    };
    literals.iter().filter(is_kept).cloned().collect()
}
