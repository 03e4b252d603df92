//! Primed symbols are variables of their own, and no rule treats them otherwise.
//!
//! In dL an ODE also writes the primes of its variables. So that a statement means the same either
//! way, it must say so itself: `{x'=e & Q} x':=e;`, with `x'` in neither `e` nor `Q`.

use crate::record::{Field, any_part, names};
use crate::syntax::{Formula, Name, Program, ProgramForm as P, Variables};
use crate::{Budget, Checked, Reason};

/// The assignments that must follow an ODE, for those of its variables whose primes are `used`.
pub fn assignments(equations: &[(Name, crate::syntax::Term)], used: &Variables) -> Option<Program> {
    let primed = equations.iter().filter_map(|(x, e)| Some((x.primed()?, e.clone())));
    let each = primed.filter(|(x, _)| used.contains(x)).map(|(x, e)| Program::new(P::Assign(x, e)));
    each.rev().reduce(|rest, first| Program::new(P::Sequence(first, rest)))
}

pub(crate) fn check(statement: &Formula, budget: &mut Budget) -> Checked {
    budget.walk(statement)?;
    let whole = Field::Formula(statement.clone());
    let used: Variables = names(&whole).into_iter().filter(|x| !x.is_plain()).collect();
    let mut result = Ok(());
    any_part(&whole, &mut |_, record| {
        result = check_record(record, &used, budget);
        result.is_err()
    });
    result
}

fn check_record(record: &[Field], used: &Variables, budget: &mut Budget) -> Checked {
    for (position, field) in record.iter().enumerate() {
        if let Field::Program(ode) = field
            && let P::Ode(equations, _) = ode.form()
            && equations.iter().any(|(x, _)| x.primed().is_some_and(|x| used.contains(&x)))
        {
            budget.limits.allow(crate::Limit::Nesting, equations.len() as u64)?;
            budget.walk(ode)?;
            let after = assignments(equations, used);
            let written = after.as_ref().map(Program::written).unwrap_or_default();
            let is_followed = position == 1
                && record[0] == Field::Word("sequence")
                && record.get(2) == after.map(Field::Program).as_ref();
            if !is_followed || ode.any_free(&mut |x| written.contains(x)) {
                return Err(Reason::HiddenPrimes(ode.clone()));
            }
        }
    }
    Ok(())
}
