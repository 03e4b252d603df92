//! The order in which hints, the model's formulas and generated candidates are tried.

use super::advice::Advice;
use super::flow::{Flow, assumptions};
use super::generation::{Role, Source};
use super::history::History;
use super::saturation::Saturation;
use dlcert_algebra::normal::{is_equation, normal_form};
use dlcert_algebra::shape::{is_modal, modality};
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, Stuck, apply, extended, stuck};
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F};

#[derive(Clone, Copy, Debug)]
enum Stage {
    Annotation,
    Postcondition,
    Tactics,
    /// Ends the search if a simulated run leaves the postcondition.
    Simulation,
    Sides,
    InitialConditions,
    Ghosts,
    Generate(Source),
    /// With the degree of the barrier.
    Barrier(Role, u32),
    InitialValues,
    Friction,
    InitialCases,
}

/// Each stage with the percentage of the whole effort that it may take, so that none can starve
/// those after it. The caller comes back with more effort.
const STAGES: &[(Stage, u64)] = &[
    (Stage::Annotation, 50),
    (Stage::Postcondition, 30),
    (Stage::Tactics, 20),
    (Stage::Simulation, 10),
    (Stage::Sides, 60),
    (Stage::InitialConditions, 30),
    (Stage::Ghosts, 10),
    (Stage::Generate(Source::Signs), 20),
    (Stage::Generate(Source::Integrals(2)), 15),
    (Stage::Generate(Source::Equations(1)), 10),
    (Stage::Generate(Source::Darboux(1)), 10),
    (Stage::Generate(Source::Darboux(2)), 10),
    (Stage::Generate(Source::Integrals(4)), 15),
    (Stage::Barrier(Role::Global, 1), 10),
    (Stage::Barrier(Role::Global, 2), 25),
    (Stage::Generate(Source::Equations(2)), 5),
    (Stage::InitialValues, 15),
    (Stage::Friction, 15),
    (Stage::Generate(Source::Darboux(3)), 15),
    (Stage::Barrier(Role::Enclosed, 2), 20),
    (Stage::Barrier(Role::Auxiliary, 1), 10),
    (Stage::Barrier(Role::Global, 3), 20),
    (Stage::Barrier(Role::Global, 4), 30),
    (Stage::Barrier(Role::Enclosed, 4), 30),
    (Stage::Barrier(Role::Auxiliary, 2), 15),
    (Stage::Generate(Source::Darboux(4)), 5),
    (Stage::Generate(Source::Integrals(6)), 5),
    (Stage::InitialCases, 30),
    (Stage::Barrier(Role::Global, 6), 40),
    (Stage::Barrier(Role::Enclosed, 6), 40),
    (Stage::Barrier(Role::Auxiliary, 4), 20),
    (Stage::Barrier(Role::Global, 8), 40),
    (Stage::Barrier(Role::Enclosed, 8), 40),
    (Stage::Barrier(Role::Auxiliary, 6), 20),
    (Stage::Barrier(Role::Global, 10), 40),
];
/// Those for one side of a disjunction, of which there may be many.
const SIDE_STAGES: &[(Stage, u64)] = &[
    (Stage::Annotation, 30),
    (Stage::Postcondition, 10),
    (Stage::InitialConditions, 20),
    (Stage::Generate(Source::Signs), 10),
    (Stage::InitialValues, 40),
    (Stage::Friction, 20),
];
/// The stages that only try what they are given.
const GIVEN: usize = 2;
/// One arithmetic goal may cost the effort of its stage over this.
const LEAF_SHARE: u64 = 2;

pub(super) struct Plan<'a> {
    pub arithmetic: &'a Arithmetic<'a>,
    pub finish: &'a dyn Fn(&Sequent) -> Attempt,
}

