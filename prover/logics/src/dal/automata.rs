//! Advice for the loop of an automaton with inputs, from the methods for plain loops.

use super::{Flow, cuts, steerings};
use crate::calculus::Calculus;
use crate::survey::{Survey, plain};
use crate::{Advice, piece};
use dlcert_algebra::MILLISECOND;
use dlcert_algebra::shape::{conjunction, conjuncts, distinct, free_variables};
use dlcert_invariants::ellipsoid::enclosing_ellipsoid;
use dlcert_invariants::modes::find_invariant;
use dlcheck::logics::{Logic, Part, parts};
use dlcheck::record::Field::{self, Word};
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{
    Equations, Formula, Name, Program, ProgramForm as P, Term, TermKind, Variables,
};

const MODES_EFFORT: u64 = 5_000 * MILLISECOND;
const ELLIPSOID_EFFORT: u64 = 500 * MILLISECOND;

/// For a statement that ends in the box of one loop.
pub(super) fn advice(survey: &Survey) -> Option<Advice> {
    let [boxed] = &survey.nodes(&["box"])[..] else { return None };
    let [_, looped, post] = &parts(boxed)[..] else { return None };
    let (looped, post) =
        (survey.nodes(&["loop"]).into_iter().find(|it| it == looped)?, plain(post)?);
    let flows: Vec<Flow> = survey.nodes(&["flow"]).into_iter().filter_map(Flow::read).collect();
    let meter = survey.meter;
    let (invariant, cuts) = (meter
        .within(MODES_EFFORT, || by_modes(survey, &looped, &post, &flows)))
    .or_else(|| meter.within(ELLIPSOID_EFFORT, || by_ellipsoid(survey, &post, &flows)))?;
    let invariant = piece(Logic::Dal, "invariant", &looped, vec![Field::Formula(invariant)])?;
    Some([vec![invariant], cuts].concat())
}

fn by_modes(
    survey: &Survey,
    looped: &Part,
    post: &Formula,
    flows: &[Flow],
) -> Option<(Formula, Advice)> {
    let target = Formula::boxed(&plain_likeness(looped, flows)?, post);
    let known = survey.assumptions().into_iter().map(|it| Left.of(&it));
    let goal = Sequent(known.chain([Right.of(&target)]).collect());
    let invariant = find_invariant(&goal, &target, survey.meter)?;
    let mut advice = Advice::new();
    for step in invariant.modes.iter().flat_map(|mode| &mode.steps) {
        for flow in flows.iter().filter(|it| has_part(&step.branch, &ode(it))) {
            let own = step.hints.annotations.iter().filter(|it| it.program == ode(flow));
            let given: Vec<_> =
                own.flat_map(|it| &it.invariants).map(|it| it.formula.clone()).collect();
            advice.extend(cuts::only(survey, flow, &given));
        }
    }
    Some((invariant.formula(), distinct(advice)))
}

fn has_part(program: &Program, part: &Program) -> bool {
    dlcert_algebra::shape::statements(program).contains(&part)
}

/// The flow as an ODE in which each input has a rate of which nothing is known. No bound that
/// mentions an input is then kept, and any other is kept however the inputs vary.
fn ode(flow: &Flow) -> Program {
    let unknown = |u: &Name| (u.clone(), Term::new(TermKind::Apply(u.clone(), vec![Term::var(u)])));
    let rates = flow.rates.iter().cloned().chain(flow.inputs.iter().map(unknown));
    Program::new(P::Ode(rates.collect(), flow.domain.clone()))
}

fn plain_likeness(program: &Field, flows: &[Flow]) -> Option<Program> {
    let of = |part| plain_likeness(part, flows);
    let then = |a: P, rest: Program| Program::new(P::Sequence(Program::new(a), rest));
    Some(match (program, parts(program).as_slice()) {
        (Field::Program(plain), _) => plain.clone(),
        (_, [Word("sequence"), a, b]) => Program::new(P::Sequence(of(a)?, of(b)?)),
        (_, [Word("choice"), a, b]) => Program::new(P::Choice(of(a)?, of(b)?)),
        (_, [Word("loop"), a]) => Program::new(P::Loop(of(a)?)),
        _ => {
            let flow = flows.iter().find(|it| it.node == *program)?;
            let started = then(P::Test(flow.domain.clone()), ode(flow));
            flow.inputs.iter().fold(started, |rest, u| then(P::AssignAny(u.clone()), rest))
        }
    })
}

/// One ellipsoid that all flows enter, with their inputs at any of their extremes.
fn by_ellipsoid(survey: &Survey, post: &Formula, flows: &[Flow]) -> Option<(Formula, Advice)> {
    let mut calculus = Calculus::new(survey.meter);
    let mut fields: Vec<Equations> = Vec::new();
    for flow in survey.nodes(&["flow", "ode"]).into_iter().filter_map(Flow::read) {
        fields.extend(steerings(&flow, &mut calculus).iter().map(|choices| flow.steered(choices)));
    }
    let evolving: Variables = fields.iter().flatten().map(|(x, _)| x.clone()).collect();
    let mut names = &free_variables(post) & &evolving;
    for _ in &evolving {
        let rates = fields.iter().flatten().filter(|(x, _)| names.contains(x));
        names = &names | &rates.flat_map(|(_, rate)| rate.variables()).collect();
    }
    let start = conjunction(&survey.assumptions());
    let ellipsoid = enclosing_ellipsoid(&names, &fields, &start, post, survey.meter)?;
    let cuts = flows.iter().flat_map(|flow| cuts::only(survey, flow, &conjuncts(&ellipsoid)));
    Some((ellipsoid.clone(), cuts.collect()))
}
