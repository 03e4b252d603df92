//! The SMT-LIB reader is trusted, so Z3 reads the same random scripts.

use crate::support::{Sandbox, installed};
use fastrand::Rng;

const PROBLEMS: u64 = 240;

/// Few symbols, so that bindings often hide each other.
const REALS: [&str; 3] = ["x", "|x y|", "x.y"];
const BOOLEANS: [&str; 2] = ["p", "q!"];

struct Writer {
    random: Rng,
    /// Quantified problems stay linear, which both programs always decide.
    has_quantifiers: bool,
    has_functions: bool,
}

impl Writer {
    fn pick(&mut self, words: &[&'static str]) -> &'static str {
        words[self.random.usize(..words.len())]
    }

    fn several(&mut self, depth: u32, part: fn(&mut Writer, u32) -> String) -> String {
        (0..self.random.usize(2..4)).map(|_| part(self, depth)).collect::<Vec<_>>().join(" ")
    }

    fn number(&mut self) -> &'static str {
        self.pick(&["0.0", "1.0", "2.0", "0.5", "3.00", "(- 1.0)", "(/ 1 3)"])
    }

    fn bindings(&mut self, depth: u32) -> String {
        let (first, second) = (self.real(depth), self.real(depth));
        let symbol = self.pick(&BOOLEANS);
        format!("((x {first}) (x.y {second}) ({symbol} {}))", self.boolean(0))
    }

    fn real(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return if self.random.u8(..3) == 0 { self.number() } else { self.pick(&REALS) }.into();
        };
        match self.random.u8(..9) {
            0 | 1 => format!("({} {})", self.pick(&["+", "-"]), self.several(depth, Writer::real)),
            2 => format!("(- {})", self.real(depth)),
            3 => format!("(ite {} {} {})", self.boolean(depth), self.real(depth), self.real(0)),
            4 => format!("(let {} {})", self.bindings(0), self.real(depth)),
            5 if self.has_functions => format!("(f {} {})", self.real(depth), self.boolean(0)),
            6 if !self.has_quantifiers => format!("(* {} {})", self.real(0), self.real(0)),
            7 if !self.has_quantifiers => format!("(/ {} {})", self.real(0), self.real(0)),
            _ => format!("(/ (* {} {}) 2 3)", self.number(), self.real(depth)),
        }
    }

    fn boolean(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return match self.random.u8(..3) {
                0 => self.pick(&BOOLEANS).into(),
                _ => {
                    format!("({} {} {})", self.pick(&["<", "<=", "="]), self.real(0), self.real(0))
                }
            };
        };
        match self.random.u8(..10) {
            0..=2 => {
                let operator = self.pick(&["and", "and", "or", "=>", "xor", "=", "distinct"]);
                format!("({operator} {})", self.several(depth, Writer::boolean))
            }
            3 => format!("(not {})", self.boolean(depth)),
            4 => format!("(ite {} {} {})", self.boolean(0), self.boolean(depth), self.boolean(0)),
            5 => format!("(let {} {})", self.bindings(depth.min(1)), self.boolean(depth)),
            6 | 7 if self.has_quantifiers => {
                let (kind, x) = (self.pick(&["forall", "exists"]), self.pick(&REALS));
                format!(
                    "({kind} (({x} Real) ({} Bool)) {})",
                    self.pick(&BOOLEANS),
                    self.boolean(depth)
                )
            }
            _ => {
                let relation = self.pick(&["<", "<=", ">", ">=", "=", "distinct"]);
                format!("({relation} {})", self.several(depth.min(1), Writer::real))
            }
        }
    }
}

/// The declarations, and the rest up to the `check-sat`.
fn problem(seed: u64) -> (String, String) {
    let has_quantifiers = seed.is_multiple_of(2);
    let mut writer = Writer { random: Rng::with_seed(seed), has_quantifiers, has_functions: false };
    let reals = REALS.map(|x| format!("(declare-fun {x} () Real)")).concat();
    let declarations = reals + &BOOLEANS.map(|p| format!("(declare-const {p} Bool)")).concat();
    let mut rest = format!("(define-fun f ((x Real) (p Bool)) Real {})", writer.real(1));
    writer.has_functions = true;
    for _ in 0..2 {
        rest += &format!("(assert {})", writer.boolean(3));
    }
    (declarations, rest)
}

fn z3(sandbox: &Sandbox, script: String) -> Vec<String> {
    sandbox.write("z3.smt2", script);
    sandbox.run("z3", "-t:60000 z3.smt2").stdout.lines().map(String::from).collect()
}

#[test]
fn z3_gives_the_same_answers_and_accepts_the_models() {
    if !installed("z3") {
        return;
    }
    let (sandbox, problems) = (Sandbox::new(), Vec::from_iter((0..PROBLEMS).map(problem)));
    let script = |last: &str| {
        let text = |(declared, rest): &(String, String)| format!("{declared}{rest}{last}(reset)\n");
        problems.iter().map(text).collect::<String>()
    };
    let expected = z3(&sandbox, script("(check-sat)"));
    sandbox.write("own.smt2", script("(check-sat)(get-model)(echo \"end\")"));
    let ran = sandbox.dlcert("smt own.smt2 --timeout 300");
    let replies: Vec<_> = ran.stdout.split_terminator("\"end\"\n").collect();
    assert_eq!([expected.len(), replies.len()], [problems.len(); 2], "{expected:?}");
    let mut models = Vec::new();
    for ((reply, expected), (_, rest)) in replies.iter().zip(&expected).zip(&problems) {
        let (answer, model) = reply.split_once('\n').unwrap();
        assert!(
            answer != "unknown" && (answer == expected || expected == "unknown"),
            "{answer}: {rest}"
        );
        if answer == "sat" && !model.contains("root-of") {
            let definitions = &model.trim()[1..model.trim().len() - 1];
            models.push(format!("{definitions}{rest}(check-sat)(reset)\n"));
        }
    }
    let count = |word: &str| expected.iter().filter(|answer| *answer == word).count();
    assert!(
        count("sat").min(count("unsat")).min(models.len()) > problems.len() / 5,
        "{expected:?}"
    );
    let verdicts = z3(&sandbox, models.concat());
    assert_eq!(verdicts.len(), models.len());
    for (verdict, model) in verdicts.iter().zip(&models) {
        assert!(verdict == "sat" || verdict == "unknown", "{verdict}: {model}");
    }
}
