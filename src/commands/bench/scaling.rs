//! How `dlcheck`'s time and memory grow with the size of a certificate.

use super::checker::{dlcheck, dlcheck_seconds};
use crate::exit::Result;
use crate::files;
use crate::replay::scratch_folder;
use crate::search::peak_kilobytes;
use dlcert_formats::{Proof, certificate_text};
use dlcheck::Limits;
use dlcheck::Rule;
use dlcheck::certificate::Claim;
use dlcheck::sequent::{Sequent, Side};
use dlcheck::syntax::{Formula, Relation, Term, Witness, WitnessKind};
use serde::Serialize;
use std::fmt;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;

/// Numbers of lemmas that give sizes ten times apart; later lines have longer numbers.
const LEMMAS: [u32; 2] = [4_000, 37_500];

#[derive(Serialize)]
pub struct Growth {
    bytes: [usize; 2],
    seconds: [f64; 2],
    /// Known on Linux only.
    peak_kilobytes: Option<[u64; 2]>,
}

impl fmt::Display for Growth {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let line = |what: &str, [small, large]: [f64; 2]| {
            format!("{what:<12}{small:>10.3} -> {large:>10.3}   x {:.1}", large / small)
        };
        let mut lines = vec![line("size MB", self.bytes.map(|bytes| bytes as f64 / 1e6))];
        lines.push(line("time s", self.seconds));
        lines.extend(
            self.peak_kilobytes.map(|peak| line("memory MB", peak.map(|kb| kb as f64 / 1e3))),
        );
        out.write_str(&lines.join("\n"))
    }
}

pub fn measure(limits: &Limits) -> Result<Growth> {
    let folder = scratch_folder()?;
    let file = folder.path().join("generated.dlc");
    let one = |lemmas| -> Result<_> {
        let text = generated(lemmas);
        files::write(&file, text.as_bytes())?;
        let seconds = dlcheck_seconds(std::slice::from_ref(&file), limits)?;
        Ok((text.len(), seconds, dlcheck_kilobytes(&file, limits)))
    };
    let (small, large) = (one(LEMMAS[0])?, one(LEMMAS[1])?);
    let peak_kilobytes = small.2.zip(large.2).map(Into::into);
    Ok(Growth { bytes: [small.0, large.0], seconds: [small.1, large.1], peak_kilobytes })
}

/// A proof of `true` that cuts in `n*n + n > n`, with its witness, for `lemmas` values of `n`.
fn generated(lemmas: u32) -> String {
    let truth = Formula::truth(true);
    let goal = |formula: &Formula| Sequent(vec![Side::Right.of(formula)]);
    let mut proof = Proof::stated(goal(&truth), Rule::Decompose(Side::Right.of(&truth)), vec![]);
    for n in (1..=lemmas).map(Term::natural) {
        let lemma = n.times(&n).plus(&n).compare(Relation::Gt, &n);
        let witness = Witness::new(WitnessKind::Hypothesis(Side::Right.of(&lemma)));
        let leaf = Proof::stated(goal(&lemma), Rule::Arithmetic(witness), vec![]);
        proof = Proof::stated(goal(&truth), Rule::Cut(lemma), vec![leaf, proof]);
    }
    certificate_text("generated", Claim::Proves, &truth, &proof)
}

/// A second file that has no end yet keeps `dlcheck` alive while its peak is read.
fn dlcheck_kilobytes(file: &Path, limits: &Limits) -> Option<u64> {
    let mut command = dlcheck(limits);
    command.arg(file).arg("/dev/stdin").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.stderr(Stdio::null()).spawn().ok()?;
    let mut verdicts = BufReader::new(child.stdout.take()?).lines();
    let peak = verdicts.next().and_then(|_| peak_kilobytes(&child));
    child.wait().ok().and(peak)
}
