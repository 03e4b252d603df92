//! Names and numerals. Each has one spelling, so two that print alike are the same.

use num_bigint::BigUint;
use std::fmt;
use std::sync::Arc;

/// Words that a model cannot use as names, because they would be read as something else.
const RESERVED: &str = "true false Real Bool HP HG Axiom End Functions Definitions \
    ProgramVariables Variables Problem Tactic implicit Sequent Formula Lemma Tool \
    SharedDefinitions ArchiveEntry Theorem Exercise if else abs min max";

pub(super) const DIFFERENTIABLE: &str = "\\differentiable_";

/// An ASCII letter, then letters or digits, then optionally `_`, then optionally `_` and an index.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(pub(crate) Arc<str>);

impl Name {
    pub fn new(text: &str) -> Option<Name> {
        let (stem, index) = text.split_once('_').unwrap_or((text, ""));
        let well_formed = stem.starts_with(|c: char| c.is_ascii_alphabetic())
            && stem.bytes().all(|byte| byte.is_ascii_alphanumeric())
            && (index.is_empty() || is_natural(index.strip_prefix('_').unwrap_or(index)))
            && !RESERVED.split(' ').any(|word| word == text);
        well_formed.then(|| Name(text.into()))
    }

    /// Reads `x'`: a variable of its own, or as a function the derivative of `x` where it has one.
    pub fn with_prime(text: &str) -> Option<Name> {
        Name::new(text.strip_suffix('\'')?)?.primed()
    }

    pub fn primed(&self) -> Option<Name> {
        self.is_plain().then(|| Name(format!("{self}'").into()))
    }

    /// The predicate that says where the function of this name has a derivative.
    pub fn differentiable(&self) -> Option<Name> {
        self.is_plain().then(|| Name(format!("{DIFFERENTIABLE}{self}").into()))
    }

    pub fn is_primed(&self) -> bool {
        self.0.ends_with('\'')
    }

    /// Whether it is a name that [`Name::new`] gives, and so has no meaning of its own.
    pub fn is_plain(&self) -> bool {
        !self.is_primed() && !self.0.starts_with('\\')
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Digits with no leading zero.
fn is_natural(text: &str) -> bool {
    is_digits(text) && (text == "0" || !text.starts_with('0'))
}

/// A nonnegative decimal numeral with no leading or trailing zero that could be left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal(Arc<str>);

impl Decimal {
    pub fn new(text: &str) -> Option<Decimal> {
        let well_formed = match text.split_once('.') {
            Some((whole, part)) => is_natural(whole) && is_digits(part) && !part.ends_with('0'),
            None => is_natural(text),
        };
        well_formed.then(|| Decimal(text.into()))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The value, as a numerator and a power of ten.
    pub fn fraction(&self) -> (BigUint, BigUint) {
        let (whole, part) = self.0.split_once('.').unwrap_or((&self.0, ""));
        let value = |digits: String| digits.parse().expect("a numeral holds only digits");
        (value(format!("{whole}{part}")), value(format!("1{}", "0".repeat(part.len()))))
    }
}

impl From<BigUint> for Decimal {
    fn from(value: BigUint) -> Decimal {
        Decimal(value.to_string().into())
    }
}
