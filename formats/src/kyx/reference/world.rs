//! Numbers and objects are the integers modulo 3, and flows and loops take at most two steps.
//! That is not dL, but it is compositional, so it shows any name that means the wrong thing.

use dlcheck::syntax::Relation;
use std::collections::BTreeMap;

pub type Value = u8;
pub const VALUES: [Value; 3] = [0, 1, 2];

/// A variable, or a function with an object.
pub type Place = (String, Option<Value>);
pub type Changes = Vec<(Place, Value)>;

pub fn variable(name: &str) -> Place {
    (name.into(), None)
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct State {
    seed: u64,
    written: BTreeMap<Place, Value>,
}

impl State {
    pub fn new(seed: u64) -> State {
        State { seed, written: BTreeMap::new() }
    }

    pub fn get(&self, place: &Place) -> Value {
        self.written.get(place).copied().unwrap_or_else(|| {
            let bytes = place.0.bytes().chain(place.1);
            let seed = bytes.fold(self.seed, |seed, byte| seed.wrapping_mul(257) + u64::from(byte));
            fastrand::Rng::with_seed(seed).u8(..3)
        })
    }

    pub fn with(&self, changes: Changes) -> State {
        let mut next = self.clone();
        next.written.extend(changes);
        next
    }
}

/// Every way to give these places values.
pub fn valuations(places: &[Place]) -> Vec<Changes> {
    places.iter().fold(vec![Vec::new()], |all, place| {
        let extended = |some: &Changes, value| [&some[..], &[(place.clone(), value)]].concat();
        all.iter().flat_map(|some| VALUES.map(|value| extended(some, value))).collect()
    })
}

pub fn compare(relation: Relation, a: Value, b: Value) -> bool {
    match relation {
        Relation::Eq => a == b,
        Relation::Ne => a != b,
        Relation::Lt => a < b,
        Relation::Le => a <= b,
        Relation::Gt => a > b,
        Relation::Ge => a >= b,
    }
}

/// Up to two steps.
pub fn repeat<S: Clone + Ord>(start: &S, step: impl Fn(&S) -> Vec<S>) -> Vec<S> {
    let once = distinct(step(start));
    distinct(once.iter().flat_map(step).chain(once.clone()).chain([start.clone()]).collect())
}

/// What Angel is to reach.
pub type Goal<'a, S> = &'a dyn Fn(&S) -> bool;

/// Whether she gets there in up to two rounds, each of which she may leave out.
pub fn wins_loop<S>(start: &S, goal: Goal<S>, round: impl Fn(&S, Goal<S>) -> bool) -> bool {
    goal(start) || round(start, &|next| goal(next) || round(next, goal))
}

/// Up to two steps through states that have a next one, which is to say within the domain.
pub fn evolve<S: Clone + Ord>(start: &S, step: impl Fn(&S) -> Vec<S>) -> Vec<S> {
    repeat(start, &step).into_iter().filter(|state| !step(state).is_empty()).collect()
}

pub fn distinct<S: Ord>(mut states: Vec<S>) -> Vec<S> {
    states.sort();
    states.dedup();
    states
}
