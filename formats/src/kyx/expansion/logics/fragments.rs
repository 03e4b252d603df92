//! What a reduction to dL refuses is `unsupported`, and no search is spent on it.

use crate::source::{Fault, Parsed};
use dlcheck::certificate::Claim;
use dlcheck::logics::{Extended, Logic, Part, Tree, any_part, parts};
use dlcheck::record::Field::{self, List, Text, Word};
use dlcheck::syntax::{Formula, Program, ProgramForm as P};
use dlcheck::{Budget, Limits, Reason};

/// A name that no model would choose for a budget.
const BUDGET: &str = "budget__0";

/// Tries both claims with the least advice that makes the reduction look at everything.
pub(super) fn check(at: usize, statement: &Extended, limits: &Limits) -> Parsed<()> {
    let (logic, skip) = (statement.logic(), Program::new(P::Test(Formula::truth(true))));
    let mut records: Vec<Vec<Part>> = vec![match logic {
        Logic::Qdl | Logic::Sdl => vec![Word("unroll"), Field::Program(skip)],
        Logic::Pdtl => vec![Word("relax"), Field::Formula(Formula::truth(true))],
        _ => return Ok(()),
    }];
    any_part(statement.formula(), &mut |part, record| {
        let slot = |sort: &Field| match sort {
            Text(sort) => Some(vec![Word("slot"), Field::text(sort)]),
            _ => None,
        };
        let wanted: Vec<Vec<Part>> = match (record, part) {
            ([Word("probability" | "probability_at_least" | "supremum"), ..], Field::Tree(it)) => {
                vec![vec![Word("budget"), Field::Tree(it.clone()), Field::text(&BUDGET)]]
            }
            ([Word("update_each" | "evolve_each"), binders @ List(_), ..], _) => {
                parts(binders).iter().skip(1).step_by(2).filter_map(slot).collect()
            }
            ([_, Text(_), sort @ Text(_), ..], Field::Tree(_)) => slot(sort).into_iter().collect(),
            _ => Vec::new(),
        };
        for record in wanted {
            records.extend((!records.contains(&record)).then_some(record));
        }
        false
    });
    let tree = |record: &Vec<Part>| match logic.node(record, limits) {
        Ok(Field::Tree(tree)) => Some(tree),
        _ => None,
    };
    let advice: Vec<Tree> = records.iter().filter_map(tree).collect();
    let refusal = |claim| match statement.obligation(claim, &advice, &mut Budget::new(limits)) {
        Err(Reason::OutsideFragment(condition)) => {
            Some(format!("a break of this rule: {condition}"))
        }
        Err(Reason::NotDifferentiable(e) | Reason::NotPolynomial(e)) => {
            Some(format!("a stochastic flow with {e}, which is not smooth"))
        }
        _ => None,
    };
    // A population may refute what no slots can prove.
    match refusal(Claim::Proves)
        .or_else(|| (logic == Logic::Sdl).then(|| refusal(Claim::Refutes))?)
    {
        Some(what) if logic != Logic::Qdl || refusal(Claim::Refutes).is_some() => {
            Err(Fault::unsupported(at, what))
        }
        _ => Ok(()),
    }
}
