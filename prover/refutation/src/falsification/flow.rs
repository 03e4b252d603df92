//! One flow in floats, up to the boundary of its domain or to an equation that is tested next.

use super::Choice;
use super::choice::{rounded, zero_between};
use super::condition::{Comparison, Condition, Quantity, State, degree};
use dlcert_algebra::Meter;
use dlcert_numeric::{Integrator, Point, Space};
use dlcheck::syntax::{Name, Program, ProgramForm as P, Relation};
use std::collections::BTreeMap;

const MOST_STEPS: usize = 160;
const STEP_ERROR: f64 = 1e-8;
const LARGEST_VALUE: f64 = 1e12;
const LONGEST_TIME: f64 = 1e6;

pub struct Flow {
    integrator: Integrator,
    pub domain: Condition,
    evolving: Vec<usize>,
    /// The variables that are polynomials in time, each after those that its rate has.
    solvable: Vec<(usize, Quantity)>,
    /// In time, for each variable of the ODE.
    degrees: BTreeMap<Name, Option<u32>>,
    /// The effort of one step.
    cost: u64,
}

/// The states of a flow at short decimal times, the first at zero.
pub struct Trajectory<'f> {
    flow: &'f Flow,
    pub samples: Vec<(f64, Point)>,
    /// For each sample, the largest size that each value has had.
    peaks: Vec<Point>,
    /// Those of the first state, with none for the values that stay exact.
    scales: Vec<Option<f64>>,
    /// The comparison whose sides meet at the end, and when they do.
    pub event: Option<(&'f Comparison, f64)>,
}

impl Flow {
    pub fn new(ode: &Program, space: &Space) -> Option<Flow> {
        let P::Ode(equations, domain) = ode.form() else { return None };
        let mut degrees: BTreeMap<Name, Option<u32>> =
            equations.iter().map(|(x, _)| (x.clone(), None)).collect();
        let (mut solvable, mut open) = (Vec::new(), equations.clone());
        loop {
            let of = |x: &Name| degrees.get(x).copied().unwrap_or(Some(0));
            let next =
                open.iter().enumerate().find_map(|(at, (_, rate))| Some((at, degree(rate, &of)?)));
            let Some((at, lower)) = next else { break };
            let (x, rate) = open.remove(at);
            solvable.push((space.position(&x)?, Quantity::new(&rate, space)?));
            degrees.insert(x, Some(lower.saturating_add(1)));
        }
        let domain = Condition::new(domain, true, space, false);
        let size: u64 = equations.iter().map(|(_, rate)| rate.extent().size).sum();
        Some(Flow {
            integrator: Integrator::new(equations, space)?,
            cost: 1 + size / 20 + domain.cost() / 100,
            domain,
            evolving: equations.iter().map(|(x, _)| space.position(x)).collect::<Option<_>>()?,
            solvable,
            degrees,
        })
    }

    fn moves(&self, comparison: &Comparison) -> bool {
        comparison.gap.variables.iter().any(|x| self.evolving.contains(x))
    }

    fn allows(&self, point: &[f64]) -> bool {
        self.domain.holds_if(&|it| {
            it.holds_up_to_rounding(
                it.gap.tape.measure(|x| dlcert_numeric::Measured::exactly(point[x])),
            )
        })
    }

    /// `width` is a first guess for a step. `next` is what the run tests after the flow.
    pub fn run<'f>(
        &'f self,
        start: &State,
        mut width: f64,
        next: Option<&'f Condition>,
        meter: &Meter,
    ) -> Trajectory<'f> {
        let mut after = start.clone();
        self.evolving.iter().for_each(|x| after.scales[*x] = Some(start.scales[*x].unwrap_or(0.0)));
        for (x, rate) in &self.solvable {
            if start.scales[*x].is_none() && rate.is_exact(&after) {
                after.scales[*x] = None;
            }
        }
        let samples = vec![(0.0, start.values.clone())];
        let peaks = vec![start.values.iter().map(|it| it.abs()).collect()];
        let mut path = Trajectory { flow: self, samples, peaks, scales: after.scales, event: None };
        let mut marks = next.map_or(Vec::new(), Condition::comparisons);
        marks.retain(|it| it.relation == Relation::Eq && self.moves(it));
        let mut retries = 3;
        for _ in 0..MOST_STEPS {
            let (now, from) = &path.samples[path.samples.len() - 1];
            let later = rounded(now + width, width / 4.0);
            let (point, error) = self.integrator.step(from, later - now);
            if meter.spend(self.cost).is_none() || later > LONGEST_TIME || later <= *now {
                break;
            }
            if error > STEP_ERROR {
                width /= 3.0;
                continue;
            }
            if self.evolving.iter().any(|x| point[*x].abs() > LARGEST_VALUE) {
                break;
            }
            let is_outside = !self.allows(&point);
            let event = path.event_before(later, &point, &marks, is_outside, meter);
            if is_outside && event.is_none_or(|(_, time)| time == 0.0) && retries > 0 {
                // It may leave a boundary and come back to it within one step.
                (width, retries) = (width / 10.0, retries - 1);
                continue;
            }
            if is_outside || event.is_some() {
                path.event = event;
                break;
            }
            let peaks = path.peaks[path.peaks.len() - 1].iter().zip(&point);
            path.peaks.push(peaks.map(|(peak, value)| peak.max(value.abs())).collect());
            path.samples.push((later, point));
            width *= (0.8 * libm::pow(STEP_ERROR / error, 0.2)).min(2.5);
        }
        path
    }
}

