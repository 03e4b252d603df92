//! DAL: flows and jumps with inputs.
//!
//! `{\exists u (x'=e & Q)}` runs along any differentiable curve on which, at each time, some value
//! of `u` gives both `x'=e` and `Q`. `{\exists u (x:=e & Q)}` assigns all at once, for some `u` that
//! satisfies `Q` in the old state. The inputs `u` are local.

use super::grammar::{Production, Sort, production};
use super::reduction::{Reduction, either, for_all, naming, or_false, written};
use super::tree::parts;
use super::{Reduced, refuse};
use crate::Reason;
use crate::record::Field::{self, List, Text, Word};
use crate::rules::derivative::Derivation;
use crate::rules::logic::substitute;
use crate::rules::ode::darboux_step;
use crate::syntax::Relation::{Eq, Ge, Gt, Le};
use crate::syntax::read::{each, equations, name};
use crate::syntax::{Equations, Formula, Name, Program, ProgramForm as P, Term, TermKind as T};

pub const GRAMMAR: &[Production] = &[
    production(Sort::Program, "flow", "{%U (%D & %f3)}"),
    production(Sort::Program, "jump", "{%U (%A & %f3)}"),
    production(Sort::Advice, "invariant", "%P0 keeps %f0"),
    production(Sort::Advice, "cuts", "%P0 with old values (%L) keeps (%L)"),
    production(Sort::Advice, "steer", "%P0 with inputs (%L)"),
    production(Sort::Advice, "variant", "%P0 with inputs (%L) raises %t at rate %n = %t"),
    production(Sort::Advice, "lower", "%P0 is taken as a plain program"),
    production(Sort::Advice, "refine", "%P0 is compared with %P0"),
];

pub fn modality(
    r: &mut Reduction,
    is_box: bool,
    program: &Field,
    post: &Formula,
    stronger: bool,
) -> Reduced {
    if let Field::Program(a) = program
        && !r.is_advised(program)?
    {
        return Ok(if is_box { Formula::boxed(a, post) } else { Formula::diamond(a, post) });
    }
    if let [Word("flow"), List(inputs), List(pairs), Field::Formula(q)] = parts(program).as_slice()
        && let Some(other) =
            r.pieces("refine", program)?.concat().first().filter(|_| !r.is_refining)
    {
        return Constraint::new(inputs, pairs, q, post)?.refined(r, is_box, other, post, stronger);
    }
    if !stronger {
        return Ok(modality(r, !is_box, program, &post.negation(), true)?.negation());
    }
    let reduced = match (parts(program).as_slice(), program) {
        ([Word(word), ..], _)
            if *word == "assign_all" || !r.pieces("lower", program)?.is_empty() =>
        {
            let a = r.lowered(program, !is_box)?;
            if is_box { Formula::boxed(&a, post) } else { Formula::diamond(&a, post) }
        }
        ([Word("sequence"), a, b], _) => {
            let rest = modality(r, is_box, b, post, true)?;
            modality(r, is_box, a, &rest, true)?
        }
        ([Word("choice"), a, b], _) => {
            let (p, q) = (modality(r, is_box, a, post, true)?, modality(r, is_box, b, post, true)?);
            if is_box { p.and(&q) } else { p.or(&q) }
        }
        ([Word("ode"), List(pairs), Field::Formula(q)], _) if !is_box => {
            Constraint::new(&[], pairs, q, post)?.reach(r, program, post)?
        }
        ([Word(word @ ("flow" | "jump")), List(inputs), List(pairs), Field::Formula(q)], _) => {
            let constraint = Constraint::new(inputs, pairs, q, post)?;
            match (*word, is_box) {
                ("jump", _) => constraint.jump(is_box, post)?,
                (_, true) => {
                    or_false(r.by_advice("cuts", program, &mut |r, cuts| {
                        constraint.cuts(r, cuts, post)
                    })?)
                }
                (_, false) => constraint.reach(r, program, post)?,
            }
        }
        (_, Field::Program(a)) if is_box => Formula::boxed(a, post),
        (_, Field::Program(a)) => Formula::diamond(a, post),
        ([Word("loop"), body], _) if is_box => {
            or_false(r.by_advice("invariant", program, &mut |r, advice| {
                let [Field::Formula(j)] = advice else {
                    return refuse("an invariant is one formula");
                };
                let step = modality(r, true, body, j, true)?;
                r.visit(body)?;
                r.induction(&written(body), j, &step, post)
            })?)
        }
        // A loop may stop at once.
        _ => post.clone(),
    };
    r.admitted(reduced)
}

