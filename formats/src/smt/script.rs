//! The commands of a script.

use super::context::{Context, Function, Global, Mark};
use super::operators::{Meaning, Sort, boolean};
use super::query::{Probe, Query};
use super::syntax::{Command, Expression, Item, Reader, string_literal};
use super::terms::{Translation, pairs};
use crate::bounds::admit;
use crate::source::{Fault, Parsed, shortened};
use crate::{Defect, Diagnostic};
use dlcheck::Limits;
use std::io::BufRead;
use std::rc::Rc;

/// With `ALL`, whatever is not real arithmetic is refused where it occurs.
const LOGICS: [&str; 5] = ["QF_LRA", "LRA", "QF_NRA", "NRA", "ALL"];

/// What a command asks of the solver.
#[derive(Debug)]
#[non_exhaustive]
pub enum Request {
    /// Print this.
    Say(String),
    CheckSat(Box<Query>),
    /// `get-model`, about the last query. The assertions are still those of that query.
    Model,
    /// `get-value`, likewise.
    Values(Vec<Probe>),
    /// `(get-info :reason-unknown)`.
    ReasonUnknown,
    /// The standard's answer is `unsupported`.
    Unsupported(Diagnostic),
    /// The standard's answer is an error. `is_malformed` unless the text may well be right.
    Refused {
        diagnostic: Diagnostic,
        is_malformed: bool,
    },
}

/// An SMT-LIB script, as the requests that it makes. It reads no further than it must, and its
/// thread needs [`Limits::stack_bytes`] of stack.
pub struct Script<'l, R> {
    reader: Reader<R>,
    limits: &'l Limits,
    context: Context,
    /// Each `push`, with the number of levels that are left of it.
    levels: Vec<(Mark, u64)>,
    /// A refusal after which nothing is known of the problem until `reset`.
    lost: Option<Fault>,
    prints_success: bool,
    /// Whether the assertions are those of the last `check-sat`.
    is_checked: bool,
    queries: usize,
    has_ended: bool,
    /// Why the rest of the text could not be split into commands.
    broken: Option<Fault>,
}

impl<R: BufRead> Iterator for Script<'_, R> {
    type Item = Request;

    fn next(&mut self) -> Option<Request> {
        while !self.has_ended {
            let command = match self.reader.command() {
                Ok(command) => Rc::new(command?),
                Err(fault) => {
                    (self.has_ended, self.broken) = (true, Some(fault.clone()));
                    return Some(self.refusal(&fault));
                }
            };
            match self.execute(&command) {
                Some(request) => return Some(request),
                None if self.prints_success => return Some(Request::Say("success".into())),
                None => {}
            }
        }
        None
    }
}

