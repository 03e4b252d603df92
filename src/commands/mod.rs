//! One module for each command.

mod audit;
mod bench;
mod check;
mod completions;
mod export;
mod import;
mod list;
mod lsp;
mod pack;
mod prove;
mod report;
mod show;
mod smt;

use crate::exit::{Exit, Result};
use crate::search::{WORKER_COMMAND, worker};
use dlcheck::Limits;

#[derive(clap::Subcommand)]
pub enum Command {
    Prove(prove::Arguments),
    List(list::Arguments),
    Check(check::Arguments),
    Show(show::Arguments),
    Export(export::Arguments),
    Import(import::Arguments),
    Report(report::Arguments),
    Pack(pack::Arguments),
    Audit(audit::Arguments),
    Smt(smt::Arguments),
    Lsp(lsp::Arguments),
    Bench(bench::models::Arguments),
    BenchChecker(bench::checker::Arguments),
    Completions(completions::Arguments),
    #[command(name = WORKER_COMMAND, hide = true)]
    SearchWorker,
}

impl Command {
    pub fn run(&self, limits: &Limits) -> Result<Exit> {
        match self {
            Command::Prove(arguments) => prove::run(arguments, limits),
            Command::List(arguments) => list::run(arguments, limits),
            Command::Check(arguments) => check::run(arguments, limits),
            Command::Show(arguments) => show::run(arguments, limits),
            Command::Export(arguments) => export::run(arguments, limits),
            Command::Import(arguments) => import::run(arguments, limits),
            Command::Report(arguments) => report::run(arguments, limits),
            Command::Pack(arguments) => pack::run(arguments, limits),
            Command::Audit(arguments) => audit::run(arguments, limits),
            Command::Smt(arguments) => smt::run(arguments, limits),
            Command::Lsp(arguments) => lsp::run(arguments, limits),
            Command::Bench(arguments) => bench::models::run(arguments, limits),
            Command::BenchChecker(arguments) => bench::checker::run(arguments, limits),
            Command::Completions(arguments) => completions::run(arguments),
            Command::SearchWorker => worker::serve(limits),
        }
    }
}
