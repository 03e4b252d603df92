//! Advice for the bounds of a statement: budgets, and estimates that lie beyond the assumed ones.

use super::extremes::extremes;
use super::{Needs, Planner, borders_of, chosen};
use crate::calculus::Calculus;
use crate::survey::{Survey, name_in, owned, plain};
use crate::{Advice, piece};
use dlcert_algebra::shape::distinct;
use dlcheck::certificate::Claim;
use dlcheck::logics::{Logic, Part, parts};
use dlcheck::record::Field::{self, Word};
use dlcheck::record::Kind;
use dlcheck::syntax::{Name, Program, ProgramForm as P, Term, Variables};

/// How many choices of potential, of invariant, and of estimate are tried.
const CHOICES: usize = 6;
const BOUNDS: &[&str] = &["probability", "probability_at_least", "supremum"];

pub(crate) fn advice(survey: &Survey, claim: Claim) -> Vec<Advice> {
    let occurrences = survey.occurrences(claim);
    let is_bound =
        |it: &&(Part, bool)| matches!(parts(&it.0)[0], Word(word) if BOUNDS.contains(&word));
    let bounds: Vec<_> = occurrences.iter().filter(is_bound).collect();
    let count = |words: &[&str]| if survey.nodes(words).is_empty() { 1 } else { CHOICES };
    let has_guess =
        bounds.iter().any(|(_, stronger)| !stronger) || count(&["weighted", "exists"]) > 1;
    let guesses = if has_guess { 2 * CHOICES } else { 1 };
    let (flows, loops) = (count(&["sde"]), count(&["loop"]));
    let mut choices: Vec<_> = (0..guesses * flows * loops)
        .map(|n| (n / loops % flows, n % loops, n / loops / flows))
        .collect();
    choices
        .sort_by_key(|(flow, repetition, guess)| (*guess > 0).then_some(flow + repetition + guess));
    let plan = |(flow, repetition, guess)| {
        let mut adviser =
            Adviser { survey, choices: (flow, repetition), guess, advice: Advice::new() };
        bounds
            .iter()
            .for_each(|(bound, stronger)| adviser.bound(bound, *stronger, &mut Variables::new()));
        occurrences.iter().for_each(|(formula, _)| adviser.witness(formula));
        let mut seen = Advice::new();
        // Each `unroll` adds a round.
        adviser.advice.retain(|it| {
            it.kind().fields()[0] == Word("unroll")
                || !seen.contains(it) && {
                    seen.push(it.clone());
                    true
                }
        });
        adviser.advice
    };
    let plans = distinct(choices.into_iter().take(CHOICES * CHOICES * 2).map(plan));
    let is_assumed = claim == Claim::Proves && bounds.len() > 1 && has_guess;
    let named =
        is_assumed.then(|| bounds.iter().filter_map(|(bound, _)| abbreviation(bound)).collect());
    named.into_iter().chain(plans).collect()
}

/// One symbol stands for a probability, whatever its bound.
fn abbreviation(bound: &Part) -> Option<dlcheck::logics::Tree> {
    let key = match parts(bound).as_slice() {
        [_, a, f, l, _] => node(&[
            Word("probability"),
            a.clone(),
            f.clone(),
            l.clone(),
            Field::Term(Term::natural(0)),
        ])?,
        _ => bound.clone(),
    };
    piece(Logic::Sdl, "abbreviate", &key, Vec::new())
}

fn node(record: &[Field]) -> Option<Part> {
    Logic::Sdl.node(record, &dlcert_formats::steps::limits()).ok()
}

fn term(field: &Field) -> Option<Term> {
    if let Field::Term(term) = field { Some(term.clone()) } else { None }
}

struct Adviser<'a> {
    survey: &'a Survey<'a>,
    choices: (usize, usize),
    /// Which candidate each estimate or witness takes.
    guess: usize,
    advice: Advice,
}

