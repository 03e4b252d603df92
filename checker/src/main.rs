//! `dlcheck CERT.dlc...`: checks certificates and prints what each one shows.
#![forbid(unsafe_code)]

use dlcheck::certificate::Claim;
use dlcheck::{Limit, Limits, Verified};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const ACCEPTED: u8 = 0;
const REJECTED: u8 = 1;
const WRONG_CALL: u8 = 2;

fn usage() -> String {
    let flag =
        |(_, flag, default): &(Limit, &str, u64)| format!("  --{flag} N (default {default})\n");
    let flags: String = Limit::TABLE.iter().map(flag).collect();
    format!("Usage: dlcheck [LIMIT]... CERT.dlc|FOLDER...\n\nLimits:\n{flags}")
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
            Some("help") => return write!(io::stdout(), "{}", usage()).map(|()| ACCEPTED),
            Some("version") => {
                return writeln!(io::stdout(), "dlcheck {}", env!("CARGO_PKG_VERSION"))
                    .map(|()| ACCEPTED);
            }
            Some(flag) => {
                let row = Limit::TABLE.iter().find(|row| row.1 == flag);
                let limit = row.ok_or_else(|| wrong_call(format!("unknown flag {argument:?}")))?.0;
                let value = arguments.next().and_then(|value| value.to_str()?.parse().ok());
                limits.set(
                    limit,
                    value.ok_or_else(|| wrong_call(format!("--{flag} needs a number")))?,
                );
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
    let listing = path.read_dir().and_then(|items| items.map(|item| Ok(item?.path())).collect());
    let mut files: Vec<PathBuf> =
        listing.map_err(|error| io::Error::other(format!("{path:?}: {error}")))?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "dlc"));
    files.sort();
    if files.is_empty() {
        Err(io::Error::other(format!("{path:?} holds no .dlc file")))
    } else {
        Ok(files)
    }
}

fn report(file: &Path, limits: &Limits) -> io::Result<u8> {
    let mut bytes = Vec::new();
    let enough = limits.get(Limit::FileBytes).saturating_add(1);
    if let Err(error) =
        std::fs::File::open(file).and_then(|open| open.take(enough).read_to_end(&mut bytes))
    {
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
    let certificate = verified.certificate();
    let statement = &certificate.statement;
    let values: Vec<String> =
        verified.counterexample().iter().map(|(x, e)| format!("{x} = {e}")).collect();
    let shown = match certificate.claim {
        Claim::Proves => format!("proves: {statement}"),
        Claim::Refutes if values.is_empty() => {
            format!("REFUTES: {statement}\n  false in every state")
        }
        Claim::Refutes => format!("REFUTES: {statement}\n  false where: {}", values.join(", ")),
    };
    let (entry, logic) = (&certificate.entry, statement.logic());
    format!(
        "  entry: {entry:?}\n  logic: {logic}\n  {shown}\n  statement hash: {}\n  certificate hash: {}",
        statement.hash(),
        certificate.hash
    )
}
