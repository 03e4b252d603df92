//! `dlcert bench --z3`: `dlcert smt` and Z3 on the same scripts, each as a whole process.

use crate::exit::{Exit, Failure, Result};
use crate::limits::as_flags;
use crate::terminal::{note, say, say_json};
use dlcheck::Limits;
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

#[derive(Serialize)]
struct Row {
    model: String,
    /// One word for each `check-sat`.
    answers: Vec<String>,
    seconds: f64,
    z3_answers: Vec<String>,
    z3_seconds: f64,
}

/// Whether a script has answers, and all are `sat` or `unsat`.
fn is_decided(answers: &[String]) -> bool {
    !answers.is_empty() && answers.iter().all(|answer| answer != "unknown")
}

impl Row {
    fn is_contradicted(&self) -> bool {
        let differ = |(a, b): (&String, &String)| a != b && a != "unknown" && b != "unknown";
        self.answers.iter().zip(&self.z3_answers).any(differ)
    }
}

/// An answer `unknown` is a measurement. Only opposite answers make the command fail.
pub fn run(paths: &[PathBuf], timeout: Duration, json: bool, limits: &Limits) -> Result<Exit> {
    let mut scripts = Vec::new();
    paths.iter().try_for_each(|path| collect(path, &mut scripts))?;
    let own = std::env::current_exe().map_err(Failure::wrong_call)?;
    if !json {
        say(format!("{:<8}{:>9}  {:<8}{:>9}  script", "dlcert", "seconds", "Z3", "seconds"));
    }
    let mut folders: BTreeMap<&Path, Vec<Row>> = BTreeMap::new();
    for script in &scripts {
        let mut dlcert = Command::new(&own);
        dlcert.arg("smt").args(as_flags(limits)).arg("--timeout");
        let (answers, seconds) = solve(dlcert.arg(timeout.as_secs_f64().to_string()), script)?;
        // The first limit is for each query, but Z3 does not always keep to it.
        let whole = (timeout.as_secs_f64() * answers.len().max(1) as f64).ceil() as u32;
        let z3_limits = [format!("-t:{}", timeout.as_millis()), format!("-T:{whole}")];
        let (z3_answers, z3_seconds) = solve(Command::new("z3").args(z3_limits), script)?;
        let model = script.to_string_lossy().into();
        let row = Row { model, answers, seconds, z3_answers, z3_seconds };
        if json {
            say_json(&row);
        } else {
            let (own, other) = (row.answers.join(","), row.z3_answers.join(","));
            say(format!("{own:<8}{seconds:>9.3}  {other:<8}{z3_seconds:>9.3}  {:?}", row.model));
        }
        if row.is_contradicted() {
            note(format!("error: Z3 gives the opposite answer for {:?}", row.model));
        }
        folders.entry(script.parent().unwrap_or(script)).or_default().push(row);
    }
    for (folder, rows) in &folders {
        let decided = |of: fn(&Row) -> &[String]| rows.iter().filter(|r| is_decided(of(r))).count();
        let total = |of: fn(&Row) -> f64| rows.iter().map(of).sum::<f64>();
        note(format!(
            "{folder:?}: of {}, dlcert certifies {} in {:.2} s, and Z3 decides {} in {:.2} s",
            rows.len(),
            decided(|row| &row.answers),
            total(|row| row.seconds),
            decided(|row| &row.z3_answers),
            total(|row| row.z3_seconds),
        ));
    }
    Ok(if folders.values().flatten().any(Row::is_contradicted) { Exit::Fails } else { Exit::Holds })
}

/// A folder means its `.smt2` files, at any depth. Links to folders are not followed.
fn collect(path: &Path, scripts: &mut Vec<PathBuf>) -> Result<()> {
    let is_script =
        |path: &Path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("smt2"));
    let cannot = |error| Failure::file("read", path, error);
    if !path.metadata().map_err(cannot)?.is_dir() {
        scripts.push(path.into());
        let wrong = || Failure::file("compare", path, "--z3 takes .smt2 files and folders");
        return is_script(path).then_some(()).ok_or_else(wrong);
    }
    let mut items: Vec<PathBuf> =
        path.read_dir().map_err(cannot)?.flatten().map(|item| item.path()).collect();
    items.retain(|item| if item.is_dir() { !item.is_symlink() } else { is_script(item) });
    items.sort();
    items.iter().try_for_each(|item| collect(item, scripts))
}

fn solve(solver: &mut Command, script: &Path) -> Result<(Vec<String>, f64)> {
    let start = Instant::now();
    // With a folder in front, no name passes for an option.
    solver.arg(Path::new(".").join(script)).stdin(Stdio::null()).stderr(Stdio::null());
    let output = solver.output().map_err(|error| {
        Failure::wrong_call(format!("cannot run {:?}: {error}", solver.get_program()))
    })?;
    let seconds = start.elapsed().as_secs_f64();
    let answer = |line| match line {
        "sat" | "unsat" | "unknown" => Some(line.into()),
        "timeout" => Some("unknown".into()),
        _ => None,
    };
    Ok((String::from_utf8_lossy(&output.stdout).lines().filter_map(answer).collect(), seconds))
}
