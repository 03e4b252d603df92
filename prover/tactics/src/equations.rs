//! Equations: naming a term, and replacing equals by equals.

use crate::assignment::{can_substitute, substituted};
use crate::lemmas::{Lemma, assume, cut, decompose, identity, leibniz, reflexivity, routine, step};
use crate::names::{fresh, is_free, names_of, stem_and_index, word};
use crate::quantifiers::make_room;
use crate::rewrite::Rewrite;
use dlcert_algebra::rebuild::{Rebuild, Replacing, subterms};
use dlcert_algebra::shape::{children, modality};
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::Proof;
use dlcert_goal::{Derivation, Derived, Failure, Goal, Position, Principal, unused_name};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Le, Lt};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Term, TermKind as T};

/// Adds the assumption `name = value`. An earlier variable of that name gets the fresh name.
pub fn name_value(goal: &Goal, name: &Name, value: &Term) -> Derived {
    let meaning = goal.definitions.meaning_of_term(value);
    if meaning.mentions(name) {
        return Err(Failure::inapplicable(format!("`{name}` cannot name a term that holds it")));
    }
    let exists = Formula::exists(name, &Term::var(name).compare(Eq, value));
    let instance = Rule::Instantiate(Right.of(&goal.meaning(&exists)), meaning.clone());
    let lemma = step(instance, [reflexivity(&meaning)?])?;
    make_room(goal, name)?.then(|goal| assume(&goal, &exists, lemma.clone()))?.then(|goal| {
        goal.apply(
            &Rule::Skolem(Left.of(&exists), name.clone()),
            Principal::Removed(&goal.last(Left)),
        )
    })
}

/// What an assumed equation lets one put for what.
struct Replacement<'a> {
    goal: &'a Goal,
    old: Term,
    new: Term,
    /// Shows `old = new`.
    equal: Proof,
}

/// Uses the equation at `equation` in the formulas at `targets`, from left to right unless
/// `reversed`. Terms are replaced wherever no variable of either side is bound.
pub fn rewrite_with(
    goal: &Goal,
    equation: &Position,
    reversed: bool,
    targets: &[Position],
    arithmetic: &Arithmetic,
) -> Derived {
    let given = goal.top(equation)?;
    let (Left, F::Compare(Eq, a, b)) = (equation.side, given.kind()) else {
        return Err(Failure::inapplicable("it is no assumed equation"));
    };
    let (old, new) = if reversed { (b, a) } else { (a, b) };
    if let T::Num(_) = old.kind() {
        return Err(Failure::inapplicable("a number cannot be replaced"));
    }
    let (given, wanted) = (goal.meaning(given), goal.meaning(&old.compare(Eq, new)));
    let equal = match reversed {
        true => routine(arithmetic, [Left.of(&given), Right.of(&wanted)])?,
        false => identity(&given)?,
    };
    let replacement = Replacement { goal, old: old.clone(), new: new.clone(), equal };
    let targets = targets.iter().filter(|at| !at.is_in_formula_of(equation));
    targets.into_iter().try_fold(Derivation::from(goal.clone()), |so_far, at| {
        so_far.then(|goal| match at.is_top() {
            true => replacement.formula(goal.top(at)?).apply_whole(&goal, at),
            false => replacement.formula(&goal.formula(at)?).apply(&goal, at),
        })
    })
}

