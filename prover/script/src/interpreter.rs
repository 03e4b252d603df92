//! The combinators of scripts, and the state in which they run.

use crate::hints::hints;
use crate::locating::Locating;
use crate::matching::Matcher;
use crate::parser::parse_at;
use crate::reading::{Reader, items, shortened};
use crate::run::{Note, Run, Visit};
use crate::syntax::{Call, Place, Tactic, Text};
use crate::tasks::{Automation, Purpose, Task};
use crate::tree::{Id, State};
use dlcert_algebra::rebuild::{Rebuild, Replacing};
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::TacticHint;
use dlcert_goal::{Body, Definition, Failure, Goal};
use dlcheck::syntax::{Formula, FormulaKind as F, Relation, TermKind as T};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

/// Bounds the use of the stack by defined tactics, and the rounds of one repetition.
const DEEPEST_CALL: usize = 1_000;
const MOST_ROUNDS: usize = 10_000;

pub(crate) struct Interpreter<'a> {
    pub run: Run,
    pub reader: &'a Reader<'a>,
    pub arithmetic: &'a Arithmetic<'a>,
    pub automation: &'a dyn Automation,
    pub matcher: Matcher,
    pub defined: HashMap<String, Rc<Tactic>>,
    pub scope: Scope,
}

/// What the enclosing combinators say about the step at hand.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    /// Whether a failure is expected, and goes to an enclosing `|`, `?` or `*`.
    pub is_tentative: bool,
    /// The meanings of the formulas that `using` has left out.
    pub muted: Rc<Vec<Formula>>,
    /// The steps that follow in this branch, innermost last.
    pub rest: Vec<Rc<Tactic>>,
    pub expands_all: bool,
    /// How many attempts to pair goals with branches are under way.
    pub trials: usize,
    depth: usize,
}

impl Scope {
    pub fn new(expands_all: bool) -> Scope {
        Scope { expands_all, ..Scope::default() }
    }
}

/// The goals that are left, in order.
pub(crate) type Outcome = Result<Vec<Id>, Failure>;

/// A point to which a run can be taken back.
pub(crate) struct Checkpoint {
    nodes: usize,
    notes: usize,
    visits: usize,
}