/// The parts of a flow or a jump.
pub struct Constraint<'a> {
    pub inputs: Vec<Name>,
    pub equations: Equations,
    domain: &'a Formula,
}

impl<'a> Constraint<'a> {
    /// No input is a variable that changes, or free in the postcondition.
    pub fn new(
        inputs: &[Field],
        pairs: &[Field],
        domain: &'a Formula,
        post: &Formula,
    ) -> Result<Self, Reason> {
        let inputs = each!(inputs, 1, "a name", [Text(u)] => name(u)?)?;
        let constraint = Constraint { inputs, equations: equations(pairs)?, domain };
        match constraint.inputs.iter().find(|u| constraint.changes(u) || post.mentions(u)) {
            Some(u) => Err(Reason::NotFresh(u.clone())),
            None => Ok(constraint),
        }
    }

    fn changes(&self, name: &Name) -> bool {
        self.equations.iter().any(|(x, _)| x == name)
    }

    /// `\forall u (Q -> [x:=e;]...P)` or its dual. No term reads a variable assigned before it, so
    /// assigning in turn is assigning at once.
    fn jump(&self, is_box: bool, post: &Formula) -> Reduced {
        let mut after = post.clone();
        for (position, (x, e)) in self.equations.iter().enumerate().rev() {
            if self.equations[position + 1..].iter().any(|(_, later)| later.mentions(x)) {
                return refuse(
                    "no term of a jump reads a variable that the jump assigns before it",
                );
            }
            after = Formula::boxed(&Program::new(P::Assign(x.clone(), e.clone())), &after);
        }
        Ok(if is_box {
            for_all(&self.inputs, &self.domain.implies(&after))
        } else {
            self.inputs.iter().fold(self.domain.and(&after), |inner, u| Formula::exists(u, &inner))
        })
    }

    /// Differential cuts `C1, C2, ...`, each an inequality that the Darboux rule keeps for every
    /// input, given the cuts before it, and then weakening:
    /// ```text
    /// \forall u (Q -> C1 & C2 ...) & \forall x, u (Q -> step1 & (C1 -> step2 & (C2 -> ... P)))
    /// ```
    /// Cuts and cofactors are free of inputs. They may use fresh names for old values.
    fn cuts(&self, r: &mut Reduction, advice: &[Field], post: &Formula) -> Reduced {
        let [List(old), List(cuts)] = advice else { return refuse("cuts are two lists") };
        let cuts = each!(cuts, 2, "a cut and a cofactor", [Field::Formula(cut), Field::Term(g)] => (cut, g))?;
        let (mut initially, mut throughout) = (Formula::truth(true), post.clone());
        for (cut, g) in cuts.iter().rev() {
            if let Some(u) = self.inputs.iter().find(|u| cut.mentions(u) || g.mentions(u)) {
                return Err(Reason::NotFresh(u.clone()));
            }
            let mut derivation = Derivation::along(&self.equations);
            let (assumed, bounded) = darboux_step(cut, g, &mut derivation, r.budget)?;
            let step = conjunction(&derivation.guards, assumed.implies(&bounded), r)?;
            initially = cut.and(&initially);
            throughout = r.admitted(step.and(&cut.implies(&throughout)))?;
        }
        let for_inputs = |body| for_all(&self.inputs, &self.domain.implies(body));
        let everywhere = for_all(self.equations.iter().map(|(x, _)| x), &for_inputs(&throughout));
        let mut reduced = for_inputs(&initially).and(&everywhere);
        for (y, value) in equations(old)?.iter().rev() {
            self.require_fresh(y, post, r)?;
            reduced = r.admitted(naming(y, value, &reduced)?)?;
        }
        Ok(reduced)
    }

