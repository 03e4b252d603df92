//! The choice of a value that meets the conditions ahead. Their boundaries are favoured.

use super::Chosen;
use super::condition::{Comparison, Condition, State};
use super::graph::Graph;
use super::plan::{Gene, Plan};
use dlcert_algebra::Meter;
use dlcheck::syntax::Relation;

/// The share of the genes that mean a boundary.
const AT_BOUNDARY: f64 = 0.25;

/// The multiple of a power of ten, about `error` or less, that is nearest to the value.
pub fn rounded(value: f64, error: f64) -> f64 {
    let exponent = libm::log10(error.max(1e-13 * value.abs()).max(1e-40)).floor() as i32;
    let power = 10f64.powi(exponent.abs());
    if exponent < 0 { (value * power).round() / power } else { (value / power).round() * power }
}

/// A zero between two points at which a function has different signs, by the Illinois method.
pub fn zero_between(mut f: impl FnMut(f64) -> f64, mut a: (f64, f64), mut b: (f64, f64)) -> f64 {
    let size = a.1.abs().min(b.1.abs());
    for _ in 0..40 {
        let x = b.0 - b.1 * (b.0 - a.0) / (b.1 - a.1);
        let next = (x, f(x));
        if next.1.abs() <= 1e-13 * size || (x - b.0).abs() <= 1e-14 * x.abs() || next.1.is_nan() {
            return x;
        }
        a = if (next.1 > 0.0) == (b.1 > 0.0) { (a.0, a.1 / 2.0) } else { b };
        b = next;
    }
    b.0
}

/// The values of `x` at which the gap of a comparison is zero.
fn zeros(comparison: &Comparison, x: usize, values: &mut [f64], meter: &Meter) -> Vec<f64> {
    let gap = &comparison.gap;
    let Some(at) = gap.variables.iter().position(|it| *it == x) else { return Vec::new() };
    if gap.variables.iter().any(|it| *it != x && values[*it].is_nan()) {
        return Vec::new();
    }
    let mut f = |value: f64| {
        values[x] = value;
        gap.tape.value(values)
    };
    let found = match comparison.degrees[at] {
        Some(1) => vec![f(0.0) / (f(0.0) - f(1.0))],
        Some(2) => {
            let (c, b) = (f(0.0), (f(1.0) - f(-1.0)) / 2.0);
            let a = f(1.0) - b - c;
            let far = -(b + b.signum() * (b * b - 4.0 * a * c).sqrt()) / 2.0;
            vec![far / a, c / far]
        }
        _ => {
            let _ = meter.spend(2 * gap.tape.cost());
            let sizes = (-7..=9).map(|k| 1.1 * 3f64.powi(k));
            let grid = sizes.clone().rev().map(|it| -it).chain([0.0]).chain(sizes);
            let points: Vec<(f64, f64)> = grid.map(|it| (it, f(it))).collect();
            let crossings = points.windows(2).filter(|pair| pair[0].1 * pair[1].1 <= 0.0);
            crossings.take(6).map(|pair| zero_between(&mut f, pair[0], pair[1])).collect()
        }
    };
    found.into_iter().filter(|it| it.is_finite()).collect()
}

/// A positive number, around one for most genes.
fn spread(share: f64) -> f64 {
    let share = share.clamp(0.002, 0.998);
    libm::pow(share / (1.0 - share), 1.2)
}

/// A value in a range, and how far it may be moved to make it short.
fn place(low: f64, high: f64, [share, way]: Gene, has_ends: [bool; 2]) -> (f64, f64) {
    let beyond = |end: f64, is_closed: bool| {
        let unit = if (way * 64.0).fract() < 0.3 && end != 0.0 { end.abs() } else { 1.0 };
        match is_closed {
            true if share < AT_BOUNDARY => 0.0,
            true => unit * spread((share - AT_BOUNDARY) / (1.0 - AT_BOUNDARY)),
            false => unit * spread(share),
        }
    };
    let value = match (low.is_finite(), high.is_finite()) {
        (true, true) => {
            let [least, most] = has_ends.map(|is_closed| if is_closed { 0.0 } else { 0.01 });
            let inner = (share - AT_BOUNDARY) / (1.0 - 2.0 * AT_BOUNDARY);
            if inner >= 1.0 && has_ends[1] {
                high
            } else {
                low + (high - low) * inner.clamp(least, 1.0 - most)
            }
        }
        (true, false) => low + beyond(low, has_ends[0]),
        (false, true) => high - beyond(high, has_ends[1]),
        (false, false) if (share - 0.5).abs() < 0.03 => 0.0,
        (false, false) => (share - 0.5).signum() * spread((2.0 * share - 1.0).abs()),
    };
    let room = (value - low).min(high - value).min(value.abs());
    (value, if room > 0.0 { room } else { value.abs().min(high - low) / 100.0 })
}

