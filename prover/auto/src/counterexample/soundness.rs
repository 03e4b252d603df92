//! Random statements, judged both by the prover and by an interpreter that shares no code with it.

use super::refute;
use crate::prove_formula;
use dashu_base::Abs;
use dlcert_algebra::Rational;
use dlcert_algebra::{MILLISECOND, Meter};
use dlcert_formats::{Hints, certificate_text, parse_formula};
use dlcheck::certificate::Claim;
use fastrand::Rng;
use std::rc::Rc;

const NAMES: [&str; 3] = ["x", "y", "z"];

type State = [Rational; 3];

/// A piece of syntax as text, and what it means.
struct Sample<T>(String, Rc<dyn Fn(&State) -> T>);

fn sample<T>(text: String, meaning: impl Fn(&State) -> T + 'static) -> Sample<T> {
    Sample(text, Rc::new(meaning))
}

fn half(n: i32) -> Rational {
    Rational::from(n) / Rational::from(2)
}

fn term(random: &mut Rng, depth: u32) -> Sample<Rational> {
    if depth == 0 || random.u8(..3) == 0 {
        let (at, n) = (random.usize(..5), random.i32(-2..=2));
        return match NAMES.get(at) {
            Some(name) => sample(name.to_string(), move |state| state[at].clone()),
            None => sample(format!("({n})"), move |_| n.into()),
        };
    }
    let (Sample(s, a), Sample(t, b)) = (term(random, depth - 1), term(random, depth - 1));
    match random.u8(..8) {
        0 | 1 => sample(format!("({s}+{t})"), move |state| a(state) + b(state)),
        2 | 3 => sample(format!("({s}-{t})"), move |state| a(state) - b(state)),
        4 => sample(format!("({s}*{t})"), move |state| a(state) * b(state)),
        5 => sample(format!("abs({s})"), move |state| a(state).abs()),
        6 => sample(format!("max({s},{t})"), move |state| a(state).max(b(state))),
        _ => sample(format!("({s}/(1+{t}^2))"), move |state| {
            a(state) / (Rational::ONE + b(state).pow(2))
        }),
    }
}

fn condition(random: &mut Rng, depth: u32) -> Sample<bool> {
    if depth > 0 && random.bool() {
        let (Sample(s, p), Sample(t, q)) =
            (condition(random, depth - 1), condition(random, depth - 1));
        return match random.bool() {
            true => sample(format!("({s} & {t})"), move |state| p(state) && q(state)),
            false => sample(format!("({s} | {t})"), move |state| p(state) || q(state)),
        };
    }
    let (Sample(s, a), Sample(t, b)) = (term(random, 1), term(random, 1));
    match random.u8(..6) {
        0 => sample(format!("{s}={t}"), move |state| a(state) == b(state)),
        1 => sample(format!("{s}!={t}"), move |state| a(state) != b(state)),
        2 | 3 => sample(format!("{s}>{t}"), move |state| a(state) > b(state)),
        _ => sample(format!("{s}<={t}"), move |state| a(state) <= b(state)),
    }
}

fn with(state: &State, at: usize, value: Rational) -> State {
    let mut next = state.clone();
    next[at] = value;
    next
}

/// Its meaning is some of the states in which it can end.
fn program(random: &mut Rng, depth: u32) -> Sample<Vec<State>> {
    let at = random.usize(..3);
    match random.u8(if depth == 0 { 0..5 } else { 2..10 }) {
        0..=1 => {
            let Sample(text, value) = term(random, 2);
            sample(format!("{}:={text};", NAMES[at]), move |state| {
                vec![with(state, at, value(state))]
            })
        }
        2 => sample(format!("{}:=*;", NAMES[at]), move |state| {
            [-5, 0, 1, 4].map(|n| with(state, at, half(n))).into()
        }),
        3 => {
            let Sample(text, holds) = condition(random, 0);
            sample(format!("?({text});"), move |state| {
                holds(state).then(|| state.clone()).into_iter().collect()
            })
        }
        4 => flow(random.i32(-2..=2), random.i32(-2..=0)),
        9 => {
            let Sample(text, body) = program(random, depth - 1);
            sample(format!("{{{text}}}*"), move |state| {
                let once = body(state);
                let twice = once.iter().take(4).flat_map(|next| body(next)).collect();
                [vec![state.clone()], once, twice].concat()
            })
        }
        kind => {
            let (Sample(s, a), Sample(t, b)) =
                (program(random, depth - 1), program(random, depth - 1));
            match kind {
                5 => sample(format!("{{{s} ++ {t}}}"), move |state| [a(state), b(state)].concat()),
                _ => sample(format!("{{{s} {t}}}"), move |state| {
                    a(state).iter().flat_map(|next| b(next)).collect()
                }),
            }
        }
    }
}

/// The domain is linear in time, so it holds all the way if it does at both ends.
fn flow(push: i32, least: i32) -> Sample<Vec<State>> {
    sample(format!("{{x'=y, y'={push} & y>={least}}}"), move |state| {
        let after = |t: Rational| {
            let [x, y, z] = state.clone();
            [x + &y * &t + half(push) * t.pow(2), y + Rational::from(push) * t, z]
        };
        let inside = |state: &State| state[1] >= least.into();
        [0, 1, 2, 7]
            .map(half)
            .map(after)
            .into_iter()
            .filter(|end| inside(state) && inside(end))
            .collect()
    })
}

/// Its meaning is whether the runs that were tried from the state all end well.
fn statement(random: &mut Rng) -> Sample<bool> {
    let (Sample(s, before), Sample(t, after)) = (condition(random, 1), condition(random, 1));
    let (t, after) = if random.bool() { (s.clone(), before.clone()) } else { (t, after) };
    let Sample(text, runs) = program(random, 2);
    sample(format!("{s} -> [{text}]({t})"), move |state| {
        !before(state) || runs(state).iter().all(|end| after(end))
    })
}

#[test]
fn no_statement_is_proved_that_exact_execution_falsifies() {
    let (mut proved, mut refuted, mut falsified, mut missed) = (0, 0, 0, Vec::new());
    let values = [-4, -1, 0, 2, 3].map(half);
    for seed in 0..200 {
        let Sample(text, survives) = statement(&mut Rng::with_seed(seed));
        let formula = parse_formula(&text).unwrap();
        let is_false =
            (0..125).any(|n| !survives(&[n % 5, n / 5 % 5, n / 25].map(|at| values[at].clone())));
        let meter = Meter::new(std::time::Duration::MAX, Default::default());
        let proof = meter
            .within(40 * MILLISECOND, || prove_formula(&formula, &Hints::default(), &meter))
            .ok();
        let refutation =
            meter.within(60 * MILLISECOND, || refute(&formula, &meter)).map(|found| found.0);
        assert!(proof.is_none() || (!is_false && refutation.is_none()), "{text}");
        for (claim, proof) in [(Claim::Proves, &proof), (Claim::Refutes, &refutation)] {
            let Some(proof) = proof else { continue };
            let certificate = certificate_text("random", claim, &formula, proof);
            assert!(dlcheck::check(certificate.as_bytes(), &Default::default()).is_ok(), "{text}");
        }
        proved += usize::from(proof.is_some());
        refuted += usize::from(refutation.is_some());
        falsified += usize::from(is_false);
        missed.extend((is_false && refutation.is_none()).then_some(text));
    }
    assert!(proved >= 40 && refuted >= 60, "{proved} proved, {refuted} refuted");
    assert!(missed.len() * 30 <= falsified, "not refuted: {missed:#?}");
}
