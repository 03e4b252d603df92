//! Hybrid programs and their annotations.

use super::Parser;
use super::terms::{EXERCISE, HOLE};
use crate::kyx::tree::{Advice, Equation, Statement, StatementKind as S};
use crate::source::{Fault, Parsed};

fn dual(game: Statement) -> Statement {
    Statement::new(game.at, S::Dual(game))
}

impl<'a> Parser<'a> {
    pub fn program(&mut self) -> Parsed<Statement<'a>> {
        self.nested(|parser| {
            let left = parser.sequence()?;
            if parser.take("++") {
                Ok(Statement::new(left.at, S::Choice(left, parser.program()?)))
            } else if parser.take("∩") || parser.take_all(&["-", "-"]) {
                let right = parser.program()?;
                parser.sink().and_then(|()| parser.sink())?;
                Ok(dual(Statement::new(left.at, S::Choice(dual(left), dual(right)))))
            } else {
                Ok(left)
            }
        })
    }

    pub(super) fn sequence(&mut self) -> Parsed<Statement<'a>> {
        let mut first = self.statement()?;
        while self.take("^@") {
            self.sink()?;
            first = dual(first);
        }
        self.take(";");
        if !self.sees_statement() {
            return Ok(first);
        }
        Ok(Statement::new(first.at, S::Sequence(first, self.nested(Self::sequence)?)))
    }

    pub(super) fn sees_statement(&self) -> bool {
        self.sees_name() || self.peek().is_any(&["{", "?", "if", HOLE, "\\forall", "\\exists"])
    }

    fn statement(&mut self) -> Parsed<Statement<'a>> {
        let at = self.peek().at;
        let kind = if self.peek().is("{") {
            return self.group();
        } else if let Some(extended) = self.extended_statement()? {
            extended
        } else if self.take("if") {
            self.conditional()?
        } else if self.take(HOLE) {
            S::Unsupported(EXERCISE)
        } else {
            let atom = self.atom()?;
            self.expect(";")?;
            atom
        };
        Ok(Statement::new(at, kind))
    }

    fn atom(&mut self) -> Parsed<S<'a>> {
        if self.take("?") {
            return Ok(S::Test(self.expression()?));
        }
        let name = self.name("a program")?;
        if self.sees(&["'", "="]) {
            return Err(Fault::error(name.at, "an ODE needs braces of its own"));
        }
        let is_primed = self.take("'");
        // `a{|^@|}` says that `a` is no game, which its declaration says too.
        self.take_all(&["{", "|", "^@", "|", "}"]);
        if !is_primed && self.peek().is(";") {
            return Ok(S::Call(name));
        }
        self.expect(":=")?;
        Ok(match if self.take("*") { None } else { Some(self.term()?) } {
            value if is_primed => S::AssignPrimed(name, value),
            Some(value) => S::Assign(name, value),
            None => S::AssignAny(name),
        })
    }

    fn conditional(&mut self) -> Parsed<S<'a>> {
        self.expect("(")?;
        let condition = self.expression()?;
        self.expect(")")?;
        let then = self.braced()?;
        let otherwise = if self.take("else") { Some(self.braced()?) } else { None };
        Ok(S::If(condition, then, otherwise))
    }

    /// Braces, and what may follow them.
    fn group(&mut self) -> Parsed<Statement<'a>> {
        let is_ode = self.sees_ode(1);
        let mut program = self.braced()?;
        let at = self.peek().at;
        let is_demonic = self.peek().is("×");
        if is_ode && self.peek().is_any(&["*", "×"]) {
            return Err(Fault::error(at, "a repeated ODE needs two pairs of braces"));
        } else if self.take("*") {
            program = Statement::new(program.at, S::Loop(program));
        } else if self.take("×") {
            self.sink().and_then(|()| self.sink())?;
            program = Statement::new(program.at, S::Loop(dual(program)));
        }
        if !self.peek().is("@") && !is_ode && !self.previous().is_any(&["*", "×"]) {
            return Ok(program);
        }
        program = Statement::new(program.at, S::Annotated(program, self.aside(Self::advice)?));
        Ok(if is_demonic { dual(program) } else { program })
    }

    fn advice(&mut self) -> Parsed<Advice<'a>> {
        let mut advice = Advice { at: self.previous().end(), ..Advice::default() };
        while self.take("@") {
            let list = match self.peek().text {
                "invariant" => &mut advice.invariants,
                "potential" => &mut advice.potentials,
                "variant" => &mut advice.variants,
                _ => return Err(self.expected("`invariant` or `variant`")),
            };
            self.advance();
            self.expect("(")?;
            list.extend(self.arguments(Self::expression)?);
        }
        Ok(advice)
    }

    /// A program or an ODE in braces.
    pub(super) fn braced(&mut self) -> Parsed<Statement<'a>> {
        self.expect("{")?;
        let inner = match self.extended_group()? {
            Some(extended) => extended,
            None if self.sees_ode(0) => self.ode()?,
            None => self.program()?,
        };
        self.expect("}")?;
        Ok(inner)
    }

    fn sees_ode(&self, distance: usize) -> bool {
        let second = self.ahead(distance + 1);
        second.is_any(&[",", "&"]) || second.is("'") && self.ahead(distance + 2).is("=")
    }

    /// An ODE without its braces.
    pub fn ode(&mut self) -> Parsed<Statement<'a>> {
        let at = self.peek().at;
        let equations = self.commas(Self::equation)?;
        let domain = if self.take("&") { Some(self.expression()?) } else { None };
        let equations: Result<_, _> = equations.into_iter().collect();
        Ok(Statement::new(at, equations.map_or_else(S::Unsupported, |all| S::Ode(all, domain))))
    }

    /// An equation, or the unsupported thing that stands in its place.
    fn equation(&mut self) -> Parsed<Result<Equation<'a>, &'static str>> {
        if self.take(HOLE) {
            return Ok(Err(EXERCISE));
        }
        let variable = self.name("a differential equation")?;
        if self.peek().is_any(&[",", "&", "}"]) {
            return Ok(Err("a symbol that stands for differential equations"));
        }
        self.expect("'")?;
        self.expect("=")?;
        Ok(Ok((variable, self.nested(Self::term)?)))
    }
}
