//! DAL. The checker knows explicit equations with inputs; other constraints get one input each.

use super::pairs;
use crate::bounds::allow;
use crate::kyx::expansion::Expander;
use crate::kyx::expansion::names::fault;
use crate::kyx::expansion::scope::Spelling;
use crate::kyx::extensions::ExtendedFormula;
use crate::kyx::tree::{Equation, Expression, ExpressionKind as E, Word};
use crate::source::{Fault, Parsed};
use dlcheck::Limit;
use dlcheck::logics::Logic;
use dlcheck::record::Field;
use dlcheck::syntax::{
    Equations, Formula, Name, Program, ProgramForm, Relation, Term, TermKind, Variables,
};

/// A flow or a jump, as the checker takes it.
#[derive(Default)]
struct Constraint {
    inputs: Vec<Name>,
    equations: Equations,
    conditions: Vec<Formula>,
}

impl Constraint {
    fn changed(&self) -> Variables {
        self.equations.iter().map(|(x, _)| x.clone()).collect()
    }
}

/// A variable and the number of its primes.
fn derivative<'a>(tree: &Expression<'a>) -> Option<(Word<'a>, usize)> {
    match &*tree.kind {
        E::Symbol(word, None) => Some((*word, 0)),
        E::Primed(operand) => derivative(operand).map(|(word, order)| (word, order + 1)),
        _ => None,
    }
}

/// The variables with primes in a condition of a flow. One in a modality belongs to that.
fn collect_primed<'a>(tree: &Expression<'a>, found: &mut Vec<(Word<'a>, usize)>) {
    let parts: Vec<&Expression> = match &*tree.kind {
        E::Primed(_) => return found.extend(derivative(tree)),
        E::Symbol(_, arguments) => arguments.iter().flatten().collect(),
        E::Builtin(_, arguments) => arguments.iter().collect(),
        E::Negative(a) | E::Not(a) | E::Forall(_, a) | E::Exists(_, a) => vec![a],
        E::Extended(ExtendedFormula::Objects(_, _, a)) => vec![a],
        E::Arithmetic(_, a, b) | E::Compare(_, a, b) | E::Connect(_, a, b) => vec![a, b],
        _ => Vec::new(),
    };
    parts.into_iter().for_each(|part| collect_primed(part, found));
}

