//! Exporting a folder, and having a real Isabelle check it.

use crate::support::{Ran, Sandbox, names_in};
use std::path::Path;
use std::process::Command;

/// The path of every file under a folder, from that folder and in order.
pub fn files_under(folder: &Path) -> Vec<String> {
    let within = |name: String| match folder.join(&name) {
        inner if inner.is_dir() => {
            files_under(&inner).iter().map(|rest| format!("{name}/{rest}")).collect()
        }
        _ => vec![name],
    };
    names_in(folder).into_iter().flat_map(within).collect()
}

/// One of the two kinds of export.
#[derive(Clone, Copy)]
pub struct Mode {
    pub folder: &'static str,
    flags: &'static str,
    /// As an ML list.
    oracles: &'static str,
}

pub const EVAL: Mode =
    Mode { folder: "eval", flags: "", oracles: r#"["Code_Generator.holds_by_evaluation"]"# };
pub const NO_EVAL: Mode = Mode { folder: "no-eval", flags: "--no-eval", oracles: "[]" };

impl Mode {
    /// Exports the certificates in `proofs`.
    pub fn export(self, sandbox: &Sandbox) {
        sandbox
            .dlcert(&format!("export --to isabelle {} proofs -o {}", self.flags, self.folder))
            .exits(0);
    }

    /// Makes each exported theory fail unless its theorem has exactly this mode's oracles, since
    /// `isabelle build` does not show what `thm_oracles` prints. An oracle that HOL's own theorems
    /// have, as they do if it was built with `skip_proofs`, is not counted.
    pub fn assert_oracles(self, sandbox: &Sandbox) {
        for name in sandbox.names(&format!("{}/Proofs", self.folder)) {
            let path = format!("{}/Proofs/{name}", self.folder);
            let text = sandbox.text(&path);
            let (before, rest) = text.rsplit_once("\nthm_oracles ").unwrap();
            let (theorem, after) = rest.split_once('\n').unwrap();
            let oracles =
                |theorem| format!("(map (#1 o #1) (Thm_Deps.all_oracles @{{thms {theorem}}}))");
            let found = format!("subtract (op =) {} {}", oracles("MVT"), oracles(theorem));
            let assertion = format!("@{{assert}} (distinct (op =) ({found}) = {})", self.oracles);
            sandbox.write(&path, format!("{before}\nML \\<open>{assertion}\\<close>\n{after}"));
        }
    }
}

/// The words of a command that checks the folder given after them.
pub struct Isabelle(Vec<String>);

impl Isabelle {
    /// Its absence is no failure even in CI, since Debian has no Isabelle.
    pub fn find() -> Option<Isabelle> {
        let line = std::env::var("DLCERT_ISABELLE_CHECK").ok().filter(|line| !line.is_empty());
        let installed = || Command::new("isabelle").arg("version").output().is_ok();
        let Some(line) = line.or_else(|| installed().then(|| "isabelle build -D".into())) else {
            eprintln!("skipped: isabelle is not on the PATH, and DLCERT_ISABELLE_CHECK is not set");
            return None;
        };
        Some(Isabelle(line.split_whitespace().map(String::from).collect()))
    }

    pub fn check(&self, sandbox: &Sandbox, mode: Mode) -> Ran {
        // Two builds at once would both write the heap of the library's session.
        static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
        let _turn = TURN.lock();
        Ran::of(Command::new(&self.0[0]).args(&self.0[1..]).arg(sandbox.path(mode.folder)))
    }

    /// Requires that it accepts the export, with the mode's oracles and no others.
    pub fn accepts(&self, sandbox: &Sandbox, mode: Mode) {
        mode.assert_oracles(sandbox);
        self.check(sandbox, mode).exits(0);
    }
}
