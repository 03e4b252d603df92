//! `dlcert prove`.

mod entry;
mod row;

use crate::exit::{Exit, Result};
use crate::files;
use crate::folder::{self, Folder};
use crate::junit::{self, Case};
use crate::models::{ModelFlags, Models};
use crate::search::{self, Job, Search, SearchFlags};
use crate::shard::Shard;
use crate::terminal::{draw_attention, note, say_json};
use dlcheck::Limits;
use entry::Prover;
use row::Row;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Instant;

/// Search for proofs of a model's entries, and write their certificates
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dlcert prove train.kyx -o proofs
  dlcert prove train.kyx --entry Safety --timeout 300 --no-hints
  dlcert prove models -o proofs --shard 2/4 --junit results.xml
  dlcert prove thermostat.xml --property 'x >= 18'")]
pub struct Arguments {
    /// KeYmaera X archives (.kyx), SpaceEx automata (.xml), or folders of them
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,
    /// The folder for the certificates
    #[arg(short, long, value_name = "DIR", default_value = "certificates")]
    output: PathBuf,
    #[command(flatten)]
    search: SearchFlags,
    /// Search afresh, whatever certificates the folder holds
    #[arg(long)]
    force: bool,
    /// For an entry that stays open, certify that its open goals imply it
    #[arg(long)]
    conditional: bool,
    /// Delete the certificates of entries that are gone
    #[arg(long)]
    prune: bool,
    /// Only the Kth of N equal shares of the entries
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// How many entries to work on at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Print one JSON object for each entry
    #[arg(long)]
    json: bool,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    reading: ModelFlags,
}

pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    let start = Instant::now();
    let models = Models::load_readable(&arguments.models, &arguments.reading, limits)?;
    let mut places = models.select(&arguments.search.entries)?;
    if let Some(shard) = arguments.shard {
        places = shard.of(places);
    }
    models.warn(places.iter().copied());
    if let Some(file) = &arguments.junit {
        files::require_distinct(file, models.readable.iter().map(|model| &model.path))?;
        files::require_writable(file)?;
    }
    let mut folder = Folder::open(&arguments.output, &models, &places, arguments.jobs, limits)?;
    let (prover, mut rows) = (Prover { arguments, models: &models, folder: &folder }, Vec::new());
    let report = |place, row: Row| {
        row.diagnostics().for_each(note);
        if arguments.json {
            say_json(&row)
        } else {
            row.print(&models.label(place))
        }
        row.reason.iter().filter(|_| row.exit == Exit::WrongCall).for_each(draw_attention);
        row.remarks.iter().for_each(|remark| note(format!("note: {remark}")));
        rows.push(row);
    };
    let mut search = Search::new(&models, Some(&arguments.search), limits)?;
    search.is_conditional = arguments.conditional;
    search.each(&places, arguments.jobs, |job: &mut Job| prover.row(job), report)?;
    if let Some(file) = &arguments.junit {
        files::write(file, junit::report(&cases(&models, &rows)).as_bytes())?;
    }
    let notes =
        places.iter().zip(&mut rows).filter_map(|(p, row)| Some((*p, row.new_notes.take()?)));
    folder.keep_notes(notes.collect())?;
    if search::interrupted() {
        note("interrupted: the finished certificates are kept");
    } else {
        name_the_gone(&folder, arguments.prune)?;
    }
    note(format!("{} in {:.1} s", summary(&rows), start.elapsed().as_secs_f64()));
    Ok(Exit::worst(rows.iter().map(|row| row.exit)).max(models.exit()))
}

fn summary(rows: &[Row]) -> String {
    let summary = search::summary(&rows.iter().map(|row| row.status).collect::<Vec<_>>());
    match rows.iter().filter(|row| row.cached).count() {
        0 => summary,
        cached => format!("{summary} ({cached} cached)"),
    }
}

fn cases(models: &Models, rows: &[Row]) -> Vec<Case> {
    let of_row =
        |row: &Row| Case::new(&row.model, &row.entry, row.seconds, row.status, &row.details());
    let of_file = |(file, error): &(PathBuf, String)| {
        let file = file.to_string_lossy();
        Case::new(&file, &file, 0.0, "error", error)
    };
    rows.iter().map(of_row).chain(models.unreadable.iter().map(of_file)).collect()
}

fn name_the_gone(folder: &Folder, prune: bool) -> Result<()> {
    for held in folder.gone() {
        let (file, entry) = (&held.file, &held.entry);
        if prune {
            folder::prune(held)?;
            note(format!("note: deleted {file:?}, whose entry {entry:?} is gone"));
        } else {
            note(format!("note: the entry {entry:?} is gone; --prune deletes {file:?}"));
        }
    }
    Ok(())
}