/// Gives `x` a value for which the conditions can still hold.
pub fn choose(
    x: usize,
    conditions: &[&Condition],
    state: &mut State,
    (gene, digits): (Gene, i32),
    meter: &Meter,
) -> Option<Chosen> {
    let (mut relevant, mut points) = (Vec::new(), Vec::new());
    for condition in conditions {
        let comparisons = condition.comparisons();
        if comparisons.iter().any(|it| it.gap.variables.contains(&x)) {
            relevant.push(*condition);
            for it in comparisons {
                points.extend(
                    zeros(it, x, &mut state.values, meter).into_iter().map(|zero| (zero, it)),
                );
            }
        }
    }
    let cost: u64 = relevant.iter().map(|it| it.cost()).sum();
    meter.spend(1 + conditions.len() as u64 / 8 + cost * (3 + points.len() as u64) / 50)?;
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    state.scales[x] = None;
    let mut fits = |value: f64| {
        state.values[x] = value;
        relevant.iter().all(|it| it.holds(state))
    };
    let ends: Vec<f64> = [f64::NEG_INFINITY]
        .into_iter()
        .chain(points.iter().map(|it| it.0))
        .chain([f64::INFINITY])
        .collect();
    let inner = |pair: &[f64]| match (pair[0].is_finite(), pair[1].is_finite()) {
        (true, true) => (pair[0] + pair[1]) / 2.0,
        (true, false) => pair[0] + 1.0 + pair[0].abs(),
        (false, true) => pair[1] - 1.0 - pair[1].abs(),
        (false, false) => 1.0,
    };
    let mut ranges: Vec<(f64, f64)> = Vec::new();
    for pair in ends.windows(2).filter(|pair| pair[0] < pair[1]) {
        match ranges.last_mut() {
            _ if !fits(inner(pair)) => {}
            Some(last) if last.1 == pair[0] && fits(pair[0]) => last.1 = pair[1],
            _ => ranges.push((pair[0], pair[1])),
        }
    }
    points.retain(|(point, _)| {
        ranges.iter().all(|it| *point < it.0 || *point > it.1) && fits(*point)
    });
    let count = ranges.len() + points.len();
    let index = ((gene[1] * count as f64) as usize).min(count.checked_sub(1)?);
    let Some(&(low, high)) = ranges.get(index) else {
        let (value, comparison) = points[index - ranges.len()];
        fits(value);
        return Some(Chosen { value, solves: Some(comparison.larger.minus(&comparison.smaller)) });
    };
    // An end that is not known exactly can be approached all the same.
    let has_ends = [low, high].map(|end| end.is_finite() && (end != 0.0 || fits(end)));
    let (value, room) = place(low, high, gene, has_ends);
    let error = room * 10f64.powi(1 - digits);
    let nudges = [(0.0, 1.0), (1.0, 1.0), (-1.0, 1.0), (0.0, 0.01), (1.0, 0.01), (-1.0, 0.01)];
    let mut short = nudges
        .into_iter()
        .map(|(side, fine)| rounded(value + side * fine * error / 2.0, fine * error));
    Some(Chosen { value: short.find(|it| fits(*it))?, solves: None })
}

impl Graph {
    fn equations(&self) -> impl Iterator<Item = &Comparison> {
        self.ahead(0).0.into_iter().filter_map(|it| match it {
            Condition::Compare(comparison) if comparison.relation == Relation::Eq => {
                Some(&**comparison)
            }
            _ => None,
        })
    }

    /// The free variables that the assumptions do not simply set to a number.
    pub fn open_variables(&self) -> impl Iterator<Item = usize> {
        let fixed: Vec<&Comparison> = self.equations().collect();
        self.free.iter().copied().filter(move |x| fixed.iter().all(|it| it.gap.variables != [*x]))
    }

    /// A state in which the assumptions hold. Variables with bounds of their own come first, and
    /// each equation settles the last of its variables.
    pub fn first_state(&self, plan: &Plan, meter: &Meter) -> Option<(State, Vec<(usize, Chosen)>)> {
        let count = self.names.len();
        let mut state = State { values: vec![f64::NAN; count], scales: vec![None; count] };
        let (conditions, picked) = self.ahead(0);
        let conditions = if picked.is_empty() { conditions } else { Vec::new() };
        let equations: Vec<&Comparison> = self.equations().collect();
        let mut ranks = plan.order.clone();
        for x in equations.iter().flat_map(|it| &it.gap.variables) {
            ranks[*x] = plan.order[*x] + 1.0;
        }
        for comparison in conditions.iter().flat_map(|it| it.comparisons()) {
            if let [x] = comparison.gap.variables[..] {
                ranks[x] = plan.order[x] - 0.8;
            }
        }
        let (mut waiting, mut chosen) = (self.free.clone(), Vec::new());
        waiting.sort_by(|x, y| ranks[*x].total_cmp(&ranks[*y]));
        while !waiting.is_empty() {
            let settled = equations.iter().find_map(|it| {
                let mut open = it.gap.variables.iter().filter(|x| state.values[**x].is_nan());
                open.next().filter(|_| open.next().is_none())
            });
            let x = waiting
                .remove(settled.and_then(|x| waiting.iter().position(|y| x == y)).unwrap_or(0));
            chosen.push((
                x,
                choose(x, &conditions, &mut state, (plan.first_value(x), plan.digits), meter)?,
            ));
        }
        Some((state, chosen))
    }
}
