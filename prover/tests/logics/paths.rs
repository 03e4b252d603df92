//! SdL, on sampled paths.

use crate::{Tally, Verdict, pick, seeds, verdict};
use fastrand::Rng;

const RUNS: u32 = 3_000;
/// Over four standard errors.
const TOLERANCE: f64 = 0.04;
/// Brownian motion is sampled as a walk with steps of at most this length, which stops on the border.
const STEP: f64 = 0.25;

enum Program {
    Affine(i32, i32),
    Uniform,
    AtLeast(i32),
    Brownian(i32, i32),
    Mix(u32, Box<[Program; 2]>),
    Sequence(Box<[Program; 2]>),
}

impl Program {
    fn random(rng: &mut Rng, depth: u8) -> Program {
        let two = |rng: &mut Rng| Box::new([0, 1].map(|_| Program::random(rng, depth - 1)));
        match rng.u8(if depth == 0 { 0..6 } else { 4..10 }) {
            0 | 1 => Program::Affine(rng.i32(0..=2), rng.i32(-1..=1)),
            2 => Program::AtLeast(rng.i32(0..=1)),
            3 | 4 => Program::Uniform,
            5 => Program::Brownian(rng.i32(-2..=-1), rng.i32(1..=2)),
            6 | 7 => Program::Mix(rng.u32(1..4), two(rng)),
            _ => Program::Sequence(two(rng)),
        }
    }

    fn text(&self) -> String {
        match self {
            Program::Affine(a, b) => format!("x:={a}*x+({b});"),
            Program::Uniform => "x:=\\uniform;".into(),
            Program::AtLeast(c) => format!("?2*x>={c};"),
            Program::Brownian(low, high) => format!("{{dx = dW & {low}<x & x<{high}}}"),
            Program::Mix(n, both) => {
                format!("{{{n}/4: {} \\oplus {}/4: {}}}", both[0].text(), 4 - n, both[1].text())
            }
            Program::Sequence(both) => format!("{} {}", both[0].text(), both[1].text()),
        }
    }

    /// The last value, unless a test fails. `highest` follows the flows.
    fn run(&self, mut x: f64, highest: &mut f64, level: f64, rng: &mut Rng) -> Option<f64> {
        match self {
            Program::Affine(a, b) => Some(f64::from(*a) * x + f64::from(*b)),
            Program::Uniform => Some(rng.f64()),
            Program::AtLeast(c) => (2.0 * x >= f64::from(*c)).then_some(x),
            Program::Brownian(low, high) => loop {
                *highest = highest.max(x);
                let room = (x - f64::from(*low)).min(f64::from(*high) - x);
                if room <= 1e-9 {
                    *highest += 2e-9;
                    return Some(if room > 0.0 { x.round() } else { x });
                }
                // A step that ends on the level cannot pass it unseen.
                let to_level = if level - x > 1e-9 { level - x } else { STEP };
                x += room.min(STEP).min(to_level) * if rng.bool() { 1.0 } else { -1.0 };
            },
            Program::Mix(n, both) => {
                both[usize::from(rng.u32(..4) >= *n)].run(x, highest, level, rng)
            }
            Program::Sequence(both) => {
                let between = both[0].run(x, highest, level, rng)?;
                both[1].run(between, highest, level, rng)
            }
        }
    }
}

#[test]
fn verdicts_agree_with_sampled_paths() {
    let mut tally = Tally::default();
    for seed in seeds(50) {
        let rng = &mut Rng::with_seed(seed);
        let (program, level) = (Program::random(rng, 1), pick(rng, &[0.5, 1.0]));
        let reaches = |_: &u32| {
            let mut highest = f64::MIN;
            let last = program.run(0.0, &mut highest, level, rng).unwrap_or(0.0);
            highest.max(last) >= level
        };
        let frequency = (0..RUNS).filter(reaches).count() as f64 / f64::from(RUNS);
        // A bound close to the truth, on either side of it.
        let bound = (frequency + pick(rng, &[-2.0, 2.0]) * TOLERANCE).clamp(0.0, 1.0);
        let relation = pick(rng, &["<=", ">=", "<", ">"]);
        let text = format!("x=0 -> \\Pr(<{}>x >= {level}) {relation} {bound:.2}", program.text());
        let excess = if relation.starts_with('<') { frequency - bound } else { bound - frequency };
        let found = verdict(&text);
        tally.count(&found);
        match found {
            Verdict::Proved => assert!(excess < TOLERANCE, "proved, at {frequency}: {text}"),
            Verdict::Refuted(_) => assert!(excess > -TOLERANCE, "refuted, at {frequency}: {text}"),
            Verdict::Unknown => {}
        }
    }
    tally.is_telling();
}
