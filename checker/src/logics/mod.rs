//! The relatives of dL. Each is a reduction of a statement to one dL formula, its obligation, which
//! the certificate then proves with the rules of plain dL. No plain dL certificate reaches this.
//!
//! Advice tells a reduction which invariants and witnesses to use. Wrong advice gives an obligation
//! that cannot be proved, never a false statement.

mod dal;
mod dtl;
mod grammar;
mod lowering;
mod pdtl;
mod print;
mod qdl;
mod reduction;
mod sdl;
mod tree;

use crate::claim::Claim;
use crate::record::Field::{self, Word};
use crate::syntax::read;
use crate::syntax::{Formula, Variables};
use crate::{Budget, Hash, Limits, Reason};
pub use qdl::project_formula;
use reduction::Reduction;
pub use reduction::written;
pub use tree::{Branch, Part, Tree, any_part, names, parts};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Logic {
    Dal,
    Dtl,
    Pdtl,
    Qdl,
    Sdl,
}

impl Logic {
    pub const ALL: &[Logic] = &[Logic::Dal, Logic::Dtl, Logic::Pdtl, Logic::Qdl, Logic::Sdl];

    pub fn name(self) -> &'static str {
        match self {
            Logic::Dal => "DAL",
            Logic::Dtl => "dTL",
            Logic::Pdtl => "PdTL",
            Logic::Qdl => "QdL",
            Logic::Sdl => "SdL",
        }
    }

    pub fn from_name(name: &str) -> Option<Logic> {
        Logic::ALL.iter().copied().find(|logic| logic.name() == name)
    }

    /// The node that a record stands for: a plain dL node where the record is one.
    pub fn node(self, record: &[Field], limits: &Limits) -> Result<Part, Reason> {
        match grammar::read(self, record, limits)? {
            Some(tree) => Ok(Part::Tree(tree)),
            None => read::node(record, limits),
        }
    }
}

pub(crate) fn read_advice(items: &[Field]) -> Result<Vec<Tree>, Reason> {
    let advice = read::each!(items, 1, "advice", [Field::Tree(tree)] => tree.clone())?;
    if advice.iter().any(|tree| tree.kind().sort() != grammar::Sort::Advice) {
        return Err(Reason::Malformed("expected advice in a list".into()));
    }
    Ok(advice)
}

/// A formula of one of the other logics.
#[derive(Clone, Debug, PartialEq)]
pub struct Extended {
    logic: Logic,
    formula: Part,
    hash: Hash,
}

impl Extended {
    pub fn new(logic: Logic, formula: &Field) -> Result<Extended, Reason> {
        let (formula, hash) = match formula {
            Field::Formula(plain) => (Part::Formula(plain.clone()), *plain.hash()),
            Field::Tree(tree) if tree.kind().sort() == grammar::Sort::Formula => {
                (Part::Tree(tree.clone()), *tree.hash())
            }
            _ => return Err(Reason::Malformed("the statement is not a formula".into())),
        };
        Ok(Extended { logic, formula, hash })
    }

    pub fn logic(&self) -> Logic {
        self.logic
    }

    pub fn formula(&self) -> &Part {
        &self.formula
    }

    /// The logics agree on the syntax that they share, so the hash need not name one.
    pub fn hash(&self) -> &Hash {
        &self.hash
    }

    /// The dL formulas that `if \valid(G) then` takes for granted at its front, and what follows.
    pub fn granted(&self) -> (Vec<Formula>, Extended) {
        let (mut goals, mut rest) = (Vec::new(), self.clone());
        while let [Word("granted"), Field::Formula(goal), then] = parts(&rest.formula).as_slice()
            && let Ok(then) = Extended::new(self.logic, then)
        {
            goals.push(goal.clone());
            rest = then;
        }
        (goals, rest)
    }

    /// For a proof, a dL formula that is valid only if this one is. For a refutation, a dL formula
    /// that is true wherever this one is.
    pub fn obligation(
        &self,
        claim: Claim,
        advice: &[Tree],
        budget: &mut Budget,
    ) -> Result<Formula, Reason> {
        let stronger = claim == Claim::Proves;
        let later_format = budget.format > crate::Format::First;
        let whole = Field::List(advice.iter().cloned().map(Field::Tree).collect());
        for part in [&self.formula, &whole].into_iter().filter(|_| later_format) {
            budget.spend(crate::record::extent(std::slice::from_ref(part)).size)?;
            // QdL changes functions, and so what is true of their derivatives.
            let mut is_about_derivatives = |inner: &Field, _: &[Field]| matches!(inner, Field::Text(x) if x.ends_with('\'') || x.starts_with("\\differentiable_"));
            if tree::uses(part, &["dual", "call"]) || any_part(part, &mut is_about_derivatives) {
                return refuse("games and primed symbols belong to plain dL");
            }
        }
        let (goals, rest) = self.granted();
        let whole = Field::List(vec![rest.formula.clone(), whole]);
        if later_format && tree::uses(&whole, &["granted"]) || !stronger && !goals.is_empty() {
            return refuse("\\valid stands only at the front of a statement that is proved");
        }
        let reduced = rest.reduced(stronger, advice, &whole, budget)?;
        goals.iter().try_rfold(reduced, |then, goal| {
            let implication = goal.implies(&then);
            budget.walk(&implication).map(|()| implication)
        })
    }

    /// `whole` lists the statement and the advice.
    fn reduced(
        &self,
        stronger: bool,
        advice: &[Tree],
        whole: &Part,
        budget: &mut Budget,
    ) -> Reduced {
        let is_later = budget.format > crate::Format::First && self.has_later_records(advice);
        let mut taken = Variables::new();
        if is_later {
            taken = names(whole);
            if !stronger && tree::uses(whole, &["abbreviate"]) {
                return refuse("a refutation abbreviates nothing");
            }
        }
        let (logic, is_refining) = (self.logic, false);
        let mut r = Reduction { logic, advice, budget, is_later, taken, is_refining };
        match logic {
            Logic::Qdl if is_later => qdl::general::obligation(&mut r, &self.formula, stronger),
            Logic::Qdl if stronger => project_formula(self, advice, &self.formula, r.budget),
            Logic::Qdl => Ok(Formula::truth(true)),
            _ => r.formula(&self.formula, stronger),
        }
    }

    /// Whether the statement or the advice has a record that format 2 adds to these logics. Without
    /// one, the reduction is that of format 1.
    pub fn has_later_records(&self, advice: &[Tree]) -> bool {
        let advice = advice.iter().cloned().map(Field::Tree);
        let mut is_later = |_: &Field, record: &[Field]| crate::format::extends_a_logic(record);
        advice.chain([self.formula.clone()]).any(|part| any_part(&part, &mut is_later))
    }
}

type Reduced = Result<Formula, Reason>;

/// The reason for a statement or advice that breaks a side condition of its reduction.
fn refuse<V>(condition: &'static str) -> Result<V, Reason> {
    Err(Reason::OutsideFragment(condition))
}
