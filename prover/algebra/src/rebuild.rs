//! Rebuilding syntax part by part.

use dlcheck::Rule;
use dlcheck::rules::Chain;
use dlcheck::sequent::Signed;
use dlcheck::syntax::{
    Combination, Equations, Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term,
    TermKind as T, Witness, WitnessKind as W,
};

/// The operands of a term, from left to right.
pub fn operands(term: &Term) -> Vec<&Term> {
    match term.kind() {
        T::Var(_) | T::Num(_) => vec![],
        T::Neg(a) | T::Pow(a, _) | T::Root(a, _) | T::Abs(a) => vec![a],
        T::Add(a, b) | T::Sub(a, b) | T::Mul(a, b) | T::Div(a, b) => vec![a, b],
        T::Min(a, b) | T::Max(a, b) => vec![a, b],
        T::Apply(_, arguments) => arguments.iter().collect(),
    }
}

/// The term with each operand mapped, from left to right.
pub fn map_operands(term: &Term, mut map: impl FnMut(&Term) -> Term) -> Term {
    term.rebuilt(match term.kind() {
        T::Var(_) | T::Num(_) => return term.clone(),
        T::Neg(a) => T::Neg(map(a)),
        T::Add(a, b) => T::Add(map(a), map(b)),
        T::Sub(a, b) => T::Sub(map(a), map(b)),
        T::Mul(a, b) => T::Mul(map(a), map(b)),
        T::Div(a, b) => T::Div(map(a), map(b)),
        T::Pow(a, n) => T::Pow(map(a), *n),
        T::Root(a, n) => T::Root(map(a), *n),
        T::Abs(a) => T::Abs(map(a)),
        T::Min(a, b) => T::Min(map(a), map(b)),
        T::Max(a, b) => T::Max(map(a), map(b)),
        T::Apply(f, arguments) => T::Apply(f.clone(), arguments.iter().map(map).collect()),
    })
}

/// The formula with each of its [`children`](crate::shape::children) mapped, from left to right.
pub fn map_children(formula: &Formula, mut map: impl FnMut(&Formula) -> Formula) -> Formula {
    formula.rebuilt(match formula.kind() {
        F::True | F::False | F::Compare(..) | F::Predicate(..) => return formula.clone(),
        F::Not(p) => F::Not(map(p)),
        F::And(p, q) => F::And(map(p), map(q)),
        F::Or(p, q) => F::Or(map(p), map(q)),
        F::Imply(p, q) => F::Imply(map(p), map(q)),
        F::Equiv(p, q) => F::Equiv(map(p), map(q)),
        F::Forall(x, p) => F::Forall(x.clone(), map(p)),
        F::Exists(x, p) => F::Exists(x.clone(), map(p)),
        F::Box(a, p) => F::Box(a.clone(), map(p)),
        F::Diamond(a, p) => F::Diamond(a.clone(), map(p)),
    })
}

/// The formula with no `true` as a conjunct, at any depth.
pub fn without_truths(formula: &Formula) -> Formula {
    struct Tidy;
    impl Rebuild for Tidy {
        fn formula(&mut self, formula: &Formula) -> Formula {
            let formula = self.formula_parts(formula);
            match formula.kind() {
                F::And(p, q) if *p.kind() == F::True => q.clone(),
                F::And(p, q) if *q.kind() == F::True => p.clone(),
                _ => formula,
            }
        }
    }
    Tidy.formula(formula)
}

/// A map of syntax. Override what differs; the `_parts` methods go on below a node.
pub trait Rebuild {
    fn term(&mut self, term: &Term) -> Term {
        self.term_parts(term)
    }

    fn formula(&mut self, formula: &Formula) -> Formula {
        self.formula_parts(formula)
    }

    fn program(&mut self, program: &Program) -> Program {
        self.program_parts(program)
    }

    /// A name that a quantifier, a program or a rule binds.
    fn binder(&mut self, name: &Name) -> Name {
        name.clone()
    }

    fn term_parts(&mut self, term: &Term) -> Term {
        map_operands(term, |operand| self.term(operand))
    }

    fn formula_parts(&mut self, formula: &Formula) -> Formula {
        formula.rebuilt(match formula.kind() {
            F::Compare(relation, a, b) => F::Compare(*relation, self.term(a), self.term(b)),
            F::Predicate(p, arguments) => F::Predicate(p.clone(), self.terms(arguments)),
            F::Forall(x, p) => F::Forall(self.binder(x), self.formula(p)),
            F::Exists(x, p) => F::Exists(self.binder(x), self.formula(p)),
            F::Box(a, p) => F::Box(self.program(a), self.formula(p)),
            F::Diamond(a, p) => F::Diamond(self.program(a), self.formula(p)),
            _ => return map_children(formula, |child| self.formula(child)),
        })
    }

