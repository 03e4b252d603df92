//! Formulas, from the weakest operator to the tightest.

use super::Parser;
use crate::kyx::lexer::Kind;
use crate::kyx::tree::{Connective, Expression, ExpressionKind as E, Quantifier, Word};
use crate::source::{Fault, Parsed};
use dlcheck::syntax::{Formula, Relation};

/// The connectives that group to the right, weakest first.
const CONNECTIVES: &[(&str, Connective)] =
    &[("->", Connective::Imply), ("|", Connective::Or), ("&", Connective::And)];

fn connect<'a>(how: Connective, left: Expression<'a>, right: Expression<'a>) -> Expression<'a> {
    Expression::new(left.at, E::Connect(how, left, right))
}

impl<'a> Parser<'a> {
    /// A formula or a term.
    pub fn expression(&mut self) -> Parsed<Expression<'a>> {
        self.nested(|parser| {
            let left = parser.converse()?;
            if !parser.take("<->") {
                return Ok(left);
            }
            let right = parser.nested(Self::converse)?;
            if parser.peek().is("<->") {
                return Err(Fault::error(parser.peek().at, "a chain of `<->` needs parentheses"));
            }
            Ok(connect(Connective::Equiv, left, right))
        })
    }

    fn converse(&mut self) -> Parsed<Expression<'a>> {
        let mut conclusion = self.connected(0)?;
        while self.peek().is_any(&["<-", "←"]) {
            let (before, arrow) = (self.previous(), self.advance());
            if arrow.is("<-") && (before.end() == arrow.at || arrow.end() == self.peek().at) {
                let advice = "`<-` is reverse implication and needs a space on each side; \
                    to compare with a negative number, write `< -`";
                return Err(Fault::error(arrow.at, advice));
            }
            self.sink()?;
            conclusion = connect(Connective::Imply, self.nested(|p| p.connected(0))?, conclusion);
        }
        Ok(conclusion)
    }

    /// A formula with no connective weaker than `CONNECTIVES[weakest]`.
    fn connected(&mut self, weakest: usize) -> Parsed<Expression<'a>> {
        let mut left = self.prefixed()?;
        for (level, (symbol, how)) in CONNECTIVES.iter().enumerate().skip(weakest).rev() {
            if self.take(symbol) {
                left = connect(*how, left, self.nested(|parser| parser.connected(level))?);
            }
        }
        Ok(left)
    }

    pub(super) fn prefixed(&mut self) -> Parsed<Expression<'a>> {
        let at = self.peek().at;
        let kind = if let Some(extended) = self.extended_formula()? {
            extended
        } else if self.take("!") {
            E::Not(self.nested(Self::prefixed)?)
        } else if self.take("\\forall") {
            self.quantified(E::Forall, Formula::forall)?
        } else if self.take("\\exists") {
            self.quantified(E::Exists, Formula::exists)?
        } else if self.take("[") {
            let program = self.program()?;
            self.expect("]")?;
            self.after_modality(program, true)?
        } else if self.take("<") {
            let program = self.program()?;
            self.expect(">")?;
            self.after_modality(program, false)?
        } else {
            return self.comparison();
        };
        Ok(Expression::new(at, kind))
    }

    fn quantified(
        &mut self,
        bind: fn(Word<'a>, Expression<'a>) -> E<'a>,
        over_prime: Quantifier,
    ) -> Parsed<E<'a>> {
        let quantifier = self.previous();
        if quantifier.text.starts_with('\\') && quantifier.end() == self.peek().at {
            return Err(self.expected("a space after the quantifier"));
        }
        let variable = self.name("a variable")?;
        if self.peek().is(".") {
            return Err(Fault::error(self.peek().at, "no dot follows a quantifier's variable"));
        }
        let is_primed = self.take("'");
        let body = if self.take(",") {
            Expression::new(variable.at, self.nested(|parser| parser.quantified(bind, over_prime))?)
        } else {
            self.nested(Self::prefixed)?
        };
        Ok(if is_primed { E::OverPrime(over_prime, variable, body) } else { bind(variable, body) })
    }

    fn comparison(&mut self) -> Parsed<Expression<'a>> {
        let left = self.term()?;
        let Some(relation) = self.relation() else { return Ok(left) };
        self.advance();
        let right = self.nested(Self::term)?;
        if self.relation().is_some() {
            let advice = "comparisons do not chain; join them with `&`";
            return Err(Fault::error(self.peek().at, advice));
        }
        Ok(Expression::new(left.at, E::Compare(relation, left, right)))
    }

    pub(super) fn relation(&self) -> Option<Relation> {
        let Kind::Symbol(symbol) = self.peek().kind else { return None };
        Relation::from_symbol(symbol)
    }
}