    fn require_fresh(&self, y: &Name, post: &Formula, r: &mut Reduction) -> Result<(), Reason> {
        let whole = r.admitted(Formula::boxed(&ode(&self.equations, self.domain), post))?;
        if whole.mentions(y) || self.inputs.contains(y) {
            Err(Reason::NotFresh(y.clone()))
        } else {
            Ok(())
        }
    }

    /// Refinement: a term for each input leaves an ODE, and each of its runs is a run of the flow.
    fn steered(
        &self,
        r: &mut Reduction,
        choices: &[Field],
    ) -> Result<(Equations, Formula), Reason> {
        let choices = equations(choices)?;
        if !choices.iter().map(|(u, _)| u).eq(&self.inputs) {
            return refuse("steering gives one term for each input, in their order");
        }
        let (mut rates, mut domain) = (self.equations.clone(), self.domain.clone());
        for (u, choice) in &choices {
            domain = substitute(&domain, u, choice, r.budget)?;
            rates.iter_mut().for_each(|(_, e)| *e = e.substitute(u, choice));
            r.budget.walk(&ode(&rates, &domain))?;
        }
        Ok((rates, domain))
    }

    pub fn steered_ode(&self, r: &mut Reduction, advice: &[Field]) -> Result<Program, Reason> {
        let [List(choices)] = advice else { return refuse("steering is one list") };
        self.steered(r, choices).map(|(rates, domain)| ode(&rates, &domain))
    }

    fn reach(&self, r: &mut Reduction, key: &Field, post: &Formula) -> Reduced {
        let steered = r.by_advice("steer", key, &mut |r, advice| {
            Ok(Formula::diamond(&self.steered_ode(r, advice)?, post))
        })?;
        let by_variant =
            r.by_advice("variant", key, &mut |r, advice| self.variant(r, advice, post))?;
        Ok(by_variant.map(|p| either(steered.clone(), p)).unwrap_or_else(|| or_false(steered)))
    }

    /// A differential variant `p`, with a least rate `c` that is fixed before the flow starts:
    /// ```text
    /// p >= 0 & Q & P  |  p <= 0 & c > 0 & [{x'=e & p <= 0}](Q & L p >= c & (p = 0 -> P))
    /// ```
    /// The system is affine, so its solution exists for ever, and `p` must reach 0 on it.
    fn variant(&self, r: &mut Reduction, advice: &[Field], post: &Formula) -> Reduced {
        let [List(choices), Field::Term(p), Text(c), Field::Term(least)] = advice else {
            return refuse("a variant is a list, a term, a name and a term");
        };
        let (rates, domain) = self.steered(r, choices)?;
        let system = Constraint { inputs: Vec::new(), equations: rates, domain: &domain };
        r.budget.spend(
            ode(&system.equations, &domain)
                .extent()
                .size
                .saturating_mul(10 * self.equations.len() as u64),
        )?;
        if system.equations.iter().any(|(_, e)| degree(e, &system.equations) > 1) {
            return refuse("a differential variant needs an affine system");
        }
        let c = name(c)?;
        system.require_fresh(&c, &post.and(&p.compare_zero(Eq)), r)?;
        let rises = r.smooth_rate(p, &system.equations)?.compare(Ge, &Term::var(&c));
        let on_the_way = domain.and(&rises.and(&p.compare_zero(Eq).implies(post)));
        let approach = Formula::boxed(&ode(&system.equations, &p.compare_zero(Le)), &on_the_way);
        let later = naming(&c, least, &Term::var(&c).compare_zero(Gt).and(&approach))?;
        Ok(p.compare_zero(Ge).and(&domain.and(post)).or(&p.compare_zero(Le).and(&later)))
    }

