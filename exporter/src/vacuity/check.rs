//! One way in which a theorem could be empty, and the certificates that would settle it.

use super::symbols::without_symbols;
use crate::outline::node;
use crate::text::state;
use dlcert_algebra::shape::{free_variables, is_modal};
use dlcheck::Verified;
use dlcheck::certificate::Claim;
use dlcheck::syntax::{Formula, Program};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    Shown,
    Refuted,
    Undecided,
}

impl Standing {
    pub fn word(self) -> &'static str {
        match self {
            Standing::Shown => "shown",
            Standing::Refuted => "refuted",
            Standing::Undecided => "undecided",
        }
    }
}

/// What a certificate of a question means for its check.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    /// The formula that says "it never happens" is valid.
    Never,
    /// It happens from the certificate's state.
    From,
    /// The same, for some meaning of the undefined symbols.
    Interpreted,
    /// It happens where the certificate's conditions hold.
    Described,
    /// It happens from some state, which need not be rational.
    Somewhere,
    /// A run reaches the inside of a flow's domain.
    Inside,
}

#[derive(Clone, Debug)]
pub(super) struct Question {
    pub formula: Formula,
    pub meaning: Meaning,
}

impl Question {
    pub fn claim(&self) -> Claim {
        match self.meaning {
            Meaning::Never | Meaning::Somewhere => Claim::Proves,
            _ => Claim::Refutes,
        }
    }
}

/// Something that a model's author expects to be so, such as that a branch can be taken.
#[derive(Clone, Debug)]
pub struct Check {
    pub(super) kind: &'static str,
    pub(super) claim: String,
    /// The part of the model that it is about.
    pub(super) part: Option<Program>,
    pub(super) questions: Vec<Question>,
    pub(super) invariants: Vec<Formula>,
}

impl Check {
    /// `never` is valid exactly if the claim is wrong.
    pub(super) fn new(kind: &'static str, claim: String, never: Formula) -> Check {
        let (example, meaning) = match without_symbols(&never) {
            Some(interpreted) => (interpreted, Meaning::Interpreted),
            None => (never.clone(), Meaning::From),
        };
        let mut questions = vec![Question { formula: never.clone(), meaning: Meaning::From }];
        if meaning == Meaning::Interpreted {
            questions.push(Question { formula: example.clone(), meaning });
        }
        questions.push(Question { formula: never, meaning: Meaning::Never });
        if !is_modal(&example) {
            let variables = free_variables(&example).into_iter().rev();
            let formula = variables.fold(example.negation(), |p, x| Formula::exists(&x, &p));
            questions.push(Question { formula, meaning: Meaning::Somewhere });
        }
        Check { kind, claim, part: None, questions, invariants: Vec::new() }
    }

    /// A certificate that makes any one of these claims settles the check.
    pub fn questions(&self) -> Vec<(Formula, Claim)> {
        self.questions.iter().map(|one| (one.formula.clone(), one.claim())).collect()
    }

    /// Loop invariants that may help to refute it.
    pub fn invariants(&self) -> &[Formula] {
        &self.invariants
    }

    pub(super) fn meaning(&self, evidence: &Verified) -> Option<Meaning> {
        Some(match self.questions[self.answered_by(evidence)?].meaning {
            // The values alone do not give the state, and the symbols may have been given meanings.
            Meaning::From if !evidence.conditions().is_empty() => Meaning::Described,
            meaning => meaning,
        })
    }

    /// The position of the question that the evidence answers.
    pub(super) fn answered_by(&self, evidence: &Verified) -> Option<usize> {
        let certificate = evidence.certificate();
        let is_answered = |question: &Question| {
            question.claim() == certificate.claim
                && question.formula.hash() == certificate.statement.hash()
        };
        self.questions.iter().position(is_answered)
    }

    /// What the evidence shows, and how.
    pub(super) fn judge(&self, evidence: Option<&Verified>) -> (Standing, Option<String>) {
        let Some((meaning, evidence)) = evidence.and_then(|e| Some((self.meaning(e)?, e))) else {
            return (Standing::Undecided, None);
        };
        let how = match (meaning, evidence.counterexample()) {
            (Meaning::Never, _) => return (Standing::Refuted, None),
            (Meaning::From, values) if self.kind == "domain" && !values.is_empty() => {
                Some(format!("they differ where {}", state(values)))
            }
            (Meaning::From | Meaning::Somewhere, _) => None,
            (Meaning::Described, _) => {
                let conditions = evidence.conditions().iter().map(node);
                Some(format!("where {}", conditions.collect::<Vec<_>>().join(", ")))
            }
            (Meaning::Interpreted, _) => Some("for some meaning of the undefined symbols".into()),
            (Meaning::Inside, _) => Some(
                "a run is certified to reach the inside of its domain, and from there a solution \
                 exists by Peano's theorem"
                    .into(),
            ),
        };
        (Standing::Shown, how)
    }
}
