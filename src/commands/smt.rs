//! `dlcert smt`.

use crate::exit::{Exit, Failure, Result};
use crate::files;
use crate::models::defect_reason;
use crate::terminal::{note, output_closed, say};
use dlcert_formats::smt::{Assignment, Number, Query, Request, Script, is_about, string_literal};
use dlcert_formats::{Defect, Diagnostic, file_stem, steps};
use dlcert_prover::{Decision, Meter, Outcome};
use dlcheck::Limits;
use dlcheck::certificate::{Claim, Statement};
use dlcheck::syntax::Formula;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// How long after its time limit a search may still hand over what it has found.
const GRACE: Duration = Duration::from_millis(500);
const STACK_BYTES: usize = 256 << 20;

/// Decide an SMT-LIB script over the reals, with a checked certificate for each sat and unsat
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dlcert smt problem.smt2
  dlcert smt problem.smt2 -o proofs && dlcert check proofs --model problem.smt2
  echo '(declare-const x Real) (assert (< (* x x) 0)) (check-sat)' | dlcert smt")]
pub struct Arguments {
    /// A script in QF_LRA, LRA, QF_NRA or NRA [default: standard input, as with -]
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// Write each certificate to this folder
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// The time limit for each check-sat
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = crate::search::parse_seconds)]
    timeout: Duration,
}

/// The answer to a `check-sat`. Only the checker's word makes it `sat` or `unsat`.
enum Answer {
    Sat(Box<Query>, Assignment),
    Unsat,
    Unknown(String),
}

pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    let (name, input) = open(arguments.file.as_deref().filter(|path| *path != Path::new("-")))?;
    arguments.output.as_deref().map(files::make_folder).transpose()?;
    let (mut exit, mut last) = (Exit::Holds, None);
    for request in Script::new(&name, input, limits).take_while(|_| !output_closed()) {
        let model = match &last {
            Some(Answer::Sat(query, values)) => Some((query, values)),
            _ => None,
        };
        exit = exit.max(match request {
            Request::Say(text) => reply(Some(text), ""),
            Request::CheckSat(query) => report(last.insert(check_sat(query, arguments, limits)?)),
            Request::Model | Request::Values(_) if model.is_none() => {
                reply(None, "there is no model, as the last answer was not sat")
            }
            Request::Model => {
                reply(model.and_then(|(query, values)| query.model(values)), "there is no model")
            }
            Request::Values(probes) => {
                let answers = probes.iter().map(|probe| probe.answer(model?.1));
                let list = answers.collect::<Option<Vec<_>>>().map(|all| all.join("\n "));
                let cause = "get-value takes no quantifier, and no term in an irrational number";
                reply(list.map(|list| format!("({list})")), cause)
            }
            Request::ReasonUnknown => {
                let text = match &last {
                    Some(Answer::Unknown(why)) => Some(string_literal(&one_line(why))),
                    _ => None,
                };
                let text = text.map(|text| format!("(:reason-unknown {text})"));
                reply(text, "the last answer was not unknown")
            }
            Request::Unsupported(diagnostic) => {
                note(place_and_cause(&diagnostic));
                say("unsupported");
                Exit::Holds
            }
            Request::Refused { diagnostic, is_malformed } => {
                note(&diagnostic);
                reply(None, &place_and_cause(&diagnostic));
                if is_malformed { Exit::WrongCall } else { Exit::Fails }
            }
            other => reply(None, &format!("no answer to {other:?}")),
        });
    }
    Ok(exit)
}

fn open(file: Option<&Path>) -> Result<(String, Box<dyn BufRead>)> {
    let Some(path) = file else { return Ok(("stdin".into(), Box::new(io::stdin().lock()))) };
    let cannot = |error: io::Error| Failure::file("read", path, error);
    let mut reader = BufReader::new(std::fs::File::open(path).map_err(cannot)?);
    reader.fill_buf().map_err(cannot)?;
    Ok((path.to_string_lossy().into(), Box::new(reader)))
}

fn place_and_cause(Diagnostic { file_name, line, column, message, .. }: &Diagnostic) -> String {
    format!("{file_name}:{line}:{column}: {message}")
}

fn one_line(text: &str) -> String {
    text.lines().next().unwrap_or_default().into()
}

