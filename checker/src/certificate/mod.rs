//! Certificates as read from a file, before any step is checked.

mod line;

pub use crate::claim::Claim;
use crate::definitions::Folded;
use crate::logics::{self, Extended, Logic, Tree};
use crate::record::{Field, hash_record};
use crate::sequent::{Sequent, Side};
use crate::syntax::Formula;
use crate::syntax::read::{self, Read, each, malformed};
use crate::{Format, Hash, Limit, Limits, Reason, Rejection, Rule};
use std::fmt;

/// The version that a certificate has unless it needs a later [`Format`].
pub const VERSION: &str = "1";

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
    pub by: Rule,
    #[deprecated(note = "use `by`, which has the rules of every format")]
    #[allow(deprecated)]
    pub rule: crate::released::Rule,
    /// Positions of earlier steps.
    pub premises: Vec<usize>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certificate {
    /// Any text at all: print it escaped.
    pub entry: String,
    pub format: Format,
    pub claim: Claim,
    pub statement: Statement,
    /// The statement as it was written, if that was with definitions.
    pub folded: Option<Folded>,
    /// Guides the reduction of another logic to dL; plain dL has none.
    pub advice: Vec<Tree>,
    pub steps: Vec<Step>,
    /// The position of the step that the claim rests on.
    pub root: usize,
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
        let mut line = 1;
        read_records(line::as_text(bytes)?, limits, &mut line).map_err(|reason| reason.at(line))
    }
}

/// `at` follows the line that a failure would be about.
fn read_records(text: &str, limits: &Limits, at: &mut usize) -> Result<Certificate, Reason> {
    let (mut records, mut steps, mut lines) = (Records::default(), Vec::new(), text.lines());
    let header = read_header(lines.next().unwrap_or_default(), limits)?;
    let mut has_call = false;
    let root = loop {
        let line = lines.next().ok_or_else(|| malformed("the file ends before its root"))?;
        *at += 1;
        let fields = line::parse(line, &mut records, limits)?;
        has_call |= fields.first() == Some(&Field::Word("call"));
        let record = match (fields.as_slice(), header.logic) {
            ([Field::Word("proves" | "refutes"), ..], _) => break fields,
            _ if Format::of_record(&fields) > header.format => return Err(Reason::LaterFormat),
            // References point backward, so no rule ever meets a call.
            ([Field::Word("step"), ..], _) if has_call => {
                return Err(malformed("a step after a call"));
            }
            ([Field::Word("step"), rest @ ..], _) => {
                steps.push(read_step(*at, rest)?);
                Field::Step(steps.len() - 1, hash_record(&fields))
            }
            (_, Some(logic)) => logic.node(&fields, limits)?,
            (_, None) => read::node(&fields, limits)?,
        };
        records.0.push((record, false));
    };
    // References point backward, so the root reaches everything that is referred to.
    let before = records.0.iter().position(|(_, reached)| !reached).map(|position| position + 2);
    let after = lines.position(|line| !line.is_empty()).map(|position| *at + position + 1);
    if let Some(line) = before.or(after) {
        *at = line;
        return Err(Reason::Unreached);
    }
    read_root(header, &root, steps)
}

struct Header<'a> {
    fields: Vec<Field<'a>>,
    format: Format,
    logic: Option<Logic>,
}

fn read_header<'a>(line: &'a str, limits: &Limits) -> Result<Header<'a>, Reason> {
    if !line.starts_with("(dlcert ") {
        return Err(malformed("not a dlcert certificate"));
    }
    let fields = line::parse(line, &mut Records::default(), limits)?;
    let no_logic = || malformed("the header names no known logic");
    let [_, Field::Text(version), rest @ ..] = fields.as_slice() else { return Err(no_logic()) };
    let unknown = || malformed(&format!("unknown format version {version:?}"));
    let format = Format::from_version(version).ok_or_else(unknown)?;
    let logic = match rest {
        [Field::Text(name)] if name == "dL" => None,
        [Field::Text(name)] => Some(Logic::from_name(name).ok_or_else(no_logic)?),
        _ => return Err(no_logic()),
    };
    Ok(Header { fields, format, logic })
}

/// `(step (left...) (right...) (premises...) rule arguments...)`, without its first word.
fn read_step(line: usize, fields: &[Field]) -> Read<Step> {
    use Field::{Formula, List, Word};
    let [List(left), List(right), List(premises), Word(word), arguments @ ..] = fields else {
        return Err(malformed("a step needs two lists of formulas, a list of steps and a rule"));
    };
    let signed =
        |side: Side, items: &[Field]| each!(items, 1, "a formula", [Formula(p)] => side.of(p));
    let sequent = Sequent([signed(Side::Left, left)?, signed(Side::Right, right)?].concat());
    let premises = each!(premises, 1, "a step", [Field::Step(position, _)] => *position)?;
    let by = Rule::read(word, arguments)?;
    #[allow(deprecated)]
    Ok(Step { line, sequent, rule: (&by).into(), by, premises })
}

fn read_root(header: Header, root: &[Field], steps: Vec<Step>) -> Read<Certificate> {
    use Field::{Formula, List, Step, Text, Word};
    let wrong = || malformed("the root needs a name, a formula, a step and a hash");
    let [Word(word), Text(entry), formula, Step(step, _), rest @ .., Text(stated)] = root else {
        return Err(wrong());
    };
    let Header { fields: header, format, logic } = header;
    let (statement, folded, advice) = match (logic, formula, rest) {
        (None, Formula(p), []) => (Statement::Dl(p.clone()), None, Vec::new()),
        (None, Formula(p), [List(folded)]) if format > Format::First => {
            (Statement::Dl(p.clone()), Some(Folded::read(folded)?), Vec::new())
        }
        (Some(logic), _, [List(advice)]) => {
            let advice = logics::read_advice(advice)?;
            (Statement::Extended(Extended::new(logic, formula)?), None, advice)
        }
        _ => return Err(wrong()),
    };
    let hash = hash_record(&[List(header), List(root[..root.len() - 1].to_vec())]);
    if hash.to_hex().as_str() != stated {
        return Err(Reason::WrongHash(hash));
    }
    let claim = if *word == "proves" { Claim::Proves } else { Claim::Refutes };
    let (entry, root) = (entry.to_string(), *step);
    Ok(Certificate { entry, format, claim, statement, folded, advice, steps, root, hash })
}
