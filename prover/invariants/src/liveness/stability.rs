//! Reads a system off a claim of stability or attractivity, and guesses the constants of its proof.

use dlcert_algebra::normal::sum;
use dlcert_algebra::rebuild::subterms;
use dlcert_algebra::shape::{children, distinct, is_modal, modality, statements, subformulas};
use dlcert_algebra::{Atoms, Meter, Poly};
use dlcert_tactics::differential::Flow;
use dlcheck::syntax::Relation::{Ge, Gt, Le, Lt};
use dlcheck::syntax::{Equations, Formula, FormulaKind as F, Name, Program, Term, TermKind as T};

const FACTORS: [u32; 3] = [4, 256, 1_000_000];
const RADII: [u32; 3] = [16, 1_000, 1_000_000];

/// `\exists radius body`, where the body leads to `start -> ... run`.
pub struct Neighbourhood {
    pub radius: Name,
    pub body: Formula,
    pub start: Formula,
    pub run: Formula,
}

impl Neighbourhood {
    pub fn of(claim: &Formula) -> Option<Neighbourhood> {
        let F::Exists(radius, body) = claim.kind() else { return None };
        let (mut run, mut start) = (body, None);
        while modality(run).is_none() {
            if let F::Imply(given, _) = run.kind()
                && given.mentions(radius)
            {
                start = Some(given.clone());
            }
            run = children(run).into_iter().rfind(|it| is_modal(it))?;
        }
        let start = start.filter(|_| !run.mentions(radius))?;
        Some(Neighbourhood { radius: radius.clone(), body: body.clone(), start, run: run.clone() })
    }
}

/// `\exists T (... N < reach -> ... [program](clock >= T -> N < tolerance))`.
pub struct Timed {
    pub clock: Name,
    pub reach: Term,
    pub tolerance: Term,
    /// The box without the condition on the clock.
    pub run: Formula,
}

impl Timed {
    pub fn of(claim: &Formula) -> Option<Timed> {
        let F::Exists(time, body) = claim.kind() else { return None };
        let parts = subformulas(body);
        let (program, late, end) = parts.iter().find_map(|part| match part.kind() {
            F::Box(program, post) if let F::Imply(late, end) = post.kind() => {
                Some((program, late, end))
            }
            _ => None,
        })?;
        let (F::Compare(Ge | Gt, clock, bound), F::Compare(Lt | Le, norm, tolerance)) =
            (late.kind(), end.kind())
        else {
            return None;
        };
        let reach = parts.iter().find_map(|part| match part.kind() {
            F::Compare(Lt | Le, start, reach) if start == norm && *part != end => {
                Some(reach.clone())
            }
            _ => None,
        })?;
        let clock = clock.variables().pop_first().filter(|_| *bound == Term::var(time))?;
        Some(Timed {
            clock,
            reach,
            tolerance: tolerance.clone(),
            run: Formula::boxed(program, end),
        })
    }
}

pub struct System {
    pub program: Program,
    pub flows: Vec<Flow>,
    /// The point of rest, in the variables that are to stay near it.
    pub centre: Equations,
    /// The squared distance from there.
    pub distance: Term,
    /// Whether the claim is `<ODE>[ODE]end`, with no domain.
    pub is_attractivity: bool,
}

impl System {
    pub fn of(run: &Formula) -> Option<System> {
        let (program, post) = modality(run)?;
        let later = Flow::of(post).ok().filter(|it| it.is_box && *it.domain.kind() == F::True);
        let again = later.filter(|it| {
            Formula::diamond(program, &it.always(&it.post)) == *run
                && modality(post).is_some_and(|(it, _)| it == program)
        });
        let end = again.as_ref().map_or(post, |it| &it.post);
        (!is_modal(end)).then_some(())?;
        let flow = |part: &Program| Flow::of(&Formula::boxed(part, end)).ok();
        let flows: Vec<Flow> = statements(program).into_iter().filter_map(flow).collect();
        let written = program.written();
        let is_state = |x: &&Name| end.mentions(x) && flows.iter().any(|it| it.evolves(x));
        let is_fixed = |c: &Term| !c.any_free(&mut |x| written.contains(x));
        let rest = |x: &Name| {
            let shift = subterms(end).into_iter().find_map(|e| match e.kind() {
                T::Sub(a, c) if *a == Term::var(x) && is_fixed(c) => Some(c.clone()),
                T::Add(a, c) if *a == Term::var(x) && is_fixed(c) => Some(c.negative()),
                _ => None,
            });
            (x.clone(), shift.unwrap_or_else(|| Term::natural(0)))
        };
        let centre: Equations = written.iter().filter(is_state).map(rest).collect();
        let offset = |(x, c): &(Name, Term)| {
            if *c == Term::natural(0) { Term::var(x) } else { Term::var(x).minus(c) }
        };
        let distance = sum(centre.iter().map(|it| offset(it).power(2)));
        (!centre.is_empty()).then(|| System {
            program: program.clone(),
            flows,
            centre,
            distance,
            is_attractivity: again.is_some(),
        })
    }

