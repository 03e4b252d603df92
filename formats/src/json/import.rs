//! From JSON to a certificate: records are hashed, merged, numbered and then checked.

use crate::bounds::at_least_default;
use crate::source::{decode, shortened};
use crate::writer::quoted;
use dlcheck::record::{Field, hash_record};
use dlcheck::{Hash, Limit, Limits};
use serde::Deserialize;
use serde_json::{Map, Value};
use std::collections::{HashMap, HashSet};
use std::fmt;

const VALUES_FOR_EACH_NODE: u64 = 3;
const BRACKET_WEIGHT: u64 = 4;

/// Why a JSON document gives no certificate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ImportError {
    /// The position in `records` of the record at fault, or of the one that holds it.
    pub record: Option<usize>,
    pub message: String,
}

impl fmt::Display for ImportError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.record {
            Some(position) => write!(out, "records[{position}]: {}", self.message),
            None => out.write_str(&self.message),
        }
    }
}

impl std::error::Error for ImportError {}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a dlcert proof")]
struct Document {
    #[serde(rename = "$schema")]
    _schema: Option<String>,
    format: String,
    version: String,
    logic: String,
    entry: String,
    claim: String,
    statement: Value,
    proof: Value,
    advice: Option<Value>,
    folded: Option<Value>,
    #[serde(default)]
    records: Vec<Value>,
}

/// The text of the certificate, which the checker has accepted.
/// The calling thread needs [`Limits::stack_bytes`] of stack.
pub fn from_json(json: &[u8], limits: &Limits) -> Result<String, ImportError> {
    let general = |message: String| ImportError { record: None, message };
    limits.allow(Limit::FileBytes, json.len() as u64).map_err(|why| general(why.to_string()))?;
    let text = decode(json);
    let most = at_least_default(limits, Limit::TreeSize).saturating_mul(VALUES_FOR_EACH_NODE);
    if weight(&text) > most {
        let flag = Limit::TreeSize.flag();
        return Err(general(format!(
            "a JSON proof may hold at most {most} values, counting an object or array as {BRACKET_WEIGHT} \
            ({VALUES_FOR_EACH_NODE} times --{flag})"
        )));
    }
    let document: Document = serde_json::from_str(&text)
        .map_err(|error| general(format!("not a proof in dlcert's JSON form: {error}")))?;
    if document.format != super::FORMAT {
        return Err(general(format!("\"format\" must be {:?}", super::FORMAT)));
    }
    if !matches!(document.claim.as_str(), "proves" | "refutes") {
        return Err(general("\"claim\" must be \"proves\" or \"refutes\"".into()));
    }
    let mut records = Records::default();
    for (position, value) in document.records.iter().enumerate() {
        records.origin = Some(position);
        let hash = records.record(value);
        records
            .listed
            .push(hash.map_err(|message| ImportError { record: Some(position), message })?);
    }
    records.origin = None;
    let mut member = |key: &str, value| {
        records.field(value).map_err(|message| general(format!("in {key:?}: {message}")))
    };
    let (statement, proof) =
        (member("statement", &document.statement)?, member("proof", &document.proof)?);
    let (key, last, misplaced) = match document.logic.as_str() {
        "dL" => ("folded", &document.folded, document.advice.as_ref().map(|_| "advice")),
        _ => ("advice", &document.advice, document.folded.as_ref().map(|_| "folded")),
    };
    if let Some(other) = misplaced {
        return Err(general(format!("a proof in this logic has no {other:?}")));
    }
    let last = last.as_ref().map(|list| member(key, list)).transpose()?;
    let header =
        [Field::Word("dlcert"), Field::text(&document.version), Field::text(&document.logic)];
    let mut root =
        vec![Field::Word(&document.claim), Field::text(&document.entry), statement, proof];
    root.extend(last);
    let hash = hash_record(&[Field::List(header.to_vec()), Field::List(root.clone())]);
    root.push(Field::text(&hash));
    let (text, origins) = records.certificate(&header, &root);
    match dlcheck::check(text.as_bytes(), limits) {
        Ok(_) => Ok(text),
        Err(rejection) => {
            let rule = rejection.rule.map(|rule| format!("rule {rule}: ")).unwrap_or_default();
            let record = rejection.line.checked_sub(1).and_then(|line| *origins.get(line)?);
            Err(ImportError { record, message: format!("{rule}{}", rejection.reason) })
        }
    }
}

/// About how many values the text holds. Each takes far more memory than its text.
fn weight(text: &str) -> u64 {
    let (mut total, mut in_string, mut bytes) = (0, false, text.bytes());
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => in_string = !in_string,
            b'\\' if in_string => drop(bytes.next()),
            b',' | b':' if !in_string => total += 1,
            b'{' | b'[' if !in_string => total += BRACKET_WEIGHT,
            _ => {}
        }
    }
    total
}

