//! Settles a first-order formula either way.

use crate::Arithmetic;
use crate::branch::{Step, cases, conclude_all};
use crate::covering::{Solution, Wishes};
use crate::passes::{Doubt, Passes};
use dlcert_algebra::real::{Point, Real};
use dlcert_algebra::shape::free_variables;
use dlcert_algebra::{Poly, Var, rational_term};
use dlcert_formats::Proof;
use dlcert_formats::smt::{Assignment, Number};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term};

/// The proof that a solution is one may cost this many times the effort of the pass that found it.
const CONFIRMATION: u64 = 50;

pub enum Decided {
    /// A proof of `|- formula`.
    Valid(Proof),
    /// A proof of `x1 = c1, ... |- !statement`. The statement is the formula, under a `\forall`
    /// for each variable that has one of the irrational values.
    Invalid { statement: Formula, proof: Proof, irrational: Assignment },
}

/// A root by the intermediate value theorem.
struct Existence {
    rule: Rule,
    /// `signs -> \exists x root`, on the left.
    axiom: Signed,
    signs: Signed,
    naming: Step,
}

impl Arithmetic<'_> {
    /// An error says why the formula is still open.
    pub fn decide(&self, formula: &Formula) -> Result<Decided, String> {
        let goal = Sequent(vec![Right.of(formula)]);
        let mut last = Doubt::Unknown;
        let decided = Passes::new(self, &goal, Wishes::new()).run(|finding, effort| {
            let doubt = match finding {
                Ok(proof) => return Some(Decided::Valid(proof)),
                Err(Doubt::Unknown) => return None,
                Err(doubt) => doubt,
            };
            last = doubt;
            let (solution, effort) = match &last {
                Doubt::False(solution) => (solution, effort.saturating_mul(CONFIRMATION)),
                Doubt::Suspected(solution) => (solution, effort),
                _ => return None,
            };
            self.meter.within(effort, || self.confirm(formula, solution))
        });
        decided.ok_or_else(|| self.failure(&goal, &last).to_string())
    }

    fn confirm(&self, formula: &Formula, solution: &Solution) -> Option<Decided> {
        let point = self.point(solution);
        let number = |x: Name| (self.atoms.borrow_mut().intern(&Term::var(&x)), x);
        let (mut roots, mut known): (Vec<(Var, Name)>, _) = (Vec::new(), Vec::new());
        for (x, name) in free_variables(formula).into_iter().map(number) {
            match point.get(x).value.rational() {
                Some(value) => known
                    .push(Left.of(&Term::var(&name).compare(Relation::Eq, &rational_term(&value)))),
                None => roots.push((x, name)),
            }
        }
        roots.sort_by_key(|(x, _)| point.get(*x).time);
        let statement =
            roots.iter().rfold(formula.clone(), |body, (_, x)| Formula::forall(x, &body));
        let wishes: Wishes =
            solution.iter().filter_map(|(x, value)| Some((*x, value.rational()?))).collect();
        let prove = |known: &[Signed], last: &Signed| {
            let goal = Sequent([known, std::slice::from_ref(last)].concat());
            Passes::new(self, &goal, wishes.clone()).run(|finding, _| match finding {
                Ok(proof) => Some(Some(proof)),
                Err(doubt) => matches!(doubt, Doubt::False(_)).then_some(None),
            })?
        };
        let (mut steps, mut existences) = (Vec::new(), Vec::new());
        let (mut instance, rational) = (Left.of(&statement), known.len());
        for (x, name) in &roots {
            let existence = self.existence(*x, name, &point, &roots)?;
            let signs = prove(&known[rational..], &existence.signs)?;
            known.extend(existence.naming.added()?);
            steps.push(Step::Rule(Rule::Instantiate(instance, Term::var(name))));
            instance = steps.last()?.added()?.pop()?;
            existences.push((existence, signs));
        }
        let mut proof = conclude_all(&steps, prove(&known, &instance)?)?;
        for (Existence { rule, axiom, naming, .. }, signs) in existences.into_iter().rev() {
            let cases = vec![signs, naming.conclude(proof)?];
            proof =
                Proof::infer(rule, vec![Proof::infer(Rule::Decompose(axiom), cases).ok()?]).ok()?;
        }
        let proof =
            Proof::infer(Rule::Decompose(Right.of(&statement.negation())), vec![proof]).ok()?;
        let described = |(x, name): &(Var, Name)| {
            Some((name.clone(), number_of(&point.over_the_rationals(*x)?)?))
        };
        let irrational = roots.iter().filter_map(described).collect();
        Some(Decided::Invalid { statement, proof, irrational })
    }

    fn existence(
        &self,
        x: Var,
        name: &Name,
        point: &Point,
        roots: &[(Var, Name)],
    ) -> Option<Existence> {
        let Real::Root(mut root) = point.get(x).value else { return None };
        let own = point.substituted(&Poly::in_powers(x, &root.borrow().coefficients), Some(x))?;
        let is_over_roots = own.variables().iter().all(|y| roots.iter().any(|(z, _)| y == z));
        if !is_over_roots && let Real::Root(plain) = point.over_the_rationals(x)? {
            root = plain;
        }
        let root = root.borrow();
        let poly = point.substituted(&Poly::in_powers(x, &root.coefficients), Some(x))?;
        let rule = Rule::IntermediateValue {
            variable: name.clone(),
            polynomial: self.atoms.borrow().term(&poly),
            low: rational_term(&root.low),
            high: rational_term(&root.high),
        };
        let axiom = cases(&rule)?.pop()?.pop()?;
        let F::Imply(signs, exists) = axiom.formula.kind() else { return None };
        let (signs, naming) =
            (Right.of(signs), Step::Rule(Rule::Skolem(Left.of(exists), name.clone())));
        Some(Existence { rule, axiom, signs, naming })
    }
}

fn number_of(value: &Real) -> Option<Number> {
    let (low, high) = value.bounds();
    let (Real::Root(root), None) = (value, value.rational()) else {
        return Some(Number::Rational(rational_term(&low)));
    };
    let constant = |c: &Poly| Some(rational_term(&c.as_constant()?));
    let coefficients = root.borrow().coefficients.iter().map(constant).collect::<Option<_>>()?;
    Some(Number::Root { coefficients, low: rational_term(&low), high: rational_term(&high) })
}
