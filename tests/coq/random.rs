//! Seeded random syntax over a few variables, so that names often clash.

use crate::proofs::term;
use dlcheck::sequent::{Side, Signed};
use dlcheck::syntax::Relation::{self, Eq, Ge, Gt, Le, Lt, Ne};
use dlcheck::syntax::{
    Builtin, Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term, TermKind as T,
};

pub fn name(text: &str) -> Name {
    Name::new(text).or_else(|| Name::with_prime(text)).unwrap()
}

pub struct Random(pub fastrand::Rng);

impl Random {
    pub fn one_of<Item: Clone>(&mut self, items: &[Item]) -> Item {
        items[self.0.usize(..items.len())].clone()
    }

    pub fn several<Item>(&mut self, most: usize, make: impl Fn(&mut Self) -> Item) -> Vec<Item> {
        (0..self.0.usize(..=most)).map(|_| make(self)).collect()
    }

    pub fn name(&mut self) -> Name {
        name(self.one_of(&["x", "x", "y", "y", "z", "u", "w_1", "x'"]))
    }

    pub fn relation(&mut self) -> Relation {
        self.one_of(&[Eq, Ne, Lt, Le, Gt, Ge])
    }

    pub fn signed(&mut self, p: &Formula) -> Signed {
        self.one_of(&[Side::Left, Side::Right]).of(p)
    }

    pub fn term(&mut self, depth: u32) -> Term {
        if depth == 0 {
            let numeral = self.one_of(&["0", "1", "2", "0.25", "10.5", "18446744073709551617"]);
            return if self.0.u8(..3) == 0 { term(numeral) } else { Term::var(&self.name()) };
        }
        let (a, b) = (self.term(depth - 1), self.term(depth - 1));
        Term::new(match self.0.u8(..29) {
            0..3 => T::Add(a, b),
            3..6 => T::Sub(a, b),
            6..9 => T::Mul(a, b),
            9..13 => T::Div(a, b),
            13..15 => T::Neg(a),
            15..17 => T::Pow(a, self.0.u32(..4)),
            17 => T::Root(a, self.0.u32(2..4)),
            18 => T::Abs(a),
            19 => T::Min(a, b),
            20 => T::Max(a, b),
            21 => T::Apply(name("f"), vec![a, b]),
            22 => T::Apply(name("g"), vec![a]),
            23..27 => {
                let (f, _, arity) = self.one_of(Builtin::TABLE);
                return f.of(&[&a, &b][..arity]);
            }
            _ => return a,
        })
    }

    pub fn formula(&mut self, depth: u32) -> Formula {
        if depth == 0 {
            return match self.0.u8(..12) {
                0 => Formula::truth(self.0.bool()),
                1 => Formula::new(F::Predicate(name("p"), self.several(2, |it| it.term(1)))),
                2 => Formula::new(F::Predicate(
                    name("g").differentiable().unwrap(),
                    vec![self.term(1)],
                )),
                _ => self.term(1).compare(self.relation(), &self.term(1)),
            };
        }
        let (p, q) = (self.formula(depth - 1), self.formula(depth - 1));
        match self.0.u8(..10) {
            0 => p.negation(),
            1 => p.and(&q),
            2 => p.or(&q),
            3 => p.implies(&q),
            4 => p.iff(&q),
            5 => Formula::forall(&self.name(), &p),
            6 => Formula::exists(&self.name(), &p),
            7 | 8 => {
                let program = self.program(depth - 1);
                self.modality(&program, &p)
            }
            _ => p,
        }
    }

    pub fn modality(&mut self, program: &Program, post: &Formula) -> Formula {
        if self.0.bool() { Formula::boxed(program, post) } else { Formula::diamond(program, post) }
    }

    pub fn program(&mut self, depth: u32) -> Program {
        Program::new(match self.0.u8(..if depth == 0 { 4 } else { 9 }) {
            0 => P::Assign(self.name(), self.term(1)),
            1 => P::AssignAny(self.name()),
            2 => P::Test(self.formula(depth)),
            3 => return self.ode(depth),
            4 => P::Sequence(self.program(depth - 1), self.program(depth - 1)),
            5 => P::Choice(self.program(depth - 1), self.program(depth - 1)),
            6 => P::Dual(self.program(depth - 1)),
            _ => P::Loop(self.program(depth - 1)),
        })
    }

    pub fn ode(&mut self, depth: u32) -> Program {
        let evolving = self.one_of(&[&["x"][..], &["y", "x"]]);
        let equations = evolving.iter().map(|x| (name(x), self.term(1))).collect();
        Program::new(P::Ode(equations, self.formula(depth)))
    }
}
