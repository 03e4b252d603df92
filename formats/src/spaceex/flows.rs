//! A mode's flow, as a sequence of programs.
//!
//! In SpaceEx a variable with no rate is not constant: at each time it may have any value that the
//! invariant allows. It is an output if the invariant gives it one value, and otherwise an input.

use super::Read;
use super::connectives::{all, conjuncts};
use super::constraints::{assign, changed_constant, node, solved_for, sorted, test};
use super::network::Network;
use super::product::Mode;
use super::rates::is_straight;
use super::variables::Variable;
use dlcheck::logics::Part;
use dlcheck::record::Field;
use dlcheck::syntax::{
    Equations, Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term, Variables,
};

#[derive(Default)]
pub struct Flow {
    pub equations: Equations,
    /// What the mode says of rates other than by equations.
    pub bounds: Vec<Formula>,
    pub domain: Vec<Formula>,
    /// The inputs and the bounded rates, which may vary with time.
    pub choices: Vec<Name>,
}

pub fn flow(network: &Network, mode: &Mode) -> Read<Vec<Part>> {
    if mode.locations.iter().any(|location| *location.flow.formula.kind() == F::False) {
        // No time can pass here.
        return Ok(Vec::new());
    }
    let mut flow = Flow::written(network, mode)?;
    flow.name_bounded_rates(network);
    let after = flow.take_out_variables_without_rate(network, mode)?;
    let steps = flow.steps(network)?;
    Ok(steps.into_iter().chain(after.into_iter().map(Part::Program)).collect())
}

impl Flow {
    fn written(network: &Network, mode: &Mode) -> Read<Flow> {
        let mut flow = Flow { domain: conjuncts(&mode.invariant), ..Flow::default() };
        for constraint in mode.locations.iter().map(|location| &location.flow) {
            let sorted = sorted(network, constraint)?;
            if sorted.without_primes.iter().any(|part| part.any_free(&mut |_| true)) {
                let rule = "each part of a flow needs a prime: write a rate as `x' == e`, \
                    and put a condition on the state into the invariant";
                return Err(constraint.place.error(rule));
            }
            flow.bounds.extend(sorted.with_primes);
            flow.domain.extend(sorted.without_primes);
            for (variable, rate) in sorted.equations {
                match flow.rate(variable) {
                    _ if variable.is_constant && rate == Term::natural(0) => {}
                    _ if variable.is_constant => {
                        return Err(changed_constant(variable, constraint));
                    }
                    Some(known) if *known == rate => {}
                    Some(_) => {
                        let message =
                            format!("two components give different rates to `{}`", variable.path);
                        return Err(constraint.place.error(&message));
                    }
                    None => flow.equations.push((variable.name.clone(), rate)),
                }
            }
        }
        let price = flow.size().saturating_mul(network.variables.len() as u64 / 4 + 1);
        network.reading.spend_on(&network.system, price).map(|()| flow)
    }

    fn rate(&self, variable: &Variable) -> Option<&Term> {
        self.equations.iter().find(|(x, _)| *x == variable.name).map(|(_, rate)| rate)
    }

    pub fn evolves(&self, name: &Name) -> bool {
        self.equations.iter().any(|(x, _)| x == name)
    }

    fn size(&self) -> u64 {
        let conditions = self.bounds.iter().chain(&self.domain).map(|it| it.extent().size);
        conditions
            .chain(self.equations.iter().map(|(_, rate)| rate.extent().size))
            .fold(0, u64::saturating_add)
    }

    fn substitute(&mut self, name: &Name, value: &Term) {
        let conditions = self.bounds.iter_mut().chain(&mut self.domain);
        conditions.for_each(|part| *part = part.substitute(name, value));
        self.equations.iter_mut().for_each(|(_, rate)| *rate = rate.substitute(name, value));
    }

    /// Gives each variable whose rate is only bounded an equation, with a name for that rate.
    fn name_bounded_rates(&mut self, network: &Network) {
        let bounded = all(self.bounds.iter().cloned());
        for variable in network.variables.iter().filter(|it| bounded.mentions(&it.next)) {
            match self.rate(variable).cloned().or(variable.is_constant.then(|| Term::natural(0))) {
                Some(rate) => self.substitute(&variable.next, &rate),
                None => {
                    self.equations.push((variable.name.clone(), Term::var(&variable.next)));
                    self.choices.push(variable.next.clone());
                }
            }
        }
    }