struct Record<'a> {
    fields: Vec<Field<'a>>,
    hash: Hash,
    origin: Option<usize>,
}

#[derive(Default)]
struct Records<'a> {
    /// Each comes after those that it refers to.
    distinct: Vec<Record<'a>>,
    known: HashSet<Hash>,
    /// By position in the document's `records`.
    listed: Vec<Hash>,
    origin: Option<usize>,
}

impl<'a> Records<'a> {
    fn record(&mut self, value: &'a Value) -> Result<Hash, String> {
        let object = value.as_object().ok_or("a record must be an object")?;
        let is_step = object.contains_key("rule");
        let keys: &[&str] = if is_step {
            &["rule", "arguments", "left", "right", "premises"]
        } else {
            &["kind", "fields"]
        };
        if let Some(key) = object.keys().find(|key| !keys.contains(&key.as_str())) {
            return Err(format!("unknown member {:?}; expected {keys:?}", shortened(key)));
        }
        let mut fields = Vec::new();
        if is_step {
            fields.push(Field::Word("step"));
            for key in &keys[2..] {
                fields.push(Field::List(self.list(object, key)?));
            }
        }
        fields.push(word(object, keys[0])?);
        fields.extend(self.list(object, keys[1])?);
        let hash = hash_record(&fields);
        if self.known.insert(hash) {
            self.distinct.push(Record { fields, hash, origin: self.origin });
        }
        Ok(hash)
    }

    /// A missing list is empty.
    fn list(
        &mut self,
        object: &'a Map<String, Value>,
        key: &str,
    ) -> Result<Vec<Field<'a>>, String> {
        match object.get(key) {
            None => Ok(Vec::new()),
            Some(Value::Array(items)) => items.iter().map(|item| self.field(item)).collect(),
            Some(_) => Err(format!("{key:?} must be an array")),
        }
    }

    /// References of every sort hash alike, so all are kept as references to steps.
    fn field(&mut self, value: &'a Value) -> Result<Field<'a>, String> {
        Ok(match value {
            Value::String(text) => Field::Text(text.into()),
            Value::Array(items) => {
                Field::List(items.iter().map(|item| self.field(item)).collect::<Result<_, _>>()?)
            }
            Value::Number(number) => {
                let position = number.as_u64().and_then(|number| usize::try_from(number).ok());
                let hash = position.and_then(|position| self.listed.get(position)).ok_or_else(|| {
                    format!("{number} is not the position of an earlier record; numerals are strings")
                })?;
                Field::Step(0, *hash)
            }
            Value::Object(object) if object.len() == 1 && object.contains_key("word") => {
                word(object, "word")?
            }
            Value::Object(_) => Field::Step(0, self.record(value)?),
            Value::Null | Value::Bool(_) => return Err(format!("{value} is not a field")),
        })
    }

    /// The text, without the records that the root does not reach, and the origin of each line.
    fn certificate(&self, header: &[Field], root: &[Field]) -> (String, Vec<Option<usize>>) {
        let mut reached = HashSet::new();
        reach(root, &mut reached);
        for record in self.distinct.iter().rev() {
            if reached.contains(&record.hash) {
                reach(&record.fields, &mut reached);
            }
        }
        let (mut lines, mut origins) = (HashMap::new(), vec![None]);
        let mut text = bracketed(header, &lines) + "\n";
        for record in self.distinct.iter().filter(|record| reached.contains(&record.hash)) {
            text += &(bracketed(&record.fields, &lines) + "\n");
            origins.push(record.origin);
            lines.insert(record.hash, origins.len());
        }
        (text + &bracketed(root, &lines) + "\n", origins)
    }
}

/// A word is written without quotes, so it may hold nothing that means something else there.
fn word<'a>(object: &'a Map<String, Value>, key: &str) -> Result<Field<'a>, String> {
    let is_word = |text: &&str| {
        text.starts_with(|first: char| !first.is_ascii_digit())
            && text.chars().all(|c| c.is_ascii_graphic() && !"()\"".contains(c))
    };
    let text = object.get(key).and_then(Value::as_str).filter(is_word);
    text.map(Field::Word).ok_or_else(|| format!("{key:?} must be given, as a single word"))
}

fn reach(fields: &[Field], reached: &mut HashSet<Hash>) {
    for field in fields {
        match field {
            Field::List(items) => reach(items, reached),
            Field::Step(_, hash) => reached.extend([*hash]),
            _ => {}
        }
    }
}

fn bracketed(fields: &[Field], lines: &HashMap<Hash, usize>) -> String {
    let items = fields.iter().map(|field| match field {
        Field::Word(word) => word.to_string(),
        Field::Text(text) => quoted(text),
        Field::List(items) => bracketed(items, lines),
        Field::Step(_, hash) => lines[hash].to_string(),
        _ => unreachable!("an imported record refers to others by their hashes only"),
    });
    format!("({})", items.collect::<Vec<_>>().join(" "))
}
