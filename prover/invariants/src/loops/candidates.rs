//! Candidates for loop invariants that are read off the model.

use super::Loop;
use dlcert_algebra::normal::gap;
use dlcert_algebra::shape::{
    conditions, conjuncts, distinct, final_conditions, free_variables, is_modal, literals,
    statements,
};
use dlcert_algebra::{Atoms, Meter, Rational};
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Le, Lt};
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term, TermKind as T,
};

/// The conjuncts of the hints, of the postcondition and of what is known on entry.
pub fn stated(looped: &Loop, hinted: &[Formula], meter: &Meter) -> Vec<Formula> {
    let facts = looped.facts();
    let mut found: Vec<Formula> = hinted.iter().flat_map(conjuncts).collect();
    found.extend(final_conditions(looped.post));
    found.extend(looped.aims(meter));
    found.extend(facts.iter().cloned());
    found.extend(lasting(looped, meter));
    found.retain(|candidate| !is_modal(candidate));
    distinct(found)
}

/// What follows for the constants from what is known of the variables on entry.
pub fn lasting(looped: &Loop, meter: &Meter) -> Vec<Formula> {
    let facts = looped.facts();
    let mut found =
        [about_constants(&facts, looped), between_constants(&facts, looped, meter)].concat();
    found.retain(|fact| !is_modal(fact));
    distinct(found)
}

/// What the facts say of constants once each variable with a known first value is replaced by it.
fn about_constants(facts: &[Formula], looped: &Loop) -> Vec<Formula> {
    let first_value = |fact: &Formula| {
        let F::Compare(Eq, a, b) = fact.kind() else { return None };
        [(a, b), (b, a)].into_iter().find_map(|(variable, value)| match variable.kind() {
            T::Var(name) if looped.changes(variable) && !looped.changes(value) => {
                Some((name.clone(), value.clone()))
            }
            _ => None,
        })
    };
    let values: Vec<(Name, Term)> = facts.iter().filter_map(first_value).collect();
    let others = facts.iter().filter(|fact| first_value(fact).is_none());
    let replaced =
        others.map(|fact| values.iter().fold(fact.clone(), |p, (x, e)| p.substitute(x, e)));
    replaced.filter(|fact| !fact.any_free(&mut |name| looped.written.contains(name))).collect()
}

/// What the facts say of constants by way of a variable: `low < x` and `x <= high` give `low < high`.
fn between_constants(facts: &[Formula], looped: &Loop, meter: &Meter) -> Vec<Formula> {
    let mut atoms = Atoms::default();
    let gaps = facts.iter().flat_map(conjuncts).filter_map(|fact| gap(&fact));
    let gaps = gaps.filter(|(_, sign)| *sign != Eq);
    let gaps: Vec<_> =
        gaps.filter_map(|(term, sign)| Some((atoms.expand(&term, meter)?, sign))).collect();
    let mut found = Vec::new();
    for name in &looped.written {
        let x = atoms.intern(&Term::var(name));
        let with_slope = |is_positive: bool| {
            gaps.iter().filter_map(move |(poly, sign)| {
                let slope = poly.derivative(x).as_constant().filter(|it| !it.is_zero())?;
                let size = if is_positive { slope } else { -slope };
                (size > Rational::ZERO).then(|| (poly.scaled(&(Rational::ONE / size)), *sign))
            })
        };
        for (above, first) in with_slope(true) {
            for (below, second) in with_slope(false) {
                let room = atoms.term(&(&above + &below));
                if !looped.changes(&room) && !room.variables().is_empty() {
                    found.push(room.compare_zero(if first == Gt { Gt } else { second }));
                }
            }
        }
    }
    found
}

/// Both sides of every boundary that the model mentions, and the sign of every variable.
pub fn guessed(looped: &Loop) -> Vec<Formula> {
    let mut sources = final_conditions(looped.post);
    sources.extend(looped.facts());
    let tests: Vec<Formula> = conditions(looped.body).into_iter().cloned().collect();
    let mut found: Vec<Formula> = tests.iter().flat_map(conjuncts).collect();
    for (relation, a, b) in sources.iter().chain(&tests).flat_map(literals) {
        if looped.changes(&a) || looped.changes(&b) {
            let sides: &[_] = if relation == Eq { &[Le, Ge, Eq.negated()] } else { &[Le, Ge] };
            found.extend(sides.iter().map(|side| a.compare(*side, &b)));
        }
    }
    for name in &looped.written {
        found.extend([Gt, Lt].map(|sign| Term::var(name).compare_zero(sign)));
    }
    found.retain(|candidate| !is_modal(candidate));
    found
}

/// The tests `q = c` of variables that the program only ever sets to numbers.
pub fn modes(body: &Program) -> Vec<Formula> {
    let is_number = |term: &Term| term.variables().is_empty();
    let is_switch = |name: &Name| {
        body.written().contains(name)
            && statements(body).iter().all(|statement| match statement.form() {
                P::Assign(x, value) => x != name || is_number(value),
                P::AssignAny(_) | P::Ode(..) => !statement.written().contains(name),
                _ => true,
            })
    };
    let tested = conditions(body).into_iter().flat_map(literals);
    distinct(tested.filter_map(|(relation, a, b)| {
        let is_mode = matches!(a.kind(), T::Var(name) if is_switch(name)) && is_number(&b);
        (is_mode && [relation, relation.negated()].contains(&Eq)).then(|| a.compare(Eq, &b))
    }))
}

/// The edges of the postcondition and the equations that the body tests.
pub fn boundaries(looped: &Loop) -> Vec<Formula> {
    let edges = final_conditions(looped.post).into_iter().flat_map(|aim| literals(&aim));
    let tested = conditions(looped.body).into_iter().flat_map(literals);
    let all = edges.chain(tested.filter(|(relation, ..)| *relation == Eq));
    all.filter(|(_, a, b)| looped.changes(&a.minus(b))).map(|(_, a, b)| a.compare(Eq, &b)).collect()
}

/// What may still hold of a candidate that fails: its closure, and itself in each of the cases.
pub fn weakenings(candidate: &Formula, cases: &[Formula]) -> Vec<Formula> {
    let closure = match candidate.kind() {
        F::Imply(guard, _) if cases.contains(guard) => return Vec::new(),
        F::Compare(Gt, a, b) => Some(a.compare(Ge, b)),
        F::Compare(Lt, a, b) => Some(a.compare(Le, b)),
        _ => None,
    };
    let variables = free_variables(candidate);
    let fitting = cases.iter().filter(|case| free_variables(case) != variables);
    closure.into_iter().chain(fitting.map(|case| case.implies(candidate))).collect()
}
