//! DAL: flows with inputs or inequalities, and quantified jumps.

use crate::kyx::extensions::ExtendedProgram;
use crate::kyx::lexer::Kind;
use crate::kyx::parser::Parser;
use crate::kyx::tree::{Equation, Expression, ExpressionKind as E, Word};
use crate::source::{Fault, Parsed};

impl<'a> Parser<'a> {
    /// An input, or a list before `&` in which something with a prime is not `x'=...`.
    pub(super) fn sees_constraint(&self) -> bool {
        if self.peek().is("\\exists") {
            return !self.sees_binder(0);
        }
        let (mut brackets, mut starts_item, mut is_explicit) = (0, true, true);
        for distance in 0.. {
            let token = self.ahead(distance);
            if token.kind == Kind::EndOfFile || token.is_any(&["&", "}", "{", ";", "?", ":=", "if"])
            {
                break;
            }
            if starts_item {
                is_explicit = self.ahead(distance + 1).is("'")
                    && self.ahead(distance + 2).is_any(&["=", ":="]);
            }
            if token.is("'") && !is_explicit {
                return true;
            }
            brackets += i64::from(token.is("(")) - i64::from(token.is(")"));
            starts_item = brackets == 0 && token.is(",");
        }
        false
    }

    pub(super) fn constraint(&mut self) -> Parsed<ExtendedProgram<'a>> {
        let mut inputs = Vec::new();
        while self.take("\\exists") {
            inputs.extend(self.commas(|parser| parser.name("an input"))?);
        }
        let is_bracketed = !inputs.is_empty();
        if is_bracketed {
            self.expect("(")?;
        }
        let program = if self.ahead(1).is(":=") { self.jump(inputs)? } else { self.flow(inputs)? };
        if is_bracketed {
            self.expect(")")?;
        }
        Ok(program)
    }

    fn jump(&mut self, inputs: Vec<Word<'a>>) -> Parsed<ExtendedProgram<'a>> {
        let assignments = self.commas(|parser| {
            let variable = parser.name("a variable")?;
            parser.expect(":=")?;
            Ok((variable, parser.nested(Self::term)?))
        })?;
        Ok(ExtendedProgram::Jump { inputs, assignments, condition: self.domain()? })
    }

    fn flow(&mut self, inputs: Vec<Word<'a>>) -> Parsed<ExtendedProgram<'a>> {
        let (mut equations, mut conditions) = (Vec::new(), Vec::new());
        self.commas(|parser| parser.flow_item(&mut equations, &mut conditions))?;
        conditions.extend(self.domain()?);
        Ok(ExtendedProgram::Flow { inputs, equations, conditions })
    }

    fn primed_since(&self, start: usize) -> Vec<Word<'a>> {
        let pairs = self.tokens[start..self.position].windows(2);
        let primed = pairs.filter(|pair| pair[0].kind == Kind::Word && pair[1].is("'"));
        primed.map(|pair| Word { at: pair[0].at, text: pair[0].text }).collect()
    }

    /// `x'=e`, or a comparison, which may chain as in `a <= x' <= b`.
    fn flow_item(
        &mut self,
        equations: &mut Vec<Equation<'a>>,
        conditions: &mut Vec<Expression<'a>>,
    ) -> Parsed<()> {
        let start = self.position;
        let mut left = self.nested(Self::term)?;
        loop {
            let Some(relation) = self.relation() else { return Err(self.expected("a comparison")) };
            let is_equation = self.advance().is("=") && self.position == start + 3;
            let middle = self.position;
            let right = self.nested(Self::term)?;
            match self.primed_since(start).as_slice() {
                [variable] if is_equation && variable.at == self.tokens[start].at => {
                    equations.push((*variable, right));
                    return Ok(());
                }
                _ => conditions.push(Expression::new(left.at, E::Compare(relation, left, right))),
            }
            if self.relation().is_none() {
                return Ok(());
            }
            // The middle term is read twice, which must not nest.
            if self.tokens[middle..self.position].iter().any(|token| token.is("{")) {
                return Err(Fault::error(
                    self.tokens[middle].at,
                    "expected a term, found a formula",
                ));
            }
            self.position = middle;
            left = self.nested(Self::term)?;
        }
    }
}
