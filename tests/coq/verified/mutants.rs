//! Certificates of the corpus with one change. Most keep a right hash, so that the rules decide.

use super::{assert_agreement, checker, corpus, rehashed};
use fastrand::Rng;

const MUTANTS: usize = 3_000;
const LARGEST_ORIGINAL: usize = 6_000;

/// The words, texts, references and brackets of each record, from line 2 on.
fn records(text: &str) -> Vec<Vec<String>> {
    let tokens = |line: &str| {
        let pieces = line.split('"').enumerate().flat_map(|(position, piece)| match position % 2 {
            1 => vec![format!("\"{piece}\"")],
            _ => {
                let spaced = piece.replace('(', " ( ").replace(')', " ) ");
                spaced.split_whitespace().map(String::from).collect()
            }
        });
        pieces.collect()
    };
    text.lines().skip(1).map(tokens).collect()
}

/// The position of the record that a token refers to.
fn target(token: &str) -> Option<usize> {
    token.parse::<usize>().ok()?.checked_sub(2)
}

/// Leaves out the records that nothing refers to any more, and numbers the rest anew.
fn written(header: &str, records: &[Vec<String>]) -> String {
    let mut is_reached = vec![false; records.len()];
    is_reached[records.len() - 1] = true;
    for position in (0..records.len()).rev() {
        for earlier in records[position].iter().filter_map(|token| target(token)) {
            is_reached[earlier] |= is_reached[position];
        }
    }
    let (mut lines, mut numbers) = (vec![header.to_string()], Vec::new());
    for (record, is_reached) in records.iter().zip(is_reached) {
        numbers.push((lines.len() + 1).to_string());
        let renumbered = record.iter().map(|token| target(token).map_or(token, |at| &numbers[at]));
        if is_reached {
            lines.push(renumbered.cloned().collect::<Vec<_>>().join(" "));
        }
    }
    lines.join("\n")
}

/// Drops or repeats a field, or puts in its place the same field of a record of the same kind, or
/// any field of the same class.
fn mutate(records: &mut [Vec<String>], rng: &mut Rng) -> Option<()> {
    let line = rng.usize(..records.len());
    let at = rng.usize(1..records[line].len());
    let old = Some(records[line][at].clone()).filter(|token| token != "(" && token != ")")?;
    let donor = rng.choice(records.iter())?;
    let new =
        if donor[1] == records[line][1] { donor.get(at)? } else { rng.choice(donor)? }.clone();
    let class = |token: &str| (target(token).is_some(), token.starts_with(['"', '(', ')']));
    match rng.u8(..40) {
        0 => drop(records[line].remove(at)),
        1 => records[line].insert(at, old),
        _ if new != old && class(&new) == class(&old) && target(&new) < Some(line) => {
            records[line][at] = new;
        }
        _ => return None,
    }
    Some(())
}

fn originals() -> Vec<String> {
    let small = corpus().into_iter().filter(|bytes| bytes.len() <= LARGEST_ORIGINAL);
    small.map(|bytes| String::from_utf8(bytes).unwrap()).collect()
}

#[test]
fn changed_fields_have_the_same_verdicts() {
    let Some(checker) = checker() else { return };
    let mut rng = Rng::with_seed(18);
    let mutant = |text: &String| {
        let mut records = records(text);
        while mutate(&mut records, &mut rng).is_none() {}
        rehashed(written(text.lines().next().unwrap(), &records).into())
    };
    let mutants: Vec<_> = originals().iter().cycle().take(MUTANTS).map(mutant).collect();
    let accepted = assert_agreement(&checker, &mutants);
    assert!((MUTANTS / 300..MUTANTS / 2).contains(&accepted), "{accepted}");
}

#[test]
fn changed_bytes_have_the_same_verdicts() {
    let Some(checker) = checker() else { return };
    let mut rng = Rng::with_seed(19);
    let mutant = |text: &String| {
        let mut bytes = text.clone().into_bytes();
        let (at, byte) =
            (rng.usize(..bytes.len()), rng.choice(*b" ()\"\\\n\r'_-.019ax\0\xff").unwrap());
        match rng.u8(..3) {
            0 => drop(bytes.remove(at)),
            1 => bytes.insert(at, byte),
            _ => bytes[at] = byte,
        }
        if rng.u8(..8) == 0 { bytes } else { rehashed(bytes) }
    };
    let mutants: Vec<_> = originals().iter().cycle().take(MUTANTS / 3).map(mutant).collect();
    assert!(assert_agreement(&checker, &mutants) > 10);
}
