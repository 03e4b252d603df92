//! Linear programming over monomials: a nonnegative combination of facts that is absurd.
//!
//! Floats pick the few facts that take part, and exact arithmetic finds their weights.

mod least_squares;

use super::fact::Fact;
use dlcert_algebra::simplex::{Minimum, minimise};
use dlcert_algebra::{Meter, Rational, Row};

/// A fact in floats: its coefficients by the number of the monomial.
pub(super) struct Column {
    pub entries: Vec<(usize, f64)>,
    pub strict: bool,
}

/// Floats are not believed to have found nothing if coefficients differ by more than this factor.
const TRUSTED_RANGE: f64 = 1e4;
const MOST_EXACT_COLUMNS: usize = 60;

/// A sum of the facts that is zero although a strict one takes part. An equation must be given
/// with both signs, and the constant one must be among the facts.
pub(super) fn contradiction(
    columns: &[Column],
    monomials: usize,
    fact: impl Fn(usize) -> Option<Fact>,
    meter: &Meter,
) -> Option<Fact> {
    let live = cancellable(columns, monomials, meter)?;
    let exactly = |chosen: &[usize]| {
        let facts = chosen.iter().map(|index| fact(*index)).collect::<Option<Vec<_>>>()?;
        cancelling_sum(&facts, meter)
    };
    let (scaled, rows) = equilibrated(columns, &live, monomials);
    let support = least_squares::support(&scaled, rows, meter);
    let found = support.and_then(|at| exactly(&at.iter().map(|i| live[*i]).collect::<Vec<_>>()));
    found.or_else(|| {
        let sizes = || live.iter().flat_map(|i| &columns[*i].entries).map(|(_, c)| c.abs());
        let wild = sizes().fold(0.0, f64::max) > TRUSTED_RANGE * sizes().fold(f64::MAX, f64::min);
        (wild && live.len() <= MOST_EXACT_COLUMNS).then(|| exactly(&live))?
    })
}

/// A sum in which all terms cancel, and the weights of the strict facts add up to one.
fn cancelling_sum(facts: &[Fact], meter: &Meter) -> Option<Fact> {
    let by_monomial = Row::by_monomial(facts.iter().map(|fact| &fact.poly).enumerate());
    let mut equations: Vec<Row> = by_monomial.into_values().collect();
    let strict = (0..facts.len()).filter(|at| facts[*at].is_strict());
    equations.push(strict.chain([facts.len()]).map(|at| (at, Rational::ONE)).collect());
    let Minimum::At(weights) = minimise(equations, [], facts.len(), meter)? else { return None };
    Some(Fact::sum(weights.into_iter().map(|(at, weight)| (weight, facts[at].clone()))))
}

/// The columns left when those with a term that nothing cancels are dropped, if one is strict.
fn cancellable(columns: &[Column], monomials: usize, meter: &Meter) -> Option<Vec<usize>> {
    let mut counts = vec![[0u32; 2]; monomials];
    let entries = columns.iter().flat_map(|column| &column.entries);
    entries.for_each(|(row, c)| counts[*row][usize::from(*c < 0.0)] += 1);
    let mut live: Vec<_> = (0..columns.len()).collect();
    loop {
        let before = live.len();
        meter.spend(1 + before as u64 / 32)?;
        live.retain(|index| {
            let entries = &columns[*index].entries;
            let stays = entries.iter().all(|(row, c)| counts[*row][usize::from(*c >= 0.0)] > 0);
            if !stays {
                entries.iter().for_each(|(row, c)| counts[*row][usize::from(*c < 0.0)] -= 1);
            }
            stays
        });
        if live.len() == before {
            return live.iter().any(|index| columns[*index].strict).then_some(live);
        }
    }
}

/// The live columns at unit length over balanced rows, and the number of rows. Row zero is new,
/// and counts the strict columns.
fn equilibrated(
    columns: &[Column],
    live: &[usize],
    monomials: usize,
) -> (Vec<Vec<(usize, f64)>>, usize) {
    let (mut numbers, mut rows) = (vec![0; monomials], 1);
    let mut renumbered = |&(row, c): &(usize, f64)| {
        if numbers[row] == 0 {
            numbers[row] = rows;
            rows += 1;
        }
        (numbers[row], c)
    };
    let mut scaled: Vec<Vec<_>> =
        live.iter().map(|i| columns[*i].entries.iter().map(&mut renumbered).collect()).collect();
    let normalise = |column: &mut Vec<(usize, f64)>| {
        let length = column.iter().map(|(_, c)| c * c).sum::<f64>().sqrt();
        column.iter_mut().for_each(|(_, c)| *c /= length);
    };
    for _ in 0..2 {
        scaled.iter_mut().for_each(normalise);
        let mut ranges = vec![(f64::MAX, f64::MIN_POSITIVE); rows];
        for (row, c) in scaled.iter().flatten() {
            ranges[*row] = (ranges[*row].0.min(c.abs()), ranges[*row].1.max(c.abs()));
        }
        for (row, c) in scaled.iter_mut().flatten() {
            *c /= (ranges[*row].0 * ranges[*row].1).sqrt().max(1e-30);
        }
    }
    for (column, index) in scaled.iter_mut().zip(live) {
        normalise(column);
        if columns[*index].strict {
            column.push((0, 1.0));
            normalise(column);
        }
    }
    (scaled, rows)
}