    /// In every state, some inputs of `other` give whatever rates some inputs of this one give.
    fn within(&self, other: &Constraint, r: &mut Reduction) -> Reduced {
        if self.equations.len() != other.equations.len()
            || !other.equations.iter().all(|(x, _)| self.changes(x))
        {
            return refuse("a flow is refined by one that changes the same variables");
        }
        let rates =
            (0..self.equations.len()).map(|k| r.own("rate", k)).collect::<Result<Vec<_>, _>>()?;
        let [mine, theirs] = [self, other].map(|flow| {
            let each = self.equations.iter().zip(&rates).flat_map(|((x, _), rate)| {
                flow.equations
                    .iter()
                    .filter(move |it| it.0 == *x)
                    .map(|it| it.1.compare(Eq, &Term::var(rate)))
            });
            let all = each.fold(flow.domain.clone(), |rest, it| it.and(&rest));
            flow.inputs.iter().fold(all, |inner, u| Formula::exists(u, &inner))
        });
        Ok(for_all(self.equations.iter().map(|(x, _)| x).chain(&rates), &mine.implies(&theirs)))
    }

    /// Refinement: a box passes from a flow to one with fewer runs, and a diamond to one with more.
    fn refined(
        &self,
        r: &mut Reduction,
        is_box: bool,
        other: &Field,
        post: &Formula,
        stronger: bool,
    ) -> Reduced {
        let record = parts(other);
        let theirs = match record.as_slice() {
            [Word("flow"), List(inputs), List(pairs), Field::Formula(q)] => {
                Constraint::new(inputs, pairs, q, post)?
            }
            [Word("ode"), List(pairs), Field::Formula(q)] => Constraint::new(&[], pairs, q, post)?,
            _ => return refuse("a flow is refined by a flow"),
        };
        r.budget.spend(200 * (self.equations.len() as u64).pow(2))?;
        let side =
            if is_box == stronger { self.within(&theirs, r)? } else { theirs.within(self, r)? };
        let word = Word(if is_box { "box" } else { "diamond" });
        let goal = r.node(&[word, other.clone(), Field::Formula(post.clone())])?;
        r.is_refining = true;
        let reduced = r.formula(&goal, stronger).inspect(|_| r.is_refining = false)?;
        r.admitted(if stronger { side.and(&reduced) } else { side.implies(&reduced) })
    }
}

/// Whether the terms are affine in the variables of `equations`, so that solutions exist for ever.
pub fn is_affine<'a>(
    equations: &Equations,
    mut terms: impl Iterator<Item = &'a Term>,
    r: &mut Reduction,
) -> Result<bool, Reason> {
    terms.try_fold(true, |so_far, e| {
        r.budget.spend(e.extent().size.saturating_mul(10 * equations.len() as u64))?;
        Ok(so_far && degree(e, equations) <= 1)
    })
}

/// 0 for a term in which nothing evolves, 1 for an affine one, and 2 for any other.
fn degree(e: &Term, equations: &Equations) -> u8 {
    let of = |a| degree(a, equations);
    let evolves = || u8::from(e.any_free(&mut |x| equations.iter().any(|it| it.0 == *x)));
    match e.kind() {
        T::Var(_) => evolves(),
        T::Neg(a) => of(a),
        T::Add(a, b) | T::Sub(a, b) => of(a).max(of(b)),
        T::Mul(a, b) => (of(a) + of(b)).min(2),
        T::Div(a, b) => (of(a) + 2 * of(b)).min(2),
        _ => 2 * evolves(),
    }
}

fn ode(equations: &Equations, domain: &Formula) -> Program {
    Program::new(P::Ode(equations.clone(), domain.clone()))
}

fn conjunction(facts: &[Formula], last: Formula, r: &mut Reduction) -> Reduced {
    facts.iter().rev().try_fold(last, |rest, fact| r.admitted(fact.and(&rest)))
}
