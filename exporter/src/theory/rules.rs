//! A rule with its arguments, as a constructor of the libraries' type `rule`.

use super::table::{Table, Value, name, pair};
use dlcheck::rules::{Chain, Rule};

impl Table {
    pub(super) fn rule(&mut self, rule: &Rule) -> Value {
        let (constructor, arguments) = match rule {
            Rule::Identity(p) => ("Identity", vec![self.formula(p)]),
            Rule::Cut(p) => ("Cut", vec![self.formula(p)]),
            Rule::Decompose(p) => ("Decompose", vec![self.signed(p)]),
            Rule::Skolem(p, y) => ("Skolem", vec![self.signed(p), name(y)]),
            Rule::Instantiate(p, e) => ("Instantiate", vec![self.signed(p), self.term(e)]),
            Rule::Swap(x, y) => ("Swap", vec![name(x), name(y)]),
            Rule::Leibniz(x, e, p) => ("Leibniz", vec![name(x), self.term(e), self.formula(p)]),
            Rule::Define(e) => ("Define", vec![self.term(e)]),
            Rule::IntermediateValue { variable, polynomial, low, high } => (
                "IntermediateValue",
                vec![name(variable), self.term(polynomial), self.term(low), self.term(high)],
            ),
            Rule::Arithmetic(witness) => ("Arithmetic", vec![self.witness(witness)]),
            Rule::Unfold(within, modality) => {
                ("Unfold", vec![self.signed(within), self.formula(modality)])
            }
            // The libraries use `Assign` for the program.
            Rule::Assign(p, y) => ("Assignment", vec![self.signed(p), name(y)]),
            Rule::Dual(p) => ("Dual", vec![self.signed(p)]),
            Rule::Vacuous(goal) => ("Vacuous", vec![self.formula(goal)]),
            Rule::BoxAnd(goal) => ("BoxAnd", vec![self.formula(goal)]),
            Rule::Monotone(goal, q) => ("Monotone", vec![self.formula(goal), self.formula(q)]),
            Rule::Induction(goal, j) => ("Induction", vec![self.formula(goal), self.formula(j)]),
            Rule::Convergence(goal, v, j) => {
                ("Convergence", vec![self.formula(goal), name(v), self.formula(j)])
            }
            Rule::OdeStart(p) => ("OdeStart", vec![self.signed(p)]),
            Rule::OdeWeaken(goal) => ("OdeWeaken", vec![self.formula(goal)]),
            Rule::OdeCut(goal, r) => ("OdeCut", vec![self.formula(goal), self.formula(r)]),
            Rule::OdeRefine(goal, r) => ("OdeRefine", vec![self.formula(goal), self.formula(r)]),
            Rule::OdeGhost { goal, ghost, slope, offset } => (
                "OdeGhost",
                vec![self.formula(goal), name(ghost), self.term(slope), self.term(offset)],
            ),
            Rule::OdeSolve { within, modality, time, moment, solution } => {
                let (within, modality) = (self.signed(within), self.formula(modality));
                let solution = self.equations(solution);
                ("OdeSolve", vec![within, modality, name(time), name(moment), solution])
            }
            Rule::Darboux(goal, g) => ("Darboux", vec![self.formula(goal), self.term(g)]),
            Rule::RealInduction(goal, chains) => {
                ("RealInduction", vec![self.formula(goal), self.chains(chains)])
            }
        };
        Value::Apply(constructor, arguments)
    }

    fn chains(&mut self, chains: &[Chain]) -> Value {
        let chain = |chain: &Chain| pair(self.terms(&chain.terms), self.terms(&chain.cofactors));
        Value::List(chains.iter().map(chain).collect())
    }
}
