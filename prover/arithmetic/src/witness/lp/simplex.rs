//! The exact simplex method, with Bland's rule.

use crate::witness::fact::Fact;
use dlcert_algebra::Meter;
use dlcert_algebra::{Rational, Row};

/// Nonnegative weights under which the facts cancel, a strict one having positive weight.
pub(super) fn weights(facts: &[Fact], meter: &Meter) -> Option<Vec<Rational>> {
    let by_monomial = Row::by_monomial(facts.iter().map(|fact| &fact.poly).enumerate());
    let mut rows: Vec<_> = by_monomial.into_values().collect();
    rows.sort_by_key(|row| row.entries().len());
    let strict = (0..facts.len()).filter(|index| facts[*index].is_strict());
    rows.push(strict.map(|index| (index, Rational::ONE)).collect());
    let objective = rows.len() - 1;

    // The equations are homogeneous, so every basis is feasible: the search is for a ray.
    let mut basis = Vec::new();
    for at in 0..objective {
        basis.push(rows[at].entries().last().map(|(column, _)| *column));
        if let Some(column) = basis[at] {
            pivot(&mut rows, at, column, meter)?;
        }
    }
    loop {
        let (entering, _) = *rows[objective].entries().iter().find(|(_, c)| *c > Rational::ZERO)?;
        let blocks = |at: &usize| rows[*at].get(entering).is_some_and(|c| *c > Rational::ZERO);
        let Some(leaving) = (0..objective).filter(blocks).min_by_key(|at| basis[*at]) else {
            let mut weights = vec![Rational::ZERO; facts.len()];
            weights[entering] = Rational::ONE;
            for (row, column) in rows.iter().zip(basis) {
                if let (Some(column), Some(c)) = (column, row.get(entering)) {
                    weights[column] = -c;
                }
            }
            return Some(weights);
        };
        basis[leaving] = Some(entering);
        pivot(&mut rows, leaving, entering, meter)?;
    }
}

fn pivot(rows: &mut [Row], at: usize, column: usize, meter: &Meter) -> Option<()> {
    let mut chosen = std::mem::take(&mut rows[at]);
    chosen.scale(&(Rational::ONE / chosen.get(column)?));
    for row in rows.iter_mut() {
        if let Some(factor) = row.get(column).map(|c| -c) {
            meter.spend(row.add_scaled(&factor, &chosen))?;
        }
    }
    rows[at] = chosen;
    Some(())
}
