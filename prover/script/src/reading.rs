//! The formulas, terms and programs in the strings of a script.

use crate::syntax::Text;
use dlcert_algebra::rebuild::operands;
use dlcert_formats::{Folded, Phrase};
use dlcert_goal::{Body, Definition, Definitions, Failure, Part};
use dlcheck::syntax::{
    Equations, Formula, FormulaKind as F, Name, ProgramForm as P, Term, TermKind as T,
};
use std::cell::RefCell;
use std::collections::HashMap;

/// Stands for the part between `#` marks while its path is looked for.
const MARK: &str = "Marked__0";

pub struct Reader<'a> {
    pub folded: &'a Folded,
    read: RefCell<HashMap<String, Result<Part, Failure>>>,
}

/// What a locator quotes, and the path to the part that it marks.
pub struct Quote {
    pub whole: Part,
    pub path: Vec<u8>,
}

impl<'a> Reader<'a> {
    pub fn new(folded: &'a Folded) -> Self {
        Reader { folded, read: RefCell::default() }
    }

    pub fn definitions(&self) -> Definitions {
        Definitions::new(self.folded.definitions.iter().filter_map(|it| {
            let body = body(part(it.body.clone())?);
            Some((it.name.clone(), Definition { parameters: it.parameters.clone(), body }))
        }))
    }

    pub fn part(&self, text: &str) -> Result<Part, Failure> {
        let read = || {
            let phrase = self
                .folded
                .read(text)
                .or_else(|error| self.folded.read(&without_pairs(text)).or(Err(error)));
            let phrase = phrase.map_err(|error| unreadable(text, &error.message))?;
            part(phrase).ok_or_else(|| unreadable(text, "it is not part of dL"))
        };
        self.read.borrow_mut().entry(text.into()).or_insert_with(read).clone()
    }

    pub fn formula(&self, text: &str) -> Result<Formula, Failure> {
        match self.part(text)? {
            Part::Formula(formula) => Ok(formula),
            Part::Term(term) => match term.kind() {
                T::Apply(name, arguments) => {
                    Ok(Formula::new(F::Predicate(name.clone(), arguments.clone())))
                }
                _ => Err(unreadable(text, "expected a formula, found a term")),
            },
            Part::Program(_) => (self.part(&format!("({text})"))?.into_formula())
                .ok_or_else(|| unreadable(text, "expected a formula, found a program")),
        }
    }

    pub fn term(&self, text: &str) -> Result<Term, Failure> {
        match self.part(text)? {
            Part::Term(term) => Ok(term),
            _ => Err(unreadable(text, "expected a term")),
        }
    }

    pub fn name(&self, text: &str) -> Result<Name, Failure> {
        let word = text.trim().trim_end_matches(';').split(['(', '{']).next().unwrap_or_default();
        Name::new(word.trim()).ok_or_else(|| unreadable(text, "expected a name"))
    }

    pub fn equations(&self, text: &str) -> Result<Equations, Failure> {
        match &self.part(text)? {
            Part::Program(program) if let P::Ode(equations, _) = program.form() => {
                Ok(equations.clone())
            }
            _ => Err(unreadable(text, "expected a differential equation")),
        }
    }

    pub fn formulas(&self, list: &Text) -> Result<Vec<Formula>, Failure> {
        items(list).map(|item| self.formula(item)).collect()
    }

    pub fn quote(&self, text: &str) -> Result<Quote, Failure> {
        let [before, marked, after] = text.split('#').collect::<Vec<_>>()[..] else {
            return Ok(Quote { whole: self.part(text)?, path: Vec::new() });
        };
        let (opening, closing, mark) = match self.part(marked)? {
            Part::Term(_) => ("(", ")", MARK.into()),
            Part::Formula(_) => ("(", ")", format!("{MARK}=0")),
            Part::Program(_) => ("{", "}", format!("{MARK}:=*;")),
        };
        let around = |inner: &str| self.part(&format!("{before}{opening}{inner}{closing}{after}"));
        let path =
            path_to(&around(&mark)?, &|part| self.part(&mark).is_ok_and(|mark| *part == mark));
        Ok(Quote { whole: around(marked)?, path: path.unwrap_or_default() })
    }

    /// `f(.) ~> body`, where dots stand for the parameters.
    pub fn substitution_pair(&self, text: &str) -> Result<(Name, Definition), Failure> {
        let (head, value) =
            text.split_once("~>").ok_or_else(|| unreadable(text, "expected `~>`"))?;
        let parameters = match &self.part(&with_named_dots(head))? {
            Part::Term(call) => operands(call).into_iter().cloned().collect(),
            Part::Formula(call) if let F::Predicate(_, arguments) = call.kind() => {
                arguments.clone()
            }
            _ => Vec::new(),
        };
        let parameters = parameters.iter().flat_map(Term::variables).collect();
        Ok((
            self.name(head)?,
            Definition { parameters, body: body(self.part(&with_named_dots(value))?) },
        ))
    }
}

/// The items of `a :: b :: nil`.
pub fn items(list: &Text) -> impl Iterator<Item = &str> {
    list.content.split("::").map(str::trim).filter(|item| !item.is_empty() && *item != "nil")
}

/// The path to the first part that is wanted, outermost first.
pub fn path_to(part: &Part, is_wanted: &dyn Fn(&Part) -> bool) -> Option<Vec<u8>> {
    if is_wanted(part) {
        return Some(Vec::new());
    }
    let mut operands = (0..=u8::MAX).zip(part.operands());
    operands.find_map(|(step, operand)| Some([vec![step], path_to(&operand?, is_wanted)?].concat()))
}

fn part(phrase: Phrase) -> Option<Part> {
    match phrase {
        Phrase::Term(term) => Some(Part::Term(term)),
        Phrase::Formula(formula) => Some(Part::Formula(formula)),
        Phrase::Program(program) => Some(Part::Program(program)),
        _ => None,
    }
}

fn body(part: Part) -> Body {
    match part {
        Part::Term(term) => Body::Term(term),
        Part::Formula(formula) => Body::Formula(formula),
        Part::Program(program) => Body::Program(program),
    }
}

fn unreadable(text: &str, cause: &str) -> Failure {
    Failure::inapplicable(format!("\"{}\" cannot be read: {cause}", shortened(text)))
}

pub fn shortened(text: &str) -> String {
    const LONGEST: usize = 100;
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}...", &line[..end]),
        None => line,
    }
}

/// Older releases print `f(a, b)` as `f((a, b))`.
fn without_pairs(text: &str) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    let mut open: Vec<(usize, bool)> = Vec::new();
    for index in 0..characters.len() {
        match characters[index] {
            '(' | '{' => open.push((index, false)),
            ',' => open.last_mut().into_iter().for_each(|(_, has_comma)| *has_comma = true),
            ')' | '}' => {
                if let Some((start @ 1.., true)) = open.pop()
                    && characters[start] == '('
                    && matches!(characters[start - 1], '(' | ',')
                {
                    (characters[start], characters[index]) = (' ', ' ');
                }
            }
            _ => {}
        }
    }
    characters.into_iter().collect()
}

/// Gives `.` and `._1` names. A dot after a digit belongs to a number.
fn with_named_dots(text: &str) -> String {
    let previous = std::iter::once(' ').chain(text.chars());
    let named = text.chars().zip(previous).map(|(character, previous)| match character {
        '.' | '•' if !previous.is_ascii_digit() => "Dot".to_string(),
        other => other.to_string(),
    });
    named.collect()
}
