//! A set of states in which each atom lies near a polynomial, and bounds of terms over it.

use crate::Effort;
use crate::decimal::{number, poly_term, size};
use crate::facts::{Facts, Value};
use crate::ranges::{Bound, Cell, Range};
use crate::witness::{hypothesis, multiple, opposite, product, sum, times, zero};
use dlcert_algebra::{Atoms, Poly, Rational, Var};
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::sequent::Side::Left;
use dlcheck::syntax::{Formula, Term, Witness};
use std::collections::{BTreeMap, HashMap};

/// The time since the start of a piece. The symbols have the next numbers.
pub(crate) const TIME: Var = 0;
/// Added to the number of an atom, it gives a variable that stands for the atom's centre.
const CENTRE: Var = 1 << 20;

/// `|atom - centre| <= radius`, for polynomials in the time and the symbols.
#[derive(Clone)]
pub(crate) struct Enclosure {
    pub centre: Poly,
    pub radius: Poly,
    /// `radius + (atom - centre)`
    pub plus: Witness,
    /// `radius - (atom - centre)`
    pub minus: Witness,
}

#[derive(Clone)]
pub(crate) enum Known {
    /// A polynomial in other atoms, and the witness that the atom minus it is zero.
    Equal(Poly, Witness),
    Near(Enclosure),
}

/// That an atom is on the edge of its enclosure.
pub(crate) struct Face {
    pub atom: Var,
    pub is_upper: bool,
    /// How far it is beyond the edge.
    pub beyond: Witness,
}

pub struct Scene<'a> {
    pub(crate) effort: Effort<'a>,
    pub(crate) atoms: Atoms,
    pub(crate) known: BTreeMap<Var, Known>,
    pub(crate) cell: Cell,
    pub(crate) symbols: Vec<Var>,
    /// Variables that equal another term.
    pub(crate) aliases: Vec<(Term, Term)>,
    /// Variables that move with a ghost, each with it.
    pub(crate) twins: Vec<(Term, Term)>,
    pub(crate) ties: Vec<Formula>,
    /// Formulas that witnesses may assume, each with its proof from the earlier ones.
    pub(crate) lemmas: Vec<(Formula, Proof)>,
    at_centres: HashMap<Poly, Poly>,
}

