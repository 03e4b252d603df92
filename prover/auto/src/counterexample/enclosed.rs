//! The proof that a simulated run fails. After a flow the state is known only within bounds, and
//! every later step is shown for all of those.

use super::narration::Narration;
use dlcert_algebra::shape::{conjunction, modality, names};
use dlcert_algebra::{MILLISECOND, Meter, Rational, to_float};
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::{Proof, certificate_text, steps};
use dlcert_refutation::falsification::{Choice, Chosen, Falsifier, Scenario, Stage};
use dlcert_refutation::moves::{Action, Move, premises, sole_result};
use dlcert_tubes::decimal::{near, number};
use dlcert_tubes::{Effort, End, Facts, Scene, Value, reach, unpacked};
use dlcheck::Rule;
use dlcheck::certificate::Claim;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, Term, Variables};
use std::collections::HashMap;

/// The range of the tolerances of the tubes.
const COARSEST: f64 = 1e-3;
const FINEST: f64 = 1e-13;
/// What the proof of one run may cost, beyond the effort for the search.
const PROOF_EFFORT: u64 = 12_000 * MILLISECOND;
/// What a condition may cost that bounds do not show.
const CONDITION_EFFORT: u64 = 200 * MILLISECOND;
/// After so many runs that no proof could follow, the search ends.
const MOST_SETBACKS: usize = 4;

/// The search for a refutation by simulation, which can be resumed with more effort.
pub struct Simulation<'a> {
    formula: &'a Formula,
    /// Made when it is first needed.
    falsifier: Option<Option<Falsifier>>,
    setbacks: usize,
}

impl<'a> Simulation<'a> {
    pub fn new(formula: &'a Formula) -> Simulation<'a> {
        Simulation { formula, falsifier: None, setbacks: 0 }
    }

    /// A proof that the formula is false in some state, and the run in words. `effort` bounds the
    /// search alone: a run that is found is worth a proof.
    pub fn refute(&mut self, effort: u64, meter: &Meter) -> Option<(Proof, Vec<String>)> {
        let mut left = Some(effort).filter(|it| *it > 0)?;
        let falsifier =
            self.falsifier.get_or_insert_with(|| Falsifier::new(self.formula, meter)).as_mut()?;
        while self.setbacks < MOST_SETBACKS {
            let before = meter.spent();
            let scenario = meter.within(left, || falsifier.search(meter))?;
            if let Some(found) =
                meter.within(PROOF_EFFORT, || certified(self.formula, &scenario, meter))
            {
                return Some(found);
            }
            left = left.saturating_sub(meter.spent() - before);
            self.setbacks += 1;
        }
        None
    }
}

/// Finer tubes make longer proofs, so the tolerance is lowered only as far as the run needs.
fn certified(
    formula: &Formula,
    scenario: &Scenario,
    meter: &Meter,
) -> Option<(Proof, Vec<String>)> {
    let (arithmetic, taken) = (Arithmetic::new(meter, Vec::new()), names(formula));
    let mut tolerance = COARSEST.min(scenario.margin / 20.0);
    loop {
        let (effort, choices) =
            (Effort { arithmetic: &arithmetic, tolerance }, scenario.choices.iter());
        let (narration, sizes) = (Narration::starting_with(""), HashMap::new());
        let mut replay =
            Replay { effort, taken: &taken, choices, narration, sizes, is_blurred: false };
        if let Some((proof, start)) = replay.refutation(formula, scenario) {
            // Each step is within the checker's limits, but a long run as a whole may not be.
            let text = certificate_text("", Claim::Refutes, formula, &proof);
            dlcheck::check(text.as_bytes(), &steps::limits()).ok()?;
            let mut run = Narration::starting_with(&start.to_string()).lines();
            run.extend(replay.narration.lines().into_iter().skip(1));
            return Some((proof, run));
        }
        (tolerance > FINEST).then(|| meter.spend(0))??;
        // Errors grow by about the same factor in each round.
        let share = 1.0 - replay.choices.len() as f64 / scenario.choices.len() as f64;
        let needed = if replay.is_blurred {
            tolerance.powi((1.0 / share).round().min(3.0) as i32) * scenario.margin.min(0.1)
        } else {
            1.0
        };
        tolerance = (tolerance / 100.0).min(needed).max(FINEST);
    }
}

/// The decimal that a float stands for.
fn decimal(value: f64) -> Option<Rational> {
    near(value, value.abs() * 1e-13)
}

fn exact(chosen: &Chosen, x: &Name, facts: &Facts, effort: Effort) -> Option<Value> {
    let solved =
        |gap| Scene::new(&facts.without(|y| x == y), effort).solution(gap, x, chosen.value);
    chosen.solves.as_ref().and_then(solved).or_else(|| Some(Value::Exact(decimal(chosen.value)?)))
}

struct Replay<'a> {
    effort: Effort<'a>,
    taken: &'a Variables,
    choices: std::slice::Iter<'a, Choice>,
    narration: Narration,
    /// The largest size that each variable has had.
    sizes: HashMap<Term, f64>,
    /// Whether the bounds of some variable have come to say nothing.
    is_blurred: bool,
}

