//! Formulas in the readable notation of `Notations.v`.

use super::data;
use crate::theory::{Block, Table, Value};

/// Coq's levels: the lower, the tighter an operator binds.
const ATOM: u8 = 0;
const APPLICATION: u8 = 10;
const PREFIX: u8 = 75;
const ANY: u8 = 200;

/// The symbol and level of a constructor that is written between its operands, and the highest
/// levels that need no brackets on its left and on its right.
fn infix(constructor: &str) -> Option<(&'static str, u8, [u8; 2])> {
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
        Printer(table).at(ANY, value)
    } else {
        Block::text(data::expression(table, value))
    }
}

struct Printer<'a>(&'a Table);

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
            Some(("Var", [name])) => self.at(ATOM, name).within("Var ", ""),
            _ => self.at(ANY, value),
        }
    }

    fn application(&self, constructor: &str, arguments: &[Value]) -> (u8, Block) {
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
            (_, []) => (ATOM, Block::text(constructor)),
            _ => {
                let parts = arguments.iter().map(|value| self.at(ATOM, value)).collect();
                (APPLICATION, Block::new(format!("{constructor} "), parts, "", ""))
            }
        }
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