impl<'l, R: BufRead> Script<'l, R> {
    pub fn new(file_name: &str, input: R, limits: &'l Limits) -> Script<'l, R> {
        Script {
            reader: Reader::new(file_name, input),
            limits,
            context: Context::default(),
            levels: Vec::new(),
            lost: None,
            prints_success: false,
            is_checked: false,
            queries: 0,
            has_ended: false,
            broken: None,
        }
    }

    pub(super) fn broken_off(&self) -> Option<Diagnostic> {
        self.broken.as_ref().map(|fault| self.diagnostic(fault))
    }

    fn refusal(&self, fault: &Fault) -> Request {
        Request::Refused { diagnostic: self.diagnostic(fault), is_malformed: !fault.is_unsupported }
    }

    fn diagnostic(&self, fault: &Fault) -> Diagnostic {
        let mut fault = fault.clone();
        if fault.is_unsupported && !fault.message.starts_with("the model is") {
            fault.message += " is not supported";
        }
        self.reader.diagnostic(&fault)
    }

    /// A command that fails has no effect, but no `check-sat` is answered as if it were not there.
    fn execute(&mut self, command: &Rc<Command>) -> Option<Request> {
        let (whole, mark) = (command.whole(), self.context.mark());
        let parts = whole.list().unwrap_or_default();
        let name = parts.first().and_then(|head| head.word()).unwrap_or_default();
        let arguments = parts.get(1..).unwrap_or_default();
        let is_question = ["get-", "check-sat", "echo", "set-info", "set-option", "exit"]
            .iter()
            .any(|start| name.starts_with(start));
        let outcome = if is_question {
            let answer = self.ask(whole, name, arguments);
            self.context.return_to(mark);
            answer
        } else {
            self.is_checked = false;
            self.change(command, name, arguments).map(|()| None)
        };
        let fault = match outcome {
            Ok(request) => return request,
            Err(fault) => fault,
        };
        if name == "assert" || name.starts_with("declare-") || name.starts_with("define-") {
            self.context.return_to(mark);
            self.context.refused.push(fault.clone());
        } else if !is_question {
            self.lost.get_or_insert(fault.clone());
        }
        Some(match fault.is_unsupported && fault.at == whole.at() {
            true => Request::Unsupported(self.diagnostic(&fault)),
            false => self.refusal(&fault),
        })
    }

    fn change(&mut self, command: &Rc<Command>, name: &str, given: &[Expression]) -> Parsed<()> {
        let at = command.whole().at();
        match (name, given) {
            ("set-logic", [logic]) if LOGICS.contains(&logic.symbol()?) => {}
            ("set-logic", [logic]) => {
                let what = format!("the logic {}", shortened(&logic.written()));
                return Err(Fault::unsupported(at, what));
            }
            ("declare-fun", [symbol, parameters, _]) if !parameters.list()?.is_empty() => {
                let what = format!("the undefined function {}", shortened(&symbol.written()));
                return Err(Fault::unsupported(at, what));
            }
            ("declare-fun", [symbol, _, sort]) | ("declare-const", [symbol, sort]) => {
                self.context.declare(*symbol, Sort::read(*sort)?)?;
            }
            ("define-fun", [symbol, parameters, sort, body]) => {
                self.define(command, *symbol, &pairs(*parameters)?, *sort, *body)?;
            }
            ("define-const", [symbol, sort, body]) => {
                self.define(command, *symbol, &[], *sort, *body)?;
            }
            ("assert", [term]) => self.assert(*term)?,
            ("push", [] | [_]) => {
                let count = level_count(given)?;
                self.levels.extend((count > 0).then(|| (self.context.mark(), count)));
            }
            ("pop", [] | [_]) => self.pop(at, level_count(given)?)?,
            ("reset" | "reset-assertions", []) => {
                (self.context, self.levels) = Default::default();
                if name == "reset" {
                    (self.lost, self.prints_success) = (None, false);
                }
            }
            _ => return Err(unknown(at, name)),
        }
        Ok(())
    }

    fn meaning(&mut self, term: Expression) -> Parsed<Meaning> {
        Translation::new(&mut self.context, self.limits).meaning(term)
    }

    fn assert(&mut self, term: Expression) -> Parsed<()> {
        let formula = boolean(&(term.at(), self.meaning(term)?))?;
        self.context.assertions.push(formula);
        Ok(())
    }

    fn define(
        &mut self,
        command: &Rc<Command>,
        symbol: Expression,
        parameters: &[(&str, Expression)],
        sort: Expression,
        body: Expression,
    ) -> Parsed<()> {
        let sorted = |(name, sort): &(&str, Expression)| Ok(((*name).into(), Sort::read(*sort)?));
        let parameters = parameters.iter().map(sorted).collect::<Parsed<Vec<_>>>()?;
        let stated = Sort::read(sort)?;
        let (found, global) = if parameters.is_empty() {
            let meaning = self.meaning(body)?;
            (meaning.sort(), Global::Value(meaning))
        } else {
            let function = Function { parameters, command: command.clone(), body: body.place() };
            let mark = self.context.mark();
            let found = Translation::new(&mut self.context, self.limits).result_sort(&function)?;
            self.context.return_to(mark);
            (found, Global::Function(Rc::new(function)))
        };
        if found != stated {
            let message = format!("expected a {stated:?}, and this is a {found:?}");
            return Err(Fault::error(body.at(), message));
        }
        self.context.define(symbol, global)
    }

    fn pop(&mut self, at: usize, mut count: u64) -> Parsed<()> {
        while count > 0 {
            let Some((mark, levels)) = self.levels.pop() else {
                return Err(Fault::error(at, "this pops more levels than were pushed"));
            };
            self.context.return_to(mark);
            self.levels.extend((levels > count).then(|| (mark, levels - count)));
            count = count.saturating_sub(levels);
        }
        Ok(())
    }

    fn ask(
        &mut self,
        all: Expression,
        name: &str,
        given: &[Expression],
    ) -> Parsed<Option<Request>> {
        let at = all.at();
        let keyword = match given.first().map(|first| first.item()) {
            Some(Item::Keyword(keyword)) => Some(keyword.as_str()),
            _ => None,
        };
        let say = |text: String| Request::Say(text);
        Ok(Some(match (name, keyword, given) {
            ("check-sat", _, []) => self.query(at),
            ("check-sat-assuming", _, [terms]) => {
                self.is_checked = false;
                terms.list()?.into_iter().try_for_each(|term| self.assert(term))?;
                self.query(at)
            }
            ("get-model", _, []) | ("get-value", _, [_]) if !self.is_checked => {
                return Err(Fault::error(at, format!("{name} must follow check-sat")));
            }
            ("get-model", _, []) => Request::Model,
            ("get-value", _, [terms]) => {
                let probe = |term: Expression| Probe::new(term, self.meaning(term)?, &self.context);
                Request::Values(terms.list()?.into_iter().map(probe).collect::<Parsed<_>>()?)
            }
            ("echo", _, [text]) if let Item::Text(text) = text.item() => say(string_literal(text)),
            ("exit", _, []) => {
                self.has_ended = true;
                return Ok(None);
            }
            ("set-info", Some(_), [_] | [_, _]) => return Ok(None),
            ("set-option", Some(option @ (":print-success" | ":produce-models")), [_, value]) => {
                let Some(value @ ("true" | "false")) = value.word() else {
                    return Err(Fault::error(value.at(), "expected true or false"));
                };
                if option == ":print-success" {
                    self.prints_success = value == "true";
                }
                return Ok(None);
            }
            ("get-option", Some(":print-success"), [_]) => say(self.prints_success.to_string()),
            ("get-option", Some(":produce-models"), [_]) => say("true".into()),
            ("get-info", Some(":name"), [_]) => say("(:name \"dlcert\")".into()),
            ("get-info", Some(":version"), [_]) => {
                say(format!("(:version \"{}\")", env!("CARGO_PKG_VERSION")))
            }
            ("get-info", Some(":error-behavior"), [_]) => {
                say("(:error-behavior continued-execution)".into())
            }
            ("get-info", Some(":reason-unknown"), [_]) => Request::ReasonUnknown,
            ("set-option" | "get-option" | "get-info", Some(keyword), _) => {
                return Err(Fault::unsupported(at, format!("{name} {}", shortened(keyword))));
            }
            _ => return Err(unknown(at, name)),
        }))
    }

    fn query(&mut self, at: usize) -> Request {
        (self.queries, self.is_checked) = (self.queries + 1, true);
        let statement = match self.lost.as_ref().or(self.context.refused.first()) {
            Some(fault) => Err(fault.clone()),
            None => admit(at, self.limits, self.context.statement()),
        };
        let defect = |fault: Fault| match self.reader.diagnostic(&fault) {
            Diagnostic { message, line, .. } if fault.is_unsupported => {
                Defect::Unsupported(format!("{message} (line {line})"))
            }
            diagnostic => Defect::Error(diagnostic),
        };
        let (file_name, constants) = (self.reader.file_name(), self.context.constants.clone());
        let (line, statement) = (self.reader.line(), statement.map_err(defect));
        Request::CheckSat(Query::new(file_name, self.queries, line, statement, constants).into())
    }
}

fn level_count(given: &[Expression]) -> Parsed<u64> {
    let Some(count) = given.first() else { return Ok(1) };
    match count.item() {
        Item::Number(digits) if let Ok(count) = digits.parse() => Ok(count),
        _ => Err(Fault::error(count.at(), "expected a number of levels")),
    }
}

/// The fault of a command that fits no case.
fn unknown(at: usize, name: &str) -> Fault {
    const KNOWN: &str = "assert check-sat check-sat-assuming declare-const declare-fun \
        define-const define-fun echo exit get-info get-model get-option get-value pop push reset \
        reset-assertions set-info set-logic set-option";
    match name {
        "" => Fault::error(at, "expected the name of a command"),
        _ if KNOWN.split(' ').any(|known| known == name) => {
            Fault::error(at, format!("{name} does not take these arguments"))
        }
        _ => Fault::unsupported(at, format!("the command {}", shortened(name))),
    }
}
