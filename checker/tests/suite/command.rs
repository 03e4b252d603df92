//! The `dlcheck` binary.

use crate::reading::holding;
use crate::support::{certificate, items, text};
use std::path::Path;
use std::process::Command;

/// The exit code, standard output and standard error.
fn dlcheck(folder: &Path, arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_dlcheck"))
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    folder
}

#[test]
fn it_prints_what_it_checked() {
    let good = holding("`x>0`");
    let checked = dlcheck::check(good.as_bytes(), &dlcheck::Limits::default()).unwrap();
    let (statement, whole) = (checked.certificate().statement.hash(), checked.certificate().hash);
    let expected = format!(
        "valid \"a.dlc\"\n  entry: \"e\"\n  logic: dL\n  proves: true | x > 0\n  statement hash: {statement}\n  certificate hash: {whole}\n"
    );
    assert_eq!(
        dlcheck(folder_with(&[("a.dlc", &good)]).path(), &["a.dlc"]),
        (0, expected, String::new())
    );
}

#[test]
fn the_deepest_formula_allowed_is_checked_and_printed() {
    let build = || holding(&format!("`{}true`", "!".repeat(1_998)));
    let deep =
        std::thread::Builder::new().stack_size(1 << 26).spawn(build).unwrap().join().unwrap();
    let (code, output, _) = dlcheck(folder_with(&[("a.dlc", &deep)]).path(), &["a.dlc"]);
    assert_eq!((code, output.matches('!').count()), (0, 1_998));
}

#[test]
fn a_refutation_says_so_and_a_name_stays_on_its_line() {
    let step = "[(step [`false`] [] [] decompose left `false`)] decompose right `!false`";
    for (state, shown) in [("", "false in every state"), ("`x=1`", "false where: x = 1")] {
        let mut root = items(&format!(r#"refutes "e" `false` (step [{state}] [`!false`] {step})"#));
        root[1] = text("e\n  proves: \u{202e}\u{1b}");
        let (code, output, _) =
            dlcheck(folder_with(&[("a.dlc", &certificate("dL", root))]).path(), &["."]);
        assert_eq!(code, 0);
        assert!(output.contains(&format!("\n  REFUTES: false\n  {shown}\n")), "{output}");
        assert!(output.is_ascii() && !output.contains("\n  proves") && !output.contains('\u{1b}'));
    }
}

#[test]
#[rustfmt::skip]
fn the_exit_code_is_that_of_the_worst_file() {
    let folder = folder_with(&[("a.dlc", "junk"), ("b.dlc", &holding("`x>0`")), ("notes.txt", "")]);
    std::fs::create_dir(folder.path().join("empty")).unwrap();
    for (arguments, code, output, error) in [
        (&["."][..], 1, "line 1: not a dlcert certificate\nvalid \"./b.dlc\"", ""),
        (&["missing.dlc", "b.dlc"], 2, "valid", "cannot read \"missing.dlc\""),
        (&["empty"], 2, "", "holds no .dlc file"),
        (&[], 2, "", "no certificate given"),
        (&["--fast", "b.dlc"], 2, "", "unknown flag"),
        (&["b.dlc", "--max-work"], 2, "", "--max-work needs a number"),
        (&["--max-nesting", "1", "b.dlc"], 1, "over the limit --max-nesting 1", ""),
        (&["--max-file-bytes", "20", "b.dlc"], 1, "over the limit --max-file-bytes 20", ""),
        (&["--help"], 0, "--max-digits N (default 20000)", ""),
        (&["--version"], 0, "dlcheck 0.", ""),
    ] {
        let (found, out, err) = dlcheck(folder.path(), arguments);
        assert!(found == code && out.contains(output) && err.contains(error), "{arguments:?}: {found} {out} {err}");
        assert!(!out.contains("notes.txt"));
    }
}
