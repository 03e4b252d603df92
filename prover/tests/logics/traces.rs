//! DAL, dTL and PdTL, on all traces from one state. Flows take one unit of time at integer rates, and
//! atoms are linear, so a grid of moments sees all that happens.

use crate::{Tally, Verdict, pick, seeds, verdict};
use fastrand::Rng;

/// Coordinates are counted in parts of this size. An atom changes its truth only at multiples of 2.
const GRID: i64 = 24;
type Point = [i64; 2];

/// `a*x + b*y + c` compared with 0.
struct Atom([i64; 3], &'static str);

struct Condition([Atom; 2], &'static str);

impl Condition {
    fn random(rng: &mut Rng) -> Condition {
        let mut atom = || Atom([0; 3].map(|_| rng.i64(-1..=1)), pick(rng, &["<", "<=", "!=", "<"]));
        Condition([atom(), atom()], pick(rng, &["&", "|", "|"]))
    }

    fn text(&self) -> String {
        let each = self.0.iter().map(|Atom([a, b, c], is)| format!("({a})*x+({b})*y+({c}){is}0"));
        format!("({})", each.collect::<Vec<_>>().join(self.1))
    }

    fn holds_in_parts(&self, [x, y]: Point, parts: i64) -> bool {
        let [p, q] = [0, 1].map(|n| match (&self.0[n], self.0[n].0) {
            (Atom(_, "<"), [a, b, c]) => a * x + b * y + c * parts < 0,
            (Atom(_, "<="), [a, b, c]) => a * x + b * y + c * parts <= 0,
            (_, [a, b, c]) => a * x + b * y + c * parts != 0,
        });
        if self.1 == "&" { p && q } else { p || q }
    }

    fn holds(&self, point: Point) -> bool {
        self.holds_in_parts(point, GRID)
    }

    fn holds_nearby(&self, [x, y]: Point) -> bool {
        (-2..=2)
            .any(|dx| (-2..=2).any(|dy| self.holds_in_parts([9 * x + dx, 9 * y + dy], 9 * GRID)))
    }
}

/// The text of a flow of one unit of time or of a jump, and the states that it passes.
fn step(rng: &mut Rng, [x, y]: Point) -> (String, Vec<Point>) {
    let (a, b) = (rng.i64(-1..=1), rng.i64(-1..=1));
    match rng.u8(..4) {
        0 => (format!("{{x:=y+({a}), y:=x}}"), vec![[y + a * GRID, x]]),
        1 => (format!("x:=({a})-y;"), vec![[a * GRID - y, y]]),
        _ => {
            let text = format!("t:=0; {{x'={a}, y'={b}, t'=1 & t<=1}} ?t=1;");
            (text, (0..=GRID).map(|t| [x + a * t, y + b * t]).collect())
        }
    }
}

/// A statement about a program of two steps from the origin, and whether it is true.
fn temporal(rng: &mut Rng, is_physical: bool) -> (String, bool) {
    let (first, mut passed) = step(rng, [0, 0]);
    let (second, more) = step(rng, passed[passed.len() - 1]);
    let (p, pieces) = (Condition::random(rng), [vec![[0, 0]], passed.clone(), more.clone()]);
    passed = pieces.concat();
    let almost = |piece: &Vec<Point>| match piece.as_slice() {
        [point] => p.holds_nearby(*point),
        moments => moments.iter().skip(1).step_by(2).all(|it| p.holds(*it)),
    };
    let (modality, truth) = match rng.u8(..3) {
        _ if is_physical => ("[A]\\almostalways", pieces.iter().all(almost)),
        0 => ("<A>\\always", passed.iter().all(|it| p.holds(*it))),
        1 => ("[A]\\eventually", passed.iter().any(|it| p.holds(*it))),
        _ => (
            "[A]\\eventually [{x:=y, y:=x}]\\always",
            passed.iter().any(|[x, y]| p.holds([*x, *y]) && p.holds([*y, *x])),
        ),
    };
    (format!("{} {}", modality.replace('A', &format!("{first} {second}")), p.text()), truth)
}

/// A disjunctive jump, and then a flow with two ranges of rates, under a bound on `x`.
fn algebraic(rng: &mut Rng) -> (String, bool) {
    let ([a, b, low, other], c) = ([0; 4].map(|_| rng.i64(-2..=2)), rng.i64(-3..=4));
    let jump = format!("{{(x:={a}, y:=1) | (x:={b} & y<=0)}}");
    let flow = format!("{{({low}<=x'<={}, t'=1 & t<=1) | (x'={other}, t'=1 & t<=1)}}", low + 1);
    let (least, most) = (a.min(b) + low.min(other), a.max(b) + (low + 1).max(other));
    match rng.bool() {
        true => (format!("[{jump} t:=0; {flow} ?t=1;]x<={c}"), most <= c),
        false => (format!("<{jump} t:=0; {flow} ?t=1;>x<={c}"), least <= c),
    }
}

fn compare(usual: u64, generate: fn(&mut Rng) -> (String, bool)) {
    let mut tally = Tally::default();
    for seed in seeds(usual) {
        let (text, truth) = generate(&mut Rng::with_seed(seed));
        let (sign, truth) = if seed % 3 == 0 { ("!", !truth) } else { ("", truth) };
        let text = format!("x=0 & y=0 -> {sign}{text}");
        let found = verdict(&text);
        tally.count(&found);
        match found {
            Verdict::Proved => assert!(truth, "proved: {text}"),
            Verdict::Refuted(_) => assert!(!truth, "refuted: {text}"),
            Verdict::Unknown => {}
        }
    }
    tally.is_telling();
}

#[test]
fn dal_agrees_with_the_extreme_runs() {
    compare(24, algebraic);
}

#[test]
fn dtl_agrees_with_the_traces() {
    compare(40, |rng| temporal(rng, false));
}

#[test]
fn pdtl_agrees_with_the_traces() {
    compare(30, |rng| temporal(rng, true));
}
