//! Flows that can stand in for a flow: others of the statement, and the ODE that it may amount to.

use super::{Flow, steerings};
use crate::calculus::Calculus;
use crate::survey::Survey;
use crate::{Advice, in_step, piece};
use dlcheck::logics::Logic;
use dlcheck::record::Field;
use dlcheck::syntax::{Formula, Program, ProgramForm as P, Relation, Term};

/// Each flow with inputs is compared with each other one, and all modalities are abbreviated, so
/// that one can be derived from another.
pub(super) fn by_other_flows(survey: &Survey, flows: &[Flow]) -> Vec<Advice> {
    let modalities = survey.nodes(&["box", "diamond"]);
    let named = modalities.iter().filter(|it| matches!(it, Field::Tree(_)));
    let named: Advice =
        named.filter_map(|it| piece(Logic::Dal, "abbreviate", it, Vec::new())).collect();
    let mut options = vec![named.clone()];
    for flow in flows.iter().filter(|it| !it.inputs.is_empty()) {
        let is_alike = |it: &&Flow| {
            it.node != flow.node
                && it.rates.len() == flow.rates.len()
                && it.rates.iter().all(|(x, _)| flow.evolves(x))
        };
        let refined = flows
            .iter()
            .filter(is_alike)
            .filter_map(|other| piece(Logic::Dal, "refine", &flow.node, vec![other.node.clone()]));
        options.extend(refined.map(|it| [named.clone(), vec![it]].concat()));
    }
    if modalities.len() > 1 { options } else { Vec::new() }
}

/// The ODE of a flow whose domain leaves its rates no choice.
pub(super) fn explicit(survey: &Survey, flow: &Flow) -> Option<Advice> {
    let mut choices = steerings(flow, &mut Calculus::new(survey.meter));
    let all = |value: Term| flow.inputs.iter().map(|u| (u.clone(), value.clone())).collect();
    choices.extend([all(Term::natural(1)), all(Term::natural(1).negative())]);
    let facts = [survey.constant_facts(), vec![flow.domain.clone()]].concat();
    let ode = choices.iter().find_map(|choices| {
        let rates = flow.steered(choices);
        let same = flow.rates.iter().zip(&rates).map(|((_, a), (_, b))| a.compare(Relation::Eq, b));
        survey.follows(&facts, &same.reduce(|p, q| p.and(&q))?).then_some(())?;
        let is_free = |p: &Formula| !p.any_free(&mut |x| flow.inputs.contains(x));
        let kept: Vec<_> = super::conjuncts(&flow.domain).into_iter().filter(is_free).collect();
        Some(Program::new(P::Ode(rates, super::conjunction(&kept))))
    })?;
    Some(vec![piece(Logic::Dal, "refine", &flow.node, vec![Field::Program(ode)])?])
}

/// Loops as plain ones: those with jumps alone, and those of which some run is wanted.
pub(super) fn plain_loops(survey: &Survey, flows: &[Flow], wanted: &[Field]) -> Vec<Advice> {
    let is_wanted =
        |node: &Field| wanted.iter().any(|a| dlcheck::logics::any_part(a, &mut |it, _| it == node));
    let loops = survey.nodes(&["loop"]).into_iter().filter(|it| matches!(it, Field::Tree(_)));
    let loops = loops.filter(|it| is_wanted(it) || !dlcheck::record::uses(it, &["flow"]));
    let lowered: Advice =
        loops.filter_map(|it| piece(Logic::Dal, "lower", &it, Vec::new())).collect();
    let steered = |flow: &Flow| {
        let steer = |choices| piece(Logic::Dal, "steer", &flow.node, vec![super::pairs(choices)]);
        let all = steerings(flow, &mut Calculus::new(survey.meter));
        all.iter().map(|choices| steer(choices).into_iter().collect()).collect()
    };
    let ways: Vec<Vec<Advice>> =
        flows.iter().filter(|it| !it.inputs.is_empty()).map(steered).collect();
    let ways = in_step(&ways).into_iter().map(|way| [lowered.clone(), way].concat());
    ways.filter(|_| !lowered.is_empty()).collect()
}
