//! Proofs, built from the leaves to the root.

use dlcheck::Reason;
use dlcheck::Rule;
use dlcheck::sequent::{Context, Premise, Sequent, Side, Signed};
use std::sync::{Arc, OnceLock};

/// A step and all above it. Cloning shares it. Only `dlcheck::check` vouches for a proof.
///
/// ```
/// use dlcert_formats::{Proof, certificate_text, parse_formula};
/// use dlcheck::{Limits, Rule, certificate::Claim, sequent::Side};
///
/// let (p, statement) = (parse_formula("x > 0")?, parse_formula("x > 0 -> x > 0")?);
/// let leaf = Proof::infer(Rule::Identity(p), vec![]).expect("the rule applies");
/// let whole = Rule::Decompose(Side::Right.of(&statement));
/// let proof = Proof::infer(whole, vec![leaf]).expect("the premise fits");
/// let text = certificate_text("Identity", Claim::Proves, &statement, &proof);
/// dlcheck::check(text.as_bytes(), &Limits::default())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Proof(Arc<Node>);

struct Node {
    sequent: Sequent,
    rule: Rule,
    #[allow(deprecated)]
    released_rule: OnceLock<Box<dlcheck::rules::Rule>>,
    premises: Vec<Proof>,
}

impl Proof {
    /// Applies a rule to proofs of its premises, and concludes the smallest sequent that it can.
    ///
    /// If a premise uses nothing that the rule adds, the step is needless and that premise is the
    /// result. Hypotheses and cases that play no part so vanish from the certificate.
    pub fn infer(rule: impl Into<Rule>, premises: Vec<Proof>) -> Result<Proof, Reason> {
        let rule = rule.into();
        let inference = crate::steps::inference(&rule)?;
        let (expected, found) = (inference.premises.len(), premises.len());
        if expected != found {
            return Err(Reason::PremiseCount { expected, found });
        }
        let mut formulas = inference.principal;
        for (index, (allowed, proof)) in inference.premises.iter().zip(&premises).enumerate() {
            let kept = kept_formulas(allowed, proof.sequent(), index)?;
            if kept == proof.sequent().0 {
                return Ok(proof.clone());
            }
            formulas.extend(kept);
        }
        if let Some(fresh) = inference.fresh
            && formulas.iter().any(|signed| signed.formula.mentions(&fresh))
        {
            return Err(Reason::NotFresh(fresh));
        }
        Ok(Proof::stated(Sequent(formulas), rule, premises))
    }

    /// A step with exactly the formulas given. Nothing is checked.
    pub fn stated(mut sequent: Sequent, rule: impl Into<Rule>, premises: Vec<Proof>) -> Proof {
        // One order for the formulas lets equal subproofs be written once.
        sequent
            .0
            .sort_by_key(|signed| (signed.side == Side::Right, *signed.formula.hash().as_bytes()));
        sequent.0.dedup();
        Proof(Arc::new(Node {
            sequent,
            rule: rule.into(),
            released_rule: OnceLock::new(),
            premises,
        }))
    }

    pub fn sequent(&self) -> &Sequent {
        &self.0.sequent
    }

    /// The rule of the last step.
    pub fn by(&self) -> &Rule {
        &self.0.rule
    }

    #[deprecated(note = "use `by`, which has the rules of every format")]
    #[allow(deprecated)]
    pub fn rule(&self) -> &dlcheck::rules::Rule {
        self.0.released_rule.get_or_init(|| Box::new(self.by().into()))
    }

    pub fn premises(&self) -> &[Proof] {
        &self.0.premises
    }

    /// The same for all clones of one proof.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }
}

/// What the conclusion must hold so that `sequent` fits the premise.
fn kept_formulas(
    allowed: &Premise,
    sequent: &Sequent,
    index: usize,
) -> Result<Vec<Signed>, Reason> {
    let context: &Context = &allowed.context;
    let inherited = sequent.0.iter().filter(|signed| !allowed.added.contains(signed));
    inherited
        .map(|signed| {
            context
                .origin(signed)
                .ok_or_else(|| Reason::NotAllowedInPremise(index + 1, signed.clone()))
        })
        .collect()
}

impl std::fmt::Debug for Proof {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{} by {}", self.sequent(), self.by().name())
    }
}

/// Frees a long chain of steps without recursion.
impl Drop for Node {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.premises);
        while let Some(Proof(shared)) = pending.pop() {
            if let Some(mut node) = Arc::into_inner(shared) {
                pending.append(&mut node.premises);
            }
        }
    }
}
