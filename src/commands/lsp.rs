//! `dlcert lsp`.

use crate::exit::{Exit, Result};
use crate::lsp::{self, Settings};
use crate::search::SearchFlags;
use dlcheck::Limits;
use std::num::NonZeroUsize;

/// Serve an editor, with the Language Server Protocol on standard input and output
#[derive(clap::Args)]
#[command(after_help = "Example, as the command in an editor's settings:
  dlcert lsp --timeout 20")]
pub struct Arguments {
    #[command(flatten)]
    search: SearchFlags,
    /// How many entries of a file to work on at once
    #[arg(short, long, value_name = "N", default_value = "1")]
    jobs: NonZeroUsize,
    /// Some editors pass this, and there is no other way
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    lsp::serve(&Settings { search: &arguments.search, jobs: arguments.jobs, limits })
}
