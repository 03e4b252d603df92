//! Settles a first-order formula either way.

use crate::Arithmetic;
use dlcert_algebra::rational_term;
use dlcert_formats::Proof;
use dlcert_formats::smt::Assignment;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, Relation, Term};

pub enum Decided {
    /// A proof of `|- formula`.
    Valid(Proof),
    /// A proof of `x1 = c1, ... |- !statement`. The statement is the formula, under a `\forall`
    /// for each variable that has one of the irrational values.
    Invalid { statement: Formula, proof: Proof, irrational: Assignment },
}

impl Arithmetic<'_> {
    /// An error says why the formula is still open.
    pub fn decide(&self, formula: &Formula) -> Result<Decided, String> {
        let goal = Sequent(vec![Right.of(formula)]);
        let how = match self.prove(&goal) {
            Ok(proof) => return Ok(Decided::Valid(proof)),
            Err(how) => how.cause.to_string(),
        };
        let state = self.counterexample(&goal).ok_or(&how)?;
        let equations = state
            .iter()
            .map(|(x, value)| Left.of(&Term::var(x).compare(Relation::Eq, &rational_term(value))));
        let denial = Sequent(equations.chain([Right.of(&formula.negation())]).collect());
        let proof = self.prove(&denial).map_err(|_| how)?;
        Ok(Decided::Invalid { statement: formula.clone(), proof, irrational: Assignment::new() })
    }
}
