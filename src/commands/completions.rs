//! `dlcert completions`.

use crate::exit::{Exit, Result};
use crate::terminal::say;
use clap::CommandFactory;

/// Print a script that completes dlcert's commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dlcert completions bash > ~/.local/share/bash-completion/completions/dlcert
  dlcert completions fish > ~/.config/fish/completions/dlcert.fish")]
pub struct Arguments {
    /// The shell
    shell: clap_complete::Shell,
}

pub fn run(arguments: &Arguments) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut crate::Call::command(), "dlcert", &mut script);
    say(String::from_utf8_lossy(&script).replace('\t', "    ").trim_end());
    Ok(Exit::Holds)
}
