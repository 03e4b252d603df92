//! Power series in floats. They choose the centres of enclosures.

use crate::decimal::near;
use crate::scene::{Enclosure, Known, Scene, TIME};
use dlcert_algebra::{Monomial, Poly, Var, to_float};
use dlcheck::syntax::{Term, TermKind as T};
use std::collections::HashMap;

/// The coefficients of the powers of time.
pub type Series = Vec<f64>;

fn combined(a: &[f64], b: &[f64], sign: f64) -> Series {
    a.iter().zip(b).map(|(a, b)| a + sign * b).collect()
}

fn product(a: &[f64], b: &[f64]) -> Series {
    (0..a.len()).map(|k| (0..=k).map(|j| a[j] * b[k - j]).sum()).collect()
}

fn power(a: &[f64], exponent: f64) -> Series {
    let mut result = vec![libm::pow(a[0], exponent)];
    for k in 1..a.len() {
        let part = |j: usize| (exponent * j as f64 - (k - j) as f64) * a[j] * result[k - j];
        result.push((1..=k).map(part).sum::<f64>() / (k as f64 * a[0]));
    }
    result
}

pub fn value_at(series: &[f64], time: f64) -> f64 {
    series.iter().rfold(0.0, |higher, c| higher * time + c)
}

/// Evaluates terms on series of one length.
pub struct Expansion<'s> {
    twins: &'s [(Term, Term)],
    pub length: usize,
    pub leaves: HashMap<Term, Series>,
    /// For each `abs`, `min` and `max` that was met, what changes its sign at the kink.
    pub kinks: Vec<Series>,
}

impl Expansion<'_> {
    fn constant(&self, value: f64) -> Series {
        (0..self.length).map(|k| if k == 0 { value } else { 0.0 }).collect()
    }

    pub fn of(&mut self, term: &Term) -> Option<Series> {
        if let Some(known) = self.leaves.get(term) {
            return Some(known[..self.length].to_vec());
        }
        if let Some((_, twin)) = self.twins.iter().find(|(x, _)| x == term) {
            return self.of(twin);
        }
        Some(match term.kind() {
            T::Num(value) => self.constant(value.as_str().parse().ok()?),
            T::Neg(a) => self.of(a)?.iter().map(|c| -c).collect(),
            T::Add(a, b) => combined(&self.of(a)?, &self.of(b)?, 1.0),
            T::Sub(a, b) => combined(&self.of(a)?, &self.of(b)?, -1.0),
            T::Mul(a, b) => product(&self.of(a)?, &self.of(b)?),
            T::Div(a, b) => product(&self.of(a)?, &power(&self.of(b)?, -1.0)),
            T::Pow(a, n) => {
                let base = self.of(a)?;
                (0..*n).fold(self.constant(1.0), |power, _| product(&power, &base))
            }
            T::Root(a, n) => power(&self.of(a)?, 1.0 / f64::from(*n)),
            T::Abs(a) => self.extreme(a, &a.negative(), true)?,
            T::Max(a, b) => self.extreme(a, b, true)?,
            T::Min(a, b) => self.extreme(a, b, false)?,
            T::Var(_) => return None,
            T::Apply(..) => {
                let (f, arguments) = term.builtin()?;
                let values = arguments.iter().map(|it| Some(self.of(it)?[0]));
                let values = values.collect::<Option<Vec<f64>>>()?;
                self.constant(crate::opaque::function_value(f, &values))
            }
        })
    }

    /// The operand that is the greater, or the less, just after the start.
    fn extreme(&mut self, a: &Term, b: &Term, is_greater: bool) -> Option<Series> {
        let (a, b) = (self.of(a)?, self.of(b)?);
        let gap = combined(&a, &b, -1.0);
        let is_above = gap.iter().find(|c| **c != 0.0).is_some_and(|c| *c > 0.0);
        self.kinks.push(gap);
        Some(if is_above == is_greater { a } else { b })
    }
}

