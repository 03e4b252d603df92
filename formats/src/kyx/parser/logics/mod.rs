//! The relatives of dL. Each form begins in a way that is a syntax error in plain dL.

mod algebraic;
mod quantified;
mod stochastic;

use super::Parser;
use crate::kyx::extensions::{ExtendedFormula, ExtendedProgram};
use crate::kyx::lexer::Kind;
use crate::kyx::tree::{Expression, ExpressionKind as E, Statement, StatementKind as S};
use crate::source::{Fault, Parsed};

impl<'a> Parser<'a> {
    /// What follows `[a]` or `<a>`, with or without a temporal operator.
    pub(super) fn after_modality(&mut self, program: Statement<'a>, is_box: bool) -> Parsed<E<'a>> {
        let at = self.peek().at;
        let word = if self.take("\\always") {
            if is_box { "box_always" } else { "diamond_always" }
        } else if self.take("\\eventually") {
            if is_box { "box_eventually" } else { "diamond_eventually" }
        } else if !self.take("\\almostalways") {
            let post = self.nested(Self::prefixed)?;
            return Ok(if is_box { E::Box(program, post) } else { E::Diamond(program, post) });
        } else if is_box {
            return Ok(E::Extended(self.closed(Some(program))?));
        } else {
            return Err(Fault::error(at, "`\\almostalways` follows a box, not a diamond"));
        };
        Ok(E::Extended(ExtendedFormula::Temporal(word, program, self.nested(Self::prefixed)?)))
    }

    /// What follows `\almostalways` or `\closure`.
    fn closed(&mut self, program: Option<Statement<'a>>) -> Parsed<ExtendedFormula<'a>> {
        let mut moved = None;
        if self.take("{") {
            let names = self.sees_name().then(|| self.commas(|parser| parser.name("a variable")));
            moved = Some(names.transpose()?.unwrap_or_default());
            self.expect("}")?;
        }
        Ok(ExtendedFormula::Closed(program, moved, self.nested(Self::prefixed)?))
    }

    /// A formula of another logic that starts here, if one does.
    pub(super) fn extended_formula(&mut self) -> Parsed<Option<E<'a>>> {
        Ok(Some(E::Extended(if self.take("\\closure") {
            self.closed(None)?
        } else if self.take("\\values") {
            ExtendedFormula::Values(self.binder()?, self.nested(Self::prefixed)?)
        } else if self.sees_binder(0) {
            let word =
                if self.advance().is("\\forall") { "forall_objects" } else { "exists_object" };
            self.over_objects(word)?
        } else {
            return Ok(None);
        })))
    }

    /// A statement of another logic that starts here, with its `;`, if one does.
    pub(super) fn extended_statement(&mut self) -> Parsed<Option<S<'a>>> {
        let program = if self.sees_name() && self.ahead(1).is(":=") && self.ahead(2).is("\\uniform")
        {
            let variable = self.name("a variable")?;
            self.take_all(&[":=", "\\uniform"]);
            self.expect(";")?;
            Some(ExtendedProgram::Uniform(variable))
        } else {
            self.object_statement()?
        };
        Ok(program.map(S::Extended))
    }

    /// What stands between braces, if it is a flow, a jump or a random choice of another logic.
    pub(super) fn extended_group(&mut self) -> Parsed<Option<Statement<'a>>> {
        let at = self.peek().at;
        let program = if self.sees_name() && self.ahead(1).is("=") {
            self.sde()?
        } else if self.sees_weight() {
            self.mix()?
        } else if self.sees_quantified_ode() {
            self.evolve_all()?
        } else if self.sees_constraint() || self.sees_jump() || self.sees_disjunction() {
            return self.constraints().map(Some);
        } else {
            return Ok(None);
        };
        Ok(Some(Statement::new(at, S::Extended(program))))
    }

    /// The distance past a token, or past the parentheses that it opens. No program stands in them.
    fn past_brackets(&self, mut distance: usize) -> Option<usize> {
        let mut depth = 0;
        loop {
            let token = self.ahead(distance);
            if token.kind == Kind::EndOfFile || token.is_any(&["{", ";"]) {
                return None;
            }
            depth += i64::from(token.is("(")) - i64::from(token.is(")"));
            distance += 1;
            if depth <= 0 {
                return Some(distance);
            }
        }
    }

    fn domain(&mut self) -> Parsed<Option<Expression<'a>>> {
        self.take("&").then(|| self.expression()).transpose()
    }
}
