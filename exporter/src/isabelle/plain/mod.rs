//! Statements and open goals in plain mathematics: real variables, functions with their derivatives,
//! and relations. The method `plain` shows that they say what the formulas of dL say.

mod formulas;
mod hol;
mod named;
mod programs;
mod writing;

use super::data;
use super::operators::{ANY, PREFIX};
use crate::theory::{Block, Definitions};
use dlcheck::Hash;
use dlcheck::syntax::{Formula, Name};
use hol::{Bound, Free, Hol};
use named::Constant;
use std::collections::{BTreeSet, HashMap, HashSet};
use writing::{Names, quoted};

/// A plain form with more nodes is of no use to a reader.
const LARGEST: usize = 20_000;

/// What `1/0` and its like mean.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operators {
    /// What they do in Isabelle. That is enough for a corollary.
    Usual,
    /// Anything at all, as a valid formula must allow.
    Open,
}

pub(super) struct Translator<'a> {
    definitions: &'a Definitions<'a>,
    /// The names in HOL of those definitions, which no variable may take.
    model_names: Vec<String>,
    names: Names,
    operators: Operators,
    constants: HashMap<usize, Constant>,
    rounds: HashMap<(Hash, Vec<Name>, Operators), Constant>,
    variables: usize,
    nodes_left: usize,
    /// The definitions of HOL that have been made so far, and the names of their equations.
    pub(super) text: String,
    pub(super) facts: Vec<String>,
}

/// A statement, for all values of what is free in it.
pub(super) struct Corollary {
    /// The line `fixes ...`, if anything is to be fixed.
    pub(super) fixes: String,
    pub(super) claim: String,
    /// The interpretation and the state in which the formula of dL says the same.
    pub(super) interpretation: String,
    pub(super) state: String,
    /// For each symbol that is said to exist, its value in `the_functions` or `the_predicates`.
    pub(super) witnesses: Vec<String>,
}

/// What a theory shows of its formula.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Holds,
    /// It fails for some values of its variables, whatever its symbols mean.
    FailsForValues,
    FailsForMeanings,
}

/// An open goal, quantified over its undefined symbols.
pub(super) struct Premise {
    pub(super) claim: String,
    /// For each of those quantifiers, its value in the interpretation `the_interpretation`.
    pub(super) instances: Vec<String>,
}

