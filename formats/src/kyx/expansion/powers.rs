//! Powers. An exponent must come to a rational number, which becomes a power of a root.

use super::Expander;
use crate::kyx::Parsed;
use crate::source::Fault;
use dashu_base::{Sign, UnsignedAbs};
use dashu_ratio::RBig;
use dlcheck::Limit;
use dlcheck::syntax::{Term, TermKind as T};

/// No number in an exponent's calculation may be longer than this, in bits.
const LONGEST: usize = 256;

impl Expander<'_> {
    pub(super) fn power(&mut self, at: usize, base: &Term, exponent: &Term) -> Parsed<Term> {
        self.spend(at, exponent.extent().size.saturating_mul(super::NODE_COST))?;
        let value = value(exponent).map_err(|obstacle| match obstacle {
            Obstacle::TooLong => crate::kyx::over_limit(at, self.limits, Limit::Exponent),
            Obstacle::NotRational => {
                Fault::unsupported(at, "a power whose exponent is not a rational number")
            }
        })?;
        let [times, degree] = [&value.numerator().unsigned_abs(), value.denominator()]
            .map(|part| u32::try_from(part).unwrap_or(u32::MAX));
        self.allow(at, Limit::Exponent, u64::from(times.max(degree)))?;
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
}

enum Obstacle {
    NotRational,
    TooLong,
}

fn value(term: &Term) -> Result<RBig, Obstacle> {
    use dashu_base::BitTest;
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
