//! One ODE in its context, the facts that have been shown to hold along it, and the derived rules
//! that add to them. A fact is proved before anyone knows that it is needed, so these build proofs
//! from the leaves.

mod darboux;
mod facts;
pub mod field;
pub mod functions;
mod ghosts;
pub mod history;
mod induction;
mod kinks;
mod leaves;
mod vector;

use dlcert_algebra::Meter;
use dlcert_algebra::normal::normal_form;
use dlcert_algebra::rebuild::subterms;
use dlcert_algebra::shape::{conjunction, conjuncts, is_modal, modality};
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::Proof;
use dlcert_formats::steps::inference;
use dlcert_goal::{Attempt, Failure, Stuck, apply, extended, proves, stuck};
use dlcheck::Reason;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Equations, Formula, FormulaKind as F, Program, ProgramForm as P, Variables};
use field::{Field, Zeros};
use std::cell::RefCell;
use std::collections::HashMap;

/// A formula with a proof that ends in it.
#[derive(Clone)]
pub struct Lemma {
    pub formula: Formula,
    pub proof: Proof,
}

pub struct KnownFlow<'a> {
    /// The goal without its target.
    pub context: Sequent,
    pub program: Program,
    pub equations: Equations,
    pub domain: Formula,
    pub post: Formula,
    pub evolving: Variables,
    pub field: Field<'a>,
    pub arithmetic: &'a Arithmetic<'a>,
    pub meter: &'a Meter,
    /// What one arithmetic goal may cost.
    pub effort: u64,
    /// The formulas that have been shown to hold at the start, or tried in vain.
    pub starts: RefCell<HashMap<Formula, Result<Lemma, Stuck>>>,
    /// Each with a proof of `context |- [ODE]fact`. A proof cuts in only the facts that it needs,
    /// so the candidates that lead nowhere leave no trace in the certificate.
    pub facts: Vec<Lemma>,
}

impl<'a> KnownFlow<'a> {
    pub fn new(
        goal: &Sequent,
        target: &Formula,
        arithmetic: &'a Arithmetic<'a>,
    ) -> Result<Self, Stuck> {
        let no_ode = || stuck(goal, "no ODE");
        let (program, post) = modality(target).ok_or_else(no_ode)?;
        let P::Ode(equations, domain) = program.form() else { return Err(no_ode()) };
        let evolving = program.written();
        let context = Sequent(goal.0.iter().filter(|s| **s != Right.of(target)).cloned().collect());
        let mut constant = assumptions(&context.0);
        constant.retain(|p| !p.any_free(&mut |x| evolving.contains(x)));
        let field = Field::new(equations, &constant, arithmetic.meter);
        let field = field.ok_or_else(|| stuck(goal, Failure::exhausted(arithmetic.meter)))?;
        // The field knows the equations of those functions that it has met.
        for function in subterms(target).iter().filter(|it| functions::is_function(it)) {
            field.poly(function);
        }
        Ok(KnownFlow {
            field,
            context,
            program: program.clone(),
            equations: equations.clone(),
            domain: domain.clone(),
            post: post.clone(),
            evolving,
            arithmetic,
            meter: arithmetic.meter,
            effort: 0,
            starts: RefCell::default(),
            facts: Vec::new(),
        })
    }

    pub fn changes(&self, formula: &Formula) -> bool {
        formula.any_free(&mut |x| self.evolving.contains(x))
    }

    /// `[ODE]post`.
    pub fn always(&self, post: &Formula) -> Formula {
        Formula::boxed(&self.program, post)
    }

    /// The first-order hypotheses that hold when the flow starts.
    pub fn at_start(&self) -> Vec<Signed> {
        self.with_domain(self.context.0.iter())
    }

    /// The first-order hypotheses that hold all along the flow.
    pub fn throughout(&self) -> Vec<Signed> {
        let constant = self.context.0.iter().filter(|signed| !self.changes(&signed.formula));
        [self.with_domain(constant), self.fact_hypotheses().collect()].concat()
    }

