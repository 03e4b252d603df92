//! Quantifiers. Where a name is needed twice, the new value keeps it and the old one is renamed.

use crate::assignment::{Earlier, assign, can_substitute, settle, substituted, swap, with_values};
use crate::lemmas::{Closure, decompose, identity, own_instance, renaming, step};
use crate::names::{fresh, is_free};
use crate::propositional::{cut, decompose as split};
use crate::rewrite::{Rewrite, binders_above, is_to_be_shown};
use dlcert_algebra::shape::{children, names};
use dlcert_goal::{Derivation, Derived, Failure, Goal, Position, Principal, shown_name};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term, TermKind as T,
};

/// Frees the variable of `\forall` on the right or `\exists` on the left, under its own name unless
/// another is given.
pub fn skolemise(goal: &Goal, at: &Position, name: Option<&Name>) -> Derived {
    let part = goal.formula(at)?;
    let (true, (Right, F::Forall(bound, _)) | (Left, F::Exists(bound, _))) =
        (at.is_top(), (at.side, part.kind()))
    else {
        return Err(Failure::inapplicable("it has no variable to free"));
    };
    let name = name.cloned().unwrap_or_else(|| shown_name(bound));
    let principal = if at.side == Right { Principal::Replaced(at) } else { Principal::Removed(at) };
    with_values(goal, at, &mut |goal| {
        make_room(&goal, &name)?
            .then(|goal| goal.apply(&Rule::Skolem(goal.signed(at)?, name.clone()), principal))
    })
}

/// Gives the free occurrences of a name the fresh name. Quantifiers on it stay as they are.
pub fn make_room(goal: &Goal, name: &Name) -> Derived {
    if !is_free(goal, name) {
        return Ok(goal.clone().into());
    }
    let earlier = fresh(goal, name);
    let places: Vec<Position> = goal.formulas().map(|(at, _)| at).collect();
    places.iter().try_fold(swap(goal, name, &earlier)?, |so_far, at| {
        so_far.then(|goal| rebinding(&goal, goal.top(at)?, &earlier, name).apply_whole(&goal, at))
    })
}

/// Renames each outermost quantifier on `old`.
fn rebinding(goal: &Goal, formula: &Formula, old: &Name, new: &Name) -> Rewrite<'static> {
    match formula.kind() {
        F::Forall(bound, _) | F::Exists(bound, _) if bound == old => renamed(goal, formula, new),
        _ => Rewrite::parts(
            formula,
            children(formula).into_iter().map(|p| rebinding(goal, p, old, new)),
        ),
    }
}

/// A quantified formula with another bound name, which it must not mention.
pub fn renamed(goal: &Goal, quantified: &Formula, new: &Name) -> Rewrite<'static> {
    let (F::Forall(old, _) | F::Exists(old, _)) = quantified.kind() else {
        return Rewrite::same(quantified);
    };
    let actual = goal.meaning(quantified).swap(old, new);
    let to = goal.definitions.refolded(&quantified.swap(old, new), &actual);
    Rewrite::by(quantified, &to, |from, to, forward| match forward {
        true => renaming(from, to),
        false => renaming(to, from),
    })
}

/// Puts a term for the variable of `\forall` where it is assumed or of `\exists` where it is to be
/// shown. With no term, the variable stands for itself.
pub fn instantiate(goal: &Goal, at: &Position, term: Option<&Term>) -> Derived {
    let part = goal.formula(at)?;
    let ((false, F::Forall(x, _)) | (true, F::Exists(x, _))) =
        (is_to_be_shown(goal, at)?, part.kind())
    else {
        return Err(Failure::inapplicable("it has no variable to instantiate"));
    };
    let term = term.cloned().unwrap_or_else(|| Term::var(&shown_name(x)));
    if !at.is_top() {
        return put_term(goal, at, &term);
    }
    with_values(goal, at, &mut |mut goal| {
        goal.hidden.push(goal.signed(at)?);
        put_term(&goal, at, &term)
    })
}

fn put_term(goal: &Goal, at: &Position, term: &Term) -> Derived {
    let part = goal.formula(at)?;
    let (F::Forall(x, body) | F::Exists(x, body)) = part.kind() else {
        return Err(Failure::inapplicable("it has no variable to instantiate"));
    };
    let side = if matches!(part.kind(), F::Forall(..)) { Left } else { Right };
    let value = goal.definitions.meaning_of_term(term);
    if *term == Term::var(x) {
        let lemma = |from: &Formula, to: &Formula, _| own_instance(from, identity(to)?);
        return Rewrite::by(&part, body, lemma).apply(goal, at)?.then(|goal| settle(goal, at));
    }
    if can_substitute(goal, body, x, term) {
        let lemma = |from: &Formula, to: &Formula, _| {
            step(Rule::Instantiate(side.of(from), value.clone()), [identity(to)?])
        };
        let rewrite = Rewrite::by(&part, &substituted(goal, body, x, term), lemma);
        return rewrite.apply(goal, at)?.then(|goal| settle(goal, at));
    }
    if let T::Var(y) = value.kind()
        && !names(&goal.meaning(&part)).contains(y)
    {
        return renamed(goal, &part, y).apply(goal, at)?.then(|goal| put_term(&goal, at, &value));
    }
    let assignment = Formula::boxed(&Program::new(P::Assign(x.clone(), term.clone())), body);
    let lemma = |from: &Formula, to: &Formula, _| {
        let instance = children(from)[0].substitute(x, &value);
        let unfolded =
            step(Rule::Unfold(side.opposite().of(to), to.clone()), [identity(&instance)?])?;
        step(Rule::Instantiate(side.of(from), value.clone()), [unfolded])
    };
    let assigned = Rewrite::by(&part, &assignment, lemma).apply(goal, at)?;
    assigned.then(|goal| assign(&goal, at, Earlier::Fresh))
}

/// Puts `new` in the place of any subformula, in "Use". "Show" has the implication between the two,
/// taken apart, for all values of the variables that are bound there.
pub fn replace(goal: &Goal, at: &Position, new: &Formula) -> Derived {
    let old = goal.formula(at)?;
    let (source, target) = if is_to_be_shown(goal, at)? { (new, &old) } else { (&old, new) };
    let implication = source.implies(target);
    let bound = binders_above(goal, at)?;
    let closure = Closure::new(&goal.meaning(&implication), bound.iter());
    let guide = Closure::new(&implication, bound.iter());
    let claim = goal.definitions.refolded(guide.formula(), closure.formula());
    cut(goal, &claim)?.cases(|number, goal| {
        if number == 0 {
            let goal = goal.hiding(at);
            let claim = goal.last(Right);
            let freed = (0..closure.depth()).try_fold(Derivation::from(goal), |so_far, _| {
                so_far.then(|goal| skolemise(&goal, &claim, None))
            })?;
            return freed.then(|goal| split(&goal, &claim));
        }
        let lemma = |_: &Formula, _: &Formula, _| {
            let (source, target) = (goal.meaning(source), goal.meaning(target));
            let premises = [identity(&source)?, identity(&target)?];
            closure.assumed(decompose(Left, &source.implies(&target), premises)?)
        };
        let rest = goal.clone().hiding(&goal.last(Left));
        Rewrite::by(&old, new, lemma).apply(&rest, at)?.then(|mut goal| {
            goal.hidden.retain(|signed| signed.formula != claim);
            settle(goal, at)
        })
    })
}
