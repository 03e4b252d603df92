//! A scratch folder to run programs in, and checks on what they print.

use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use tempfile::TempDir;

pub const DLCERT: &str = env!("CARGO_BIN_EXE_dlcert");
pub const PLANT: &str = include_str!("../fixtures/plant.kyx");

/// A path in the checkout.
pub fn project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// An archive entry about the variables `x` and `y`.
pub fn entry(name: &str, problem: &str) -> String {
    format!(
        "ArchiveEntry \"{name}\"\nProgramVariables Real x, y; End.\nProblem {problem} End.\nEnd.\n"
    )
}

/// Whether a test can go on. In CI, nothing that a test needs may be absent.
pub fn require(what: &str, is_present: bool) -> bool {
    if !is_present {
        assert!(std::env::var("CI").as_deref() != Ok("true"), "{what} is needed in CI");
        eprintln!("skipped: {what} is absent");
    }
    is_present
}

pub fn installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    require(program, std::env::split_paths(&path).any(|folder| folder.join(program).is_file()))
}

/// The checker's own program, which `cargo test --workspace` builds beside `dlcert`.
pub fn dlcheck() -> Option<String> {
    let path = Path::new(DLCERT).with_file_name(format!("dlcheck{}", std::env::consts::EXE_SUFFIX));
    require("dlcheck", path.is_file()).then(|| path.to_string_lossy().into())
}

/// The names in a folder that are not hidden, sorted.
pub fn names_in(folder: impl AsRef<Path>) -> Vec<String> {
    let items = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        items.map(|item| item.unwrap().file_name().into_string().unwrap()).collect();
    names.retain(|name| !name.starts_with('.'));
    names.sort();
    names
}

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Sandbox {
        Sandbox(tempfile::tempdir().unwrap())
    }

    /// Holds `plant.kyx`, its three proofs in `proofs`, and the refutation `wrong.dlc`.
    pub fn with_plant() -> Sandbox {
        static CERTIFICATES: LazyLock<Vec<(String, Vec<u8>)>> = LazyLock::new(|| {
            let sandbox = Sandbox::new();
            sandbox.write("plant.kyx", PLANT);
            sandbox.dlcert("prove plant.kyx -o proofs").exits(1).notes("3 proved, 1 refuted");
            let copy = |name: String| {
                let path = format!("proofs/{name}");
                let bytes = sandbox.bytes(&path);
                (if name.contains("refutation") { "wrong.dlc".into() } else { path }, bytes)
            };
            sandbox.names("proofs").into_iter().map(copy).collect()
        });
        let sandbox = Sandbox::new();
        sandbox.write("plant.kyx", PLANT);
        CERTIFICATES.iter().for_each(|(path, bytes)| sandbox.write(path, bytes));
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        names_in(self.path(folder))
    }

    /// A command whose arguments are the words of `line`.
    pub fn command(&self, program: &str, line: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).args(line.split_whitespace());
        command
    }

    pub fn run(&self, program: &str, line: &str) -> Ran {
        Ran::of(&mut self.command(program, line))
    }

    pub fn dlcert(&self, line: &str) -> Ran {
        self.run(DLCERT, line)
    }

    /// For arguments that may hold spaces.
    pub fn dlcert_with(&self, line: &str, more: &[&str]) -> Ran {
        Ran::of(self.command(DLCERT, line).args(more))
    }

    pub fn run_with_input(&self, program: &str, line: &str, input: &str) -> Ran {
        self.write("input", input);
        Ran::of(self.command(program, line).stdin(fs::File::open(self.path("input")).unwrap()))
    }
}

#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Ran {
        let output = command.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Ran {
        assert_eq!(self.code, Some(code), "{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Ran {
        assert!(self.stdout.contains(text), "no {text:?} in the output:\n{}", self.stdout);
        self
    }

    #[track_caller]
    pub fn notes(self, text: &str) -> Ran {
        assert!(self.stderr.contains(text), "no {text:?} in the diagnostics:\n{}", self.stderr);
        self
    }

    pub fn rows(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One text field of every JSON line; empty where a line has none.
    pub fn column(&self, field: &str) -> Vec<String> {
        self.rows().iter().map(|row| row[field].as_str().unwrap_or_default().into()).collect()
    }
}
