//! The arithmetic goals of one ODE.

use super::flow::{Flow, Lemma, assumptions};
use super::numeric::{Condition, Point, Solver};
use crate::goal::{Attempt, Stuck};
use crate::search::shape::{conjuncts, distinct, free_variables};
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, Variables};

impl Flow<'_> {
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

    pub fn solver(&self) -> Solver<'_> {
        Solver::new(self.space.dimension(), self.meter)
    }

    /// What is known along the flow and bears on the formula, with the domain's boundary left out.
    /// The flag says whether floats can evaluate all of it.
    pub fn inside(&self, about: &Formula) -> (Vec<Condition>, bool) {
        let (known, domain) = (assumptions(&self.throughout()), conjuncts(&self.domain));
        let relevant = connected(known, free_variables(about));
        let compile = |known: &Formula| {
            let condition = Condition::new(known, &self.space)?;
            Some(if domain.contains(known) { condition.interior() } else { condition })
        };
        let conditions: Vec<_> = relevant.iter().filter_map(compile).collect();
        let is_complete = conditions.len() == relevant.len();
        (conditions, is_complete)
    }

    /// A state that meets the conditions and the formula, if floats find one.
    pub fn find(&self, conditions: &[Condition], formula: &Formula) -> Option<Point> {
        let wanted = Condition::new(formula, &self.space)?;
        self.solver().find(&conditions.iter().chain([&wanted]).collect::<Vec<_>>())
    }
}

/// The formulas that mention one of the variables, or share one with a formula that does.
fn connected(formulas: Vec<Formula>, mut reached: Variables) -> Vec<Formula> {
    let variables: Vec<Variables> = formulas.iter().map(free_variables).collect();
    while let Some(more) =
        variables.iter().find(|own| !own.is_disjoint(&reached) && !own.is_subset(&reached))
    {
        reached.extend(more.iter().cloned());
    }
    let kept = formulas.into_iter().zip(&variables).filter(|(_, own)| own.is_subset(&reached));
    kept.map(|(formula, _)| formula).collect()
}
