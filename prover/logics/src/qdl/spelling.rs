//! The names of a reduction, as the user would write them: `x_1` is `x(i)`.

use super::slots::binders;
use dlcert_algebra::shape::{distinct, names};
use dlcheck::certificate::Claim;
use dlcheck::logics::{self, Extended};
use dlcheck::syntax::Formula;
use std::collections::BTreeMap;

/// A population's objects are numbers. Other objects are named after the statement's variables.
pub(crate) fn spelling(
    statement: &Extended,
    claim: Claim,
    obligation: &Formula,
) -> BTreeMap<String, String> {
    let whole = statement.formula();
    let typed: Vec<_> = crate::survey::nodes_in(whole, &["values"])
        .iter()
        .map(|it| binders(it).remove(0).0)
        .collect();
    let own = binders(whole)
        .into_iter()
        .map(|(i, _)| i)
        .filter(|i| !typed.contains(i))
        .map(|i| i.to_string());
    let used = logics::names(whole);
    let spare = ["i", "j", "k", "m", "n", "o", "p", "q", "r", "s", "u", "w"]
        .into_iter()
        .filter(|it| used.iter().all(|x| x.as_str() != *it));
    let letters: Vec<String> = distinct(own.chain(spare.map(String::from)));
    let object = |digit: char| match claim {
        Claim::Proves => letters.get(digit.to_digit(10)?.checked_sub(1)? as usize).cloned(),
        _ => Some(digit.to_string()),
    };
    let spelt = |name: &str| {
        let (stem, index) = name.split_once('_')?;
        let objects = index.trim_start_matches('_').chars().map(object).collect::<Option<Vec<_>>>();
        Some(match (stem, index) {
            ("object", "_0") => "value".into(),
            ("object", "_1") => "timeLeft".into(),
            ("object", _) => objects?.concat(),
            _ if index.starts_with('_') => format!("next({stem}({}))", objects?.join(", ")),
            _ => format!("{stem}({})", objects?.join(", ")),
        })
    };
    names(obligation).iter().filter_map(|x| Some((x.to_string(), spelt(x.as_str())?))).collect()
}
