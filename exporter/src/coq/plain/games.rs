//! Modalities, as `playing` and `plain_game` read them.

use super::phrase::Phrase;
use super::programs::tuple_type;
use super::writer::{Values, Writer};
use crate::coq::identifiers::{binders, identifier};
use dlcheck::syntax::{Formula, Name, Program, ProgramForm as P};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Player {
    Angel,
    Demon,
}

/// What must hold when a game ends.
pub(super) enum Goal<'a> {
    Formula(&'a Formula),
    /// The player goes on to win another game.
    Then(Player, &'a Program, &'a Goal<'a>),
    /// A predicate of the values of these variables.
    Named(&'a str, &'a [Name]),
    /// A predicate of their tuple.
    Region(&'a str, &'a [Name]),
}

impl Writer<'_> {
    fn reached(&mut self, goal: &Goal, values: &Values) -> Phrase {
        match *goal {
            Goal::Formula(p) => self.formula(p, values),
            Goal::Then(who, a, goal) => self.playing(who, a, goal, values),
            Goal::Named(name, variables) => {
                Phrase::call(name, variables.iter().map(|x| self.value(x, values)))
            }
            Goal::Region(name, variables) => Phrase::call(name, [self.tuple(variables, values)]),
        }
    }

    /// The goal as a function of the variables.
    fn abstracted(&mut self, goal: &Goal, variables: &[Name], values: &Values) -> Phrase {
        let (names, after) = self.renewed(variables, "'", values);
        self.reached(goal, &after).bound("fun", &binders(&names, "R"))
    }

    pub(super) fn playing(
        &mut self,
        who: Player,
        a: &Program,
        goal: &Goal,
        values: &Values,
    ) -> Phrase {
        let written = self.model.written(a);
        if !self.model.is_game(a) {
            let (names, out) = self.renewed(&written, "'", values);
            let (word, operator) =
                if who == Player::Angel { ("exists", "And") } else { ("forall", "Imply") };
            let body = self.run(a, values, &out).with(operator, self.reached(goal, &out));
            return body.bound(word, &binders(&names, "R"));
        }
        match a.form() {
            P::Sequence(a, b) => self.playing(who, a, &Goal::Then(who, b, goal), values),
            P::Choice(a, b) if matches!(goal, Goal::Named(..) | Goal::Region(..)) => {
                let operator = if who == Player::Angel { "Or" } else { "And" };
                self.playing(who, a, goal, values)
                    .with(operator, self.playing(who, b, goal, values))
            }
            // Both branches need the goal, which is written once.
            P::Choice(..) => {
                let (name, shared) =
                    (self.fresh("goal", ""), self.abstracted(goal, &written, values));
                let both = self.playing(who, a, &Goal::Named(&name, &written), values);
                both.under(shared.block().within(format!("let {name} := "), " in"))
            }
            P::Loop(body) => self.fixed_point(who, body, goal, values),
            P::Dual(a) if who == Player::Angel => self.playing(Player::Demon, a, goal, values),
            P::Dual(a) => self.playing(Player::Angel, a, goal, values),
            P::Call(name) => self.played(who, name, a, goal, values),
            _ => unreachable!("no other program is a game"),
        }
    }

    fn fixed_point(&mut self, who: Player, body: &Program, goal: &Goal, values: &Values) -> Phrase {
        let (written, name) = (self.model.written(body), self.fresh("region", ""));
        let (region, (names, now)) =
            (Goal::Region(&name, &written), self.renewed(&written, "'", values));
        let (at_start, inside) = (self.reached(&region, values), self.reached(&region, &now));
        let (done, again) = (self.reached(goal, &now), self.playing(who, body, &region, &now));
        let (each, set) =
            (binders(&names, "R"), format!(" {name} : {} -> Prop", tuple_type(written.len())));
        if who == Player::Angel {
            let closed = done.with("Or", again).with("Imply", inside).bound("forall", &each);
            closed.with("Imply", at_start).bound("forall", &set)
        } else {
            let kept = inside.with("Imply", done.with("And", again)).bound("forall", &each);
            at_start.with("And", kept).bound("exists", &set)
        }
    }

    /// A game of the model becomes a definition for each player, whose last argument is the goal.
    fn played(
        &mut self,
        who: Player,
        name: &Name,
        call: &Program,
        goal: &Goal,
        values: &Values,
    ) -> Phrase {
        let name = identifier(name) + if who == Player::Angel { "_angel" } else { "_demon" };
        let (written, model) = (self.model.written(call), self.model);
        if !self.written.contains_key(&name) {
            let ((signature, body), used) = self.apart(|writer| {
                let goal = writer.fresh("goal", "");
                let signature = format!(" ({goal} : {}Prop) : Prop", "R -> ".repeat(written.len()));
                let goal = Goal::Named(&goal, &written);
                (signature, writer.playing(who, model.inside(call)[0], &goal, &Values::new()))
            });
            let defined = self.define(name.clone(), used, &signature, body);
            self.written.insert(name.clone(), defined);
        }
        let goal = self.abstracted(goal, &written, values);
        self.apply(&self.written[&name].clone(), values, vec![goal])
    }
}
