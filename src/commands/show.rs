//! `dlcert show`.

use crate::certificates;
use crate::exit::{Exit, Result};
use crate::terminal::{indented, output_closed, say};
use dlcert_exporter::outline::{outline_graph, outline_lines, step_graph, step_lines};
use dlcert_exporter::text::{as_written, counted, falsity, reduction, wrapped};
use dlcheck::certificate::Claim;
use dlcheck::{Limits, Verified};
use std::path::PathBuf;

/// Check a certificate, and print an outline of its proof
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dlcert show proofs/Safety.dlc
  dlcert show proofs/Safety.dlc --witnesses | less
  dlcert show proofs/Safety.dlc --dot | dot -Tsvg > proof.svg")]
pub struct Arguments {
    /// Certificates, or folders of them
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// Also print each arithmetic witness
    #[arg(long, conflicts_with = "dot")]
    witnesses: bool,
    /// Every step of the certificate, in place of the outline
    #[arg(long)]
    steps: bool,
    /// Draw the outline, or with --steps the whole DAG, as Graphviz dot
    #[arg(long)]
    dot: bool,
}

pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    for (position, file) in certificates::expand(&arguments.certificates)?.iter().enumerate() {
        let checked = certificates::load(file, limits)?;
        let verified = checked.verified();
        if position > 0 {
            say("");
        }
        if !arguments.dot {
            say(heading(verified));
        }
        match (arguments.dot, arguments.steps) {
            (false, false) => print(outline_lines(verified, arguments.witnesses)),
            (false, true) => print(step_lines(verified)),
            (true, false) => print(outline_graph(verified)),
            (true, true) => print(step_graph(verified)),
        }
    }
    Ok(Exit::Holds)
}

fn print(lines: impl Iterator<Item = String>) {
    lines.take_while(|_| !output_closed()).for_each(say);
}

fn heading(verified: &Verified) -> String {
    let certificate = verified.certificate();
    let claim = match certificate.claim {
        Claim::Proves => "proves:".to_string(),
        Claim::Refutes => format!("REFUTATION: this statement is {}:", falsity(verified)),
    };
    let reduced = reduction(verified).map_or(String::new(), |how| {
        format!("{how}:\n{}\n", indented(&wrapped(&verified.obligation().to_string())))
    });
    let written: Vec<_> = as_written(certificate).iter().map(|part| wrapped(part)).collect();
    format!(
        "entry: {:?}\nlogic: {}\n{claim}\n{}\n{reduced}\
         statement hash: {}\ncertificate hash: {}\n{}, all checked\n",
        certificate.entry,
        certificate.statement.logic(),
        indented(&written.join("\n")),
        certificate.statement.hash(),
        certificate.hash,
        counted(certificate.steps.len(), "step", "steps"),
    )
}