impl Replay<'_> {
    /// With the first values that it rests on.
    fn refutation(&mut self, formula: &Formula, scenario: &Scenario) -> Option<(Proof, Facts)> {
        let mut facts = Facts::default();
        for (x, chosen) in &scenario.initial {
            let value = exact(chosen, x, &facts, self.effort)?;
            facts.values.push((Term::var(x), value));
        }
        let proof = self.show(&Left.of(formula), &facts)?;
        let proof =
            Proof::infer(Rule::Decompose(Right.of(&formula.negation())), vec![proof]).ok()?;
        let matters = |x: &Name| proof.sequent().side(Left).any(|it| it.mentions(x));
        let start = facts.without(|x| !matters(x));
        Some((proof, start))
    }

    fn note_sizes(&mut self, facts: &Facts) {
        for (term, value) in &facts.values {
            if let Value::Between(low, high) = value {
                let ((low, high), size) =
                    ((to_float(low), to_float(high)), self.sizes.entry(term.clone()).or_default());
                self.is_blurred |= *size > 0.0 && high - low > *size;
                *size = size.max((low + high).abs() / 2.0).max(if *size > 0.0 {
                    0.0
                } else {
                    1e3 * (high - low)
                });
            }
        }
    }

    fn show(&mut self, target: &Signed, facts: &Facts) -> Option<Proof> {
        let meter = self.effort.arithmetic.meter;
        meter.spend(10 + target.formula.extent().size / 4)?;
        match Stage::of(target, meter) {
            Stage::Flow(ode, post) => self.by_flow(&target.formula, &ode, &post, facts),
            Stage::Other(Move::Condition) => {
                let proof = self.condition(target, facts)?;
                self.narration.condition(target, &proof);
                Some(proof)
            }
            Stage::Other(Move::Rules(rules)) => self.by_rules(target, rules, facts),
            Stage::Other(Move::Instance(x)) => {
                let Value::Exact(value) = self.value(&x, facts)? else { return None };
                self.narration.instance(&x, &value);
                let rule = Rule::Instantiate(target.clone(), number(&value));
                let proof = self.show(&sole_result(&rule)?, facts)?;
                Proof::infer(rule, vec![proof]).ok()
            }
            Stage::Other(Move::Step(action, post)) => {
                self.by_assignment(&target.formula, action, &post, facts)
            }
            Stage::Other(_) => None,
        }
    }

    /// Conjunct by conjunct, so that only what bounds cannot show is left to the search of arithmetic.
    fn condition(&self, target: &Signed, facts: &Facts) -> Option<Proof> {
        if let Some(proof) = Scene::new(facts, self.effort).show(target) {
            return Some(proof);
        }
        if let (Right, F::And(p, q)) = (target.side, target.formula.kind()) {
            let parts =
                vec![self.condition(&Right.of(p), facts)?, self.condition(&Right.of(q), facts)?];
            return Proof::infer(Rule::Decompose(target.clone()), parts).ok();
        }
        let relevant = facts.without(|x| !target.formula.mentions(x));
        if relevant.ties.is_empty()
            && relevant.values.iter().any(|it| matches!(it.1, Value::Between(..)))
        {
            return None;
        }
        let goal =
            relevant.formulas().iter().map(|it| Left.of(it)).chain([target.clone()]).collect();
        let arithmetic = self.effort.arithmetic;
        arithmetic.meter.within(CONDITION_EFFORT, || arithmetic.prove(&Sequent(goal))).ok()
    }

    fn by_rules(&mut self, target: &Signed, mut rules: Vec<Rule>, facts: &Facts) -> Option<Proof> {
        let (last, mut proofs) = (rules.pop()?, Vec::new());
        for Sequent(cases) in premises(&last)? {
            let case = match cases.len() {
                1 => 0,
                _ if let Choice::Case(case) = self.choices.next()? => *case,
                _ => return None,
            };
            self.narration.case(target, case);
            proofs.push(self.show(cases.get(case)?, facts)?);
        }
        let proof = Proof::infer(last, proofs).ok()?;
        rules.into_iter().try_rfold(proof, |proof, rule| Proof::infer(rule, vec![proof]).ok())
    }

    fn value(&mut self, x: &Name, facts: &Facts) -> Option<Value> {
        let Choice::Value(chosen) = self.choices.next()? else { return None };
        exact(chosen, x, facts, self.effort)
    }

    fn by_assignment(
        &mut self,
        goal: &Formula,
        action: Action,
        post: &Formula,
        facts: &Facts,
    ) -> Option<Proof> {
        let ((program, _), mut scene) = (modality(goal)?, Scene::new(facts, self.effort));
        let (x, term, value) = match action {
            Action::Assign(x, term) => {
                let value = scene.value(&term)?;
                (x, term, value)
            }
            Action::AssignAny(x) => match self.value(&x, facts)? {
                Value::Exact(value) => (x, number(&value), Value::Exact(value)),
                Value::Same(root) => (x, root.clone(), Value::Same(root)),
                _ => return None,
            },
            Action::Flow { .. } => return None,
        };
        let written = Facts::of(Term::var(&x), value.clone());
        let after = conjunction(&written.formulas());
        let reaches = match goal.kind() {
            F::Box(..) => Formula::boxed(program, &after),
            _ => Formula::diamond(program, &after),
        };
        let reached = scene.assign(&reaches, &x, &term, &value)?;
        self.narration.step_to(program, None, &written.to_string());
        self.go_on(goal, reached, &written, post, facts)
    }

    fn by_flow(
        &mut self,
        goal: &Formula,
        ode: &Program,
        post: &Formula,
        facts: &Facts,
    ) -> Option<Proof> {
        let end = match self.choices.next()? {
            Choice::Duration(time) if *time == 0.0 => {
                let dual = Rule::Dual(Right.of(goal));
                let start = Rule::OdeStart(sole_result(&dual)?);
                self.narration.rule(&start);
                let (target, rules) = (sole_result(&start)?, vec![dual, start]);
                let rules = [rules, vec![Rule::Decompose(target.clone())]].concat();
                return self.by_rules(&target, rules, facts);
            }
            Choice::Duration(time) => End::After(decimal(*time)?),
            Choice::Until(larger, smaller, time) => {
                End::Meeting(larger.clone(), smaller.clone(), *time)
            }
            _ => return None,
        };
        let reached = reach(ode, facts, self.taken, &end, self.effort)?;
        self.note_sizes(&reached.facts);
        (!self.is_blurred).then_some(())?;
        let duration = reached.duration.to_string();
        let duration = duration.strip_prefix("= ").unwrap_or(&duration);
        self.narration.step_to(ode, Some(duration), &reached.facts.to_string());
        self.go_on(goal, reached.proof, &reached.facts, post, facts)
    }

    /// Monotonicity, with what a step has written in the middle.
    fn go_on(
        &mut self,
        goal: &Formula,
        reached: Proof,
        written: &Facts,
        post: &Formula,
        before: &Facts,
    ) -> Option<Proof> {
        let (changed, after) = (modality(goal)?.0.written(), conjunction(&written.formulas()));
        let rest =
            self.show(&Right.of(post), &before.without(|x| changed.contains(x)).with(written))?;
        Proof::infer(
            Rule::Monotone(goal.clone(), after.clone()),
            vec![reached, unpacked(&after, rest)?],
        )
        .ok()
    }
}
