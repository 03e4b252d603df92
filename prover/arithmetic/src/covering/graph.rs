//! Formulas as a graph, in which each comparison is a polynomial without the solved variables.

use super::Covering;
use super::lemma::Lemma;
use super::literal::{Literal, Mask};
use crate::branch::cases;
use crate::witness::Fact;
use dlcert_algebra::{Condition, Known, Poly, Rational, Var};
use dlcheck::Rule;
use dlcheck::sequent::Side::Left;
use dlcheck::syntax::{Formula, FormulaKind as F, Term, TermKind as T};

pub(super) struct Node {
    pub formula: Formula,
    pub kind: Kind,
    /// The free ones, in rising order.
    pub variables: Vec<Var>,
    /// Whether its truth takes a search.
    pub is_deep: bool,
    /// What was last found, with the time of its variables.
    pub known: Option<(u64, Option<Truth>)>,
    /// Why, for a node that takes a search.
    pub lemma: Option<Lemma>,
}

/// A truth value, and when the last variable that it depends on was set.
pub(super) type Truth = (bool, u64);

#[derive(Clone)]
pub(super) enum Kind {
    Constant(bool),
    /// The equations make `shift` zero, and with it the comparison's polynomial is `literal`'s.
    Compare {
        literal: Literal,
        shift: Fact,
    },
    Not(usize),
    /// It has the value `outcome` exactly if one of the parts has the value beside it.
    Junction {
        parts: [(usize, bool); 2],
        outcome: bool,
    },
    Equivalence([usize; 2]),
    /// The first store keeps lemmas about the body, the others those that it is false and true.
    Quantifier {
        x: Var,
        body: usize,
        stores: [usize; 3],
    },
    /// A comparison with atoms that depend on bound variables, each after those inside it.
    Defined {
        atoms: Vec<Local>,
        comparison: usize,
    },
    Opaque,
}

#[derive(Clone)]
pub(super) struct Local {
    pub atom: Var,
    pub definition: Option<usize>,
    /// For the lemmas that the comparison is false, and that it is true.
    pub stores: [usize; 2],
}

/// The axiom that defines an atom, unless it applies a function.
pub(super) fn definition(atom: &Term) -> Option<Formula> {
    atom.builtin().is_none().then_some(())?;
    Some(cases(&Rule::Define(atom.clone()))?.pop()?.pop()?.formula)
}

impl Covering<'_, '_> {
    pub(super) fn node(&mut self, formula: &Formula) -> Option<usize> {
        self.node_with(formula, true)
    }

    /// Unless it `encloses` them, local atoms count as variables that have their values.
    fn node_with(&mut self, formula: &Formula, encloses: bool) -> Option<usize> {
        if let Some(known) = self.numbers.get(&(formula.clone(), encloses)) {
            return Some(*known);
        }
        self.meter.spend(2)?;
        let mut part = |p: &Formula| self.node_with(p, encloses);
        let mut junction = |p, q, [first, second, outcome]: [bool; 3]| {
            Some(Kind::Junction { parts: [(part(p)?, first), (part(q)?, second)], outcome })
        };
        let kind = match formula.kind() {
            F::True | F::False => Kind::Constant(*formula.kind() == F::True),
            F::And(p, q) => junction(p, q, [false, false, false])?,
            F::Or(p, q) => junction(p, q, [true, true, true])?,
            F::Imply(p, q) => junction(p, q, [false, true, true])?,
            F::Not(p) => Kind::Not(part(p)?),
            F::Equiv(p, q) => Kind::Equivalence([part(p)?, part(q)?]),
            F::Forall(x, p) | F::Exists(x, p) => {
                let (body, x) =
                    (part(p)?, self.arithmetic.atoms.borrow_mut().intern(&Term::var(x)));
                Kind::Quantifier { x, body, stores: [(); 3].map(|()| self.new_store()) }
            }
            F::Compare(..) if encloses => {
                let (comparison, mut atoms) = (self.node_with(formula, false)?, Vec::new());
                self.collect_locals(comparison, &mut atoms)?;
                if atoms.is_empty() {
                    return Some(comparison);
                }
                Kind::Defined { atoms, comparison }
            }
            F::Compare(..) => self.comparison(formula)?,
            _ => Kind::Opaque,
        };
        let node = self.described(formula, kind);
        self.nodes.push(node);
        self.numbers.insert((formula.clone(), encloses), self.nodes.len() - 1);
        Some(self.nodes.len() - 1)
    }

