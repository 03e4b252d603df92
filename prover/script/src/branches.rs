//! Which branch of `<(...)` runs on which goal.

use crate::interpreter::{Interpreter, Outcome};
use crate::matching::Likeness;
use crate::syntax::{Case, Place};
use crate::tree::Id;
use dlcert_goal::{Derivation, Failure, Goal, Label};
use dlcert_tactics::tautology::tautology;

/// Trials within trials take exponential time.
const MOST_NESTED_TRIALS: usize = 2;

impl Interpreter<'_> {
    pub fn branches(&mut self, place: Place, cases: &[Case], goals: &[Id]) -> Outcome {
        let goals = &self.without_trivial(goals, cases.len());
        let mut chosen = self.by_labels(cases, goals);
        let spare: Vec<usize> =
            (0..cases.len()).filter(|case| !chosen.contains(&Some(*case))).collect();
        let waiting = chosen.iter().filter(|case| case.is_none()).count();
        if waiting == spare.len() {
            chosen
                .iter_mut()
                .filter(|case| case.is_none())
                .zip(&spare)
                .for_each(|(slot, case)| *slot = Some(*case));
        } else if waiting > 0 {
            let message = format!("there are {} branches for {} goals", cases.len(), goals.len());
            if self.scope.is_tentative {
                return Err(Failure::inapplicable(message));
            }
            self.fault(place, message, goals.first().copied());
        }
        let mut chosen = chosen.into_iter();
        self.each(goals, &mut |it, id| match chosen
            .next()
            .flatten()
            .or_else(|| it.by_trial(cases, &spare, id))
        {
            Some(case) => it.tactic(&cases[case].tactic, vec![id]),
            None => {
                let calls = spare.iter().flat_map(|case| cases[*case].tactic.calls()).collect();
                it.rescue(
                    id,
                    place,
                    calls,
                    Failure::inapplicable("no branch of the script fits this goal"),
                );
                Ok(Vec::new())
            }
        })
    }

    /// Where there are too many goals, the script's author has not seen those that are tautologies.
    fn without_trivial(&mut self, goals: &[Id], cases: usize) -> Vec<Id> {
        let mut left = goals.to_vec();
        for id in goals {
            if left.len() > cases
                && let Ok(proof) = tautology(self.goal(*id).sequent().0)
            {
                self.run.tree.derive(*id, Derivation::Closed(proof));
                left.retain(|other| other != id);
            }
        }
        left
    }

    /// The case for each goal that has one, the closest pairs first.
    fn by_labels(&self, cases: &[Case], goals: &[Id]) -> Vec<Option<usize>> {
        let mut pairs = Vec::new();
        for (case, label) in
            cases.iter().enumerate().filter_map(|(case, it)| Some((case, it.label.as_ref()?)))
        {
            for (goal, id) in goals.iter().enumerate() {
                pairs.push((self.agreement(self.goal(*id), label), goal, case));
            }
        }
        pairs.sort_by(|a, b| b.0.cmp(&a.0));
        let mut chosen = vec![None; goals.len()];
        for (agreement, goal, case) in pairs {
            if !agreement.is_empty() && chosen[goal].is_none() && !chosen.contains(&Some(case)) {
                chosen[goal] = Some(case);
            }
        }
        chosen
    }

    /// How well each component matches, from the last one back to the first that does not.
    fn agreement(&self, goal: &Goal, label: &str) -> Vec<Likeness> {
        let first_word = |text: &'_ str| text.split_whitespace().next().map(str::to_string);
        let pairs = goal.trail.iter().rev().zip(label.rsplit("//").map(str::trim));
        let likenesses = pairs.map_while(|(own, quoted)| match own {
            Label::Word(word) => (word == quoted || first_word(quoted).as_ref() == Some(word))
                .then_some(Likeness::Exact),
            Label::Formula(own) => {
                let likeness = self.matcher.nearness(goal, own, &self.reader.formula(quoted).ok()?);
                // A label may be printed with its definitions folded or not.
                likeness.map(|likeness| likeness.min(Likeness::Respelt))
            }
        });
        likenesses.collect()
    }

    /// The spare case that runs on the goal with the fewest faults.
    fn by_trial(&mut self, cases: &[Case], spare: &[usize], id: Id) -> Option<usize> {
        if self.scope.trials >= MOST_NESTED_TRIALS {
            return None;
        }
        let mut best: Option<(usize, usize)> = None;
        for case in spare {
            let (checkpoint, before) = (self.checkpoint(), self.run.faults());
            let left = self
                .scoped(|scope| scope.trials += 1, |it| it.tactic(&cases[*case].tactic, vec![id]));
            let trouble = left.map_or(usize::MAX, |left| self.run.faults() - before + left.len());
            self.go_back(&checkpoint, &[id]);
            best = best.into_iter().chain([(trouble, *case)]).min();
            if trouble == 0 {
                break;
            }
        }
        best.map(|(_, case)| case)
    }
}
