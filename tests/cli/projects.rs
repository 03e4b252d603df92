//! Folders of models, and runs that share a folder of certificates.

use crate::support::{DLCERT, Ran, Sandbox, entry, project};
use std::process::Stdio;

/// Two files with an entry `Safe` each, at different depths, among files that are no models.
pub fn with_project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("m/a.kyx", entry("Safe", "x > 1 -> x > 0") + &entry("Other", "x^2 >= 0"));
    sandbox.write("m/deep/er/b.KYX", entry("Safe", "y > 2 -> y > 0"));
    for other in ["m/notes.txt", "m/results.xml", "m/.git/c.kyx", "m/._a.kyx"] {
        sandbox.write(other, "<testsuites/>");
    }
    sandbox
}

fn numbered(count: usize, variable: &str) -> String {
    (0..count).map(|n| entry(&format!("e{n}"), &format!("{variable}^2 + {n} >= 0"))).collect()
}

#[test]
fn a_folder_stands_for_every_model_in_it() {
    let sandbox = with_project();
    for extension in ["xml", "cfg"] {
        let text = std::fs::read(project(&format!("corpus/automata/thermostat.{extension}")));
        sandbox.write(&format!("m/room.{extension}"), text.unwrap());
    }
    #[cfg(unix)]
    for (target, link) in [("..", "m/deep/up"), ("nowhere", "m/.#a.kyx"), ("a.kyx", "m/same.kyx")] {
        std::os::unix::fs::symlink(target, sandbox.path(link)).unwrap();
    }
    let listed = sandbox.dlcert("list m m/a.kyx --json").exits(0);
    assert_eq!(listed.column("model"), ["m/a.kyx", "m/a.kyx", "m/deep/er/b.KYX", "m/room.xml"]);
    sandbox.dlcert("prove m -o out").exits(0).says("proved \"Safe\" in \"m/deep/er/b.KYX\"");
    assert_eq!(sandbox.names("out"), ["Other.dlc", "Safe-2.dlc", "Safe.dlc", "room.dlc"]);
    sandbox.dlcert("check out --model m --require-all").exits(0).notes("4 valid");
    sandbox.dlcert("bench m --entry Safe").exits(0).notes("2 entries: 2 proved");
}

#[test]
fn every_entry_can_be_required() {
    let sandbox = with_project();
    sandbox.dlcert("prove m/a.kyx -o out").exits(0);
    sandbox.dlcert("check out --model m").exits(0);
    let all = "check out --model m --require-all --allow-refutations";
    sandbox.dlcert(all).exits(1).notes("\"Safe\" in \"m/deep/er/b.KYX\" is not proved");
    sandbox.write("m/deep/er/b.KYX", entry("Safe", "y > 0"));
    sandbox.dlcert("prove m -o out").exits(1);
    sandbox.dlcert(all).exits(1).notes("3 valid").notes("is not proved");
}

#[test]
fn a_broken_file_holds_up_no_other_and_loses_nothing() {
    let sandbox = with_project();
    sandbox.dlcert("prove m -o out").exits(0);
    for broken in ["/* no end", "ArchiveEntry \"New\" /* no end"] {
        sandbox.write("m/a.kyx", broken);
        let ran = sandbox.dlcert("prove m -o out --prune").exits(2).notes("m/a.kyx:1:");
        ran.says("certificate: out/Safe-2.dlc");
        assert_eq!(sandbox.names("out").len(), 3);
        std::fs::remove_dir_all(sandbox.path("out/.dlcert")).unwrap();
    }
    sandbox.write("m/a.kyx", "/*");
    sandbox.dlcert("check out --model m").exits(2).notes("1 model cannot be read");
}

#[test]
fn namesakes_in_one_file_get_a_warning_and_a_certificate_each() {
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", entry("e", "x = x") + &entry("e", "y = y"));
    for cached in ["2 proved in", "(2 cached)"] {
        let ran = sandbox.dlcert("prove m.kyx -o out").exits(0).notes(cached);
        ran.notes("m.kyx:5:1: warning: the entry on line 1 is also named \"e\"");
    }
    sandbox.dlcert("check out --model m.kyx --require-all").exits(0);
}

