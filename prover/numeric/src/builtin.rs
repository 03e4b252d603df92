//! The built-in functions in floats. Where nothing is known of one, it is not a number.

use crate::Measured;
use dlcheck::syntax::Builtin;

/// The value of a function of one argument.
pub fn value(f: Builtin, x: f64) -> f64 {
    match f {
        Builtin::Exp => libm::exp(x),
        Builtin::Ln if x > 0.0 => libm::log(x),
        Builtin::Sin => libm::sin(x),
        Builtin::Cos => libm::cos(x),
        Builtin::Tanh => libm::tanh(x),
        Builtin::Arctan => libm::atan(x),
        Builtin::Arcsin if x.abs() < 1.0 => libm::asin(x),
        _ => f64::NAN,
    }
}

/// The derivative of a function of one argument.
pub fn slope(f: Builtin, x: f64) -> f64 {
    match f {
        Builtin::Exp => libm::exp(x),
        Builtin::Ln => 1.0 / x,
        Builtin::Sin => libm::cos(x),
        Builtin::Cos => -libm::sin(x),
        Builtin::Tanh => 1.0 - libm::tanh(x).powi(2),
        Builtin::Arctan => 1.0 / (1.0 + x * x),
        Builtin::Arcsin => 1.0 / (1.0 - x * x).sqrt(),
        _ => f64::NAN,
    }
}

/// The value, whose error is its own rounding and what it inherits from the argument.
pub(crate) fn measure(f: Builtin, argument: Measured) -> (f64, f64) {
    let result = value(f, argument.value);
    (result, result.abs() + slope(f, argument.value).abs() * argument.size)
}
