//! Facts that follow from other facts, and from assumed boxes.

use super::{KnownFlow, Lemma};

use dlcert_algebra::shape::{conjuncts, is_modal};
use dlcert_goal::{Attempt, Stuck};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, ProgramForm as P};

impl KnownFlow<'_> {
    /// Makes facts of the context's boxes about the same equations, in a domain at least as wide.
    pub fn adopt_assumed_boxes(&mut self) {
        for assumed in self.context.side(Left).cloned().collect::<Vec<_>>() {
            if let F::Box(program, post) = assumed.kind()
                && let P::Ode(equations, wider) = program.form()
                && *equations == self.equations
                && !is_modal(post)
                && let Ok(proof) = self.narrowed(&assumed, wider, post)
            {
                self.facts.push(Lemma { formula: post.clone(), proof });
            }
        }
    }

    fn narrowed(&self, assumed: &Formula, wider: &Formula, post: &Formula) -> Attempt {
        let given = self.infer(Rule::Identity(assumed.clone()), Vec::new())?;
        if *wider == self.domain {
            return Ok(given);
        }
        let inside =
            self.derive(wider, Rule::OdeWeaken, |_, _| Ok(self.show_throughout(wider)?.proof))?;
        self.infer(Rule::OdeRefine(self.always(post), wider.clone()), vec![inside, given])
    }

    /// Keeps each conjunct as a fact of its own.
    pub fn record(&mut self, shown: &Lemma) -> Result<(), Stuck> {
        for formula in conjuncts(&shown.formula) {
            let proof = match formula == shown.formula {
                true => shown.proof.clone(),
                false => {
                    let implied = [Left.of(&shown.formula), Right.of(&formula)];
                    self.by_monotonicity(shown, &formula, self.by_lemmas(&[], &implied))?
                }
            };
            if !self.knows(&formula) {
                self.facts.push(Lemma { formula, proof });
            }
        }
        Ok(())
    }

    /// `[ODE]post` from `[ODE]F` and a proof of `F |- post`.
    pub fn by_monotonicity(&self, shown: &Lemma, post: &Formula, implied: Attempt) -> Attempt {
        let rule = Rule::Monotone(self.always(post), shown.formula.clone());
        self.infer(rule, vec![shown.proof.clone(), implied?])
    }
}
