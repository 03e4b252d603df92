//! Formulas in the readable notation of `Notations.thy`.

use super::data;
use crate::theory::{Block, Table, Value};

/// The words that Isabelle reads as part of its own syntax. Such a name is quoted.
const KEYWORDS: &str = "ALL CHAR CHR CONST CSUM DERIV EX FDERIV GCD GREATEST INF INFM INT Int LCM \
    LEAST LIM MAX MIN MOST O OFCLASS OO PROD PROP SIGMA SOME STR SUM SUP TERM THE TYPE TYPEREP UN \
    Un XCONST at case choose differentiable div dvd gchoose hull in let mod o of powi powr \
    respects respects2 sums then within";

/// Isabelle's priorities: the higher, the tighter an operator binds.
const ATOM: u16 = 1000;
const POWER: u16 = 90;
const PREFIX: u16 = 40;
const STATEMENT: u16 = 20;
const ANY: u16 = 0;

/// The symbol and priority of a constructor that is written between its operands, and the lowest
/// priorities that need no brackets on its left and on its right.
fn infix(constructor: &str) -> Option<(&'static str, u16, [u16; 2])> {
    let left = |symbol, level| (symbol, level, [level, level + 1]);
    let right = |symbol, level| (symbol, level, [level + 1, level]);
    let comparison = |symbol| (symbol, 50, [51, 51]);
    Some(match constructor {
        "Pow" => (" ^", POWER, [POWER + 1, ANY]),
        "Mul" => left(" *", 70),
        "Div" => left(" /", 70),
        "Add" => left(" +", 65),
        "Sub" => left(" -", 65),
        "Equal" => comparison(" ="),
        "Unequal" => comparison(r" \<noteq>"),
        "Less" => comparison(" <"),
        "LessEqual" => comparison(r" \<le>"),
        "Greater" => comparison(" >"),
        "GreaterEqual" => comparison(r" \<ge>"),
        "And" => right(r" \<and>", 35),
        "Or" => right(r" \<or>", 30),
        "Imply" => right(r" \<longrightarrow>", 25),
        "Equiv" => (r" \<longleftrightarrow>", 25, [26, 26]),
        "Assign" => (" :=", STATEMENT, [ANY, ANY]),
        "Sequence" => right(";", 15),
        "Choice" => right(r" \<union>", 10),
        _ => return None,
    })
}

/// The formula between its brackets or, if it is too large to read, as data.
pub(super) fn formula(table: &Table, value: &Value) -> Block {
    if table.is_readable(value) {
        Printer(table).at(ANY, value).within(r"\<lbrace>", r"\<rbrace>")
    } else {
        Block::text(data::expression(table, value))
    }
}

struct Printer<'a>(&'a Table);

impl Printer<'_> {
    /// The value, in brackets unless it binds at least as tightly as `lowest`.
    fn at(&self, lowest: u16, value: &Value) -> Block {
        let (level, block) = self.leveled(value);
        if level >= lowest { block } else { block.within("(", ")") }
    }

    fn leveled(&self, value: &Value) -> (u16, Block) {
        match value {
            Value::Node(position) => self.leveled(&self.0.entries[*position].value),
            Value::Apply(constructor, arguments) => self.application(constructor, arguments),
            Value::List(items) => (ATOM, self.listed(items)),
            Value::Pair(parts) => {
                let derivative = format!(r"{}\<acute> = ", self.word(&parts[0]));
                (ATOM, self.at(ANY, &parts[1]).within(derivative, ""))
            }
            _ => (ATOM, Block::text(self.word(value))),
        }
    }

    fn listed(&self, items: &[Value]) -> Block {
        Block::joined(items.iter().map(|item| self.at(ANY, item)).collect(), ",")
    }

    /// A name or a number.
    fn word(&self, value: &Value) -> String {
        match value {
            Value::Name(name) if !KEYWORDS.split(' ').any(|word| word == name.as_str()) => {
                name.to_string()
            }
            Value::Decimal(value) => value.as_str().into(),
            _ => data::expression(self.0, value),
        }
    }

    fn application(&self, constructor: &str, arguments: &[Value]) -> (u16, Block) {
        let prefixed = |prefix: String, p| (PREFIX, self.at(PREFIX, p).within(prefix, ""));
        let modality = |open, close, a, p| {
            let parts = vec![self.at(ANY, a).within(open, close), self.at(PREFIX, p)];
            (PREFIX, Block::joined(parts, ""))
        };
        let call =
            |function: &str, items| (ATOM, self.listed(items).within(format!("{function}("), ")"));
        match (constructor, arguments) {
            ("Var" | "Num", [word]) => self.leveled(word),
            ("Neg", [a]) => (80, self.at(81, a).within("- ", "")),
            ("Root", [a, degree]) => {
                let exponent = Block::text(format!("(1 / {})", self.word(degree)));
                (POWER, Block::joined(vec![self.at(POWER + 1, a), exponent], " ^"))
            }
            ("Abs" | "Min" | "Max", _) => call(&constructor.to_lowercase(), arguments),
            ("Apply" | "Predicate", [name, Value::List(items)]) => call(&self.word(name), items),
            ("Truth", _) => (ATOM, Block::text(r"\<top>")),
            ("Falsity", _) => (ATOM, Block::text(r"\<bottom>")),
            ("Compare", [Value::Apply(relation, _), operands @ ..]) => {
                self.application(relation, operands)
            }
            ("Not", [p]) => prefixed(r"\<not> ".into(), p),
            ("ForAll", [x, p]) => prefixed(format!(r"\<forall>{}. ", self.word(x)), p),
            ("ThereExists", [x, p]) => prefixed(format!(r"\<exists>{}. ", self.word(x)), p),
            ("Box", [a, p]) => modality("[", "]", a, p),
            ("Diamond", [a, p]) => modality(r"\<langle>", r"\<rangle>", a, p),
            ("AssignAny", [x]) => (STATEMENT, self.at(ANY, x).within("", " := *")),
            ("Test", [p]) => (STATEMENT, self.at(PREFIX, p).within("? ", "")),
            ("Ode", [system, domain]) => {
                (ATOM, Block::new("{", vec![self.at(ANY, system), self.at(ANY, domain)], " &", "}"))
            }
            ("Loop", [a]) => (POWER, self.at(POWER + 1, a).within("", r"\<^sup>*")),
            _ => {
                let (symbol, level, lowest) = infix(constructor).expect("all else is an operator");
                (level, Block::joined(self.chain(constructor, arguments, level, lowest), symbol))
            }
        }
    }

    /// The operands of a run of one operator, which then line up under each other.
    fn chain(
        &self,
        operator: &str,
        operands: &[Value],
        level: u16,
        lowest: [u16; 2],
    ) -> Vec<Block> {
        let side = |(operand, limit)| match self.0.parts(operand) {
            Some((inner, operands)) if inner == operator && limit == level => {
                self.chain(operator, operands, level, lowest)
            }
            _ => vec![self.at(limit, operand)],
        };
        operands.iter().zip(lowest).flat_map(side).collect()
    }
}
