//! What the checker prints as a statement reads back as the same formula.

use dlcert_formats::{parse_formula, read_archive};
use dlcheck::syntax::{
    Builtin, Decimal, Formula, FormulaKind as F, Name, Program, ProgramForm as P, Relation, Term,
    TermKind as T,
};
use dlcheck::{Limit, Limits};

/// Some are words of the archive language or of other readers.
const NAMES: &[&str] =
    &["x", "y", "x_", "x_0", "x__1", "R", "e", "old", "sqrt", "import", "Title", "abs_1"];

struct Random(fastrand::Rng);

impl Random {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.0.usize(..choices.len())]
    }

    fn name(&mut self) -> Name {
        Name::new(self.pick(NAMES)).unwrap()
    }

    fn terms(&mut self, least: usize, depth: u32) -> Vec<Term> {
        (0..self.0.usize(least..3)).map(|_| self.term(depth)).collect()
    }

    fn term(&mut self, depth: u32) -> Term {
        let below = depth.saturating_sub(1);
        Term::new(match self.0.u8(..if depth == 0 { 2 } else { 16 }) {
            0 => T::Var(self.name()),
            1 => T::Num(
                Decimal::new(self.pick(&["0", "1", "2", "0.05", "100000000000000000000.5"]))
                    .unwrap(),
            ),
            2 | 3 => T::Neg(self.term(below)),
            4 => T::Add(self.term(below), self.term(below)),
            5 => T::Sub(self.term(below), self.term(below)),
            6 => T::Mul(self.term(below), self.term(below)),
            7 | 8 => T::Div(self.term(below), self.term(below)),
            9 => T::Pow(self.term(below), self.0.u32(..4)),
            10 => T::Root(self.term(below), self.0.u32(2..5)),
            11 => T::Abs(self.term(below)),
            12 => T::Min(self.term(below), self.term(below)),
            13 => T::Max(self.term(below), self.term(below)),
            14 => {
                let (function, _, count) = Builtin::TABLE[self.0.usize(..Builtin::TABLE.len())];
                T::Apply(function.name(), (0..count).map(|_| self.term(below)).collect())
            }
            _ => T::Apply(self.name(), self.terms(1, below)),
        })
    }

    fn formula(&mut self, depth: u32) -> Formula {
        let below = depth.saturating_sub(1);
        Formula::new(match self.0.u8(..if depth == 0 { 5 } else { 14 }) {
            0 => F::True,
            1 => F::False,
            2 => F::Predicate(self.name(), self.terms(0, 1)),
            3 | 4 => {
                let relation = Relation::from_symbol(self.pick(&["=", "!=", "<", "<=", ">", ">="]));
                F::Compare(relation.unwrap(), self.term(3), self.term(3))
            }
            5 => F::Not(self.formula(below)),
            6 => F::And(self.formula(below), self.formula(below)),
            7 => F::Or(self.formula(below), self.formula(below)),
            8 => F::Imply(self.formula(below), self.formula(below)),
            9 => F::Equiv(self.formula(below), self.formula(below)),
            10 => F::Forall(self.name(), self.formula(below)),
            11 => F::Exists(self.name(), self.formula(below)),
            12 => F::Box(self.program(below), self.formula(below)),
            _ => F::Diamond(self.program(below), self.formula(below)),
        })
    }

    fn program(&mut self, depth: u32) -> Program {
        let below = depth.saturating_sub(1);
        Program::new(match self.0.u8(..if depth == 0 { 4 } else { 10 }) {
            0 => P::Assign(self.name(), self.term(2)),
            1 => P::AssignAny(self.name()),
            2 => P::Test(self.formula(below)),
            3 => {
                let names = std::collections::BTreeSet::from([self.name(), self.name()]);
                P::Ode(names.into_iter().map(|x| (x, self.term(2))).collect(), self.formula(below))
            }
            4 | 5 => P::Sequence(self.program(below), self.program(below)),
            6 | 7 => P::Choice(self.program(below), self.program(below)),
            8 => P::Dual(self.program(below)),
            _ => P::Loop(self.program(below)),
        })
    }
}

#[track_caller]
fn assert_reads_back(formula: &Formula) {
    let text = formula.to_string();
    let read = parse_formula(&text).unwrap_or_else(|error| panic!("{error}"));
    assert!(read == *formula, "{text}\nreads as\n{read}");
}

#[test]
fn random_formulas_read_back() {
    let mut random = Random(fastrand::Rng::with_seed(1));
    (0..3_000).for_each(|_| assert_reads_back(&random.formula(5)));
}

#[test]
fn the_deepest_formulas_read_back() {
    let x = Term::var(&Name::new("x").unwrap());
    let atom = x.compare_zero(Relation::Gt);
    let levels = Limits::default().get(Limit::Nesting) - 2;
    let check = move || {
        assert_reads_back(&(0..levels).fold(atom.clone(), |p, _| p.implies(&atom)));
        assert_reads_back(&(0..levels).fold(atom.clone(), |p, _| atom.iff(&p)));
        assert_reads_back(
            &(0..levels).fold(x.clone(), |e, _| x.minus(&e)).compare_zero(Relation::Gt),
        );
        assert_reads_back(
            &(0..levels).fold(x.clone(), |e, _| e.power(2)).compare_zero(Relation::Gt),
        );
    };
    let thread = std::thread::Builder::new().stack_size(Limits::default().stack_bytes());
    thread.spawn(check).unwrap().join().unwrap();
}

#[test]
fn damaged_archives_never_panic_and_still_read_back() {
    let mut random = Random(fastrand::Rng::with_seed(2));
    let mut readable = 0;
    for _ in 0..2_000 {
        let text =
            format!("Lemma \"é\" Problem {} End. Tactic dG(\"y'=1\") End. End.", random.formula(3));
        let mut bytes = text.into_bytes();
        let at = random.0.usize(..bytes.len());
        let patch =
            random.pick(&["", "\"", "/*", "{`", "(", "}", "'", ".", "-", "<", "_", "→", "End."]);
        bytes.splice(at..=at, patch.bytes());
        let entries =
            read_archive("model.kyx", &bytes).into_iter().flat_map(|archive| archive.entries);
        for problem in entries.filter_map(|entry| entry.problem.ok()) {
            let read = parse_formula(&problem.statement.to_string()).unwrap();
            assert_eq!(read.hash(), problem.statement.hash());
            readable += 1;
        }
    }
    assert!(readable > 100);
}