impl Expander<'_> {
    /// A variable whose derivative is only constrained gets the equation `x'=dx`, for a new input.
    /// Each lower derivative of one with several primes is a new variable, which starts at any value.
    pub(super) fn flow(
        &mut self,
        at: usize,
        inputs: &[Word],
        equations: &[Equation],
        conditions: &[Expression],
    ) -> Parsed<Program> {
        let mut primed: Vec<_> = equations.iter().map(|(x, _)| (*x, 1)).collect();
        conditions.iter().for_each(|it| collect_primed(it, &mut primed));
        if primed.is_empty() {
            return Err(Fault::error(at, "a flow needs a primed variable"));
        }
        allow(at, self.limits, Limit::Nesting, primed.len() as u64)?;
        primed.sort_by_key(|(_, order)| std::cmp::Reverse(*order));
        let mut hidden: Vec<Name> = Vec::new();
        let flow = self.with_inputs(inputs, Constraint::default(), &mut |this, flow| {
            this.equations_into(flow, equations)?;
            for (word, order) in &primed {
                let mut variable = this.written_variable(*word)?;
                if *order > 1 && equations.iter().any(|(x, _)| x.text == word.text) {
                    return Err(fault(*word, "has an equation and a higher derivative"));
                }
                if flow.inputs.contains(&variable) {
                    return Err(fault(*word, "is an input, so it has no rate"));
                }
                if flow.equations.iter().all(|(x, _)| *x != variable) {
                    for _ in 1..*order {
                        this.spend(at, 1000 * (1 + hidden.len() as u64))?;
                        let lower = this.unused_name(&format!("rate{}", word.text), &hidden);
                        flow.equations.push((variable, Term::var(&lower)));
                        hidden.push(lower.clone());
                        variable = lower;
                    }
                    let rate = this.new_input(flow, &format!("d{}", word.text));
                    flow.equations.push((variable, rate));
                }
            }
            this.spend(at, flow.equations.iter().map(|(_, e)| 10 * e.extent().size).sum())?;
            flow.conditions = this.with_rates(&flow.equations, |this| {
                conditions.iter().map(|it| this.formula(it)).collect()
            })?;
            Ok(())
        })?;
        allow(at, self.limits, Limit::Nesting, hidden.len() as u64)?;
        let flow = self.constraint(at, "flow", flow)?;
        Ok(hidden.into_iter().rfold(flow, |rest, x| {
            Program::new(ProgramForm::Sequence(Program::new(ProgramForm::AssignAny(x)), rest))
        }))
    }

    /// The `x''` of a flow, if `operand` is `x'`.
    pub(in crate::kyx::expansion) fn higher_rate(
        &mut self,
        at: usize,
        operand: &Expression,
    ) -> Parsed<Option<Term>> {
        let Some((word, order @ 1..)) = derivative(operand) else { return Ok(None) };
        let mut rate = Term::var(&self.symbols.name(word.text));
        for _ in 0..=order {
            let TermKind::Var(x) = rate.kind() else { return Ok(None) };
            let Some(next) = self.local_value(at, Spelling::Prime(x.clone()))? else {
                return Ok(None);
            };
            rate = next;
        }
        Ok(Some(rate))
    }

    /// A term that reads a variable assigned before it is replaced by a new input that equals it.
    pub(super) fn jump(
        &mut self,
        at: usize,
        inputs: &[Word],
        assignments: &[Equation],
        condition: Option<&Expression>,
    ) -> Parsed<Program> {
        allow(at, self.limits, Limit::Nesting, assignments.len() as u64)?;
        let mut jump = self.with_inputs(inputs, Constraint::default(), &mut |this, jump| {
            this.equations_into(jump, assignments)?;
            jump.conditions.extend(condition.map(|it| this.formula(it)).transpose()?);
            Ok(())
        })?;
        if inputs.is_empty() {
            let record = vec![Field::Word("assign_all"), pairs(&jump.equations)];
            let at_once = match jump.equations.as_slice() {
                [(x, e)] => Program::new(ProgramForm::Assign(x.clone(), e.clone())),
                _ => self.program_stand_in(at, Logic::Dtl, record, jump.changed())?,
            };
            let test = jump.conditions.pop().map(|it| Program::new(ProgramForm::Test(it)));
            return Ok(
                test.map_or(at_once.clone(), |it| Program::new(ProgramForm::Sequence(it, at_once)))
            );
        }
        let mut assigned = Variables::new();
        for (position, (x, value)) in jump.equations.clone().into_iter().enumerate() {
            if value.any_free(&mut |read| assigned.contains(read)) {
                let input = self.new_input(&mut jump, &format!("next{x}"));
                jump.conditions.push(input.compare(Relation::Eq, &value));
                jump.equations[position].1 = input;
            }
            assigned.insert(x);
        }
        self.constraint(at, "jump", jump)
    }

    fn with_inputs(
        &mut self,
        inputs: &[Word],
        mut constraint: Constraint,
        fill: &mut dyn FnMut(&mut Self, &mut Constraint) -> Parsed<()>,
    ) -> Parsed<Constraint> {
        let Some((first, rest)) = inputs.split_first() else {
            return fill(self, &mut constraint).map(|()| constraint);
        };
        allow(first.at, self.limits, Limit::Nesting, inputs.len() as u64)?;
        self.binding(*first, |this, input| {
            if constraint.inputs.contains(input) {
                return Err(fault(*first, "is an input twice"));
            }
            constraint.inputs.push(input.clone());
            this.with_inputs(rest, constraint, fill)
        })
    }

    fn equations_into(
        &mut self,
        constraint: &mut Constraint,
        equations: &[Equation],
    ) -> Parsed<()> {
        let mut taken: Variables = constraint.inputs.iter().cloned().collect();
        for (word, value) in equations {
            let variable = self.written_variable(*word)?;
            if !taken.insert(variable.clone()) {
                return Err(fault(*word, "is an input, or is changed twice"));
            }
            constraint.equations.push((variable, self.term(value)?));
        }
        Ok(())
    }

    fn new_input(&self, constraint: &mut Constraint, like: &str) -> Term {
        let input = self.unused_name(like, &constraint.inputs);
        constraint.inputs.push(input.clone());
        Term::var(&input)
    }

    fn constraint(
        &mut self,
        at: usize,
        word: &'static str,
        constraint: Constraint,
    ) -> Parsed<Program> {
        allow(at, self.limits, Limit::Nesting, constraint.conditions.len() as u64)?;
        let all = constraint.conditions.iter().rev().cloned().reduce(|rest, it| it.and(&rest));
        let domain = all.unwrap_or_else(|| Formula::truth(true));
        if constraint.inputs.is_empty() {
            return Ok(Program::new(ProgramForm::Ode(constraint.equations, domain)));
        }
        let inputs = Field::List(constraint.inputs.iter().map(Field::text).collect());
        let record =
            vec![Field::Word(word), inputs, pairs(&constraint.equations), Field::Formula(domain)];
        self.program_stand_in(at, Logic::Dal, record, constraint.changed())
    }
}
