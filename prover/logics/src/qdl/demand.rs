//! How many slots of one sort a reduction can fill.

use dlcheck::logics::{Part, Tree, parts};
use dlcheck::record::Field::{self, Text, Word};
use dlcheck::record::Kind;
use dlcheck::syntax::Name;

pub(super) struct Demand<'a> {
    pub sort: &'a Name,
    pub advice: &'a [Tree],
    /// Only programs need new objects, and formulas make do with those.
    pub is_frugal: bool,
}

impl Demand<'_> {
    fn given(&self, word: &str, key: &Field) -> Vec<Part> {
        let own = self.advice.iter().map(Tree::kind).filter(|it| it.fields()[0] == Word(word));
        own.filter(|it| it.arguments()[0] == *key)
            .flat_map(|it| it.arguments().last().cloned())
            .collect()
    }

    /// A quantifier that asks for a witness takes a slot only for a new object.
    fn quantifier(&self, sort: &Field, is_arbitrary: bool, may_create: bool) -> usize {
        let creates = may_create && !self.given("create", sort).is_empty();
        usize::from(*sort == Text(self.sort.as_str().into()) && (is_arbitrary || creates))
    }

    pub fn formula(&self, formula: &Field, stronger: bool) -> usize {
        let tracked = if stronger { self.given("track", formula).len() } else { 0 };
        let join = |are_goals: bool, p: usize, q: usize| if are_goals { p.max(q) } else { p + q };
        let of = |p, stronger| self.formula(p, stronger);
        let record = parts(formula);
        tracked
            + match record.as_slice() {
                [Word("not"), p] => of(p, !stronger),
                [Word("and"), p, q] => join(stronger, of(p, stronger), of(q, stronger)),
                [Word("or"), p, q] => join(!stronger, of(p, stronger), of(q, stronger)),
                [Word("imply"), p, q] => join(!stronger, of(p, !stronger), of(q, stronger)),
                [Word("equiv"), p, q] => {
                    (of(p, false) + of(q, true)).max(of(q, false) + of(p, true))
                }
                [Word(word @ ("forall_objects" | "exists_object")), _, sort, p] => {
                    self.quantifier(
                        sort,
                        (*word == "forall_objects") == stronger,
                        stronger && !self.is_frugal,
                    ) + of(p, stronger)
                }
                [Word(word @ ("box" | "diamond")), a, p] => {
                    self.program(a, (*word == "box") == stronger, of(p, stronger))
                }
                [Word("forall" | "exists" | "values"), .., p] => of(p, stronger),
                _ => 0,
            }
    }

    fn program(&self, program: &Field, is_box: bool, after: usize) -> usize {
        let given = [self.given("keeps", program), self.given("converge", program)].concat();
        let Some(j) = given.first() else { return self.step(program, is_box, after) };
        let (shown, assumed) = (self.formula(j, true), self.formula(j, false));
        match parts(program).as_slice() {
            [Word("loop"), body] => assumed + after.max(self.program(body, is_box, shown)),
            _ => self.step(program, is_box, shown).max(assumed + after),
        }
    }

    fn step(&self, program: &Field, is_box: bool, after: usize) -> usize {
        match parts(program).as_slice() {
            [Word("sequence"), a, b] => self.program(a, is_box, self.program(b, is_box, after)),
            [Word("choice"), a, b] if is_box => {
                self.program(a, true, after).max(self.program(b, true, after))
            }
            [Word("choice"), a, b] => self.program(a, false, after) + self.program(b, false, after),
            [Word("test"), q] if is_box => after + self.formula(q, false),
            [Word("test"), q] => after.max(self.formula(q, true)),
            [Word("with_object"), _, sort, a] => {
                self.quantifier(sort, is_box, true) + self.program(a, is_box, after)
            }
            [Word("evolve_all" | "evolve_each"), ..] if !is_box => after.max(1),
            [Word("loop"), body] => {
                let rounds = self.given("unroll", program);
                rounds.iter().fold(after, |later, _| after + self.program(body, is_box, later))
            }
            _ => after,
        }
    }
}
