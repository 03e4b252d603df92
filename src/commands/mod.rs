//! One module for each command.

mod check;
mod list;
mod prove;

use crate::exit::{Exit, Result};
use crate::search::{WORKER_COMMAND, worker};
use dlcheck::Limits;

#[derive(clap::Subcommand)]
pub enum Command {
    Prove(prove::Arguments),
    List(list::Arguments),
    Check(check::Arguments),
    #[command(name = WORKER_COMMAND, hide = true)]
    SearchWorker,
}

impl Command {
    pub fn run(&self, limits: &Limits) -> Result<Exit> {
        match self {
            Command::Prove(arguments) => prove::run(arguments, limits),
            Command::List(arguments) => list::run(arguments, limits),
            Command::Check(arguments) => check::run(arguments, limits),
            Command::SearchWorker => worker::serve(limits),
        }
    }
}