    fn program_parts(&mut self, program: &Program) -> Program {
        program.rebuilt(match program.form() {
            P::Assign(x, e) => P::Assign(self.binder(x), self.term(e)),
            P::AssignAny(x) => P::AssignAny(self.binder(x)),
            P::Test(p) => P::Test(self.formula(p)),
            P::Ode(equations, domain) => P::Ode(self.equations(equations), self.formula(domain)),
            P::Sequence(a, b) => P::Sequence(self.program(a), self.program(b)),
            P::Choice(a, b) => P::Choice(self.program(a), self.program(b)),
            P::Loop(a) => P::Loop(self.program(a)),
            P::Dual(a) => P::Dual(self.program(a)),
            _ => return program.clone(),
        })
    }

    fn terms(&mut self, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn equations(&mut self, equations: &Equations) -> Equations {
        equations.iter().map(|(x, e)| (self.binder(x), self.term(e))).collect()
    }

    fn signed(&mut self, signed: &Signed) -> Signed {
        signed.side.of(&self.formula(&signed.formula))
    }

    fn combination(&mut self, combination: &Combination) -> Combination {
        combination.iter().map(|(factor, term)| (factor.clone(), self.term(term))).collect()
    }

    fn witness(&mut self, witness: &Witness) -> Witness {
        witness.rebuilt(match witness.kind() {
            W::Hypothesis(signed) => W::Hypothesis(self.signed(signed)),
            W::Natural(_) => return witness.clone(),
            W::Square(base) => W::Square(self.combination(base)),
            W::Multiple(factor, zero) => W::Multiple(self.combination(factor), self.witness(zero)),
            W::Sum(parts) => W::Sum(parts.iter().map(|part| self.witness(part)).collect()),
            W::Product(parts) => W::Product(parts.iter().map(|part| self.witness(part)).collect()),
        })
    }

    fn rule(&mut self, rule: &Rule) -> Rule {
        use Rule::*;
        match rule {
            Identity(p) => Identity(self.formula(p)),
            Cut(p) => Cut(self.formula(p)),
            Decompose(p) => Decompose(self.signed(p)),
            Skolem(p, y) => Skolem(self.signed(p), self.binder(y)),
            Instantiate(p, e) => Instantiate(self.signed(p), self.term(e)),
            Swap(x, y) => Swap(self.binder(x), self.binder(y)),
            Leibniz(x, e, p) => Leibniz(self.binder(x), self.term(e), self.formula(p)),
            Define(e) => Define(self.term(e)),
            IntermediateValue { variable, polynomial, low, high } => IntermediateValue {
                variable: self.binder(variable),
                polynomial: self.term(polynomial),
                low: self.term(low),
                high: self.term(high),
            },
            Arithmetic(witness) => Arithmetic(self.witness(witness)),
            Unfold(within, modality) => Unfold(self.signed(within), self.formula(modality)),
            Assign(p, y) => Assign(self.signed(p), self.binder(y)),
            Dual(p) => Dual(self.signed(p)),
            Vacuous(goal) => Vacuous(self.formula(goal)),
            BoxAnd(goal) => BoxAnd(self.formula(goal)),
            Monotone(goal, q) => Monotone(self.formula(goal), self.formula(q)),
            Induction(goal, j) => Induction(self.formula(goal), self.formula(j)),
            Convergence(goal, v, j) => {
                Convergence(self.formula(goal), self.binder(v), self.formula(j))
            }
            OdeStart(p) => OdeStart(self.signed(p)),
            OdeWeaken(goal) => OdeWeaken(self.formula(goal)),
            OdeCut(goal, r) => OdeCut(self.formula(goal), self.formula(r)),
            OdeRefine(goal, r) => OdeRefine(self.formula(goal), self.formula(r)),
            OdeGhost { goal, ghost, slope, offset } => OdeGhost {
                goal: self.formula(goal),
                ghost: self.binder(ghost),
                slope: self.term(slope),
                offset: self.term(offset),
            },
            OdeSolve { within, modality, time, moment, solution } => OdeSolve {
                within: self.signed(within),
                modality: self.formula(modality),
                time: self.binder(time),
                moment: self.binder(moment),
                solution: self.equations(solution),
            },
            Darboux(goal, g) => Darboux(self.formula(goal), self.term(g)),
            RealInduction(goal, chains) => {
                let chain = |chain: &Chain| Chain {
                    terms: self.terms(&chain.terms),
                    cofactors: self.terms(&chain.cofactors),
                };
                let chains = chains.iter().map(chain).collect();
                RealInduction(self.formula(goal), chains)
            }
            OdeProject(goal, part) => OdeProject(self.formula(goal), self.formula(part)),
            OdeEnclose(goal) => OdeEnclose(self.formula(goal)),
            OdeExists(system, bound) => OdeExists(self.equations(system), self.term(bound)),
            _ => rule.clone(),
        }
    }
}

/// Replaces each outermost term for which the function has a replacement, with no regard to binders.
pub struct Replacing<R>(pub R);

impl<R: FnMut(&Term) -> Option<Term>> Rebuild for Replacing<R> {
    fn term(&mut self, term: &Term) -> Term {
        self.0(term).unwrap_or_else(|| self.term_parts(term))
    }
}

/// Every term of a formula, those of its programs too, each before its operands.
pub fn subterms(formula: &Formula) -> Vec<Term> {
    let mut found = Vec::new();
    Replacing(|term: &Term| {
        found.push(term.clone());
        None
    })
    .formula(formula);
    found
}
