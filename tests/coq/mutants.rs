//! Of certificates that are changed and hashed again, dlcheck accepts none that Coq rejects.

use crate::folder::{files_in, has_coq};
use crate::support::{Sandbox, project};
use dlcert_formats::json::{from_json, to_json};
use dlcheck::Limits;
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::Path;

const ATTEMPTS_PER_CERTIFICATE: usize = 2_000;
const MUTANTS_PER_CERTIFICATE: usize = 12;

/// The JSON pointer of every reference, text and list in the value.
fn places(value: &Value, pointer: &str, found: &mut Vec<String>) {
    match value {
        Value::Object(members) => {
            members.iter().for_each(|(key, part)| places(part, &format!("{pointer}/{key}"), found));
            return;
        }
        Value::Array(items) => (0..)
            .zip(items)
            .for_each(|(index, item)| places(item, &format!("{pointer}/{index}"), found)),
        _ => {}
    }
    found.push(pointer.into());
}

/// Drops, repeats or moves an item of a list, or puts another value of the same type in a place.
fn mutate(document: &mut Value, places: &[String], rng: &mut fastrand::Rng) -> Option<()> {
    let donor = document.pointer(rng.choice(places)?)?.clone();
    match (document.pointer_mut(rng.choice(places)?)?, donor) {
        (Value::Array(items), donor) => {
            let at = rng.choice(0..items.len())?;
            match rng.u8(..3) {
                0 => drop(items.remove(at)),
                1 => items.push(donor),
                _ => items.swap(0, at),
            }
        }
        (Value::String(text), Value::String(other)) => *text = other,
        (Value::Number(reference), Value::Number(other)) => *reference = other,
        _ => return None,
    }
    Some(())
}

#[test]
fn coq_accepts_each_mutant_that_dlcheck_accepts() {
    if !has_coq() {
        return;
    }
    let (limits, mut rng) = (Limits::default(), fastrand::Rng::with_seed(3));
    let (mut accepted, mut rejected) = (BTreeSet::new(), 0);
    for path in files_in(Path::new(&project("corpus/basics")), "dlc") {
        let json = to_json(&std::fs::read(path).unwrap(), &limits).unwrap();
        let original = from_json(json.as_bytes(), &limits).unwrap();
        let document: Value = serde_json::from_str(&json).unwrap();
        let mut pointers = Vec::new();
        places(&document["records"], "/records", &mut pointers);
        let attempt = |_| {
            let mut mutant = document.clone();
            while mutate(&mut mutant, &pointers, &mut rng).is_none() {}
            let outcome = from_json(mutant.to_string().as_bytes(), &limits);
            rejected += usize::from(outcome.is_err());
            outcome.ok().filter(|text| *text != original)
        };
        accepted.extend(
            (0..ATTEMPTS_PER_CERTIFICATE).filter_map(attempt).take(MUTANTS_PER_CERTIFICATE),
        );
    }
    assert!(accepted.len() >= 40 && rejected >= 200, "{} and {rejected}", accepted.len());
    let sandbox = Sandbox::new();
    for (number, text) in accepted.iter().enumerate() {
        sandbox.write(&format!("proofs/{number}.dlc"), text);
    }
    sandbox.check_all(accepted.len());
}
