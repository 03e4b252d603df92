//! An ellipsoid that holds the initial states, lies within the goals, and that every field enters
//! all along its surface. It is fitted by random search, which asks nothing of the rates but their
//! values, and so serves those with `abs`, `min` and `max`, and flows with inputs.

use dlcert_algebra::normal::{gap, normal_form};
use dlcert_algebra::shape::{conjuncts, free_variables};
use dlcert_algebra::{Atoms, Meter, Poly, simplest_within};
use dlcert_numeric::{Condition, Point, Solver, Space, Tape};
use dlcheck::syntax::{Equations, Formula, Name, Relation, Term, Variables};
use fastrand::Rng;
use nalgebra::{DMatrix, DVector};

const MOST_DIMENSIONS: usize = 4;
const INITIAL_STATES: usize = 24;
/// How often an initial state that the ellipsoid misses is added, and the search goes on.
const REFITS: usize = 4;
const STEPS: usize = 700;
/// The room that the search aims for in each condition, relative to the ellipsoid.
const ROOM: f64 = 0.04;
/// How far a coefficient is rounded, relative to the ellipsoid.
const ROUNDING: f64 = 0.004;

/// The image of the unit ball under `u -> centre + axes*u`.
#[derive(Clone)]
struct Shape {
    centre: DVector<f64>,
    axes: DMatrix<f64>,
}

struct Fit {
    names: Vec<Name>,
    fields: Vec<Vec<Tape>>,
    /// Each must be positive on the surface.
    goals: Vec<Tape>,
    inside: Vec<DVector<f64>>,
    directions: Vec<DVector<f64>>,
    random: Rng,
}

/// `names` are the ellipsoid's variables, and no rate of theirs may mention another.
pub fn enclosing_ellipsoid(
    names: &Variables,
    fields: &[Equations],
    start: &Formula,
    goal: &Formula,
    meter: &Meter,
) -> Option<Formula> {
    (2..=MOST_DIMENSIONS).contains(&names.len()).then_some(())?;
    let mut fit = Fit::new(names, fields, goal)?;
    let whole = Space::new(names | &free_variables(start));
    let (start, mut solver) =
        (Condition::new(start, &whole)?, Solver::new(whole.dimension(), meter));
    let positions: Vec<usize> = names.iter().map(|x| whole.position(x)).collect::<Option<_>>()?;
    let own = |state: Point| {
        DVector::from_iterator(positions.len(), positions.iter().map(|at| state[*at]))
    };
    let first = solver.find(&[&start])?;
    let others = (1..INITIAL_STATES).filter_map(|_| solver.find_near(&first, &[&start]));
    fit.inside = others.chain([first.clone()]).map(own).collect();
    let mut shape = fit.first_shape();
    for _ in 0..REFITS {
        shape = fit.improved(shape, meter)?;
        let formula = fit.formula(&shape)?;
        let missed = solver.find(&[&start, &Condition::new(&formula.negation(), &whole)?]);
        match (fit.margins(&shape)?.into_iter().all(|it| it > ROUNDING), missed) {
            (true, None) => return Some(formula),
            (_, missed) => fit.inside.extend(missed.map(own)),
        }
    }
    None
}

impl Fit {
    fn new(names: &Variables, fields: &[Equations], goal: &Formula) -> Option<Fit> {
        let (space, zero, mut random) =
            (Space::new(names.clone()), Term::natural(0), Rng::with_seed(0));
        let field = |equations: &Equations| {
            let rate = |x| equations.iter().find(|(y, _)| y == x).map_or(&zero, |(_, e)| e);
            names.iter().map(|x| Tape::new(rate(x), &space)).collect::<Option<Vec<_>>>()
        };
        let gaps = conjuncts(&normal_form(goal, true)).into_iter().filter_map(|it| gap(&it));
        let goals = gaps.filter_map(|(term, _)| Tape::new(&term, &space)).collect();
        let size = names.len();
        let directions =
            (0..20 * size * size).map(|_| noise(&mut random, size, 1).column(0).normalize());
        Some(Fit {
            names: names.iter().cloned().collect(),
            fields: fields.iter().map(field).collect::<Option<_>>()?,
            goals,
            inside: Vec::new(),
            directions: directions.collect(),
            random,
        })
    }

