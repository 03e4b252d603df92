//! `dlcert list`.

use crate::exit::{Exit, Result};
use crate::models::{ModelFlags, Models, defect_reason};
use crate::terminal::{draw_attention, indented, say, say_json};
use dlcert_formats::{Defect, Entry};
use dlcheck::Limits;
use serde::Serialize;
use std::path::PathBuf;

/// Print a model's entries, with every definition expanded
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dlcert list train.kyx
  dlcert list models --json")]
pub struct Arguments {
    /// KeYmaera X archives (.kyx), SpaceEx automata (.xml), or folders of them
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,

    /// Print one JSON object for each entry
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ModelFlags,
}

#[derive(Serialize)]
struct Row<'a> {
    entry: &'a str,
    #[serde(flatten)]
    status: Status,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    legend: Vec<&'a str>,
    model: &'a str,
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
enum Status {
    Ok { statement: String, statement_hash: String, logic: &'static str },
    Unsupported { reason: String },
    Error { reason: String },
}

pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    let models = Models::load_readable(&arguments.models, &arguments.reading, limits)?;
    models.warn(models.places());
    let mut exit = models.exit();
    for place in models.places() {
        let entry = models.entry(place);
        let row = Row {
            entry: &entry.name,
            status: status(entry),
            legend: models.legend(place),
            model: models.file_name(place),
        };
        if let Status::Error { reason } = &row.status {
            draw_attention(reason);
            exit = Exit::WrongCall;
        }
        if arguments.json { say_json(&row) } else { print(&models.label(place), &row) }
    }
    Ok(exit)
}

fn status(entry: &Entry) -> Status {
    match &entry.problem {
        Ok(problem) => Status::Ok {
            statement: problem.statement.to_string(),
            statement_hash: problem.statement.hash().to_string(),
            logic: problem.statement.logic(),
        },
        Err(defect @ Defect::Unsupported(_)) => {
            Status::Unsupported { reason: defect_reason(defect) }
        }
        Err(defect) => Status::Error { reason: defect_reason(defect) },
    }
}

fn print(label: &str, row: &Row) {
    let (word, detail) = match &row.status {
        Status::Ok { statement, .. } => ("ok", statement),
        Status::Unsupported { reason } => ("unsupported", reason),
        Status::Error { reason } => ("error", reason),
    };
    say(format!("{word} {label}\n{}", indented(detail)));
    row.legend.iter().for_each(|line| say(indented(line)));
}
