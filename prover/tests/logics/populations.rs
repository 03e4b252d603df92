//! QdL, on finite populations.

use crate::{Tally, Verdict, pick, seeds, verdict};
use dlcert_algebra::{Atoms, Meter, Rational};
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// Uncreated objects, of which no model here can tell that there are only so few.
const RESERVE: usize = 3;
const STATES: usize = 12;

/// The value of each function at its objects, which are numbered from 0.
type State = BTreeMap<(&'static str, Vec<usize>), Rational>;

#[derive(Clone)]
struct World {
    size: usize,
    state: State,
    objects: BTreeMap<String, usize>,
}

impl World {
    fn each(&self, i: &str) -> Vec<World> {
        let with = |k| {
            let mut world = self.clone();
            world.objects.insert(i.into(), k);
            world
        };
        (0..self.size).map(with).collect()
    }

    fn get(&self, f: &'static str, at: &[usize]) -> Rational {
        self.state.get(&(f, at.to_vec())).cloned().unwrap_or_default()
    }

    fn leader(&self, of: usize) -> usize {
        (0..self.size).find(|k| Rational::from(k + 1) == self.get("l", &[of])).unwrap_or(0)
    }

    fn with(&self, state: State) -> World {
        World { state, ..self.clone() }
    }
}

/// A piece of syntax, and what it means.
struct Both<V>(String, Rc<dyn Fn(&World) -> V>);

fn both<V>(text: String, meaning: impl Fn(&World) -> V + 'static) -> Both<V> {
    Both(text, Rc::new(meaning))
}

struct Generator {
    rng: Rng,
    scope: Vec<String>,
    has_leaders: bool,
    creates: bool,
}

impl Generator {
    fn under<V>(&mut self, build: impl FnOnce(&mut Self) -> V) -> (String, V) {
        self.scope.push(["i", "j", "k", "m", "n", "o", "p", "q"][self.scope.len()].into());
        let built = build(self);
        (self.scope.pop().unwrap(), built)
    }

    fn object(&mut self) -> Both<usize> {
        let i = pick(&mut self.rng, &self.scope);
        match self.has_leaders && self.rng.bool() {
            true => both(format!("l({i})"), move |w| w.leader(w.objects[&i])),
            false => both(i.clone(), move |w| w.objects[&i]),
        }
    }

    fn term(&mut self) -> Both<Rational> {
        match self.rng.u8(..if self.scope.is_empty() { 2 } else { 9 }) {
            0 => both("y".into(), |w| w.get("y", &[])),
            1 => {
                let n = self.rng.u32(..2);
                both(n.to_string(), move |_| n.into())
            }
            2 if !self.creates => {
                let (Both(s, i), Both(t, j)) = (self.object(), self.object());
                both(format!("d({s},{t})"), move |w| w.get("d", &[i(w), j(w)]))
            }
            n => {
                let (f, Both(s, i)) =
                    (if n < 5 && self.creates { "E" } else { "x" }, self.object());
                both(format!("{f}({s})"), move |w| w.get(f, &[i(w)]))
            }
        }
    }

    fn formula(&mut self, depth: u8) -> Both<bool> {
        let choice = self.rng.u8(..10);
        match choice {
            0 if depth == 0 && !self.scope.is_empty() => {
                let (Both(s, i), Both(t, j)) = (self.object(), self.object());
                both(format!("{s}={t}"), move |w| i(w) == j(w))
            }
            _ if depth == 0 => {
                let (Both(s, a), Both(t, b), is_equation) = (self.term(), self.term(), choice < 4);
                let text = format!("{s}{}{t}", if is_equation { "=" } else { "<=" });
                both(text, move |w| if is_equation { a(w) == b(w) } else { a(w) <= b(w) })
            }
            0..6 if self.scope.len() < 2 => {
                let (i, Both(text, p)) = self.under(|it| it.formula(depth - 1));
                let (word, is_all) = pick(&mut self.rng, &[("forall", true), ("exists", false)]);
                let text = format!("\\{word} {i}:C ({text})");
                both(text, move |w| w.each(&i).iter().any(|it| p(it) != is_all) != is_all)
            }
            0..8 => {
                let (Both(s, p), Both(t, q)) = (self.formula(depth - 1), self.formula(0));
                match choice % 3 {
                    0 => both(format!("({s}) -> ({t})"), move |w| !p(w) || q(w)),
                    1 => both(format!("({t}) & ({s})"), move |w| p(w) && q(w)),
                    _ => both(format!("({t}) | !({s})"), move |w| !p(w) || q(w)),
                }
            }
            _ => self.modality(0, depth - 1),
        }
    }

    fn modality(&mut self, program_depth: u8, depth: u8) -> Both<bool> {
        let (Both(s, a), Both(t, p)) = (self.program(program_depth), self.formula(depth));
        let is_box = self.rng.bool();
        let text = if is_box { format!("[{s}]({t})") } else { format!("<{s}>({t})") };
        both(text, move |w| a(w).into_iter().any(|end| p(&w.with(end)) != is_box) != is_box)
    }

    fn program(&mut self, depth: u8) -> Both<BTreeSet<State>> {
        let then = |w: &World, ends: BTreeSet<State>, b: &dyn Fn(&World) -> BTreeSet<State>| {
            ends.into_iter().flat_map(|it| b(&w.with(it))).collect::<BTreeSet<_>>()
        };
        match self.rng.u8(if depth == 0 { 0..6 } else { 3..10 }) {
            0 => {
                let Both(s, q) = self.formula(u8::from(self.scope.len() < 2));
                both(format!("?{s};"), move |w| q(w).then(|| w.state.clone()).into_iter().collect())
            }
            1 | 2 => {
                let (i, (Both(s, place), Both(t, e))) = self.under(|it| (it.object(), it.term()));
                both(format!("\\forall {i}:C x({s}):={t};"), move |w| {
                    let written = |ends: BTreeSet<State>, k| {
                        let writers = w.each(&i).into_iter().filter(|it| place(it) == k);
                        let values: BTreeSet<Rational> = writers.map(|it| e(&it)).collect();
                        let set =
                            |v: Rational| ends.iter().map(move |it| with(it, "x", &[k], v.clone()));
                        if values.is_empty() {
                            ends
                        } else {
                            values.into_iter().flat_map(set).collect()
                        }
                    };
                    (0..w.size).fold(BTreeSet::from([w.state.clone()]), written)
                })
            }
            3 => {
                let (i, Both(t, e)) = self.under(|it| it.term());
                let text = format!("\\forall {i}:C y:={t};");
                both(text, move |w| {
                    w.each(&i).iter().map(|it| with(&w.state, "y", &[], e(it))).collect()
                })
            }
            4 => {
                let (creates, (n, Both(t, e))) = (self.creates, self.under(|it| it.term()));
                let start = if creates { format!("?E({n})=0; E({n}):=1;") } else { String::new() };
                both(format!("\\exists {n}:C {{{start} x({n}):={t};}}"), move |w| {
                    let end = |mut it: World| {
                        let at = [it.objects[&n]];
                        if creates {
                            (it.get("E", &at) == Rational::ZERO).then_some(())?;
                            it.state = with(&it.state, "E", &at, Rational::ONE);
                        }
                        Some(with(&it.state, "x", &at, e(&it)))
                    };
                    w.each(&n).into_iter().filter_map(end).collect()
                })
            }
            5 => {
                let text = "t:=0; {\\forall z:C x(z)'=y, t'=1 & t<=1} ?t=1;";
                both(text.into(), |w| {
                    let moved =
                        |it: State, k| with(&it, "x", &[k], w.get("x", &[k]) + w.get("y", &[]));
                    BTreeSet::from([(0..w.size).fold(w.state.clone(), moved)])
                })
            }
            6 | 7 => {
                let (Both(s, a), Both(t, b)) = (self.program(0), self.program(0));
                both(format!("{s} {t}"), move |w| then(w, a(w), &*b))
            }
            8 => {
                let (Both(s, a), Both(t, b)) = (self.program(0), self.program(0));
                both(format!("{{{s}}} ++ {{{t}}}"), move |w| a(w).into_iter().chain(b(w)).collect())
            }
            _ => {
                // Without flows a loop only copies values, and without creation it ends in finitely many states.
                let Both(s, a) = self.program(0);
                if s.contains('\'') || self.creates {
                    return Both(s, a);
                }
                both(format!("{{{s}}}*"), move |w| {
                    let (mut all, mut new) = (BTreeSet::new(), BTreeSet::from([w.state.clone()]));
                    while !new.is_empty() {
                        all.extend(new.iter().cloned());
                        new = &then(w, new, &*a) - &all;
                    }
                    all
                })
            }
        }
    }
}

fn with(state: &State, f: &'static str, at: &[usize], value: Rational) -> State {
    let mut changed = state.clone();
    changed.insert((f, at.to_vec()), value);
    changed
}

fn random_world(rng: &mut Rng, reserve: usize) -> World {
    let (size, mut state) = (rng.usize(1..=3), State::new());
    state.insert(("y", Vec::new()), rng.i32(-1..=1).into());
    for k in 0..size {
        state.insert(("x", vec![k]), rng.i32(-1..=1).into());
        state.insert(("E", vec![k]), rng.i32(0..=1).into());
        state.insert(("l", vec![k]), rng.usize(1..=size).into());
        state.extend((0..size).map(|j| (("d", vec![k, j]), rng.i32(-1..=1).into())));
    }
    World { size: size + reserve, state, objects: BTreeMap::new() }
}

/// The population and the state that a refutation names.
fn refuting_world(refutation: &dlcheck::Verified, reserve: usize) -> World {
    let meter = Meter::new(std::time::Duration::from_secs(3600), Default::default());
    let mut state = State::new();
    for (name, value) in refutation.counterexample() {
        let (stem, index) = name.as_str().split_once('_').unwrap_or((name.as_str(), ""));
        let at: Option<Vec<usize>> =
            index.chars().map(|it| Some(it.to_digit(10)? as usize - 1)).collect();
        let value = Atoms::default().expand(value, &meter).unwrap().as_constant().unwrap();
        let f = ["x", "y", "l", "d", "E"].into_iter().find(|f| *f == stem);
        state.extend(f.zip(at).map(|place| (place, value)));
    }
    World { size: refutation.certificate().advice.len() + reserve, state, objects: BTreeMap::new() }
}

#[test]
fn verdicts_agree_with_finite_populations() {
    let mut tally = Tally::default();
    for seed in seeds(120) {
        let (has_leaders, creates) = (seed % 3 == 1, seed % 3 == 2);
        let mut it =
            Generator { rng: Rng::with_seed(seed), scope: Vec::new(), has_leaders, creates };
        let (Both(s, assumed), Both(t, goal)) = (it.formula(2), it.modality(1, 2));
        let sorts = if has_leaders { "\\values l:C " } else { "" };
        let text = format!("{sorts}(\\forall z:C z=z & ({s}) -> {t})");
        let (found, reserve) = (verdict(&text), if text.contains("E(") { RESERVE } else { 0 });
        let holds = |world: &World| !assumed(world) || goal(world);
        tally.count(&found);
        match found {
            Verdict::Proved => {
                assert!(
                    (0..STATES).all(|_| holds(&random_world(&mut it.rng, reserve))),
                    "proved: {text}"
                );
            }
            Verdict::Refuted(why) => {
                assert!(!holds(&refuting_world(&why, reserve)), "refuted: {text}")
            }
            Verdict::Unknown => {}
        }
    }
    tally.is_telling();
}
