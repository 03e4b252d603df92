//! Equations that hold only together with others: vector Darboux, derived from the scalar rule.
//!
//! If `L p = G p` for a vector `p`, then `S = |p|^2` has `L S <= g S`, and so `S <= 0` is invariant.

use super::{KnownFlow, Lemma};
use dlcert_algebra::Poly;
use dlcert_algebra::normal::{gap, is_equation, normal_form, sum};
use dlcert_algebra::shape::conjuncts;
use dlcert_goal::{Attempt, Stuck, stuck};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Formula, Relation, Term, Witness, WitnessKind as W};

const MOST_EQUATIONS: usize = 12;

/// A term `G[row][column]` that is not zero.
struct Entry {
    row: usize,
    column: usize,
    factor: Term,
}

impl KnownFlow<'_> {
    pub fn by_vector_darboux(&self, start: &Lemma) -> Attempt {
        let (zeros, entries) = self
            .close_under_derivatives(std::slice::from_ref(start), &|zero| {
                self.show_at_start(zero)
            })?;
        let terms: Vec<Term> =
            zeros.iter().filter_map(|zero| Some(gap(&zero.formula)?.0)).collect();
        let norm = sum(terms.iter().map(|p| p.power(2)));
        let small = norm.compare_zero(Relation::Le);
        let cofactor = sum(entries.iter().map(|e| Term::natural(1).plus(&e.factor.power(2))));
        let bound = self.growth_bound(&terms, &entries, &cofactor.times(&norm))?;
        let rule = |target| Rule::Darboux(target, cofactor.clone());
        let proof = self.derive(&small, rule, |number, added| match number {
            0 => {
                let multiple = |(p, zero): (&Term, &Lemma)| {
                    let factor = vec![((-1).into(), p.clone())];
                    Witness::new(W::Multiple(factor, hypothesis(Left.of(&zero.formula))))
                };
                let multiples = terms.iter().zip(&zeros).map(multiple);
                self.discharge(&zeros, self.by_sum(Right.of(&small), multiples))
            }
            1 => self.close(self.throughout(), added),
            _ => self.by_growth(&bound, added),
        })?;
        let first = [hypothesis(Right.of(&start.formula))];
        let implied =
            self.by_sum(Left.of(&small), first.into_iter().chain(terms[1..].iter().map(square)));
        self.by_monotonicity(&Lemma { formula: small, proof }, &start.formula, implied)
    }

    /// For `p1 != 0 | p2 != 0 | ...`. A flow that cannot leave the zeros cannot reach them either.
    pub fn by_distance(&self, start: &Lemma) -> Attempt {
        let equations = conjuncts(&normal_form(&start.formula, false));
        if !equations.iter().all(is_equation) {
            return Err(stuck(&self.context, "it is not a disjunction of disequations"));
        }
        // Each equation holds unless the formula does.
        let unless = |zero: &Formula| {
            let proof = self.by_lemmas(&[], &[Right.of(&start.formula), Right.of(zero)])?;
            Ok(Lemma { formula: zero.clone(), proof })
        };
        let given: Vec<Lemma> = equations.iter().map(unless).collect::<Result<_, _>>()?;
        let (zeros, mut entries) = self.close_under_derivatives(&given, &unless)?;
        entries.iter_mut().for_each(|entry| entry.factor = entry.factor.negative());
        let terms: Vec<Term> =
            zeros.iter().filter_map(|zero| Some(gap(&zero.formula)?.0)).collect();
        let norm = sum(terms.iter().map(|p| p.power(2)));
        let apart = norm.compare_zero(Relation::Gt);
        let cofactor = sum(entries.iter().map(|e| Term::natural(1).plus(&e.factor.power(2))));
        let bound = self.growth_bound(&terms, &entries, &cofactor.times(&norm))?;
        let rule = |target| Rule::Darboux(target, cofactor.negative());
        let proof = self.derive(&apart, rule, |number, added| match number {
            0 => self.by_lemmas(std::slice::from_ref(start), added),
            1 => self.close(self.throughout(), added),
            _ => self.by_growth(&bound, added),
        })?;
        let implied = self.by_lemmas(&zeros, &[Left.of(&apart)]);
        self.by_monotonicity(&Lemma { formula: apart, proof }, &start.formula, implied)
    }

    /// The step of Darboux's rule, which needs no hypothesis but the bound.
    fn by_growth(&self, bound: &Lemma, added: &[Signed]) -> Attempt {
        let claim = added.iter().filter(|signed| signed.side == Right).cloned();
        let core: Vec<_> = [Left.of(&bound.formula)].into_iter().chain(claim).collect();
        self.discharge(std::slice::from_ref(bound), self.close(self.throughout(), &core))
    }

    /// Adds the remainder of each derivative as a further equation, which `show` must prove.
    fn close_under_derivatives(
        &self,
        given: &[Lemma],
        show: &dyn Fn(&Formula) -> Result<Lemma, Stuck>,
    ) -> Result<(Vec<Lemma>, Vec<Entry>), Stuck> {
        let open = || stuck(&self.context, "its derivatives are not shown to be zero");
        let first = given.iter().map(|it| self.field.poly(&gap(&it.formula)?.0));
        let first: Vec<Poly> = first.collect::<Option<_>>().ok_or_else(open)?;
        let vanishes = |p: &Poly| show(&self.field.term(p).compare_zero(Relation::Eq));
        let ideal = self.zeros();
        let (mut zeros, mut polys, mut entries) = (given.to_vec(), first, Vec::new());
        for row in 0..MOST_EQUATIONS {
            let Some(p) = polys.get(row) else { return Ok((zeros, entries)) };
            let rate = self.field.lie(p).ok_or_else(open)?;
            // With functions the remainders only grow, so what is zero by itself is taken first.
            for atom in rate
                .variables()
                .into_iter()
                .map(Poly::var)
                .filter(|_| self.field.has_function(&rate))
            {
                if !self.field.is_constant(&atom)
                    && !polys.contains(&atom)
                    && let Ok(zero) = vanishes(&atom)
                {
                    zeros.push(zero);
                    polys.push(atom);
                }
            }
            let division = ideal.divide(&rate, &polys, self.meter);
            let (mut quotients, remainder) = division.ok_or_else(open)?;
            if !remainder.is_zero() {
                zeros.push(vanishes(&remainder)?);
                polys.push(remainder);
                quotients.push(Poly::constant(1));
            }
            let used = quotients.iter().enumerate().filter(|(_, quotient)| !quotient.is_zero());
            entries.extend(used.map(|(column, g)| Entry {
                row,
                column,
                factor: self.field.term(g),
            }));
        }
        Err(open())
    }

    /// `2 p.G p <= limit`, by `2 p_i G_ij p_j <= p_i^2 + (G_ij p_j)^2` for each entry.
    fn growth_bound(&self, p: &[Term], entries: &[Entry], limit: &Term) -> Result<Lemma, Stuck> {
        let doubled =
            |e: &Entry| Term::natural(2).times(&p[e.row]).times(&e.factor).times(&p[e.column]);
        let formula = sum(entries.iter().map(doubled)).compare(Relation::Le, limit);
        let squares = entries.iter().flat_map(|e| {
            let all_but = |skipped| (0..p.len()).filter(move |k| *k != skipped).map(|k| &p[k]);
            let scaled = all_but(e.column).map(|other| square(&e.factor.times(other)));
            let mixed = square(&p[e.row].minus(&e.factor.times(&p[e.column])));
            all_but(e.row).map(square).chain(scaled).chain([mixed]).collect::<Vec<_>>()
        });
        Ok(Lemma { proof: self.by_sum(Right.of(&formula), squares)?, formula })
    }

    /// The arithmetic step whose witness adds a hypothesis and further parts up to zero.
    fn by_sum(&self, first: Signed, parts: impl Iterator<Item = Witness>) -> Attempt {
        let parts = [hypothesis(first)].into_iter().chain(parts).collect();
        self.infer(Rule::Arithmetic(Witness::new(W::Sum(parts))), Vec::new())
    }
}

fn hypothesis(signed: Signed) -> Witness {
    Witness::new(W::Hypothesis(signed))
}

fn square(term: &Term) -> Witness {
    Witness::new(W::Square(vec![(1.into(), term.clone())]))
}
