//! Steps of each rule, with random arguments.
//!
//! With `false` on the left, any premise can be proved. So each step here states all that
//! dlcheck allows in its premises, and a prover rejects it if its own rule differs in any formula.

use crate::proofs::{by_false, certificate, containing, cut_away, term, with_false};
use crate::random::{Random, name};
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::rules::Chain;
use dlcheck::sequent::Side::Left;
use dlcheck::sequent::{Context, Signed};
use dlcheck::syntax::{
    Builtin, Combination, Formula, FormulaKind as F, Program, ProgramForm as P, Relation, Term,
    Witness, WitnessKind as W,
};
use dlcheck::{Budget, Limits};
use std::collections::BTreeMap;

const RULES: u8 = 29;

impl Random {
    /// Arguments that the rule is likely, but not sure, to accept.
    fn rule(&mut self, number: u8) -> Rule {
        let (p, q, e, x) = (self.formula(2), self.formula(1), self.term(2), self.name());
        let (program, ode, signed) = (self.program(1), self.ode(1), self.signed(&p));
        let (modality, flow) = (self.modality(&program, &p), self.modality(&ode, &p));
        match number {
            0 => Rule::Identity(p),
            1 => Rule::Cut(p),
            2 => Rule::Decompose(signed),
            3 => Rule::Skolem(signed, x),
            4 => Rule::Instantiate(signed, e),
            5 => Rule::Swap(x, self.name()),
            6 => Rule::Leibniz(x, e, p),
            7 => Rule::Define(e),
            8 => {
                let (low, high) = (self.term(1), self.term(1));
                Rule::IntermediateValue { variable: x, polynomial: e, low, high }
            }
            9 => Rule::Arithmetic(self.contradiction()),
            10 => Rule::Unfold(self.around(&modality), modality),
            11 => Rule::Assign(self.signed(&modality), x),
            12 => Rule::Dual(self.signed(&modality)),
            13 => Rule::Vacuous(modality),
            14 => Rule::BoxAnd(modality),
            15 => Rule::Monotone(modality, q),
            16 => Rule::Induction(modality, q),
            17 => Rule::Convergence(modality, x, q),
            18 => Rule::OdeStart(self.signed(&flow)),
            19 => Rule::OdeWeaken(flow),
            20 => Rule::OdeCut(flow, q),
            21 => Rule::OdeRefine(flow, q),
            22 => Rule::OdeGhost { goal: flow, ghost: x, slope: e, offset: self.term(2) },
            23 => self.solution(q, &p),
            24 => {
                Rule::Darboux(Formula::boxed(&ode, &e.compare(self.relation(), &e)), self.term(2))
            }
            25 => Rule::RealInduction(flow, self.chains(&ode, &p)),
            26 => {
                let post = self.formula(0);
                Rule::OdeProject(Formula::boxed(&ode, &post), Formula::boxed(&self.ode(0), &post))
            }
            27 => {
                let [p, q] = [(); 2].map(|()| self.term(2).compare(self.relation(), &self.term(1)));
                Rule::OdeEnclose(Formula::boxed(&ode, &self.one_of(&[p.and(&q), p.or(&q), p])))
            }
            _ => {
                let rates = [("x", self.term(3)), ("t", term("1")), ("y", e)];
                Rule::OdeExists(rates.map(|(x, rate)| (name(x), rate)).into(), self.term(1))
            }
        }
    }

    fn around(&mut self, inner: &Formula) -> Signed {
        let (other, x) = (self.formula(1), self.name());
        let tested = Formula::boxed(&Program::new(P::Test(inner.clone())), inner);
        let outer =
            self.one_of(&[inner.clone(), other.iff(inner), Formula::exists(&x, inner), tested]);
        self.signed(&outer)
    }

    fn solution(&mut self, domain: Formula, post: &Formula) -> Rule {
        let rate = self.one_of(&["z", "1/z", "abs(u)", "0.5"]);
        let equations = vec![(name("x"), term("y")), (name("y"), term(rate))];
        let solution = vec![
            (name("y"), term(&format!("y + {rate}*t"))),
            (name("x"), term(&format!("t^2/2*({rate}) + x + t*y"))),
        ];
        let modality = self.modality(&Program::new(P::Ode(equations, domain)), post);
        let within = self.around(&modality);
        Rule::OdeSolve { within, modality, time: name("t"), moment: self.name(), solution }
    }

    /// Chains for most comparisons of the domain and the postcondition.
    fn chains(&mut self, ode: &Program, post: &Formula) -> Vec<Chain> {
        let P::Ode(_, domain) = ode.form() else { unreachable!() };
        let (mut pending, mut chains) = (vec![domain, post], Vec::new());
        while let Some(p) = pending.pop() {
            match p.kind() {
                F::Not(p) => pending.push(p),
                F::And(p, q) | F::Or(p, q) | F::Imply(p, q) => pending.extend([p, q]),
                F::Compare(_, a, b) if self.0.u8(..8) > 0 => {
                    let terms = [vec![a.minus(b)], self.several(2, |it| it.term(1))].concat();
                    let count = self.one_of(&[0, terms.len()]);
                    let cofactors = (0..count).map(|_| self.term(1)).collect();
                    chains.push(Chain { terms, cofactors });
                }
                _ => {}
            }
        }
        chains
    }

