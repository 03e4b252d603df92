//! A box of an ODE whose domain grows, cut by cut.

use crate::glue::Glue;
use crate::witness::{contradiction, hypothesis};
use dlcert_algebra::shape::modality;
use dlcert_formats::{Proof, steps};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Equations, Formula, Name, Program, ProgramForm as P, Relation::Eq, Term};

#[derive(Clone)]
pub struct Cuts {
    pub equations: Equations,
    pub domain: Formula,
    /// Each cut with the domain before it, and with its proof.
    made: Vec<(Formula, Formula, Proof)>,
}

impl Cuts {
    pub fn new(equations: &Equations, domain: &Formula) -> Cuts {
        Cuts { equations: equations.clone(), domain: domain.clone(), made: Vec::new() }
    }

    /// The same domain, taken as given.
    pub fn inner(&self) -> Cuts {
        Cuts::new(&self.equations, &self.domain)
    }

    fn boxed(&self, domain: &Formula, post: &Formula) -> Formula {
        Formula::boxed(&Program::new(P::Ode(self.equations.clone(), domain.clone())), post)
    }

    pub fn goal(&self, post: &Formula) -> Formula {
        self.boxed(&self.domain, post)
    }

    /// `proof` is that of the goal with this postcondition.
    pub fn add(&mut self, cut: &Formula, proof: Proof) {
        self.made.push((self.domain.clone(), cut.clone(), proof));
        self.domain = self.domain.and(cut);
    }

    /// From a proof of the goal, one of the box with the first domain.
    pub fn finish(&self, post: &Formula, proof: Proof) -> Option<Proof> {
        self.made.iter().try_rfold(proof, |proof, (domain, cut, shown)| {
            let rule = Rule::OdeCut(self.boxed(domain, post), cut.clone());
            Proof::infer(rule, vec![shown.clone(), proof]).ok()
        })
    }

    /// The same, where the domain implies the postcondition.
    pub fn weaken(&self, post: &Formula, glue: &mut Glue) -> Option<Proof> {
        let implied = glue.prove(&[Left.of(&self.domain), Right.of(post)])?;
        self.finish(post, Proof::infer(Rule::OdeWeaken(self.goal(post)), vec![implied]).ok()?)
    }

    /// Cuts in a fact that is proved for another domain, which this one implies.
    pub fn import(
        &mut self,
        (fact, proof): &(Formula, Proof),
        other: &Formula,
        glue: &mut Glue,
    ) -> Option<()> {
        let rule = Rule::OdeRefine(self.goal(fact), other.clone());
        let within = self.inner().weaken(other, glue)?;
        self.add(fact, Proof::infer(rule, vec![within, proof.clone()]).ok()?);
        Some(())
    }

    /// Cuts in strict inequalities. `keep` shows them where their weak forms are in the domain.
    pub fn enclose(
        &mut self,
        open: &Formula,
        at_first: Proof,
        keep: impl FnOnce(Cuts) -> Option<Proof>,
    ) -> Option<()> {
        let rule = Rule::OdeEnclose(self.goal(open));
        let [_, kept] = premises(&rule)?;
        let P::Ode(equations, domain) = modality(&kept[0].formula)?.0.form() else { return None };
        self.add(
            open,
            Proof::infer(rule, vec![at_first, keep(Cuts::new(equations, domain))?]).ok()?,
        );
        Some(())
    }
}

/// What a rule adds to each of its premises.
pub fn premises<const N: usize>(rule: &Rule) -> Option<[Vec<Signed>; N]> {
    let premises = steps::inference(rule).ok()?.premises.into_iter();
    premises.map(|premise| premise.added).collect::<Vec<_>>().try_into().ok()
}

/// The first `count` formulas that follow the domain in a premise, and then the domain.
pub fn domain_last(added: &[Signed], count: usize) -> Vec<Signed> {
    [&added[1..=count], &added[..1]].concat()
}

pub fn assumptions(formulas: &[Formula]) -> Vec<Signed> {
    formulas.iter().map(|it| Left.of(it)).collect()
}

/// Drops the assumption that a variable, which occurs nowhere else, equals a term.
pub fn without_equation(x: &Name, value: &Term, proof: Proof) -> Option<Proof> {
    let some = Formula::exists(x, &Term::var(x).compare(Eq, value));
    let same = hypothesis(Right.of(&value.compare(Eq, value)));
    let instance = Rule::Instantiate(Right.of(&some), value.clone());
    let shown = Proof::infer(instance, vec![contradiction([same])?]).ok()?;
    let used = Proof::infer(Rule::Skolem(Left.of(&some), x.clone()), vec![proof]).ok()?;
    Proof::infer(Rule::Cut(some), vec![shown, used]).ok()
}
