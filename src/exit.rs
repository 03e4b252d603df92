//! Exit codes, and failures that end a command.

use std::fmt::Display;
use std::path::Path;

/// Ordered so that the worst of several results is their maximum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    /// Everything asked for holds.
    #[default]
    Holds = 0,
    /// An entry is not proved, or a certificate or package is rejected.
    Fails = 1,
    /// The call is wrong, a file cannot be opened, or a model is malformed.
    WrongCall = 2,
}

impl Exit {
    pub fn worst(exits: impl IntoIterator<Item = Exit>) -> Exit {
        exits.into_iter().max().unwrap_or(Exit::Holds)
    }
}

#[derive(Debug)]
pub struct Failure {
    pub exit: Exit,
    pub message: String,
}

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub fn wrong_call(message: impl Display) -> Failure {
        Failure { exit: Exit::WrongCall, message: message.to_string() }
    }

    pub fn rejected(message: impl Display) -> Failure {
        Failure { exit: Exit::Fails, message: message.to_string() }
    }

    /// `cannot read "model.kyx": No such file or directory`.
    pub fn file(action: &str, path: &Path, cause: impl Display) -> Failure {
        Failure::wrong_call(format!("cannot {action} {path:?}: {cause}"))
    }
}
