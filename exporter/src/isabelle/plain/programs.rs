//! What it means in HOL that a player can reach a goal through a program.

use super::Translator;
use super::formulas::{DERIVATIVE, State};
use super::hol::{Bound, EXISTS, FOR_ALL, Hol, LAMBDA};
use crate::isabelle::operators::{AND, ATOM, IMPLIES, Infix, OR, comparison};
use dlcheck::record::Field;
use dlcheck::syntax::{
    Equations, Formula, FormulaKind as F, Name, Program, ProgramForm as P, Relation,
};

/// A diamond asks whether Angel wins, and a box whether Demon does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Player {
    Angel,
    Demon,
}

impl Player {
    pub(super) fn of(modality: &Formula) -> Player {
        if matches!(modality.kind(), F::Box(..)) { Player::Demon } else { Player::Angel }
    }

    fn pick<T>(self, for_angel: T, for_demon: T) -> T {
        if self == Player::Angel { for_angel } else { for_demon }
    }

    /// The goal is met for some, or for all, values of the variables that meet the condition.
    fn choosing(self, variables: Vec<Bound>, condition: Hol, goal: Hol) -> Hol {
        condition
            .infix(self.pick(AND, IMPLIES), goal)
            .quantified(self.pick(EXISTS, FOR_ALL), variables)
    }
}

/// What is to hold in the state where the program ends.
pub(super) type Goal<'g> = &'g dyn Fn(&mut Translator, &State) -> Option<Hol>;

fn all(facts: Vec<Hol>) -> Hol {
    let joined = facts.into_iter().rev().reduce(|rest, fact| fact.infix(AND, rest));
    joined.unwrap_or_else(|| Hol::word("True"))
}

fn equal(a: Hol, b: Hol) -> Hol {
    a.infix(comparison(Relation::Eq), b)
}

fn values(variables: &[Name], state: &State) -> Hol {
    Hol::tuple(variables.iter().map(|x| state.value(x)).collect())
}

/// Whether what follows the program would have to be written more than once.
fn branches(a: &Program) -> bool {
    match a.form() {
        P::Choice(..) => true,
        P::Sequence(first, second) => branches(first) || branches(second),
        _ => false,
    }
}

