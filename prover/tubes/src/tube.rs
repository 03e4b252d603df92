//! A flow from what is known of its start: the variables that are polynomials in time, and the
//! pieces that enclose the others.

use crate::Effort;
use crate::cuts::{Cuts, assumptions, domain_last, premises};
use crate::decimal::number;
use crate::facts::{Facts, Value};
use crate::glue::Glue;
use crate::piece::Piece;
use crate::ranges::{Bound, Range};
use crate::scene::{Enclosure, Known, Scene, TIME};
use crate::setting::Setting;
use crate::smoothing::{Ghost, rate_error};
use crate::witness::{contradiction, hypothesis, zero};
use dlcert_algebra::shape::conjunction;
use dlcert_algebra::{Monomial, Poly, Rational};
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::rules::Chain;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Equations, Formula, FormulaKind as F, Relation, Term, Variables};

/// A solution with more bits is enclosed like any other.
const HEAVIEST_SOLUTION: u64 = 60;
/// How often the time of a piece is halved to show a claim.
const HALVINGS: u32 = 7;

/// A variable that is not solved, or a function of variables.
pub struct Coordinate {
    pub term: Term,
    pub rate: Term,
    /// For a ghost, what its rate has beyond `rate`.
    pub error: Option<Term>,
    /// The largest size that it has had.
    pub scale: f64,
}

/// That a formula holds between two times.
#[derive(Clone)]
pub struct Claim {
    pub from: Rational,
    pub to: Rational,
    pub formula: Formula,
}

pub struct Tube<'a> {
    pub effort: Effort<'a>,
    pub clock: Term,
    /// With the clock at zero.
    pub start: Facts,
    pub constants: Facts,
    pub setting: Setting,
    /// Each with its polynomial in the clock and the symbols, and the equation that says so.
    solved: Vec<(Term, Poly, Formula)>,
    pub coordinates: Vec<Coordinate>,
    /// That the clock is not negative, and the solutions.
    pub cuts: Cuts,
    pub pieces: Vec<Piece>,
}

impl<'a> Tube<'a> {
    /// The last equation is that of the clock, which starts at zero.
    pub fn new(
        equations: &Equations,
        start: &Facts,
        taken: &Variables,
        effort: Effort<'a>,
    ) -> Option<Self> {
        let ((clock, _), others) = equations.split_last()?;
        let clock = Term::var(clock);
        let constants = start.without(|x| equations.iter().any(|(y, _)| x == y));
        let mut start = start.clone().with(&Facts::of(clock.clone(), Value::Exact(Rational::ZERO)));
        let setting = Setting::of(equations, &start, taken, effort)?;
        let ghosts =
            setting.ghosts.iter().map(|it| (Term::var(&it.name), Value::Same(it.variable.clone())));
        start.values.extend(ghosts);
        let cuts = Cuts::new(&setting.haunted, &setting.domain());
        let (solved, coordinates, pieces) = Default::default();
        let mut tube =
            Tube { effort, clock, start, constants, setting, solved, coordinates, cuts, pieces };
        tube.cut_clock()?;
        tube.cut_ghosts()?;
        let mut open: Vec<_> =
            others.iter().map(|(x, rate)| (Term::var(x), rate.clone())).collect();
        open.retain(|(x, _)| tube.setting.ghosts.iter().all(|ghost| ghost.variable != *x));
        while let Some(at) = open.iter().position(|(x, rate)| tube.solve(x, rate).is_some()) {
            open.remove(at);
        }
        open.extend(tube.setting.functions.iter().cloned());
        let plain =
            open.into_iter().map(|(term, rate)| Coordinate { term, rate, error: None, scale: 0.0 });
        let ghosts = tube.setting.ghosts.iter().map(|it| Coordinate {
            term: Term::var(&it.name),
            rate: it.rate.clone(),
            error: Some(it.error()),
            scale: 0.0,
        });
        tube.coordinates = plain.chain(ghosts).collect();
        Some(tube)
    }

