//! `dlcheck CERT.dlc...`: checks certificates and prints what each one shows.
#![forbid(unsafe_code)]

use dlcheck::certificate::{Certificate, Claim};
use dlcheck::{Limit, Limits, Verified};
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const VERSION: &str = concat!("dlcheck ", env!("CARGO_PKG_VERSION"));
const ACCEPTED: u8 = 0;
const REJECTED: u8 = 1;
const WRONG_CALL: u8 = 2;

fn usage() -> String {
    let flags =
        Limit::TABLE.iter().map(|(_, flag, value)| format!("\n  --{flag} N (default {value})"));
    format!("Usage: dlcheck [LIMIT]... CERT.dlc|FOLDER...\n\nLimits:{}", String::from_iter(flags))
}

fn main() -> ExitCode {
    ExitCode::from(run().unwrap_or_else(|error| {
        eprintln!("dlcheck: {error}");
        WRONG_CALL
    }))
}

fn run() -> io::Result<u8> {
    let (mut limits, mut files) = (Limits::default(), Vec::new());
    let mut arguments = std::env::args_os().skip(1);
    let wrong_call = |cause: String| io::Error::other(format!("{cause}\n\n{}", usage()));
    while let Some(argument) = arguments.next() {
        match argument.to_str().and_then(|text| text.strip_prefix("--")) {
            None => files.extend(certificates(Path::new(&argument))?),
            Some("help") => return writeln!(io::stdout(), "{}", usage()).map(|()| ACCEPTED),
            Some("version") => return writeln!(io::stdout(), "{VERSION}").map(|()| ACCEPTED),
            Some(flag) => {
                let row = Limit::TABLE.iter().find(|row| row.1 == flag);
                let limit = row.ok_or_else(|| wrong_call(format!("unknown flag {argument:?}")))?.0;
                let value = arguments.next().and_then(|value| value.to_str()?.parse().ok());
                let value = value.ok_or_else(|| wrong_call(format!("--{flag} needs a number")))?;
                limits.set(limit, value);
            }
        }
    }
    if files.is_empty() {
        return Err(wrong_call("no certificate given".into()));
    }
    let thread = std::thread::Builder::new().stack_size(limits.stack_bytes());
    let checker = thread.spawn(move || {
        files.iter().try_fold(ACCEPTED, |worst, file| Ok(report(file, &limits)?.max(worst)))
    })?;
    checker.join().map_err(|_| io::Error::other("the checker failed; nothing was accepted"))?
}

/// The file itself, or every `.dlc` file of a folder.
fn certificates(path: &Path) -> io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let unreadable = |cause: String| io::Error::other(format!("{path:?}: {cause}"));
    let listing = path.read_dir().and_then(|items| items.map(|item| Ok(item?.path())).collect());
    let mut files: Vec<PathBuf> = listing.map_err(|error| unreadable(error.to_string()))?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "dlc"));
    files.sort();
    if files.is_empty() { Err(unreadable("holds no .dlc file".into())) } else { Ok(files) }
}

fn report(file: &Path, limits: &Limits) -> io::Result<u8> {
    let (mut bytes, enough) = (Vec::new(), limits.get(Limit::FileBytes).saturating_add(1));
    if let Err(error) = File::open(file).and_then(|it| it.take(enough).read_to_end(&mut bytes)) {
        eprintln!("dlcheck: cannot read {file:?}: {error}");
        return Ok(WRONG_CALL);
    }
    let (text, status) = match dlcheck::check(&bytes, limits) {
        Ok(verified) => (format!("valid {file:?}\n{}", describe(&verified)), ACCEPTED),
        Err(rejection) => (format!("rejected {file:?}\n  {rejection}"), REJECTED),
    };
    writeln!(io::stdout(), "{text}").map(|()| status)
}

fn describe(verified: &Verified) -> String {
    let Certificate { entry, claim, statement, folded, hash, .. } = verified.certificate();
    let written = folded.as_ref().map_or(statement.to_string(), |folded| {
        let definitions = folded.definitions.iter().map(|it| format!("\n    where {it}"));
        format!("{}{}", folded.statement, String::from_iter(definitions))
    });
    let values = verified.counterexample().iter().map(|(x, e)| format!("{x} = {e}"));
    let state: Vec<_> = values.chain(verified.conditions().iter().map(|p| p.to_string())).collect();
    let place = if verified.conditions().is_empty() { "where" } else { "in some state where" };
    let shown = match (claim, state.join(", ").as_str()) {
        (Claim::Proves, _) => format!("proves: {written}"),
        (Claim::Refutes, "") => format!("REFUTES: {written}\n  false in every state"),
        (Claim::Refutes, state) => format!("REFUTES: {written}\n  false {place}: {state}"),
    };
    let hashes = format!("statement hash: {}\n  certificate hash: {hash}", statement.hash());
    format!("  entry: {entry:?}\n  logic: {}\n  {shown}\n  {hashes}", statement.logic())
}
