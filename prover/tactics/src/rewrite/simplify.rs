//! Simplification from the bottom up. It goes exactly as far as scripts expect, since their later
//! steps quote the result: nothing is reordered, and no equation is used.

use super::axioms::{by_connectives, negation_pushed};
use super::{Rewrite, enclosing_formula};
use crate::assignment::settle;
use crate::lemmas::routine;
use crate::tautology::tautology;
use dlcert_algebra::rebuild::map_operands;
use dlcert_algebra::shape::{children, conjuncts};
use dlcert_algebra::{Atoms, Meter, rational_term};
use dlcert_arithmetic::Arithmetic;
use dlcert_goal::{Derived, Goal, Position, as_pending};
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term, TermKind as T};

/// On a whole formula, the facts are the other assumptions that are `usable`.
pub fn simplify(
    goal: &Goal,
    at: &Position,
    usable: &dyn Fn(&Formula) -> bool,
    arithmetic: &Arithmetic,
) -> Derived {
    let simplifier = Simplifier { goal, arithmetic };
    if at.is_top() {
        let others = goal.on(Left).filter(|(other, fact)| other != at && usable(fact));
        let facts: Vec<Signed> = others.map(|(_, fact)| Left.of(fact)).collect();
        let rewrite = simplifier.formula(goal.top(at)?, &facts);
        return rewrite.apply_whole(goal, at)?.then(|goal| settle(goal, at));
    }
    let at = enclosing_formula(goal, at)?;
    simplifier.formula(&goal.formula(&at)?, &[]).apply(goal, &at)?.then(|goal| settle(goal, &at))
}

struct Simplifier<'a, 'm> {
    goal: &'a Goal,
    arithmetic: &'a Arithmetic<'m>,
}

impl<'a> Simplifier<'a, '_> {
    fn formula(&self, formula: &Formula, facts: &[Signed]) -> Rewrite<'a> {
        if let Some(known) = self.known(formula, facts) {
            return known;
        }
        let inside = match formula.kind() {
            F::Compare(..) => return self.comparison(formula, facts),
            F::Predicate(..) => return self.predicate(formula, facts),
            F::And(p, q) | F::Imply(p, q) | F::Or(p, q) => {
                let first = self.formula(p, facts);
                let more: Vec<Signed> = match formula.kind() {
                    F::Or(..) => vec![Right.of(&first.to)],
                    _ => conjuncts(&first.to).iter().map(|it| Left.of(it)).collect(),
                };
                let second = self.formula(q, &[facts, &more].concat());
                Rewrite::parts(formula, [first, second])
            }
            _ => {
                let is_kept = |fact: &&Signed| match (formula.kind(), as_pending(formula)) {
                    (F::Forall(x, _) | F::Exists(x, _), _) | (_, Some((x, _, _))) => {
                        !self.goal.meaning(&fact.formula).mentions(x)
                    }
                    (kind, _) => !matches!(kind, F::Box(..) | F::Diamond(..)),
                };
                let kept: Vec<Signed> = facts.iter().filter(is_kept).cloned().collect();
                Rewrite::parts(
                    formula,
                    children(formula).into_iter().map(|p| self.formula(p, &kept)),
                )
            }
        };
        let last = self.known(&inside.to, facts).unwrap_or_else(|| absorbed(&inside.to));
        let rest = match (last.to.kind(), last.to != inside.to) {
            (F::Compare(..) | F::Not(_), true) => self.formula(&last.to, facts),
            _ => Rewrite::same(&last.to),
        };
        inside.then(last).then(rest)
    }

    /// A fact is true, and the negation of one is false.
    fn known(&self, formula: &Formula, facts: &[Signed]) -> Option<Rewrite<'a>> {
        if matches!(formula.kind(), F::True | F::False) {
            return Some(Rewrite::same(formula));
        }
        facts.iter().find_map(|fact| {
            let holds = match fact.formula.kind() {
                _ if fact.formula == *formula => fact.side == Left,
                F::Not(denied) if denied == formula => fact.side == Right,
                _ => return None,
            };
            let fact = fact.side.of(&self.goal.meaning(&fact.formula));
            Some(Rewrite::either_way(formula, &Formula::truth(holds), move |source, target| {
                tautology([fact.clone(), Left.of(source), Right.of(target)])
            }))
        })
    }

    /// Its arguments are simplified where that makes it a fact.
    fn predicate(&self, formula: &Formula, facts: &[Signed]) -> Rewrite<'a> {
        let F::Predicate(name, arguments) = formula.kind() else { return Rewrite::same(formula) };
        let arithmetic = self.arithmetic;
        let arguments = arguments.iter().map(|it| simple_term(it, arithmetic.meter)).collect();
        let simple = Formula::new(F::Predicate(name.clone(), arguments));
        let Some(known) = self.known(&simple, facts) else { return Rewrite::same(formula) };
        let respelt = Rewrite::by(formula, &simple, move |from, to, forward| {
            Rewrite::between(from, to, arithmetic).proof(&Default::default(), forward)
        });
        respelt.then(known)
    }

    fn comparison(&self, formula: &Formula, facts: &[Signed]) -> Rewrite<'a> {
        let F::Compare(relation, a, b) = formula.kind() else { return Rewrite::same(formula) };
        let (meter, arithmetic) = (self.arithmetic.meter, self.arithmetic);
        let (a, b) = (simple_term(a, meter), simple_term(b, meter));

        let verdict = |possible: u8| match possible & signs(*relation) {
            0 => Some(Formula::truth(false)),
            shared => (shared == possible).then(|| Formula::truth(true)),
        };
        if let Some(value) = verdict(signs(Relation::Eq)).filter(|_| a == b) {
            return Rewrite::by_arithmetic(formula, &value, arithmetic);
        }

        let decided = facts.iter().find_map(|fact| {
            let (said, holds) = match fact.formula.kind() {
                F::Not(denied) => (denied, fact.side == Right),
                _ => (&fact.formula, fact.side == Left),
            };
            let F::Compare(relation, c, d) = said.kind() else { return None };
            let possible = signs(if holds { *relation } else { relation.negated() });
            let [c, d] = [c, d].map(|term| simple_term(term, meter));
            let value = match () {
                _ if (&c, &d) == (&a, &b) => verdict(possible)?,
                _ if (&d, &c) == (&a, &b) => verdict(possible.reverse_bits() >> 5)?,
                _ => return None,
            };
            let fact = fact.side.of(&self.goal.meaning(&fact.formula));
            Some(Rewrite::either_way(formula, &value, move |source, target| {
                routine(arithmetic, [fact.clone(), Left.of(source), Right.of(target)])
            }))
        });
        decided.unwrap_or_else(|| {
            Rewrite::by_arithmetic(formula, &a.compare(*relation, &b), arithmetic)
        })
    }
}

