//! SdL: bounds, stochastic differential equations and random choice.

use crate::kyx::extensions::{ExtendedFormula, ExtendedProgram, Measured, Quantity};
use crate::kyx::lexer::Kind;
use crate::kyx::parser::Parser;
use crate::kyx::tree::{Equation, Expression, ExpressionKind as E, Statement, Word};
use crate::source::Parsed;
use dlcheck::syntax::Name;

impl<'a> Parser<'a> {
    /// `\Pr(<a>f >= level)` or `\sup(<a>f)`.
    pub(in crate::kyx::parser) fn quantity(&mut self) -> Parsed<E<'a>> {
        let is_probability = self.advance().is("\\Pr");
        self.expect("(")?;
        let mut quantity = self.run_and_measure(is_probability)?;
        if is_probability {
            let is_reached = self.relation().is_none() || self.peek().is(">=");
            if is_reached {
                self.expect(">=")?
            } else {
                self.position += 1
            }
            quantity.level = Some(self.nested(Self::term)?);
            if !is_reached {
                let what = "the probability of an event other than `<A>f >= level`";
                return self.expect(")").map(|()| E::Unsupported(what));
            }
        }
        self.expect(")").map(|()| E::Extended(ExtendedFormula::Quantity(quantity)))
    }

    fn run_and_measure(&mut self, is_random: bool) -> Parsed<Quantity<'a>> {
        self.expect("<")?;
        let program = self.program()?;
        self.expect(">")?;
        let measured = if self.take("\\indicator") {
            Measured::Indicator(self.nested(Self::term)?)
        } else if self.peek().is("<") {
            Measured::Modal(Box::new(self.nested(|parser| parser.run_and_measure(is_random))?))
        } else {
            Measured::Term(self.nested(Self::term)?)
        };
        Ok(Quantity { program, measured, level: None, is_random })
    }

    /// A term and then `:`.
    pub(super) fn sees_weight(&self) -> bool {
        let mut tokens = (0..).map(|distance| self.ahead(distance));
        let after = tokens.find(|token| {
            !matches!(token.kind, Kind::Word | Kind::Number)
                && !token.is_any(&["(", ")", ",", "+", "-", "*", "/", "^"])
        });
        after.is_some_and(|token| token.is(":"))
    }

    pub(super) fn mix(&mut self) -> Parsed<ExtendedProgram<'a>> {
        let first = self.weighted()?;
        self.expect("\\oplus")?;
        Ok(ExtendedProgram::Mix([first, self.weighted()?]))
    }

    fn weighted(&mut self) -> Parsed<(Expression<'a>, Statement<'a>)> {
        let weight = self.nested(Self::term)?;
        self.expect(":")?;
        Ok((weight, self.program()?))
    }

    pub(super) fn sde(&mut self) -> Parsed<ExtendedProgram<'a>> {
        let increments = self.commas(|parser| {
            let variable = parser.differential("`:=`, `x'=...` or `dx = ...`", |_| true)?;
            parser.expect("=")?;
            let mut summands = vec![parser.summand()?];
            while parser.take("+") || parser.peek().is("-") {
                summands.push(parser.summand()?);
            }
            Ok((variable, summands))
        })?;
        Ok(ExtendedProgram::Sde(increments, self.domain()?))
    }

    /// `e dt` or `e dW`. With no term, the coefficient is 1.
    fn summand(&mut self) -> Parsed<Equation<'a>> {
        let is_driver = |name: &str| name == "t" || name.starts_with('W');
        let sees_driver =
            |distance| self.ahead(distance).text.strip_prefix('d').is_some_and(is_driver);
        let at = self.peek().at;
        let one = Expression::new(at, E::Number("1"));
        let coefficient = if sees_driver(0) {
            one
        } else if sees_driver(1) && self.take("-") {
            Expression::new(at, E::Negative(one))
        } else {
            self.nested(Self::term)?
        };
        Ok((self.differential("`dt`, or a noise such as `dW` or `dW2`", is_driver)?, coefficient))
    }

    /// The name after the `d` of a word.
    fn differential(&mut self, expected: &str, is_wanted: fn(&str) -> bool) -> Parsed<Word<'a>> {
        let token = self.peek();
        match token
            .text
            .strip_prefix('d')
            .filter(|name| Name::new(name).is_some() && is_wanted(name))
        {
            Some(text) => {
                self.advance();
                Ok(Word { at: token.at, text })
            }
            None => Err(self.expected(expected)),
        }
    }
}
