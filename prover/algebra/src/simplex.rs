//! The exact simplex method with Bland's rule, for costs that are compared lexicographically.

use crate::{Meter, Rational, Row};

pub enum Minimum {
    /// No nonnegative weights meet the equations.
    Infeasible,
    /// The weights that are not zero, by column.
    At(Vec<(usize, Rational)>),
    /// The columns of a direction in which the cost falls for ever.
    Unbounded(Vec<usize>),
}

/// Minimises the costs, each before the next, over nonnegative weights for the columns
/// before `width`. Each equation has its right-hand side in the column `width`.
/// `None` if the meter runs out.
pub fn minimise<const COSTS: usize>(
    mut equations: Vec<Row>,
    costs: [Row; COSTS],
    width: usize,
    meter: &Meter,
) -> Option<Minimum> {
    // The first basis is of artificial variables, whose sum is the foremost cost.
    let mut artificial = Row::default();
    for equation in &mut equations {
        if equation.get(width).is_some_and(|side| *side < Rational::ZERO) {
            equation.scale(&Rational::NEG_ONE);
        }
        artificial.add_scaled(&Rational::NEG_ONE, equation);
    }
    let mut basis: Vec<Option<usize>> = vec![None; equations.len()];
    let mut rows = equations;
    rows.extend([artificial].into_iter().chain(costs));
    loop {
        let (equations, costs) = rows.split_at(basis.len());
        let side = |at: usize| equations[at].get(width).cloned().unwrap_or_default();
        let improves = |column: &usize| {
            costs.iter().find_map(|cost| cost.get(*column)).is_some_and(|c| *c < Rational::ZERO)
        };
        let Some(entering) = (0..width).find(improves) else {
            if costs[0].get(width).is_some() {
                return Some(Minimum::Infeasible);
            }
            let weights = basis.iter().enumerate().filter_map(|(at, it)| Some(((*it)?, side(at))));
            return Some(Minimum::At(weights.filter(|(_, weight)| !weight.is_zero()).collect()));
        };
        let entries = (0..basis.len()).filter_map(|at| Some((at, equations[at].get(entering)?)));
        let blocking = entries.clone().filter(|(_, entry)| **entry > Rational::ZERO);
        let Some((leaving, entry)) = blocking.min_by_key(|(at, c)| (side(*at) / *c, basis[*at]))
        else {
            let moving = entries.filter_map(|(at, _)| basis[at]);
            return Some(Minimum::Unbounded(moving.chain([entering]).collect()));
        };
        let inverse = Rational::ONE / entry;
        let mut pivot = std::mem::take(&mut rows[leaving]);
        pivot.scale(&inverse);
        for row in &mut rows {
            if let Some(factor) = row.get(entering).map(|c| -c) {
                meter.spend(row.add_scaled(&factor, &pivot))?;
            }
        }
        (rows[leaving], basis[leaving]) = (pivot, Some(entering));
    }
}
