//! The relatives of dL.
//!
//! While definitions are expanded, each construct is represented by a plain stand-in that reads
//! and writes the same variables and functions, so that scoping and capture are judged as in plain dL. Lifting
//! then puts the constructs back.

mod closure;
mod constraints;
mod fragments;
mod objects;
mod quantities;
mod stochastic;

use super::Expander;
use crate::kyx::extensions::{ExtendedFormula, ExtendedProgram as X};
use crate::source::{Fault, Parsed};
use crate::{ExtendedAnnotation, Hints};
use dlcheck::certificate::Statement;
use dlcheck::logics::{Extended, Logic, Part, parts};
use dlcheck::record::Field::{self, List, Word};
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term, Variables,
};
use dlcheck::{Hash, Reason};
pub(super) use quantities::has_quantity;
use std::collections::HashMap;

#[derive(Default)]
pub(super) struct Lifting {
    /// The logic of the statement's constructs.
    pub logic: Option<Logic>,
    /// Only a simultaneous assignment has been seen, which DAL and PdTL have as well as dTL.
    is_undecided: bool,
    /// By hash, what each stand-in stands for, and each node that has been lifted.
    lifted: HashMap<Hash, Part>,
    markers: HashMap<Hash, u32>,
}

fn hash_of(part: &Field) -> Option<Hash> {
    match part {
        Field::Formula(node) => Some(*node.hash()),
        Field::Program(node) => Some(*node.hash()),
        Field::Tree(node) => Some(*node.hash()),
        _ => None,
    }
}

fn free_variables(formula: &Formula) -> Variables {
    let mut found = Variables::new();
    formula.any_free(&mut |name| {
        found.insert(name.clone());
        false
    });
    found
}

fn pairs(equations: &[(Name, Term)]) -> Part {
    List(equations.iter().flat_map(|(x, e)| [Field::text(x), Field::Term(e.clone())]).collect())
}

fn misplaced(at: usize, reason: Reason) -> Fault {
    match reason {
        Reason::Malformed(_) => {
            Fault::unsupported(at, "this nesting of constructs from beyond plain dL")
        }
        _ => Fault::unsupported(at, format!("the model is {reason}")),
    }
}

