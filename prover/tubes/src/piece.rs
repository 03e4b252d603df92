//! One piece of a tube: a band about a Taylor polynomial for each coordinate. On each face of the
//! piece the flow points inward, so by real induction it stays inside.

use crate::cuts::{Cuts, domain_last, premises};
use crate::decimal::{above, near, size};
use crate::scene::{Enclosure, Face, Known, Scene, TIME};
use crate::series::{Expansion, Sensitive, Series, value_at};
use crate::setting::derivative;
use crate::tube::{Coordinate, Tube};
use crate::witness::{contradiction, hypothesis};
use dlcert_algebra::shape::conjunction;
use dlcert_algebra::{Monomial, Poly, Rational, Var, to_float};
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::rules::Chain;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term, Witness};

/// A longer tube would exceed the checker's default limit of work.
const MOST_PIECES: usize = 400;
/// How often the radii are raised before the piece is made shorter.
const RAISES: usize = 9;
const SHORTENINGS: usize = 6;
/// The coefficients beyond the degree, which tell the error.
const TAIL: usize = 2;

impl Scene<'_> {
    /// The degree of the centres in time. With symbols, short pieces gain more than a high degree.
    pub(crate) fn degree(&self) -> usize {
        match self.symbols.is_empty() {
            true => (-libm::log10(self.effort.tolerance) * 0.7 + 2.0) as usize,
            false => 3,
        }
    }
}

pub struct Band {
    centre: Poly,
    radius: Poly,
    /// `radius >= x - centre` and `x - centre >= -radius`
    faces: [Formula; 2],
}

impl Band {
    fn new(deviation: &Term, centre: &Poly, radius: Poly, scene: &Scene) -> Band {
        let width = scene.term(&radius);
        let faces = [
            width.compare(Relation::Ge, deviation),
            deviation.compare(Relation::Ge, &width.negative()),
        ];
        Band { centre: centre.clone(), radius, faces }
    }

    pub fn known(&self) -> Known {
        let [minus, plus] = self.faces.each_ref().map(|face| hypothesis(Left.of(face)));
        Known::Near(Enclosure {
            centre: self.centre.clone(),
            radius: self.radius.clone(),
            plus,
            minus,
        })
    }
}

pub struct Piece {
    pub from: Rational,
    pub to: Rational,
    pub bands: Vec<Band>,
    /// That the flow is in the bands when the piece begins.
    pub entry: Proof,
    /// For each face, its chain and the proof that the flow points inward there.
    inward: Vec<(Chain, Proof)>,
}

impl Piece {
    /// Whether some band has grown so wide that the tube is of no more use.
    fn is_blurred(&self, coordinates: &[Coordinate]) -> bool {
        self.bands.iter().zip(coordinates).any(|(band, coordinate)| {
            to_float(&band.radius.coefficient(&Monomial::default())) > coordinate.scale / 4.0
                && !self.from.is_zero()
                && coordinate.scale > 0.0
        })
    }

    pub fn inside(&self) -> Formula {
        all_faces(&self.bands)
    }
}

fn all_faces(bands: &[Band]) -> Formula {
    conjunction(&bands.iter().flat_map(|band| band.faces.clone()).collect::<Vec<_>>())
}

/// The left side of a comparison minus its right.
fn gap(comparison: &Formula) -> Option<Term> {
    if let F::Compare(_, a, b) = comparison.kind() { Some(a.minus(b)) } else { None }
}

/// A coordinate of a piece whose radius is yet to be found.
struct Draft {
    atom: Var,
    centre: Poly,
    deviation: Term,
    /// How fast the coordinate moves away from the centre.
    drift: Poly,
    first_radius: Rational,
    growth: Rational,
    /// A growth that is too small to matter.
    slack: f64,
}

