//! Formulas in the readable notation of `Notations.thy`.

use super::operators::{self, ANY, ATOM, BINDER, Infix, NEGATIVE, PREFIX, is_keyword};
use crate::theory::{Block, Definitions};
use dlcheck::record::Field;
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term, TermKind as T,
};

const POWER: u16 = 90;
const STATEMENT: u16 = 20;
const SEQUENCE: Infix = Infix::right(";", 15);
const CHOICE: Infix = Infix::right(r" \<union>", 10);

/// Some text, and the priority with which it binds.
type Leveled = (u16, Block);

/// The text, in brackets unless it binds at least as tightly as `lowest`.
fn at(lowest: u16, (level, block): Leveled) -> Block {
    if level >= lowest { block } else { block.within("(", ")") }
}

fn word(name: &Name) -> String {
    let text = name.as_str();
    let stem = text.trim_start_matches('\\').trim_end_matches('\'');
    let backslash = if text.starts_with('\\') { r"\<setminus>" } else { "" };
    let quote = if is_keyword(stem) { "''" } else { "" };
    let prime = if name.is_primed() { r"\<acute>" } else { "" };
    format!("{backslash}{quote}{stem}{quote}{prime}")
}

/// Writes the statement, or the body of a definition that has these parameters.
pub(super) struct Printer<'a> {
    pub(super) definitions: &'a Definitions<'a>,
    pub(super) parameters: &'a [Name],
}

