//! Rates with `abs`, `min` or `max`. Real induction differentiates a rate, so it cannot follow such
//! a variable. It follows a ghost instead, whose rate has its kinks rounded off. The two rates differ
//! by next to nothing, and so, by a differential invariant, do the two variables.

use crate::decimal::{above, number, unit_below};
use crate::facts::Value;
use crate::glue::{Glue, assumed};
use crate::opaque::definition;
use crate::scene::{Enclosure, Known, Scene};
use crate::witness::{
    contradiction, hypothesis, multiple, opposite, product, square, sum, times, zero,
};
use dlcert_algebra::normal::disjuncts;
use dlcert_algebra::rebuild::{map_operands, operands};
use dlcert_algebra::shape::conjuncts;
use dlcert_algebra::{Poly, Rational};
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::Relation::{Ge, Gt, Le};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Term, TermKind as T};

/// The radius of a rounded kink.
fn rounding() -> Rational {
    unit_below(2e-70)
}

/// The most by which a ghost's rate differs from its variable's.
pub fn rate_error() -> Rational {
    unit_below(2e-20)
}

pub struct Ghost {
    pub name: Name,
    pub variable: Term,
    pub rate: Term,
    pub smooth_rate: Term,
}

/// `smooth` is `(a + b + sign*root)/2`, where `root` is that of `(a - b)^2` and a little more.
pub struct Kink {
    atom: Term,
    smooth: Term,
    /// `a` and `b`, which are smooth themselves.
    operands: [Term; 2],
    root: Term,
    difference: Term,
    sign: i32,
}

/// The term with its evolving kinks rounded off. Those are listed, the inner ones first.
pub fn smoothed(term: &Term, evolves: &dyn Fn(&Term) -> bool, kinks: &mut Vec<Kink>) -> Term {
    let inner = map_operands(term, |it| smoothed(it, evolves, kinks));
    let (a, b, sign) = match inner.kind() {
        _ if !evolves(term) => return inner,
        T::Abs(a) => (a.clone(), a.negative(), 1),
        T::Max(a, b) => (a.clone(), b.clone(), 1),
        T::Min(a, b) => (a.clone(), b.clone(), -1),
        _ => return inner,
    };
    let difference = a.minus(&b);
    let root = difference.power(2).plus(&number(&rounding()).power(2)).root(2);
    let twice = if sign > 0 { a.plus(&b).plus(&root) } else { a.plus(&b).minus(&root) };
    let smooth = twice.over(&Term::natural(2));
    if kinks.iter().all(|known| known.atom != *term) {
        kinks.push(Kink {
            atom: term.clone(),
            smooth: smooth.clone(),
            operands: [a, b],
            root,
            difference,
            sign,
        });
    }
    smooth
}

impl Kink {
    /// That the base of the root is positive.
    pub fn guard(&self) -> Option<(Formula, Proof)> {
        let T::Root(base, _) = self.root.kind() else { return None };
        let guard = base.compare_zero(Gt);
        Some((
            guard.clone(),
            contradiction([hypothesis(Right.of(&guard)), square(&self.difference)])?,
        ))
    }

    /// Four comparisons of the root with the difference, and lemmas: the first two hold, and so
    /// does one of the others.
    fn root_facts(&self) -> Option<([Formula; 4], Vec<Proof>)> {
        let definition = definition(&self.root)?;
        let F::Imply(guard, facts) = definition.kind() else { return None };
        let [sign, equation] =
            <[Formula; 2]>::try_from(conjuncts(facts)).ok()?.map(|it| hypothesis(Left.of(&it)));
        let (root, d, little) = (&self.root, &self.difference, number(&rounding()));
        let facts = [
            root.compare(Ge, d),
            root.compare(Ge, &d.negative()),
            root.compare(Le, &little.plus(d)),
            root.compare(Le, &little.minus(d)),
        ];
        let [first, second, third, fourth] = facts.each_ref().map(|it| hypothesis(Right.of(it)));
        let at_least = |beyond: &_| {
            let both = sum([Clone::clone(beyond), sign.clone(), sign.clone()]);
            contradiction([times(beyond, &both), equation.clone()])
        };
        let spare = product(&rounding(), &[&sum([third.clone(), fourth.clone()])]);
        let lemmas = vec![
            contradiction([hypothesis(Right.of(guard)), square(d)])?,
            at_least(&first)?,
            at_least(&second)?,
            contradiction([times(&third, &fourth), opposite(&equation), spare])?,
        ];
        Some((facts, lemmas))
    }
}

