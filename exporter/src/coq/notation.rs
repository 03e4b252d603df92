//! Formulas in the readable notation of `Notations.v`.

use super::data;
use super::identifiers::identifier;
use crate::theory::{Block, Definitions, Table, Value};
use dlcheck::record::Field;
use dlcheck::syntax::Name;

/// Coq's levels: the lower, the tighter an operator binds.
pub(super) const ATOM: u8 = 0;
pub(super) const APPLICATION: u8 = 10;
pub(super) const PREFIX: u8 = 75;
pub(super) const ANY: u8 = 200;

/// The symbol and level of a constructor that is written between its operands, and the highest
/// levels that need no brackets on its left and on its right.
pub(super) fn infix(constructor: &str) -> Option<(&'static str, u8, [u8; 2])> {
    Some(match constructor {
        "Pow" => (" ^", 30, [29, 29]),
        "Mul" => (" *", 40, [40, 39]),
        "Div" => (" /", 40, [40, 39]),
        "Add" => (" +", 50, [50, 49]),
        "Sub" => (" -", 50, [50, 49]),
        "Equal" => (" =", 70, [69, 69]),
        "Unequal" => (" <>", 70, [69, 69]),
        "Less" => (" <", 70, [69, 69]),
        "LessEqual" => (" <=", 70, [69, 69]),
        "Greater" => (" >", 70, [69, 69]),
        "GreaterEqual" => (" >=", 70, [69, 69]),
        "Assign" => (" ::=", 70, [69, 69]),
        "And" => (" /\\", 80, [79, 80]),
        "Sequence" => (" ;;", 80, [79, 80]),
        "Or" => (" \\/", 85, [84, 85]),
        "Choice" => (" <+>", 85, [84, 85]),
        "Equiv" => (" <->", 95, [94, 94]),
        "Imply" => (" ->", 99, [94, 99]),
        _ => return None,
    })
}

pub(super) fn formula(table: &Table, value: &Value) -> Block {
    if table.is_readable(value) {
        Printer(table, None).at(ANY, value)
    } else {
        Block::text(data::expression(table, value))
    }
}

/// A part of a folded statement, with the model's definitions by name.
pub(super) fn folded(part: &Field, uses: Uses) -> Block {
    let mut table = Table::default();
    let value = table.plain(part);
    Printer(&table, Some(uses)).at(ANY, &value)
}

/// The names that stand for Coq's definitions and their parameters.
#[derive(Clone, Copy)]
pub(super) struct Uses<'a> {
    pub(super) definitions: &'a Definitions<'a>,
    pub(super) parameters: &'a [Name],
    /// What precedes the name of a definition.
    pub(super) module: &'static str,
}

impl Uses<'_> {
    /// A parameter does not hide a function of its name.
    pub(super) fn parameter(&self, x: &Name) -> String {
        identifier(x) + if self.defines(x) { "_given" } else { "" }
    }

    fn defines(&self, name: &Name) -> bool {
        self.definitions.used.iter().any(|it| it.source.name == *name)
    }

    /// If the node is a parameter or uses a definition: its identifier and its arguments.
    fn of<'v>(&self, constructor: &str, parts: &'v [Value]) -> Option<(String, &'v [Value])> {
        let (name, arguments) = match (constructor, parts) {
            ("Var", [Value::Name(x)]) if self.parameters.contains(x) => {
                return Some((self.parameter(x), &[]));
            }
            ("Var" | "Call", [Value::Name(name)]) => (name, &[][..]),
            ("Apply" | "Predicate", [Value::Name(name), Value::List(items)]) => (name, &items[..]),
            _ => return None,
        };
        self.defines(name).then(|| (format!("{}{}", self.module, identifier(name)), arguments))
    }
}

struct Printer<'a>(&'a Table, Option<Uses<'a>>);