    fn first_shape(&self) -> Shape {
        let size = self.names.len();
        let centre = self.inside.iter().sum::<DVector<f64>>() / self.inside.len() as f64;
        let radius = self.inside.iter().map(|it| (it - &centre).norm()).fold(0.5, f64::max);
        Shape { centre, axes: DMatrix::identity(size, size) * (1.2 * radius) }
    }

    /// Each is positive if its condition holds.
    fn margins(&self, shape: &Shape) -> Option<Vec<f64>> {
        let inverse = shape.axes.clone().try_inverse()?;
        let within = |state: &DVector<f64>| 1.0 - (&inverse * (state - &shape.centre)).norm();
        let mut margins: Vec<f64> = self.inside.iter().map(within).collect();
        let (mut state, mut rates, mut seen) =
            (shape.centre.clone(), shape.centre.clone(), shape.centre.clone());
        let depths: Vec<f64> =
            self.goals.iter().map(|it| it.value(shape.centre.as_slice())).collect();
        for direction in &self.directions {
            shape.axes.mul_to(direction, &mut state);
            state += &shape.centre;
            for (goal, depth) in self.goals.iter().zip(&depths) {
                let value = goal.value(state.as_slice());
                margins.push(value / (depth.abs() + (depth - value).abs() + f64::MIN_POSITIVE));
            }
            for field in &self.fields {
                rates
                    .iter_mut()
                    .zip(field)
                    .for_each(|(rate, tape)| *rate = tape.value(state.as_slice()));
                inverse.mul_to(&rates, &mut seen);
                margins.push(-direction.dot(&seen) / (seen.norm() + f64::MIN_POSITIVE));
            }
        }
        margins.iter().all(|it| it.is_finite()).then_some(margins)
    }

    fn shortfall(&self, shape: &Shape) -> f64 {
        let missing = |margin: f64| (ROOM - margin).max(0.0).powi(2);
        self.margins(shape).map_or(f64::INFINITY, |all| all.into_iter().map(missing).sum())
    }

    /// Steps are taken in the ellipsoid's own coordinates, and grow or shrink with their success.
    fn improved(&mut self, mut shape: Shape, meter: &Meter) -> Option<Shape> {
        let tapes = self.fields.iter().flatten().chain(&self.goals);
        let cost = tapes.map(|it| it.cost() + 2).sum::<u64>() * self.directions.len() as u64 / 100;
        let (size, mut least, mut width) = (self.names.len(), self.shortfall(&shape), 0.3_f64);
        for _ in 0..STEPS {
            if least == 0.0 {
                break;
            }
            meter.spend(1 + cost)?;
            let step = &shape.axes * noise(&mut self.random, size, size + 1) * width;
            let tried = Shape {
                centre: &shape.centre + step.column(size),
                axes: &shape.axes + step.columns(0, size),
            };
            let shortfall = self.shortfall(&tried);
            width = (width * if shortfall < least { 1.5 } else { 0.92 }).clamp(0.005, 0.6);
            if shortfall < least {
                (shape, least) = (tried, shortfall);
            }
        }
        Some(shape)
    }

    fn formula(&self, shape: &Shape) -> Option<Formula> {
        let spread = &shape.axes * shape.axes.transpose();
        let (form, mut atoms) = (spread.clone().try_inverse()?, Atoms::default());
        form.iter().all(|it| it.is_finite()).then_some(())?;
        let near = |value: f64, scale: f64| {
            simplest_within(value - ROUNDING * scale, value + ROUNDING * scale)
        };
        let offset = |(at, name): (usize, &Name)| {
            let centre = near(shape.centre[at], form[(at, at)].abs().sqrt().recip());
            &Poly::var(atoms.intern(&Term::var(name))) - &Poly::constant(centre)
        };
        let (offsets, mut sum): (Vec<Poly>, _) =
            (self.names.iter().enumerate().map(offset).collect(), Poly::default());
        for (i, j) in (0..offsets.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let entry = form[(i, j)] * if i == j { 1.0 } else { 2.0 };
            let scale = (spread[(i, i)] * spread[(j, j)]).sqrt().recip();
            sum.add_scaled(&near(entry, scale), &(&offsets[i] * &offsets[j]));
        }
        Some(atoms.term(&sum).compare(Relation::Lt, &Term::natural(1)))
    }
}

/// Entries that are about normally distributed.
fn noise(random: &mut Rng, rows: usize, columns: usize) -> DMatrix<f64> {
    DMatrix::from_fn(rows, columns, |_, _| random.f64() + random.f64() + random.f64() - 1.5)
}
