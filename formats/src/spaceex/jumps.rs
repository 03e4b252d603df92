//! An edge's jump, as a sequence of programs.

use super::Read;
use super::connectives::all;
use super::constraints::{assign, changed_constant, sorted, test};
use super::network::Network;
use super::product::Edge;
use super::variables::Variable;
use dlcheck::syntax::{Formula, FormulaKind as F, Program, Relation, Term};

/// The guard and the reset. All new values are computed from the old state.
pub fn jump(network: &Network, edge: &Edge) -> Read<Vec<Program>> {
    let (mut values, mut relation) = (Vec::<(&Variable, Option<Term>)>::new(), Vec::new());
    for assignment in edge.parts.iter().map(|part| &part.assignment) {
        let sorted = sorted(network, assignment)?;
        let price =
            (assignment.formula.extent().size + 20).saturating_mul(network.variables.len() as u64);
        network.reading.spend_on(&assignment.place, price)?;
        if !sorted.without_primes.is_empty() {
            return Err(assignment.place.error("an assignment is written `x := e` or `x' == e`"));
        }
        relation.extend(sorted.with_primes);
        for (variable, value) in sorted.equations {
            if values.iter().any(|(other, _)| other.name == variable.name) {
                relation.push(Term::var(&variable.next).compare(Relation::Eq, &value));
            } else {
                values.push((variable, Some(value)));
            }
        }
        let constants = network.variables.iter().filter(|variable| variable.is_constant);
        for constant in constants.filter(|it| assignment.formula.mentions(&it.next)) {
            let stays = Some(Term::var(&constant.name));
            if !values.iter().any(|(it, value)| it.name == constant.name && *value == stays) {
                return Err(changed_constant(constant, assignment));
            }
        }
    }
    let is_related =
        |relation: &[Formula], it: &Variable| relation.iter().any(|part| part.mentions(&it.next));
    for (position, variable) in
        network.variables.iter().enumerate().filter(|(_, it)| !it.is_constant)
    {
        let value = values
            .iter()
            .find(|(other, _)| other.name == variable.name)
            .map(|(_, value)| value.clone());
        let (is_kept, old) = (is_kept(network, edge, position), Term::var(&variable.name));
        let is_assigned = value.is_some() || is_related(&relation, variable);
        if is_kept && is_assigned && value != Some(Some(old.clone())) {
            relation.push(Term::var(&variable.next).compare(Relation::Eq, &old));
            network.reading.warn(&edge.parts[0].assignment.place, 0, &format!(
                "this jump assigns `{}`, but a component that controls it keeps it, so as in SpaceEx \
                the jump happens only where the value stays the same; declare it `controlled=\"false\"` \
                in the components that only read it",
                variable.path
            ));
        }
        if value.is_none() && (is_assigned || !is_kept) {
            values.push((variable, None));
        }
    }
    let relation = all(relation.into_iter());
    let guard = test(&all(edge.parts.iter().map(|part| part.guard.clone())));
    Ok(guard.into_iter().chain(reset(&values, &relation)).collect())
}

/// A component that takes part keeps what it controls and does not assign. One that does not take
/// part keeps what it controls, unless one that does controls it too.
fn is_kept(network: &Network, edge: &Edge, variable: usize) -> bool {
    let controls = |instance: usize| network.instances[instance].controlled.contains(&variable);
    let mut owners = edge.parts.iter().filter(|part| controls(part.instance)).peekable();
    if owners.peek().is_none() {
        return (0..network.instances.len()).any(controls);
    }
    owners.any(|part| !part.assignment.formula.mentions(&network.variables[variable].next))
}

/// Assigns one after another where that does the same as assigning all at once.
fn reset(values: &[(&Variable, Option<Term>)], relation: &Formula) -> Vec<Program> {
    let reads_earlier = values.iter().enumerate().any(|(position, (_, value))| {
        let mut earlier = values[..position].iter();
        earlier.any(|(it, _)| value.as_ref().is_some_and(|value| value.mentions(&it.name)))
    });
    if !reads_earlier && *relation.kind() == F::True {
        return values.iter().map(|(it, value)| assign(&it.name, value.clone())).collect();
    }
    let choose = values.iter().map(|(it, value)| assign(&it.next, value.clone()));
    let copy = values.iter().map(|(it, _)| assign(&it.name, Some(Term::var(&it.next))));
    choose.chain(test(relation)).chain(copy).collect()
}
