//! `old(e)` in a loop's annotation: a new variable keeps the value that `e` has on entry.

use super::engine::Search;
use super::loops::assumption;
use dlcert_algebra::shape::{is_modal, names};
use dlcert_goal::{Attempt, apply, unused_name};
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term, TermKind as T};

impl Search<'_> {
    /// Calls `close` with the candidate rid of `old`, and the goal that defines the new variables.
    pub fn with_old_values(
        &self,
        goal: &Sequent,
        candidate: &Formula,
        close: &dyn Fn(&Sequent, &Formula) -> Attempt,
    ) -> Attempt {
        let mut used = names(candidate);
        used.extend(goal.0.iter().flat_map(|signed| names(&signed.formula)));
        let mut values: Vec<(Name, Term)> = Vec::new();
        let candidate = replace_old(candidate, &mut |value| {
            if let Some((name, _)) = values.iter().find(|(_, known)| known == value) {
                return Term::var(name);
            }
            let like = if let T::Var(name) = value.kind() { name.as_str() } else { "old" };
            let name = unused_name(like, |name| used.contains(name));
            used.insert(name.clone());
            values.push((name.clone(), value.clone()));
            Term::var(&name)
        });
        let facts = facts_about(&values, goal);
        self.with_values(goal, &values, &|goal| {
            self.with_cuts(goal, &facts, &|goal| close(goal, &candidate))
        })
    }

    /// Adds `name = value` on the left, for names that are not free in the goal.
    pub fn with_values(
        &self,
        goal: &Sequent,
        values: &[(Name, Term)],
        close: &dyn Fn(&Sequent) -> Attempt,
    ) -> Attempt {
        let Some(((name, value), rest)) = values.split_first() else { return close(goal) };
        let exists = Formula::exists(name, &Term::var(name).compare(Relation::Eq, value));
        apply(goal, Rule::Cut(exists.clone()), |position, premise| match position {
            0 => {
                let alone = Sequent(vec![Right.of(&exists)]);
                self.by(&alone, Rule::Instantiate(Right.of(&exists), value.clone()))
            }
            _ => apply(&premise, Rule::Skolem(Left.of(&exists), name.clone()), |_, premise| {
                self.with_values(&premise, rest, close)
            }),
        })
    }
}

/// What may be worth knowing of the old values after the loop has changed the present ones: their
/// signs, and the assumptions restated for them.
fn facts_about(values: &[(Name, Term)], goal: &Sequent) -> Vec<Formula> {
    let restate = |fact: Formula, (old, value): &(Name, Term)| match value.kind() {
        T::Var(name) => fact.swap(name, old),
        _ => fact,
    };
    let known = goal.0.iter().filter(|signed| !is_modal(&signed.formula)).map(assumption);
    let restated = known.filter_map(|fact| {
        Some(values.iter().fold(fact.clone(), restate)).filter(|restated| *restated != fact)
    });
    let compound = values.iter().filter(|(_, value)| !matches!(value.kind(), T::Var(_)));
    let signs = [Relation::Gt, Relation::Ge, Relation::Lt, Relation::Le];
    let signs = compound.flat_map(|(old, _)| signs.map(|sign| Term::var(old).compare_zero(sign)));
    restated.chain(signs).collect()
}

pub(crate) fn replace_old(formula: &Formula, value: &mut dyn FnMut(&Term) -> Term) -> Formula {
    let mut part = |p| replace_old(p, value);
    formula.rebuilt(match formula.kind() {
        F::Not(p) => F::Not(part(p)),
        F::And(p, q) => F::And(part(p), part(q)),
        F::Or(p, q) => F::Or(part(p), part(q)),
        F::Imply(p, q) => F::Imply(part(p), part(q)),
        F::Equiv(p, q) => F::Equiv(part(p), part(q)),
        F::Forall(x, p) => F::Forall(x.clone(), part(p)),
        F::Exists(x, p) => F::Exists(x.clone(), part(p)),
        F::Box(a, p) => F::Box(a.clone(), part(p)),
        F::Diamond(a, p) => F::Diamond(a.clone(), part(p)),
        F::Compare(relation, a, b) => {
            F::Compare(*relation, replace_in_term(a, value), replace_in_term(b, value))
        }
        F::Predicate(p, args) => {
            F::Predicate(p.clone(), args.iter().map(|a| replace_in_term(a, value)).collect())
        }
        F::True | F::False => return formula.clone(),
    })
}

fn replace_in_term(term: &Term, value: &mut dyn FnMut(&Term) -> Term) -> Term {
    let mut part = |a| replace_in_term(a, value);
    term.rebuilt(match term.kind() {
        T::Apply(f, args) if f.as_str() == "old" && args.len() == 1 => return value(&args[0]),
        T::Apply(f, args) => T::Apply(f.clone(), args.iter().map(part).collect()),
        T::Var(_) | T::Num(_) => return term.clone(),
        T::Neg(a) => T::Neg(part(a)),
        T::Add(a, b) => T::Add(part(a), part(b)),
        T::Sub(a, b) => T::Sub(part(a), part(b)),
        T::Mul(a, b) => T::Mul(part(a), part(b)),
        T::Div(a, b) => T::Div(part(a), part(b)),
        T::Pow(a, n) => T::Pow(part(a), *n),
        T::Root(a, n) => T::Root(part(a), *n),
        T::Abs(a) => T::Abs(part(a)),
        T::Min(a, b) => T::Min(part(a), part(b)),
        T::Max(a, b) => T::Max(part(a), part(b)),
    })
}