/// Prints the text, or else the error.
fn reply(text: Option<String>, error: &str) -> Exit {
    let exit = if text.is_some() { Exit::Holds } else { Exit::Fails };
    say(text.unwrap_or_else(|| format!("(error {})", string_literal(error))));
    exit
}

fn report(answer: &Answer) -> Exit {
    match answer {
        Answer::Sat(..) => say("sat"),
        Answer::Unsat => say("unsat"),
        Answer::Unknown(why) => {
            say("unknown");
            note(format!("unknown: {why}"));
            return Exit::Fails;
        }
    }
    Exit::Holds
}

fn check_sat(query: Box<Query>, arguments: &Arguments, limits: &Limits) -> Result<Answer> {
    let (entry, unknown) = (&query.entry, |why: String| Ok(Answer::Unknown(why)));
    let statement = match &entry.problem {
        Ok(problem) => &problem.statement,
        Err(Defect::Error(diagnostic)) => {
            return unknown(format!("a command was refused: {}", place_and_cause(diagnostic)));
        }
        Err(defect) => return unknown(format!("unsupported: {}", defect_reason(defect))),
    };
    let Statement::Dl(formula) = statement else { return unknown("no formula of dL".into()) };
    let (text, mut values) = match search(&entry.name, formula, arguments.timeout, limits) {
        Ok(found) => found,
        Err(why) => return unknown(why),
    };
    let verified = match dlcheck::check(text.as_bytes(), limits) {
        Ok(verified) if is_about(verified.certificate(), statement) => verified,
        Ok(_) => return unknown("the search certified something other than this problem".into()),
        Err(rejection) => {
            return unknown(format!("the checker rejected what was found: {rejection}"));
        }
    };
    let is_sat = verified.certificate().claim == Claim::Refutes;
    if let Some(folder) = &arguments.output {
        write(folder, &entry.name, is_sat, &text)?;
    }
    let state = verified.counterexample().iter().cloned();
    values.extend(state.map(|(x, value)| (x, Number::Rational(value))));
    Ok(if is_sat { Answer::Sat(query, values) } else { Answer::Unsat })
}

/// A certificate of the opposite answer is about an earlier text of the script, and is set aside.
fn write(folder: &Path, entry: &str, is_sat: bool, text: &str) -> Result<()> {
    // A long name is cut short, and its end tells the script's queries apart.
    let hash = blake3::hash(entry.as_bytes()).to_hex();
    let mut stem = file_stem(entry);
    if entry.len() > 100 || !entry.is_ascii() {
        stem += &format!("-{}", &hash[..8]);
    }
    let file =
        |is_sat| folder.join(format!("{stem}{}.dlc", if is_sat { ".refutation" } else { "" }));
    let stale = file(!is_sat);
    if stale.exists() {
        let aside = stale.with_added_extension("stale");
        std::fs::rename(&stale, &aside).map_err(|error| Failure::file("rename", &stale, error))?;
        note(format!("an earlier statement's certificate is now {aside:?}"));
    }
    files::write(&file(is_sat), text.as_bytes())
}

/// A certificate's text and its irrational values, or why there is none. A search that overruns is
/// left behind, and ends when it next counts its effort.
fn search(
    entry: &str,
    formula: &Formula,
    timeout: Duration,
    limits: &Limits,
) -> std::result::Result<(String, Assignment), String> {
    let (entry, formula, (sender, results)) = (entry.to_string(), formula.clone(), mpsc::channel());
    let own = limits.clone();
    let decide = move || {
        let meter = Meter::new(timeout, Default::default());
        let (decision, _) = steps::within(&own, || dlcert_prover::decide(&entry, &formula, &meter));
        sender.send((decision, meter.expired()))
    };
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES.max(limits.stack_bytes()));
    thread.spawn(decide).map_err(|error| format!("cannot start the search: {error}"))?;
    match results.recv_timeout(timeout.saturating_add(GRACE)) {
        Ok((Decision { outcome, irrational, .. }, is_late)) => match outcome {
            Outcome::Proved { certificate } | Outcome::Refuted { certificate, .. } => {
                return Ok((certificate, irrational));
            }
            Outcome::Unknown { reason, .. } if !is_late => return Err(reason),
            _ => {}
        },
        Err(RecvTimeoutError::Disconnected) => return Err("the search failed".into()),
        Err(RecvTimeoutError::Timeout) => {}
    }
    Err(format!("the time limit of {} s was reached", timeout.as_secs_f64()))
}
