//! An open goal in the model's own names.
//!
//! The search names earlier values and durations, and puts solutions in the place of ODEs. A goal
//! with such by-products is told as the statements that lead to it from the start of a loop's round.

use dlcert_algebra::Rational;
use dlcert_algebra::shape::{conjuncts, free_variables, modality, names};
use dlcert_formats::steps;
use dlcert_goal::Goal;
use dlcert_tactics::names::stem_and_index;
use dlcheck::Rule;
use dlcheck::sequent::Context;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, ProgramForm as P, Variables};
use std::collections::{BTreeMap, BTreeSet};

/// Solving an ODE turns its box into a quantifier and two implications around its postcondition.
const STEPS_IN_A_SOLUTION: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Start,
    Choice,
    Duration,
}

#[derive(Clone)]
pub(crate) struct Retelling {
    /// Without the formula that is followed.
    start: Goal,
    statements: Vec<Program>,
    /// What is to hold after them.
    rest: Formula,
    /// The goal's formula for `rest`, as long as the steps are understood.
    followed: Option<Formula>,
    steps_to_skip: usize,
    /// What the model calls a value, and what the goal does.
    values: Vec<(Role, Name, Name)>,
}

impl Retelling {
    pub fn starting_at(goal: &Goal) -> Retelling {
        let mut start = goal.clone();
        let at = start.alternatives.iter().rposition(|it| modality(it).is_some());
        let at = at.or(start.alternatives.len().checked_sub(1));
        let rest = at.map_or(Formula::truth(false), |at| start.alternatives.remove(at));
        start.assumptions = start.assumptions.iter().flat_map(conjuncts).collect();
        let own: Variables = goal.formulas().flat_map(|(_, it)| free_variables(it)).collect();
        Retelling {
            start,
            statements: Vec::new(),
            followed: Some(rest.clone()),
            rest,
            steps_to_skip: 0,
            values: own.into_iter().map(|x| (Role::Start, x.clone(), x)).collect(),
        }
    }

    /// Goes to the premise with this number.
    pub fn through(&mut self, rule: &Rule, number: usize) {
        let Ok(inference) = steps::inference(rule) else { return self.followed = None };
        let premise = &inference.premises[number];
        if let Context::Swapped(x, y) = &premise.context {
            let swapped = |name: &Name| [(x, y), (y, x)].into_iter().find(|it| it.0 == name);
            for (.., now) in &mut self.values {
                *now = swapped(now).map_or(&*now, |it| it.1).clone();
            }
        }
        let Some(followed) = self.followed.take().map(|it| Right.of(&it)) else { return };
        self.followed = if inference.principal.contains(&followed) {
            let mut shown = premise.added.iter().filter(|it| it.side == Right);
            let only = shown.next().filter(|_| shown.next().is_none());
            only.and_then(|it| self.mirror(rule, number).map(|()| it.formula.clone()))
        } else {
            premise.context.origin(&followed).map(|it| it.formula)
        };
    }

    /// Does to `rest` what the rule does to the goal's formula.
    fn mirror(&mut self, rule: &Rule, number: usize) -> Option<()> {
        if self.steps_to_skip > 0 {
            self.steps_to_skip -= 1;
            return Some(());
        }
        let rest = self.rest.clone();
        self.rest = match (rule, rest.kind()) {
            (Rule::Decompose(_), F::And(p, q)) => [p, q][number].clone(),
            (Rule::Decompose(_), F::Imply(p, q)) if self.statements.is_empty() => {
                self.start.assumptions.extend(conjuncts(p));
                q.clone()
            }
            (Rule::Decompose(_), F::Imply(p, q)) => self.after(P::Test(p.clone()), q),
            (Rule::Skolem(_, name), F::Forall(x, p)) => {
                self.values.retain(|(.., now)| now != name);
                self.values.push((Role::Choice, x.clone(), name.clone()));
                self.after(P::AssignAny(x.clone()), p)
            }
            (Rule::BoxAnd(_), F::Box(a, post)) => {
                let F::And(p, q) = post.kind() else { return None };
                Formula::boxed(a, [p, q][number])
            }
            (Rule::OdeSolve { time, .. }, F::Box(a, post)) => {
                self.values.push((Role::Duration, time.clone(), time.clone()));
                self.steps_to_skip = STEPS_IN_A_SOLUTION;
                self.after(a.form().clone(), post)
            }
            (Rule::Unfold(..) | Rule::Assign(..), F::Box(a, post)) => match a.form() {
                P::Assign(..) => self.after(a.form().clone(), post),
                _ => {
                    let unfolded = Rule::Unfold(Right.of(&rest), rest.clone());
                    steps::inference(&unfolded).ok()?.premises.pop()?.added.pop()?.formula
                }
            },
            _ => return None,
        };
        Some(())
    }

