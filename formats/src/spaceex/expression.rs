//! SpaceEx's conditions and terms. Operators group as in ordinary mathematics, and a text that
//! SpaceEx groups otherwise is refused.

use super::connectives::{all, both, either, not};
use super::passage::Passage;
use super::reading::Reading;
use super::{Read, lexer};
use crate::bounds::{admit, allow};
use crate::numbers::{numeral, power};
use crate::source::{Fault, Parsed, shortened};
use dlcheck::Limit;
use dlcheck::syntax::{Formula, Relation, Term, TermKind as T};

/// What a token costs, in the units of the limit on work.
const TOKEN_COST: u64 = 80;

/// What the `=` of `x = e` does.
#[derive(PartialEq)]
pub enum Equals {
    /// It is `:=`, as in SpaceEx.
    Assigns,
    /// It is `==`, as in Hyst. SpaceEx refuses it here.
    Compares,
    /// It is `==`, as in Hyst, though SpaceEx reads it as `:=`.
    ComparesUnlikeSpaceEx,
}

/// What the names of an expression mean. An error is the rest of a sentence about the name.
pub trait Names {
    fn value(&self, name: &str) -> Result<Term, String>;

    fn single_equals(&self) -> Equals;

    fn primed(&self, _name: &str) -> Result<Term, String> {
        Err("may be primed only in a flow or an assignment".into())
    }

    /// Whether `loc(instance) == location` holds.
    fn is_at(&self, _instance: &str, _location: &str) -> Result<bool, String> {
        Err("may be asked for only in the initial and the forbidden states".into())
    }
}

pub fn condition(passage: &Passage, names: &dyn Names, reading: &Reading) -> Read<Formula> {
    whole(passage, names, reading, |parser| parser.formula(Parser::implication))
}

pub fn term(passage: &Passage, names: &dyn Names, reading: &Reading) -> Read<Term> {
    whole(passage, names, reading, |parser| parser.term(Parser::sum))
}

fn whole<V>(
    passage: &Passage,
    names: &dyn Names,
    reading: &Reading,
    rule: fn(&mut Parser) -> Parsed<V>,
) -> Read<V> {
    let text = &passage.text;
    let mut parser = Parser { passage, rest: text.trim_start(), names, reading, depth: 0 };
    reading.spend_on(passage, text.len() as u64)?;
    let value = rule(&mut parser).and_then(|value| match parser.rest {
        "" => Ok(value),
        _ => Err(parser.expected("an operator")),
    });
    value.map_err(|fault| passage.defect(fault))
}

/// A parenthesis may hold either.
enum Value {
    Term(Term),
    Formula(Formula),
}

struct Parser<'a> {
    passage: &'a Passage<'a>,
    rest: &'a str,
    names: &'a dyn Names,
    reading: &'a Reading<'a>,
    depth: u64,
}

type Rule<'a> = fn(&mut Parser<'a>) -> Parsed<Value>;

impl<'a> Parser<'a> {
    fn at(&self) -> usize {
        self.passage.text.len() - self.rest.len()
    }

