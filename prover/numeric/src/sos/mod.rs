//! Sums of squares by semidefinite programming.
//!
//! A [`Cone`] states the problem exactly. It is pruned, solved in floats, restricted to a face for
//! as long as it has no interior, and then rounded to short rationals that satisfy it exactly.

mod affine;
mod cone;
mod face;
mod interior;
mod newton;
mod numeric;
mod pivots;
mod program;
mod rounding;
mod scaling;

pub use affine::Affine;
pub use cone::{Block, Cone};
pub use program::Program;
pub use rounding::Rounded;

use cone::Equations;
use dlcert_algebra::Meter;
use interior::Outcome;
use numeric::{Numeric, Point};

const MOST_FACES: usize = 8;

impl Cone {
    /// Prunes the cone, and estimates the effort of solving it. `None` if nothing wanted is left.
    pub fn price(&mut self, meter: &Meter) -> Option<u64> {
        let equations = self.pruned(meter)?;
        let numeric = Numeric::new(self, &equations, &scaling::Sizes::new(self), meter)?;
        Some(interior::USUAL_STEPS * newton::effort(&numeric))
    }

    /// A point in which a wanted block is not zero. The cone shrinks to the face that holds it.
    pub fn solve_exactly(&mut self, meter: &Meter) -> Option<Rounded> {
        let (equations, point, _) = self.solve(meter).filter(|(_, _, interior)| *interior)?;
        rounding::round(self, &equations, &point, meter)
    }

    /// The last point that was found, and whether it is interior to what is left of the cone.
    fn solve(&mut self, meter: &Meter) -> Option<(Equations, Point, bool)> {
        let sizes = scaling::Sizes::new(self);
        let mut faces = 0;
        loop {
            let equations = self.pruned(meter)?;
            let numeric = Numeric::new(self, &equations, &sizes, meter)?;
            let (earlier, last) = match interior::solve(&numeric, meter)? {
                Outcome::Interior(x) => return Some((equations, numeric.point(&x), true)),
                Outcome::Boundary { earlier, last } => (earlier, last),
            };
            faces += 1;
            match face::restricted(self, &numeric.units, &earlier, &last)? {
                Some(smaller) if faces < MOST_FACES => *self = smaller,
                _ => return Some((equations, numeric.point(&last), false)),
            }
        }
    }
}