impl Tube<'_> {
    pub fn extend_to(&mut self, end: &Rational) -> Option<()> {
        while self.pieces.is_empty() || self.end() < *end {
            self.add_piece(end)?;
        }
        Some(())
    }

    /// Goes on for as long as one polynomial is good, but not beyond `limit`.
    pub fn add_piece(&mut self, limit: &Rational) -> Option<()> {
        let is_blurred = self.pieces.last().is_some_and(|it| it.is_blurred(&self.coordinates));
        (self.pieces.len() < MOST_PIECES && !is_blurred).then_some(())?;
        let from = self.end();
        let mut before = match self.pieces.last() {
            Some(last) => self.window(last, &from, &from),
            None => Scene::new(&self.start, self.effort),
        };
        let elapsed =
            Poly::constant(self.pieces.last().map_or(Rational::ZERO, |it| &from - &it.from));
        let mut firsts = Vec::new();
        for coordinate in &self.coordinates {
            let atom = before.expand(&coordinate.term)?;
            let (reduced, _) = before.reduced(&atom)?;
            firsts.push((atom, before.centre(&reduced)?.substitute(TIME, &elapsed)));
        }
        let (series, kinks) = self.taylor_series(&from, &firsts)?;
        let mut span = self.span(&series, &kinks, to_float(&(limit - &from)))?;
        for _ in 0..SHORTENINGS {
            let to = match span * 1.05 >= to_float(&(limit - &from)) {
                true => limit.clone(),
                false => near(to_float(&from) + span, span / 20.0)?.min(limit.clone()),
            };
            if let Some(piece) = self.piece(&from, &to, &series, &firsts, &mut before) {
                for (coordinate, series) in self.coordinates.iter_mut().zip(&series) {
                    coordinate.scale = scale(coordinate.scale, series, span);
                }
                self.pieces.push(piece);
                return Some(());
            }
            self.effort.meter().spend(0)?;
            span /= 2.0;
        }
        None
    }

    /// The series of the coordinates, and those of what changes its sign at a kink of the rates.
    fn taylor_series(
        &self,
        from: &Rational,
        firsts: &[(Poly, Poly)],
    ) -> Option<(Vec<Sensitive>, Vec<Series>)> {
        let scene = self.scene(from);
        let length = scene.degree() + 1 + TAIL;
        let cost: u64 = self.coordinates.iter().map(|it| it.rate.extent().size).sum();
        let mut kinks = None;
        let series = scene.along_centres(length, |moved, expansion: &mut Expansion| {
            self.effort.meter().spend(cost * length as u64 / 4)?;
            for (coordinate, (_, first)) in self.coordinates.iter().zip(firsts) {
                expansion
                    .leaves
                    .insert(coordinate.term.clone(), scene.series(first, moved, length));
            }
            for order in 1..length {
                (expansion.length, expansion.kinks) = (order, Vec::new());
                for coordinate in &self.coordinates {
                    let next = expansion.of(&coordinate.rate)?[order - 1] / order as f64;
                    expansion.leaves.get_mut(&coordinate.term)?[order] =
                        Some(next).filter(|it| it.is_finite())?;
                }
            }
            kinks.get_or_insert(std::mem::take(&mut expansion.kinks));
            self.coordinates.iter().map(|it| expansion.leaves.remove(&it.term)).collect()
        })?;
        Some((series, kinks?))
    }

    /// The longest time for which the tails of the series are within the tolerance. A kink gets a
    /// short piece of its own.
    fn span(&self, series: &[Sensitive], kinks: &[Series], longest: f64) -> Option<f64> {
        let is_accurate = |span: &f64| {
            self.coordinates.iter().zip(series).all(|(coordinate, series)| {
                let first = series.middle.len() - TAIL;
                let tail = series.middle.iter().enumerate().skip(first);
                let error: f64 = tail.map(|(k, c)| c.abs() * span.powi(k as i32)).sum();
                error <= self.effort.tolerance * scale(coordinate.scale, series, *span)
            })
        };
        let span = (0..400).map(|k| longest * 0.9f64.powi(k)).find(is_accurate)?;
        let narrow = span * self.effort.tolerance.sqrt();
        let crossings = kinks.iter().filter_map(|kink| first_crossing(kink, span));
        Some(match crossings.reduce(f64::min) {
            Some(time) if time > 2.0 * narrow => 0.94 * time,
            Some(time) => (1.1 * time + narrow).min(span),
            None => span,
        })
    }

    fn piece(
        &self,
        from: &Rational,
        to: &Rational,
        series: &[Sensitive],
        firsts: &[(Poly, Poly)],
        before: &mut Scene,
    ) -> Option<Piece> {
        let (mut scene, span) = (self.scene(from), to_float(&(to - from)));
        self.confine(&mut scene, from, from, to);
        let mut drafts = Vec::new();
        for ((coordinate, series), (old_atom, first)) in
            self.coordinates.iter().zip(series).zip(firsts)
        {
            let error =
                self.effort.tolerance / 10.0 * scale(coordinate.scale, series, span).max(1e-12);
            let head = |it: &Series| it[..it.len() - TAIL].to_vec();
            let head = Sensitive {
                spread: series.spread,
                middle: head(&series.middle),
                slopes: series.slopes.iter().map(head).collect(),
            };
            let mut centre = scene.rounded(&head, span, error)?;
            if self.pieces.is_empty() && before.exactly(&coordinate.term).is_some() {
                // A run may start on the boundary of its domain.
                centre = &(&centre - &centre.coefficient_in(TIME, 0)) + first;
            }
            let first_radius =
                before.range(&(old_atom - &centre.coefficient_in(TIME, 0)))?.magnitude();
            let extra = coordinate
                .error
                .as_ref()
                .map_or(Poly::default(), |it| Poly::var(scene.atoms.intern(it)));
            drafts.push(Draft {
                atom: scene.atoms.intern(&coordinate.term),
                deviation: coordinate.term.minus(&scene.term(&centre)),
                drift: &(&scene.expand(&coordinate.rate)? + &extra) - &centre.derivative(TIME),
                centre,
                first_radius: above(&first_radius, 4),
                growth: Rational::ZERO,
                slack: error / span,
            });
        }
        let (bands, witnesses) = settle_radii(&mut scene, &mut drafts, &(to - from))?;
        let mut inward = Vec::new();
        for (face, witness) in bands.iter().flat_map(|band| &band.faces).zip(witnesses) {
            let chain = self.chain(face)?;
            let falls = hypothesis(Right.of(&chain.terms[1].compare_zero(Relation::Gt)));
            inward.push((chain, scene.closed(contradiction([falls, witness])?)?));
        }
        let entry = before.show(&Right.of(&all_faces(&bands)))?;
        Some(Piece { from: from.clone(), to: to.clone(), bands, entry, inward })
    }

    fn chain(&self, comparison: &Formula) -> Option<Chain> {
        let gap = gap(comparison)?;
        self.effort.meter().spend(6 * gap.extent().size)?;
        Some(Chain {
            terms: vec![gap.clone(), derivative(&gap, &self.cuts.equations)?.0],
            cofactors: Vec::new(),
        })
    }

    /// That the flow is in the piece for all of its time. The domain of `cuts` says that it is when
    /// the piece begins, and has `claims` as a part.
    pub fn stays_in(
        &self,
        piece: &Piece,
        cuts: &Cuts,
        claims: &Formula,
    ) -> Option<(Formula, Proof)> {
        let ([before, after], is_first) = (self.outside(piece), piece.from.is_zero());
        let from_now = after.or(&piece.inside());
        let post = if is_first { from_now } else { before.or(&from_now) };
        let mut chains: Vec<Chain> = piece.inward.iter().map(|(chain, _)| chain.clone()).collect();
        chains.push(self.chain(&after)?);
        if !is_first {
            chains.push(self.chain(&before)?);
        }
        let rule = Rule::RealInduction(cuts.goal(&post), chains);
        let [_, facts, stays, closed] = premises(&rule)?;
        let mut glue = self.glue();
        glue.whole.push(claims.clone());
        let initially = match is_first {
            true => {
                let rule = Rule::Decompose(Right.of(&post));
                Proof::infer(rule, vec![piece.entry.clone()]).ok()?
            }
            false => {
                glue.prove(&[Left.of(&self.clock.compare_zero(Relation::Eq)), Right.of(&post)])?
            }
        };
        let facts = self.setting.guarded(&facts, self.effort)?;
        let closed = glue.prove(&[closed[2].clone(), closed[0].clone(), closed[1].clone()])?;
        glue.lemmas = piece.inward.iter().map(|(_, proof)| proof.clone()).collect();
        glue.decided = vec![before, after];
        let stays = glue.prove(&domain_last(&stays, 2))?;
        Some((post, Proof::infer(rule, vec![initially, facts, stays, closed]).ok()?))
    }
}

