//! `audit` on packages that were changed after packing.

use crate::package::packed;
use crate::support::{Ran, Sandbox};
use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

const MANIFEST: &str = "MANIFEST.b3";
const SPIRAL: &str = "certificates/002-Spiral.dlc";

/// A package's files, to be changed and zipped again.
#[derive(Clone)]
pub struct Package(BTreeMap<String, Vec<u8>>);

impl Package {
    pub fn open(sandbox: &Sandbox, name: &str) -> Package {
        let mut zip = ZipArchive::new(Cursor::new(sandbox.bytes(name))).unwrap();
        let count = zip.len();
        let file = |position| {
            let (mut file, mut bytes) = (zip.by_index(position).unwrap(), Vec::new());
            file.read_to_end(&mut bytes).unwrap();
            (file.name().to_string(), bytes)
        };

        Package((0..count).map(file).collect())
    }

    pub fn with(mut self, path: &str, content: impl Into<Vec<u8>>) -> Package {
        self.0.insert(path.into(), content.into());
        self
    }

    pub fn without(mut self, path: &str) -> Package {
        self.0.remove(path).unwrap();
        self
    }

    pub fn under(self, folder: &str) -> Package {
        Package(
            self.0.into_iter().map(|(path, bytes)| (format!("{folder}{path}"), bytes)).collect(),
        )
    }

    pub fn replacing(self, path: &str, old: &str, new: &str) -> Package {
        let text = String::from_utf8(self.0[path].clone()).unwrap();
        assert!(text.contains(old), "{path} lacks {old:?}");
        self.with(path, text.replace(old, new))
    }

    /// With a manifest that fits the changed files.
    pub fn resealed(self) -> Package {
        let listed = self.0.iter().filter(|(path, _)| !path.starts_with(MANIFEST));
        let lines = listed.map(|(path, bytes)| format!("{}  {path}\n", blake3::hash(bytes)));
        let manifest: String = lines.collect();
        self.with(MANIFEST, manifest)
    }

    fn writer(&self) -> ZipWriter<Cursor<Vec<u8>>> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (path, bytes) in &self.0 {
            zip.start_file(path, SimpleFileOptions::default().compression_level(Some(2))).unwrap();
            zip.write_all(bytes).unwrap();
        }
        zip
    }

    fn zipped(&self) -> Vec<u8> {
        self.writer().finish().unwrap().into_inner()
    }

    pub fn audit(&self, sandbox: &Sandbox, flags: &str) -> Ran {
        sandbox.write("changed.zip", self.zipped());
        sandbox.dlcert(&format!("audit changed.zip {flags}"))
    }
}

#[track_caller]
fn assert_rejected(sandbox: &Sandbox, zip: &[u8], file: &str, cause: &str) {
    sandbox.write("changed.zip", zip);
    let audit = &sandbox.dlcert("audit changed.zip --json").exits(1).rows()[0];
    let fits = |reason: &serde_json::Value| {
        reason["file"].as_str().unwrap_or_default() == file
            && reason["reason"].as_str().unwrap().contains(cause)
    };
    assert!(audit["reasons"].as_array().unwrap().iter().any(fits), "{file}, {cause}: {audit}");
    assert!(audit["status"] == "rejected" && audit["entries"].is_null());
}

#[test]
fn a_change_that_the_manifest_shows_is_named() {
    let sandbox = packed();
    let honest = || Package::open(&sandbox, "p.zip");
    honest().with("certificates/", "").audit(&sandbox, "").exits(0);
    for (package, file, cause) in [
        (honest().with("README.txt", "hello"), "README.txt", "changed"),
        (honest().without(SPIRAL), SPIRAL, "missing"),
        (honest().with("extra.txt", ""), "extra.txt", "added"),
        (honest().with("Report.html", ""), "report.html", "duplicated"),
        (honest().without(MANIFEST), MANIFEST, "missing"),
        (honest().with(MANIFEST, "nonsense"), MANIFEST, "line 1"),
        (honest().with(MANIFEST, honest().0[MANIFEST].repeat(2)), "README.txt", "duplicated"),
    ] {
        assert_rejected(&sandbox, &package.zipped(), file, cause);
    }
}