impl Plan<'_> {
    pub fn prove(&self, goal: &Sequent, target: &Formula, advice: &Advice) -> Attempt {
        self.follow(STAGES, goal, target, advice)
    }

    fn follow(
        &self,
        stages: &[(Stage, u64)],
        goal: &Sequent,
        target: &Formula,
        advice: &Advice,
    ) -> Attempt {
        // Conjuncts about constants must stand alone to be kept along the flow.
        let is_conjunction = |p: &&Formula| matches!(p.kind(), F::And(..));
        if let Some(both) = goal.side(Left).find(is_conjunction) {
            let rule = Rule::Decompose(Left.of(both));
            return apply(goal, rule, |_, premise| self.follow(stages, &premise, target, advice));
        }
        let meter = self.arithmetic.meter;
        let (_, post) = modality(target).ok_or_else(|| stuck(goal, "no ODE"))?;
        let mut saturation =
            Saturation::new(Flow::new(goal, target, self.arithmetic)?, post, self.finish);
        saturation.cofactors = advice.cofactors.clone();
        let whole = meter.remaining();
        let mut fault = None;
        for (stage, percentage) in stages.iter().take_while(|_| meter.spend(1).is_some()) {
            let effort = whole / 100 * percentage;
            saturation.flow.effort = effort / LEAF_SHARE;
            match meter.within(effort, || self.run(*stage, &mut saturation, advice)) {
                Ok(Some(proof)) => return Ok(proof),
                Ok(None) => fault = fault.or_else(|| saturation.fault(&advice.annotated)),
                Err(how) => return Err(fault.unwrap_or(how)),
            }
        }
        let unshown =
            saturation.fault(&advice.annotated).or_else(|| saturation.fault(&saturation.open));
        Err(unshown.or(saturation.remainder).unwrap_or_else(|| stuck(goal, "no invariant found")))
    }

    /// An error ends the search.
    fn run(
        &self,
        stage: Stage,
        saturation: &mut Saturation,
        advice: &Advice,
    ) -> Result<Option<Proof>, Stuck> {
        let given = match stage {
            Stage::Annotation => {
                saturation.flow.adopt_assumed_boxes();
                advice.annotated.clone()
            }
            Stage::Postcondition => return Ok(saturation.conclude_with_goals()),
            Stage::Tactics if advice.scripted.is_empty() => return Ok(None),
            Stage::Tactics => [&advice.annotated[..], &advice.scripted].concat(),
            Stage::Simulation => {
                return saturation.flow.check_runs(&saturation.post).map(|()| None);
            }
            Stage::InitialConditions => {
                let flow = &saturation.flow;
                let mut initial = assumptions(&flow.context.0);
                initial.retain(|p| !is_modal(p) && flow.changes(p) && !flow.simulation_leaves(p));
                initial.sort_by_key(|p| !is_equation(p));
                [initial, advice.annotated.clone()].concat()
            }
            Stage::Ghosts => return Ok(self.with_ghosts(saturation, advice)),
            Stage::Sides => return Ok(self.by_sides(saturation, advice)),
            Stage::Generate(source) => return Ok(saturation.generate(source)),
            Stage::Barrier(role, degree) => return Ok(saturation.separate(role, degree)),
            Stage::InitialValues => {
                return Ok(self.with_initial_values(saturation, Saturation::historical_candidates));
            }
            Stage::Friction => {
                return Ok(self.with_initial_values(saturation, Saturation::dissipative_candidates));
            }
            Stage::InitialCases => return Ok(self.by_cases(saturation, advice)),
        };
        saturation.saturate(&given);
        Ok(match stage {
            Stage::Annotation => saturation.conclude(),
            _ => saturation.conclude_with_goals(),
        })
    }

    fn with_ghosts(&self, saturation: &Saturation, advice: &Advice) -> Option<Proof> {
        advice.ghosts.iter().find_map(|ghost| {
            let close = |goal: &Sequent, target: &Formula, invariant: &Formula| {
                let annotated = [&advice.annotated[..], &[normal_form(invariant, true)]].concat();
                self.follow(
                    &STAGES[..GIVEN],
                    goal,
                    target,
                    &Advice { annotated, ..Advice::default() },
                )
            };
            saturation.flow.with_ghost(&saturation.post, ghost, close).ok()
        })
    }

    fn by_sides(&self, saturation: &mut Saturation, advice: &Advice) -> Option<Proof> {
        let close =
            |goal: &Sequent, target: &Formula| self.follow(SIDE_STAGES, goal, target, advice);
        for part in saturation.open.clone() {
            let shown = saturation.flow.by_sides(&part, &close);
            saturation.flow.facts.extend(shown);
        }
        saturation.conclude()
    }

    fn with_initial_values<'s>(
        &self,
        saturation: &Saturation<'s>,
        source: fn(&Saturation<'s>, &mut History) -> Vec<Formula>,
    ) -> Option<Proof> {
        let (flow, target) = (&saturation.flow, saturation.flow.always(&saturation.post));
        let goal = extended(&flow.context, [Right.of(&target)]);
        let mut history = History::new(&goal);
        let found = source(saturation, &mut history);
        if found.is_empty() {
            return None;
        }
        let facts = flow.facts.iter().map(|fact| fact.formula.clone());
        let advice = Advice { annotated: facts.chain(found).collect(), ..Advice::default() };
        let close = |goal: &Sequent| self.follow(&STAGES[..GIVEN], goal, &target, &advice);
        history.recorded(&goal, &flow.evolving, close).ok()
    }

    /// Each side of a disjunction in the context may need invariants of its own.
    fn by_cases(&self, saturation: &Saturation, advice: &Advice) -> Option<Proof> {
        let (flow, target) = (&saturation.flow, saturation.flow.always(&saturation.post));
        let is_choice = |p: &&Formula| matches!(p.kind(), F::Or(..) | F::Imply(..)) && !is_modal(p);
        let choice = flow.context.side(Left).find(is_choice)?;
        let goal = extended(&flow.context, [Right.of(&target)]);
        let rule = Rule::Decompose(Left.of(choice));
        apply(&goal, rule, |_, case| self.prove(&case, &target, advice)).ok()
    }
}