/// Raises the growth of each radius until it outruns the drift on both faces. Each witness is the
/// rate at which its face recedes, less a positive number.
fn settle_radii(
    scene: &mut Scene,
    drafts: &mut [Draft],
    span: &Rational,
) -> Option<(Vec<Band>, Vec<Witness>)> {
    let mut kept = scene.known.clone();
    for attempt in 0..RAISES {
        let mut bands = Vec::new();
        for draft in drafts.iter() {
            let mut radius = Poly::constant(draft.first_radius.clone());
            radius.add_term(Monomial::new([(TIME, 1)]), draft.growth.clone());
            bands.push(Band::new(&draft.deviation, &draft.centre, radius, scene));
            kept.insert(draft.atom, bands.last()?.known());
        }
        scene.forget(&kept);
        let (mut witnesses, mut is_settled) = (Vec::new(), true);
        for (draft, band) in drafts.iter_mut().zip(&bands) {
            let mut needs = Vec::new();
            for (face, is_upper) in band.faces.iter().zip([true, false]) {
                let beyond = hypothesis(Right.of(&gap(face)?.compare_zero(Relation::Gt)));
                let inward = if is_upper { -&draft.drift } else { draft.drift.clone() };
                let bound =
                    scene.least_on(&inward, Some(&Face { atom: draft.atom, is_upper, beyond }))?;
                needs.push(-bound.value);
                witnesses.push(bound.witness);
            }
            let need = needs.into_iter().max()?;
            let may_narrow = attempt == 0 && need < Rational::ZERO;
            if need >= draft.growth || may_narrow {
                let spare =
                    size(&need) / Rational::from(8) + Rational::try_from(draft.slack).ok()?;
                let steepest = -&draft.first_radius / (span * Rational::from(2));
                (draft.growth, is_settled) = (above(&(need + spare).max(steepest), 3), false);
            }
        }
        if is_settled {
            return Some((bands, witnesses));
        }
    }
    None
}

/// The size against which the errors of a coordinate are measured.
fn scale(so_far: f64, series: &Sensitive, span: f64) -> f64 {
    let head = series.middle[..series.middle.len() - TAIL].iter().enumerate();
    head.map(|(k, c)| c.abs() * span.powi(k as i32)).fold(so_far.max(series.spread), f64::max)
}

/// About the first time at which a series has another sign than just after the start.
fn first_crossing(series: &[f64], span: f64) -> Option<f64> {
    const SAMPLES: u32 = 16;
    let sign = series.iter().find(|c| **c != 0.0)?.signum();
    let has_crossed = |time: &f64| sign * value_at(series, *time) < 0.0;
    let mut high =
        (1..=SAMPLES).map(|k| span * f64::from(k) / f64::from(SAMPLES)).find(has_crossed)?;
    let mut low = high - span / f64::from(SAMPLES);
    for _ in 0..40 {
        let middle = (low + high) / 2.0;
        *(if has_crossed(&middle) { &mut high } else { &mut low }) = middle;
    }
    Some(high)
}
