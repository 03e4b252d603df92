//! What a theory needs of the library to go from an obligation to a statement of another logic.

use crate::theory::Reduction;
use dlcheck::certificate::{Certificate, Claim};
use dlcheck::logics::Logic;

/// The library's names for one logic.
pub(super) struct Vocabulary {
    /// The type of a statement. Its validity is this with `_valid`.
    pub(super) syntax: &'static str,
    pub(super) advice: &'static str,
    /// The file that says what a statement means.
    pub(super) meaning: &'static str,
    pub(super) module: &'static str,
}

impl Vocabulary {
    pub(super) fn of(reduction: &Reduction) -> Vocabulary {
        let module = |proved| if reduction.is_later { "Logics.Premises" } else { proved };
        let (syntax, advice, meaning, module) = match reduction.logic {
            Logic::Qdl => ("qdl", "qdl_advice", "Qdl/Meaning", module("Logics.Qdl.Followed")),
            Logic::Sdl => {
                ("sdl", "(sdl_subject * sdl_advice)", "Sdl/Meaning", module("Logics.Sdl.Soundness"))
            }
            _ => ("extended", "(subject * advice)", "Extended", "Logics.Reduction"),
        };
        Vocabulary { syntax, advice, meaning, module }
    }
}

/// The theorem about the statement, with its name. `settled` names that about the obligation.
pub(super) fn theorem(
    certificate: &Certificate,
    reduction: &Reduction,
    settled: &str,
) -> (&'static str, String) {
    let is_proof = certificate.claim == Claim::Proves;
    let (name, negation) =
        if is_proof { ("statement_valid", "") } else { ("statement_not_valid", "~ ") };
    let (syntax, premise) = (Vocabulary::of(reduction).syntax, Reduction::premise(certificate));
    let sound = match (premise, reduction.logic) {
        (Some(_), _) => "premise advised".into(),
        (None, Logic::Qdl | Logic::Sdl) => format!("{syntax}_obligation_sound advised"),
        (None, logic) => format!(
            "extended_obligation_sound (guided {} {} advised statement)",
            logic == Logic::Dal,
            reduction.is_later
        ),
    };
    let (assumed, opening) = premise
        .map_or((String::new(), ""), |premise| (format!("{premise} -> "), "intro premise.\n  "));
    let text = format!(
        "Theorem {name} : {assumed}{negation}{syntax}_valid statement.\nProof.\n  \
         {opening}by_reduction {is_proof} obligation\n    ({sound} statement {is_proof}) {settled}.\nQed.\n"
    );
    (name, text)
}