    fn with_domain<'s>(&self, context: impl Iterator<Item = &'s Signed>) -> Vec<Signed> {
        let domain = conjuncts(&self.domain).into_iter().map(|part| Left.of(&part));
        context.cloned().chain(domain).filter(|signed| !is_modal(&signed.formula)).collect()
    }

    /// The formulas of the context that no run changes, the domain and the facts.
    pub fn inside_goal(&self, post: &Formula) -> Sequent {
        let constant = self.context.0.iter().filter(|signed| !self.changes(&signed.formula));
        let known = constant.cloned().chain([Left.of(&self.domain)]).chain(self.fact_hypotheses());
        extended(&Sequent(known.collect()), [Right.of(post)])
    }

    fn fact_hypotheses(&self) -> impl Iterator<Item = Signed> {
        self.facts.iter().map(|fact| Left.of(&fact.formula))
    }

    pub fn knows(&self, formula: &Formula) -> bool {
        self.facts.iter().any(|fact| fact.formula == *formula)
    }

    /// The equations that hold all along the flow.
    pub fn zeros(&self) -> Zeros {
        self.field.related(self.field.zeros(&assumptions(&self.throughout())))
    }

    /// Proves `context |- [ODE]post` by a rule. `close` proves each premise, given its number
    /// and what the rule adds to it besides the domain, and may use the facts as hypotheses.
    pub fn derive(
        &self,
        post: &Formula,
        rule: impl Fn(Formula) -> Rule,
        mut close: impl FnMut(usize, &[Signed]) -> Attempt,
    ) -> Attempt {
        let target = self.always(post);
        let goal = extended(&self.context, [Right.of(&target)]);
        let premises = inference(&rule(target.clone())).map_err(|why| stuck(&goal, why))?.premises;
        let closed = premises.iter().enumerate().map(|(number, it)| close(number, &it.added[1..]));
        let proofs: Vec<Proof> = closed.collect::<Result<_, _>>()?;
        let is_used = |fact: &&Lemma| {
            let hypothesis = Left.of(&fact.formula);
            premises.iter().zip(&proofs).any(|(premise, proof)| {
                let is_kept =
                    premise.context.origin(&hypothesis).is_some_and(|it| goal.0.contains(&it));
                proof.sequent().0.contains(&hypothesis)
                    && !is_kept
                    && !premise.added.contains(&hypothesis)
            })
        };
        let used: Vec<&Lemma> = self.facts.iter().filter(is_used).collect();
        let conclude = |goal: &Sequent, target: Formula| {
            apply(goal, rule(target), |position, premise| unpack(&premise, &proofs[position]))
        };
        if used.is_empty() {
            return conclude(&goal, target);
        }
        let cut = conjunction(&used.iter().map(|fact| fact.formula.clone()).collect::<Vec<_>>());
        let narrowed = Program::new(P::Ode(self.equations.clone(), self.domain.and(&cut)));
        apply(&goal, Rule::OdeCut(target, cut), |position, premise| match position {
            0 => self.always_all(&used),
            _ => conclude(&premise, Formula::boxed(&narrowed, post)),
        })
    }

    /// `context |- [ODE](F1 & (F2 & ...))` for facts, of which there is at least one.
    fn always_all(&self, facts: &[&Lemma]) -> Attempt {
        let (last, earlier) = facts.split_last().ok_or_else(|| stuck(&self.context, "no facts"))?;
        let all = earlier.iter().try_rfold((*last).clone(), |rest, fact| {
            let formula = fact.formula.and(&rest.formula);
            let rule = Rule::BoxAnd(self.always(&formula));
            self.infer(rule, vec![fact.proof.clone(), rest.proof])
                .map(|proof| Lemma { formula, proof })
        });
        all.map(|all| all.proof)
    }

    pub fn infer(&self, rule: Rule, premises: Vec<Proof>) -> Attempt {
        Proof::infer(rule, premises).map_err(|reason| stuck(&self.context, reason))
    }
}

/// What hypotheses say, as conjuncts in normal form.
pub fn assumptions(hypotheses: &[Signed]) -> Vec<Formula> {
    let said = |signed: &Signed| conjuncts(&normal_form(&signed.formula, signed.side == Left));
    hypotheses.iter().flat_map(said).collect()
}

/// Fits a proof to a goal that has its formulas inside left conjunctions and right disjunctions.
fn unpack(goal: &Sequent, proof: &Proof) -> Attempt {
    let mut fitted = proof.clone();
    for signed in goal.0.iter().rev() {
        if !proves(&fitted, goal) {
            fitted = joined(signed, fitted).map_err(|reason| stuck(goal, reason))?;
        }
    }
    if proves(&fitted, goal) { Ok(fitted) } else { Err(stuck(goal, "a lemma does not fit")) }
}

/// The proof with `whole` in the place of those of its parts that it uses.
fn joined(whole: &Signed, proof: Proof) -> Result<Proof, Reason> {
    let ((Left, F::And(p, q)) | (Right, F::Or(p, q))) = (whole.side, whole.formula.kind()) else {
        return Ok(proof);
    };
    let parts = joined(&whole.side.of(q), joined(&whole.side.of(p), proof)?)?;
    Proof::infer(Rule::Decompose(whole.clone()), vec![parts])
}
