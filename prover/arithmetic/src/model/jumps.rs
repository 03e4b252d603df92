//! A way out of a local minimum: along one axis, to the other side of a root.

use super::descent::Descent;
use super::{Point, real_roots};
use dlcert_algebra::Known;

const MOST_JUMPS: usize = 3;
const CONSTRAINTS_TRIED: usize = 3;
const AXES_TRIED: usize = 4;

impl Descent<'_> {
    /// `None` if no jump lessens the number of broken constraints.
    pub fn jump(&self, point: &mut Point) -> Option<()> {
        *point = self.better_point(point)?;
        for _ in 1..MOST_JUMPS {
            let Some(better) = self.better_point(point) else { break };
            *point = better;
        }
        Some(())
    }

    fn better_point(&self, point: &Point) -> Option<Point> {
        let broken =
            |point: &Point| self.constraints.iter().filter(|c| !point.satisfies(c)).count();
        let (mut best, mut fewest) = (None, broken(point));
        for constraint in
            self.constraints.iter().filter(|c| !point.satisfies(c)).take(CONSTRAINTS_TRIED)
        {
            let axes = constraint.variables.iter().filter(|x| self.variables.contains(x));
            for &x in axes.take(AXES_TRIED) {
                let coefficients = constraint.along(x, |y| point.get(y));
                self.meter.spend(self.newton.effort + coefficients.len().pow(3) as u64 / 8)?;
                let offsets: &[f64] =
                    if constraint.known == Known::Zero { &[0.0] } else { &[0.02, -0.02] };
                for root in real_roots(&coefficients).into_iter().filter(|root| root.abs() < 1e6) {
                    for offset in offsets {
                        self.meter.spend(self.newton.effort)?;
                        let mut next = point.clone();
                        next.set(x, root + offset * (0.1 + root.abs()));
                        if broken(&next) < fewest {
                            (fewest, best) = (broken(&next), Some(next));
                        }
                    }
                }
            }
        }
        best
    }
}
