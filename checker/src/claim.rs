//! What a certificate says of its statement.

/// Whether a certificate shows that its statement is valid, or that it is false in some state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Proves,
    Refutes,
}

impl Claim {
    pub fn word(self) -> &'static str {
        if self == Claim::Proves { "proves" } else { "refutes" }
    }
}
