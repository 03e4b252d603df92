//! Help, completions, wrong calls and closed pipes.

use crate::support::{DLCERT, PLANT, Ran, Sandbox, project};

fn commands(sandbox: &Sandbox) -> Vec<String> {
    let help = sandbox.dlcert("--help").exits(0).stdout;
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names =
        lines.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    names.map(String::from).collect()
}

#[test]
fn every_command_has_an_example_a_completion_and_its_flags_in_the_manual() {
    let sandbox = Sandbox::new();
    let manual = std::fs::read_to_string(project("docs/commands.md")).unwrap();
    let script = sandbox.dlcert("completions fish").exits(0).stdout;
    let commands = commands(&sandbox);
    assert!(commands.contains(&"audit".into()));
    for command in commands {
        let help = sandbox
            .dlcert(&format!("{command} -h"))
            .exits(0)
            .says(&format!("\n  dlcert {command} "));
        assert!(script.contains(&format!("-a \"{command}\"")), "{command} has no completion");
        let words = help.stdout.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
        for flag in words.filter(|word| word.starts_with("--") && *word != "--help") {
            assert!(manual.contains(flag), "the manual lacks {command} {flag}");
        }
    }
}

#[test]
fn a_wrong_call_names_its_cause() {
    let sandbox = Sandbox::with_plant();
    sandbox.write("broken.kyx", "ArchiveEntry \"e\" /* no end");
    sandbox.write("empty/notes.txt", "");
    for (call, cause) in [
        ("prove", "<MODEL>"),
        ("prove absent.kyx", "cannot read \"absent.kyx\""),
        ("prove broken.kyx", "broken.kyx:1:"),
        ("prove plant.kyx --timeout 0", "a positive number"),
        ("prove plant.kyx --jobs 0", "--jobs"),
        ("prove plant.kyx -o plant.kyx", "cannot make the folder"),
        ("prove empty", "holds no model"),
        ("prove plant.kyx --shard 3/2", "K from 1 to N"),
        ("prove plant.kyx --junit plant.kyx", "one of the inputs"),
        ("prove plant.kyx --junit proofs", "it is a folder"),
        ("prove plant.kyx --property x>0", "only to a SpaceEx model"),
        ("list wrong.dlc", "a model is a .kyx, .xml or .smt2 file"),
        ("check absent.dlc", "cannot read \"absent.dlc\""),
        ("check empty", "holds no .dlc file"),
        ("export --to lean proofs -o out", "possible values"),
        ("pack plant.kyx proofs -o plant.kyx", "one of the inputs"),
        ("pack plant.kyx proofs -o p.zip --sign plant.kyx", "not a minisign secret key"),
        ("audit absent.zip", "cannot read \"absent.zip\""),
        ("audit p.zip --key plant.kyx", "not a minisign public key"),
        ("audit p.zip --unpack proofs", "not empty"),
    ] {
        assert!(
            sandbox
                .dlcert(call)
                .exits(2)
                .notes(cause)
                .stdout
                .lines()
                .all(|l| !l.starts_with("valid"))
        );
    }
    assert_eq!(sandbox.text("plant.kyx"), PLANT);
}

#[test]
fn a_closed_pipe_changes_no_exit_code() {
    let sandbox = Sandbox::with_plant();
    for (call, code) in [
        ("list plant.kyx", 0),
        ("prove plant.kyx --entry Vacuous", 0),
        ("show proofs --steps", 0),
        ("check wrong.dlc --model plant.kyx", 1),
        ("completions bash", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = sandbox.command(DLCERT, call);
        Ran::of(command.stdout(writer.try_clone().unwrap()).stderr(writer)).exits(code);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn results_that_cannot_be_written_are_an_error() {
    let (sandbox, full) = (Sandbox::with_plant(), std::fs::File::create("/dev/full").unwrap());
    Ran::of(sandbox.command(DLCERT, "check proofs").stdout(full)).exits(2).notes("cannot print");
}
