//! The goals that a script leaves to the search, and the order in which ways to close them are tried.

use crate::lemmas::Instance;
use crate::run::{Note, Run};
use crate::syntax::Place;
use crate::tree::{Id, Node, State};
use dlcert_algebra::shape::is_modal;
use dlcert_arithmetic::has_guard;
use dlcert_formats::{Proof, TacticHint};
use dlcert_goal::{Bound, Derivation, Failure, Goal, Label, view};
use dlcert_tactics::assignment::commit;
use dlcheck::sequent::{Sequent, Side};
use dlcheck::syntax::Formula;

/// From this round on, formulas that the script hid are tried even if the goal may hold without.
const ROUND_FOR_HIDDEN: usize = 1;
/// How many more of the goals before a false one each round searches.
const REACH: usize = 3;

/// The search, as a script sees it. Each round has more effort than the one before.
pub trait Automation {
    fn search(&self, goal: &Sequent, hints: &[TacticHint], round: usize) -> Result<Proof, Failure>;

    /// The statement of the entry with this name.
    fn statement(&self, lemma: &str) -> Option<Formula>;

    /// The proof of that entry.
    fn lemma(&self, lemma: &str, round: usize) -> Result<Proof, Failure>;
}

pub enum Purpose {
    /// The script calls for arithmetic.
    Arithmetic,
    /// The script calls for any automation.
    Search,
    /// A premise that a tactic leaves to automation.
    Obligation,
    Lemma(String, Instance),
    /// A step has failed, or the script has ended.
    Rescue,
}

pub struct Task {
    pub purpose: Purpose,
    pub place: Place,
    pub hints: Vec<TacticHint>,
    pub failure: Option<Failure>,
}

impl Task {
    pub fn broken(failure: Failure) -> Task {
        Task {
            purpose: Purpose::Rescue,
            place: Place::default(),
            hints: Vec::new(),
            failure: Some(failure),
        }
    }
}

/// A goal that neither the script nor the search has closed.
pub struct Leftover<'a> {
    pub goal: &'a Goal,
    /// Of the step that left it.
    pub place: Place,
    pub failure: Option<&'a Failure>,
    /// Whether the script got as far as to call automation on it.
    pub is_automated: bool,
}

pub fn is_first_order(formula: &Formula, goal: &Goal) -> bool {
    !is_modal(&view(&goal.definitions.expanded(formula, &|_| true)))
}

pub fn first_order_part(goal: &Goal) -> Goal {
    let mut part = goal.clone().keeping(|_, formula| is_first_order(formula, goal));
    part.hidden.retain(|signed| is_first_order(&signed.formula, goal));
    part
}

/// Searches what the goal shows, with each variable under the name by which hints know it.
pub fn search(
    automation: &dyn Automation,
    goal: &Goal,
    hints: &[TacticHint],
    round: usize,
) -> Result<Proof, Failure> {
    let goal = &with_implicit_functions(goal);
    let places: Vec<_> = goal.on(Side::Right).map(|(at, _)| at).collect();
    let bare = places.iter().try_fold(Derivation::from(goal.clone()), |so_far, at| {
        so_far.then(|goal| commit(goal, at))
    })?;
    let closed =
        bare.then(|goal| automation.search(&goal.sequent(), hints, round).map(Derivation::Closed))?;
    closed.finish().or(Err(Failure::inapplicable("the checker refuses a step here")))
}

/// What is assumed of implicit functions is hidden from scripts, but not from the search.
fn with_implicit_functions(goal: &Goal) -> Goal {
    let mut wider = goal.clone();
    let assumed = wider.hidden.extract_if(.., |it| it.side == Side::Left && has_guard(&it.formula));
    let assumed: Vec<Formula> = assumed.map(|it| it.formula).collect();
    wider.assumptions.extend(assumed);
    wider
}

fn with_hidden(goal: &Goal) -> Goal {
    let mut whole = goal.clone();
    for signed in std::mem::take(&mut whole.hidden).into_iter().rev() {
        whole.side_mut(signed.side).insert(0, signed.formula);
    }
    whole
}

impl Run {
    /// Gives each task one more attempt, and returns the proof once there is one. With `rescues`,
    /// the search is also let loose where the script does not call it. Since every task is needed,
    /// a round after the first ends with the first one that fails.
    pub fn search(
        &mut self,
        automation: &dyn Automation,
        round: usize,
        rescues: bool,
    ) -> Option<Proof> {
        self.tree.collect_proofs();

        let mut waiting = self.tree.unproved();
        // A goal in "Use" may turn out not to need the cut whose "Show" is too hard.
        waiting.sort_by_key(|id| {
            self.tree.nodes[*id].goal.trail.iter().filter(|it| **it == Label::from("Show")).count()
        });
        for id in waiting {
            if self.tree.ancestors(id).any(|above| self.tree.proof(above).is_some()) {
                continue;
            }
            match self.attempt(id, automation, round, rescues) {
                Some(Ok(proof)) => self.tree.nodes[id].state = State::Proved(proof),
                Some(Err(failure)) => {
                    // What a false goal lacks may have been dropped several steps before.
                    let reach = if matches!(failure, Failure::False(_)) {
                        REACH * round
                    } else {
                        round.min(1)
                    };
                    let mut above = self.failed(id, failure, rescues).into_iter().take(reach);
                    let other_way = above.find_map(|above| {
                        let (goal, hints) =
                            (&self.tree.nodes[above].goal, &self.tree.nodes[id].hints);
                        Some((above, search(automation, goal, hints, round - 1).ok()?))
                    });
                    match other_way {
                        Some((above, proof)) => self.tree.nodes[above].state = State::Proved(proof),
                        None if round > 0 => break,
                        None => {}
                    }
                }
                None => {}
            }
            if round > 0 {
                self.tree.collect_proofs();
            }
        }
        self.tree.collect_proofs();
        self.tree.proof(0).cloned()
    }