impl Expander<'_> {
    /// The statement, in its logic, and the annotations on it.
    pub fn statement(&mut self, at: usize, formula: Formula) -> Parsed<(Statement, Hints)> {
        let formula = self.completed(at, formula)?;
        let formula = self.with_sorts_of_values(at, formula)?;
        let mut hints = Hints {
            annotations: std::mem::take(&mut self.findings.annotations),
            ..Hints::default()
        };
        let Some(logic) = self.lifting.logic else { return Ok((Statement::Dl(formula), hints)) };
        let lifted = self.lift(logic, &Field::Formula(formula));
        let statement =
            lifted.and_then(|it| Extended::new(logic, &it)).map_err(|why| misplaced(at, why))?;
        fragments::check(at, &statement, self.limits)?;
        let mut potentials = HashMap::<_, Vec<_>>::new();
        for (program, term) in std::mem::take(&mut self.findings.potentials) {
            potentials.entry(program).or_default().push(term);
        }
        for annotation in &hints.annotations {
            let Ok(program) = self.lift(logic, &Field::Program(annotation.program.clone())) else {
                continue;
            };
            let mut lifted =
                |it: &Formula| self.adviser.as_mut()?.lift(logic, &Field::Formula(it.clone())).ok();
            hints.extended.push(ExtendedAnnotation {
                program,
                invariants: annotation
                    .invariants
                    .iter()
                    .filter_map(|it| lifted(&it.formula))
                    .collect(),
                extended_variants: annotation.variants.iter().filter_map(lifted).collect(),
                variants: annotation.variants.clone(),
                potentials: potentials.remove(&annotation.program).unwrap_or_default(),
            });
        }
        Ok((Statement::Extended(statement), hints))
    }

    fn lift(&mut self, logic: Logic, part: &Field) -> Result<Part, Reason> {
        let hash = hash_of(part);
        if let Some(known) = hash.and_then(|hash| self.lifting.lifted.get(&hash)) {
            return Ok(known.clone());
        }
        let mut record = parts(part);
        for field in
            record.iter_mut().filter(|it| matches!(it, Field::Formula(_) | Field::Program(_)))
        {
            *field = self.lift(logic, field)?;
        }
        let lifted = logic.node(&record, self.limits)?;
        self.lifting.lifted.extend(hash.map(|hash| (hash, lifted.clone())));
        Ok(lifted)
    }

    /// The node for a record of `logic`, whose formulas and programs may hold stand-ins.
    fn construct(&mut self, at: usize, logic: Logic, mut record: Vec<Field>) -> Parsed<Part> {
        let (is_shared, known) = (record[0] == Word("assign_all"), self.lifting.logic);
        let assigns_at_once = |it: &Logic| matches!(it, Logic::Dal | Logic::Dtl | Logic::Pdtl);
        let logic = known.filter(|it| is_shared && assigns_at_once(it)).unwrap_or(logic);
        let is_free = known.is_none() || self.lifting.is_undecided && assigns_at_once(&logic);
        self.lifting.is_undecided = is_free && is_shared;
        match known.filter(|_| !is_free) {
            Some(other) if other != logic => {
                let what = format!("{} and {} in one statement", other.name(), logic.name());
                return Err(Fault::unsupported(at, what));
            }
            _ => self.lifting.logic = Some(logic),
        }
        self.check_logic(at)?;
        for field in
            record.iter_mut().filter(|it| matches!(it, Field::Formula(_) | Field::Program(_)))
        {
            *field = self.lift(logic, field).map_err(|why| misplaced(at, why))?;
        }
        logic.node(&record, self.limits).map_err(|why| misplaced(at, why))
    }

    /// A formula that no model can hold, and that reads every variable that `construct` mentions.
    fn marker(&mut self, at: usize, construct: &Part) -> Parsed<Formula> {
        let (mut read, mut pending) = (Variables::new(), vec![construct.clone()]);
        while let Some(part) = pending.pop() {
            self.spend(at, 20)?;
            match part {
                Field::Term(term) => read.extend(term.variables()),
                List(items) => pending.extend(items),
                Field::Tree(tree) => pending.extend_from_slice(tree.kind().arguments()),
                Field::Formula(p) => read.extend(free_variables(&p)),
                Field::Program(a) => {
                    pending.push(Field::Formula(Formula::boxed(&a, &Formula::truth(true))))
                }
                _ => {}
            }
        }
        let next = self.lifting.markers.len() as u32;
        let number =
            hash_of(construct).map_or(next, |it| *self.lifting.markers.entry(it).or_insert(next));
        let arguments = std::iter::once(Term::natural(number)).chain(read.iter().map(Term::var));
        Ok(Formula::new(F::Predicate(
            self.symbols.fresh("construct", |_| false),
            arguments.collect(),
        )))
    }

    fn formula_stand_in(&mut self, at: usize, logic: Logic, record: Vec<Field>) -> Parsed<Formula> {
        let construct = self.construct(at, logic, record)?;
        let marker = self.marker(at, &construct)?;
        self.lifting.lifted.insert(*marker.hash(), construct);
        Ok(marker)
    }

    fn program_stand_in(
        &mut self,
        at: usize,
        logic: Logic,
        record: Vec<Field>,
        written: Variables,
    ) -> Parsed<Program> {
        let construct = self.construct(at, logic, record)?;
        let marker = self.marker(at, &construct)?;
        let rates: Vec<_> = written.into_iter().map(|x| (x, Term::natural(0))).collect();
        let stand_in =
            Program::new(if rates.is_empty() { P::Test(marker) } else { P::Ode(rates, marker) });
        self.lifting.lifted.insert(*stand_in.hash(), construct);
        Ok(stand_in)
    }

    pub(super) fn extended_formula(
        &mut self,
        at: usize,
        tree: &ExtendedFormula,
    ) -> Parsed<Formula> {
        match tree {
            ExtendedFormula::Temporal(word, program, post) => {
                let (program, post) = self.without_rates(|this| {
                    this.after(at, |it| it.program(program), |it| it.formula(post))
                })?;
                self.formula_stand_in(
                    at,
                    Logic::Dtl,
                    vec![Word(word), Field::Program(program), Field::Formula(post)],
                )
            }
            ExtendedFormula::Objects(word, binder, body) => {
                let (mut record, body) =
                    self.over_objects(word, *binder, |this| this.formula(body))?;
                record.push(Field::Formula(body));
                self.formula_stand_in(at, Logic::Qdl, record)
            }
            ExtendedFormula::Closed(program, listed, post) => {
                self.closed(at, program.as_ref(), listed.as_deref(), post)
            }
            ExtendedFormula::Values(binder, body) => {
                let body = self.formula(body)?;
                self.values(at, *binder, body)
            }
            ExtendedFormula::Quantity(_) => {
                Err(Fault::error(at, "expected a formula, found a term"))
            }
        }
    }

    pub(super) fn extended_program(&mut self, at: usize, tree: &X) -> Parsed<Program> {
        match tree {
            X::Flow { inputs, equations, conditions } => {
                self.throughout(at, |this| this.flow(at, inputs, equations, conditions))
            }
            X::Jump { inputs, assignments, condition } => {
                self.jump(at, inputs, assignments, condition.as_ref())
            }
            X::Update(change) => self.update(at, change),
            X::UpdateAll(binder, changes) => self.update_all(at, *binder, changes),
            X::ChangeEach(binders, changes, None) => self.change_each(at, binders, changes, None),
            X::ChangeEach(binders, rates, domain) => {
                self.throughout(at, |this| this.change_each(at, binders, rates, domain.as_ref()))
            }
            X::UpdateAllIf { binder, change, condition, otherwise } => {
                self.update_all_if(at, *binder, change, condition, otherwise)
            }
            X::EvolveAll(binder, rates, domain) => {
                self.throughout(at, |this| this.evolve_all(at, *binder, rates, domain.as_ref()))
            }
            X::WithObject(binder, body) => self.with_object(at, *binder, body, false),
            X::Create(binder, body) => self.with_object(at, *binder, body, true),
            X::Uniform(variable) => self.uniform(at, *variable),
            X::Mix(branches) => self.mix(at, branches),
            X::Sde(increments, domain) => {
                self.throughout(at, |this| this.sde(at, increments, domain.as_ref()))
            }
        }
    }
}
