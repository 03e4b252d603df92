//! The tutorial, followed block by block.

use crate::support::{DLCERT, Ran, Sandbox, installed, project};
use std::path::Path;

#[test]
fn every_command_of_the_tutorial_does_what_it_says() {
    if !installed("minisign") {
        return;
    }
    let sandbox = Sandbox::new();
    let tutorial = std::fs::read_to_string(project("docs/tutorial.md")).unwrap();
    for block in tutorial.split("```").skip(1).step_by(2) {
        let (label, body) = block.split_once('\n').unwrap();
        let old = |file| std::fs::read_to_string(sandbox.path(file)).unwrap_or_default();
        match label.split_once(' ').unwrap_or((label, "")) {
            ("kyx", file) => sandbox.write(file, old(file) + body),
            ("diff", file) => {
                let (removed, added) = body[1..].split_once("\n+").unwrap();
                assert_eq!(old(file).matches(removed).count(), 1, "{removed}");
                sandbox.write(file, old(file).replace(removed, added.trim_end()));
            }
            ("console", _) => {
                format!("\n{body}").split("\n$ ").skip(1).for_each(|step| run(&sandbox, step));
            }
            _ => panic!("no way to follow a block of {label:?}"),
        }
    }
    assert!(sandbox.text("evidence/report.html").contains("REQ-3: the cart moves"));
}

/// A command, and lines that its output has in this order.
fn run(sandbox: &Sandbox, step: &str) {
    let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
    let code = command.split_once("# exit code ").map_or(0, |(_, code)| code.parse().unwrap());
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let folders = [Path::new(DLCERT).parent().unwrap().into()].into_iter();
    let path = std::env::join_paths(folders.chain(std::env::split_paths(&inherited))).unwrap();
    let mut shell = sandbox.command("sh", "-c");
    let ran = Ran::of(shell.arg(format!("exec 2>&1; {command}")).env("PATH", path)).exits(code);
    let mut printed = ran.stdout.lines();
    for line in expected.lines() {
        assert!(printed.any(|one| fits(one, line)), "{command}: no {line:?} in\n{}", ran.stdout);
    }
}

/// `...` in a pattern stands for any text.
fn fits(line: &str, pattern: &str) -> bool {
    let Some((start, more)) = pattern.split_once("...") else { return line == pattern };
    line.strip_prefix(start).is_some_and(|rest| {
        (0..=rest.len()).any(|skipped| rest.get(skipped..).is_some_and(|rest| fits(rest, more)))
    })
}