    pub fn dimension(&self) -> Term {
        Term::natural(self.centre.len() as u32)
    }

    /// The coefficients of a polynomial around the point of rest, each with its monomial's degree
    /// and whether that is a power of one variable.
    fn coefficients(&self, e: &Term, meter: &Meter) -> Vec<(Term, u32, bool)> {
        let mut atoms = Atoms::default();
        let variables: Vec<_> =
            self.centre.iter().map(|(x, _)| atoms.intern(&Term::var(x))).collect();
        let shifted =
            self.centre.iter().fold(e.clone(), |e, (x, c)| e.substitute(x, &Term::var(x).plus(c)));
        let mut parts: Vec<(Poly, Vec<u32>)> =
            atoms.expand(&shifted, meter).map(|it| (it, Vec::new())).into_iter().collect();
        for var in variables {
            let split = |(poly, powers): (Poly, Vec<u32>)| {
                poly.coefficients_in(var)
                    .into_iter()
                    .zip(0..)
                    .map(move |(c, n)| (c, [&powers[..], &[n]].concat()))
            };
            parts = parts.into_iter().flat_map(split).filter(|(c, _)| !c.is_zero()).collect();
        }
        let described = |(c, powers): (Poly, Vec<u32>)| {
            (atoms.term(&c), powers.iter().sum(), powers.iter().filter(|n| **n > 0).count() == 1)
        };
        parts
            .into_iter()
            .map(described)
            .filter(|(c, ..)| !c.any_free(&mut |x| self.distance.mentions(x)))
            .collect()
    }

    /// The coefficients of the squares, if one of them has a symbol.
    fn symbolic_weights(&self, e: &Term, meter: &Meter) -> Vec<Term> {
        let powers = self
            .coefficients(e, meter)
            .into_iter()
            .filter(|(_, degree, is_pure)| *is_pure && degree % 2 == 0);
        let all: Vec<(Term, u32)> = powers.map(|(c, degree, _)| (c, degree)).collect();
        let lowest = all.iter().map(|(_, degree)| *degree).min();
        let weights =
            distinct(all.into_iter().filter(|(_, degree)| Some(*degree) == lowest).map(|(c, _)| c));
        if weights.iter().all(|it| it.variables().is_empty()) { Vec::new() } else { weights }
    }

    /// Candidates for `c` in `N <= c*e`. `others` may be the least ratio of `e` to `N`.
    pub fn inverse_weights(&self, e: &Term, others: &[Term], meter: &Meter) -> Vec<Term> {
        let weights = self.symbolic_weights(e, meter);
        if weights.is_empty() {
            return FACTORS.map(Term::natural).to_vec();
        }
        let over = |size: u32| move |weight: &Term| Term::natural(size).over(weight);
        let sums = [1, 4].map(|size| sum(weights.iter().map(over(size))));
        distinct(others.iter().map(over(1)).chain(sums).chain([Term::natural(FACTORS[0])]))
    }

    /// Squared radii within which these may be nonnegative.
    pub fn radii(&self, falls: &[Term], meter: &Meter) -> Vec<Term> {
        let one = Term::natural(1);
        let numbers = RADII.map(|it| one.over(&Term::natural(it)));
        let symbolic = falls.iter().filter_map(|fall| {
            let least = self
                .symbolic_weights(fall, meter)
                .into_iter()
                .reduce(|a, b| Term::new(T::Min(a, b)))?;
            let higher: Vec<Term> = self
                .coefficients(fall, meter)
                .into_iter()
                .filter(|it| it.1 > 2)
                .map(|(c, ..)| c.power(2))
                .collect();
            let count = Term::natural(higher.len() as u32);
            (!higher.is_empty()).then(|| {
                Term::new(T::Min(
                    one.clone(),
                    least.power(2).over(&count.times(&one.plus(&sum(higher)))),
                ))
            })
        });
        [one.clone()].into_iter().chain(numbers).chain(symbolic).collect()
    }
}

/// Candidates for `k` in `e <= k*N`, where `N <= 1`.
pub fn magnitudes(e: &Term, system: &System, meter: &Meter) -> Vec<Term> {
    let all = system.coefficients(e, meter);
    if all.iter().all(|(c, ..)| c.variables().is_empty()) {
        return FACTORS.map(Term::natural).to_vec();
    }
    let pure = all.iter().filter(|(.., is_pure)| *is_pure).map(|(c, ..)| c.clone());
    vec![sum(pure), sum(all.iter().map(|(c, ..)| Term::natural(1).plus(&c.power(2))))]
}
