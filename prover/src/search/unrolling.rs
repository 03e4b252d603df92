//! A loop in a diamond that reaches its goal within a few rounds.

use super::engine::Search;
use super::loops::Loop;
use dlcert_goal::{Attempt, apply, without};
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Formula;

impl Loop<'_> {
    /// `P | <a>(P | ...)`, with so many rounds.
    fn within(&self, rounds: usize) -> Formula {
        let earlier = |later, _| self.post.or(&Formula::diamond(self.body, &later));
        (0..rounds).fold(self.post.clone(), earlier)
    }
}

impl Search<'_> {
    pub fn by_unrolling(&self, looped: &Loop, rounds: usize) -> Attempt {
        apply(looped.goal, Rule::Cut(looped.within(rounds)), |position, premise| match position {
            0 => self.prove(&without(&premise, &Right.of(looped.target))),
            _ => self.rolled_up(looped, rounds),
        })
    }

    /// `P | <a>(P | ...) |- <{a}*>P`.
    fn rolled_up(&self, looped: &Loop, rounds: usize) -> Attempt {
        let (known, target) = (Left.of(&looped.within(rounds)), Right.of(looped.target));
        let again = Formula::diamond(looped.body, looped.target);
        let split = |goal: Sequent| {
            let Some(fewer) = rounds.checked_sub(1) else { return self.prove(&goal) };
            apply(&goal, Rule::Decompose(known.clone()), |position, goal| {
                if position == 0 {
                    return self.prove(&goal);
                }
                let rule = Rule::Monotone(again.clone(), looped.within(fewer));
                apply(&goal, rule, |position, goal| match position {
                    0 => self.prove(&goal),
                    _ => self.rolled_up(looped, fewer),
                })
            })
        };
        let goal = Sequent(vec![known.clone(), target.clone()]);
        apply(&goal, Rule::Unfold(target, looped.target.clone()), |_, goal| {
            apply(&goal, Rule::Decompose(Right.of(&looped.post.or(&again))), |_, goal| split(goal))
        })
    }
}