impl<'a> Translator<'a> {
    pub(super) fn new(definitions: &'a Definitions<'a>) -> Translator<'a> {
        let mut names = Names::default();
        let model_names = definitions.used.iter().map(|it| names.take(it.source.name.as_str()));
        Translator {
            definitions,
            model_names: model_names.collect(),
            names,
            operators: Operators::Usual,
            constants: HashMap::new(),
            rounds: HashMap::new(),
            variables: 0,
            nodes_left: 0,
            text: String::new(),
            facts: Vec::new(),
        }
    }

    fn spend(&mut self) -> Option<()> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        Some(())
    }

    fn bound(&mut self, wish: &str, typed: bool) -> Bound {
        self.variables += 1;
        Bound { number: self.variables, wish: wish.into(), typed }
    }

    fn whole(&mut self, p: &Formula, operators: Operators) -> Option<(Hol, BTreeSet<Free>)> {
        (self.operators, self.nodes_left) = (operators, LARGEST);
        let plain = self.formula(p, &[], &Default::default()).filter(|it| it.0.size <= LARGEST)?;
        let frees = plain.frees();
        Some((plain, frees))
    }

    pub(super) fn corollary(&mut self, p: &Formula, verdict: Verdict) -> Option<Corollary> {
        let (plain, frees) = self.whole(p, Operators::Usual)?;
        let mut names = self.names.with(&frees);
        let (mut functions, mut predicates, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let mut seen = HashSet::new();
        for free in &frees {
            let (updates, key, value) = match free {
                Free::Function(f, count) => (&mut functions, f, on_list(names.of(free), *count)),
                Free::Predicate(p, count) => (&mut predicates, p, on_list(names.of(free), *count)),
                Free::Variable(x) => (&mut values, x, names.of(free).into()),
                _ => return None,
            };
            // One name with two numbers of arguments would need two entries.
            seen.insert((std::mem::discriminant(free), key)).then_some(())?;
            updates.push(format!("{} := {value}", data::name(key)));
        }
        let (chosen, fixed): (Vec<_>, Vec<_>) = frees.iter().partition(|free| match verdict {
            Verdict::Holds => false,
            Verdict::FailsForValues => matches!(free, Free::Variable(_)),
            Verdict::FailsForMeanings => true,
        });
        let witness = |free: &&Free| meaning(free, "the_functions", "the_predicates");
        let claim = if verdict == Verdict::Holds {
            plain
        } else {
            plain.affixed(r"\<not> ", "", [PREFIX; 2])
        };
        Some(Corollary {
            fixes: fixes(&fixed, &names),
            claim: quantified(hol::EXISTS, &chosen, &mut names, &claim).render(9),
            interpretation: format!(
                "usual_interpretation ({}) ({})",
                updated(r"\<lambda>_ _. 0", functions),
                updated(r"\<lambda>_ _. False", predicates)
            ),
            state: updated(r"\<lambda>_. 0", values),
            witnesses: chosen.iter().filter_map(witness).collect(),
        })
    }

    /// What makes a closed formula valid.
    pub(super) fn premise(&mut self, p: &Formula) -> Option<Premise> {
        let (plain, frees) = self.whole(p, Operators::Open)?;
        let instances = frees.iter().map(|free| match free {
            Free::Interpretation => Some("the_interpretation".into()),
            _ => meaning(free, "function_of the_interpretation", "predicate_of the_interpretation"),
        });
        let mut names = self.names.with(&frees);
        let claim = quantified(hol::FOR_ALL, &Vec::from_iter(&frees), &mut names, &plain).render(5);
        Some(Premise { claim, instances: instances.collect::<Option<_>>()? })
    }
}

/// What a symbol means, given the tables that take a name and a list of arguments.
fn meaning(symbol: &Free, functions: &str, predicates: &str) -> Option<String> {
    let (table, name, count) = match symbol {
        Free::Function(f, count) => (functions, f, *count),
        Free::Predicate(p, count) => (predicates, p, *count),
        _ => return None,
    };
    let formals: Vec<_> = (1..=count).map(|number| format!("argument_no{number}")).collect();
    let value = format!("{table} {} [{}]", data::name(name), formals.join(", "));
    Some(if count == 0 { value } else { format!(r"\<lambda>{}. {value}", formals.join(" ")) })
}

/// A function of so many reals, as one of a list.
fn on_list(function: &str, count: usize) -> String {
    let item = |index| format!(" (hd {}the_values{})", "(tl ".repeat(index), ")".repeat(index));
    format!(r"\<lambda>the_values. {function}{}", (0..count).map(item).collect::<String>())
}

fn updated(function: &str, updates: Vec<String>) -> String {
    if updates.is_empty() {
        function.into()
    } else {
        format!("({function})({})", updates.join(", "))
    }
}

fn fixes(frees: &[&Free], names: &Names) -> String {
    let group = |group: &[&Free]| {
        let names: Vec<_> = group.iter().map(|free| quoted(names.of(free))).collect();
        let hol_type = group[0].hol_type();
        let quote = if hol_type.contains(' ') { "\"" } else { "" };
        format!("{} :: {quote}{hol_type}{quote}", names.join(" "))
    };
    let groups: Vec<_> = frees.chunk_by(|a, b| a.hol_type() == b.hol_type()).map(group).collect();
    if groups.is_empty() { String::new() } else { format!("  fixes {}\n", groups.join(" and ")) }
}

fn quantified(symbol: &str, frees: &[&Free], names: &mut Names, body: &Hol) -> Block {
    let typed: Vec<_> =
        frees.iter().map(|it| format!("({} :: {})", names.of(it), it.hol_type())).collect();
    let head = (!frees.is_empty()).then(|| Block::text(format!("{symbol}{}.", typed.join(" "))));
    Block::joined(head.into_iter().chain([names.write(ANY, body)]).collect(), "")
}
