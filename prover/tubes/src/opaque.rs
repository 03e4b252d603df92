//! Enclosures of quotients, roots, extremes and functions, from those of their operands.

use crate::decimal::{above, near, number};
use crate::facts::Value;
use crate::glue::{Glue, assumed, by_equation};
use crate::scene::{Enclosure, Known, Scene, TIME};
use crate::witness::{contradiction, hypothesis, multiple, opposite, product, sum, times};
use dlcert_algebra::normal::disjuncts;
use dlcert_algebra::rebuild::operands;
use dlcert_algebra::shape::conjuncts;
use dlcert_algebra::{Poly, Rational, Var, to_float};
use dlcert_formats::{Proof, steps};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Builtin, Formula, FormulaKind as F, Relation, Term, TermKind as T, Witness};

/// How often the radius of a root or a quotient is doubled before it is given up.
const DOUBLINGS: usize = 6;

pub(crate) fn function_value(f: Builtin, arguments: &[f64]) -> f64 {
    match arguments {
        [] => std::f64::consts::PI,
        [x] => dlcert_numeric::builtin::value(f, *x),
        [base, exponent, ..] => libm::pow(*base, *exponent),
    }
}

/// What `define` says of an atom.
pub(crate) fn definition(atom: &Term) -> Option<Formula> {
    let mut inference = steps::inference(&Rule::Define(atom.clone())).ok()?;
    Some(inference.premises.pop()?.added.pop()?.formula)
}

