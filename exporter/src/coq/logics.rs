//! What a theory needs of the library to go from an obligation to a statement of another logic.

use super::goals;
use crate::theory::Reduction;
use dlcheck::certificate::{Certificate, Claim};
use dlcheck::logics::Logic;

/// The library's names for one logic.
pub(super) struct Vocabulary {
    pub(super) advice: &'static str,
    /// The file that says what a statement means.
    pub(super) meaning: &'static str,
    pub(super) module: &'static str,
    /// The theorem that the reduction is sound, applied to all that precedes the statement.
    sound: String,
}

impl Vocabulary {
    pub(super) fn of(reduction: &Reduction) -> Vocabulary {
        let Reduction { logic, is_later, .. } = *reduction;
        let (advice, meaning, module, sound) = match logic {
            Logic::Qdl if is_later => (
                "qdl_advice",
                "Qdl/Meaning",
                "Logics.Qdl.SlotSoundness",
                "slots_obligation_sound advised".into(),
            ),
            Logic::Qdl => (
                "qdl_advice",
                "Qdl/Meaning",
                "Logics.Qdl.Followed",
                "qdl_obligation_sound advised".into(),
            ),
            Logic::Sdl => (
                "(sdl_subject * sdl_advice)",
                "Sdl/Meaning",
                "Logics.Sdl.Soundness",
                format!("sdl_obligation_sound {is_later} advised"),
            ),
            _ => (
                "(subject * advice)",
                "Extended",
                "Logics.Reduction",
                format!(
                    "extended_obligation_sound (guided {} {is_later} advised statement)",
                    logic == Logic::Dal
                ),
            ),
        };
        Vocabulary { advice, meaning, module, sound }
    }
}

/// What is shown of the statement, apart from open goals.
pub(super) fn conclusion(certificate: &Certificate, reduction: &Reduction) -> String {
    let assumed = Reduction::premise(certificate).map_or(String::new(), |it| format!("{it} -> "));
    let negation = if certificate.claim == Claim::Proves { "" } else { "~ " };
    format!("{assumed}{negation}{}_valid statement", reduction.syntax())
}

/// The theorem about the statement, with its name. `settled` names that about the obligation, which
/// has `open` goals for its premises.
pub(super) fn theorem(
    certificate: &Certificate,
    reduction: &Reduction,
    settled: &str,
    open: usize,
) -> (String, String) {
    let (is_proof, name) =
        (certificate.claim == Claim::Proves, settled.replace("obligation", "statement"));
    let (premise, granted) = match Reduction::premise(certificate) {
        Some(_) => (" premise", " (fun _ => premise)"),
        None if reduction.logic == Logic::Sdl => ("", " ltac:(discriminate)"),
        None => ("", ""),
    };
    let (sound, shown) = (Vocabulary::of(reduction).sound, goals::shown(open));
    let opening = if open == 0 && premise.is_empty() {
        String::new()
    } else {
        format!("intros{shown}{premise}.\n  ")
    };
    let text = format!(
        "Theorem {name} : {}{}.\nProof.\n  {opening}by_reduction {is_proof} obligation\n    \
         ({sound} statement {is_proof}{granted}) ({settled}{shown}).\nQed.\n",
        goals::assuming(open),
        conclusion(certificate, reduction)
    );
    (name, text)
}
