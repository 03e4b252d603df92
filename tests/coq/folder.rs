//! Exports with their library already compiled, and what Coq may say that a theorem assumes.

use crate::support::{DLCERT, Ran, Sandbox, installed};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::SystemTime;

/// The axioms that come with the standard library's real numbers.
pub const REAL_AXIOMS: [&str; 4] =
    ["sig_forall_dec", "sig_not_dec", "functional_extensionality_dep", "classic"];
/// The standard library's axiom of choice, which only QdL's slots need.
pub const CHOICE: &str = "constructive_indefinite_description";

pub fn has_coq() -> bool {
    installed("coqc") && installed("make")
}

/// Every file under a folder that has this extension.
pub fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for item in fs::read_dir(folder).unwrap() {
        let path = item.unwrap().path();
        if path.is_dir() {
            found.extend(files_in(&path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
    found.sort();
    found
}

/// An export whose library is compiled once for all tests. `make` keeps it up to date.
pub static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("coq-library");
    let certificates = crate::support::project("corpus/basics/rotation");
    Ran::of(Command::new(DLCERT).args(["export", "--to", "coq", &certificates, "-o"]).arg(&folder))
        .exits(0);
    Ran::of(Command::new("make").args(["-j2", "library"]).current_dir(&folder)).exits(0);
    folder
});

impl Sandbox {
    /// Exports the certificates in `proofs` to `export`, with the library compiled.
    pub fn export(&self) {
        self.dlcert("export --to coq proofs -o export").exits(0);
        let now = SystemTime::now();
        for compiled in files_in(&LIBRARY.join("DL"), "vo") {
            let copy = self.path("export").join(compiled.strip_prefix(&*LIBRARY).unwrap());
            fs::copy(&compiled, &copy).unwrap();
            fs::File::options().write(true).open(copy).unwrap().set_modified(now).unwrap();
        }
    }

    pub fn make(&self) -> Ran {
        self.run("make", "-j2 -C export")
    }

    /// The exported theories' names.
    pub fn theories(&self) -> Vec<String> {
        let names = self.names("export/Proofs");
        names.iter().filter_map(|name| Some(name.strip_suffix(".v")?.into())).collect()
    }

    /// Makes one theory of all, each in a module, and prints their assumptions together. Loading
    /// the library and `Print Assumptions` take most of the time of a small theory.
    pub fn merge_theories(&self) {
        let (mut imports, mut modules, mut theorems) = (Vec::new(), String::new(), String::new());
        for name in self.theories() {
            modules += &format!("Module {name}.\n");
            for line in self.text(&format!("export/Proofs/{name}.v")).lines() {
                if let Some(theorem) = line.strip_prefix("Print Assumptions ") {
                    theorems += &format!("let _ := {name}.{} in\n", theorem.trim_end_matches('.'));
                } else if line.starts_with("From ") {
                    imports.push(format!("{line}\n"));
                } else {
                    modules += &format!("{line}\n");
                }
            }
            modules += &format!("End {name}.\n");
        }
        imports.sort();
        imports.dedup();
        let all = format!("Definition theorems := {theorems} I.\nPrint Assumptions theorems.\n");
        self.write("export/Proofs/Merged_theories.v", imports.concat() + &modules + &all);
    }

    /// Exports the certificates in `proofs` and requires Coq to accept them all.
    pub fn check_all(&self, count: usize) {
        self.export();
        assert_eq!(self.theories().len(), count);
        self.merge_theories();
        let made = self.run("make", "-C export Proofs/Merged_theories.report").exits(0);
        let has_slots =
            self.text("export/Proofs/Merged_theories.v").contains("slots_obligation_sound");
        let allowed = REAL_AXIOMS.into_iter().chain(has_slots.then_some(CHOICE));
        assert_axioms(&made.stdout, 1, &Vec::from_iter(allowed));
    }
}

/// The output holds this many lists of axioms, with only those of reals and primitive integers.
pub fn assert_standard_axioms(output: &str, count: usize) {
    assert_axioms(output, count, &REAL_AXIOMS);
}

fn assert_axioms(output: &str, count: usize, allowed: &[&str]) {
    let lists: Vec<&str> = output.split("Axioms:\n").skip(1).collect();
    assert_eq!(lists.len(), count, "{output}");
    for list in lists {
        // A name stands alone on its line or before a colon; its type may go on, indented.
        let entries = list.lines().filter(|line| !line.starts_with(' '));
        let names: Vec<&str> = entries
            .map(|line| line.split(" : ").next().unwrap())
            .take_while(|name| !name.contains(' '))
            .collect();
        assert!(!names.is_empty(), "{list}");
        for name in names {
            let (module, short) = name.rsplit_once('.').unwrap_or(("", name));
            let is_standard = module.contains("int63") || module.contains("Int63");
            assert!(is_standard || allowed.contains(&short), "{name} is assumed");
        }
    }
}
