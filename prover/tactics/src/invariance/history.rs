//! Initial values: a new constant for a variable, and the context restated for those constants.

use dlcert_algebra::rebuild::Rebuild;
use dlcert_algebra::shape::{free_variables, is_modal, names};
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, apply, extended, stuck, unused_name};
use dlcheck::Reason;
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{
    Formula, Name, Relation, Term, TermKind as T, Variables, Witness, WitnessKind as W,
};

/// Variables that evolve, each with the constant that keeps its initial value.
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
        let restated = steps.iter().try_rfold(proof, |proof, (signed, x, constant)| {
            from_original(signed, x, constant, proof)
        })?;
        let mut defined = self.constants.iter();
        defined
            .try_fold(restated, |proof, (x, c)| define(x, c, proof))
            .map_err(|why| stuck(goal, why))
    }
}

fn definition(x: &Name, constant: &Name) -> Formula {
    Term::var(x).compare(Relation::Eq, &Term::var(constant))
}

/// Turns a proof that assumes the hypothesis for `constant` into one that assumes it for `x`.
fn from_original(original: &Signed, x: &Name, constant: &Name, proof: Proof) -> Attempt {
    let value = Term::var(constant);
    let copy = original.side.of(&original.formula.substitute(x, &value));
    if !proof.sequent().0.contains(&copy) {
        return Ok(proof);
    }
    let (equal, same) = (definition(x, constant), original.formula.iff(&copy.formula));
    let rest = Sequent(proof.sequent().0.iter().filter(|s| **s != copy).cloned().collect());
    let goal = extended(&rest, [original.clone(), Left.of(&equal)]);
    let identity = |goal: &Sequent, p: &Formula| {
        Proof::infer(Rule::Identity(p.clone()), Vec::new()).map_err(|why| stuck(goal, why))
    };
    apply(&goal, Rule::Leibniz(x.clone(), value, original.formula.clone()), |_, goal| {
        apply(&goal, Rule::Decompose(Left.of(&equal.implies(&same))), |position, goal| {
            if position == 0 {
                return identity(&goal, &equal);
            }
            apply(&goal, Rule::Decompose(Left.of(&same)), |_, goal| match goal.0.contains(&copy) {
                true => Ok(proof.clone()),
                false => identity(&goal, &original.formula),
            })
        })
    })
}

/// Removes the hypothesis `x = constant` from a proof, since some value meets it.
fn define(x: &Name, constant: &Name, proof: Proof) -> Result<Proof, Reason> {
    let exists = Formula::exists(constant, &definition(x, constant));
    let reflexive = Witness::new(W::Hypothesis(Right.of(&definition(x, x))));
    let equal = Proof::infer(Rule::Arithmetic(reflexive), Vec::new())?;
    let shown = Proof::infer(Rule::Instantiate(Right.of(&exists), Term::var(x)), vec![equal])?;
    let used = Proof::infer(Rule::Skolem(Left.of(&exists), constant.clone()), vec![proof])?;
    Proof::infer(Rule::Cut(exists), vec![shown, used])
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