    fn after(&mut self, statement: P, rest: &Formula) -> Formula {
        self.statements.push(Program::new(statement));
        rest.clone()
    }

    /// A goal from which the given one follows, with names outside `own` only where that cannot be
    /// helped.
    pub fn goal(&self, raw: &Goal, own: &Variables) -> Goal {
        let plain = without_idle_facts(raw, own);
        if plain.formulas().all(|(_, it)| names(it).is_subset(own)) {
            return plain;
        }
        let joined = |rest, first| Program::new(P::Sequence(first, rest));
        let program = self.statements.iter().rev().cloned().reduce(joined);
        let mut told = self.start.clone();
        told.alternatives
            .push(program.map_or(self.rest.clone(), |a| Formula::boxed(&a, &self.rest)));
        without_idle_facts(&told, own)
    }

    /// A state of the raw goal, as values at the start and the choices that are made from there.
    pub fn state(&self, state: &BTreeMap<Name, Rational>, own: &Variables) -> String {
        let of = |role| {
            let known = self.values.iter().filter(|it| it.0 == role);
            let told = known.filter_map(|(_, name, now)| match (role, state.get(now)?) {
                (Role::Duration, value) => Some(value.to_string()),
                (_, value) => own.contains(name).then(|| format!("{name} = {value}")),
            });
            Some(told.collect::<Vec<_>>().join(", ")).filter(|text| !text.is_empty())
        };
        let start = of(Role::Start).map_or("from any state".into(), |it| format!("where {it}"));
        let choices = of(Role::Choice).map(|it| format!(", by choosing {it}"));
        let durations = of(Role::Duration).map(|it| format!(", with the flow running for {it}"));
        format!("{start}{}{}", choices.unwrap_or_default(), durations.unwrap_or_default())
    }
}

/// Drops each assumption about a name outside `own` that no chain of shared variables ties to an
/// alternative.
fn without_idle_facts(goal: &Goal, own: &Variables) -> Goal {
    let mut tied: Variables = goal.alternatives.iter().flat_map(free_variables).collect();
    let is_tied = |fact: &Formula, tied: &Variables| fact.any_free(&mut |x| tied.contains(x));
    loop {
        let facts = goal.side(Left).iter().filter(|fact| is_tied(fact, &tied));
        let more: Variables = facts.flat_map(free_variables).collect();
        if more.is_subset(&tied) {
            break;
        }
        tied.extend(more);
    }
    let mut plain = goal.clone();
    plain.assumptions.retain(|fact| names(fact).is_subset(own) || is_tied(fact, &tied));
    plain
}

/// Writes `old(x)` for a name such as `x_0` that is not the model's, if `x` has only one such.
pub(crate) fn with_old_values(texts: &mut [&mut String], own: &Variables) {
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let words = texts.iter().flat_map(|text| text.split(|c| !is_in_name(c))).filter_map(Name::new);
    let mut earlier: BTreeMap<Name, BTreeSet<Name>> = BTreeMap::new();
    for name in words.filter(|name| !own.contains(name)) {
        if let (stem, Some(_)) = stem_and_index(&name)
            && let Some(stem) = Name::new(stem).filter(|stem| own.contains(stem))
        {
            earlier.entry(stem).or_default().insert(name);
        }
    }
    let spelt = |piece: &str| {
        let word = piece.trim_end_matches(|c| !is_in_name(c));
        let is_it = |all: &BTreeSet<Name>| all.iter().map(Name::as_str).eq([word]);
        match earlier.iter().find(|(_, all)| is_it(all)) {
            Some((stem, _)) => format!("old({stem}){}", &piece[word.len()..]),
            None => piece.into(),
        }
    };
    for text in texts {
        **text = text.split_inclusive(|c| !is_in_name(c)).map(spelt).collect();
    }
}
