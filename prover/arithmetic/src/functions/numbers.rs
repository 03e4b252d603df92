//! Laws with numbers in them: bounds at a rational point, and lines that enclose a function near
//! one. Floats suggest the numbers, and Taylor polynomials prove them.

use super::exponential::Exponential::{
    self, Ceiling, CeilingBehind, Chord, Floor, Positive, Rises,
};
use super::recipe::{Recipe, law, spelling};
use super::waves::Wave::{self, Ahead, Arch};
use dlcert_algebra::{Rational, simplest_within, to_float};
use dlcert_numeric::builtin::{slope, value};
use dlcheck::syntax::Builtin::{self, Cos, Exp, Sin};
use std::f64::consts::PI;

/// Floats have no more digits to suggest.
const MOST_BITS: i32 = 46;
/// Beyond this, `exp` leaves the floats that can be squared.
const LARGEST_EXPONENT: f64 = 200.0;

/// The last number of each is a precision in bits: of the slack, which for `exp` is relative, or of
/// the distance that a piece reaches to either side.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Numbers {
    Pi(i32),
    ExpAt(Rational, i32),
    WavesAt(Rational, i32),
    /// A line under all of `exp`.
    ExpTangent(Rational, i32),
    /// A bound on `exp` up to the point.
    ExpUpTo(Rational, i32),
    ExpPiece(Rational, i32),
    WavePiece(Builtin, Rational, i32),
}

pub(super) fn power_of_half(bits: i32) -> f64 {
    0.5f64.powi(bits)
}

/// Short numbers below and above a value, at most `slack` and at least four fifths of it away.
fn around(value: f64, slack: f64) -> (Rational, Rational) {
    let (near, far) = (0.8 * slack, slack);
    (simplest_within(value - far, value - near), simplest_within(value + near, value + far))
}

fn exp_bounds(at: &Rational, bits: i32) -> Option<(Rational, Rational)> {
    (bits <= MOST_BITS && to_float(at).abs() <= LARGEST_EXPONENT).then_some(())?;
    let exact = value(Exp, to_float(at));
    Some(around(exact, exact * power_of_half(bits)))
}

/// The first `n` for which `size^n/n!` is a small part of the slack.
fn negligible_degree(size: f64, bits: i32) -> u32 {
    let (mut degree, mut term) = (2, size * size / 2.0);
    while term > power_of_half(bits + 1) {
        degree += 1;
        term *= size / f64::from(degree);
    }
    degree
}

impl Numbers {
    pub fn recipe(&self) -> Option<Recipe> {
        use Numbers::*;
        Some(match self {
            Pi(bits) => {
                let (low, high) = around(PI, power_of_half(*bits));
                law(format!("{low}<pi & pi<{high}"))
                    .defining("pi")
                    .by(Ahead(3), "pi")
                    .by(WavesAt(low.clone(), bits + 2), low.to_string())
                    .by(WavesAt(high.clone(), bits + 2), high.to_string())
                    .by(Arch(0), high.to_string())
                    .by(Arch(2), low.to_string())
                    .by(Wave::Turn(2), low.to_string())
                    .by(Wave::Turn(2), high.to_string())
            }
            ExpAt(c, bits) => exp_at(c, *bits)?,
            WavesAt(c, bits) => waves_at(c, *bits)?,
            ExpTangent(c, bits) => law(format!("exp(x)>={}*(1+x-({c}))", exp_bounds(c, *bits)?.0))
                .by(Exponential::Tangent, format!("{c},x"))
                .by(ExpAt(c.clone(), *bits), c.to_string())
                .by(Positive, "x"),
            ExpUpTo(c, bits) => law(format!("x< {c} -> exp(x)<{}", exp_bounds(c, *bits)?.1))
                .by(Rises, format!("x,{c}"))
                .by(ExpAt(c.clone(), *bits), c.to_string()),
            ExpPiece(c, bits) => {
                let (reach, fine) = (Rational::try_from(power_of_half(*bits)).ok()?, 2 * bits + 4);
                let (low, high) = (c - &reach, c + &reach);
                let (first, last) = (exp_bounds(&low, fine)?.1, exp_bounds(&high, fine)?.1);
                let chord = format!("{first}*({high}-x)+{last}*(x-({low}))");
                law(format!("{low}<=x & x<={high} -> 2*{reach}*exp(x)<={chord}"))
                    .by(Chord, format!("{low},x,{high}"))
                    .by(ExpAt(low.clone(), fine), low.to_string())
                    .by(ExpAt(high.clone(), fine), high.to_string())
            }
            WavePiece(f, c, bits) => {
                let (reach, fine) = (Rational::try_from(power_of_half(*bits)).ok()?, 2 * bits + 4);
                let slack = power_of_half(fine);
                let near = |exact: f64| simplest_within(exact - slack, exact + slack);
                let (height, rate) = (near(value(*f, to_float(c))), near(slope(*f, to_float(c))));
                let gap = format!("{}(x)-({height})-({rate})*(x-({c}))", spelling(*f));
                let (low, high, error) = (c - &reach, c + &reach, format!("4/5*({reach})^2"));
                law(format!("{low}<=x & x<={high} -> -{error}<={gap} & {gap}<={error}"))
                    .by(Wave::Tangent(*f), format!("{c},x"))
                    .by(WavesAt(c.clone(), fine), c.to_string())
            }
        })
    }
}

/// Far from zero, it is the square of the value halfway.
fn exp_at(c: &Rational, bits: i32) -> Option<Recipe> {
    let ((low, high), size) = (exp_bounds(c, bits)?, to_float(c));
    let recipe = law(format!("x={c} -> {low}<=exp(x) & exp(x)<={high}"));
    let (half, odd) = (c / Rational::from(2), negligible_degree(size.abs(), bits + 2) | 1);
    Some(match size {
        _ if size.abs() > 1.0 => recipe
            .by(Exponential::Sum, format!("{half},{half},x"))
            .by(Numbers::ExpAt(half.clone(), bits + 2), half.to_string()),
        ..0.0 => at_point(recipe, c, [Floor(odd), CeilingBehind(odd - 1)]),
        _ => at_point(recipe, c, [Floor(odd), Ceiling(odd)]),
    })
}

/// Far from zero, they are those of a double angle.
fn waves_at(c: &Rational, bits: i32) -> Option<Recipe> {
    (bits <= MOST_BITS).then_some(())?;
    let (size, half) = (to_float(c), c / Rational::from(2));
    let [sin, cos] = [Sin, Cos].map(|f| {
        let (low, high) = around(value(f, size), power_of_half(bits));
        format!("{low}<={0}(x) & {0}(x)<={high}", spelling(f))
    });
    let recipe = law(format!("x={c} -> {sin} & {cos}"));
    Some(match size {
        ..0.0 => recipe
            .by(Wave::Mirror, format!("{},x", -c))
            .by(Numbers::WavesAt(-c, bits), (-c).to_string()),
        ..=1.0 => {
            let lowest = negligible_degree(size, bits) - 2;
            at_point(recipe, c, (lowest..lowest + 4).map(Ahead))
        }
        _ => recipe
            .by(Wave::Sum, format!("{half},{half},x"))
            .by(Numbers::WavesAt(half.clone(), bits + 2), half.to_string()),
    })
}

fn at_point<L: Into<super::laws::Law>>(
    recipe: Recipe,
    c: &Rational,
    bounds: impl IntoIterator<Item = L>,
) -> Recipe {
    bounds.into_iter().fold(recipe, |recipe, bound| recipe.by(bound, c.to_string()))
}