impl Adviser<'_> {
    fn advise(&mut self, word: &'static str, key: &Field, rest: Vec<Part>) {
        self.advice.extend(owned(key).and_then(|key| piece(Logic::Sdl, word, &key, rest)));
    }

    fn bound(&mut self, bound: &Part, stronger: bool, taken: &mut Variables) {
        let (record, budget) = (parts(bound), self.survey.fresh("budget", taken));
        let is_lower = (record[0] == Word("probability_at_least")) == stronger;
        let level = term(&record[3]).filter(|_| record.len() == 5);
        self.advise("budget", bound, vec![Field::text(&budget)]);
        self.nested(&record[2], !is_lower, taken);
        match (stronger, level) {
            (true, level) => drop(self.needs(&record, level, is_lower, budget)),
            (false, Some(level)) => {
                let values = self.needs(&record, Some(level.clone()), is_lower, budget);
                for value in self.guessed(values) {
                    let estimate = if is_lower { value } else { value.over(&level) };
                    self.advise("estimate", bound, vec![Field::Term(estimate)]);
                }
            }
            (false, None) => {
                // A level halfway from the bound to the supremum is passed with some probability.
                let peaks = extremes(&record[1], &record[2], &mut Calculus::new(self.survey.meter));
                let y = self.survey.fresh("level", taken);
                let mut chances = self.needs(&record, Some(Term::var(&y)), true, budget);
                chances.retain(|it| *it != Term::natural(0));
                let halfway = |peak| Some(term(&record[3])?.plus(peak).over(&Term::natural(2)));
                let levels: Vec<Term> = peaks.iter().filter_map(halfway).collect();
                let pairs =
                    chances.iter().flat_map(|q| levels.iter().map(|l| [l.clone(), q.clone()]));
                for [l, q] in self.guessed(pairs.collect()) {
                    self.advise(
                        "exceed",
                        bound,
                        vec![Field::text(&y), Field::Term(l), Field::Term(q)],
                    );
                }
            }
        }
    }

    /// Each candidate alone, but in the second guess all of them, so that bounds can differ in theirs.
    fn guessed<T: Clone>(&self, candidates: Vec<T>) -> Vec<T> {
        match self.guess {
            1 => candidates,
            guess => chosen(&candidates, guess.saturating_sub(1)).into_iter().collect(),
        }
    }

    /// The values that the budget may need at the start.
    fn needs(
        &mut self,
        record: &[Field],
        level: Option<Term>,
        is_lower: bool,
        budget: Name,
    ) -> Vec<Term> {
        let mut calculus = Calculus::new(self.survey.meter);
        let measured = term(&record[2]);
        let borders = match (plain(&record[2]), &level) {
            (Some(event), _) => borders_of(&event),
            (None, Some(level)) => extremes(&Word(""), &record[2], &mut calculus)
                .iter()
                .map(|f| f.minus(level))
                .collect(),
            _ => Vec::new(),
        };
        let most = if is_lower { Some(Term::natural(1)) } else { level.clone() };
        let values = most.into_iter().chain([Term::natural(0)]).collect();
        let (survey, choices, advice) = (self.survey, self.choices, Advice::new());
        let mut planner =
            Planner { survey, calculus, budget, measured, level, is_lower, choices, advice };
        let needs = planner.program(&record[1], Needs { values, borders });
        self.advice.extend(planner.advice);
        needs.values
    }

    /// A bound for each supremum inside a measured term: from above, or strictly from below.
    fn nested(&mut self, measured: &Field, from_above: bool, taken: &mut Variables) {
        let record = parts(measured);
        let [Word("weighted"), rest, k, a, g] = record.as_slice() else { return };
        let peaks = extremes(a, g, &mut Calculus::new(self.survey.meter));
        let Some(peak) = self.largest(peaks) else { return };
        let c = Field::Term(if from_above {
            peak
        } else {
            peak.minus(&Term::natural(1).over(&Term::natural(1000)))
        });
        let [Some(key), Some(inner)] =
            [k, &c].map(|it| node(&[Word("supremum"), a.clone(), g.clone(), it.clone()]))
        else {
            return;
        };
        self.advise("split", &key, vec![c]);
        self.bound(&inner, from_above, &mut taken.clone());
        self.nested(rest, from_above, taken);
    }

    /// The greatest of all, and in later guesses each one.
    fn largest(&self, terms: Vec<Term>) -> Option<Term> {
        let all =
            terms.iter().cloned().reduce(|a, b| Term::new(dlcheck::syntax::TermKind::Max(a, b)));
        chosen(&all.into_iter().chain(terms).collect::<Vec<_>>(), self.guess.saturating_sub(1))
    }

    /// For `\exists y (quantity <= y & ...)`, as a sum of quantities is read.
    fn witness(&mut self, formula: &Part) {
        if let [Word("exists"), y, both] = parts(formula).as_slice()
            && let [Word("and"), bound, _] = parts(both).as_slice()
            && let record @ [Word("probability" | "supremum"), a, f, l, ..] =
                parts(bound).as_slice()
            && let (Some(y), Some(l)) = (name_in(y), term(l))
        {
            let value = if record.len() == 5 {
                let budget = self.survey.fresh("budget", &mut Variables::new());
                chosen(&self.needs(record, Some(l.clone()), false, budget), self.guess)
                    .map(|it| it.over(&l))
            } else {
                self.largest(extremes(a, f, &mut Calculus::new(self.survey.meter)))
            };
            let key = Field::Program(Program::new(P::AssignAny(y)));
            self.advise("choose", &key, value.map(Field::Term).into_iter().collect());
        }
    }
}
