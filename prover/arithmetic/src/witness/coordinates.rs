//! Changes of coordinates. A new variable is a name for a term, which the checker expands.

use super::fact::Fact;
use super::signs::Signs;
use super::system::System;
use super::{Search, Stop, spend};
use dashu_base::Abs;
use dlcert_algebra::Meter;
use dlcert_algebra::{Atoms, Ideal, Monomial, Poly, Rational, Var, null_space};

/// If the system stays the same along a line, as one about `x - y` does, one variable can go.
pub(super) fn relative(
    system: &System,
    atoms: &mut Atoms,
    meter: &Meter,
) -> Search<Option<System>> {
    let variables = Vec::from_iter(system.variables());
    spend(meter, system.weight() * (2 + variables.len() as u64) / 4)?;
    // Spare variables keep the derivatives of the different facts apart.
    let marked = system.facts.iter().zip((0..=Var::MAX).rev()).flat_map(|(fact, mark)| {
        fact.poly.terms().map(move |(m, c)| (m.times(&Monomial::new([(mark, 1)])), c.clone()))
    });
    let all: Poly = marked.collect();
    let gradient: Vec<_> = variables.iter().map(|x| all.derivative(*x)).collect();
    for direction in null_space(&gradient) {
        let mut moving = variables.iter().zip(direction).filter(|(_, rate)| !rate.is_zero());
        let Some((origin, speed)) = moving.next_back() else { continue };
        let mut changed = system.clone();
        for (x, rate) in moving {
            let offset = &Poly::var(*x) - &Poly::var(*origin).scaled(&(rate / &speed));
            changed = changed.with_coordinate(*x, &offset, atoms, meter)?;
        }
        if changed.weight() <= system.weight() {
            return Ok(Some(changed));
        }
    }
    Ok(None)
}

/// Takes short inequalities as coordinates, so that their products are mere monomials.
pub(super) fn with_slacks(
    system: &System,
    atoms: &mut Atoms,
    meter: &Meter,
) -> Search<Option<System>> {
    let mut changed: Option<System> = None;
    for _ in 0..system.facts.len() {
        let current = changed.as_ref().unwrap_or(system);
        spend(meter, current.weight())?;
        let Some((x, slack)) = slack(current) else { break };
        let next = current.with_coordinate(x, &slack, atoms, meter)?;
        if next.weight() > 40 + 4 * system.weight() {
            break;
        }
        changed = Some(next);
    }
    Ok(changed.map(System::without_trivial))
}

/// An inequality and a variable that it can replace without the loss of a known sign.
fn slack(system: &System) -> Option<(Var, Poly)> {
    let signs = Signs::new(&system.facts);
    let is_short =
        |fact: &&Fact| fact.poly.degree() <= 2 && (2..=5).contains(&fact.poly.terms().len());
    let candidates = system.inequalities().filter(is_short).flat_map(|fact| {
        let signs = &signs;
        fact.poly.variables().into_iter().filter_map(move |x| {
            let own = Poly::var(x).scaled(&fact.poly.derivative(x).as_constant()?);
            let is_signed = signs.of_monomial(&Monomial::new([(x, 1)])).is_some();
            let keeps_sign = signs.termwise_sign(&(&own - &fact.poly)).is_some();
            (keeps_sign || !is_signed).then_some(((fact.poly.degree(), !keeps_sign), x, &fact.poly))
        })
    });
    candidates.min_by_key(|(rank, ..)| *rank).map(|(_, x, poly)| (x, poly.clone()))
}

/// Moves the origin to where floats serve better: into a narrow box that lies far out, or to the
/// point about which the polynomials are shortest.
pub(super) fn centred(mut system: System, atoms: &mut Atoms, meter: &Meter) -> Search<System> {
    for x in system.variables() {
        spend(meter, 1 + system.weight() / 2)?;
        let moved = |system: &System, centre: Rational, atoms: &mut Atoms| {
            system.with_coordinate(x, &(&Poly::var(x) - &Poly::constant(centre)), atoms, meter)
        };
        if let Some(centre) = centre_of_far_box(&system, x) {
            system = moved(&system, centre, atoms)?;
        } else if let Some(centre) = centre_of_highest_power(&system, x) {
            let terms = |system: &System| {
                system.facts.iter().map(|fact| fact.poly.terms().len()).sum::<usize>()
            };
            let changed = moved(&system, centre, atoms)?;
            if terms(&changed) < terms(&system) {
                system = changed;
            }
        }
    }
    Ok(system)
}

fn centre_of_far_box(system: &System, x: Var) -> Option<Rational> {
    let bounds = |upper: bool| {
        let bound = move |fact: &Fact| {
            let slope = fact.poly.derivative(x).as_constant().filter(|c| !c.is_zero())?;
            let offset = (&fact.poly - &Poly::var(x).scaled(&slope)).as_constant()?;
            ((slope < Rational::ZERO) == upper).then(|| -offset / slope)
        };
        system.inequalities().filter(|fact| fact.poly.terms().len() <= 2).filter_map(bound)
    };
    let (low, high) = (bounds(false).max()?, bounds(true).min()?);
    let is_far = low < high && (&low + &high).abs() > (&high - &low) * Rational::from(4);
    is_far.then(|| (low + high) / Rational::from(2))
}

/// Moves the origin to a point at which a strict inequality touches zero, if that is rational.
/// Every square must vanish there, and at the origin this just means that it lacks low terms.
pub(super) fn at_singular_point(
    system: &System,
    atoms: &mut Atoms,
    meter: &Meter,
) -> Search<Option<System>> {
    let curved = system.facts.iter().filter(|fact| fact.is_strict() && fact.poly.degree() > 2);
    let Some(fact) = curved.max_by_key(|fact| fact.poly.degree()) else { return Ok(None) };
    let gradient = fact.poly.variables().into_iter().map(|x| fact.poly.derivative(x));
    let generators: Vec<_> = gradient.chain([fact.poly.clone()]).collect();
    let ideal = Ideal::new(&generators, meter).ok_or(Stop::Exhausted)?;
    let mut moved: Option<System> = None;
    for x in fact.poly.variables() {
        let vanishes = |offset: &Poly| {
            ideal
                .remainder(&offset.pow(fact.poly.degree().min(8)), meter)
                .is_some_and(|rest| rest.is_zero())
        };
        let centres = ideal.basis().chain([&fact.poly]).filter_map(|poly| centre_of_power(poly, x));
        if let Some(offset) = centres.map(|c| &Poly::var(x) - &Poly::constant(c)).find(vanishes) {
            moved =
                Some(moved.as_ref().unwrap_or(system).with_coordinate(x, &offset, atoms, meter)?);
        }
    }
    Ok(moved)
}

fn centre_of_highest_power(system: &System, x: Var) -> Option<Rational> {
    let highest = system.facts.iter().max_by_key(|fact| fact.poly.degree_in(x))?;
    centre_of_power(&highest.poly, x).filter(|_| highest.poly.degree_in(x) > 1)
}

/// The `c`, other than zero, for which the polynomial begins like a power of `x - c`.
fn centre_of_power(poly: &Poly, x: Var) -> Option<Rational> {
    let [lower @ .., next, top] = &poly.coefficients_in(x)[..] else { return None };
    let ratio = next.exact_quotient(top)?.as_constant().filter(|c| !c.is_zero())?;
    Some(-ratio / Rational::from(lower.len() + 1))
}