/// A series at the middle of the symbols' ranges, and its slope along each symbol.
pub struct Sensitive {
    pub middle: Series,
    pub slopes: Vec<Series>,
    /// How far the symbols move the first value.
    pub spread: f64,
}

impl Scene<'_> {
    fn radius_of(&self, symbol: Var) -> f64 {
        self.cell.ranges.get(&symbol).map_or(0.0, |range| to_float(&range.high()))
    }

    /// A polynomial in the time and the symbols, of which one may be off its middle.
    pub(crate) fn series(&self, poly: &Poly, moved: Option<(Var, f64)>, length: usize) -> Series {
        let mut series = vec![0.0; length];
        for (monomial, c) in poly.terms() {
            let factors = monomial.powers().iter().map(|(x, n)| match moved {
                _ if *x == TIME => 1.0,
                Some((symbol, value)) if symbol == *x => value.powi(*n as i32),
                _ => 0.0,
            });
            if let Some(slot) = series.get_mut(monomial.exponent(TIME) as usize) {
                *slot += to_float(c) * factors.product::<f64>();
            }
        }
        series
    }

    /// Lets `compute` evaluate terms along the centres, for several values of the symbols.
    pub(crate) fn along_centres(
        &self,
        length: usize,
        mut compute: impl FnMut(Option<(Var, f64)>, &mut Expansion) -> Option<Vec<Series>>,
    ) -> Option<Vec<Sensitive>> {
        let mut centres = vec![(self.atoms.all()[TIME as usize].clone(), Poly::var(TIME))];
        centres.retain(|(term, _)| matches!(term.kind(), T::Var(_)));
        for (x, known) in &self.known {
            let (Known::Near(Enclosure { centre, .. }) | Known::Equal(centre, _)) = known;
            if centre.variables().iter().all(|x| self.is_base(*x)) {
                centres.push((self.atoms.all()[*x as usize].clone(), centre.clone()));
            }
        }
        let mut at = |moved| {
            self.effort.meter().spend((centres.len() * length) as u64 / 4)?;
            let leaves =
                centres.iter().map(|(term, it)| (term.clone(), self.series(it, moved, length)));
            let mut expansion = Expansion {
                twins: &self.twins,
                length,
                leaves: leaves.collect(),
                kinks: Vec::new(),
            };
            for (term, value) in &self.aliases {
                let series = expansion.of(value)?;
                expansion.leaves.insert(term.clone(), series);
            }
            compute(moved, &mut expansion)
        };
        let found = at(None)?.into_iter().map(|middle| Sensitive {
            middle,
            slopes: Vec::new(),
            spread: 0.0,
        });
        let mut found: Vec<Sensitive> = found.collect();
        for symbol in &self.symbols {
            let step = self.radius_of(*symbol) / 2.0;
            let (up, down) = (at(Some((*symbol, step)))?, at(Some((*symbol, -step)))?);
            for (result, (up, down)) in found.iter_mut().zip(up.iter().zip(&down)) {
                result.spread += (up[0] - down[0]).abs();
                result
                    .slopes
                    .push(combined(up, down, -1.0).iter().map(|c| c / (2.0 * step)).collect());
            }
        }
        Some(found)
    }

    /// A polynomial with short coefficients that is within about `error` for times up to `span`.
    pub(crate) fn rounded(&self, series: &Sensitive, span: f64, error: f64) -> Option<Poly> {
        let symbols = self.symbols.iter().map(|x| (Monomial::new([(*x, 1)]), self.radius_of(*x)));
        let parts = [(Monomial::default(), 1.0)].into_iter().chain(symbols);
        let mut poly = Poly::default();
        for ((symbol, radius), series) in
            parts.zip([&series.middle].into_iter().chain(&series.slopes))
        {
            for (k, c) in series.iter().enumerate().take(if span > 0.0 { usize::MAX } else { 1 }) {
                let allowed = error / (radius * span.powi(k as i32));
                let c = if c.abs() < allowed { Default::default() } else { near(*c, allowed)? };
                poly.add_term(symbol.times(&Monomial::new([(TIME, k as u32)])), c);
            }
        }
        Some(poly)
    }
}