impl Printer<'_> {
    /// A term, formula or program between its brackets.
    pub(super) fn bracketed(&self, part: &Field) -> Block {
        let open = match part {
            Field::Term(_) => r"\<lbrace>\<^sub>t ",
            Field::Program(_) => r"\<lbrace>\<^sub>p ",
            _ => r"\<lbrace>",
        };
        self.part(part).1.within(open, r"\<rbrace>")
    }

    fn part(&self, part: &Field) -> Leveled {
        if let Some((position, arguments)) = self.definitions.usage(part, self.parameters) {
            let name = format!("${}", word(&self.definitions.used[position].source.name));
            let is_constant = arguments.is_empty();
            return if is_constant {
                (ATOM, Block::text(name))
            } else {
                self.call(&name, &arguments)
            };
        }
        if let Some((operator, _)) = infix(part) {
            let mut operands = Vec::new();
            self.chain(part, operator, &mut operands);
            return (operator.level, Block::joined(operands, operator.symbol));
        }
        match part {
            Field::Term(e) => self.other_term(e),
            Field::Formula(p) => self.other_formula(p),
            Field::Program(a) => self.other_program(a),
            _ => unreachable!("dL has only terms, formulas and programs"),
        }
    }

    /// The operands of a run of one operator, which then line up under each other.
    fn chain(&self, part: &Field, operator: Infix, operands: &mut Vec<Block>) {
        for (side, lowest) in infix(part).into_iter().flat_map(|it| it.1).zip(operator.lowest) {
            if lowest == operator.level && infix(&side).is_some_and(|it| it.0 == operator) {
                self.chain(&side, operator, operands);
            } else {
                operands.push(at(lowest, self.part(&side)));
            }
        }
    }

    fn term(&self, lowest: u16, e: &Term) -> Block {
        at(lowest, self.part(&Field::Term(e.clone())))
    }

    fn formula(&self, lowest: u16, p: &Formula) -> Block {
        at(lowest, self.part(&Field::Formula(p.clone())))
    }

    fn program(&self, lowest: u16, a: &Program) -> Block {
        at(lowest, self.part(&Field::Program(a.clone())))
    }

    fn call<'e>(&self, function: &str, arguments: impl IntoIterator<Item = &'e Term>) -> Leveled {
        let arguments = arguments.into_iter().map(|e| self.term(ANY, e)).collect();
        (ATOM, Block::new(format!("{function}("), arguments, ",", ")"))
    }

    fn other_term(&self, e: &Term) -> Leveled {
        let power = |a, exponent| {
            (POWER, Block::joined(vec![self.term(POWER + 1, a), Block::text(exponent)], " ^"))
        };
        match e.kind() {
            T::Var(x) if self.parameters.contains(x) => {
                (ATOM, Block::text(format!("${}", word(x))))
            }
            T::Var(x) => (ATOM, Block::text(word(x))),
            T::Num(value) => (ATOM, Block::text(value.as_str())),
            T::Neg(a) => (NEGATIVE, self.term(NEGATIVE + 1, a).within("- ", "")),
            T::Pow(a, n) => power(a, n.to_string()),
            T::Root(a, n) => power(a, format!("(1 / {n})")),
            T::Abs(a) => self.call("abs", [a]),
            T::Min(a, b) => self.call("min", [a, b]),
            T::Max(a, b) => self.call("max", [a, b]),
            T::Apply(f, arguments) => self.call(&word(f), arguments),
            _ => unreachable!("all else is an operator"),
        }
    }

    fn other_formula(&self, p: &Formula) -> Leveled {
        let quantified = |symbol, x, p| {
            (BINDER, self.formula(ANY, p).within(format!("{symbol}{}. ", word(x)), ""))
        };
        let modality = |open, close, a, p| {
            let parts = vec![self.program(ANY, a).within(open, close), self.formula(PREFIX, p)];
            (PREFIX, Block::joined(parts, ""))
        };
        match p.kind() {
            F::True => (ATOM, Block::text(r"\<top>")),
            F::False => (ATOM, Block::text(r"\<bottom>")),
            F::Predicate(name, arguments) => self.call(&word(name), arguments),
            F::Not(p) => (PREFIX, self.formula(PREFIX, p).within(r"\<not> ", "")),
            F::Forall(x, p) => quantified(r"\<forall>", x, p),
            F::Exists(x, p) => quantified(r"\<exists>", x, p),
            F::Box(a, p) => modality("[", "]", a, p),
            F::Diamond(a, p) => modality(r"\<langle>", r"\<rangle>", a, p),
            _ => unreachable!("all else is an operator"),
        }
    }

    fn other_program(&self, a: &Program) -> Leveled {
        match a.form() {
            P::Assign(x, e) => (STATEMENT, self.term(ANY, e).within(word(x) + " := ", "")),
            P::AssignAny(x) => (STATEMENT, Block::text(word(x) + " := *")),
            P::Test(p) => (STATEMENT, self.formula(PREFIX, p).within("? ", "")),
            P::Ode(system, domain) => {
                let equations = system
                    .iter()
                    .map(|(x, e)| self.term(ANY, e).within(word(x) + r"\<acute> = ", ""));
                let parts =
                    vec![Block::joined(equations.collect(), ","), self.formula(ANY, domain)];
                (ATOM, Block::new("{", parts, " &", "}"))
            }
            P::Loop(a) => (POWER, self.program(POWER + 1, a).within("", r"\<^sup>*")),
            P::Dual(a) => (POWER, self.program(POWER + 1, a).within("", r"\<^sup>d")),
            _ => unreachable!("all else is an operator, or has a definition"),
        }
    }
}

fn infix(part: &Field) -> Option<(Infix, [Field<'static>; 2])> {
    let terms =
        |(operator, sides): (_, [&Term; 2])| (operator, sides.map(|e| Field::Term(e.clone())));
    let programs =
        |operator, sides: [&Program; 2]| Some((operator, sides.map(|a| Field::Program(a.clone()))));
    match part {
        Field::Term(e) => operators::arithmetic(e).map(terms),
        Field::Formula(p) if let F::Compare(relation, a, b) = p.kind() => {
            Some(terms((operators::comparison(*relation), [a, b])))
        }
        Field::Formula(p) => operators::connective(p)
            .map(|(operator, sides)| (operator, sides.map(|p| Field::Formula(p.clone())))),
        Field::Program(a) if let P::Sequence(a, b) = a.form() => programs(SEQUENCE, [a, b]),
        Field::Program(a) if let P::Choice(a, b) = a.form() => programs(CHOICE, [a, b]),
        _ => None,
    }
}
