//! A number that two formulas share if they differ only in spelling.
//!
//! Terms are evaluated modulo a prime, at a point that the names determine, so equal polynomials
//! agree. Programs are run symbolically. A collision only makes a script pick a wrong formula.

use dlcert_goal::shown_name;
use dlcert_tactics::names::stem_and_index;
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Le, Lt, Ne};
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term, TermKind as T,
};

const PRIME: u64 = (1 << 61) - 1;
/// Choices copy what follows them. Past this many, the rest of a program is passed over.
const MOST_CHOICES: u32 = 500;

pub fn fingerprint(formula: &Formula, with_indices: bool) -> u64 {
    let mut evaluator = Evaluator { values: Vec::new(), depth: 0, choices: 0, with_indices };
    evaluator.formula(formula, true).number()
}

/// Chains of one connective are sums, so their order and grouping do not matter.
#[derive(Clone, Copy, PartialEq)]
enum Print {
    Truth(bool),
    /// Whether it is a conjunction, and the sum of the operands.
    Chain(bool, u64),
    Atom(u64),
}

impl Print {
    fn number(self) -> u64 {
        match self {
            Print::Truth(value) => mix("truth", [u64::from(value)]),
            Print::Chain(all, sum) => mix("chain", [u64::from(all), sum]),
            Print::Atom(number) => number,
        }
    }

    fn joined(self, all: bool, other: Print) -> Print {
        let share = |print| match print {
            Print::Chain(kind, sum) if kind == all => sum,
            _ => Print::number(print),
        };
        match (self, other) {
            (Print::Truth(value), rest) | (rest, Print::Truth(value)) if value == all => rest,
            (Print::Truth(value), _) | (_, Print::Truth(value)) => Print::Truth(value),
            _ => Print::Chain(all, add(share(self), share(other))),
        }
    }
}

fn mix(tag: &str, numbers: impl IntoIterator<Item = u64>) -> u64 {
    let step = |state: u64, next: u64| {
        let spread =
            (state ^ next).wrapping_add(0x9e37_79b9_7f4a_7c15).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        spread ^ (spread >> 29)
    };
    tag.bytes().map(u64::from).chain(numbers).chain([0]).fold(0, step) % PRIME
}

fn add(a: u64, b: u64) -> u64 {
    (a + b) % PRIME
}

fn negate(a: u64) -> u64 {
    (PRIME - a) % PRIME
}

fn multiply(a: u64, b: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(PRIME)) as u64
}

fn power(base: u64, exponent: u64) -> u64 {
    let bits = (0..u64::BITS - exponent.leading_zeros()).rev().map(|bit| exponent >> bit & 1 == 1);
    bits.fold(1, |result, is_set| multiply(multiply(result, result), if is_set { base } else { 1 }))
}

fn divide(a: u64, b: u64) -> u64 {
    multiply(a, power(b, PRIME - 2))
}