    /// A witness, and the hypothesis that its value is negative.
    fn contradiction(&mut self) -> Witness {
        let (witness, value) = self.witness(2);
        let negative = W::Hypothesis(Left.of(&value.compare_zero(Relation::Lt)));
        Witness::new(W::Sum(vec![witness, Witness::new(negative)]))
    }

    fn witness(&mut self, depth: u32) -> (Witness, Term) {
        let (a, b) = (self.term(2), self.term(1));
        let (kind, value) = match self.0.u8(..if depth == 0 { 5 } else { 10 }) {
            0 | 1 => {
                let comparison = a.compare(self.relation(), &b);
                let value = self.one_of(&[a.minus(&b), b.minus(&a), a.minus(&b).power(2)]);
                (W::Hypothesis(self.signed(&comparison)), value)
            }
            2 => self.one_of(&[0_u32, 7].map(|n| (W::Natural(n.into()), Term::natural(n)))),
            3 => {
                let (base, value) = self.combination();
                (W::Square(base), value.power(2))
            }
            4 => {
                let (factor, value) = self.combination();
                let equation = Witness::new(W::Hypothesis(Left.of(&a.compare(Relation::Eq, &b))));
                (W::Multiple(factor, equation), a.minus(&b).times(&value))
            }
            choice => {
                let (parts, values): (Vec<_>, Vec<_>) =
                    self.several(3, |it| it.witness(depth - 1)).into_iter().unzip();
                if choice < 8 {
                    (W::Sum(parts), values.iter().fold(Term::natural(0), |sum, e| e.plus(&sum)))
                } else {
                    (
                        W::Product(parts),
                        values.iter().fold(Term::natural(1), |all, e| e.times(&all)),
                    )
                }
            }
        };
        (Witness::new(kind), value)
    }

    fn combination(&mut self) -> (Combination, Term) {
        let parts = self.several(3, |it| (it.0.i8(-3..4), it.term(1)));
        let add =
            |sum: Term, (factor, e): &(i8, Term)| sum.plus(&e.times(&term(&factor.to_string())));
        let value = parts.iter().fold(Term::natural(0), add);
        (parts.into_iter().map(|(factor, e)| (factor.into(), e)).collect(), value)
    }
}

/// The step with its largest premises, if dlcheck accepts it.
fn accepted_step(rule: Rule, bystander: &Signed) -> Option<Proof> {
    let limits = Limits::default();
    let inference = rule.inference(&mut Budget::new(&limits)).ok()?;
    let premises = inference.premises.iter().map(|premise| {
        let kept = match &premise.context {
            Context::Swapped(x, y) => Some(bystander.side.of(&bystander.formula.swap(x, y))),
            context => context.origin(bystander),
        };
        by_false(&[premise.added.clone(), Vec::from_iter(kept)].concat())
    });
    let conclusion = with_false(&[inference.principal.clone(), vec![bystander.clone()]].concat());
    let proof = cut_away(Proof::stated(conclusion, rule, premises.collect()));
    let text = certificate("step", &containing([proof.clone()]));
    dlcheck::check(text.as_bytes(), &limits).is_ok().then_some(proof)
}

/// Few random terms apply any one function, so here each has its fact, derivative and margins.
fn steps_of_functions() -> Vec<Proof> {
    let (inner, ode) = (term("x*y + 1/x"), vec![(name("x"), term("y")), (name("t"), term("1"))]);
    let flow = Program::new(P::Ode(ode, Formula::truth(true)));
    let built_in = Builtin::TABLE.iter().map(|(f, _, arity)| f.of(&[&inner, &term("t")][..*arity]));
    let rules = built_in.chain([inner.root(3), term("g(1/x)")]).flat_map(|e| {
        let goal = Formula::boxed(&flow, &e.compare_zero(Relation::Gt));
        let equations = vec![(name("x"), e.clone()), (name("t"), term("1"))];
        [Rule::Define(e), Rule::Darboux(goal, term("0")), Rule::OdeExists(equations, term("b"))]
    });
    rules.filter_map(|rule| accepted_step(rule, &Left.of(&Formula::truth(true)))).collect()
}

/// A certificate for each rule with so many of its steps, and one for the built-in functions.
pub fn certificates(count: usize) -> Vec<String> {
    let mut random = Random(fastrand::Rng::with_seed(1));
    let mut steps: BTreeMap<&str, Vec<Proof>> = BTreeMap::new();
    for number in 0..RULES {
        let attempt = |_| {
            let (rule, other) = (random.rule(number), random.formula(1));
            Some((rule.name(), accepted_step(rule, &random.signed(&other))?))
        };
        for (name, proof) in (0..100_000).filter_map(attempt).take(count) {
            steps.entry(name).or_default().push(proof);
        }
    }
    assert_eq!(steps.values().map(Vec::len).collect::<Vec<_>>(), [count; RULES as usize]);
    // All but the fact of `g`, and the margins of that and of `arcsin`.
    assert_eq!(steps.entry("functions").or_insert(steps_of_functions()).len(), 30);
    let certified = |(name, proofs)| certificate(&format!("rule {name}"), &containing(proofs));
    steps.into_iter().map(certified).collect()
}