impl Printer<'_> {
    /// The value, in brackets unless it binds at least as tightly as `highest`.
    fn at(&self, highest: u8, value: &Value) -> Block {
        let (level, block) = self.leveled(value);
        if level <= highest { block } else { block.within("(", ")") }
    }

    fn leveled(&self, value: &Value) -> (u8, Block) {
        match value {
            Value::Node(position) => self.leveled(&self.0.entries[*position].value),
            Value::Apply(constructor, arguments) => self.application(constructor, arguments),
            Value::List(items) => {
                let close = if matches!(items[..], [Value::Node(_), ..]) { "]%term" } else { "]" };
                let items = items.iter().map(|item| self.item(item));
                (ATOM, Block::new("[", items.collect(), ";", close))
            }
            Value::Pair(parts) => {
                let variable = data::expression(self.0, &parts[0]);
                (70, self.at(69, &parts[1]).within(format!("{variable} '= "), ""))
            }
            _ => (ATOM, Block::text(data::expression(self.0, value))),
        }
    }

    /// In a list, Coq does not see that a name stands for a term.
    fn item(&self, value: &Value) -> Block {
        match self.0.parts(value) {
            Some(("Var", parts @ [name]))
                if self.1.and_then(|it| it.of("Var", parts)).is_none() =>
            {
                self.at(ATOM, name).within("Var ", "")
            }
            _ => self.at(ANY, value),
        }
    }

    fn application(&self, constructor: &str, arguments: &[Value]) -> (u8, Block) {
        if let Some((name, arguments)) = self.1.and_then(|uses| uses.of(constructor, arguments)) {
            return self.call(&name, arguments);
        }
        let modality = |open, close, a, p| {
            let parts = vec![self.at(ANY, a).within(open, close), self.operand(p)];
            (PREFIX, Block::joined(parts, ""))
        };
        // The connectives of DAL and dTL are written as those of plain dL.
        let plain = constructor.strip_prefix("Ext").unwrap_or(constructor);
        match (plain, arguments) {
            ("Var", [name]) => self.leveled(name),
            ("Num", [Value::Decimal(value)]) if value.as_str().len() <= data::LONGEST_DECIMAL => {
                (ATOM, Block::text(value.as_str()))
            }
            ("Neg", [a]) => (50, self.at(30, a).within("- ", "")),
            ("Not", [p]) => (PREFIX, self.operand(p).within("~ ", "")),
            ("Box", [a, p]) => modality("[{ ", " }]", a, p),
            ("Diamond", [a, p]) => modality("<{ ", " }>", a, p),
            ("Compare", [Value::Apply(relation, _), operands @ ..]) => {
                self.application(relation, operands)
            }
            (_, [_, _]) if let Some((symbol, level, highest)) = infix(plain) => {
                (level, Block::joined(self.chain(constructor, arguments, level, highest), symbol))
            }
            _ => self.call(constructor, arguments),
        }
    }

    fn call(&self, head: &str, arguments: &[Value]) -> (u8, Block) {
        if arguments.is_empty() {
            return (ATOM, Block::text(head));
        }
        let parts = arguments.iter().map(|value| self.at(ATOM, value)).collect();
        (APPLICATION, Block::new(format!("{head} "), parts, "", ""))
    }

    /// What follows a negation or a modality. A comparison needs no brackets but reads better so.
    fn operand(&self, value: &Value) -> Block {
        let is_comparison = matches!(self.0.parts(value), Some(("Compare", _)));
        self.at(if is_comparison { ATOM } else { PREFIX }, value)
    }

    /// The operands of a run of one operator, which then line up under each other.
    fn chain(&self, operator: &str, operands: &[Value], level: u8, highest: [u8; 2]) -> Vec<Block> {
        let side = |(operand, limit)| match self.0.parts(operand) {
            Some((inner, operands)) if inner == operator && limit == level => {
                self.chain(operator, operands, level, highest)
            }
            _ => vec![self.at(limit, operand)],
        };
        operands.iter().zip(highest).flat_map(side).collect()
    }
}
