//! DAL: flows with inputs or inequalities, and quantified jumps.

use crate::kyx::extensions::ExtendedProgram;
use crate::kyx::lexer::Kind;
use crate::kyx::parser::Parser;
use crate::kyx::tree::{Connective, Equation, Expression, ExpressionKind as E, Word};
use crate::kyx::tree::{Statement, StatementKind as S};
use crate::source::{Fault, Parsed};
use dlcheck::syntax::Relation;
use std::collections::BTreeSet;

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

    /// `x:=e` and then `,` or `&`, where a program would have `;`.
    pub(super) fn sees_jump(&self) -> bool {
        self.sees_name() && self.ahead(1).is(":=") && {
            let mut distance = 2;
            while !self.ahead(distance).is_any(&[";", ",", "&", "}"]) {
                let Some(next) = self.past_brackets(distance) else { return false };
                distance = next;
            }
            self.ahead(distance).is_any(&[",", "&"])
        }
    }

    pub(super) fn sees_disjunction(&self) -> bool {
        self.peek().is("(") && self.past_brackets(0).is_some_and(|it| self.ahead(it).is("|"))
    }

    /// One flow or jump, or several in brackets with `|` between them.
    pub(super) fn constraints(&mut self) -> Parsed<Statement<'a>> {
        let at = self.peek().at;
        let extended = |program| Statement::new(at, S::Extended(program));
        let mut all = vec![self.constraint(self.sees_disjunction())?];
        while self.take("|") {
            self.sink()?;
            all.push(self.constraint(true)?);
        }
        if all.len() == 1 || all.iter().all(|it| matches!(it.0, ExtendedProgram::Jump { .. })) {
            let each = all.into_iter().rev().map(|it| extended(it.0));
            let choice = each.reduce(|rest, first| Statement::new(at, S::Choice(first, rest)));
            return Ok(choice.expect("there is a first constraint"));
        }
        let (primed, mut cases) = (all[0].1.clone(), Vec::new());
        for (case, own) in all {
            let ExtendedProgram::Flow { inputs, equations, conditions } = case else {
                return Err(Fault::error(at, "a disjunction holds flows or jumps, but not both"));
            };
            if own != primed {
                return Err(Fault::error(at, "each case of a flow has the same primed variables"));
            }
            let rate = |x: Word<'a>| {
                Expression::new(x.at, E::Primed(Expression::new(x.at, E::Symbol(x, None))))
            };
            let equations = equations
                .into_iter()
                .map(|(x, e)| Expression::new(x.at, E::Compare(Relation::Eq, rate(x), e)));
            let mut case = self.joined(Connective::And, equations.chain(conditions).collect())?;
            for input in inputs.into_iter().rev() {
                self.sink()?;
                case = Expression::new(at, E::Exists(input, case));
            }
            cases.push(case);
        }
        let conditions = vec![self.joined(Connective::Or, cases)?];
        Ok(extended(ExtendedProgram::Flow {
            inputs: Vec::new(),
            equations: Vec::new(),
            conditions,
        }))
    }

    fn joined(
        &mut self,
        how: Connective,
        mut items: Vec<Expression<'a>>,
    ) -> Parsed<Expression<'a>> {
        let last = items.pop().expect("a flow has an item");
        items.into_iter().try_rfold(last, |rest, it| {
            self.sink().map(|()| Expression::new(it.at, E::Connect(how, it, rest)))
        })
    }

    /// A flow or a jump, and the variables that have a prime in it.
    fn constraint(&mut self, is_case: bool) -> Parsed<(ExtendedProgram<'a>, BTreeSet<&'a str>)> {
        let (start, mut inputs) = (self.position, Vec::new());
        while self.take("\\exists") {
            inputs.extend(self.commas(|parser| parser.name("an input"))?);
        }
        let is_bracketed = is_case || !inputs.is_empty();
        if is_bracketed {
            self.expect("(")?;
        }
        let program = if self.ahead(1).is(":=") { self.jump(inputs)? } else { self.flow(inputs)? };
        if is_bracketed {
            self.expect(")")?;
        }
        Ok((program, self.primed_since(start).iter().map(|word| word.text).collect()))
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
