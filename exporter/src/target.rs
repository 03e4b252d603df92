//! The proof assistants that certificates are exported to.

use crate::isabelle::{self, Computation};
use crate::theory::Reduction;
use dlcheck::Verified;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    Coq,
    Isabelle,
    /// Isabelle with no oracle: slower, as its kernel checks every computation.
    IsabelleWithoutEval,
}

impl Target {
    pub const ALL: &[Target] = &[Target::Coq, Target::Isabelle];

    pub fn name(self) -> &'static str {
        match self {
            Target::Coq => "Coq",
            Target::Isabelle | Target::IsabelleWithoutEval => "Isabelle",
        }
    }

    /// What the export's theorem assumes, if anything.
    pub fn gap(self, verified: &Verified) -> Option<String> {
        let certificate = verified.certificate();
        let is_reduced = certificate.statement.hash() != verified.obligation().hash();
        let (prover, premise) =
            (self.name(), Reduction::premise(certificate).filter(|_| is_reduced)?);
        Some(format!(
            "the {prover} theorem has the premise {premise}: that stochastic differential \
             equations with continuous coefficients have solutions"
        ))
    }

    /// Each file's relative path and text.
    pub fn export(self, certificates: &[Verified]) -> Vec<(String, String)> {
        match self {
            Target::Coq => crate::coq::export(certificates),
            Target::Isabelle => isabelle::export(certificates, Computation::Eval),
            Target::IsabelleWithoutEval => isabelle::export(certificates, Computation::Rewriting),
        }
    }
}