impl Replacement<'_> {
    fn formula(&self, formula: &Formula) -> Rewrite<'_> {
        let definitions = &self.goal.definitions;
        let [old, new] = [&self.old, &self.new].map(|term| definitions.meaning_of_term(term));
        let is_read = |name: &Name| old.mentions(name) || new.mentions(name);
        if let (T::Var(x), true) = (self.old.kind(), old == self.old)
            && can_substitute(self.goal, formula, x, &self.new)
        {
            let (x, equation) = (x.clone(), old.compare(Eq, &new));
            let to = substituted(self.goal, formula, &x, &self.new);
            return Rewrite::by(formula, &to, move |from, _, forward| {
                cut(&equation, self.equal.clone(), leibniz(&x, &new, from, forward)?)
            });
        }
        let is_bound = match (formula.kind(), modality(formula)) {
            (F::Compare(..) | F::Predicate(..), _) => return self.atom(formula, old, new),
            (F::Forall(x, _) | F::Exists(x, _), _) => is_read(x),
            (_, Some((a, _))) => definitions.meaning_of_program(a).written().iter().any(is_read),
            _ => false,
        };
        match is_bound {
            true => Rewrite::same(formula),
            false => {
                Rewrite::parts(formula, children(formula).into_iter().map(|p| self.formula(p)))
            }
        }
    }

    /// Goes from the old term to the new by way of a variable that equals both.
    fn atom(&self, atom: &Formula, old: Term, new: Term) -> Rewrite<'_> {
        let taken = names_of(self.goal);
        let hole = unused_name("hole", |name| taken.contains(name));
        let is_old = |term: &Term| self.goal.definitions.meaning_of_term(term) == old;
        let pattern = Replacing(|term: &Term| is_old(term).then(|| Term::var(&hole))).formula(atom);
        let meaning = self.goal.meaning(&pattern);
        if pattern == *atom || meaning.substitute(&hole, &old) != self.goal.meaning(atom) {
            return Rewrite::same(atom);
        }
        let to = substituted(self.goal, &pattern, &hole, &self.new);
        Rewrite::by(atom, &to, move |_, _, forward| {
            let (source, target) = if forward { (&old, &new) } else { (&new, &old) };
            let shown = leibniz(&hole, source, &meaning, false)?;
            let proof = cut(&meaning, shown, leibniz(&hole, target, &meaning, true)?)?;
            cut(&old.compare(Eq, &new), self.equal.clone(), named(&hole, &old, &new, proof)?)
        })
    }
}

/// From a proof that assumes `hole = old` and `hole = new`, one that assumes `old = new`.
fn named(hole: &Name, old: &Term, new: &Term, proof: Proof) -> Lemma {
    let (is_old, is_new) = (Term::var(hole).compare(Eq, old), Term::var(hole).compare(Eq, new));
    let proof = cut(&is_new, leibniz(hole, old, &is_new, false)?, proof)?;
    let exists = Formula::exists(hole, &is_old);
    let shown = step(Rule::Instantiate(Right.of(&exists), old.clone()), [reflexivity(old)?])?;
    cut(&exists, shown, step(Rule::Skolem(Left.of(&exists), hole.clone()), [proof])?)
}

/// The position of every formula.
pub fn everywhere(goal: &Goal) -> Vec<Position> {
    goal.formulas().map(|(at, _)| at).collect()
}

/// Adds `name = term`, and puts the name for the term in the other formulas.
pub fn abbreviate(goal: &Goal, term: &Term, name: &Name, arithmetic: &Arithmetic) -> Derived {
    if is_free(goal, name) {
        return Err(Failure::inapplicable(format!("`{name}` is not new")));
    }
    name_value(goal, name, term)?
        .then(|goal| rewrite_with(&goal, &goal.last(Left), true, &everywhere(&goal), arithmetic))
}

/// The name that stands for a term with `abs`, `min` or `max` on top.
pub fn piece_name(goal: &Goal, term: &Term) -> Option<Name> {
    let stem = match term.kind() {
        T::Abs(_) => "abs_",
        T::Min(..) => "min_",
        T::Max(..) => "max_",
        _ => return None,
    };
    Some(fresh(goal, &word(stem)))
}

/// Names such a term, and assumes its two cases in place of the equation.
pub fn split_pieces(goal: &Goal, term: &Term, name: &Name, arithmetic: &Arithmetic) -> Derived {
    let (zero, is) = (Term::natural(0), |value: &Term| Term::var(name).compare(Eq, value));
    let case = |a: &Term, relation, b: &Term, value: &Term| a.compare(relation, b).and(&is(value));
    let cases = match term.kind() {
        T::Abs(a) => case(a, Ge, &zero, a).or(&case(a, Lt, &zero, &a.negative())),
        T::Min(a, b) => case(a, Le, b, a).or(&case(a, Gt, b, b)),
        T::Max(a, b) => case(a, Ge, b, a).or(&case(a, Lt, b, b)),
        _ => return Err(Failure::inapplicable("it is not `abs`, `min` or `max`")),
    };
    abbreviate(goal, term, name, arithmetic)?.then(|goal| {
        Rewrite::by_arithmetic(&is(term), &cases, arithmetic).apply_whole(&goal, &goal.last(Left))
    })
}