/// What is left to run, and then to hold.
enum Rest<'a> {
    Post(&'a Formula),
    /// The end of a loop's body, with the variables that it writes.
    Values(&'a [Name]),
    Program(&'a Program, &'a Rest<'a>),
}

struct Evaluator {
    values: Vec<(Name, u64)>,
    /// How many binders are open.
    depth: u64,
    choices: u32,
    with_indices: bool,
}

impl Evaluator {
    fn value(&self, name: &Name) -> u64 {
        let bound = self.values.iter().rfind(|(own, _)| own == name).map(|(_, value)| *value);
        bound.unwrap_or_else(|| {
            let shown = shown_name(name);
            mix(if self.with_indices { shown.as_str() } else { stem_and_index(&shown).0 }, [])
        })
    }

    fn term(&self, term: &Term) -> u64 {
        match term.kind() {
            T::Var(name) => self.value(name),
            T::Num(numeral) => {
                let (whole, part) =
                    numeral.as_str().split_once('.').unwrap_or((numeral.as_str(), ""));
                let digits = whole.bytes().chain(part.bytes()).map(|digit| u64::from(digit - b'0'));
                let value = digits.fold(0, |value, digit| add(multiply(value, 10), digit));
                if part.is_empty() { value } else { divide(value, power(10, part.len() as u64)) }
            }
            T::Neg(a) => negate(self.term(a)),
            T::Add(a, b) => add(self.term(a), self.term(b)),
            T::Sub(a, b) => add(self.term(a), negate(self.term(b))),
            T::Mul(a, b) => multiply(self.term(a), self.term(b)),
            T::Div(a, b) => divide(self.term(a), self.term(b)),
            T::Pow(a, n) => power(self.term(a), u64::from(*n)),
            T::Root(a, n) => mix("root", [self.term(a), u64::from(*n)]),
            T::Abs(a) => mix("abs", [power(self.term(a), 2)]),
            T::Min(a, b) => mix("min", [self.term(a), self.term(b)]),
            T::Max(a, b) => mix("max", [self.term(a), self.term(b)]),
            T::Apply(f, arguments) => mix(f.as_str(), arguments.iter().map(|a| self.term(a))),
        }
    }

    fn with<R>(&mut self, values: Vec<(Name, u64)>, run: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.values.len();
        self.values.extend(values);
        let result = run(self);
        self.values.truncate(outer);
        result
    }

    fn binding(&mut self, x: &Name, all: bool, body: impl FnOnce(&mut Self) -> Print) -> Print {
        self.depth += 1;
        let inside = self.with(vec![(x.clone(), mix("bound", [self.depth]))], body);
        self.depth -= 1;
        match inside {
            Print::Truth(_) => inside,
            _ => Print::Atom(mix("quantifier", [u64::from(all), inside.number()])),
        }
    }

    /// Of the negation, unless it `holds`.
    fn formula(&mut self, formula: &Formula, holds: bool) -> Print {
        match formula.kind() {
            F::True => Print::Truth(holds),
            F::False => Print::Truth(!holds),
            F::Compare(relation, a, b) => {
                let gap = add(self.term(a), negate(self.term(b)));
                match if holds { *relation } else { relation.negated() } {
                    relation if gap == 0 => Print::Truth(matches!(relation, Eq | Le | Ge)),
                    relation @ (Eq | Ne) => Print::Atom(mix(relation.symbol(), [power(gap, 2)])),
                    relation @ (Gt | Ge) => Print::Atom(mix(relation.symbol(), [gap])),
                    Lt => Print::Atom(mix(Gt.symbol(), [negate(gap)])),
                    Le => Print::Atom(mix(Ge.symbol(), [negate(gap)])),
                }
            }
            F::Predicate(p, arguments) => {
                let values = arguments.iter().map(|argument| self.term(argument));
                Print::Atom(mix(p.as_str(), values.chain([u64::from(holds)])))
            }
            F::Not(p) => self.formula(p, !holds),
            F::And(p, q) => self.formula(p, holds).joined(holds, self.formula(q, holds)),
            F::Or(p, q) => self.formula(p, holds).joined(!holds, self.formula(q, holds)),
            F::Imply(p, q) => self.formula(p, !holds).joined(!holds, self.formula(q, holds)),
            F::Equiv(p, q) => {
                let sides = [p, q].map(|side| self.formula(side, true).number());
                Print::Atom(mix("equivalence", sides.into_iter().chain([u64::from(holds)])))
            }
            F::Forall(x, body) | F::Exists(x, body) => match assignment(formula) {
                Some((value, post)) => {
                    self.with(vec![(x.clone(), self.term(value))], |it| it.formula(post, holds))
                }
                None => {
                    let all = matches!(formula.kind(), F::Forall(..)) == holds;
                    self.binding(x, all, |it| it.formula(body, holds))
                }
            },
            F::Box(a, post) => self.run(&Rest::Program(a, &Rest::Post(post)), holds, holds),
            F::Diamond(a, post) => self.run(&Rest::Program(a, &Rest::Post(post)), !holds, holds),
        }
    }

    /// Whether the postcondition `holds` after `all` runs, or after some.
    fn run(&mut self, rest: &Rest, all: bool, holds: bool) -> Print {
        let (program, rest) = match rest {
            Rest::Post(post) => return self.formula(post, holds),
            Rest::Values(names) => {
                return Print::Atom(names.iter().map(|x| mix("end", [self.value(x)])).fold(0, add));
            }
            Rest::Program(program, rest) => (program, *rest),
        };
        match program.form() {
            P::Assign(x, e) => {
                self.with(vec![(x.clone(), self.term(e))], |it| it.run(rest, all, holds))
            }
            P::AssignAny(x) => self.binding(x, all, |it| it.run(rest, all, holds)),
            P::Test(test) => self.formula(test, !all).joined(!all, self.run(rest, all, holds)),
            P::Sequence(a, b) => self.run(&Rest::Program(a, &Rest::Program(b, rest)), all, holds),
            P::Choice(..) if self.choices >= MOST_CHOICES => Print::Atom(0),
            P::Choice(a, b) => {
                self.choices += 1;
                let [a, b] =
                    [a, b].map(|branch| self.run(&Rest::Program(branch, rest), all, holds));
                a.joined(all, b)
            }
            P::Dual(game) => self.run(&Rest::Program(game, rest), !all, holds),
            _ => self.repetition(program, rest, all, holds),
        }
    }

    /// Each written variable gets a new value, which depends on its name and its value before.
    fn repetition(&mut self, program: &Program, rest: &Rest, all: bool, holds: bool) -> Print {
        let written = Vec::from_iter(program.written());
        let later = |x: &Name| (x.clone(), mix(stem_and_index(&shown_name(x)).0, [self.value(x)]));
        self.with(written.iter().map(later).collect(), |it| {
            let own = match program.form() {
                P::Ode(equations, domain) => {
                    let rates =
                        equations.iter().map(|(x, rate)| mix("rate", [it.value(x), it.term(rate)]));
                    mix("flow", [rates.fold(0, add), it.formula(domain, true).number()])
                }
                P::Loop(body) => {
                    it.run(&Rest::Program(body, &Rest::Values(&written)), true, true).number()
                }
                _ => 0,
            };
            Print::Atom(mix("modality", [u64::from(all), own, it.run(rest, all, holds).number()]))
        })
    }
}

/// The `e` and `P` of `\forall x (x = e -> P)` or `\exists x (x = e & P)`.
fn assignment(formula: &Formula) -> Option<(&Term, &Formula)> {
    let (F::Forall(x, body) | F::Exists(x, body)) = formula.kind() else { return None };
    let ((F::Forall(..), F::Imply(equation, post)) | (F::Exists(..), F::And(equation, post))) =
        (formula.kind(), body.kind())
    else {
        return None;
    };
    let F::Compare(Eq, variable, value) = equation.kind() else { return None };
    (*variable == Term::var(x) && !value.mentions(x)).then_some((value, post))
}