impl Scene<'_> {
    /// Writes the kink's root in terms of the kink itself and of a tiny error.
    pub(crate) fn relate(&mut self, kink: &Kink) -> Option<()> {
        let mut radius = rounding();
        for (smooth, operand) in kink.operands.iter().zip(operands(&kink.atom)) {
            let error = self.expand(&smooth.minus(operand))?;
            radius += self.range(&error)?.magnitude();
        }
        let (radius, error) = (above(&radius, 1), kink.smooth.minus(&kink.atom));
        let (facts, root_lemmas) = kink.root_facts()?;
        let definitions = [definition(&kink.atom)?, definition(&kink.root)?];
        let mut edges = Vec::new();
        for claim in [error.compare(Ge, &number(&-&radius)), error.compare(Le, &number(&radius))] {
            let mut glue = Glue::new(self.effort.meter());
            for case in disjuncts(&definitions[0]) {
                for fact in &facts {
                    glue.lemmas.extend(self.linear_case(
                        kink,
                        &Right.of(&claim),
                        &Left.of(fact),
                        &conjuncts(&case),
                    ));
                }
            }
            let own: Vec<Formula> = disjuncts(&definitions[0])
                .iter()
                .flat_map(conjuncts)
                .chain(facts.clone())
                .collect();
            let given = glue.lemmas.iter().flat_map(|it| it.sequent().0.clone());
            glue.given =
                given.filter(|it| it.formula != claim && !own.contains(&it.formula)).collect();
            glue.lemmas.extend(root_lemmas.iter().cloned());
            glue.decided = facts.to_vec();
            let proof = glue.prove(&[
                Right.of(&claim),
                Left.of(&definitions[0]),
                Left.of(&definitions[1]),
            ])?;
            let proof = Proof::infer(Rule::Define(kink.root.clone()), vec![proof]).ok()?;
            edges.push(hypothesis(Left.of(&claim)));
            self.lemmas
                .push((claim, Proof::infer(Rule::Define(kink.atom.clone()), vec![proof]).ok()?));
        }
        let (expanded, root, x) =
            (self.expand(&error)?, self.atoms.intern(&kink.root), self.atoms.intern(&error));
        let value =
            &Poly::var(root) + &(&Poly::var(x) - &expanded).scaled(&Rational::from(2 * kink.sign));
        let (minus, plus, radius) = (edges.pop()?, edges.pop()?, Poly::constant(radius));
        self.known
            .insert(x, Known::Near(Enclosure { centre: Poly::default(), radius, plus, minus }));
        self.known.insert(root, Known::Equal(value, zero()));
        Some(())
    }

    /// Refutes a claim's failure from one fact about the root and one case of the kink.
    fn linear_case(
        &mut self,
        kink: &Kink,
        claim: &Signed,
        fact: &Signed,
        case: &[Formula],
    ) -> Option<Proof> {
        let [condition, equation] = [case.first()?, case.get(1)?].map(|it| Left.of(it));
        let mut gap = |signed: &Signed| {
            let (a, b, _) = assumed(signed)?;
            self.expand(&a.minus(b))
        };
        let half = Rational::ONE / Rational::from(2);
        let (start, by_condition, by_equation) =
            (&gap(claim)? + &gap(fact)?.scaled(&half), gap(&condition)?, gap(&equation)?);
        let (root, atom) = (self.atoms.intern(&kink.root), self.atoms.intern(&kink.atom));
        let sign =
            if start.coefficient_in(atom, 1).as_constant()? > Rational::ZERO { -1 } else { 1 };
        let start = Some(&start + &by_equation.scaled(&Rational::from(sign)))
            .filter(|it| it.degree_in(root) == 0)?;
        (0..3).map(Rational::from).find_map(|factor| {
            let rest =
                self.at_least_zero(&-&(&start + &by_condition.scaled(&factor)), false, &[])?;
            contradiction([
                hypothesis(claim.clone()),
                product(&half, &[&hypothesis(fact.clone())]),
                multiple(sign, &Term::natural(1), &hypothesis(equation.clone())),
                product(&factor, &[&hypothesis(condition.clone())]),
                rest.witness,
            ])
        })
    }
}

impl Ghost {
    pub fn error(&self) -> Term {
        self.smooth_rate.minus(&self.rate)
    }

    /// That the error of the rate is tiny, from below and from above.
    pub fn error_bounds(&self) -> Vec<Formula> {
        Value::Between(-rate_error(), rate_error()).formulas(&self.error())
    }

    /// The same for the variable's distance from the ghost, which grows with the clock.
    pub fn distance_bounds(&self, clock: &Term) -> [Formula; 2] {
        let (distance, most) =
            (self.variable.minus(&Term::var(&self.name)), number(&rate_error()).times(clock));
        [most.negative().compare(Le, &distance), distance.compare(Le, &most)]
    }
}
