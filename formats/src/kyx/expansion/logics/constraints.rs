//! DAL. The checker knows explicit equations with inputs; other constraints get one input each.

use super::pairs;
use crate::bounds::allow;
use crate::kyx::expansion::Expander;
use crate::kyx::expansion::names::fault;
use crate::kyx::tree::{Equation, Expression, Word};
use crate::source::Parsed;
use dlcheck::Limit;
use dlcheck::logics::Logic;
use dlcheck::record::Field;
use dlcheck::syntax::{Equations, Formula, Name, Program, ProgramKind, Relation, Term, Variables};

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

impl Expander<'_> {
    /// A variable whose derivative is only constrained gets the equation `x'=dx`, for a new input.
    pub(super) fn flow(
        &mut self,
        at: usize,
        inputs: &[Word],
        equations: &[Equation],
        primed: &[Word],
        conditions: &[Expression],
    ) -> Parsed<Program> {
        let mark = self.hidden.len();
        let flow = self.with_inputs(inputs, Constraint::default(), &mut |this, flow| {
            this.equations_into(flow, equations)?;
            let outer = std::mem::take(&mut this.lifting.rates);
            let outer_depth = std::mem::replace(&mut this.lifting.flow_depth, this.active.len());
            for word in primed {
                let variable = this.written_variable(*word)?;
                let rate = match flow.equations.iter().find(|(x, _)| *x == variable) {
                    Some((_, rate)) => rate.clone(),
                    None => {
                        let rate = this.new_input(flow, &format!("d{}", word.text));
                        flow.equations.push((variable, rate.clone()));
                        rate
                    }
                };
                this.lifting.rates.insert(word.text.into(), rate);
            }
            let expanded: Parsed<_> = conditions.iter().map(|it| this.formula(it)).collect();
            (this.lifting.rates, this.lifting.flow_depth) = (outer, outer_depth);
            flow.conditions = expanded?;
            Ok(())
        })?;
        self.check_capture(at, mark, &flow.changed())?;
        self.constraint(at, "flow", flow)
    }

    /// A term that reads a variable assigned before it is replaced by a new input that equals it.
    pub(super) fn jump(
        &mut self,
        at: usize,
        inputs: &[Word],
        assignments: &[Equation],
        condition: Option<&Expression>,
    ) -> Parsed<Program> {
        let mut jump = self.with_inputs(inputs, Constraint::default(), &mut |this, jump| {
            this.equations_into(jump, assignments)?;
            jump.conditions.extend(condition.map(|it| this.formula(it)).transpose()?);
            Ok(())
        })?;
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
        let input = self.symbols.fresh(like, |name| {
            constraint.inputs.contains(name)
                || self.scope.locals.iter().any(|it| it.variables.contains(name))
        });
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
            return Ok(Program::new(ProgramKind::Ode(constraint.equations, domain)));
        }
        let inputs = Field::List(constraint.inputs.iter().map(Field::text).collect());
        let record =
            vec![Field::Word(word), inputs, pairs(&constraint.equations), Field::Formula(domain)];
        self.program_stand_in(at, Logic::Dal, record, constraint.changed())
    }
}
