//! What `prove` does when a search hangs or dies, and when it is interrupted.

use crate::support::{DLCERT, Ran, Sandbox, entry};
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Stdio};

/// Enough that the run is far from over when its first result has been printed.
const ENTRIES: usize = 600;

/// Proves many easy entries, and calls `disturb` once the first is done.
fn disturbed(sandbox: &Sandbox, disturb: impl FnOnce(&Child)) -> Ran {
    let entries = (0..ENTRIES).map(|n| entry(&format!("e{n}"), &format!("x^2 + {n} >= 0")));
    sandbox.write("m.kyx", entries.collect::<String>());
    let mut command = sandbox.command(DLCERT, "prove m.kyx -o out --json --jobs 1 --timeout 3");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut results, mut stdout) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    results.read_line(&mut stdout).unwrap();
    disturb(&child);
    results.read_to_string(&mut stdout).unwrap();
    let output = child.wait_with_output().unwrap();
    let ran = Ran {
        code: output.status.code(),
        stdout,
        stderr: String::from_utf8(output.stderr).unwrap(),
    };
    let proved = ran.column("status").iter().filter(|status| *status == "proved").count();
    assert_eq!(ran.rows().len(), ENTRIES);
    assert_eq!(sandbox.names("out").len(), proved);
    sandbox.dlcert("check out --model m.kyx").exits(0);
    ran
}

/// The ID of the one process that `prove` has started.
pub fn search_process(prove: &Child) -> String {
    let threads = std::fs::read_dir(format!("/proc/{}/task", prove.id())).unwrap();
    let lists =
        threads.map(|thread| std::fs::read_to_string(thread.unwrap().path().join("children")));
    lists.flatten().collect::<String>().trim().parse::<u32>().unwrap().to_string()
}

pub fn signal(sandbox: &Sandbox, name: &str, process: &str) {
    Ran::of(sandbox.command("sh", "-c").arg(format!("kill -{name} {process}"))).exits(0);
}

#[test]
fn a_search_that_hangs_or_dies_costs_only_its_own_entry() {
    for (name, reason) in [("STOP", "the time limit of 3 s"), ("KILL", "the search failed")] {
        let sandbox = Sandbox::new();
        let ran = disturbed(&sandbox, |prove| signal(&sandbox, name, &search_process(prove)));
        ran.exits(1).says(reason).notes(&format!("{} proved, 1 unknown", ENTRIES - 1));
    }
}

#[test]
fn ctrl_c_keeps_the_finished_certificates() {
    let sandbox = Sandbox::new();
    let ran = disturbed(&sandbox, |prove| signal(&sandbox, "INT", &prove.id().to_string()));
    assert_eq!(ran.column("status")[0], "proved");
    assert_eq!(ran.column("reason")[ENTRIES - 1], "interrupted");
    ran.exits(1).notes("the finished certificates are kept");
}