    fn peek(&self) -> &'a str {
        lexer::token(self.rest)
    }

    fn advance(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = self.rest[token.len()..].trim_start();
        token
    }

    fn take(&mut self, tokens: &[&str]) -> Option<&'a str> {
        tokens.contains(&self.peek()).then(|| self.advance())
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        self.take(&[token]).map(drop).ok_or_else(|| self.expected(&format!("`{token}`")))
    }

    fn expected(&self, what: &str) -> Fault {
        match self.peek() {
            "" => Fault::error(self.at(), format!("expected {what}, but the text ends")),
            token => {
                Fault::error(self.at(), format!("expected {what}, found `{}`", shortened(token)))
            }
        }
    }

    /// Every cycle of the grammar passes through here, which bounds the stack.
    fn nested(&mut self, rule: Rule<'a>) -> Parsed<Value> {
        allow(self.at(), self.reading.limits, Limit::Nesting, self.depth)?;
        self.reading.spend(self.at(), 2 * TOKEN_COST)?;
        self.depth += 1;
        let value = rule(self);
        self.depth -= 1;
        value
    }

    fn term(&mut self, rule: Rule<'a>) -> Parsed<Term> {
        let (at, value) = (self.at(), self.nested(rule)?);
        self.as_term(at, value)
    }

    fn formula(&mut self, rule: Rule<'a>) -> Parsed<Formula> {
        let (at, value) = (self.at(), self.nested(rule)?);
        self.as_formula(at, value)
    }

    fn as_term(&self, at: usize, value: Value) -> Parsed<Term> {
        match value {
            Value::Term(term) => admit(at, self.reading.limits, term),
            Value::Formula(_) => Err(Fault::error(at, "expected a term, found a condition")),
        }
    }

    fn as_formula(&self, at: usize, value: Value) -> Parsed<Formula> {
        match value {
            Value::Formula(formula) => admit(at, self.reading.limits, formula),
            Value::Term(_) => Err(Fault::error(at, "expected a condition, found a term")),
        }
    }

    /// `operand`, or `operand symbol rest`.
    fn connective(
        &mut self,
        symbols: &[&str],
        [operand, rest]: [Rule<'a>; 2],
        join: fn(&Formula, &Formula) -> Formula,
    ) -> Parsed<Value> {
        let (at, left) = (self.at(), operand(self)?);
        if self.take(symbols).is_none() {
            return Ok(left);
        }
        Ok(Value::Formula(join(&self.as_formula(at, left)?, &self.formula(rest)?)))
    }

    fn implication(&mut self) -> Parsed<Value> {
        self.connective(&["->"], [Self::disjunction, Self::implication], |p, q| either(&not(p), q))
    }

    fn disjunction(&mut self) -> Parsed<Value> {
        self.connective(&["|", "||", "∨"], [Self::conjunction, Self::disjunction], either)
    }

    fn conjunction(&mut self) -> Parsed<Value> {
        self.connective(&["&", "&&", "∧"], [Self::negation, Self::conjunction], both)
    }

    fn negation(&mut self) -> Parsed<Value> {
        if self.take(&["!"]).is_some() {
            return Ok(Value::Formula(not(&self.formula(Self::negation)?)));
        }
        let (at, token) = (self.at(), self.peek());
        let formula = match lexer::token(self.rest[token.len()..].trim_start()) {
            "(" if token == "loc" => self.location()?,
            symbol @ (":=" | "=")
                if lexer::is_name(token)
                    && (symbol == ":=" || self.names.single_equals() == Equals::Assigns) =>
            {
                let target = self.names.primed(token).map_err(|why| about(at, token, &why))?;
                self.advance();
                self.advance();
                target.compare(Relation::Eq, &self.term(Self::sum)?)
            }
            _ => return self.comparisons(),
        };
        Ok(Value::Formula(formula))
    }

    fn location(&mut self) -> Parsed<Formula> {
        let at = self.at();
        self.advance();
        self.advance();
        let instance = if self.peek() == ")" { "" } else { self.advance() };
        self.expect(")")?;
        let relation =
            self.take(&["==", "=", "!="]).ok_or_else(|| self.expected("`==` or `!=`"))?;
        let is_there = self.names.is_at(instance, self.advance());
        let is_there = is_there.map_err(|why| about(at, &format!("loc({instance})"), &why))?;
        Ok(Formula::truth(is_there != (relation == "!=")))
    }

    fn relation(&mut self) -> Option<Relation> {
        if self.peek() == "=" && self.names.single_equals() == Equals::ComparesUnlikeSpaceEx {
            self.reading.warn(
                self.passage,
                self.at(),
                "this `=` is read as `==`; in SpaceEx it is an assignment",
            );
        }
        let relation = Relation::from_symbol(match self.peek() {
            "==" => "=",
            "≤" => "<=",
            "≥" => ">=",
            "≠" => "!=",
            symbol => symbol,
        })?;
        self.advance();
        Some(relation)
    }

    /// `a <= b <= c` means `a <= b & b <= c`.
    fn comparisons(&mut self) -> Parsed<Value> {
        let (at, first) = (self.at(), self.sum()?);
        let Some(relation) = self.relation() else { return Ok(first) };
        let (mut left, mut next, mut links) =
            (self.as_term(at, first)?, Some(relation), Vec::new());
        while let Some(relation) = next {
            let right = self.term(Self::sum)?;
            links.push(left.compare(relation, &right));
            allow(at, self.reading.limits, Limit::Nesting, links.len() as u64)?;
            (left, next) = (right, self.relation());
        }
        Ok(Value::Formula(all(links.into_iter())))
    }

    /// Operands, grouped to the left.
    fn chain(&mut self, symbols: [&str; 2], operand: Rule<'a>) -> Parsed<Value> {
        let (at, mut value) = (self.at(), operand(self)?);
        while let Some(symbol) = self.take(&symbols) {
            let (a, b) = (self.as_term(at, value)?, self.term(operand)?);
            value = Value::Term(match symbol {
                "+" => a.plus(&b),
                "-" => a.minus(&b),
                "*" => a.times(&b),
                _ => a.over(&b),
            });
        }
        Ok(value)
    }

    fn sum(&mut self) -> Parsed<Value> {
        self.chain(["+", "-"], |parser| parser.chain(["*", "/"], Self::factor))
    }

    fn factor(&mut self) -> Parsed<Value> {
        let Some(sign) = self.take(&["+", "-"]) else { return Ok(self.raised()?.0) };
        let (at, token) = (self.at(), self.peek());
        if sign == "+" || ["+", "-"].contains(&token) {
            let operand = self.term(Self::factor)?;
            return Ok(Value::Term(if sign == "-" { operand.negative() } else { operand }));
        }
        let (operand, feels_sign) = self.raised()?;
        if feels_sign && lexer::is_number(token) {
            let advice =
                "SpaceEx reads `-2^2` as `(-2)^2`, against ordinary arithmetic; add parentheses";
            return Err(Fault::error(at, advice));
        } else if feels_sign {
            let advice = "`-x^2` is read as `-(x^2)`, as in SpaceEx, but Hyst reads `(-x)^2`; add parentheses";
            self.reading.warn(self.passage, at, advice);
        }
        Ok(Value::Term(self.as_term(at, operand)?.negative()))
    }

    /// A power or its base alone, and whether it matters if a sign in front belongs to the base.
    fn raised(&mut self) -> Parsed<(Value, bool)> {
        let (at, base) = (self.at(), self.primary()?);
        if self.take(&["^"]).is_none() {
            return Ok((base, false));
        }
        let (base, exponent) = (self.as_term(at, base)?, self.term(Self::exponent)?);
        if self.peek() == "^" {
            let advice =
                "SpaceEx reads `a^b^c` as `(a^b)^c`, against ordinary arithmetic; add parentheses";
            return Err(Fault::error(self.at(), advice));
        }
        self.reading.spend(at, exponent.extent().size.saturating_mul(TOKEN_COST))?;
        let power = power(at, &base, &exponent, self.reading.limits)?;
        let is_odd =
            matches!(power.kind(), T::Pow(inner, times) if *inner == base && times % 2 == 1);
        Ok((Value::Term(power), !is_odd))
    }

    fn exponent(&mut self) -> Parsed<Value> {
        let Some(sign) = self.take(&["+", "-"]) else { return self.primary() };
        let operand = self.term(Self::exponent)?;
        Ok(Value::Term(if sign == "-" { operand.negative() } else { operand }))
    }

    fn primary(&mut self) -> Parsed<Value> {
        let (at, token) = (self.at(), self.peek());
        if !(token == "(" || lexer::is_name(token) || lexer::is_number(token)) {
            return Err(self.expected("a term or a condition"));
        }
        self.advance();
        let named = match token {
            "(" => {
                let inner = self.nested(Self::implication)?;
                return self.expect(")").map(|()| inner);
            }
            "true" | "false" => return Ok(Value::Formula(Formula::truth(token == "true"))),
            _ if lexer::is_number(token) => {
                let number = numeral(at, token, self.reading.limits)?;
                self.reading.spend(at, 16 * number.extent().size)?;
                Ok(number)
            }
            _ if self.take(&["("]).is_some() => Ok(self.function(at, token)?),
            _ if self.take(&["'"]).is_some() => self.names.primed(token),
            _ => self.names.value(token),
        };
        named.map(Value::Term).map_err(|why| about(at, token, &why))
    }

    fn function(&mut self, at: usize, name: &str) -> Parsed<Term> {
        let mut arguments = vec![self.term(Self::sum)?];
        while self.take(&[","]).is_some() {
            arguments.push(self.term(Self::sum)?);
        }
        self.expect(")")?;
        Ok(Term::new(match (name, arguments.as_slice()) {
            ("sqrt", [a]) => T::Root(a.clone(), 2),
            ("abs", [a]) => T::Abs(a.clone()),
            ("min", [a, b]) => T::Min(a.clone(), b.clone()),
            ("max", [a, b]) => T::Max(a.clone(), b.clone()),
            _ => return Err(Fault::unsupported(at, format!("the function `{}`", shortened(name)))),
        }))
    }
}

fn about(at: usize, name: &str, why: &str) -> Fault {
    Fault::error(at, format!("`{}` {why}", shortened(name)))
}
