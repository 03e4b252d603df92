//! `released` holds a model, and what release 0.1.0 wrote and printed for it.

use serde_json::Value;
use std::fs::File;
use std::path::PathBuf;
use std::process::Command;

fn released(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/compatibility/released").join(name)
}

fn dlcert(line: &str, more: &[PathBuf]) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dlcert"));
    let output =
        command.current_dir(released("")).args(line.split(' ')).args(more).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

/// A later release may add fields to an object, but may neither drop nor change one.
fn assert_extends(now: &Value, then: &Value) {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            for (key, value) in then {
                assert_extends(
                    now.get(key).unwrap_or_else(|| panic!("no {key} in {now:?}")),
                    value,
                );
            }
        }
        (Value::Array(now), Value::Array(then)) if now.len() == then.len() => {
            now.iter().zip(then).for_each(|(now, then)| assert_extends(now, then));
        }
        _ => assert_eq!(now, then),
    }
}

fn rows(text: &str) -> Value {
    text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()).collect()
}

fn released_rows(name: &str) -> Value {
    rows(&std::fs::read_to_string(released(name)).unwrap())
}

#[test]
fn certificates_of_every_logic_are_accepted_with_the_same_hashes() {
    let (code, output) =
        dlcert("check certificates --model model.kyx --allow-refutations --json", &[]);
    assert_eq!(code, Some(0), "{output}");
    assert_extends(&rows(&output), &released_rows("check.jsonl"));
    for logic in dlcheck::logics::Logic::ALL.iter().map(|it| it.name()).take(5).chain(["dL"]) {
        assert!(output.contains(&format!("\"logic\":\"{logic}\"")), "{logic}");
    }
}

#[test]
fn certificates_are_shown_and_exported() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(dlcert("show certificates", &[]).0, Some(0));
    for target in ["coq", "isabelle", "smtlib", "json"] {
        let output = [folder.path().join(target)];
        assert_eq!(dlcert(&format!("export certificates --to {target} -o"), &output).0, Some(0));
        assert!(output[0].read_dir().unwrap().count() > 1, "{target}");
    }
}

#[test]
fn a_json_proof_gives_the_same_certificate() {
    let folder = tempfile::tempdir().unwrap();
    let output = [folder.path().join("proof.dlc")];
    assert_eq!(dlcert("import proof.json -o", &output).0, Some(0));
    assert!(
        std::fs::read(&output[0]).unwrap()
            == std::fs::read(released("certificates/dL.dlc")).unwrap()
    );
}

#[test]
fn a_signed_package_opens_whole() {
    let folder = tempfile::tempdir().unwrap();
    let (code, output) = dlcert(
        "audit package.zip --key key.pub --allow-refutations --json --unpack",
        &[folder.path().join("files")],
    );
    let mut expected = released_rows("audit.jsonl");
    // Only the build that made a package can confirm its exports and its report.
    for row in expected.as_array_mut().unwrap() {
        row.as_object_mut().unwrap().remove("unconfirmed");
    }
    assert_eq!(code, Some(0), "{output}");
    assert_extends(&rows(&output), &expected);
    let unpacked = |name: &str| std::fs::read(folder.path().join("files").join(name)).unwrap();
    let mut package = zip::ZipArchive::new(File::open(released("package.zip")).unwrap()).unwrap();
    let evidence = package.file_names().filter(|it| it.ends_with(".dlc") || it.ends_with(".kyx"));
    let evidence: Vec<String> = evidence.map(String::from).collect();
    assert!(evidence.len() > 7);
    for name in evidence {
        let bytes = std::io::read_to_string(package.by_name(&name).unwrap()).unwrap();
        assert!(unpacked(&name) == bytes.as_bytes(), "{name}");
    }
}