impl Scene<'_> {
    pub(crate) fn enclose_opaque(&mut self, x: Var) -> Option<()> {
        let atom = self.atoms.all()[x as usize].clone();
        for operand in operands(&atom) {
            let poly = self.expand(operand)?;
            self.reduced(&poly)?;
        }
        let known = match atom.kind() {
            T::Div(_, b) => self.inverse(&atom, b)?,
            T::Root(a, n) => self.root(&atom, a, *n)?,
            T::Abs(_) | T::Min(..) | T::Max(..) => self.extreme(&atom)?,
            _ => return self.function(&atom),
        };
        self.known.insert(x, known);
        Some(())
    }

    /// Adds a lemma that follows from an atom's definition and from these proofs.
    fn by_definition(
        &mut self,
        atom: &Term,
        claim: &Formula,
        proofs: Vec<Proof>,
    ) -> Option<Witness> {
        let mut glue = Glue::new(self.effort.meter());
        glue.lemmas = proofs;
        let definition = definition(atom)?;
        let own = dlcert_algebra::shape::subformulas(&definition);
        // Whatever else the proofs assume is a fact of the scene.
        let given = glue.lemmas.iter().flat_map(|it| it.sequent().0.clone());
        glue.given =
            given.filter(|it| it.formula != *claim && !own.contains(&&it.formula)).collect();
        let proof = glue.prove(&[Right.of(claim), Left.of(&definition)])?;
        self.lemmas
            .push((claim.clone(), Proof::infer(Rule::Define(atom.clone()), vec![proof]).ok()?));
        Some(hypothesis(Left.of(claim)))
    }

    /// The atom's own series, or its value if no time passes.
    fn centre_of(&self, atom: &Term) -> Option<Poly> {
        let span = self.cell.ranges.get(&TIME).map_or(0.0, |range| to_float(&range.high()));
        let length = if span > 0.0 { self.degree() + 1 } else { 1 };
        let series = self.along_centres(length, |_, it| Some(vec![it.of(atom)?]))?.pop()?;
        self.rounded(&series, span, self.effort.tolerance / 10.0 * series.middle[0].abs())
    }

    /// `refute` is given an edge of the enclosure, whether it is the upper one, and the witness
    /// that the atom is beyond it.
    fn near_centre(
        &mut self,
        atom: &Term,
        centre: Poly,
        radius: &Rational,
        mut refute: impl FnMut(&mut Self, &Poly, bool, &Witness) -> Option<Vec<Proof>>,
    ) -> Option<Known> {
        let (radius, deviation) = (above(radius, 3), atom.minus(&self.term(&centre)));
        let mut edge = |is_upper| {
            let (offset, relation) =
                if is_upper { (radius.clone(), Relation::Le) } else { (-&radius, Relation::Ge) };
            let claim = deviation.compare(relation, &number(&offset));
            let edge = &centre + &Poly::constant(offset);
            let proofs = refute(self, &edge, is_upper, &hypothesis(Right.of(&claim)))?;
            self.by_definition(atom, &claim, proofs)
        };
        let (minus, plus) = (edge(true)?, edge(false)?);
        Some(Known::Near(Enclosure { centre, radius: Poly::constant(radius), plus, minus }))
    }

    fn inverse(&mut self, atom: &Term, b: &Term) -> Option<Known> {
        let (meter, definition) = (self.effort.meter(), definition(atom)?);
        let F::Imply(nonzero, product_is_one) = definition.kind() else { return None };
        let (defined, equation) =
            (self.show_open(&Right.of(nonzero))?, hypothesis(Left.of(product_is_one)));
        let base = self.expand(b)?;
        let (reduced, equal) = self.reduced(&base)?;
        if let Some(value) = reduced.as_constant() {
            // y - c = c*(b*y - 1) - c*y*(b - 1/c)
            let c = Rational::ONE / value;
            let claim = atom.compare(Relation::Eq, &number(&c));
            let parts = [
                multiple(1, &number(&c), &equation),
                multiple(-1, &number(&c).times(atom), &equal),
            ];
            let proof = by_equation(&Right.of(&claim), &sum(parts))?;
            return Some(Known::Equal(
                Poly::constant(c),
                self.by_definition(atom, &claim, vec![defined, proof])?,
            ));
        }
        let (sign, size) = match self.at_least_zero(&base, true, &[]) {
            Some(bound) => (1, bound),
            None => (-1, self.at_least_zero(&-&base, true, &[])?),
        };
        let centre = self.centre_of(atom)?;
        let error = self.range(&(&base.times(&centre, meter)? - &Poly::constant(1)))?;
        let most = above(&(error.magnitude() + crate::decimal::unit_below(1e-30)), 3);
        let radius = above(&(&most / &size.value * Rational::from(101) / Rational::from(100)), 3);
        // |b|*(y - q - r) + (|b|*q - sign + most) + r*(|b| - least) - sign*(b*y - 1) is negative.
        self.near_centre(atom, centre, &radius.clone(), |_, _, is_upper, beyond| {
            let side = if is_upper { sign } else { -sign };
            let error = if side > 0 { &error.0 } else { &error.1 };
            let proof = contradiction([
                times(&size.down_to(&Rational::ZERO), beyond),
                error.down_to(&-&most),
                product(&radius, &[&size.witness]),
                multiple(-side, &Term::natural(1), &equation),
            ]);
            Some(vec![defined.clone(), proof?])
        })
    }

    fn root(&mut self, atom: &Term, a: &Term, n: u32) -> Option<Known> {
        let definition = definition(atom)?;
        let F::Imply(guard, facts) = definition.kind() else { return None };
        let [sign, equation] =
            &conjuncts(facts).iter().map(|it| hypothesis(Left.of(it))).collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let (defined, base, centre) =
            (self.show_open(&Right.of(guard))?, self.expand(a)?, self.centre_of(atom)?);
        self.effort.meter().spend(centre.weight().saturating_pow(2) * u64::from(n))?;
        let least = self.least(&centre).filter(|it| it.value > Rational::ZERO)?.value;
        let error = self.range(&(&base - &centre.pow(n)))?.magnitude();
        let slope = Rational::from(n) * least.pow(n as usize - 1);
        let mut radius = error / slope * Rational::from(11) / Rational::from(10)
            + &least * crate::decimal::unit_below(self.effort.tolerance / 100.0);
        (0..DOUBLINGS).find_map(|_| {
            // With `e` the edge: y^n - e^n = (y - e)*(y^(n-1) + ... + e^(n-1)).
            let found =
                self.near_centre(atom, centre.clone(), &radius, |scene, edge, is_upper, beyond| {
                    let excess = &edge.pow(n) - &base;
                    let (excess, equation, positive) = match is_upper {
                        true => (
                            excess,
                            opposite(equation),
                            scene.at_least_zero(edge, false, &[])?.down_to(&Rational::ZERO),
                        ),
                        false => (-&excess, equation.clone(), sum([beyond.clone(), sign.clone()])),
                    };
                    let powers = (0..n as usize).map(|k| {
                        product(
                            &Rational::ONE,
                            &[vec![sign; k], vec![&positive; n as usize - 1 - k]].concat(),
                        )
                    });
                    let gap = scene.at_least_zero(&excess, true, &[])?.witness;
                    Some(vec![
                        defined.clone(),
                        contradiction([times(beyond, &sum(powers)), gap, equation])?,
                    ])
                });
            radius *= Rational::from(2);
            found
        })
    }

    /// One operand where the scene decides between them, and otherwise a band that holds the result.
    fn extreme(&mut self, atom: &Term) -> Option<Known> {
        let mut branches = Vec::new();
        for case in disjuncts(&definition(atom)?) {
            let [condition, equation] = conjuncts(&case).try_into().ok()?;
            let (condition, signed) = (Left.of(&condition), Left.of(&equation));
            let ((a, b, _), (_, value, _)) = (assumed(&condition)?, assumed(&signed)?);
            let (gap, value) = (self.expand(&a.minus(b))?, self.expand(value)?);
            branches.push(Branch { condition, gap, equation, value });
        }
        for (taken, other) in [(&branches[0], &branches[1]), (&branches[1], &branches[0])] {
            let Some(proof) = self.show_open(&other.condition) else { continue };
            let equation = self.by_definition(atom, &taken.equation, vec![proof])?;
            return Some(Known::Equal(taken.value.clone(), equation));
        }
        let centre = self.centre_of(atom)?;
        let [first, second] =
            [0, 1].map(|at| self.sharply(|it| it.range(&(&branches[at].value - &centre))));
        let (first, second) = (first?, second?);
        let pick = if matches!(atom.kind(), T::Min(..)) { Rational::min } else { Rational::max };
        let (low, high) = (pick(first.low(), second.low()), pick(first.high(), second.high()));
        let shift = near(to_float(&(&low + &high)) / 2.0, to_float(&(&high - &low)) / 100.0)?;
        let radius = (high - &shift).max(&shift - low);
        self.near_centre(
            atom,
            &centre + &Poly::constant(shift),
            &radius,
            |scene, edge, is_upper, beyond| {
                let refute = |branch: &Branch| {
                    let equation = hypothesis(Left.of(&branch.equation));
                    let (room, equation) = match is_upper {
                        true => (edge - &branch.value, opposite(&equation)),
                        false => (&branch.value - edge, equation),
                    };
                    // Where the operand itself leaves the band, the other one does not.
                    let (bound, condition) = match scene.at_least_zero(&room, false, &[]) {
                        Some(bound) => (bound, sum([])),
                        None => {
                            let factor = Rational::from(if matches!(atom.kind(), T::Abs(_)) {
                                2
                            } else {
                                1
                            });
                            let bound = scene.at_least_zero(
                                &(&room - &branch.gap.scaled(&factor)),
                                false,
                                &[],
                            )?;
                            (bound, product(&factor, &[&hypothesis(branch.condition.clone())]))
                        }
                    };
                    contradiction([beyond.clone(), equation, bound.witness, condition])
                };
                branches.iter().map(refute).collect()
            },
        )
    }

    /// Leaves a built-in function of a narrow range to arithmetic.
    fn function(&mut self, atom: &Term) -> Option<()> {
        let (f, arguments) = atom.builtin()?;
        let (mut given, mut corners) = (Vec::new(), vec![Vec::new()]);
        for argument in arguments {
            let value = self.value(argument)?;
            let (low, high) = match &value {
                Value::Exact(value) => (to_float(value), to_float(value)),
                Value::Between(low, high) => (to_float(low), to_float(high)),
                _ => return None,
            };
            for formula in value.formulas(argument) {
                let proof = self.show_open(&Right.of(&formula))?;
                if !proof.sequent().0.contains(&Left.of(&formula)) {
                    self.lemmas.push((formula.clone(), proof));
                }
                given.push(Left.of(&formula));
            }
            let samples =
                (0..=SAMPLES).map(|k| low + (high - low) * f64::from(k) / f64::from(SAMPLES));
            corners = samples
                .flat_map(|x| corners.iter().map(move |it| [it, &[x][..]].concat()))
                .collect();
        }
        let values: Vec<f64> = corners.iter().map(|at| function_value(f, at)).collect();
        let low = values.iter().copied().fold(f64::INFINITY, f64::min);
        let high = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let slack = (high - low) / 20.0 + self.effort.tolerance * high.abs().max(low.abs());
        let value = match slack == 0.0 || low == high && low == low.round() {
            true => Value::Exact(Rational::try_from(low).ok()?),
            false => {
                Value::Between(near(low - slack, slack / 10.0)?, near(high + slack, slack / 10.0)?)
            }
        };
        for formula in value.formulas(atom) {
            let goal: Vec<Signed> = given.iter().cloned().chain([Right.of(&formula)]).collect();
            self.lemmas.push((formula, self.effort.arithmetic.prove(&Sequent(goal)).ok()?));
        }
        self.learn(atom, &value);
        Some(())
    }
}

/// The parts of a range at whose ends a function is evaluated.
const SAMPLES: u32 = 16;

/// One case of the definition of an extreme.
struct Branch {
    condition: Signed,
    /// What the condition says is not negative.
    gap: Poly,
    equation: Formula,
    value: Poly,
}
