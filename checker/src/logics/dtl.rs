//! dTL: properties of every state that a run passes. The reduction is an equivalence.
//!
//! A trace starts with its initial state. A failed test, or an ODE started outside its domain,
//! aborts it. Aborted traces count for `[a]\always` and `<a>\eventually`, and only there.

use super::grammar::{Production, Sort, production};
use super::reduction::{Reduction, test};
use super::{Reduced, parts, refuse};
use crate::Reason;
use crate::record::Field::{self, Word};
use crate::record::extent;
use crate::syntax::{Formula, Program, ProgramForm as P};

pub const GRAMMAR: &[Production] = &[
    production(Sort::Formula, "box_always", "[%P0]\\always %F5"),
    production(Sort::Formula, "diamond_eventually", "<%P0>\\eventually %F5"),
    production(Sort::Formula, "box_eventually", "[%P0]\\eventually %F5"),
    production(Sort::Formula, "diamond_always", "<%P0>\\always %F5"),
];

pub fn temporal(r: &mut Reduction, record: &[Field], stronger: bool) -> Reduced {
    let [Word(word), a, p] = record else { return refuse("not a formula of dTL") };
    let p = r.formula(p, stronger)?;
    r.budget.spend(extent(std::slice::from_ref(a)).size.saturating_mul(200))?;
    let always = |r: &mut Reduction, p: &Formula| throughout(r, a, p, &mut |_, _| Ok(p.clone()));
    Ok(match *word {
        "box_always" => always(r, &p)?,
        "diamond_eventually" => always(r, &p.negation())?.negation(),
        "diamond_always" => p.and(&Formula::diamond(&confined(r, a, &p)?, &Formula::truth(true))),
        _ => p.or(&Formula::boxed(&confined(r, a, &p.negation())?, &Formula::truth(false))),
    })
}

/// What an ODE must keep true while it runs.
pub type Along<'a> = &'a mut dyn FnMut(&mut Reduction, &Program) -> Reduced;

/// Says that `p` holds before and after every assignment and test and at the start of every ODE,
/// and that each ODE keeps what `along` asks of it.
pub fn throughout(r: &mut Reduction, program: &Field, p: &Formula, along: Along) -> Reduced {
    let whole = r.lowered(program, false)?;
    let reduced = match parts(program).as_slice() {
        [Word("test"), _] => p.clone(),
        [Word("ode"), ..] => p.and(&Formula::boxed(&whole, &along(r, &whole)?)),
        [Word("choice"), a, b] => throughout(r, a, p, along)?.and(&throughout(r, b, p, along)?),
        [Word("sequence"), a, b] => {
            let first = r.lowered(a, false)?;
            throughout(r, a, p, along)?.and(&Formula::boxed(&first, &throughout(r, b, p, along)?))
        }
        [Word("loop"), a] => Formula::boxed(&whole, &throughout(r, a, p, along)?),
        _ => p.and(&Formula::boxed(&whole, p)),
    };
    r.admitted(reduced)
}

/// The runs of the program on which `p` holds in every state after the first.
fn confined(r: &mut Reduction, program: &Field, p: &Formula) -> Result<Program, Reason> {
    let whole = r.lowered(program, false)?;
    Ok(Program::new(match (parts(program).as_slice(), whole.form()) {
        (_, P::Test(_)) => return Ok(whole.clone()),
        (_, P::Ode(equations, domain)) => P::Ode(equations.clone(), domain.and(p)),
        ([Word("choice"), a, b], _) => P::Choice(confined(r, a, p)?, confined(r, b, p)?),
        ([Word("sequence"), a, b], _) => P::Sequence(confined(r, a, p)?, confined(r, b, p)?),
        ([Word("loop"), a], _) => P::Loop(confined(r, a, p)?),
        _ => P::Sequence(whole.clone(), test(p.clone())),
    }))
}
