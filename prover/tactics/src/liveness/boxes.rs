//! Forward proofs about the boxes of one system of equations, in different domains.

use crate::lemmas::{Lemma, cut, decompose, identity, reflexivity, step};
use crate::tautology::tautology;
use dlcert_algebra::shape::children;
use dlcert_formats::Proof;
use dlcert_formats::steps::inference;
use dlcert_goal::Failure;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{
    Equations, Formula, FormulaKind as F, Name, Program, ProgramForm as P, Relation, Term,
};

/// A proof that ends in `[{D & domain}]post`.
#[derive(Clone)]
pub struct Along {
    pub domain: Formula,
    pub post: Formula,
    pub proof: Proof,
}

/// The equations `D`, with nothing folded.
#[derive(Clone, Copy)]
pub struct Ode<'e>(pub &'e Equations);

impl Ode<'_> {
    pub fn within(self, domain: &Formula) -> Program {
        Program::new(P::Ode(self.0.clone(), domain.clone()))
    }

    pub fn always(self, domain: &Formula, post: &Formula) -> Formula {
        Formula::boxed(&self.within(domain), post)
    }

    pub fn eventually(self, domain: &Formula, post: &Formula) -> Formula {
        Formula::diamond(&self.within(domain), post)
    }

    /// The box as its own hypothesis.
    pub fn assumed(self, domain: &Formula, post: &Formula) -> Result<Along, Failure> {
        let proof = identity(&self.always(domain, post))?;
        Ok(Along { domain: domain.clone(), post: post.clone(), proof })
    }

    /// A box from others, by the connectives and the `lemmas`, each a proof of one formula from
    /// constants. The domain of each must follow from `domain` and the postconditions before it.
    pub fn follows(
        self,
        domain: &Formula,
        post: &Formula,
        known: &[&Along],
        lemmas: &[(Formula, Proof)],
    ) -> Result<Along, Failure> {
        let weakened = |post: &Formula| {
            let given = lemmas.iter().map(|(lemma, _)| Left.of(lemma));
            let implied = tautology(given.chain([Left.of(domain), Right.of(post)]))?;
            let cut_out = |used, (lemma, shown): &(_, Proof)| cut(lemma, shown.clone(), used);
            let implied = lemmas.iter().try_fold(implied, cut_out)?;
            step(Rule::OdeWeaken(self.always(domain, post)), [implied])
        };
        let narrowed = |wider: &Along| {
            if wider.domain == *domain {
                return Ok(wider.proof.clone());
            }
            let rule = Rule::OdeRefine(self.always(domain, &wider.post), wider.domain.clone());
            step(rule, [weakened(&wider.domain)?, wider.proof.clone()])
        };
        let proof = match known.split_first() {
            None => weakened(post)?,
            Some((last, [])) if last.post == *post => narrowed(last)?,
            Some((first, rest)) => {
                let used = self.follows(&domain.and(&first.post), post, rest, lemmas)?;
                let rule = Rule::OdeCut(self.always(domain, post), first.post.clone());
                step(rule, [narrowed(first)?, used.proof])?
            }
        };
        Ok(Along { domain: domain.clone(), post: post.clone(), proof })
    }

    /// The open set `stage` with its boundary.
    pub fn closure(self, stage: &Formula) -> Result<Formula, Failure> {
        let whole = self.always(&Formula::truth(true), stage);
        let kept = inference(&Rule::OdeEnclose(whole))?.premises.swap_remove(1).added.remove(0);
        let domain = crate::differential::Flow::of(&kept.formula)?.domain;
        Ok(children(&domain)[1].clone())
    }

    /// `[{D}]S`, from `[{D & closure of S}]S` and a proof that the flow starts in the closure.
    pub fn enclosed(self, kept: &Along, start: Proof) -> Result<Along, Failure> {
        let (free, stage) = (Formula::truth(true), &kept.post);
        let inner = self.follows(&free.and(&kept.domain), stage, &[kept], &[])?;
        let rule = Rule::OdeEnclose(self.always(&free, stage));
        let proof = step(rule, [self.at_start(kept, start)?, inner.proof])?;
        Ok(Along { domain: free, post: stage.clone(), proof })
    }

    /// The postcondition now, given a proof that the domain holds now.
    pub fn at_start(self, known: &Along, in_domain: Proof) -> Lemma {
        let (whole, now) = (self.always(&known.domain, &known.post), &known.post);
        let detached = decompose(Left, &known.domain.implies(now), [in_domain, identity(now)?])?;
        cut(&whole, known.proof.clone(), step(Rule::OdeStart(Left.of(&whole)), [detached])?)
    }

    /// Says that each variable's square is below `bound`, and each margin above its inverse. A flow
    /// with a clock cannot stay in there for ever.
    pub fn bounded_by(self, bound: &Term) -> Result<Formula, Failure> {
        let mut axiom = inference(&Rule::OdeExists(self.0.clone(), bound.clone()))?;
        let leaves = axiom.premises.remove(0).added.remove(0).formula;
        Ok(children(children(&leaves)[0])[0].clone())
    }

    /// Refutes the hypotheses of a proof of `[{D}]` [`Self::bounded_by`].
    pub fn never_stays(self, bound: &Term, stays: &Along) -> Lemma {
        let outside = stays.post.negation();
        let never = self.follows(&stays.domain, &outside.negation(), &[stays], &[])?;
        let leaves = Left.of(&self.eventually(&stays.domain, &outside));
        let refuted = step(Rule::Dual(leaves), [never.proof])?;
        step(Rule::OdeExists(self.0.clone(), bound.clone()), [refuted])
    }

    /// The same box for `longer` equations, whose other variables it does not mention.
    pub fn lifted(self, known: &Along, longer: Ode) -> Result<Along, Failure> {
        let (whole, part) =
            (longer.always(&known.domain, &known.post), self.always(&known.domain, &known.post));
        if self.0.iter().any(|equation| !longer.0.contains(equation)) {
            return Err(Failure::inapplicable("the equations differ"));
        }
        let mut agrees = (Formula::truth(true), tautology([Right.of(&Formula::truth(true))])?);
        for (_, rate) in self.0.iter().rev() {
            let both = rate.compare(Relation::Eq, rate).and(&agrees.0);
            agrees = (both.clone(), decompose(Right, &both, [reflexivity(rate)?, agrees.1])?);
        }
        let all = known.domain.and(&agrees.0);
        let agrees = decompose(Right, &all, [identity(&known.domain)?, agrees.1])?;
        let proof = step(Rule::OdeProject(whole, part), [agrees, known.proof.clone()])?;
        Ok(Along { proof, ..known.clone() })
    }
}

/// Turns a proof that assumes `[a]!P` into one that shows `<a>P`.
pub fn by_contradiction(diamond: &Formula, proof: Proof) -> Lemma {
    match diamond.kind() {
        F::Diamond(..) => step(Rule::Dual(Right.of(diamond)), [proof]),
        _ => Err(Failure::inapplicable("it is no diamond")),
    }
}

/// Rids a proof of the hypothesis `name = value`, which is all that it assumes of the name.
pub fn without_name(name: &Name, value: &Term, proof: Proof) -> Lemma {
    let exists = Formula::exists(name, &Term::var(name).compare(Relation::Eq, value));
    let shown = step(Rule::Instantiate(Right.of(&exists), value.clone()), [reflexivity(value)?])?;
    cut(&exists, shown, step(Rule::Skolem(Left.of(&exists), name.clone()), [proof])?)
}
