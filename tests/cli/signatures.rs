//! Signatures, against the real `minisign`.

use crate::package::{packed, unzip};
use crate::support::{DLCERT, Sandbox, installed};
use crate::tampering::Package;

fn with_keys() -> Option<Sandbox> {
    let sandbox = installed("minisign").then(packed)?;
    for name in ["me", "other"] {
        sandbox.run("minisign", &format!("-G -W -p {name}.pub -s {name}.key")).exits(0);
    }
    sandbox.dlcert("pack plant.kyx proofs -o signed.zip --sign me.key").exits(0);
    Some(sandbox)
}

#[test]
fn minisign_and_audit_agree() {
    let Some(sandbox) = with_keys() else { return };
    unzip(&sandbox, "signed.zip", "files");
    sandbox.run("minisign", "-V -m files/MANIFEST.b3 -p me.pub").exits(0);
    sandbox.run("minisign", "-V -m files/MANIFEST.b3 -p other.pub").exits(1);
    let key = sandbox.text("me.pub");
    let [id, bare] = [0, 1].map(|line| key.lines().nth(line).unwrap().rsplit(' ').next().unwrap());
    sandbox.dlcert("audit signed.zip --key me.pub").exits(0).says("signature: verified").says(id);
    sandbox.dlcert(&format!("audit signed.zip --key {bare}")).exits(0).says("signature: verified");
    sandbox.dlcert("audit signed.zip").exits(0).says("signature: NOT VERIFIED");
    sandbox.dlcert("audit signed.zip --key other.pub").exits(1).says("the signature is by key");
    sandbox.dlcert("audit p.zip --key me.pub").exits(1).says("the package is unsigned");
    sandbox.dlcert("pack plant.kyx proofs -o again.zip --sign me.key").exits(0);
    assert!(sandbox.bytes("signed.zip") == sandbox.bytes("again.zip"));
}

#[test]
fn a_signature_that_minisign_adds_later_is_accepted() {
    let Some(sandbox) = with_keys() else { return };
    unzip(&sandbox, "p.zip", "files");
    for (flag, is_legacy) in [("", false), ("-l", true)] {
        sandbox.run("minisign", &format!("-S {flag} -m files/MANIFEST.b3 -s me.key")).exits(0);
        let ran = sandbox.dlcert("audit files --key me.pub").exits(0).says("signature: verified");
        assert_eq!(ran.stdout.contains("legacy signature"), is_legacy);
        let signature = sandbox.bytes("files/MANIFEST.b3.minisig");
        let package = Package::open(&sandbox, "p.zip").with("MANIFEST.b3.minisig", signature);
        package.audit(&sandbox, "--key me.pub").exits(0);
        let changed = package.with("report.html", "").resealed();
        changed.audit(&sandbox, "--key me.pub").exits(1).says("does not fit");
    }
}

#[test]
fn a_signature_lasts_through_unpacking() {
    let Some(sandbox) = with_keys() else { return };
    sandbox.dlcert("audit signed.zip --unpack files").exits(0);
    sandbox.dlcert("audit files --key me.pub").exits(0).says("signature: verified");
}

#[test]
fn no_change_survives_a_signature() {
    let Some(sandbox) = with_keys() else { return };
    let (signed, file) = (Package::open(&sandbox, "signed.zip"), "MANIFEST.b3.minisig");
    for (package, cause) in [
        (signed.clone().with("report.html", "").resealed(), "does not fit"),
        (signed.clone().replacing(file, "evidence package", "approved"), "does not fit"),
        (signed.clone().with(file, "a\nb\nc\nd\n"), "not a minisign signature"),
        (signed.clone().without(file), "missing"),
    ] {
        for flags in ["", "--key me.pub"] {
            package.audit(&sandbox, flags).exits(1).says(file).says(cause);
        }
    }
}

#[test]
fn a_key_with_a_password_is_opened() {
    if !installed("minisign") {
        return;
    }
    let sandbox = Sandbox::with_plant();
    sandbox.run_with_input("minisign", "-G -p me.pub -s me.key", "sesame\nsesame\n").exits(0);
    let pack = |input| {
        sandbox.run_with_input(DLCERT, "pack plant.kyx proofs -o p.zip --sign me.key", input)
    };
    pack("").exits(2).notes("password");
    pack("sesame\n").exits(0);
    sandbox.dlcert("audit p.zip --key me.pub").exits(0);
}

#[test]
fn a_key_with_an_empty_password_signs() {
    if !installed("minisign") {
        return;
    }
    let sandbox = Sandbox::with_plant();
    sandbox.run_with_input("minisign", "-G -p me.pub -s me.key", "\n\n").exits(0);
    sandbox.run_with_input(DLCERT, "pack plant.kyx proofs -o p.zip --sign me.key", "").exits(0);
    sandbox.dlcert("audit p.zip --key me.pub").exits(0).says("signature: verified");
}
