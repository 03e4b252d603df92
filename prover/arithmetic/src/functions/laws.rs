//! The laws of the built-in functions. None is trusted: each has a recipe, from which it is derived.

use super::recipe::Recipe;
use super::{exponential::Exponential, inverse::Inverse, numbers::Numbers, waves::Wave};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Law {
    Exponential(Exponential),
    Wave(Wave),
    Inverse(Inverse),
    Numbers(Numbers),
}

impl Law {
    /// `None` if floats are too coarse to suggest its numbers.
    pub fn recipe(&self) -> Option<Recipe> {
        match self {
            Law::Exponential(law) => Some(law.recipe()),
            Law::Wave(law) => Some(law.recipe()),
            Law::Inverse(law) => Some(law.recipe()),
            Law::Numbers(law) => law.recipe(),
        }
    }
}

macro_rules! families {
    ($($family:ident: $type:ty),*) => {
        $(impl From<$type> for Law {
            fn from(law: $type) -> Law {
                Law::$family(law)
            }
        })*
    };
}

families!(Exponential: Exponential, Wave: Wave, Inverse: Inverse, Numbers: Numbers);

/// The sum of `sign(n) * x^n/n!` up to this degree, where a sign of zero leaves the term out.
pub(super) fn series(degree: u32, sign: impl Fn(u32) -> i32) -> String {
    let mut factorial = num_bigint::BigUint::from(1u32);
    let mut text = sign(0).to_string();
    for n in 1..=degree {
        factorial *= n;
        match sign(n) {
            0 => {}
            sign => text += &format!("{}x^{n}/{factorial}", if sign > 0 { '+' } else { '-' }),
        }
    }
    format!("({text})")
}