    /// Returns the steps that give the inputs and the outputs their values once the flow ends.
    fn take_out_variables_without_rate(
        &mut self,
        network: &Network,
        mode: &Mode,
    ) -> Read<Vec<Program>> {
        let variables = network.variables.iter();
        let free: Vec<_> =
            variables.filter(|it| !it.is_constant && self.rate(it).is_none()).collect();
        let names: Variables = free.iter().map(|it| it.name.clone()).collect();
        let (mut after, mut others) = (Vec::new(), Vec::new());
        for variable in &free {
            if let Some(place) = &variable.constant_inside {
                return Err(place.error(&format!(
                    "`{}` is constant in this component, but not in its network, whose declaration \
                    counts; with no rate in `{}` it could vary freely, so declare it alike in both",
                    variable.path,
                    mode.name()
                )));
            }
            network.reading.spend_on(&network.system, self.size())?;
            let is_free = |value: &Term| value.any_free(&mut |x| names.contains(x));
            let solutions = self.domain.iter().enumerate();
            let mut solutions =
                solutions.filter_map(|(at, part)| Some((at, solved_for(&variable.name, part)?)));
            // One output may not rest on another, since each substitution could double the size.
            let output = solutions.find(|(_, value)| !is_free(value));
            if let Some((position, value)) = &output {
                self.domain.remove(*position);
                self.substitute(&variable.name, value);
            } else {
                others.push(variable);
            }
            after.push(assign(&variable.name, output.map(|(_, value)| value)));
        }
        let has_input = |part: &&Formula| part.any_free(&mut |x| names.contains(x));
        let last: Vec<_> = self.domain.iter().filter(has_input).cloned().collect();
        let in_own_bounds_only = last.iter().all(|part| !part.any_free(&mut |x| self.evolves(x)))
            && !self.bounds.iter().any(|part| has_input(&part))
            && !self.equations.iter().any(|(_, rate)| rate.any_free(&mut |x| names.contains(x)));
        if in_own_bounds_only {
            self.domain.retain(|part| !has_input(&part));
        }
        for variable in others {
            network.reading.spend_on(&network.system, self.size())?;
            if self.mentions(&variable.name) {
                self.substitute(&variable.name, &Term::var(&variable.input));
                self.choices.push(variable.input.clone());
            }
        }
        after.extend(test(&all(last.into_iter())));
        Ok(after)
    }

    fn mentions(&self, name: &Name) -> bool {
        self.bounds.iter().chain(&self.domain).any(|part| part.mentions(name))
            || self.equations.iter().any(|(_, rate)| rate.mentions(name))
    }

    /// Plain dL where the choices may as well be made once, before the flow; otherwise DAL.
    fn steps(mut self, network: &Network) -> Read<Vec<Part>> {
        network.reading.spend_on(&network.system, self.size())?;
        let is_chosen = |part: &Formula| part.any_free(&mut |x| self.choices.contains(x));
        let (chosen, others): (Vec<_>, Vec<_>) = self.domain.iter().cloned().partition(is_chosen);
        self.bounds.extend(chosen);
        self.domain = others;
        let mut steps = Vec::new();
        if self.equations.is_empty() || is_straight(&self) {
            steps.extend(self.choices.drain(..).map(|name| assign(&name, None)));
            steps.extend(test(&all(self.bounds.drain(..))));
        }
        let domain = all(self.bounds.into_iter().chain(self.domain));
        if !self.choices.is_empty() {
            let inputs = Field::List(self.choices.iter().map(Field::text).collect());
            let rates =
                self.equations.into_iter().flat_map(|(x, e)| [Field::text(&x), Field::Term(e)]);
            let record =
                [Field::Word("flow"), inputs, Field::List(rates.collect()), Field::Formula(domain)];
            return Ok(vec![node(network, &record)?]);
        }
        steps.extend(match self.equations.is_empty() {
            true => test(&domain),
            false => Some(Program::new(P::Ode(self.equations, domain))),
        });
        Ok(steps.into_iter().map(Part::Program).collect())
    }
}
