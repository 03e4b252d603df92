//! `dlcert bench-checker`: the `dlcheck` program beside BLAKE3, Z3 and Coq, in one run.

use super::{CoqTimer, median, scaling, timed};
use crate::exit::{Exit, Failure, Result};
use crate::limits::as_flags;
use crate::replay::{answers, scratch_folder};
use crate::terminal::{say, say_json};
use crate::{certificates, files};
use dlcert_formats::smtlib;
use dlcheck::{Limits, Verified};
use serde::Serialize;
use std::hint::black_box;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// What is quick is run this often, and the median counts.
const RUNS: usize = 5;
const Z3_MILLISECONDS_A_LEAF: u32 = 5_000;

/// Time dlcheck beside BLAKE3, Z3 and Coq on the same certificates
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dlcert bench-checker proofs --z3 --coq
  dlcert bench-checker --scaling")]
pub struct Arguments {
    /// Certificates, or folders of them
    #[arg(required_unless_present = "scaling", value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// Also time one Z3 process that decides the arithmetic leaves, with 5 s for each
    #[arg(long, requires = "certificates")]
    z3: bool,
    /// Also time Coq on the export, with its library compiled beforehand
    #[arg(long, requires = "certificates")]
    coq: bool,
    /// Also measure time and memory on a generated certificate, and on one ten times as large
    #[arg(long)]
    scaling: bool,
    /// Print one JSON object for each measurement
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Row {
    tool: &'static str,
    seconds: f64,
    /// Its time as a multiple of dlcheck's.
    ratio: f64,
    input: String,
}

pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    if arguments.z3 && !answers("z3", "--version") {
        return Err(Failure::wrong_call("--z3 needs z3"));
    }
    if !arguments.certificates.is_empty() {
        compare(arguments, limits)?;
    }
    if arguments.scaling {
        let growth = scaling::measure(limits)?;
        if arguments.json { say_json(&growth) } else { say(growth) }
    }
    Ok(Exit::Holds)
}

fn compare(arguments: &Arguments, limits: &Limits) -> Result<()> {
    let (files, checked): (Vec<_>, Vec<_>) =
        certificates::load_all(&arguments.certificates, limits)?.into_iter().unzip();
    let ours = dlcheck_seconds(&files, limits)?;
    let report = |tool, seconds: f64, input: String| {
        let ratio = seconds / ours;
        if arguments.json {
            say_json(&Row { tool, seconds, ratio, input });
        } else {
            let (factor, way) = if ratio < 1.0 { (1.0 / ratio, "fast") } else { (ratio, "long") };
            say(format!("{tool:<8}{seconds:>12.6} s {factor:>9.1} times as {way}   {input}"));
        }
    };
    let bytes: usize = checked.iter().map(|checked| checked.bytes().len()).sum();
    report("dlcheck", ours, format!("{} certificates, {bytes} bytes, one process", files.len()));
    let hashing = typical_seconds(|| {
        checked.iter().for_each(|checked| _ = black_box(blake3::hash(checked.bytes())));
        Ok(())
    })?;
    report("BLAKE3", hashing, "the same bytes, in memory".into());
    let verified: Vec<Verified> = checked.into_iter().map(Verified::from).collect();
    if arguments.z3 {
        let (seconds, input) = z3_seconds(&verified)?;
        report("Z3", seconds, input);
    }
    if arguments.coq {
        report(
            "Coq",
            CoqTimer::new()?.seconds(&verified)?,
            "the export, without its library".into(),
        );
    }
    Ok(())
}

fn typical_seconds(work: impl Fn() -> Result<()>) -> Result<f64> {
    let runs = (0..RUNS).map(|_| timed(&work)).collect::<Result<_>>()?;
    Ok(median(runs).unwrap_or_default())
}

/// The `dlcheck` beside this program, or else the one on the path.
pub(super) fn dlcheck(limits: &Limits) -> Command {
    let name = format!("dlcheck{}", std::env::consts::EXE_SUFFIX);
    let beside = std::env::current_exe().ok().map(|own| own.with_file_name(&name));
    let mut command = Command::new(beside.filter(|path| path.is_file()).unwrap_or(name.into()));
    command.args(as_flags(limits));
    command
}

pub(super) fn dlcheck_seconds(files: &[PathBuf], limits: &Limits) -> Result<f64> {
    typical_seconds(|| match dlcheck(limits).args(files).stdout(Stdio::null()).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(Failure::rejected(format!("dlcheck ended with {status}"))),
        Err(error) => Err(Failure::wrong_call(format!("cannot run dlcheck: {error}"))),
    })
}

fn z3_seconds(certificates: &[Verified]) -> Result<(f64, String)> {
    let leaves = certificates.iter().flat_map(|verified| smtlib::leaves(verified.certificate()));
    let leaves: Vec<String> = leaves.map(|leaf| leaf.text).collect();
    let mut printed: Vec<String> = Vec::new();
    let (mut seconds, mut hangs) = (0.0, 0);
    while printed.len() < leaves.len() {
        let (answers, taken) = z3_answers(&leaves[printed.len()..])?;
        printed.extend(answers);
        seconds += taken;
        if printed.len() < leaves.len() {
            printed.push("unknown".into());
            hangs += 1;
        }
    }
    let [unsat, unknown] =
        ["unsat", "unknown"].map(|word| printed.iter().filter(|l| *l == word).count());
    match printed.iter().find(|line| !["unsat", "unknown"].contains(&line.as_str())) {
        Some(line) => Err(Failure::rejected(format!("Z3 answered {line:?} on a leaf"))),
        None => {
            let counts = format!("{unsat} unsat, {unknown} unknown, {hangs} restarts");
            Ok((seconds, format!("{} leaves: {counts}", leaves.len())))
        }
    }
}

/// The answers of one Z3 process, and the time up to the last of them. Z3 4.8 now and then hangs in
/// its own timer, so one that stays silent for twice a leaf's limit is stopped.
fn z3_answers(leaves: &[String]) -> Result<(Vec<String>, f64)> {
    let folder = scratch_folder()?;
    let script = folder.path().join("leaves.smt2");
    files::write(&script, leaves.join("(reset)\n").as_bytes())?;
    let (started, mut command) = (Instant::now(), Command::new("z3"));
    command.arg(format!("-t:{Z3_MILLISECONDS_A_LEAF}")).arg(&script).stdout(Stdio::piped());
    let mut z3 = command.spawn().map_err(|e| Failure::wrong_call(format!("cannot run z3: {e}")))?;
    let (sender, lines) = std::sync::mpsc::channel();
    let output = BufReader::new(z3.stdout.take().expect("the output is piped"));
    std::thread::spawn(move || {
        output.lines().map_while(|line| line.ok()).try_for_each(|line| sender.send(line))
    });
    let patience = Duration::from_millis(2 * u64::from(Z3_MILLISECONDS_A_LEAF));
    let (mut answers, mut seconds) = (Vec::new(), 0.0);
    while let Ok(line) = lines.recv_timeout(patience) {
        answers.push(line);
        seconds = started.elapsed().as_secs_f64();
    }
    z3.kill()
        .and_then(|()| z3.wait())
        .map_err(|e| Failure::wrong_call(format!("cannot stop z3: {e}")))?;
    Ok((answers, seconds))
}