#[test]
fn runs_into_one_folder_lose_nothing_in_turn_or_at_once() {
    let sandbox = Sandbox::new();
    sandbox.write("m/a.kyx", numbered(60, "x"));
    sandbox.write("m/b.kyx", numbered(60, "y"));
    let start = |call: &str| {
        let mut command = sandbox.command(DLCERT, call);
        command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    };
    let runs = ["prove m/a.kyx -o together", "prove m/b.kyx -o together"].map(start);
    assert!(runs.into_iter().all(|mut run| run.wait().unwrap().success()));
    sandbox.dlcert("prove m/a.kyx -o apart").exits(0);
    assert!(!sandbox.dlcert("prove m/b.kyx -o apart --prune").exits(0).stderr.contains("gone"));
    for folder in ["together", "apart"] {
        sandbox.dlcert(&format!("check {folder} --model m --require-all")).exits(0);
        sandbox.dlcert(&format!("prove m -o {folder}")).exits(0).notes("(120 cached)");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_folder_that_cannot_be_written_fails_before_any_search() {
    // Not even root may make a file there.
    let ran =
        with_project().dlcert("prove m -o /proc").exits(2).notes("cannot write to the folder");
    assert_eq!(ran.stdout, "");
}

#[test]
fn certificates_of_entries_that_are_gone_are_named_and_can_be_pruned() {
    let sandbox = with_project();
    sandbox.dlcert("prove m -o out").exits(0);
    assert!(!sandbox.dlcert("prove m -o out --entry Other --prune").stderr.contains("gone"));
    sandbox.write("m/a.kyx", entry("Safe", "x > 1 -> x > 0"));
    std::fs::remove_dir_all(sandbox.path("m/deep")).unwrap();
    let ran = sandbox.dlcert("prove m -o out").exits(0).notes("\"Other\" is gone");
    ran.notes("--prune deletes \"out/Safe-2.dlc\"");
    assert_eq!(sandbox.names("out").len(), 3);
    sandbox.dlcert("prove m -o out --prune").exits(0).notes("deleted \"out/Other.dlc\"");
    assert_eq!(sandbox.names("out"), ["Safe.dlc"]);
}

#[test]
fn shards_share_out_the_entries_and_their_folders_merge() {
    let sandbox = Sandbox::new();
    sandbox.write("m/a.kyx", numbered(4, "x"));
    sandbox.write("m/b.kyx", numbered(3, "y"));
    let shard = |k| sandbox.dlcert(&format!("prove m -o out{k} --json --shard {k}/3")).exits(0);
    assert_eq!([1, 2, 3].map(shard).map(|ran| ran.rows().len()), [3, 2, 2]);
    for folder in ["out1", "out2", "out3"] {
        for name in sandbox.names(folder) {
            sandbox.write(&format!("all/{name}"), sandbox.bytes(&format!("{folder}/{name}")));
        }
    }
    sandbox.dlcert("check all --model m --require-all").exits(0).notes("7 valid");
    sandbox.dlcert("prove m -o all").exits(0).notes("(7 cached)");
    sandbox.dlcert("prove m -o none --shard 9/9").exits(0).notes("0 entries in");
}

#[test]
fn junit_xml_has_a_case_for_each_entry_and_broken_file() {
    let sandbox = Sandbox::new();
    let entries = [("<a> & \u{1b}'", "x = x"), ("false", "x < 1"), ("typo", "z > 0")];
    sandbox.write("m/a.kyx", entries.map(|(name, problem)| entry(name, problem)).concat());
    sandbox.write("m/b.kyx", "/*");
    Ran::of(&mut sandbox.command(DLCERT, "prove m --junit reports/r.xml")).exits(2);
    let text = sandbox.text("reports/r.xml");
    let document = roxmltree::Document::parse(&text).unwrap();
    let totals =
        ["tests", "failures", "errors"].map(|name| document.root_element().attribute(name));
    assert_eq!(totals, [Some("4"), Some("1"), Some("2")]);
    let cases: Vec<_> = (document.descendants().filter(|node| node.has_tag_name("testcase")))
        .map(|case| {
            let [model, name] = ["classname", "name"].map(|field| case.attribute(field).unwrap());
            [model, name, case.first_element_child().unwrap().tag_name().name()]
        })
        .collect();
    let expected = [
        ["m/a.kyx", "<a> & \\u{1b}'", "system-out"],
        ["m/a.kyx", "false", "failure"],
        ["m/a.kyx", "typo", "error"],
        ["m/b.kyx", "m/b.kyx", "error"],
    ];
    assert_eq!(cases, expected);
    assert!(text.contains("message=\"refuted: false where x = "));
}
