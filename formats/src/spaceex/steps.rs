//! A mode's flow and an edge's jump, each as a sequence of programs.

use super::Read;
use super::connectives::{all, conjuncts};
use super::network::{Constraint, Network};
use super::product::{Edge, Mode};
use super::rates::Bounds;
use super::variables::Variable;
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramKind as P, Relation, Term, TermKind as T,
};

/// No step at all if the condition is plainly true.
pub fn test(condition: &Formula) -> Option<Program> {
    (*condition.kind() != F::True).then(|| Program::new(P::Test(condition.clone())))
}

fn assign(name: &Name, value: Option<Term>) -> Program {
    Program::new(value.map_or(P::AssignAny(name.clone()), |value| P::Assign(name.clone(), value)))
}

/// The `e` of `x = e` or `e = x`.
fn solved_for(x: &Name, formula: &Formula) -> Option<Term> {
    let F::Compare(Relation::Eq, a, b) = formula.kind() else { return None };
    let is_x = |term: &Term| matches!(term.kind(), T::Var(name) if name == x);
    [(a, b), (b, a)].into_iter().find(|(a, b)| is_x(a) && !b.mentions(x)).map(|(_, b)| b.clone())
}

/// A constraint, sorted into equations `x' = e` with no prime in `e`, and the rest.
#[derive(Default)]
struct Sorted<'n> {
    equations: Vec<(&'n Variable, Term)>,
    with_primes: Vec<Formula>,
    without_primes: Vec<Formula>,
}

fn sorted<'n>(network: &'n Network, constraint: &Constraint) -> Read<Sorted<'n>> {
    let mut sorted = Sorted::default();
    for part in conjuncts(&constraint.formula) {
        let mut primed = network.variables.iter().filter(|variable| part.mentions(&variable.next));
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

fn changed_constant(variable: &Variable, constraint: &Constraint) -> crate::Defect {
    constraint.place.error(&format!("`{}` is declared constant, but changes here", variable.path))
}

pub fn flow(network: &Network, mode: &Mode) -> Read<Vec<Program>> {
    let constraints = mode.locations.iter().map(|location| &location.flow);
    if constraints.clone().any(|flow| *flow.formula.kind() == F::False) {
        // No time can pass here.
        return Ok(Vec::new());
    }
    let (mut equations, mut domain) = (Vec::<(Name, Term)>::new(), conjuncts(&mode.invariant));
    let mut bounds: Option<Bounds> = None;
    for flow in constraints {
        let sorted = sorted(network, flow)?;
        if !sorted.with_primes.is_empty() {
            let first = Bounds { conditions: Vec::new(), place: &flow.place };
            bounds.get_or_insert(first).conditions.extend(sorted.with_primes);
        }
        domain.extend(sorted.without_primes);
        for (variable, rate) in sorted.equations {
            match equations.iter().find(|(name, _)| *name == variable.name) {
                _ if variable.is_constant && rate == Term::natural(0) => {}
                _ if variable.is_constant => return Err(changed_constant(variable, flow)),
                Some((_, known)) if *known == rate => {}
                Some(_) => {
                    let message =
                        format!("two components give different rates to `{}`", variable.path);
                    return Err(flow.place.error(&message));
                }
                None => equations.push((variable.name.clone(), rate)),
            }
        }
    }
    let before = bounds.as_ref().map(|it| it.choose(network, &mut equations)).unwrap_or_default();
    let after = variables_without_rate(network, mode, &mut equations, &mut domain)?;
    if let Some(bounds) = bounds {
        bounds.require_straight(network, &equations, &domain)?;
    }
    let domain = all(domain.into_iter());
    let ode = match equations.is_empty() {
        true => test(&domain),
        false => Some(Program::new(P::Ode(equations, domain))),
    };
    Ok(before.into_iter().chain(ode).chain(after).collect())
}

/// In SpaceEx a variable with no rate is not constant: it may do whatever the invariant allows.
/// Takes such variables out of the ODE, and returns the assignments that give them their values.
fn variables_without_rate(
    network: &Network,
    mode: &Mode,
    equations: &mut [(Name, Term)],
    domain: &mut Vec<Formula>,
) -> Read<Vec<Program>> {
    let has_rate = |variable: &Variable| equations.iter().any(|(name, _)| *name == variable.name);
    let free: Vec<_> =
        network.variables.iter().filter(|it| !it.is_constant && !has_rate(it)).collect();
    let mut after = Vec::new();
    for variable in &free {
        let name = &variable.name;
        let mut solutions = domain.iter().enumerate();
        let output = solutions.find_map(|(at, part)| Some((at, solved_for(name, part)?)));
        // One output may not rest on another, since each substitution could double the size.
        let output = output.filter(|(_, value)| free.iter().all(|it| !value.mentions(&it.name)));
        if let Some((position, value)) = &output {
            domain.remove(*position);
            domain.iter_mut().for_each(|part| *part = part.substitute(name, value));
            equations.iter_mut().for_each(|(_, rate)| *rate = rate.substitute(name, value));
        }
        if equations.iter().any(|(_, rate)| rate.mentions(name))
            || domain.iter().any(|it| it.mentions(name))
        {
            let places: Vec<_> = mode.locations.iter().map(|it| it.name.as_str()).collect();
            let (input, places) = (&variable.path, places.join(", "));
            let what = format!(
                "the input `{input}`, which has no rate in `{places}` and so may vary at any time"
            );
            return Err(mode.locations[0].flow.place.unsupported(&what));
        }
        after.push(assign(name, output.map(|(_, value)| value)));
    }
    Ok(after)
}

/// The guard and the reset. All new values are computed from the old state.
pub fn jump(network: &Network, edge: &Edge) -> Read<Vec<Program>> {
    let (mut values, mut relation) = (Vec::<(&Variable, Option<Term>)>::new(), Vec::new());
    for assignment in edge.parts.iter().map(|part| &part.assignment) {
        let sorted = sorted(network, assignment)?;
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
    let relation = all(relation.into_iter());
    for variable in network.variables.iter().filter(|variable| !variable.is_constant) {
        let may_change = !variable.is_controlled || relation.mentions(&variable.next);
        if may_change && values.iter().all(|(other, _)| other.name != variable.name) {
            values.push((variable, None));
        }
    }
    let guard = test(&all(edge.parts.iter().map(|part| part.guard.clone())));
    Ok(guard.into_iter().chain(reset(&values, &relation)).collect())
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