    fn attempt(
        &self,
        id: Id,
        automation: &dyn Automation,
        round: usize,
        rescues: bool,
    ) -> Option<Result<Proof, Failure>> {
        let node = &self.tree.nodes[id];
        let State::Aside(task) = &node.state else { return None };
        let hints = [&node.hints[..], &task.hints].concat();
        let shown = match &task.purpose {
            Purpose::Rescue if !rescues => return None,
            Purpose::Lemma(name, instance) => {
                return Some(
                    automation.lemma(name, round).and_then(|proof| instance.of_proof(&proof)),
                );
            }
            Purpose::Arithmetic => first_order_part(&node.goal),
            _ => node.goal.clone(),
        };
        let first = match &task.failure {
            Some(refuted @ Failure::False(_)) => Err(refuted.clone()),
            _ => search(automation, &shown, &hints, round),
        };
        Some(first.or_else(|failure| {
            let is_refuted = matches!(failure, Failure::False(_));
            if !is_refuted && round < ROUND_FOR_HIDDEN {
                return Err(failure);
            }
            // Programs that the script set aside come last, and only for a goal that is false without.
            let wider = [&shown].into_iter().chain((rescues && is_refuted).then_some(&node.goal));
            let mut wider: Vec<Goal> = wider.map(with_hidden).collect();
            wider.dedup_by_key(|goal| goal.sequent());
            let round = round - usize::from(!is_refuted);
            let mut new = wider.iter().filter(|goal| goal.sequent() != shown.sequent());
            new.find_map(|goal| search(automation, goal, &hints, round).ok()).ok_or(failure)
        }))
    }

    /// Notes the failure. The search may find another way from the goals that this returns, which are
    /// those before with a program, the last one first.
    fn failed(&mut self, id: Id, failure: Failure, rescues: bool) -> Vec<Id> {
        let State::Aside(task) = &mut self.tree.nodes[id].state else { return Vec::new() };
        let may_search = rescues || matches!(task.purpose, Purpose::Obligation);
        let is_late = failure == Failure::Exhausted(Bound::Time);
        // A failed step, and a counterexample, say more than a later attempt.
        if task.failure.is_none()
            || !is_late
                && !matches!(task.failure, Some(Failure::False(_) | Failure::Inapplicable(_)))
        {
            task.failure = Some(failure.clone());
        }
        let has_program = |above: &Id| {
            let goal = &self.tree.nodes[*above].goal;
            goal.alternatives.iter().any(|formula| !is_first_order(formula, goal))
        };
        let mut above = Vec::from_iter(
            self.tree.ancestors(id).filter(has_program).filter(|_| may_search && !is_late),
        );
        above.dedup_by_key(|id| self.tree.nodes[*id].goal.sequent());
        above
    }

    /// Whether the script has done more than hand its whole goal to the search.
    pub fn has_moved(&self) -> bool {
        let statement = self.tree.nodes[0].goal.sequent();
        let [only] = self.tree.unproved()[..] else { return true };
        let Node { goal, state, .. } = &self.tree.nodes[only];
        goal.sequent() != statement
            || matches!(state, State::Aside(Task { purpose: Purpose::Lemma(..), .. }))
    }

    /// A note for each call of automation on a goal that is false.
    pub fn refuted_steps(&self) -> Vec<Note> {
        let note = |it: Leftover| {
            let failure = it
                .failure
                .filter(|failure| it.is_automated && matches!(failure, Failure::False(_)))?;
            Some(Note {
                place: it.place,
                message: format!("this step fails: {failure}"),
                goal: Some(it.goal.clone()),
                is_fault: true,
            })
        };
        self.leftovers().into_iter().filter_map(note).collect()
    }

    pub fn leftovers(&self) -> Vec<Leftover<'_>> {
        let leftover = |id: Id| {
            let State::Aside(task) = &self.tree.nodes[id].state else { return None };
            let (goal, failure) = (&self.tree.nodes[id].goal, task.failure.as_ref());
            let is_automated = !matches!(task.purpose, Purpose::Rescue);
            Some(Leftover { goal, place: task.place, failure, is_automated })
        };
        self.tree.unproved().into_iter().filter_map(leftover).collect()
    }
}
