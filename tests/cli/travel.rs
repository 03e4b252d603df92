//! Packages of whole projects, and packages that have been unpacked or zipped again.

use crate::package::{packed, unzip};
use crate::projects::with_project;
use crate::support::{Ran, Sandbox, entry, installed};
use crate::tampering::Package;

/// What an audit prints, but for the package's name.
fn verdict(sandbox: &Sandbox, package: &str) -> String {
    let ran = sandbox.dlcert_with("audit --strict", &[package]).exits(0);
    ran.stdout.replace(&format!("valid {package:?}"), "valid")
}

#[test]
fn a_package_holds_a_whole_project() {
    let sandbox = with_project();
    // The same theorem twice, and names that a package's plain paths cannot tell apart.
    sandbox.write("m/Deep/er/b!.kyx", entry("Other", "x^2 >= 0"));
    let twin =
        |hint| entry("Twin", &format!("x = 9 -> [{{x := x + 1;}}*@invariant({hint})] x > 0"));
    sandbox.write("m/twins.kyx", twin("x > 1") + &twin("x > 2") + &twin("x > 2"));
    sandbox.dlcert("prove m -o out").exits(0);
    sandbox.dlcert("pack m out -o p.zip").exits(0).says("7 entries, 7 proved");
    let ran = sandbox.dlcert("audit p.zip --require-all --strict --json --unpack files").exits(0);
    let models = ran.rows()[0]["models"].as_array().unwrap().clone();
    let names: Vec<_> = models.iter().map(|model| model["model"].as_str().unwrap()).collect();
    assert_eq!(names, ["Deep/er/b!.kyx", "a.kyx", "deep/er/b.KYX", "twins.kyx"]);
    assert_eq!(sandbox.names("files/model/Deep/er"), ["b-2.kyx", "b.kyx"]);
    sandbox.dlcert("check files/certificates --model files/model --require-all").exits(0);
    std::fs::rename(sandbox.path("m"), sandbox.path("moved")).unwrap();
    sandbox.dlcert("pack ./moved/ files/certificates -o q.zip").exits(0);
    assert!(sandbox.bytes("p.zip") == sandbox.bytes("q.zip"));
    let changed =
        Package::open(&sandbox, "p.zip").replacing("model/Deep/er/b-2.kyx", "y > 2", "y > 3");
    changed.resealed().audit(&sandbox, "").exits(1).says("+ y > 3 -> y > 0");
}

#[test]
fn an_unpacked_package_audits_the_same() {
    let sandbox = packed();
    unzip(&sandbox, "p.zip", "mail/Evidence (1)");
    sandbox.dlcert("audit p.zip --unpack fresh").exits(0);
    sandbox.write("mail/.DS_Store", "");
    for folder in ["mail", "mail/Evidence (1)", "fresh"] {
        assert_eq!(verdict(&sandbox, folder), verdict(&sandbox, "p.zip"));
    }
    for added in ["mail/note.txt", "mail/Evidence (1)/coq/.x.v", "mail/Evidence (1)/._a.dlc"] {
        sandbox.write(added, "");
        sandbox.dlcert("audit mail").exits(1).says("added");
        std::fs::remove_file(sandbox.path(added)).unwrap();
    }
    sandbox.dlcert("audit proofs").exits(1).says("\"MANIFEST.b3\": missing");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("..", sandbox.path("fresh/link")).unwrap();
        sandbox.dlcert("audit fresh").exits(1).says("symbolic link");
    }
}

#[test]
fn a_package_that_was_zipped_again_audits_the_same() {
    let sandbox = packed();
    let again = || {
        (Package::open(&sandbox, "p.zip").under("Pr\u{fc}fung 2/"))
            .with("Pr\u{fc}fung 2/", "")
            .with("Pr\u{fc}fung 2/coq/.DS_Store", "Bud1")
            .with("__MACOSX/Pr\u{fc}fung 2/._report.html", [0, 5, 0x16, 7])
    };
    again().audit(&sandbox, "").exits(0).notes("passed over 2 files");
    assert_eq!(verdict(&sandbox, "changed.zip"), verdict(&sandbox, "p.zip"));
    for added in
        ["report.html", "__MACOSX/Safe.dlc", "Pr\u{fc}fung 2/certificates/x y.dlc", "b/MANIFEST.b3"]
    {
        again().with(added, "").audit(&sandbox, "").exits(1).says("added");
    }
    if installed("zip") {
        unzip(&sandbox, "p.zip", "\u{fc}ber all");
        Ran::of(sandbox.command("zip", "-qr real.zip").arg("\u{fc}ber all")).exits(0);
        assert_eq!(verdict(&sandbox, "real.zip"), verdict(&sandbox, "p.zip"));
    }
}