/// One bit each for less, equal and greater.
fn signs(relation: Relation) -> u8 {
    match relation {
        Relation::Lt => 0b100,
        Relation::Eq => 0b010,
        Relation::Gt => 0b001,
        other => 0b111 ^ signs(other.negated()),
    }
}

/// Absorbs `true` and `false` in the outermost operator, and a negation in what it negates.
pub fn absorbed(formula: &Formula) -> Rewrite<'static> {
    let value = |p: &Formula| matches!(p.kind(), F::True | F::False).then(|| *p.kind() == F::True);
    let result = match formula.kind() {
        F::Not(p) if matches!(p.kind(), F::True | F::False | F::Not(_) | F::Compare(..)) => {
            return negation_pushed(formula, 1);
        }
        F::And(p, q) | F::Or(p, q) => {
            let neutral = matches!(formula.kind(), F::And(..));
            match (value(p), value(q)) {
                (Some(first), _) => {
                    if first == neutral {
                        q.clone()
                    } else {
                        p.clone()
                    }
                }
                (_, Some(second)) => {
                    if second == neutral {
                        p.clone()
                    } else {
                        q.clone()
                    }
                }
                _ => formula.clone(),
            }
        }
        F::Imply(p, q) => match (value(p), value(q)) {
            (Some(true), _) => q.clone(),
            (Some(false), _) | (_, Some(true)) => Formula::truth(true),
            (_, Some(false)) => p.negation(),
            _ => formula.clone(),
        },
        F::Equiv(p, q) => match (value(p).map(|it| (it, q)), value(q).map(|it| (it, p))) {
            (Some((true, other)), _) | (_, Some((true, other))) => other.clone(),
            (Some((false, other)), _) | (_, Some((false, other))) => other.negation(),
            _ => formula.clone(),
        },
        F::Forall(_, p) | F::Exists(_, p) if value(p).is_some() => p.clone(),
        F::Box(_, p) if value(p) == Some(true) && as_pending(formula).is_some() => p.clone(),
        _ => formula.clone(),
    };
    by_connectives(formula, &result)
}

/// Drops units and zeros. The checker tells atoms apart by their spelling, so it enters none.
pub fn simple_term(term: &Term, meter: &Meter) -> Term {
    let term = match term.kind() {
        T::Neg(_) | T::Add(..) | T::Sub(..) | T::Mul(..) | T::Pow(..) => {
            map_operands(term, |operand| simple_term(operand, meter))
        }
        T::Div(a, b) => simple_term(a, meter).over(b),
        _ => return term.clone(),
    };
    let (zero, one) = (Term::natural(0), Term::natural(1));
    let is_number = |it: &Term| matches!(negated(it).unwrap_or(it).kind(), T::Num(_));
    if dlcert_algebra::rebuild::operands(&term).into_iter().all(is_number)
        && let Some(value) = Atoms::default().expand(&term, meter).and_then(|it| it.as_constant())
        && value.denominator().is_one()
    {
        return rational_term(&value);
    }
    match term.kind() {
        T::Mul(a, b) if *a == zero || *b == zero => zero,
        T::Mul(unit, other) | T::Mul(other, unit) if *unit == one => other.clone(),
        T::Mul(unit, other) | T::Mul(other, unit) if negated(unit) == Some(&one) => negative(other),
        T::Add(none, other) | T::Add(other, none) | T::Sub(other, none) if *none == zero => {
            other.clone()
        }
        T::Sub(none, other) if *none == zero => negative(other),
        T::Add(a, b) | T::Add(b, a) if let Some(b) = negated(b).filter(|b| !is_number(b)) => {
            a.minus(b)
        }
        T::Neg(a) => negative(a),
        T::Pow(_, 0) => one,
        T::Pow(a, 1) => a.clone(),
        T::Div(a, _) if *a == zero => zero,
        _ => term,
    }
}

fn negated(term: &Term) -> Option<&Term> {
    if let T::Neg(operand) = term.kind() { Some(operand) } else { None }
}

fn negative(term: &Term) -> Term {
    match term.kind() {
        T::Neg(a) => a.clone(),
        T::Sub(a, b) => b.minus(a),
        _ => term.negative(),
    }
}
