//! Initial values: a new constant for a variable, and the context restated for those constants.

use crate::lemmas::{Lemma, cut, leibniz, reflexivity, step};
use dlcert_algebra::rebuild::Rebuild;
use dlcert_algebra::shape::{free_variables, is_modal, names};
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, extended, stuck, unused_name};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, Name, Relation, Term, TermKind as T, Variables};

/// Variables that evolve, each with the constant that keeps its initial value.
#[derive(Clone)]
pub struct History {
    constants: Vec<(Name, Name)>,
    used: Variables,
}

impl History {
    pub fn new(goal: &Sequent) -> History {
        let used = goal.0.iter().flat_map(|signed| names(&signed.formula)).collect();
        History { constants: Vec::new(), used }
    }

    /// The value that the term has when the flow starts.
    pub fn initial(&mut self, term: &Term, evolving: &Variables) -> Term {
        for variable in term.variables().intersection(evolving) {
            if self.constant(variable).is_none() {
                let constant = unused_name(variable.as_str(), |name| self.used.contains(name));
                self.used.insert(constant.clone());
                self.constants.push((variable.clone(), constant));
            }
        }
        term.map_variables(&|name| self.constant(name).map(Term::var))
    }

    fn constant(&self, variable: &Name) -> Option<&Name> {
        self.constants.iter().find(|(x, _)| x == variable).map(|(_, constant)| constant)
    }

    /// Calls `close` on the goal with the constants defined, and with a copy in terms of them of
    /// each hypothesis whose evolving variables all have one.
    pub fn recorded(
        &self,
        goal: &Sequent,
        evolving: &Variables,
        close: impl FnOnce(&Sequent) -> Attempt,
    ) -> Attempt {
        let mut steps = Vec::new();
        let mut copies = Vec::new();
        for signed in goal.0.iter().filter(|signed| !is_modal(&signed.formula)) {
            let own = free_variables(&signed.formula);
            let renamed = own.intersection(evolving).map(|x| Some((x, self.constant(x)?)));
            let mut copy = signed.clone();
            for (x, constant) in renamed.collect::<Option<Vec<_>>>().unwrap_or_default() {
                steps.push((copy.clone(), x.clone(), constant.clone()));
                copy.formula = copy.formula.substitute(x, &Term::var(constant));
            }
            copies.push(copy);
        }
        let definitions = self.constants.iter().map(|(x, c)| Left.of(&definition(x, c)));
        let proof = close(&extended(goal, definitions.chain(copies)))?;
        let restated = steps
            .iter()
            .try_rfold(proof, |proof, (signed, x, constant)| {
                from_original(signed, x, constant, proof)
            })
            .map_err(|why| stuck(goal, why))?;
        let defined = self.constants.iter().try_fold(restated, |proof, (x, c)| define(x, c, proof));
        defined.map_err(|why| stuck(goal, why))
    }
}

fn definition(x: &Name, constant: &Name) -> Formula {
    Term::var(x).compare(Relation::Eq, &Term::var(constant))
}

/// Turns a proof that assumes the hypothesis for `constant` into one that assumes it for `x`.
fn from_original(original: &Signed, x: &Name, constant: &Name, proof: Proof) -> Lemma {
    let (value, formula) = (Term::var(constant), &original.formula);
    let copy = formula.substitute(x, &value);
    match original.side {
        side if !proof.sequent().0.contains(&side.of(&copy)) => Ok(proof),
        Left => cut(&copy, leibniz(x, &value, formula, true)?, proof),
        Right => cut(&copy, proof, leibniz(x, &value, formula, false)?),
    }
}

/// Removes the hypothesis `x = constant` from a proof, since some value meets it.
fn define(x: &Name, constant: &Name, proof: Proof) -> Lemma {
    let (exists, value) = (Formula::exists(constant, &definition(x, constant)), Term::var(x));
    let shown = step(Rule::Instantiate(Right.of(&exists), value.clone()), [reflexivity(&value)?])?;
    cut(&exists, shown, step(Rule::Skolem(Left.of(&exists), constant.clone()), [proof])?)
}

/// The formula with `value(e)` in the place of each `old(e)`.
pub fn replace_old(formula: &Formula, value: &mut dyn FnMut(&Term) -> Term) -> Formula {
    struct Replacing<'v>(&'v mut dyn FnMut(&Term) -> Term);
    impl Rebuild for Replacing<'_> {
        fn term(&mut self, term: &Term) -> Term {
            match term.kind() {
                T::Apply(f, args) if f.as_str() == "old" && args.len() == 1 => self.0(&args[0]),
                _ => self.term_parts(term),
            }
        }
    }
    Replacing(value).formula(formula)
}
