//! The public benchmarks are proved again. They lie in `../shared/benchmarks`, or in the folder
//! that `DLCERT_BENCHMARKS` names. Without them these tests say so and skip.

#[allow(dead_code, reason = "the command-line tests use the rest")]
#[path = "../cli/support.rs"]
mod support;

use std::path::PathBuf;
use std::process::Command;
use support::{DLCERT, Ran, Sandbox, project, require};

const PROVED: &str = include_str!("proved.txt");

/// The entries of one file that must be proved, with hints or with none.
struct Set {
    file: PathBuf,
    entries: Vec<&'static str>,
    uses_hints: bool,
}

impl Set {
    fn named(name: &str, uses_hints: bool) -> Option<Set> {
        let folder = std::env::var("DLCERT_BENCHMARKS");
        let file = PathBuf::from(folder.unwrap_or(project("../shared/benchmarks"))).join(name);
        let section = PROVED.lines().skip_while(|line| *line != format!("[{name}]")).skip(1);
        let listed = section.map_while(|line| line.split_once(' '));
        let wanted = listed.filter(|(need, _)| uses_hints || *need == "always");
        let entries: Vec<_> = wanted.map(|(_, entry)| entry).collect();
        assert!(!entries.is_empty(), "nothing is listed for {name}");
        require(&file.display().to_string(), file.is_file()).then_some(Set {
            file,
            entries,
            uses_hints,
        })
    }

    /// Effort is counted, so the timeout only has to outlast a busy machine.
    fn command(&self, sandbox: &Sandbox, options: &str) -> Command {
        let mut command = sandbox.command(DLCERT, &format!("prove --json --timeout 300 {options}"));
        command.arg(&self.file).args((!self.uses_hints).then_some("--no-hints"));
        command.args(self.entries.iter().flat_map(|entry| ["--entry", entry]));
        command
    }

    fn assert_proved(&self, command: &mut Command) {
        let ran = Ran::of(command);
        let rows = ran.column("entry").into_iter().zip(ran.column("status"));
        let proved: Vec<_> =
            rows.filter(|(_, status)| status == "proved").map(|row| row.0).collect();
        let mut lost = self.entries.clone();
        lost.retain(|entry| !proved.iter().any(|name| name == entry));
        assert_eq!(lost, [""; 0], "hints: {}\n{}", self.uses_hints, ran.stderr);
    }
}

fn is_proved(name: &str, uses_hints: bool) {
    let (Some(set), sandbox) = (Set::named(name, uses_hints), Sandbox::new()) else { return };
    set.assert_proved(&mut set.command(&sandbox, "-o proofs"));
}

#[test]
fn the_basic_set_is_proved() {
    is_proved("basic.kyx", true);
    is_proved("basic.kyx", false);
}

#[test]
fn the_case_studies_are_proved() {
    for name in ["etcs.kyx", "advanced.kyx"] {
        is_proved(name, true);
        is_proved(name, false);
    }
}

#[test]
fn the_studies_with_functions_are_proved() {
    is_proved("../studies/other/KeplerProblem.kyx", true);
    is_proved("../studies/other/implicitdefinitions.kyx", true);
}

#[test]
fn the_nonlinear_set_is_proved_with_hints() {
    is_proved("nonlinear.kyx", true);
}

/// This set leans most on floats. The second run shares its entries out among other processes,
/// and has glibc pick the mathematical functions of an older processor.
#[test]
fn the_nonlinear_set_is_proved_with_no_hints_and_to_the_same_bytes_by_other_processes() {
    let (Some(set), sandbox) = (Set::named("nonlinear.kyx", false), Sandbox::new()) else { return };
    set.assert_proved(&mut set.command(&sandbox, "-o first --jobs 1"));
    let older = "glibc.cpu.hwcaps=-AVX512F,-AVX2,-FMA,-FMA4,-AVX";
    set.assert_proved(set.command(&sandbox, "-o second --jobs 3").env("GLIBC_TUNABLES", older));
    let mut names = sandbox.names("first");
    names.retain(|name| name.ends_with(".dlc"));
    assert_eq!(names.len(), set.entries.len());
    let bytes = |folder: &str, name: &str| sandbox.bytes(&format!("{folder}/{name}"));
    names.retain(|name| bytes("first", name) != bytes("second", name));
    assert_eq!(names, [""; 0]);
}