impl<'f> Trajectory<'f> {
    fn sample_before(&self, time: f64) -> usize {
        self.samples.partition_point(|it| it.0 <= time).max(1) - 1
    }

    fn point_at(&self, time: f64) -> Point {
        let (earlier, from) = &self.samples[self.sample_before(time)];
        if time == *earlier {
            from.clone()
        } else {
            self.flow.integrator.step(from, time - earlier).0
        }
    }

    /// The first time before a new sample at which a mark is met or the domain ends.
    fn event_before(
        &self,
        later: f64,
        point: &[f64],
        marks: &[&'f Comparison],
        is_outside: bool,
        meter: &Meter,
    ) -> Option<(&'f Comparison, f64)> {
        let (now, from) = self.samples.last()?;
        let boundaries = if is_outside { self.flow.domain.comparisons() } else { Vec::new() };
        let candidates =
            boundaries.iter().map(|it| (*it, true)).chain(marks.iter().map(|it| (*it, false)));
        let crossings =
            candidates.filter(|(it, _)| self.flow.moves(it)).filter_map(|(it, is_boundary)| {
                let ((before, size), after) =
                    (it.gap.tape.value_and_size(from), it.gap.tape.value(point));
                let is_on = before.abs() <= 1e-12 * size;
                let gap = |time| {
                    let _ = meter.spend(self.flow.cost);
                    it.gap.tape.value(&self.point_at(time))
                };
                let time = match is_on {
                    true if is_boundary && after < 0.0 || !is_boundary && *now > 0.0 => *now,
                    false if before * after <= 0.0 => {
                        zero_between(gap, (*now, before), (later, after))
                    }
                    _ => return None,
                };
                let ends =
                    !is_boundary || !self.flow.allows(&self.point_at(time + (later - time) * 1e-3));
                ends.then_some((it, time))
            });
        crossings.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The longest time for which the flow can run.
    pub fn duration(&self) -> f64 {
        self.event.map_or(self.samples[self.samples.len() - 1].0, |(_, time)| time)
    }

    /// The state after a positive time.
    pub fn state_at(&self, time: f64, meter: &Meter) -> State {
        let _ = meter.spend(self.flow.cost / 2);
        let peaks = &self.peaks[self.sample_before(time)];
        let scales =
            self.scales.iter().zip(peaks).map(|(scale, peak)| scale.map(|it| it.max(*peak)));
        self.without_dust(State { values: self.point_at(time), scales: scales.collect() }, time)
    }

    /// An exact value that has come down to zero is zero.
    fn without_dust(&self, mut state: State, time: f64) -> State {
        for x in self.flow.evolving.iter().filter(|x| state.scales[**x].is_none()) {
            if state.values[*x].abs() < 1e-10 * self.peaks[self.sample_before(time)][*x] {
                state.values[*x] = 0.0;
            }
        }
        state
    }

    /// Whether the time of the event is rational, so that a proof has it exactly.
    pub fn is_event_exact(&self) -> bool {
        self.event.is_some_and(|(it, _)| {
            let of = |x: &Name| self.flow.degrees.get(x).copied().unwrap_or(Some(0));
            it.gap.variables.iter().all(|x| self.scales[*x].is_none())
                && [&it.larger, &it.smaller]
                    .iter()
                    .all(|side| degree(side, &of).is_some_and(|it| it <= 1))
        })
    }

    /// Whether the domain holds at the event itself.
    pub fn has_end(&self) -> bool {
        self.event.is_some_and(|(it, _)| it.relation != Relation::Gt)
    }

    /// The end of the flow at its event, if the domain has that.
    pub fn at_event(&self, meter: &Meter) -> Option<(Choice, State)> {
        let (comparison, time) = self.event.filter(|(_, time)| *time > 0.0)?;
        let mut state = self.state_at(time, meter);
        if !self.is_event_exact() {
            for x in &self.flow.evolving {
                state.scales[*x] = state.scales[*x].or(Some(self.samples[0].1[*x].abs()));
            }
            // The proof keeps the equation, which is as good as exact values for most tests.
            comparison.gap.variables.iter().for_each(|x| state.scales[*x] = None);
            state = self.without_dust(state, time);
        }
        let (_, earlier) = self.samples.iter().rfind(|it| it.0 < time)?;
        let (larger, smaller) = (comparison.larger.clone(), comparison.smaller.clone());
        let choice = match comparison.gap.tape.value(earlier) >= 0.0 {
            true => Choice::Until(larger, smaller, time),
            false => Choice::Until(smaller, larger, time),
        };
        self.flow.allows(&state.values).then_some((choice, state))
    }
}
