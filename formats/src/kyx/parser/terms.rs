//! Terms, from the weakest operator to the tightest. A parenthesis may hold a formula as well.

use super::Parser;
use crate::kyx::lexer::Kind;
use crate::kyx::library::{DIFFERENTIABLE, spelt};
use crate::kyx::tree::{Expression, ExpressionKind as E, Operator, Word};
use crate::source::{Fault, Parsed};
use dlcheck::syntax::Name;

pub const HOLE: &str = "__________";
pub const EXERCISE: &str = "an exercise with a hole to fill in";

type Rule<'a> = fn(&mut Parser<'a>) -> Parsed<Expression<'a>>;

impl<'a> Parser<'a> {
    pub(super) fn term(&mut self) -> Parsed<Expression<'a>> {
        let mut sum = self.signed(Self::product)?;
        loop {
            let operator = match self.peek().kind {
                Kind::Symbol("+") => Operator::Add,
                Kind::Symbol("-") => Operator::Subtract,
                _ => return Ok(sum),
            };
            sum = self.operation(operator, sum, |parser| parser.signed(Self::product))?;
        }
    }

    /// Reads an operator and its right operand.
    fn operation(
        &mut self,
        operator: Operator,
        left: Expression<'a>,
        right: Rule<'a>,
    ) -> Parsed<Expression<'a>> {
        self.sink()?;
        self.advance();
        Ok(Expression::new(left.at, E::Arithmetic(operator, left, self.nested(right)?)))
    }

    fn signed(&mut self, operand: Rule<'a>) -> Parsed<Expression<'a>> {
        let at = self.peek().at;
        if !self.take("-") {
            return operand(self);
        }
        if self.peek().kind == Kind::Number && self.ahead(1).is("^") {
            let advice =
                "`-2^n` is read as `-(2^n)`, but KeYmaera X 4 reads `(-2)^n`; add parentheses";
            self.warn(at, advice);
        }
        Ok(Expression::new(at, E::Negative(self.nested(|parser| parser.signed(operand))?)))
    }

    /// A sign after `*` covers the rest of the product, which has the usual value.
    fn product(&mut self) -> Parsed<Expression<'a>> {
        let mut product = self.power()?;
        loop {
            let (operator, right): (_, Rule) = match (self.peek().kind, self.ahead(1).is("-")) {
                (Kind::Symbol("*"), false) => (Operator::Multiply, Self::power),
                (Kind::Symbol("/"), false) => (Operator::Divide, Self::power),
                (Kind::Symbol("*"), true) => (Operator::Multiply, |p| p.signed(Self::product)),
                (Kind::Symbol("/"), true) => (Operator::Divide, Self::signed_divisor),
                _ => return Ok(product),
            };
            product = self.operation(operator, product, right)?;
        }
    }

    /// The `-y` of `x/-y`. In KeYmaera X the sign may reach over what follows.
    fn signed_divisor(&mut self) -> Parsed<Expression<'a>> {
        let divisor = self.signed(Self::power)?;
        if self.peek().is("/") {
            let advice = "KeYmaera X reads `x/-y/z` as `x/(-(y/z))`, against ordinary arithmetic; \
                add parentheses, as in `x/(-y)/z`";
            return Err(Fault::error(divisor.at, advice));
        }
        if self.peek().is("*") {
            let advice = "`x/-y*z` is read as `(x/(-y))*z`, but KeYmaera X 4 reads `x/(-(y*z))`; \
                add parentheses";
            self.warn(divisor.at, advice);
        }
        Ok(divisor)
    }

    fn power(&mut self) -> Parsed<Expression<'a>> {
        let mut base = self.primary()?;
        while self.take("'") {
            self.sink()?;
            base = Expression::new(base.at, E::Primed(base));
        }
        if !self.peek().is("^") {
            return Ok(base);
        }
        self.operation(Operator::Power, base, |parser| parser.signed(Self::power))
    }

    fn primary(&mut self) -> Parsed<Expression<'a>> {
        let token = self.peek();
        let kind = if token.kind == Kind::Number {
            if token
                .text
                .split_once(['e', 'E'])
                .is_some_and(|(_, it)| it.trim_start_matches(['+', '-', '0']).len() > 2)
            {
                return Err(Fault::error(token.at, "past 99, write an exponent as a power of 10"));
            }
            E::Number(self.advance().text)
        } else if self.take("(") {
            let inner = self.expression()?;
            self.expect(")")?;
            return Ok(inner);
        } else if token.is_any(&["true", "false"]) {
            E::Truth(self.advance().is("true"))
        } else if self.take(HOLE) {
            E::Unsupported(EXERCISE)
        } else if self.take("⎵") {
            E::Unsupported("a formula placeholder")
        } else if token.is_any(&["\\Pr", "\\sup"]) {
            self.quantity()?
        } else if token.is(".") {
            self.placeholder()?
        } else if token.kind == Kind::Fixed {
            self.fixed()?
        } else {
            self.symbol()?
        };
        Ok(Expression::new(token.at, kind))
    }

    fn placeholder(&mut self) -> Parsed<E<'a>> {
        let at = self.advance().at;
        if self.peek().kind == Kind::Number {
            return Err(Fault::error(at, "a number needs a digit before its point"));
        }
        if !self.take("_") {
            return Ok(E::Placeholder(None));
        }
        let position = self.peek().text.parse().map_err(|_| self.expected("a position"))?;
        self.advance();
        Ok(E::Placeholder(Some(position)))
    }

    /// A built-in function or `\differentiable_f`, as the checker prints them.
    fn fixed(&mut self) -> Parsed<E<'a>> {
        let token = self.advance();
        let Some((function, count)) = spelt(token.text) else {
            let text = &token.text[DIFFERENTIABLE.len()..];
            Name::new(text).ok_or_else(|| Fault::error(token.at, "expected a function's name"))?;
            return Ok(E::Differentiable(Word { at: token.at, text }, self.only_argument()?));
        };
        let arguments = if self.take("(") { self.arguments(Self::expression)? } else { Vec::new() };
        if arguments.len() != count {
            let noun = if count == 1 { "argument" } else { "arguments" };
            return Err(Fault::error(token.at, format!("`{}` takes {count} {noun}", token.text)));
        }
        Ok(E::Builtin(function, arguments))
    }

    fn only_argument(&mut self) -> Parsed<Expression<'a>> {
        self.expect("(")?;
        let argument = self.expression()?;
        self.expect(")").map(|()| argument)
    }

    fn symbol(&mut self) -> Parsed<E<'a>> {
        let name = self.name("a term or a formula")?;
        if self.ahead(1).is("(") && self.take("'") {
            return Ok(E::Derivative(name, self.only_argument()?));
        }
        if self.take_all(&["(", "|", "|", ")"]) {
            return Ok(E::Unsupported("a symbol that depends on the whole state"));
        }
        let arguments = if self.take("(") { Some(self.arguments(Self::expression)?) } else { None };
        Ok(E::Symbol(name, arguments))
    }
}
