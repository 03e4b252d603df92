//! Which unknown takes up the rounding error of each equation.

use super::cone::Equations;
use dlcert_algebra::Meter;
use dlcert_algebra::{Echelon, Rational, Row, bits, to_float};

/// An unknown that needs no elimination is taken if it has this share of the best one's slack.
const ENOUGH_SLACK: f64 = 1e-4;

/// Solves each equation for an unknown with much slack. Elimination makes numbers long, so the
/// equations with an unknown that occurs in no other are peeled off first, for as long as any are.
pub(super) fn solved(equations: &Equations, slack: &[f64], meter: &Meter) -> Option<Echelon> {
    let mut rows = vec![Vec::new(); equations.rows];
    for (index, (_, column)) in equations.columns.iter().enumerate() {
        column.entries().iter().for_each(|(row, c)| rows[*row].push((index, c.clone())));
    }
    let mut rows: Vec<_> = rows.into_iter().map(Row::from_iter).collect();
    let mut counts: Vec<_> =
        equations.columns.iter().map(|(_, column)| column.entries().len()).collect();
    let reach = |(index, c): &(usize, Rational)| slack[*index] * to_float(c).abs();
    // Dividing by a long coefficient costs about as many digits as a small slack does.
    let merit = |entry: &&(usize, Rational)| {
        let length = (equations.columns[entry.0].1.entries().len() as f64).powi(2);
        (reach(entry) / length / f64::from(1u32 << bits(&entry.1).min(15)).powi(2)).to_bits()
    };
    let mut echelon = Echelon::default();
    while !rows.is_empty() {
        let before = rows.len();
        meter.spend(rows.iter().map(|row| row.entries().len() as u64).sum::<u64>() / 20)?;
        rows.retain(|row| {
            let least = ENOUGH_SLACK * row.entries().iter().map(reach).fold(0.0, f64::max);
            let lone = row.entries().iter().filter(|e| counts[e.0] == 1 && reach(e) >= least);
            let Some((pivot, _)) = lone.max_by_key(merit) else { return true };
            row.entries().iter().for_each(|(index, _)| counts[*index] -= 1);
            echelon.push(*pivot, row.clone());
            false
        });
        if rows.len() == before {
            break;
        }
    }
    rows.sort_by_key(|row| row.entries().len());
    for row in rows {
        let (row, effort) = echelon.reduce(row);
        meter.spend(effort + row.entries().len() as u64 / 4)?;
        let least = ENOUGH_SLACK.sqrt() * row.entries().iter().map(reach).fold(0.0, f64::max);
        let usable = row.entries().iter().filter(|entry| reach(entry) >= least);
        if let Some(&(pivot, _)) = usable.max_by_key(merit) {
            echelon.push(pivot, row);
        }
    }
    Some(echelon)
}
