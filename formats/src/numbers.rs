//! Numerals and powers, as every reader of models understands them.

use crate::bounds::{allow, over_limit};
use crate::source::{Fault, Parsed};
use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_ratio::RBig;
use dlcheck::syntax::{Builtin, Decimal, Term, TermKind as T};
use dlcheck::{Limit, Limits};

/// No number in an exponent's calculation may be longer than this, in bits.
const LONGEST: usize = 256;

/// The length of the `e-3` that the text starts with, if it does.
pub(crate) fn exponent_length(text: &str) -> usize {
    let Some(signed) = text.strip_prefix(['e', 'E']) else { return 0 };
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    match unsigned.bytes().take_while(u8::is_ascii_digit).count() {
        0 => 0,
        digits => text.len() - unsigned.len() + digits,
    }
}

/// The exact value of a number such as `12`, `.5` or `1.0e-3`.
pub(crate) fn numeral(at: usize, token: &str, limits: &Limits) -> Parsed<Term> {
    let Some((digits, exponent)) = token.split_once(['e', 'E']) else {
        return decimal(at, token, limits);
    };
    let (whole, part) = digits.split_once('.').unwrap_or((digits, ""));
    let places = exponent.trim_start_matches(['+', '-']).parse().unwrap_or(usize::MAX);
    allow(at, limits, Limit::Digits, places as u64)?;
    let zeros = "0".repeat(places);
    let mut text = format!("{zeros}{whole}{part}{zeros}");
    text.insert(whole.len() + if exponent.starts_with('-') { 0 } else { 2 * places }, '.');
    decimal(at, &text, limits)
}

fn decimal(at: usize, digits: &str, limits: &Limits) -> Parsed<Term> {
    let (whole, part) = digits.split_once('.').unwrap_or((digits, ""));
    if part.contains('.') {
        return Err(Fault::error(at, "a number has at most one point"));
    }
    let whole = Some(whole.trim_start_matches('0')).filter(|it| !it.is_empty()).unwrap_or("0");
    let text = match part.trim_end_matches('0') {
        "" => whole.into(),
        part => format!("{whole}.{part}"),
    };
    allow(at, limits, Limit::Digits, text.len() as u64)?;
    let decimal = Decimal::new(&text).ok_or_else(|| Fault::error(at, "this is not a number"))?;
    Ok(Term::new(T::Num(decimal)))
}

/// As [`power`], for any exponent. One that is no rational number needs a positive base.
pub(crate) fn real_power(at: usize, base: &Term, exponent: &Term, limits: &Limits) -> Parsed<Term> {
    match value(exponent) {
        Err(Obstacle::NotRational) if *base == Builtin::Exp.of(&[&Term::natural(1)]) => {
            Ok(Builtin::Exp.of(&[exponent]))
        }
        Err(Obstacle::NotRational) => Ok(Builtin::Pow.of(&[base, exponent])),
        _ => power(at, base, exponent, limits),
    }
}

pub(crate) fn is_rational(term: &Term) -> bool {
    !matches!(value(term), Err(Obstacle::NotRational))
}

/// The exponent must come to a rational number, which becomes a power of a root.
pub(crate) fn power(at: usize, base: &Term, exponent: &Term, limits: &Limits) -> Parsed<Term> {
    let value = value(exponent).map_err(|obstacle| match obstacle {
        Obstacle::TooLong => over_limit(at, limits, Limit::Exponent),
        Obstacle::NotRational => {
            Fault::unsupported(at, "a power whose exponent is not a rational number")
        }
    })?;
    let [times, degree] = [&value.numerator().unsigned_abs(), value.denominator()]
        .map(|part| u32::try_from(part).unwrap_or(u32::MAX));
    allow(at, limits, Limit::Exponent, u64::from(times.max(degree)))?;
    let positive = match (times, degree) {
        (_, 1) => base.power(times),
        (1, _) => Term::new(T::Root(base.clone(), degree)),
        _ => Term::new(T::Root(base.clone(), degree)).power(times),
    };
    Ok(match value.sign() {
        Sign::Positive => positive,
        Sign::Negative if (times, degree) == (1, 1) => Term::natural(1).over(base),
        Sign::Negative => Term::natural(1).over(&positive),
    })
}

enum Obstacle {
    NotRational,
    TooLong,
}

fn value(term: &Term) -> Result<RBig, Obstacle> {
    let result = match term.kind() {
        T::Num(decimal) => {
            let (numerator, denominator) = decimal.fraction();
            format!("{numerator}/{denominator}").parse().map_err(|_| Obstacle::NotRational)?
        }
        T::Neg(a) => -value(a)?,
        T::Add(a, b) => value(a)? + value(b)?,
        T::Sub(a, b) => value(a)? - value(b)?,
        T::Mul(a, b) => value(a)? * value(b)?,
        T::Div(a, b) => {
            let divisor = Some(value(b)?).filter(|it| !it.is_zero());
            value(a)? / divisor.ok_or(Obstacle::NotRational)?
        }
        T::Pow(a, times) if *times as usize <= LONGEST => value(a)?.pow(*times as usize),
        T::Pow(a, _) => return value(a).and(Err(Obstacle::TooLong)),
        _ => return Err(Obstacle::NotRational),
    };
    let length = result.numerator().bit_len().max(result.denominator().bit_len());
    if length > LONGEST { Err(Obstacle::TooLong) } else { Ok(result) }
}