impl<'a> Scene<'a> {
    pub fn new(facts: &Facts, effort: Effort<'a>) -> Scene<'a> {
        // No term expands to a numeral as its atom.
        Scene::timed(facts, &Term::natural(0), effort)
    }

    pub(crate) fn timed(facts: &Facts, time: &Term, effort: Effort<'a>) -> Scene<'a> {
        let (atoms, known, cell, symbols, aliases, twins, lemmas, at_centres) = Default::default();
        let ties = facts.ties.clone();
        let mut scene =
            Scene { effort, atoms, known, cell, symbols, aliases, twins, ties, lemmas, at_centres };
        scene.atoms.intern(time);
        let _ = effort.meter().spend(10 + 8 * facts.values.len() as u64);
        for (term, value) in &facts.values {
            if let Value::Symbol(low, high) = value {
                let symbol = term.minus(&number(&((low + high) / Rational::from(2))));
                scene.symbols.push(scene.atoms.intern(&symbol));
            }
        }
        facts.values.iter().for_each(|(term, value)| scene.learn(term, value));
        scene
    }

    pub(crate) fn learn(&mut self, term: &Term, value: &Value) {
        let given: Vec<_> = value.formulas(term).iter().map(|it| hypothesis(Left.of(it))).collect();
        let atom = self.atoms.intern(term);
        let known = match value {
            Value::Exact(value) => Known::Equal(Poly::constant(value.clone()), given[0].clone()),
            Value::Same(other) => {
                let Some(value) = self.expand(other) else { return };
                self.aliases.push((term.clone(), other.clone()));
                Known::Equal(value, given[0].clone())
            }
            Value::Between(low, high) | Value::Symbol(low, high) => {
                let [middle, radius] = [low + high, high - low].map(|it| it / Rational::from(2));
                let (plus, minus) = (given[0].clone(), given[1].clone());
                if let Value::Between(..) = value {
                    let [centre, radius] = [middle, radius].map(Poly::constant);
                    Known::Near(Enclosure { centre, radius, plus, minus })
                } else {
                    let symbol = term.minus(&number(&middle));
                    let x = self.atoms.intern(&symbol);
                    let [low, high] =
                        [plus, minus].map(|witness| Bound { value: -&radius, witness });
                    self.cell.ranges.insert(x, Range(low, high));
                    self.cell.centred.insert(x, symbol);
                    Known::Equal(&Poly::var(x) + &Poly::constant(middle), zero())
                }
            }
        };
        self.known.insert(atom, known);
    }

    /// Starts afresh with these atoms. Those that were enclosed before must have the same centres.
    pub(crate) fn forget(&mut self, kept: &BTreeMap<Var, Known>) {
        let symbols = self.symbols.len() as Var;
        let is_kept = |x: &Var| *x <= symbols || *x >= CENTRE && kept.contains_key(&(x - CENTRE));
        self.cell.ranges.retain(|x, _| is_kept(x));
        self.at_centres.retain(|poly, _| poly.variables().iter().all(is_kept));
        self.known = kept.clone();
        self.lemmas.clear();
    }

    pub(crate) fn is_base(&self, x: Var) -> bool {
        x == TIME || self.symbols.contains(&x)
    }

    pub(crate) fn term(&self, poly: &Poly) -> Term {
        poly_term(poly, &self.atoms)
    }

    pub(crate) fn expand(&mut self, term: &Term) -> Option<Poly> {
        self.atoms.expand(term, self.effort.meter())
    }

    /// Cuts in the lemmas that the proof assumes.
    pub(crate) fn closed(&self, proof: Proof) -> Option<Proof> {
        self.lemmas.iter().try_rfold(proof, |proof, (formula, shown)| {
            match proof.sequent().0.contains(&Left.of(formula)) {
                true => Proof::infer(Rule::Cut(formula.clone()), vec![shown.clone(), proof]).ok(),
                false => Some(proof),
            }
        })
    }

    /// The polynomial with no atom that equals another polynomial, and the witness that the given
    /// one minus it is zero. Encloses its opaque atoms on the way.
    pub(crate) fn reduced(&mut self, poly: &Poly) -> Option<(Poly, Witness)> {
        let (mut poly, mut parts) = (poly.clone(), Vec::new());
        loop {
            let is_open =
                |x: &Var| !self.is_base(*x) && !matches!(self.known.get(x), Some(Known::Near(_)));
            let Some(x) = poly.variables().into_iter().rfind(is_open) else {
                return Some((poly, sum(parts)));
            };
            match self.known.get(&x) {
                Some(Known::Equal(value, equation)) => {
                    let (rest, slope) = self.divided(&poly, x, value)?;
                    if *equation != zero() {
                        parts.push(multiple(1, &self.term(&slope), equation));
                    }
                    poly = rest;
                }
                _ => self.enclose_opaque(x)?,
            }
        }
    }

    /// `rest` and `slope` with `poly = rest + (x - value)*slope`, where `rest` has no `x`.
    fn divided(&self, poly: &Poly, x: Var, value: &Poly) -> Option<(Poly, Poly)> {
        let mut partial = poly.coefficients_in(x);
        self.effort.meter().spend(2 * poly.weight())?;
        for k in (1..partial.len()).rev() {
            partial[k - 1] = &partial[k - 1] + &partial[k].times(value, self.effort.meter())?;
        }
        let rest = partial.remove(0);
        Some((rest, Poly::in_powers(x, &partial)))
    }

    pub(crate) fn enclosure(&self, x: Var) -> Option<&Enclosure> {
        if let Known::Near(enclosure) = self.known.get(&x)? { Some(enclosure) } else { None }
    }

    /// The reduced polynomial with each atom at its centre.
    pub(crate) fn centre(&self, reduced: &Poly) -> Option<Poly> {
        reduced
            .variables()
            .into_iter()
            .filter(|x| !self.is_base(*x))
            .try_fold(reduced.clone(), |poly, x| {
                Some(self.divided(&poly, x, &self.enclosure(x % CENTRE)?.centre)?.0)
            })
    }

    /// Gives a constant range to each atom and centre of a reduced polynomial.
    fn measure(&mut self, poly: &Poly) -> Option<()> {
        let meter = self.effort.meter();
        for x in poly.variables() {
            if self.cell.ranges.contains_key(&x) {
                continue;
            }
            let Enclosure { centre, radius, plus, minus } = self.enclosure(x % CENTRE)?.clone();
            let of_centre = x % CENTRE + CENTRE;
            let inner = match self.cell.ranges.get(&of_centre) {
                Some(range) => range.clone(),
                None => self.cell.range(&centre, meter)?.shortened(),
            };
            self.cell.ranges.insert(of_centre, inner.clone());
            if x < CENTRE {
                let widest = self.cell.least(&-&radius, meter)?;
                let [low, high] = [(inner.0, plus), (inner.1, minus)].map(|(bound, edge)| Bound {
                    value: bound.value + &widest.value,
                    witness: sum([bound.witness, edge, widest.witness.clone()]),
                });
                self.cell.ranges.insert(x, Range(low, high));
            }
        }
        Some(())
    }

    /// A bound that takes each atom to be anywhere in its range.
    pub(crate) fn crude_least(&mut self, poly: &Poly) -> Option<Bound> {
        let (poly, equal) = self.reduced(poly)?;
        self.measure(&poly)?;
        let Bound { value, witness } = self.cell.least(&poly, self.effort.meter())?;
        Some(Bound { value, witness: sum([equal, witness]) })
    }

    pub(crate) fn least(&mut self, poly: &Poly) -> Option<Bound> {
        self.least_on(poly, None)
    }

    pub(crate) fn range(&mut self, poly: &Poly) -> Option<Range> {
        Some(Range(self.least(poly)?, self.least(&-poly)?))
    }

    /// The mean value form: the polynomial at the centres, less what each radius can take away.
    pub(crate) fn least_on(&mut self, poly: &Poly, face: Option<&Face>) -> Option<Bound> {
        let meter = self.effort.meter();
        let (mut poly, equal) = self.reduced(poly)?;
        let (mut parts, mut loss) = (vec![equal], Poly::default());
        for x in poly.variables() {
            let Some(enclosure) = self.enclosure(x).cloned() else { continue };
            let is_fixed = enclosure.centre.degree() == 0;
            let centre = if is_fixed { enclosure.centre.clone() } else { Poly::var(x + CENTRE) };
            let (rest, slope) = self.divided(&poly, x, &centre)?;
            self.measure(&slope)?;
            let (factor, witness) = match face.filter(|face| face.atom == x) {
                Some(face) => self.on_face(&slope, &enclosure, face)?,
                None => {
                    self.cell.range(&slope, meter)?.times_small(&enclosure.plus, &enclosure.minus)
                }
            };
            loss.add_scaled(&factor, &enclosure.radius);
            parts.push(witness);
            poly = rest;
        }
        if !self.at_centres.contains_key(&poly) {
            self.at_centres.insert(poly.clone(), self.centre(&poly)?);
        }
        let Bound { value, witness } =
            self.cell.least(&(&self.at_centres[&poly] - &loss), meter)?;
        parts.push(witness);
        Some(Bound { value, witness: sum(parts) })
    }

    /// A number `b`, and the witness `b*radius + (atom - centre)*slope`. Here `b` may be negative,
    /// and that is how a stable flow narrows its tube.
    fn on_face(&self, slope: &Poly, at: &Enclosure, face: &Face) -> Option<(Rational, Witness)> {
        let (slope, near, far) = match face.is_upper {
            true => (slope.clone(), &at.minus, &at.plus),
            false => (-slope, &at.plus, &at.minus),
        };
        let bound = self.cell.least(&slope, self.effort.meter())?.shortened(3);
        let half = Rational::ONE / Rational::from(2);
        let distance = product(&half, &[&sum([face.beyond.clone(), far.clone()])]);
        let edge = if bound.value < Rational::ZERO { near } else { &face.beyond };
        let witness =
            sum([times(&distance, &bound.witness), product(&size(&bound.value), &[edge])]);
        Some((-bound.value, witness))
    }

    /// The term exactly, or within short bounds.
    pub fn value(&mut self, term: &Term) -> Option<Value> {
        let poly = self.expand(term)?;
        let range = self.range(&poly)?;
        Some(match Value::around(&range.low(), &range.high()) {
            Value::Exact(long) if dlcert_algebra::bits(&long) > LONGEST_EXACT => {
                let error = size(&long) * crate::decimal::unit_below(self.effort.tolerance / 10.0);
                Value::around(&(&long - &error), &(&long + &error))
            }
            value => value,
        })
    }

    /// The witness `a - b`, whose value is zero, if the scene makes the two equal.
    pub(crate) fn equality(&mut self, difference: &Poly) -> Option<Witness> {
        let (rest, equal) = self.reduced(difference)?;
        rest.is_zero().then_some(equal)
    }

    /// Each tie as a polynomial that is not negative, with its witness.
    pub(crate) fn tied(&mut self) -> Option<Vec<(Poly, Witness)>> {
        let mut found = Vec::new();
        for tie in self.ties.clone() {
            let signed = Left.of(&tie);
            let (a, b, _) = crate::glue::assumed(&signed)?;
            let (poly, witness) = (self.expand(&a.minus(b))?, hypothesis(signed.clone()));
            found.extend([(-&poly, opposite(&witness)), (poly, witness)]);
        }
        Some(found)
    }
}

/// A value with more bits is rounded, so that numbers do not grow with the length of a run.
const LONGEST_EXACT: usize = 160;
