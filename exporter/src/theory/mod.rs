//! What the Coq and Isabelle exports share: a certificate as data for a prover's library.

mod constructors;
mod definitions;
mod layout;
mod lemmas;
mod lookup;
mod names;
mod reduction;
mod rules;
mod subject;
mod table;

pub(crate) use constructors::is_pair;
pub(crate) use definitions::Definitions;
use dlcheck::Verified;
use dlcheck::certificate::Certificate;
use dlcheck::sequent::Side;
pub(crate) use layout::Block;
pub(crate) use lemmas::Lemma;
pub(crate) use names::{comment_text, theory_names};
pub(crate) use reduction::Reduction;
pub(crate) use subject::{Stated, Subject, open_goals};
pub(crate) use table::{Table, Value, relation_constructor};

/// One certificate, ready to be printed in a prover's syntax.
pub(crate) struct Theory<'a> {
    pub(crate) certificate: &'a Certificate,
    pub(crate) table: Table,
    /// The formula that is proved or refuted.
    pub(crate) statement: Value,
    /// Whether that formula is only what a statement of another logic was reduced to.
    pub(crate) is_obligation: bool,
    /// Each step comes after its premises.
    pub(crate) steps: Vec<Step<'a>>,
    pub(crate) lemmas: Vec<Lemma>,
}

pub(crate) struct Step<'a> {
    pub(crate) left: Vec<Value>,
    pub(crate) right: Vec<Value>,
    pub(crate) rule: Value,
    /// Positions of earlier steps.
    pub(crate) premises: &'a [usize],
}

impl<'a> Theory<'a> {
    /// Recurses as deep as the certificate's formulas are nested.
    pub(crate) fn of(verified: &'a Verified) -> Theory<'a> {
        let certificate = verified.certificate();
        let mut table = Table::default();
        let steps = certificate.steps.iter().map(|step| {
            let mut side = |side| step.sequent.side(side).map(|p| table.formula(p)).collect();
            let (left, right) = (side(Side::Left), side(Side::Right));
            Step { left, right, rule: table.rule(&step.by), premises: &step.premises }
        });
        let steps = steps.collect();
        let statement = table.formula(verified.obligation());
        let is_obligation = verified.obligation().hash() != certificate.statement.hash();
        let lemmas = lemmas::named(&certificate.steps);
        Theory { certificate, table, statement, is_obligation, steps, lemmas }
    }
}
