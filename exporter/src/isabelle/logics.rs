//! Statements of the other logics, and the theorem that leads to them from their dL obligation.

use super::notation::Printer;
use super::{Computation, data};
use crate::theory::{Block, Definitions, Reduction, Table, Theory, Value, is_pair};
use dlcheck::certificate::{Certificate, Claim};
use dlcheck::logics::Logic;

/// What a theory says of a statement that is not plain dL.
pub(super) struct Reduced<'a> {
    certificate: &'a Certificate,
    reduction: Reduction,
    statement: String,
    advice: String,
    /// If not, the statement and the advice refer to the certificate's nodes.
    pub(super) is_readable: bool,
}

impl<'a> Reduced<'a> {
    /// What is too large to read goes into the theory's table.
    pub(super) fn of(theory: &mut Theory<'a>) -> Option<Reduced<'a>> {
        let certificate = Some(theory.certificate).filter(|_| theory.is_obligation)?;
        let mut own = Table::default();
        let mut reduction = Reduction::of(certificate, &mut own)?;
        let is_readable =
            own.is_readable(&reduction.statement) && own.is_readable(&reduction.advice);
        if !is_readable {
            reduction = Reduction::of(certificate, &mut theory.table)?;
        }
        let [statement, advice] = [&reduction.statement, &reduction.advice].map(|value| {
            if is_readable {
                readable(&own, value).render(3)
            } else {
                data::expression(&theory.table, value)
            }
        });
        Some(Reduced { certificate, reduction, statement, advice, is_readable })
    }

    /// How the names of the logic's theories start.
    fn stem(&self) -> &'static str {
        match self.reduction.logic {
            Logic::Qdl => "Qdl",
            Logic::Sdl => "Sdl",
            _ => "Extended",
        }
    }

    pub(super) fn import(&self) -> String {
        format!("DL.{}Claims", self.stem())
    }

    /// For the comment at the top of the theory.
    pub(super) fn remark(&self) -> String {
        let statement = &self.certificate.statement;
        let shown = if self.is_readable {
            in_comment(&statement.to_string())
        } else {
            " too large to show here".into()
        };
        let premise = Reduction::premise(self.certificate).map_or(String::new(), |premise| {
            format!("\n   The last theorem has the premise \"{premise}\", which the library states and does not prove.")
        });
        format!(
            "\n\n   The statement is in {}:\n\n    {shown}\n\n   The theory {}Semantics has its meaning.{premise}",
            statement.logic(),
            self.stem()
        )
    }

    pub(super) fn statement(&self) -> String {
        let (syntax, statement) = (self.reduction.syntax(), &self.statement);
        format!("definition statement :: {syntax} where \"statement =\n   {statement}\"\n")
    }

    pub(super) fn advice(&self) -> String {
        format!("definition advice where \"advice =\n   {}\"\n", self.advice)
    }

    fn verdict(&self) -> String {
        let negation = if self.certificate.claim == Claim::Proves { "" } else { r"\<not> " };
        format!("{negation}{}_valid statement", self.reduction.syntax())
    }

    /// What is shown of the statement, apart from open goals.
    pub(super) fn conclusion(&self) -> String {
        let premise = Reduction::premise(self.certificate);
        premise.map_or(String::new(), |it| format!(r"{it} \<Longrightarrow> ")) + &self.verdict()
    }

    /// The theorem about the statement. Under its `assumptions`, `settled` is that about the obligation.
    pub(super) fn theorem(
        &self,
        name: &str,
        assumptions: &str,
        settled: &str,
        computation: Computation,
    ) -> String {
        let valid = if self.certificate.claim == Claim::Proves { "valid" } else { "not_valid" };
        let syntax = self.reduction.syntax();
        let method = match computation {
            Computation::Eval => "eval".into(),
            Computation::Rewriting => {
                format!("(unfold statement_def advice_def obligation_def, compute_{syntax})")
            }
        };
        let flag = |name, holds| format!("{name} = {} and ", if holds { "True" } else { "False" });
        let mut flags = flag("is_later", self.reduction.is_later);
        if syntax == "extended" {
            flags += &flag("is_dal", self.reduction.logic == Logic::Dal);
        }
        let (assumed, rule) = match Reduction::premise(self.certificate) {
            Some(premise) => {
                (format!("{assumptions}  assumes flows: {premise}\n"), "_if [OF flows")
            }
            None => (assumptions.into(), " [OF"),
        };
        let opening =
            if assumed.is_empty() { String::new() } else { format!("\n{assumed}  shows") };
        format!(
            "theorem {name}:{opening} \"{}\"\n  by (rule {syntax}_reduced_{valid}{rule} {settled},\n      \
             where {flags}advised = advice])\n    {method}\n",
            self.verdict()
        )
    }
}

/// The library's constructors, around plain dL in its notation.
fn readable(table: &Table, value: &Value) -> Block {
    let each = |parts: &[Value]| Vec::from_iter(parts.iter().map(|part| readable(table, part)));
    match value {
        _ if let Some(plain) = table.source(value) => {
            Printer { definitions: &Definitions::default(), parameters: &[] }.bracketed(plain)
        }
        Value::Node(position) => readable(table, &table.entries[*position].value),
        Value::List(items) => Block::new("[", each(items), ",", "]"),
        Value::Pair(parts) => Block::new("(", each(&parts[..]), ",", ")"),
        Value::Apply(constructor, parts) if is_pair(constructor) => {
            Block::new("(", each(parts), ",", ")")
        }
        // Statements nest deeply, so each level is indented by one column only.
        Value::Apply(constructor, parts) if !parts.is_empty() => {
            let names = parts.iter().take_while(|part| matches!(part, Value::Name(_))).count();
            let head = Block::text(*constructor);
            let head = Block::joined([head].into_iter().chain(each(&parts[..names])).collect(), "");
            Block::new("(", [head].into_iter().chain(each(&parts[names..])).collect(), "", ")")
        }
        _ => Block::text(data::expression(table, value)),
    }
}

/// The text in lines that are safe in a comment.
fn in_comment(text: &str) -> String {
    // Only a comment's own brackets, and the start of an Isabelle symbol, mean anything there.
    let text = text.replace("(*", "( *").replace("*)", "* )").replace(r"\<", r"\ <");
    let mut lines = vec![String::new()];
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < 90 => *line += &format!(" {word}"),
            _ => lines.push(format!(" {word}")),
        }
    }
    lines.join("\n    ")
}
