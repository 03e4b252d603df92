//! The invariants of a proof, traced back to the loops and ODEs of its statement.

use dlcert_algebra::shape::{distinct, is_modal, modality, names, statements, subformulas};
use dlcheck::Rule;
use dlcheck::Verified;
use dlcheck::certificate::Statement;
use dlcheck::syntax::{Formula, Program, ProgramForm as P};

/// Each loop and ODE of the statement, with the list that its `@invariant` would have to give for
/// this proof. Invariants that speak of a variable of the proof's own are left out.
pub fn annotations_found(proof: &Verified) -> Vec<(Program, Vec<Formula>)> {
    let Statement::Dl(statement) = &proof.certificate().statement else { return Vec::new() };
    let programs = subformulas(statement).into_iter().filter_map(modality);
    let programs = distinct(programs.flat_map(|(program, _)| statements(program)));
    let known = names(statement);
    let steps = proof.certificate().steps.iter().rev();
    let found: Vec<(&Program, &Formula)> = steps
        .filter_map(|step| invariant(&step.by))
        .filter(|(_, p)| !is_modal(p) && **p != Formula::truth(true) && names(p).is_subset(&known))
        .filter_map(|(program, invariant)| Some((origin(program, &programs)?, invariant)))
        .collect();
    let annotation = |program: &Program| {
        let own = found.iter().filter(|(origin, _)| *origin == program);
        let mut invariants = distinct(own.map(|(_, invariant)| (*invariant).clone()));
        // An ODE's list is a chain of cuts, but a loop's is one conjunction. So a loop that has
        // another invariant in each case of the proof has no annotation.
        if matches!(program.form(), P::Loop(_)) && invariants.len() > 1 {
            invariants.clear();
        }
        (!invariants.is_empty()).then(|| (program.clone(), invariants))
    };
    programs.iter().copied().filter_map(annotation).collect()
}

fn invariant(rule: &Rule) -> Option<(&Program, &Formula)> {
    match rule {
        Rule::Induction(goal, p) | Rule::OdeCut(goal, p) => Some((modality(goal)?.0, p)),
        Rule::Darboux(goal, _) | Rule::RealInduction(goal, _) => modality(goal),
        _ => None,
    }
}

/// A proof puts values into programs and adds to domains, so the one program of the same kind that
/// writes the same variables stands in where none is equal.
fn origin<'a>(program: &Program, programs: &[&'a Program]) -> Option<&'a Program> {
    let is_alike = |other: &Program| {
        std::mem::discriminant(other.form()) == std::mem::discriminant(program.form())
            && other.written() == program.written()
    };
    let has_equations = |other: &Program| matches!((other.form(), program.form()), (P::Ode(a, _), P::Ode(b, _)) if a == b);
    let tests: [&dyn Fn(&Program) -> bool; 3] =
        [&|other| other == program, &has_equations, &is_alike];
    tests.iter().find_map(|fits| {
        let mut fitting = programs.iter().copied().filter(|other| fits(other));
        fitting.next().filter(|_| fitting.next().is_none())
    })
}
