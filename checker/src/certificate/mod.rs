//! Certificates as read from a file, before any step is checked.

mod line;
pub(crate) mod nodes;
mod steps;

use crate::logics::{Extended, Logic, Tree};
use crate::record::{Field, hash_record};
use crate::rules::Rule;
use crate::sequent::Sequent;
use crate::syntax::Formula;
use crate::{Hash, Limit, Limits, Reason, Rejection};
use std::fmt;

pub const VERSION: &str = "1";

/// Whether a certificate shows that its statement is valid, or that it is false in some state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Proves,
    Refutes,
}

impl Claim {
    pub fn word(self) -> &'static str {
        match self {
            Claim::Proves => "proves",
            Claim::Refutes => "refutes",
        }
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Statement {
    Dl(Formula),
    Extended(Extended),
}

/// A plain formula is the same statement in whichever logic it is proved.
impl PartialEq for Statement {
    fn eq(&self, other: &Statement) -> bool {
        self.hash() == other.hash()
    }
}

impl Statement {
    pub fn logic(&self) -> &'static str {
        match self {
            Statement::Dl(_) => "dL",
            Statement::Extended(formula) => formula.logic().name(),
        }
    }

    /// The statement's own hash, which does not depend on the proof.
    pub fn hash(&self) -> &Hash {
        match self {
            Statement::Dl(formula) => formula.hash(),
            Statement::Extended(formula) => formula.hash(),
        }
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Statement::Dl(formula) => formula.fmt(out),
            Statement::Extended(formula) => formula.fmt(out),
        }
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    pub line: usize,
    pub sequent: Sequent,
    pub rule: Rule,
    /// Positions of earlier steps.
    pub premises: Vec<usize>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certificate {
    /// Any text at all: print it escaped.
    pub entry: String,
    pub claim: Claim,
    pub statement: Statement,
    /// Guides the reduction of another logic to dL; plain dL has none.
    pub advice: Vec<Tree>,
    pub steps: Vec<Step>,
    /// Positions of the steps that the claim rests on; in plain dL there is one.
    pub roots: Vec<usize>,
    /// Covers the header, the claim, the entry's name, the statement and the proof.
    pub hash: Hash,
}

/// The records read so far, by line, and whether a later one refers to each.
#[derive(Default)]
struct Records(Vec<(Field<'static>, bool)>);

impl Records {
    /// Line 1 is the header, so the first record is on line 2.
    fn refer(&mut self, line: usize) -> Option<Field<'static>> {
        let (field, reached) = self.0.get_mut(line.checked_sub(2)?)?;
        *reached = true;
        Some(field.clone())
    }
}

impl Certificate {
    /// Reads a certificate and checks its form and its hash, but none of its steps.
    pub fn read(bytes: &[u8], limits: &Limits) -> Result<Certificate, Rejection> {
        limits.allow(Limit::FileBytes, bytes.len() as u64).map_err(|reason| reason.at(1))?;
        let text = line::as_text(bytes)?;
        let (mut records, mut steps) = (Records::default(), Vec::new());
        let mut lines = (1..).zip(text.lines());
        let (header, logic) = read_header(lines.next().map_or("", |(_, line)| line), limits)
            .map_err(|reason| reason.at(1))?;
        let (root_line, root) = loop {
            let last = records.0.len() + 1;
            let (number, line) =
                lines.next().ok_or(malformed("the file ends before its root").at(last))?;
            let fields =
                line::parse(line, &mut records, limits).map_err(|reason| reason.at(number))?;
            let record = match fields.as_slice() {
                [Field::Word("proves" | "refutes"), ..] => break (number, fields),
                [Field::Word("step"), rest @ ..] => {
                    steps.push(steps::step(number, rest).map_err(|reason| reason.at(number))?);
                    Field::Step(steps.len() - 1, hash_record(&fields))
                }
                _ if let Some(logic) = logic => {
                    logic.node(&fields, limits).map_err(|reason| reason.at(number))?
                }
                _ => nodes::node(&fields, limits).map_err(|reason| reason.at(number))?,
            };
            records.0.push((record, false));
        };
        if let Some((number, _)) = lines.find(|(_, line)| !line.is_empty()) {
            return Err(Reason::Unreached.at(number));
        }
        // References point backward, so the root reaches everything that is referred to.
        if let Some(position) = records.0.iter().position(|(_, reached)| !reached) {
            return Err(Reason::Unreached.at(position + 2));
        }
        read_root(header, logic, root, steps).map_err(|reason| reason.at(root_line))
    }
}

fn read_header<'a>(
    line: &'a str,
    limits: &Limits,
) -> Result<(Vec<Field<'a>>, Option<Logic>), Reason> {
    if !line.starts_with("(dlcert ") {
        return Err(malformed("not a dlcert certificate"));
    }
    let header = line::parse(line, &mut Records::default(), limits)?;
    match header.as_slice() {
        [_, Field::Text(version), ..] if version != VERSION => {
            Err(malformed(&format!("unknown format version {version:?}")))
        }
        [_, Field::Text(_), Field::Text(logic)] if logic == "dL" => Ok((header, None)),
        [_, Field::Text(_), Field::Text(name)] if let Some(logic) = Logic::from_name(name) => {
            Ok((header, Some(logic)))
        }
        _ => Err(malformed("the header names no known logic")),
    }
}

fn read_root(
    header: Vec<Field>,
    logic: Option<Logic>,
    root: Vec<Field>,
    steps: Vec<Step>,
) -> Result<Certificate, Reason> {
    use Field::{Formula, List, Step, Text, Word};
    let wrong = || malformed("the root needs a name, a formula, a step and a hash");
    let [Word(word), Text(entry), formula, Step(step, _), rest @ .., Text(stated)] = &root[..]
    else {
        return Err(wrong());
    };
    let (statement, advice) = match (logic, formula, rest) {
        (None, Formula(formula), []) => (Statement::Dl(formula.clone()), Vec::new()),
        (Some(logic), _, [List(advice)]) => logic.read_root(formula, advice)?,
        _ => return Err(wrong()),
    };
    let hash = hash_record(&[List(header), List(root[..root.len() - 1].to_vec())]);
    if hash.to_hex().as_str() != stated {
        return Err(Reason::WrongHash);
    }
    let claim = if *word == "proves" { Claim::Proves } else { Claim::Refutes };
    let (entry, roots) = (entry.to_string(), vec![*step]);
    Ok(Certificate { entry, claim, statement, advice, steps, roots, hash })
}

fn malformed(what: &str) -> Reason {
    Reason::Malformed(what.into())
}
