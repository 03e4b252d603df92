//! DAL and dTL: Coq reduces a statement to the same obligation as dlcheck, and so proves it.

use crate::folder::has_coq;
use crate::proofs::{by_false, formula, term};
use crate::random::{Random, name};
use crate::support::Sandbox;
use dlcert_formats::{Proof, extended_certificate_text};
use dlcheck::Rule;
use dlcheck::certificate::Claim;
use dlcheck::logics::{Extended, Logic, Part, Tree};
use dlcheck::record::Field::{self, List, Word};
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::{Formula, Program, ProgramForm, Term};
use dlcheck::{Budget, Limits};

const STATEMENTS: usize = 25;

/// Makes random statements of a logic, and gathers advice for their programs.
struct Author {
    random: Random,
    logic: Logic,
    advice: Vec<Tree>,
}

fn text(word: &str) -> Part {
    Field::text(&word)
}

impl Author {
    fn node(&self, word: &'static str, parts: &[Part]) -> Part {
        self.logic.node(&[&[Word(word)], parts].concat(), &Limits::default()).unwrap()
    }

    /// Gives no advice, one piece or two.
    fn advise(&mut self, word: &'static str, key: &Part, make: impl Fn(&mut Self) -> Vec<Part>) {
        for _ in 0..self.random.0.u8(..3) {
            let parts = [vec![key.clone()], make(self)].concat();
            let Field::Tree(tree) = self.node(word, &parts) else { unreachable!() };
            self.advice.push(tree);
        }
    }

    fn term(&mut self, choices: &[&str]) -> Part {
        Field::Term(term(self.random.one_of(choices)))
    }

    fn formula(&mut self, depth: u32) -> Part {
        if depth == 0 {
            return Field::Formula(self.random.formula(1));
        }
        let p = self.formula(depth - 1);
        let (word, parts) = match self.random.0.u8(..8) {
            0 => ("not", vec![p]),
            1 | 2 => {
                let word = self.random.one_of(&["and", "or", "imply", "equiv"]);
                (word, vec![p, self.formula(depth - 1)])
            }
            3 => (self.random.one_of(&["forall", "exists"]), vec![text("x"), p]),
            4 | 5 if self.logic == Logic::Dtl => {
                let word = self.random.one_of(&["box_always", "diamond_eventually"]);
                (word, vec![Field::Program(self.random.program(2)), p])
            }
            6 if self.logic == Logic::Dtl => {
                let word = self.random.one_of(&["box_eventually", "diamond_always"]);
                (word, vec![Field::Program(self.random.program(2)), self.formula(0)])
            }
            _ => (self.random.one_of(&["box", "diamond"]), vec![self.program(2), p]),
        };
        self.node(word, &parts)
    }

    fn program(&mut self, depth: u32) -> Part {
        if self.logic == Logic::Dtl {
            return Field::Program(self.random.program(1));
        }
        match self.random.0.u8(..if depth == 0 { 4 } else { 8 }) {
            0 => Field::Program(self.random.program(1)),
            1 => {
                let equations = vec![(name("x"), term("2*y - x/z")), (name("y"), term("1"))];
                let ode = ProgramForm::Ode(equations, self.random.formula(0));
                self.reachable(Field::Program(Program::new(ode)), &[])
            }
            2 => self.constraint("jump"),
            3 => {
                let flow = self.constraint("flow");
                self.advise("cuts", &flow, Author::cuts);
                self.reachable(flow, &["a", "b"])
            }
            4..6 => {
                let parts = [self.program(depth - 1), self.program(depth - 1)];
                let word = self.random.one_of(&["sequence", "choice"]);
                self.node(word, &parts)
            }
            _ => {
                let body = self.program(depth - 1);
                let repeated = self.node("loop", &[body]);
                self.advise("invariant", &repeated, |it| vec![it.formula(0)]);
                repeated
            }
        }
    }

    fn constraint(&mut self, word: &'static str) -> Part {
        let (first, second) = (self.term(&["y + a", "b - z*x"]), self.term(&["b", "-y - a"]));
        let domain = Field::Formula(formula("a^2 <= b").and(&self.random.formula(0)));
        let equations = List(vec![text("x"), first, text("y"), second]);
        self.node(word, &[List(vec![text("a"), text("b")]), equations, domain])
    }

    fn cuts(&mut self) -> Vec<Part> {
        let old = self.random.one_of(&[0, 2, 4]);
        let values = [text("x_0"), self.term(&["x"]), text("y_0"), self.term(&["x_0*y"])];
        let cuts = self.random.several(2, |it| {
            let cut = it.one_of(&["x >= x_0", "x*y < 1", "z/x <= y", "x/(y/x) > 0"]);
            [Field::Formula(formula(cut)), Field::Term(term(it.one_of(&["0", "1/y"])))]
        });
        vec![List(values[..old].to_vec()), List(cuts.concat())]
    }

    fn reachable(&mut self, key: Part, inputs: &[&str]) -> Part {
        let choices = |it: &mut Self| {
            List(inputs.iter().flat_map(|u| [text(u), it.term(&["1", "x", "b", "z^2"])]).collect())
        };
        self.advise("steer", &key, |it| vec![choices(it)]);
        self.advise("variant", &key, |it| {
            let least = Field::Term(Term::natural(1));
            vec![choices(it), it.term(&["x - z", "x*y"]), text("c"), least]
        });
        key
    }

    /// A certificate of `false -> P` for a random `P`, whose obligation is as easy to prove.
    fn certificate(&mut self) -> Option<String> {
        let limits = Limits::default();
        self.advice.clear();
        let parts = [Field::Formula(Formula::truth(false)), self.formula(3)];
        let statement = Extended::new(self.logic, &self.node("imply", &parts)).unwrap();
        let obligation =
            statement.obligation(Claim::Proves, &self.advice, &mut Budget::new(&limits));
        let obligation = obligation.ok().filter(|p| p.hash() != statement.hash())?;
        let proof =
            Proof::infer(Rule::Decompose(Right.of(&obligation)), vec![by_false(&[])]).unwrap();
        Some(extended_certificate_text("any", Claim::Proves, &statement, &self.advice, &proof))
    }
}

#[test]
fn coq_proves_the_statement_from_its_obligation() {
    if !has_coq() {
        return;
    }
    let sandbox = Sandbox::new();
    for logic in [Logic::Dal, Logic::Dtl] {
        let random = Random(fastrand::Rng::with_seed(4));
        let mut author = Author { random, logic, advice: Vec::new() };
        let certificates = (0..1000).filter_map(|_| author.certificate());
        for (number, text) in certificates.take(STATEMENTS).enumerate() {
            sandbox.write(&format!("proofs/{}{number}.dlc", logic.name()), text);
        }
    }
    sandbox.check_all(2 * STATEMENTS);
    for name in sandbox.theories().iter().filter(|name| name.starts_with("Any")) {
        let theory = sandbox.text(&format!("export/Proofs/{name}.v"));
        assert!(theory.contains("Theorem statement_valid : extended_valid statement."), "{theory}");
    }
}