impl Interpreter<'_> {
    pub fn script(&mut self, tactic: &Rc<Tactic>, start: Place) {
        let end = tactic.calls().last().map_or(start, |call| call.place);
        let first = self.run.tree.unproved();
        let failure = self.tactic(tactic, first).err();
        if let Some(cause) = &failure {
            self.fault(start, format!("the script stops: {cause}"), None);
        }
        for id in self.run.tree.unproved() {
            if let State::Open = self.run.tree.nodes[id].state {
                let reached = self.run.visits.iter().rfind(|visit| visit.left.contains(&id));
                let ended = Failure::GaveUp("the script leaves this goal open".into());
                let (place, failure) =
                    (reached.map_or(end, |it| it.place), failure.clone().or(Some(ended)));
                self.run.tree.nodes[id].state = State::Aside(Task {
                    purpose: Purpose::Rescue,
                    place,
                    hints: Vec::new(),
                    failure,
                });
            }
        }
    }

    pub fn goal(&self, id: Id) -> &Goal {
        &self.run.tree.nodes[id].goal
    }

    pub fn locating(&self, is_lenient: bool) -> Locating<'_> {
        Locating { reader: self.reader, matcher: &self.matcher, is_lenient }
    }

    pub fn is_usable(&self, goal: &Goal, formula: &Formula) -> bool {
        self.scope.muted.is_empty() || !self.scope.muted.contains(&goal.meaning(formula))
    }

    pub fn scoped<R>(
        &mut self,
        change: impl FnOnce(&mut Scope),
        run: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let outer = self.scope.clone();
        change(&mut self.scope);
        let result = run(self);
        self.scope = outer;
        result
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            nodes: self.run.tree.nodes.len(),
            notes: self.run.notes.len(),
            visits: self.run.visits.len(),
        }
    }

    pub fn go_back(&mut self, checkpoint: &Checkpoint, goals: &[Id]) {
        self.run.tree.reopen(goals, checkpoint.nodes);
        self.run.notes.truncate(checkpoint.notes);
        self.run.visits.truncate(checkpoint.visits);
    }

    pub fn fault(&mut self, place: Place, message: String, id: Option<Id>) {
        let goal = id.map(|id| self.goal(id).clone());
        self.run.notes.push(Note { place, message, goal, is_fault: true });
    }

    pub fn put_aside(&mut self, id: Id, purpose: Purpose, place: Place, hints: Vec<TacticHint>) {
        self.run.tree.nodes[id].state = State::Aside(Task { purpose, place, hints, failure: None });
    }

    /// Hands a goal to the search, with these calls and the rest of the branch as hints.
    pub fn rescue(&mut self, id: Id, place: Place, calls: Vec<&Call>, failure: Failure) {
        let hints = self.hints_ahead(id, calls);
        let task = Task { purpose: Purpose::Rescue, place, hints, failure: Some(failure) };
        self.run.tree.nodes[id].state = State::Aside(task);
    }

    pub fn hints_ahead(&self, id: Id, calls: Vec<&Call>) -> Vec<TacticHint> {
        let rest = self.scope.rest.iter().rev().flat_map(|tactic| tactic.calls());
        let calls =
            calls.into_iter().chain(rest).flat_map(|call| match self.defined.get(&call.name) {
                Some(body) => body.calls(),
                None => vec![call],
            });
        hints(calls, self.reader, self.goal(id))
    }

    /// Whether no later step of this branch could do anything.
    pub fn is_last_step(&self) -> bool {
        let mut rest = self.scope.rest.iter().flat_map(|tactic| tactic.calls());
        rest.all(|call| matches!(call.name.as_str(), "done" | "print" | "nil" | "skip"))
    }

    /// Runs a script that a tactic has written itself.
    pub fn text(&mut self, text: &str, place: Place, goals: Vec<Id>) -> Outcome {
        let tactic = parse_at(text, place).map_err(|error| Failure::inapplicable(error.message))?;
        let visits = self.run.visits.len();
        let left = self.tactic(&tactic, goals);
        self.run.visits.truncate(visits);
        left
    }

    pub fn tactic(&mut self, tactic: &Rc<Tactic>, goals: Vec<Id>) -> Outcome {
        if self.arithmetic.meter.spend(20).is_none() {
            return Err(Failure::exhausted(self.arithmetic.meter));
        }
        match &**tactic {
            Tactic::Define(name, body) => {
                self.defined.insert(name.clone(), body.clone());
                Ok(goals)
            }
            Tactic::Sequence(steps) => self.sequence(steps, goals),
            _ if goals.is_empty() => Ok(goals),
            Tactic::Call(call) => match self.defined.get(&call.name).cloned() {
                Some(_) if self.scope.depth > DEEPEST_CALL => Err(Failure::inapplicable(format!(
                    "`{}` is defined in terms of itself",
                    call.name
                ))),
                Some(body) => self.scoped(|scope| scope.depth += 10, |it| it.tactic(&body, goals)),
                None => {
                    let left = self.call(call, goals.clone())?;
                    let Call { place, end, .. } = *call;
                    self.run.visits.push(Visit { place, end, given: goals, left: left.clone() });
                    Ok(left)
                }
            },
            Tactic::Branches(place, cases) => self.branches(*place, cases, &goals),
            Tactic::Each(inner) => self.each(&goals, &mut |it, id| it.tactic(inner, vec![id])),
            Tactic::Either(first, second) => match (self.attempt(first, &goals), second) {
                (Some(left), _) => Ok(left),
                (None, Some(second)) => self.tactic(second, goals),
                (None, None) => Ok(goals),
            },
            Tactic::Repeat(inner, Some(count)) => {
                (0..*count.min(&MOST_ROUNDS)).try_fold(goals, |goals, _| self.tactic(inner, goals))
            }
            Tactic::Repeat(inner, None) => {
                let mut goals = goals;
                for _ in 0..MOST_ROUNDS {
                    let Some(left) = self.attempt(inner, &goals) else { break };
                    goals = left;
                }
                Ok(goals)
            }
            Tactic::Using(inner, list) => {
                self.each(&goals, &mut |it, id| it.using(inner, list, id))
            }
            Tactic::Let(equation, inner) => {
                self.each(&goals, &mut |it, id| it.naming(equation, inner, id))
            }
        }
    }

    fn sequence(&mut self, steps: &[Rc<Tactic>], mut goals: Vec<Id>) -> Outcome {
        let outer = self.scope.rest.len();
        self.scope.rest.extend(steps.iter().rev().cloned());
        for step in steps {
            self.scope.rest.pop();
            goals = self.tactic(step, goals).inspect_err(|_| self.scope.rest.truncate(outer))?;
        }
        Ok(goals)
    }

    /// `None`, with nothing done, if the tactic fails or changes nothing.
    pub fn attempt(&mut self, tactic: &Rc<Tactic>, goals: &[Id]) -> Option<Vec<Id>> {
        let checkpoint = self.checkpoint();
        let left =
            self.scoped(|scope| scope.is_tentative = true, |it| it.tactic(tactic, goals.to_vec()));
        let shown = |ids: &[Id]| -> Vec<_> {
            ids.iter()
                .map(|id| self.goal(*id))
                .map(|it| (it.assumptions.clone(), it.alternatives.clone()))
                .collect()
        };
        let changed = left.ok().filter(|left| shown(left) != shown(goals));
        if changed.is_none() {
            self.go_back(&checkpoint, goals);
        }
        changed
    }

    /// Runs something on each goal alone. Of the goals that one leaves, the first takes its place
    /// and the others go to the end, from the last branch to the first.
    pub fn each(&mut self, goals: &[Id], run: &mut dyn FnMut(&mut Self, Id) -> Outcome) -> Outcome {
        let left: Vec<Vec<Id>> = goals.iter().map(|id| run(self, *id)).collect::<Result<_, _>>()?;
        let others = left.iter().rev().flat_map(|goals| goals.iter().skip(1));
        Ok(left.iter().filter_map(|goals| goals.first()).chain(others).copied().collect())
    }

    fn using(&mut self, tactic: &Rc<Tactic>, list: &Text, id: Id) -> Outcome {
        let goal = self.goal(id).clone();
        let mut muted: Vec<Formula> = goal.formulas().map(|(_, it)| goal.meaning(it)).collect();
        let owns: Vec<_> = goal.formulas().map(|(at, formula)| (at, formula.clone())).collect();
        for item in items(list) {
            let quoted = self.reader.formula(item);
            let found = quoted
                .map(|it| self.locating(true).best(&goal, &owns, &it, false))
                .unwrap_or_default();
            muted.retain(|meaning| found.iter().all(|(_, own)| goal.meaning(own) != *meaning));
            if found.is_empty() {
                self.fault(
                    list.place,
                    format!("`using` lists \"{}\", which the goal lacks", shortened(item)),
                    Some(id),
                );
            }
        }
        muted.extend(self.scope.muted.iter().cloned());
        self.scoped(|scope| scope.muted = Rc::new(muted), |it| it.tactic(tactic, vec![id]))
    }

    /// `let`: the name is one more definition, which is expanded again afterwards.
    fn naming(&mut self, equation: &Text, tactic: &Rc<Tactic>, id: Id) -> Outcome {
        let (name, value) = match self.reader.formula(&equation.content).as_ref().map(Formula::kind)
        {
            Ok(F::Compare(Relation::Eq, name, value)) if let T::Var(word) = name.kind() => {
                ((word.clone(), name.clone()), value.clone())
            }
            _ => {
                self.fault(equation.place, "`let` needs an equation `name=term`".into(), Some(id));
                return self.tactic(tactic, vec![id]);
            }
        };
        let (mut goal, before) = (self.goal(id).clone(), self.goal(id).definitions.clone());
        let definition = Definition { parameters: Vec::new(), body: Body::Term(value.clone()) };
        goal.definitions = Arc::new(before.with([(name.0.clone(), definition)]));
        for formula in goal.assumptions.iter_mut().chain(&mut goal.alternatives) {
            let folded =
                Replacing(|term: &_| (*term == value).then(|| name.1.clone())).formula(formula);
            *formula = goal.definitions.refolded(&folded, &before.meaning(formula));
        }
        let inside = self.run.tree.derive(id, goal.into());
        let left = self.tactic(tactic, inside)?;
        self.each(&left, &mut |it, id| {
            let after = it.goal(id).clone().expanding(&|other| *other == name.0);
            Ok(it.run.tree.derive(id, after.into()))
        })
    }
}