    pub fn glue(&self) -> Glue<'a> {
        let mut glue = Glue::new(self.effort.meter());
        glue.given = assumptions(&self.constants.formulas());
        glue
    }

    /// That the clock has this relation to a time.
    pub fn time_is(&self, relation: Relation, time: &Rational) -> Formula {
        self.clock.compare(relation, &number(time))
    }

    fn cut_clock(&mut self) -> Option<()> {
        self.cut_by_derivative(&self.clock.compare_zero(Relation::Ge))
    }

    /// Cuts in an inequality that holds at the start, and whose derivative the domain bounds.
    fn cut_by_derivative(&mut self, inequality: &Formula) -> Option<()> {
        let rule = Rule::Darboux(self.cuts.goal(inequality), Term::natural(0));
        let [_, guards, step] = premises(&rule)?;
        let proofs = vec![
            Scene::new(&self.start, self.effort).show(&Right.of(inequality))?,
            self.glue().prove(&guards[1..])?,
            self.glue().prove(&[step[2].clone(), step[0].clone()])?,
        ];
        self.cuts.add(inequality, Proof::infer(rule, proofs).ok()?);
        Some(())
    }

    fn cut_ghosts(&mut self) -> Option<()> {
        if self.setting.ghosts.is_empty() {
            return Some(());
        }
        let mut scene = Scene::new(&self.constants.clone().with(&self.setting.wide), self.effort);
        self.setting.kinks.iter().try_for_each(|kink| scene.relate(kink))?;
        let errors = conjunction(
            &self.setting.ghosts.iter().flat_map(Ghost::error_bounds).collect::<Vec<_>>(),
        );
        let mut glue = self.glue();
        glue.lemmas.push(scene.show(&Right.of(&errors))?);
        self.cuts.add(&errors, self.cuts.inner().weaken(&errors, &mut glue)?);
        let distances: Vec<_> =
            self.setting.ghosts.iter().flat_map(|it| it.distance_bounds(&self.clock)).collect();
        distances.iter().try_for_each(|it| self.cut_by_derivative(it))
    }

    /// Cuts in `x = p`, if the rate and the first value are exact polynomials.
    fn solve(&mut self, x: &Term, rate: &Term) -> Option<()> {
        let (mut first, mut always) =
            (Scene::new(&self.start, self.effort), self.scene(&Rational::ZERO));
        let (mut solution, slope) = (first.exactly(x)?, always.exactly(rate)?);
        for (monomial, c) in slope.terms() {
            let order = Rational::from(monomial.exponent(TIME) + 1);
            solution.add_term(monomial.times(&Monomial::new([(TIME, 1)])), c / order);
        }
        (solution.weight() <= HEAVIEST_SOLUTION).then_some(())?;
        let value = always.term(&solution);
        let equation = x.compare(Relation::Eq, &value);
        let chain = Chain { terms: vec![x.minus(&value)], cofactors: vec![Term::natural(0)] };
        let rule = Rule::RealInduction(self.cuts.goal(&equation), vec![chain]);
        let [_, facts, stays, closed] = premises(&rule)?;
        let mut glue = self.glue();
        glue.lemmas.push(always.show(&facts[1])?);
        let proofs = vec![
            first.show(&Right.of(&equation))?,
            glue.prove(&domain_last(&facts, 1))?,
            glue.prove(&stays[1..3])?,
            glue.prove(&closed[1..3])?,
        ];
        self.cuts.add(&equation, Proof::infer(rule, proofs).ok()?);
        self.solved.push((x.clone(), solution, equation));
        Some(())
    }

    /// What holds at all times, with the time counted from `origin`.
    pub fn scene(&self, origin: &Rational) -> Scene<'a> {
        let time =
            if origin.is_zero() { self.clock.clone() } else { self.clock.minus(&number(origin)) };
        let mut scene = Scene::timed(&self.constants, &time, self.effort);
        let clock = &Poly::var(TIME) + &Poly::constant(origin.clone());
        for (x, solution, equation) in &self.solved {
            let known =
                Known::Equal(solution.substitute(TIME, &clock), hypothesis(Left.of(equation)));
            scene.known.insert(scene.atoms.intern(x), known);
        }
        for ghost in &self.setting.ghosts {
            let [plus, minus] =
                ghost.distance_bounds(&self.clock).map(|it| hypothesis(Left.of(&it)));
            let (near, radius) = (Term::var(&ghost.name), clock.scaled(&rate_error()));
            let [x, y, distance] = [&ghost.variable, &near, &ghost.variable.minus(&near)]
                .map(|it| scene.atoms.intern(it));
            scene.known.insert(
                distance,
                Known::Near(Enclosure { centre: Poly::default(), radius, plus, minus }),
            );
            scene.known.insert(x, Known::Equal(&Poly::var(y) + &Poly::var(distance), zero()));
            scene.learn(&ghost.error(), &Value::Between(-rate_error(), rate_error()));
            scene.twins.push((ghost.variable.clone(), near));
        }
        if !origin.is_zero() {
            scene.known.insert(scene.atoms.intern(&self.clock), Known::Equal(clock, zero()));
        }
        scene
    }

    /// Bounds the time of a scene. Proofs then have `clock < from` and `clock > to` on their right.
    pub fn confine(&self, scene: &mut Scene, origin: &Rational, from: &Rational, to: &Rational) {
        let [low, high] = [(from - origin, Relation::Lt, from), (origin - to, Relation::Gt, to)]
            .map(|(value, relation, time)| Bound {
                value,
                witness: hypothesis(Right.of(&self.time_is(relation, time))),
            });
        scene.cell.ranges.insert(TIME, Range(low, high));
    }

    /// The states of a piece between two of its times.
    pub fn window(&self, piece: &Piece, from: &Rational, to: &Rational) -> Scene<'a> {
        let mut scene = self.scene(&piece.from);
        self.confine(&mut scene, &piece.from, from, to);
        for (coordinate, band) in self.coordinates.iter().zip(&piece.bands) {
            scene.known.insert(scene.atoms.intern(&coordinate.term), band.known());
        }
        scene
    }

    /// The states at one time.
    pub fn moment(&self, time: &Rational) -> Option<Scene<'a>> {
        let piece = self.pieces.iter().find(|piece| *time <= piece.to)?;
        Some(self.window(piece, time, time))
    }

    pub fn end(&self) -> Rational {
        self.pieces.last().map_or(Rational::ZERO, |piece| piece.to.clone())
    }

    fn between(&self, claim: &Claim) -> Formula {
        let after = self.time_is(Relation::Gt, &claim.to).or(&claim.formula);
        self.time_is(Relation::Lt, &claim.from).or(&after)
    }

    /// That the claims hold until the end of the tube, with its proof for the setting's domain.
    pub fn proved(&self, claims: &[Claim]) -> Option<(Formula, Proof)> {
        let all = conjunction(&claims.iter().map(|claim| self.between(claim)).collect::<Vec<_>>());
        let mut so_far: Option<(Formula, Proof)> = None;
        for (at, piece) in self.pieces.iter().enumerate() {
            let (mut cuts, mut glue) = (self.cuts.inner(), self.glue());
            if let Some((known, proof)) = so_far {
                cuts.add(&known, proof);
            }
            if !piece.bands.is_empty() {
                let (inside, proof) = self.stays_in(piece, &cuts, &all)?;
                cuts.add(&inside, proof);
            }
            for claim in
                claims.iter().filter(|it| it.from <= piece.to && (it.to > piece.from || at == 0))
            {
                let (from, to) = ((&claim.from).max(&piece.from), (&claim.to).min(&piece.to));
                glue.lemmas.push(self.throughout(piece, from, to, &claim.formula)?);
                glue.whole.push(claim.formula.clone());
            }
            let mut known = self.time_is(Relation::Gt, &piece.to).or(&all);
            if let Some(next) = self.pieces.get(at + 1) {
                let entry =
                    Claim { from: piece.to.clone(), to: piece.to.clone(), formula: next.inside() };
                known = known.and(&self.between(&entry));
                glue.lemmas.push(next.entry.clone());
            }
            glue.decided = self.outside(piece).into();
            so_far = Some((known.clone(), cuts.weaken(&known, &mut glue)?));
        }
        let ((known, proof), mut cuts) = (so_far?, self.cuts.clone());
        cuts.add(&known, proof);
        let (fact, mut glue) = (self.clock.compare_zero(Relation::Ge).and(&known), self.glue());
        glue.whole.push(known);
        let proof = cuts.weaken(&fact, &mut glue)?;
        Some((fact.clone(), self.setting.without_ghosts(&fact, proof, self.effort)?))
    }

    /// That the time is before a piece, and that it is after it.
    pub fn outside(&self, piece: &Piece) -> [Formula; 2] {
        [self.time_is(Relation::Lt, &piece.from), self.time_is(Relation::Gt, &piece.to)]
    }

    /// Shows a formula between two times of a piece, each conjunct by itself.
    pub fn throughout(
        &self,
        piece: &Piece,
        from: &Rational,
        to: &Rational,
        formula: &Formula,
    ) -> Option<Proof> {
        self.in_window(piece, &mut self.window(piece, from, to), (from, to), formula, HALVINGS)
    }

    fn in_window(
        &self,
        piece: &Piece,
        scene: &mut Scene,
        (from, to): (&Rational, &Rational),
        formula: &Formula,
        halvings: u32,
    ) -> Option<Proof> {
        if let F::And(p, q) = formula.kind() {
            let mut part = |it| self.in_window(piece, scene, (from, to), it, halvings);
            return Proof::infer(Rule::Decompose(Right.of(formula)), vec![part(p)?, part(q)?]).ok();
        }
        if let Some(proof) = scene.show(&Right.of(formula)) {
            return Some(proof);
        }
        (halvings > 0 && from < to).then_some(())?;
        let middle = (from + to) / Rational::from(2);
        let half = |from, to| {
            self.in_window(
                piece,
                &mut self.window(piece, from, to),
                (from, to),
                formula,
                halvings - 1,
            )
        };
        let (early, late) = (half(from, &middle)?, half(&middle, to)?);
        let [before, after] = [Relation::Lt, Relation::Gt].map(|it| self.time_is(it, &middle));
        let neither = contradiction([&before, &after].map(|it| hypothesis(Left.of(it))))?;
        let late = Proof::infer(Rule::Cut(before), vec![late, neither]).ok()?;
        Proof::infer(Rule::Cut(after), vec![early, late]).ok()
    }
}

impl Scene<'_> {
    /// The term as a polynomial in the time and the symbols, if it is one.
    pub(crate) fn exactly(&mut self, term: &Term) -> Option<Poly> {
        let poly = self.expand(term)?;
        let (poly, _) = self.reduced(&poly)?;
        poly.variables().iter().all(|x| self.is_base(*x)).then_some(poly)
    }
}
