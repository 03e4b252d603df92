//! What follows from continuity: a flow leaves an open set through its boundary, and it goes on
//! for as long as it stays bounded and away from the poles of its equations.

use super::Outcome;
use super::logic::axiom;
use super::ode::Flow;
use crate::sequent::Context::All;
use crate::sequent::Inference;
use crate::sequent::Side::Right;
use crate::syntax::Builtin::{Arctan, Cos, Exp, Ln, Pow, Sin, Tanh};
use crate::syntax::Relation::{Ge, Gt, Le, Lt};
use crate::syntax::{Equations, Formula, FormulaKind as F, Program, ProgramForm as P};
use crate::syntax::{Term, TermKind as T, Variables};
use crate::{Budget, Checked, Reason};

/// ```text
///  G, Q |- P     G |- [{D & Q & relaxed P}]P
/// -------------------------------------------
///              G |- [{D & Q}]P
/// ```
/// `P` joins strict inequalities by `&` and `|`, and its terms have no margins. Relaxing makes each
/// inequality weak.
pub fn ode_enclose(goal: &Formula, budget: &mut Budget) -> Outcome {
    let flow = Flow::of_box(goal, budget)?;
    let closed = relaxed(flow.post, &evolving(flow.equations), budget)?;
    let kept = Formula::boxed(&flow.restricted_to(&flow.domain.and(&closed)), flow.post);
    Ok(Inference::new([Right.of(goal)], [flow.initially(), All.with([Right.of(&kept)])]))
}

fn relaxed(p: &Formula, evolving: &Variables, budget: &mut Budget) -> Result<Formula, Reason> {
    budget.spend(50)?;
    let mut part = |p| relaxed(p, evolving, budget);
    match p.kind() {
        F::And(p, q) => return Ok(part(p)?.and(&part(q)?)),
        F::Or(p, q) => return Ok(part(p)?.or(&part(q)?)),
        F::Compare(relation @ (Gt | Lt), a, b) if margins([a, b], evolving, budget)?.is_empty() => {
            return Ok(a.compare(if *relation == Gt { Ge } else { Le }, b));
        }
        _ => {}
    }
    Err(Reason::WrongShape("strict inequalities between continuous terms", p.clone()))
}

/// The axiom `<{D}>!(x1^2 < b & (x2^2 < b & ... (m1*b > 1 & (m2*b > 1 & ... true))))`, for the
/// variables `x` of `D` and the margins `m` of its right sides.
///
/// Some right side is the numeral 1, and no variable of `D` occurs in `b`. Within these bounds the
/// right sides are Lipschitz, so the solution goes on, and its clock runs out of them.
pub fn ode_exists(equations: &Equations, b: &Term, budget: &mut Budget) -> Outcome {
    let (evolving, one) = (evolving(equations), Term::natural(1));
    if equations.iter().all(|(_, rate)| *rate != one) {
        return Err(Reason::NoClock);
    }
    budget.walk(b)?;
    if let Some(x) = b.variables().intersection(&evolving).next() {
        return Err(Reason::NotFresh(x.clone()));
    }
    let margins = margins(equations.iter().map(|(_, rate)| rate), &evolving, budget)?;
    budget.spend(150 * (equations.len() + margins.len()) as u64)?;
    let bounded = equations.iter().map(|(x, _)| Term::var(x).power(2).compare(Lt, b));
    let clear = margins.iter().map(|margin| margin.times(b).compare(Gt, &one));
    let inside = super::ode::conjunction(&bounded.chain(clear).collect::<Vec<_>>(), budget)?;
    let free = Program::new(P::Ode(equations.clone(), Formula::truth(true)));
    Ok(axiom(&Formula::diamond(&free, &inside.negation())))
}

fn evolving(equations: &Equations) -> Variables {
    equations.iter().map(|(x, _)| x.clone()).collect()
}

/// Terms that must stay positive for these to be locally Lipschitz in the evolving variables, from
/// left to right and inside out.
fn margins<'a>(
    terms: impl IntoIterator<Item = &'a Term>,
    evolving: &Variables,
    budget: &mut Budget,
) -> Result<Vec<Term>, Reason> {
    let mut found = Vec::new();
    for e in terms {
        // Each level asks again whether its operands evolve.
        budget.walk(e)?;
        budget.spend(e.extent().size.saturating_mul(e.extent().depth))?;
        collect_margins(e, evolving, &mut found)?;
    }
    Ok(found)
}

fn collect_margins(e: &Term, evolving: &Variables, found: &mut Vec<Term>) -> Checked {
    let evolves = |a: &Term| a.any_free(&mut |x| evolving.contains(x));
    let (operands, margin) = match (e.kind(), e.builtin()) {
        _ if !evolves(e) => return Ok(()),
        (T::Var(_), _) => return Ok(()),
        (T::Neg(a) | T::Pow(a, _) | T::Abs(a), _) => (vec![a], None),
        (T::Add(a, b) | T::Sub(a, b) | T::Mul(a, b), _) => (vec![a, b], None),
        (T::Min(a, b) | T::Max(a, b), _) => (vec![a, b], None),
        (T::Div(a, b), _) => (vec![a, b], evolves(b).then(|| b.power(2))),
        (_, Some((Exp | Sin | Cos | Tanh | Arctan, [a]))) => (vec![a], None),
        (T::Root(a, _), _) | (_, Some((Ln, [a]))) => (vec![a], Some(a.clone())),
        (_, Some((Pow, [a, b]))) => (vec![a, b], Some(a.clone())),
        _ => return Err(Reason::NotLipschitz(e.clone())),
    };
    operands.into_iter().try_for_each(|a| collect_margins(a, evolving, found))?;
    found.extend(margin);
    Ok(())
}