    fn described(&self, formula: &Formula, kind: Kind) -> Node {
        let (parts, bound): (Vec<usize>, Vec<Var>) = match &kind {
            Kind::Not(part) => (vec![*part], Vec::new()),
            Kind::Junction { parts: [(p, _), (q, _)], .. } | Kind::Equivalence([p, q]) => {
                (vec![*p, *q], Vec::new())
            }
            Kind::Quantifier { x, body, .. } => (vec![*body], vec![*x]),
            Kind::Defined { atoms, comparison } => (
                atoms.iter().filter_map(|local| local.definition).chain([*comparison]).collect(),
                atoms.iter().map(|local| local.atom).collect(),
            ),
            _ => Default::default(),
        };
        let mut variables = match &kind {
            Kind::Compare { literal, .. } => self.table.entries[literal.poly].variables.clone(),
            _ => {
                parts.iter().flat_map(|part| self.nodes[*part].variables.iter().copied()).collect()
            }
        };
        variables.retain(|x| !bound.contains(x));
        variables.sort_unstable();
        variables.dedup();
        let is_deep = !bound.is_empty() || parts.iter().any(|part| self.nodes[*part].is_deep);
        Node { formula: formula.clone(), kind, variables, is_deep, known: None, lemma: None }
    }

    fn comparison(&mut self, formula: &Formula) -> Option<Kind> {
        let constraint = self.arithmetic.literal(&Left.of(formula))?;
        let Condition { poly, known } = &constraint.condition;
        let shift = self.shift(poly)?;
        let mask = match known {
            Known::Zero => Mask::ZERO,
            Known::Nonnegative => Mask::NONNEGATIVE,
            Known::Positive => Mask::POSITIVE,
            Known::Nonzero => Mask::NONZERO,
        };
        self.meter.spend(2 * poly.weight())?;
        Some(Kind::Compare { literal: self.table.literal(&(poly + &shift.poly), mask), shift })
    }

    /// A combination of the solved equations that takes their variables out of the polynomial.
    pub(super) fn shift(&self, poly: &Poly) -> Option<Fact> {
        let (mut rest, mut parts) = (poly.clone(), Vec::new());
        self.meter.spend(self.solved.len() as u64 * poly.weight() / 32)?;
        for (x, equation) in &self.solved {
            if rest.degree_in(*x) == 0 {
                continue;
            }
            let value = &Poly::var(*x) - &equation.poly;
            let mut coefficients = rest.coefficients_in(*x);
            for at in (1..coefficients.len()).rev() {
                coefficients[at - 1] =
                    &coefficients[at - 1] + &coefficients[at].times(&value, self.meter)?;
            }
            rest = coefficients.remove(0);
            self.meter.spend(rest.weight() + coefficients.iter().map(Poly::weight).sum::<u64>())?;
            parts.push((Rational::NEG_ONE, equation.multiple(Poly::in_powers(*x, &coefficients))));
        }
        Some(Fact::sum(parts))
    }

    fn collect_locals(&mut self, node: usize, found: &mut Vec<Local>) -> Option<()> {
        for atom in self.nodes[node].variables.clone() {
            let term = self.arithmetic.atom(atom);
            let is_local = !matches!(term.kind(), T::Var(_)) && self.is_local(&term);
            if !is_local
                || self.open_atoms.contains(&atom)
                || found.iter().any(|it| it.atom == atom)
            {
                continue;
            }
            self.open_atoms.push(atom);
            let definition = definition(&term).and_then(|axiom| self.node_with(&axiom, false));
            definition.map_or(Some(()), |definition| self.collect_locals(definition, found))?;
            self.open_atoms.pop();
            found.push(Local { atom, definition, stores: [(); 2].map(|()| self.new_store()) });
        }
        Some(())
    }

    /// Whether an atom has no value of its own at the top of the formula.
    pub(super) fn is_local(&self, atom: &Term) -> bool {
        self.encloses_all && !matches!(atom.kind(), T::Var(_) | T::Apply(..))
            || atom.any_free(&mut |x| self.bound.contains(x))
    }
}
