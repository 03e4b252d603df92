//! A second reading of archives, for tests alone. It expands nothing: [`written`] evaluates the
//! parse tree with environments, and [`expanded`] evaluates the statement. On the random models of
//! [`generator`] the two must agree, in the small [`world`] that they share.

mod expanded;
mod generator;
mod world;
mod written;

use super::parser::Parser;
use crate::read_archive;
use dlcheck::Limits;
use dlcheck::certificate::Statement;
use generator::{Logic, Style, model};
use world::State;

const MODELS: u64 = 800;
const STATES: u64 = 6;

fn statement(text: &str) -> Option<Statement> {
    let mut archive = read_archive("model.kyx", text.as_bytes()).unwrap();
    archive.entries.remove(0).problem.ok().map(|problem| problem.statement)
}

fn truths(holds: impl Fn(&State) -> bool) -> Vec<bool> {
    (0..STATES).map(|seed| holds(&State::new(seed))).collect()
}

/// Runs a check on each model, and demands that enough of them were not simply refused.
fn for_models(logics: &[Logic], check: impl Fn(Logic, u64) -> Option<()>) {
    for &logic in logics {
        let checked = (0..MODELS).filter_map(|seed| check(logic, seed)).count() as u64;
        assert!(checked > MODELS / 5, "only {checked} models of {logic:?} were read");
    }
}

#[test]
fn the_statement_means_what_the_text_does() {
    let limits = Limits::default();
    for_models(&Logic::ALL, |logic, seed| {
        let text = model(logic, seed, Style { named_programs: true, ..Style::default() });
        let entry = Parser::new(&text, &limits).archive().unwrap().entries.remove(0);
        assert!(entry.fault.is_none(), "{:?} in\n{text}", entry.fault);
        let statement = statement(&text)?;
        let as_written = truths(|state| written::holds(&entry.blocks, state));
        assert_eq!(
            as_written,
            truths(|state| expanded::holds(&statement, state)),
            "{text}\n{statement}"
        );
        Some(())
    });
}

/// A named program sees its caller's quantified variables by name, and `\forall x` does not bind `x'`,
/// so these models have neither.
#[test]
fn renaming_bound_names_changes_nothing() {
    let logics: Vec<_> = Logic::ALL.into_iter().filter(|it| *it != Logic::Primes).collect();
    for_models(&logics, |logic, seed| {
        let texts =
            [false, true].map(|renamed| model(logic, seed, Style { renamed, ..Style::default() }));
        let [before, after] = [statement(&texts[0])?, statement(&texts[1])?]
            .map(|statement| truths(|state| expanded::holds(&statement, state)));
        assert_eq!(before, after, "{}\n{}", texts[0], texts[1]);
        Some(())
    });
}

#[test]
fn no_hint_changes_the_statement() {
    for_models(&Logic::ALL, |logic, seed| {
        let style = |hints| Style { hints, named_programs: true, renamed: false };
        let [plain, advised] = [false, true].map(|hints| model(logic, seed, style(hints)));
        let hash = |text| statement(text).map(|statement| *statement.hash());
        let expected = hash(&plain);
        assert_eq!(hash(&advised), expected, "{advised}");
        expected.map(drop)
    });
}