/// Keeps the present value of a term in a variable, which the formula at `at` does not change.
/// That formula moves to the end if the variable is new. A variable's other occurrences become it.
pub fn remember(
    goal: &Goal,
    at: &Position,
    term: &Term,
    name: Option<&Name>,
    arithmetic: &Arithmetic,
    next: &mut dyn FnMut(Goal, &Position, &Name) -> Derived,
) -> Derived {
    let like = if let T::Var(x) = term.kind() { x.clone() } else { word("old") };
    if !at.is_top() {
        return remember_inside(
            goal,
            at,
            term,
            name.cloned().unwrap_or_else(|| fresh(goal, &like)),
            next,
        );
    }
    let holds = |(place, formula): (Position, &Formula)| match formula.kind() {
        F::Compare(Eq, ghost, value) if value == term => match ghost.kind() {
            T::Var(ghost) if *ghost != like || *term != Term::var(&like) => {
                (stem_and_index(ghost).0 == stem_and_index(&like).0).then(|| (place, ghost.clone()))
            }
            _ => None,
        },
        _ => None,
    };
    let (named, at, equation, ghost) =
        match goal.on(Left).find_map(holds).filter(|_| name.is_none()) {
            Some((equation, ghost)) => (goal.clone().into(), at.clone(), equation, ghost),
            None => {
                let ghost = name.cloned().unwrap_or_else(|| fresh(goal, &like));
                let named = name_value(&goal.clone().moving(at), &ghost, term)?;
                let equation = Position::new(Left, goal.assumptions.len());
                (named, goal.last(at.side).below(&at.path), equation, ghost)
            }
        };
    named.then(|goal| {
        let mut others = everywhere(&goal);
        others.retain(|other| !other.is_in_formula_of(&at) && matches!(term.kind(), T::Var(_)));
        rewrite_with(&goal, &equation, true, &others, arithmetic)?
            .then(|goal| next(goal, &at, &ghost))
    })
}

/// Puts `\forall ghost (ghost = term -> ...)` around a subformula, unless that stands there already.
fn remember_inside(
    goal: &Goal,
    at: &Position,
    term: &Term,
    ghost: Name,
    next: &mut dyn FnMut(Goal, &Position, &Name) -> Derived,
) -> Derived {
    let mut above = at.clone();
    while above.path.ends_with(&[0, 1]) {
        above.path.truncate(above.path.len() - 2);
        let around = goal.formula(&above)?;
        let F::Forall(earlier, body) = around.kind() else { break };
        if children(body).first() == Some(&&Term::var(earlier).compare(Eq, term)) {
            return next(goal.clone(), at, earlier);
        }
    }
    let (part, value) = (goal.formula(at)?, goal.definitions.meaning_of_term(term));
    let named = Formula::forall(&ghost, &Term::var(&ghost).compare(Eq, term).implies(&part));
    let lemma = |plain: &Formula, named: &Formula, _| {
        let instance = value.compare(Eq, &value).implies(plain);
        let detached = decompose(Left, &instance, [reflexivity(&value)?, identity(plain)?])?;
        step(Rule::Instantiate(Left.of(named), value.clone()), [detached])
    };
    Rewrite::by(&part, &named, lemma)
        .apply(goal, at)?
        .then(|goal| next(goal, &at.below(&[0, 1]), &ghost))
}

/// Goes on with a formula in which a variable stands for each `old(e)`.
pub fn with_old_values(
    goal: Goal,
    at: &Position,
    formula: &Formula,
    arithmetic: &Arithmetic,
    next: &mut dyn FnMut(Goal, &Position, &Formula) -> Derived,
) -> Derived {
    let old = subterms(formula).into_iter().find_map(|term| match term.kind() {
        T::Apply(name, arguments) if name.as_str() == "old" && arguments.len() == 1 => {
            Some((arguments[0].clone(), term.clone()))
        }
        _ => None,
    });
    let Some((value, call)) = old else { return next(goal, at, formula) };
    remember(&goal, at, &value, None, arithmetic, &mut |goal, at, ghost| {
        let rest =
            Replacing(|term: &Term| (*term == call).then(|| Term::var(ghost))).formula(formula);
        with_old_values(goal, at, &rest, arithmetic, next)
    })
}
