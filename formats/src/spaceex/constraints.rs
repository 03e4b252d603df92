//! What flows and jumps share: sorting a constraint, and small pieces of syntax.

use super::Read;
use super::connectives::conjuncts;
use super::network::{Constraint, Network};
use super::variables::Variable;
use dlcheck::logics::{Logic, Part, names};
use dlcheck::record::Field;
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramForm as P, Relation, Term, TermKind as T,
};

/// The node for a record of DAL, which is one of plain dL wherever it can be.
pub fn node(network: &Network, record: &[Field]) -> Read<Part> {
    let node = Logic::Dal.node(record, network.reading.limits);
    node.map_err(|why| network.system.unsupported(&format!("the model is {why}")))
}

/// No step at all if the condition is plainly true.
pub fn test(condition: &Formula) -> Option<Program> {
    (*condition.kind() != F::True).then(|| Program::new(P::Test(condition.clone())))
}

pub fn assign(name: &Name, value: Option<Term>) -> Program {
    Program::new(value.map_or(P::AssignAny(name.clone()), |value| P::Assign(name.clone(), value)))
}

/// The `e` of `x = e` or `e = x`.
pub fn solved_for(x: &Name, formula: &Formula) -> Option<Term> {
    let F::Compare(Relation::Eq, a, b) = formula.kind() else { return None };
    let is_x = |term: &Term| matches!(term.kind(), T::Var(name) if name == x);
    [(a, b), (b, a)].into_iter().find(|(a, b)| is_x(a) && !b.mentions(x)).map(|(_, b)| b.clone())
}

/// A constraint, sorted into equations `x' = e` with no prime in `e`, and the rest.
#[derive(Default)]
pub struct Sorted<'n> {
    pub equations: Vec<(&'n Variable<'n>, Term)>,
    pub with_primes: Vec<Formula>,
    pub without_primes: Vec<Formula>,
}

pub fn sorted<'n>(network: &'n Network, constraint: &Constraint) -> Read<Sorted<'n>> {
    let mut sorted = Sorted::default();
    for part in conjuncts(&constraint.formula) {
        network.reading.spend_on(
            &constraint.place,
            20 * part.extent().size + network.variables.len() as u64,
        )?;
        let mentioned = names(&Field::Formula(part.clone()));
        let mut primed =
            network.variables.iter().filter(|variable| mentioned.contains(&variable.next));
        let Some(variable) = primed.next() else {
            sorted.without_primes.push(part);
            continue;
        };
        match solved_for(&variable.next, &part).filter(|_| primed.next().is_none()) {
            Some(_) if sorted.equations.iter().any(|(other, _)| other.name == variable.name) => {
                let message = format!("there are two equations for `{}`", variable.path);
                return Err(constraint.place.error(&message));
            }
            Some(value) => sorted.equations.push((variable, value)),
            None => sorted.with_primes.push(part),
        }
    }
    Ok(sorted)
}

pub fn changed_constant(variable: &Variable, constraint: &Constraint) -> crate::Defect {
    constraint.place.error(&format!("`{}` is declared constant, but changes here", variable.path))
}
