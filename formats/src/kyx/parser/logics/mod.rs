//! The relatives of dL. Each form begins in a way that is a syntax error in plain dL.

mod algebraic;
mod quantified;
mod stochastic;

use super::Parser;
use crate::kyx::extensions::{ExtendedFormula, ExtendedProgram};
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
            "almost_always"
        } else {
            return Err(Fault::error(at, "`\\almostalways` follows a box, not a diamond"));
        };
        Ok(E::Extended(ExtendedFormula::Temporal(word, program, self.nested(Self::prefixed)?)))
    }

    /// A formula of another logic that starts here, if one does.
    pub(super) fn extended_formula(&mut self) -> Parsed<Option<E<'a>>> {
        Ok(Some(E::Extended(if self.peek().is_any(&["\\Pr", "\\sup"]) {
            self.bound()?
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
        } else if self.sees_constraint() {
            self.constraint()?
        } else {
            return Ok(None);
        };
        Ok(Some(Statement::new(at, S::Extended(program))))
    }

    fn domain(&mut self) -> Parsed<Option<Expression<'a>>> {
        self.take("&").then(|| self.expression()).transpose()
    }
}
