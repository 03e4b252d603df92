//! Bounds that cut off a point at which `exp`, `sin`, `cos` or `pi` has the wrong value. The other
//! functions have been reduced to these.

use super::exponential::Exponential::{Ceiling, CeilingBehind, Floor};
use super::laws::Law;
use super::numbers::{Numbers, power_of_half};
use super::selection::{Candidate, candidate};
use super::valuation::Valuation;
use super::waves::Wave::{Ahead, Behind};
use dlcert_algebra::Rational;
use dlcheck::syntax::Builtin::{self, Cos, Exp, Pi, Sin};
use dlcheck::syntax::Term;

/// An error below this is rounding.
const NOISE: f64 = 1e-11;
/// Bounds on a constant leave this many bits less room than its error, so that few are needed.
const LEAD: i32 = 6;

impl Valuation<'_, '_> {
    /// For the application with the largest error, the lowest Taylor bound that the point breaks,
    /// or else a bound near the point.
    pub fn refinement(&self, highest_degree: u32) -> Option<Candidate> {
        let errors = self.applications.iter().filter_map(|term| {
            let (f, _) = term.builtin().filter(|(f, _)| matches!(f, Exp | Sin | Cos | Pi))?;
            let (given, exact) = (self.value(term), self.true_value(term));
            let scale = if f == Exp { exact.max(given) } else { 1.0 };
            let error = if exact == f64::INFINITY { -1.0 } else { (given - exact) / scale };
            (error.abs() > NOISE).then_some((term, error))
        });
        let mut errors: Vec<_> = errors.collect();
        errors.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        errors.into_iter().find_map(|(term, error)| self.cut(term, error, highest_degree))
    }

    fn cut(&self, application: &Term, error: f64, highest_degree: u32) -> Option<Candidate> {
        let bits = (1..).find(|bits| power_of_half(*bits) <= error.abs() / 2.0)?;
        let fine = (bits + LEAD) / 2 * 2;
        let (f, [x]) = application.builtin()? else {
            return Some(candidate(Numbers::Pi(fine), &[])).filter(|it| self.is_broken(it));
        };
        let laws = match self.fixed(x) {
            Some(c) if f == Exp => vec![Numbers::ExpAt(c, fine).into()],
            Some(c) => vec![Numbers::WavesAt(c, fine).into()],
            None if x.variables().is_empty() => near(f, self.value(x), error, fine)?,
            None => {
                let local = near(f, self.value(x), error, bits).unwrap_or_default();
                [taylor(f, highest_degree), local].concat()
            }
        };
        laws.into_iter().map(|law| candidate(law, &[x])).find(|it| self.is_broken(it))
    }
}

/// The Taylor bounds at zero, by rising degree.
fn taylor(f: Builtin, highest_degree: u32) -> Vec<Law> {
    let of_degree = |n: u32| match (f, n % 2) {
        (Exp, 1) => vec![Floor(n).into(), Ceiling(n).into()],
        (Exp, _) => vec![Floor(n).into(), CeilingBehind(n).into()],
        (Sin, 1) => vec![Ahead(n).into(), Behind(n).into()],
        (Cos, 0) => vec![Behind(n).into()],
        _ => Vec::new(),
    };
    (1..=highest_degree).flat_map(of_degree).collect()
}

/// Lines that are this precise around a value. Their centres lie on a grid, so that goals share them.
fn near(f: Builtin, at: f64, error: f64, bits: i32) -> Option<Vec<Law>> {
    let reach = (bits + 1) / 2;
    let step = power_of_half(reach);
    let centre = Rational::try_from((at / step).round() * step).ok()?;
    let laws = match f {
        Exp if error < 0.0 => vec![Numbers::ExpTangent(centre, 2 * reach + 2)],
        Exp => {
            let next = Rational::try_from(at.floor() + 1.0).ok()?;
            vec![Numbers::ExpUpTo(next, 4), Numbers::ExpPiece(centre, reach)]
        }
        _ => vec![Numbers::WavePiece(f, centre, reach)],
    };
    Some(laws.into_iter().map(Law::from).collect())
}
