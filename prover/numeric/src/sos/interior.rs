//! A primal-dual interior-point method for homogeneous problems, with Mehrotra's corrector.
//!
//! It seeks positive semidefinite `X` with `A(X) = 0`, and `S = A*(y)`, from `X = S = I`. Both
//! residuals fall as fast as the gap, so the iterates stay bounded, and `X` tends to a solution of
//! greatest rank.

use super::newton::{self, Newton};
use super::numeric::Numeric;
use crate::dense::{Matrix, dot};
use dlcert_algebra::Meter;

const MOST_STEPS: usize = 60;
/// Nothing is begun without the effort for this many steps.
pub(super) const USUAL_STEPS: u64 = 8;
const LEAST_GAP: f64 = 1e-13;
/// By how much the gap falls between the two iterates that show which directions vanish.
const TREND: f64 = 1e3;
const STEP_LENGTHS: [f64; 15] =
    [1.05, 1.0, 0.99, 0.97, 0.94, 0.9, 0.85, 0.8, 0.7, 0.6, 0.5, 0.4, 0.25, 0.1, 0.03];

type Blocks = Vec<Matrix>;

pub(super) enum Outcome {
    /// A positive definite solution.
    Interior(Blocks),
    /// Two iterates on the way to a singular solution.
    Boundary { earlier: Blocks, last: Blocks },
}

struct Iterate {
    x: Blocks,
    s: Blocks,
}

/// `None` if zero is the only solution, or if the meter runs out.
pub(super) fn solve(numeric: &Numeric, meter: &Meter) -> Option<Outcome> {
    let effort = newton::effort(numeric);
    meter.afford(effort.saturating_mul(USUAL_STEPS))?;
    let identity: Blocks =
        numeric.units.iter().map(|units| Matrix::identity(units.len())).collect();
    meter.spend(effort / 2)?;
    let combinations = newton::independent(numeric, &identity)?;
    let mut now = Iterate { x: identity.clone(), s: identity.clone() };
    // S is this multiple of the identity away from the range of A*.
    let mut offset = 1.0;
    let mut history = vec![(1.0, identity.clone())];
    while history.len() < MOST_STEPS && now.gap() > LEAST_GAP {
        meter.spend(effort)?;
        let Some(inverses) = now.s.iter().map(Matrix::inverse).collect::<Option<Blocks>>() else {
            break;
        };
        let Some(newton) = Newton::new(numeric, &combinations, &now.x, &inverses) else { break };
        if let Some(solution) = now.projected(&newton) {
            return Some(Outcome::Interior(solution));
        }
        let direction = |centring: f64, predicted: Option<&Iterate>| {
            let s = scaled(-(1.0 - centring) * offset, &identity);
            now.direction(&newton, &inverses, centring, s, predicted)
        };
        let predicted = direction(0.0, None);
        if is_definite(&now.s, 1.5, &predicted.s) {
            return None;
        }
        let shortfall = (1.0 - now.reach(&predicted)).max(0.0);
        let centring = (shortfall * shortfall).clamp(0.02, 0.8);
        let corrected = direction(centring, Some(&predicted));
        let length = (0.93 * now.reach(&corrected)).min(1.0);
        if length < 0.02 {
            break;
        }
        now = Iterate {
            x: moved(&now.x, length, &corrected.x),
            s: moved(&now.s, length, &corrected.s),
        };
        offset *= 1.0 - length * (1.0 - centring);
        history.push((now.gap(), now.x.clone()));
    }
    let (gap, last) = history.pop()?;
    let (_, earlier) = history.into_iter().rfind(|(wider, _)| *wider > TREND * gap)?;
    Some(Outcome::Boundary { earlier, last })
}

impl Iterate {
    fn gap(&self) -> f64 {
        let total: f64 = self.x.iter().zip(&self.s).map(|(x, s)| x.inner(s)).sum();
        total / self.x.iter().map(|x| x.size).sum::<usize>() as f64
    }

    /// The nearest solution of the equations, if it is well inside the cone.
    fn projected(&self, newton: &Newton) -> Option<Blocks> {
        let residual = newton.residual(&self.x);
        let (mut change, mut unused) = (scaled(0.0, &self.x), scaled(0.0, &self.x));
        newton.correct(&mut change, &mut unused, &residual.iter().map(|r| -r).collect::<Vec<_>>());
        let solution = moved(&self.x, 1.0, &change);
        let left = newton.residual(&solution);
        let solved = dot(&left, &left) <= 1e-8 * dot(&residual, &residual) + 1e-29;
        (solved && is_definite(&self.x, 1.3, &change)).then_some(solution)
    }

    /// The direction of Helmberg, Kojima and Monteiro. `s` is the change in the dual residual.
    fn direction(
        &self,
        newton: &Newton,
        inverses: &[Matrix],
        centring: f64,
        mut s: Blocks,
        predicted: Option<&Iterate>,
    ) -> Iterate {
        let aim = centring * self.gap();
        let block = |at: usize| {
            let (x, inverse) = (&self.x[at], &inverses[at]);
            let linear = x.sandwich(&s[at], inverse).plus(1.0, x).plus(-aim, inverse);
            match predicted {
                Some(step) => linear.plus(1.0, &step.x[at].sandwich(&step.s[at], inverse)),
                None => linear,
            }
        };
        let mut x = scaled(-1.0, &(0..s.len()).map(block).collect::<Blocks>());
        let target: Vec<_> =
            newton.residual(&self.x).iter().map(|r| -(1.0 - centring) * r).collect();
        newton.correct(&mut x, &mut s, &target);
        Iterate { x, s }
    }

    /// A step length at which both matrices are still positive definite.
    fn reach(&self, step: &Iterate) -> f64 {
        let too_long = |length: &f64| {
            !is_definite(&self.x, *length, &step.x) || !is_definite(&self.s, *length, &step.s)
        };
        STEP_LENGTHS.get(STEP_LENGTHS.partition_point(too_long)).copied().unwrap_or(0.0)
    }
}

fn scaled(factor: f64, blocks: &[Matrix]) -> Blocks {
    blocks.iter().map(|block| Matrix::zero(block.size).plus(factor, block)).collect()
}

fn moved(from: &[Matrix], length: f64, step: &[Matrix]) -> Blocks {
    from.iter().zip(step).map(|(from, step)| from.plus(length, step)).collect()
}

fn is_definite(from: &[Matrix], length: f64, step: &[Matrix]) -> bool {
    from.iter().zip(step).all(|(from, step)| from.plus(length, step).cholesky().is_some())
}
