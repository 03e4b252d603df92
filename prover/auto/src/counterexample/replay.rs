//! The proof that an exact run does what it was chosen for.

use super::narration::Narration;
use crate::prove_formula;
use dlcert_algebra::shape::{conjunction, is_modal, modality};
use dlcert_algebra::{Rational, rational_term};
use dlcert_arithmetic::{Arithmetic, State};
use dlcert_formats::{Hints, Proof};
use dlcert_goal::extended;
use dlcert_refutation::moves::{Action, Move, premises, sole_result};
use dlcert_refutation::{Decision, Run};
use dlcert_tactics::elimination::Elimination;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term};

struct Replay<'a> {
    arithmetic: &'a Arithmetic<'a>,
    decisions: std::vec::IntoIter<Decision<Rational>>,
    narration: Narration,
}

/// A proof of `x1 = c1, ..., xn = cn |- !formula`, and the run in words.
pub(super) fn replay(
    formula: &Formula,
    run: Run,
    arithmetic: &Arithmetic,
) -> Option<(Proof, Vec<String>)> {
    let narration = Narration::new(&run.initial);
    let mut replay = Replay { arithmetic, decisions: run.decisions.into_iter(), narration };
    let proof = replay.show(&Left.of(formula), &run.initial)?;
    let rule = Rule::Decompose(Right.of(&formula.negation()));
    Some((Proof::infer(rule, vec![proof]).ok()?, replay.narration.lines()))
}

fn equation((x, value): (&Name, &Rational)) -> Formula {
    Term::var(x).compare(Relation::Eq, &rational_term(value))
}

/// The target, with the values of its variables as assumptions.
fn in_state(target: &Signed, state: &State) -> Sequent {
    let known = state.iter().filter(|(x, _)| target.formula.mentions(x));
    Sequent(known.map(|entry| Left.of(&equation(entry))).chain([target.clone()]).collect())
}

impl Replay<'_> {
    fn show(&mut self, target: &Signed, state: &State) -> Option<Proof> {
        let meter = self.arithmetic.meter;
        meter.spend(10 + target.formula.extent().size / 4)?;
        match Move::of(target, meter) {
            Move::Condition => {
                let proof = self.arithmetic.prove(&in_state(target, state)).ok()?;
                self.narration.condition(target, &proof);
                Some(proof)
            }
            Move::Universal => {
                self.narration.claim(target);
                self.first_order(target, state).or_else(|| self.by_search(target, state))
            }
            Move::Rules(rules) => self.by_rules(target, rules, state),
            Move::Instance(x) => {
                let value = self.value()?;
                self.narration.instance(&x, &value);
                let rule = Rule::Instantiate(target.clone(), rational_term(&value));
                let proof = self.show(&sole_result(&rule)?, state)?;
                Proof::infer(rule, vec![proof]).ok()
            }
            Move::Step(action, post) => self.by_step(&target.formula, &action, &post, state),
        }
    }

    fn first_order(&self, target: &Signed, state: &State) -> Option<Proof> {
        let elimination = Elimination::of(target, self.arithmetic.meter);
        (!is_modal(&elimination.result.formula)).then_some(())?;
        elimination.apply(&in_state(target, state), |goal| self.arithmetic.prove(&goal)).ok()
    }

    /// Leaves a claim about all runs to the prover.
    fn by_search(&self, target: &Signed, state: &State) -> Option<Proof> {
        let known = state.iter().filter(|(x, _)| target.formula.mentions(x));
        let claim =
            if target.side == Right { target.formula.clone() } else { target.formula.negation() };
        let lemma = conjunction(&known.map(equation).collect::<Vec<_>>()).implies(&claim);
        let shown = prove_formula(&lemma, &Hints::default(), self.arithmetic.meter).ok()?;
        let used =
            self.arithmetic.prove(&extended(&in_state(target, state), [Left.of(&lemma)])).ok()?;
        Proof::infer(Rule::Cut(lemma), vec![shown, used]).ok()
    }

    fn by_rules(&mut self, target: &Signed, mut rules: Vec<Rule>, state: &State) -> Option<Proof> {
        self.narration.rule(&rules[0]);
        let (last, mut proofs) = (rules.pop()?, Vec::new());
        for Sequent(choices) in premises(&last)? {
            let case = if choices.len() > 1 { self.case()? } else { 0 };
            self.narration.case(target, case);
            proofs.push(self.show(choices.get(case)?, state)?);
        }
        let proof = Proof::infer(last, proofs).ok()?;
        rules.into_iter().try_rfold(proof, |proof, rule| Proof::infer(rule, vec![proof]).ok())
    }

    /// Monotonicity, with the next state in the middle: no formula grows along the run.
    fn by_step(
        &mut self,
        goal: &Formula,
        action: &Action,
        post: &Formula,
        state: &State,
    ) -> Option<Proof> {
        let duration =
            if matches!(action, Action::Flow { .. }) { Some(self.value()?) } else { None };
        let Some(Decision::Written(written)) = self.decisions.next() else { return None };
        let (program, _) = modality(goal)?;
        self.narration.step(program, duration.as_ref(), &written);
        let equations: Vec<Formula> = written.iter().map(equation).collect();
        let after = conjunction(&equations);
        let reaches = match goal.kind() {
            F::Box(..) => Formula::boxed(program, &after),
            _ => Formula::diamond(program, &after),
        };
        let reached = match duration {
            Some(duration) => self.by_flow(&reaches, &duration, state)?,
            None => self.first_order(&Right.of(&reaches), state)?,
        };
        let next: State = state.clone().into_iter().chain(written).collect();
        let mut rest = self.show(&Right.of(post), &next)?;
        for first in (0..equations.len() - 1).rev() {
            let rule = Rule::Decompose(Left.of(&conjunction(&equations[first..])));
            rest = Proof::infer(rule, vec![rest]).ok()?;
        }
        Proof::infer(Rule::Monotone(goal.clone(), after), vec![reached, rest]).ok()
    }

    fn by_flow(&self, reaches: &Formula, duration: &Rational, state: &State) -> Option<Proof> {
        let Action::Flow { rule, .. } = Action::flow(reaches, self.arithmetic.meter)? else {
            return None;
        };
        let instantiate = Rule::Instantiate(sole_result(&rule)?, rational_term(duration));
        let proof = self.first_order(&sole_result(&instantiate)?, state)?;
        Proof::infer(rule, vec![Proof::infer(instantiate, vec![proof]).ok()?]).ok()
    }

    fn case(&mut self) -> Option<usize> {
        let Decision::Case(case) = self.decisions.next()? else { return None };
        Some(case)
    }

    fn value(&mut self) -> Option<Rational> {
        let Decision::Value(value) = self.decisions.next()? else { return None };
        Some(value)
    }
}
