//! Safety of an automaton as a formula of dL, or of DAL if an input varies with time
//! (Platzer, *Logical Analysis of Hybrid Systems*, App. C):
//!
//! ```text
//! mode = i & initial & invariant_i | ... ->
//!   [{ ?mode = i; {flow_i & invariant_i} ++ ?mode = i; ?guard; reset; ?invariant_j; mode:=j; ++ ... }*] safe
//! ```

use super::Read;
use super::connectives::{all, both, conjuncts, either, not};
use super::constraints::{node, test};
use super::expression::{self, Equals, Names};
use super::flows::flow;
use super::jumps::jump;
use super::network::Network;
use super::passage::Passage;
use super::product::{self, Mode};
use super::variables::resolve;
use crate::Definition;
use dlcheck::certificate::Statement;
use dlcheck::logics::{Extended, Logic, Part};
use dlcheck::record::Field::Word;
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramForm as P, Relation, Term};
use std::collections::HashSet;

pub enum Property<'a> {
    Never(Passage<'a>),
    Always(Passage<'a>),
}

/// The statement, and what its mode numbers and new names stand for.
pub fn safety(
    network: &Network,
    initially: &Passage,
    properties: &[Property],
) -> Read<(Statement, Vec<Definition>)> {
    let modes = product::modes(network)?;
    let (mut starts, mut safe) = (Vec::new(), Vec::new());
    for (number, mode) in modes.iter().enumerate().rev() {
        let holds = |passage: &Passage| {
            // Each name is looked up among all variables.
            network
                .reading
                .spend_on(passage, (passage.text.len() * network.variables.len() / 16) as u64)?;
            expression::condition(passage, &InMode { network, mode }, network.reading)
        };
        let start =
            all([in_mode(network, number), holds(initially)?, mode.invariant.clone()].into_iter());
        starts.extend((*start.kind() != F::False).then(|| conjuncts(&start)));
        let demands = properties.iter().map(|property| match property {
            Property::Never(passage) => Ok(not(&holds(passage)?)),
            Property::Always(passage) => holds(passage),
        });
        safe.push((number, all(demands.collect::<Read<Vec<_>>>()?.into_iter())));
    }
    if starts.is_empty() {
        return Err(initially.error("no location of the system is initial"));
    }
    let always = node(
        network,
        &[Word("box"), automaton(network, &modes)?, Part::Formula(by_mode(network, &safe))],
    )?;
    let statement = match node(network, &[Word("imply"), Part::Formula(any_of(&starts)), always])? {
        Part::Formula(formula) => Statement::Dl(formula),
        tree => Statement::Extended(
            Extended::new(Logic::Dal, &tree).expect("an implication is a formula"),
        ),
    };
    Ok((statement, legend(network, &modes)))
}

fn numeral(mode: usize) -> Term {
    Term::natural(u32::try_from(mode).expect("the number of modes is bounded"))
}

fn in_mode(network: &Network, number: usize) -> Formula {
    Term::var(&network.mode).compare(Relation::Eq, &numeral(number))
}

/// The disjunction of conjunctions, which come last first, with what they share in front.
fn any_of(cases: &[Vec<Formula>]) -> Formula {
    let sets: Vec<HashSet<_>> = cases.iter().map(|case| case.iter().collect()).collect();
    let is_shared = |part: &&Formula| sets.iter().all(|set| set.contains(part));
    let own = cases.iter().map(|case| all(case.iter().filter(|it| !is_shared(it)).cloned()));
    let own = own.fold(Formula::truth(false), |rest, case| either(&case, &rest));
    all(cases[0].iter().filter(is_shared).cloned().chain([own]))
}

/// Joins the conditions of the modes, which come last mode first.
fn by_mode(network: &Network, conditions: &[(usize, Formula)]) -> Formula {
    if conditions.iter().all(|(_, condition)| *condition == conditions[0].1) {
        return conditions[0].1.clone();
    }
    let demanding = conditions.iter().filter(|(_, condition)| *condition.kind() != F::True);
    demanding.fold(Formula::truth(true), |rest, (number, condition)| {
        both(&in_mode(network, *number).implies(condition), &rest)
    })
}

fn automaton(network: &Network, modes: &[Mode]) -> Read<Part> {
    let mut branches = Vec::new();
    for (number, mode) in modes.iter().enumerate() {
        let mut branch = |steps: Vec<Part>| {
            let steps = test(&in_mode(network, number)).map(Part::Program).into_iter().chain(steps);
            nested(network, "sequence", steps.collect()).map(|it| branches.push(it))
        };
        branch(flow(network, mode)?)?;
        for edge in &mode.edges {
            let mut steps = jump(network, edge)?;
            steps.extend(test(&modes[edge.target].invariant));
            steps.push(Program::new(P::Assign(network.mode.clone(), numeral(edge.target))));
            branch(steps.into_iter().map(Part::Program).collect())?;
        }
    }
    node(network, &[Word("loop"), nested(network, "choice", branches)?])
}

fn nested(network: &Network, word: &'static str, mut parts: Vec<Part>) -> Read<Part> {
    let last = parts.pop().expect("every instance has a location, and every branch a test");
    parts.into_iter().try_rfold(last, |rest, part| node(network, &[Word(word), part, rest]))
}

fn legend(network: &Network, modes: &[Mode]) -> Vec<Definition> {
    let modes = modes.iter().enumerate().map(|(number, mode)| {
        let places = network.instances.iter().zip(&mode.locations);
        let places = places.map(|(it, location)| format!("loc({}) == {}", it.path, location.name));
        (in_mode(network, number).to_string(), places.collect::<Vec<_>>().join(" & "))
    });
    let renamed = network.variables.iter().filter(|it| it.name.as_str() != it.path);
    let meanings = modes.chain(renamed.map(|it| (it.name.to_string(), it.path.clone())));
    let describe =
        |(name, meaning)| Definition { text: format!("{name} stands for {meaning}"), name };
    meanings.map(describe).collect()
}

/// The names of the `.cfg` file, in one mode.
struct InMode<'n> {
    network: &'n Network<'n>,
    mode: &'n Mode<'n>,
}

impl Names for InMode<'_> {
    fn value(&self, name: &str) -> Result<Term, String> {
        let Network { system, variables, .. } = self.network;
        let position = resolve(variables.iter().map(|it| it.path.as_str()), &system.text, name)?;
        Ok(Term::var(&variables[position].name))
    }

    fn single_equals(&self) -> Equals {
        Equals::ComparesUnlikeSpaceEx
    }

    fn is_at(&self, instance: &str, location: &str) -> Result<bool, String> {
        let Network { system, instances, .. } = self.network;
        let position =
            resolve(instances.iter().map(|it| it.path.as_str()), &system.text, instance)?;
        if !instances[position].locations.iter().any(|known| known.name == location) {
            return Err(format!("has no location `{}`", crate::source::shortened(location)));
        }
        Ok(self.mode.locations[position].name == location)
    }
}