#[test]
fn a_change_under_a_fitting_manifest_is_named() {
    let sandbox = packed();
    let honest = || Package::open(&sandbox, "p.zip");
    let (model, index, vacuous) =
        ("model/plant.kyx", "package.json", "assumptions/003-Vacuous.cert");
    for (package, file, cause) in [
        (honest().replacing(model, "x < 2", "x < 1"), SPIRAL, "the statement is not that of"),
        (honest().with(model, "/*"), model, "error"),
        (honest().replacing(SPIRAL, "\"2.25\"", "\"2.26\""), SPIRAL, "hash"),
        (honest().with(SPIRAL, sandbox.bytes("wrong.dlc")), SPIRAL, "not the certificate that"),
        (honest().without(SPIRAL), SPIRAL, "missing"),
        (
            honest().with("certificates/9.dlc", honest().0[SPIRAL].clone()),
            "certificates/9.dlc",
            "added",
        ),
        (
            honest().with(vacuous, honest().0["assumptions/002-Spiral.cert"].clone()),
            vacuous,
            "assumptions",
        ),
        (honest().replacing("report.html", "3 of 5", "5 of 5"), "report.html", "changed"),
        (honest().with("coq/Makefile", "all:"), "coq/Makefile", "changed"),
        (honest().with("coq/Extra.v", "Axiom a : False."), "coq/Extra.v", "added"),
        (honest().without("isabelle/ROOT"), "isabelle/ROOT", "missing"),
        (honest().with(index, "{}"), index, "malformed"),
        (
            honest().replacing(index, "\"package_format\": ", "\"package_format\": 9"),
            index,
            "a later dlcert",
        ),
    ] {
        assert_rejected(&sandbox, &package.resealed().zipped(), file, cause);
    }
}

#[test]
fn claiming_another_release_confirms_nothing() {
    let sandbox = packed();
    let older = || {
        Package::open(&sandbox, "p.zip").replacing(
            "package.json",
            "_version\": \"",
            "_version\": \"0.",
        )
    };
    older().resealed().audit(&sandbox, "--strict").exits(0).says("exports and report: confirmed");
    let changed =
        older().replacing("report.html", "3 of 5", "5 of 5").with("coq/Extra.v", "").resealed();
    changed
        .audit(&sandbox, "")
        .exits(0)
        .says("3 proved, 2 with no certificate; 2 files NOT CONFIRMED");
    changed.audit(&sandbox, "--strict").exits(1).says("coq/Extra.v");
    for (package, file, cause) in [
        (older().with("report.html", "all is well"), "report.html", "does not name"),
        (older().with("certificates/9.dlc", ""), "certificates/9.dlc", "added"),
        (
            older().replacing("model/plant.kyx", "x < 2", "x < 1"),
            SPIRAL,
            "the statement is not that of",
        ),
    ] {
        assert_rejected(&sandbox, &package.resealed().zipped(), file, cause);
    }
}

/// Replaces the first `count` occurrences of a name in a zip file's headers.
fn renamed(mut zip: Vec<u8>, old: &str, new: &str, count: usize) -> Vec<u8> {
    for _ in 0..count {
        let at = zip.windows(old.len()).position(|window| window == old.as_bytes()).unwrap();
        zip[at..at + old.len()].copy_from_slice(new.as_bytes());
    }
    zip
}

#[test]
fn a_zip_file_that_is_not_safe_to_unpack_is_refused() {
    let sandbox = packed();
    let honest = || Package::open(&sandbox, "p.zip");
    for path in ["../outside", "/absolute", "coq/../../x", "coq\\x", "C:x", "a//b", "a\nb"] {
        assert_rejected(&sandbox, &honest().with(path, "").zipped(), path, "unsafe path");
    }
    let (twin, whole) = (honest().with("report.htmx", "").zipped(), sandbox.bytes("p.zip"));
    let mut linked = honest().writer();
    linked.add_symlink("link", "..", SimpleFileOptions::default()).unwrap();
    for (zip, file, cause) in [
        (renamed(twin.clone(), "report.htmx", "report.html", 2), "report.html", "duplicated"),
        (renamed(twin, "report.htmx", "report.html", 1), "report.htmx", "two names"),
        (linked.finish().unwrap().into_inner(), "link", "symbolic link"),
        (honest().with("zeros", vec![0; 150 * whole.len()]).zipped(), "zeros", "zip bomb"),
        ([&[b'#'; 100], &whole[..]].concat(), "", "hidden"),
        (whole[..whole.len() / 2].to_vec(), "", "not a readable zip file"),
        (Vec::new(), "", "not a readable zip file"),
    ] {
        assert_rejected(&sandbox, &zip, file, cause);
    }
}

#[test]
fn damage_to_any_byte_is_noticed_or_harmless() {
    let (sandbox, mut random) = (packed(), fastrand::Rng::with_seed(7));
    let (honest, verdict) = (sandbox.bytes("p.zip"), sandbox.dlcert("audit p.zip").stdout);
    for round in 0..60 {
        let mut bytes = honest.clone();
        // The directory at the end is small, and is where most can go wrong.
        let start = if round % 2 == 0 { 0 } else { bytes.len() - 1000 };
        bytes[random.usize(start..honest.len())] ^= 1 << random.u8(..8);
        sandbox.write("p.zip", bytes);
        let ran = sandbox.dlcert("audit p.zip");
        assert!(ran.code == Some(1) || (ran.code == Some(0) && ran.stdout == verdict), "{ran:?}");
    }
}