impl Translator<'_> {
    pub(super) fn program(
        &mut self,
        player: Player,
        a: &Program,
        parameters: &[Name],
        state: &State,
        goal: Goal,
    ) -> Option<Hol> {
        self.spend()?;
        let definitions = self.definitions;
        match a.form() {
            P::Assign(x, e) => {
                let value = self.term(e, parameters, state)?;
                goal(self, &state.with([(x, value)]))
            }
            P::AssignAny(x) => {
                let bound = self.bound(x.as_str(), true);
                let then = goal(self, &state.with([(x, Hol::bound(&bound))]))?;
                Some(then.quantified(player.pick(EXISTS, FOR_ALL), vec![bound]))
            }
            P::Test(p) => {
                let condition = self.formula(p, parameters, state)?;
                Some(player.choosing(Vec::new(), condition, goal(self, state)?))
            }
            P::Ode(system, domain) => self.flow(player, (system, domain), parameters, state, goal),
            P::Sequence(first, second) => {
                let rest: Goal = &|it, middle| it.program(player, second, parameters, middle, goal);
                if !branches(first) || definitions.is_game(first) {
                    return self.program(player, first, parameters, state, rest);
                }
                let (bound, end) = self.outcome(&definitions.written(first), state, true);
                let runs = self.runs(first, parameters, state, &end)?;
                Some(player.choosing(bound, runs, rest(self, &end)?))
            }
            P::Choice(left, right) => {
                let left = self.program(player, left, parameters, state, goal)?;
                let right = self.program(player, right, parameters, state, goal)?;
                Some(left.infix(player.pick(OR, AND), right))
            }
            P::Dual(body) => self.program(
                player.pick(Player::Demon, Player::Angel),
                body,
                parameters,
                state,
                goal,
            ),
            P::Loop(body) if definitions.is_game(body) => {
                self.fixed_point(player, body, parameters, state, goal)
            }
            P::Loop(body) => {
                let written = definitions.written(body);
                let (bound, end) = self.outcome(&written, state, false);
                let rounds = self.round(body, parameters, state)?.affixed(
                    "",
                    r"\<^sup>*\<^sup>*",
                    [ATOM; 2],
                );
                let runs = rounds.applied([values(&written, state), values(&written, &end)]);
                Some(player.choosing(bound, runs, goal(self, &end)?))
            }
            _ if definitions.is_game(a) => {
                self.program(player, definitions.inside(a).first()?, &[], state, goal)
            }
            _ => {
                let (position, _) = definitions.usage(&Field::Program(a.clone()), &[])?;
                let (bound, end) = self.outcome(&definitions.written(a), state, false);
                let runs = self.called(position, state, &end)?;
                Some(player.choosing(bound, runs, goal(self, &end)?))
            }
        }
    }

    /// New values for the variables, and the state that has them.
    pub(super) fn outcome(
        &mut self,
        written: &[Name],
        state: &State,
        typed: bool,
    ) -> (Vec<Bound>, State) {
        let bound: Vec<_> = written.iter().map(|x| self.bound(x.as_str(), typed)).collect();
        let end = state.binding(written, &bound);
        (bound, end)
    }

    /// That the program, which is no game, can go from one state to the other.
    pub(super) fn runs(
        &mut self,
        a: &Program,
        parameters: &[Name],
        start: &State,
        end: &State,
    ) -> Option<Hol> {
        let written = self.definitions.written(a);
        self.program(Player::Angel, a, parameters, start, &|_, reached| {
            Some(all(written.iter().map(|x| equal(end.value(x), reached.value(x))).collect()))
        })
    }

    fn flow(
        &mut self,
        player: Player,
        (system, domain): (&Equations, &Formula),
        parameters: &[Name],
        state: &State,
        goal: Goal,
    ) -> Option<Hol> {
        let (duration, moment) = (self.bound("T", false), self.bound(r"\<tau>", false));
        let paths: Vec<_> =
            system.iter().map(|(x, _)| self.bound(&format!("{x}_at"), false)).collect();
        let at = |time: Hol| {
            let values = paths.iter().map(|path| Hol::bound(path).applied([time.clone()]));
            state.with(system.iter().map(|(x, _)| x).zip(values))
        };
        let (zero, end) = (Hol::word(0), Hol::bound(&duration));
        let (first, during, last) = (at(zero.clone()), at(Hol::bound(&moment)), at(end.clone()));
        let interval = end.clone().affixed("{0..", "}", [ATOM; 2]);
        let now = Hol::word("at").applied([Hol::bound(&moment)]);
        let within = now.infix(Infix::neither(" within", 60), interval);
        let mut throughout = Vec::new();
        for (path, (_, e)) in paths.iter().zip(system) {
            let rate = self.term(e, parameters, &during)?;
            throughout.push(Hol::bound(path).infix(DERIVATIVE, rate).applied([within.clone()]));
        }
        if !matches!(domain.kind(), F::True) {
            throughout.push(self.formula(domain, parameters, &during)?);
        }
        let mut facts = vec![zero.infix(comparison(Relation::Le), end.clone())];
        facts.extend(system.iter().map(|(x, _)| equal(first.value(x), state.value(x))));
        facts.push(all(throughout).under(FOR_ALL, vec![vec![moment]], Some(end)));
        let then = goal(self, &last)?;
        if player == Player::Angel {
            facts.push(then);
            return Some(all(facts).quantified(EXISTS, [vec![duration], paths].concat()));
        }
        Some(player.choosing([vec![duration], paths].concat(), all(facts), then))
    }

    /// Angel must stop a repeated game in the end, and Demon must be ready for ever.
    fn fixed_point(
        &mut self,
        player: Player,
        body: &Program,
        parameters: &[Name],
        state: &State,
        goal: Goal,
    ) -> Option<Hol> {
        let (written, region) = (self.definitions.written(body), self.bound("region", false));
        let (bound, now) = self.outcome(&written, state, true);
        let stop = goal(self, &now)?;
        let again = self.program(player, body, parameters, &now, &|_, end| {
            Some(Hol::bound(&region).applied([values(&written, end)]))
        })?;
        let round =
            stop.infix(player.pick(OR, AND), again).under(LAMBDA, vec![vec![region], bound], None);
        Some(Hol::word(player.pick("lfp", "gfp")).applied([round, values(&written, state)]))
    }
}
