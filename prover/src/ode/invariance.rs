//! Which rule to try for which formula.

use super::flow::{Flow, Lemma, OUT_OF_TIME};
use dlcert_algebra::normal::gap;

use dlcert_algebra::shape::{conjuncts, is_modal};
use dlcert_goal::{Attempt, Stuck, stuck};
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, ProgramKind as P, Relation, Term};

impl Flow<'_> {
    /// Shows that a formula in normal form holds all along the flow, and keeps it as a fact.
    /// `cofactors` are the hints'.
    pub fn establish(&mut self, formula: &Formula, cofactors: &[Term]) -> Result<(), Stuck> {
        if self.knows(formula) {
            return Ok(());
        }
        let blame = |fault: &'static str| {
            move |how: Stuck| Stuck {
                cause: format!("{formula} {fault}: {}", how.cause).into(),
                ..how
            }
        };
        let unkept = blame("is not shown to be kept by the ODE");
        self.meter.spend(20).ok_or_else(|| stuck(&self.context, OUT_OF_TIME))?;
        self.check_boundary(formula).map_err(unkept)?;
        let start = self.show_at_start(formula).map_err(blame("is not shown to hold at first"))?;
        let proof = self.keep(&start, cofactors).map_err(|how| match self.meter.spend(0) {
            Some(()) => unkept(how),
            None => unkept(Stuck { cause: OUT_OF_TIME.into(), ..how }),
        })?;
        self.record(&Lemma { formula: formula.clone(), proof })
    }

    /// Makes facts of the context's boxes about the same equations, in a domain at least as wide.
    pub fn adopt_assumed_boxes(&mut self) {
        for assumed in self.context.side(Left).cloned().collect::<Vec<_>>() {
            if let F::Box(program, post) = assumed.kind()
                && let P::Ode(equations, wider) = program.kind()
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

    /// Proves `[ODE]F`, given that `F` holds at the start.
    fn keep(&self, start: &Lemma, cofactors: &[Term]) -> Attempt {
        let direct = match (gap(&start.formula), start.formula.kind()) {
            (Some((_, Relation::Eq)), _) => {
                return self.by_constant_sign(start).or_else(|_| self.by_vector_darboux(start));
            }
            (Some(_), _) => self.by_darboux_or_barrier(start, cofactors),
            (_, F::And(..)) => self.by_barriers(start),
            _ => self.by_constant_sign(start),
        };
        direct.or_else(|how| self.by_real_induction(start).map_err(|_| how))
    }

    /// Keeps each conjunct as a fact of its own.
    fn record(&mut self, shown: &Lemma) -> Result<(), Stuck> {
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

    /// No rule could show a formula invariant that the flow crosses out of.
    fn check_boundary(&self, formula: &Formula) -> Result<(), Stuck> {
        match self.crossing(formula) {
            Some(crossing) if crossing.is_possible => {
                let goal = Sequent([self.throughout(), vec![Left.of(&crossing.place)]].concat());
                Err(stuck(&goal, "a numerical search finds the flow crossing its boundary"))
            }
            _ => Ok(()),
        }
    }
}
