//! dTL: properties of every state that a run passes. The reduction is an equivalence.
//!
//! A trace starts with its initial state. A failed test, or an ODE started outside its domain,
//! aborts it. Aborted traces count for `[a]\always` and `<a>\eventually`, and only there.

use super::grammar::{Production, Sort, production};
use super::reduction::Reduction;
use super::{Reduced, refuse};
use crate::record::Field::{self, Word};
use crate::syntax::{Formula, Program, ProgramForm as P};

pub const GRAMMAR: &[Production] = &[
    production(Sort::Formula, "box_always", "[%p0]\\always %F5"),
    production(Sort::Formula, "diamond_eventually", "<%p0>\\eventually %F5"),
    production(Sort::Formula, "box_eventually", "[%p0]\\eventually %f5"),
    production(Sort::Formula, "diamond_always", "<%p0>\\always %f5"),
];

pub fn temporal(r: &mut Reduction, record: &[Field], stronger: bool) -> Reduced {
    let [Word(word), Field::Program(a), p] = record else { return refuse("not a formula of dTL") };
    let p = r.formula(p, stronger)?;
    r.budget.spend(a.extent().size.saturating_mul(200))?;
    let always = |r: &mut Reduction, p: &Formula| throughout(r, a, p, &mut |_, _| Ok(p.clone()));
    let ends_within =
        |p: &Formula| p.and(&Formula::diamond(&confined(a, p), &Formula::truth(true)));
    Ok(match *word {
        "box_always" => always(r, &p)?,
        "diamond_eventually" => always(r, &p.negation())?.negation(),
        "diamond_always" => ends_within(&p),
        _ => p.or(&Formula::boxed(&confined(a, &p.negation()), &Formula::truth(false))),
    })
}

/// What an ODE must keep true while it runs.
pub type Along<'a> = &'a mut dyn FnMut(&mut Reduction, &Program) -> Reduced;

/// Says that `p` holds before and after every assignment and test and at the start of every ODE,
/// and that each ODE keeps what `along` asks of it.
pub fn throughout(r: &mut Reduction, program: &Program, p: &Formula, along: Along) -> Reduced {
    let reduced = match program.form() {
        P::Test(_) => p.clone(),
        P::Assign(..) | P::AssignAny(_) => p.and(&Formula::boxed(program, p)),
        P::Ode(..) => p.and(&Formula::boxed(program, &along(r, program)?)),
        P::Choice(a, b) => throughout(r, a, p, along)?.and(&throughout(r, b, p, along)?),
        P::Sequence(a, b) => {
            throughout(r, a, p, along)?.and(&Formula::boxed(a, &throughout(r, b, p, along)?))
        }
        P::Loop(a) => Formula::boxed(program, &throughout(r, a, p, along)?),
        P::Dual(_) | P::Call(_) => return refuse("a game has no traces"),
    };
    r.admitted(reduced)
}

/// The runs of the program on which `p` holds in every state after the first.
fn confined(program: &Program, p: &Formula) -> Program {
    Program::new(match program.form() {
        P::Test(_) | P::Dual(_) | P::Call(_) => return program.clone(),
        P::Assign(..) | P::AssignAny(_) => {
            P::Sequence(program.clone(), Program::new(P::Test(p.clone())))
        }
        P::Ode(equations, domain) => P::Ode(equations.clone(), domain.and(p)),
        P::Choice(a, b) => P::Choice(confined(a, p), confined(b, p)),
        P::Sequence(a, b) => P::Sequence(confined(a, p), confined(b, p)),
        P::Loop(a) => P::Loop(confined(a, p)),
    })
}
