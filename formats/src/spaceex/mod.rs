//! Hybrid automata in the format of SpaceEx. The [`document`] is flattened to a [`network`] of
//! base components, whose [`product`] has its [`embedding`] as a formula.

mod config;
mod connectives;
mod constraints;
mod document;
mod embedding;
mod expression;
mod flattening;
mod flows;
mod jumps;
mod lexer;
mod network;
mod passage;
mod product;
mod rates;
mod reading;
mod variables;

use crate::bounds::{decode_within, on_deep_stack};
use crate::source::Source;
use crate::{Archive, Defect, Definition, Diagnostic, Entry, Hints, Problem};
use config::Config;
use dlcheck::Limits;
use dlcheck::certificate::Statement;
use document::Document;
use embedding::Property;
use network::Network;
use passage::Passage;
use reading::Reading;
use serde::{Deserialize, Serialize};

type Read<T> = Result<T, Defect>;

/// What is asked of an automaton. The conditions are in the syntax of SpaceEx.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Question {
    /// The name and the contents of the `.cfg` file.
    pub config: Option<(String, Vec<u8>)>,
    /// Replaces the initial states of the `.cfg` file.
    pub initially: Option<String>,
    /// States that must never be reached. Replaces those of the `.cfg` file.
    pub forbidden: Option<String>,
    /// What must hold in every state that is reached. Replaces the `.cfg` file's forbidden states.
    pub property: Option<String>,
}

/// Reads a SpaceEx model as one entry, named after its file, which says that it is safe.
pub fn read_automaton(
    file_name: &str,
    bytes: &[u8],
    question: &Question,
    limits: &Limits,
) -> Result<Archive, Diagnostic> {
    let source = decode_within(file_name, bytes, limits)?;
    let entry = on_deep_stack(&source, limits, || {
        let document = Document::parse(&source)?;
        let reading = Reading::new(limits);
        let (problem, definitions) = match safety(&source, &document, question, &reading) {
            Ok((statement, definitions)) => {
                (Ok(Problem::new(statement, Hints::default())), definitions)
            }
            Err(defect) => (Err(defect), Vec::new()),
        };
        Ok(Entry {
            name: source.stem(),
            problem,
            definitions,
            warnings: reading.into_warnings(),
            kind: None,
            start_line: 1,
            end_line: source.line(source.text.trim_end().len()),
            metadata: Vec::new(),
            declarations: Vec::new(),
        })
    })?;
    Ok(Archive { entries: vec![entry], declarations: Vec::new(), warnings: Vec::new() })
}

fn safety(
    source: &Source,
    document: &Document,
    question: &Question,
    reading: &Reading,
) -> Read<(Statement, Vec<Definition>)> {
    let file =
        question.config.as_ref().map(|(name, bytes)| decode_within(name, bytes, reading.limits));
    let file = file.transpose().map_err(Defect::Error)?;
    let config = file.as_ref().map(Config::parse).transpose()?.unwrap_or_default();
    let given = |flag, text: &Option<String>| Some(Source::decode(flag, text.as_ref()?.as_bytes()));
    let initially = given("--initially", &question.initially);
    let forbidden = given("--forbidden", &question.forbidden);
    let required = given("--property", &question.property);
    let missing = |key: &str, flags: &str| {
        let message =
            format!("nothing says what is `{key}`: set it in the .cfg file, or give {flags}");
        Passage::whole(file.as_ref().unwrap_or(source)).error(&message)
    };
    let network = Network::flatten(document, config.system.as_ref(), reading)?;
    let initially = initially.as_ref().map(Passage::whole).or(config.initially);
    let initially = initially.ok_or_else(|| missing("initially", "--initially"))?;
    let mut properties = Vec::new();
    properties.extend(forbidden.iter().map(|text| Property::Never(Passage::whole(text))));
    properties.extend(required.iter().map(|text| Property::Always(Passage::whole(text))));
    if properties.is_empty() {
        let forbidden =
            config.forbidden.ok_or_else(|| missing("forbidden", "--forbidden or --property"));
        properties.push(Property::Never(forbidden?));
    }
    embedding::safety(&network, &initially, &properties)
}
