//! The arithmetic goals of one ODE.

use super::{KnownFlow, Lemma};
use dlcert_algebra::shape::distinct;
use dlcert_goal::{Attempt, Stuck};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::Formula;

impl KnownFlow<'_> {
    /// Proves that the formula holds when the flow starts.
    pub fn show_at_start(&self, formula: &Formula) -> Result<Lemma, Stuck> {
        let mut starts = self.starts.borrow_mut();
        starts.entry(formula.clone()).or_insert_with(|| self.show(self.at_start(), formula)).clone()
    }

    /// Proves the formula from the constant context, the domain and the facts.
    pub fn show_throughout(&self, formula: &Formula) -> Result<Lemma, Stuck> {
        self.show(self.throughout(), formula)
    }

    fn show(&self, hypotheses: Vec<Signed>, formula: &Formula) -> Result<Lemma, Stuck> {
        let proof = self.close(hypotheses, &[Right.of(formula)])?;
        Ok(Lemma { formula: formula.clone(), proof })
    }

    /// Proves the sequent of the hypotheses and `core`.
    pub fn close(&self, hypotheses: Vec<Signed>, core: &[Signed]) -> Attempt {
        let (goal, effort) = (Sequent(distinct([hypotheses, core.to_vec()].concat())), self.effort);
        self.meter.within(effort, || self.arithmetic.prove(&goal))
    }

    /// Proves the sequent of `core` from lemmas alone.
    pub fn by_lemmas(&self, lemmas: &[Lemma], core: &[Signed]) -> Attempt {
        let assumed = lemmas.iter().map(|lemma| Left.of(&lemma.formula));
        self.discharge(lemmas, self.close(assumed.collect(), core))
    }

    /// Cuts the lemmas out of a proof that assumes them.
    pub fn discharge(&self, lemmas: &[Lemma], assuming: Attempt) -> Attempt {
        lemmas.iter().try_fold(assuming?, |proof, lemma| {
            if !proof.sequent().0.contains(&Left.of(&lemma.formula)) {
                return Ok(proof);
            }
            self.infer(Rule::Cut(lemma.formula.clone()), vec![lemma.proof.clone(), proof])
        })
    }
}
