//! Reads what the checker prints. A name with a capital and arguments is a predicate.

use super::{Item, record, text};

/// Symbol, word, how tightly it binds, and the weakest operator allowed on its right.
const OPERATORS: &[(&str, &str, u8, u8)] = &[
    ("<->", "equiv", 1, 2),
    ("->", "imply", 2, 2),
    ("|", "or", 3, 3),
    ("&", "and", 4, 4),
    ("!=", "!=", 5, 6),
    ("<=", "<=", 5, 6),
    (">=", ">=", 5, 6),
    ("=", "=", 5, 6),
    ("<", "<", 5, 6),
    (">", ">", 5, 6),
    ("+", "add", 6, 7),
    ("-", "sub", 6, 7),
    ("*", "mul", 7, 8),
    ("/", "div", 7, 8),
];

pub struct Infix<'a>(&'a str);

impl<'a> Infix<'a> {
    pub fn new(source: &'a str) -> Self {
        Infix(source)
    }

    fn take(&mut self, symbol: &str) -> bool {
        self.0.trim_start().strip_prefix(symbol).map(|rest| self.0 = rest).is_some()
    }

    fn closed<T>(&mut self, value: T, symbol: &str) -> T {
        assert!(self.take(symbol), "expected {symbol} at {:?}", self.0);
        value
    }

    fn word(&mut self) -> &'a str {
        let source = self.0.trim_start();
        let end = source.find(|c: char| !c.is_alphanumeric() && !"_.".contains(c));
        let word;
        (word, self.0) = source.split_at(end.unwrap_or(source.len()));
        word
    }

    /// A word, with a backslash before it or a prime after it if it has one.
    fn name(&mut self) -> String {
        let (slash, word) = (if self.take("\\") { "\\" } else { "" }, self.word());
        format!("{slash}{word}{}", if self.take("'") { "'" } else { "" })
    }

    pub fn commas(&mut self) -> Vec<Item> {
        let first = self.expression(0);
        [vec![first], if self.take(",") { self.commas() } else { vec![] }].concat()
    }

    pub fn expression(&mut self, weakest: u8) -> Item {
        let mut left = self.prefixed();
        loop {
            let next = OPERATORS.iter().find(|row| self.0.trim_start().starts_with(row.0));
            match next {
                Some(&(symbol, word, level, right)) if level >= weakest && self.take(symbol) => {
                    left = record(word, [left, self.expression(right)]);
                }
                _ => return left,
            }
        }
    }

    fn prefixed(&mut self) -> Item {
        for (open, word, close) in [("[", "box", "]"), ("<", "diamond", ">")] {
            if self.take(open) {
                let program = self.program();
                return record(word, [self.closed(program, close), self.expression(5)]);
            }
        }
        for (symbol, word, level) in [("!", "not", 5), ("-", "neg", 7)] {
            if self.take(symbol) {
                return record(word, [self.expression(level)]);
            }
        }
        for quantifier in ["forall", "exists"] {
            if self.take(&format!("\\{quantifier}")) {
                return record(quantifier, [text(&self.name()), self.expression(5)]);
            }
        }
        if self.0.trim_start().starts_with('{') {
            return self.statement();
        }
        let base = self.primary();
        if self.take("^(1/") {
            let root = record("root", [base, text(self.word())]);
            return self.closed(root, ")");
        }
        if self.take("^") { record("pow", [base, text(self.word())]) } else { base }
    }

    fn primary(&mut self) -> Item {
        if self.take("(") {
            let inner = self.expression(0);
            return self.closed(inner, ")");
        }
        let word = &*self.name();
        if !self.take("(") {
            return match word {
                "true" | "false" => record(word, []),
                _ if word.starts_with(|c: char| c.is_ascii_digit()) => record("num", [text(word)]),
                _ => record("var", [text(word)]),
            };
        }
        let arguments = if self.0.starts_with(')') { vec![] } else { self.commas() };
        let arguments = self.closed(arguments, ")");
        match word {
            "abs" | "min" | "max" => record(word, arguments),
            _ if word.starts_with(char::is_uppercase) || word.starts_with("\\differentiable_") => {
                record("predicate", [text(word), Item::List(arguments)])
            }
            _ => record("apply", [text(word), Item::List(arguments)]),
        }
    }

    fn program(&mut self) -> Item {
        let first = self.sequence();
        if self.take("++") { record("choice", [first, self.program()]) } else { first }
    }

    fn sequence(&mut self) -> Item {
        let first = self.statement();
        let is_last = self.0.trim_start().starts_with([']', '>', '}', '+']);
        if is_last { first } else { record("sequence", [first, self.sequence()]) }
    }

    fn statement(&mut self) -> Item {
        if self.take("{") {
            let mut ahead = Infix(self.0);
            ahead.word();
            let inner = if ahead.take("'=") { self.ode() } else { self.program() };
            let inner = self.closed(inner, "}");
            if self.take("^@") {
                return record("dual", [inner]);
            }
            return if self.take("*") { record("loop", [inner]) } else { inner };
        }
        let statement = if self.take("?") {
            record("test", [self.expression(0)])
        } else {
            let variable = text(&self.name());
            if self.take(";") {
                return record("call", [variable]);
            }
            let variable = self.closed(variable, ":=");
            if self.take("*") {
                record("assign_any", [variable])
            } else {
                record("assign", [variable, self.expression(6)])
            }
        };
        self.closed(statement, ";")
    }

    fn ode(&mut self) -> Item {
        let mut pairs = Vec::new();
        while pairs.is_empty() || self.take(",") {
            let variable = text(self.word());
            pairs.extend([self.closed(variable, "'="), self.expression(6)]);
        }
        let domain = if self.take("&") { self.expression(0) } else { record("true", []) };
        record("ode", [Item::List(pairs), domain])
    }
}
