//! QdL: any number of objects, each with its own state `f(i)`.
//!
//! Objects are numbers, and sorts are any disjoint, nonempty sets of them. The reduction follows a
//! few objects through the program. For the k-th, `object_k` is its number and `f_k` its value of
//! `f`. Every run, seen through any choice of these objects, is a run of the projected program, so
//! a box that holds of the projection for all choices holds of the whole system.

pub mod general;
mod programs;

use super::grammar::{Production, Sort, production};
use super::tree::{Part, Tree, any_part, names, parts};
use super::{Extended, Reduced, refuse};
use crate::record::Field::{self, List, Text, Word};
use crate::record::extent;
use crate::syntax::Relation::{self, Eq};
use crate::syntax::read::{name, node, terms};
use crate::syntax::{Formula, Name, Term, TermKind as T, Variables};
use crate::{Budget, Limit, Reason};

pub const GRAMMAR: &[Production] = &[
    production(Sort::Formula, "forall_objects", "\\forall %n:%n %F5"),
    production(Sort::Formula, "exists_object", "\\exists %n:%n %F5"),
    production(Sort::Program, "test", "?%F0;"),
    production(Sort::Program, "update", "%t:=%t;"),
    production(Sort::Program, "update_all", "\\forall %n:%n %a;"),
    production(Sort::Program, "update_all_if", "\\forall %n:%n %t:=if (%F0) %t else %t;"),
    production(Sort::Program, "evolve_all", "{\\forall %n:%n %d & %F3}"),
    production(Sort::Program, "with_object", "\\exists %n:%n {%P0}"),
    production(Sort::Advice, "follow", "an object of sort %n"),
    production(Sort::Formula, "values", "\\values %n:%n %F5"),
    production(Sort::Program, "update_each", "\\forall %B %a;"),
    production(Sort::Program, "evolve_each", "{\\forall %B %d & %F3}"),
    production(Sort::Advice, "slot", "a slot of sort %n"),
    production(Sort::Advice, "create", "a new object of sort %n is a witness"),
    production(Sort::Advice, "track", "%F0 is shown with a slot for %t"),
    production(Sort::Advice, "keeps", "%P0 keeps %F0"),
    production(Sort::Advice, "converge", "%P0 counts %n down in %F0"),
];

/// The obligation for `formula`, following the objects that `advice` lists for `statement`.
pub fn project_formula(
    statement: &Extended,
    advice: &[Tree],
    formula: &Part,
    budget: &mut Budget,
) -> Reduced {
    let both = List(vec![statement.formula().clone(), formula.clone()]);
    budget.spend(extent(std::slice::from_ref(&both)).size.saturating_mul(40))?;
    if names(&both).iter().any(|x| x.as_str().contains('_') || x.as_str() == "object") {
        return refuse("in QdL no name holds _ or is the word object");
    }
    let mut view =
        View { budget, functions: Variables::new(), sorts: Vec::new(), bound: Vec::new() };
    any_part(&both, &mut |_, record| {
        if let [Word("apply"), Text(f), _] = record {
            view.functions.extend(Name::new(f));
        }
        false
    });
    let mut consistent = Formula::truth(true);
    for tree in advice {
        let [Text(sort)] = tree.kind().arguments.as_slice() else {
            return refuse("advice in QdL names a sort");
        };
        consistent = view.follow(name(sort)?, consistent)?;
    }
    let unused: Vec<usize> = (0..view.sorts.len()).collect();
    Ok(consistent.implies(&view.formula(formula, true, &unused)?))
}

struct View<'a, 'l> {
    budget: &'a mut Budget<'l>,
    functions: Variables,
    /// The sort of each followed object.
    sorts: Vec<Name>,
    /// The followed object that each object variable in scope stands for, innermost last.
    bound: Vec<(Name, usize)>,
}

fn copy(stem: &str, object: usize) -> Result<Name, Reason> {
    name(&format!("{stem}_{}", object + 1))
}

fn compare_copies(stem: &str, relation: Relation, j: usize, k: usize) -> Reduced {
    Ok(Term::var(&copy(stem, j)?).compare(relation, &Term::var(&copy(stem, k)?)))
}

impl View<'_, '_> {
    /// Follows one more object, and adds to `known` that it agrees with any that it equals.
    fn follow(&mut self, sort: Name, mut known: Formula) -> Reduced {
        let new = self.sorts.len();
        self.sorts.push(sort);
        self.budget.limits.allow(Limit::Nesting, self.functions.len() as u64)?;
        for old in 0..new {
            let mut agree = self.functions.iter().map(|f| compare_copies(f.as_str(), Eq, old, new));
            let agree = agree
                .try_fold(Formula::truth(true), |rest, same| same.map(|same| same.and(&rest)))?;
            known = compare_copies("object", Eq, old, new)?.implies(&agree).and(&known);
            self.budget.walk(&known)?;
        }
        Ok(known)
    }

    fn objects(&self, sort: &str) -> Vec<usize> {
        (0..self.sorts.len()).filter(|k| self.sorts[*k].as_str() == sort).collect()
    }

    fn object(&self, variable: &str) -> Option<usize> {
        self.bound.iter().rfind(|(i, _)| i.as_str() == variable).map(|(_, k)| *k)
    }

    fn binding<V>(
        &mut self,
        i: &str,
        object: usize,
        within: impl FnOnce(&mut Self) -> Result<V, Reason>,
    ) -> Result<V, Reason> {
        self.bound.push((name(i)?, object));
        let result = within(self);
        self.bound.pop();
        result
    }

    /// A real variable that is bound or written. It may not hide or change an object variable.
    fn real(&self, x: &str) -> Result<Name, Reason> {
        if self.object(x).is_some() {
            refuse("an object variable is not a real variable")
        } else {
            name(x)
        }
    }

    /// The function and the followed object of `f(i)`.
    fn location(&self, e: &Term) -> Result<(Name, usize), Reason> {
        if let T::Apply(f, arguments) = e.kind()
            && let [argument] = arguments.as_slice()
            && let T::Var(i) = argument.kind()
            && let Some(object) = self.object(i.as_str())
        {
            return Ok((f.clone(), object));
        }
        refuse("a function of QdL takes one object variable")
    }

    /// Replaces `f(i)` and `i` by their copies, in a term or an atomic formula.
    fn copies(&mut self, part: &Field) -> Result<Part, Reason> {
        self.budget.spend(100 + self.bound.len() as u64)?;
        let record = parts(part);
        if let (Field::Term(e), [Word("apply"), ..]) = (part, record.as_slice()) {
            let (f, object) = self.location(e)?;
            return Ok(Field::Term(Term::var(&copy(f.as_str(), object)?)));
        }
        if let [Word("var"), Text(i)] = record.as_slice()
            && let Some(object) = self.object(i)
        {
            return Ok(Field::Term(Term::var(&copy("object", object)?)));
        }
        let mut mapped = Vec::new();
        for field in &record {
            mapped.push(match field {
                Field::Term(_) => self.copies(field)?,
                List(items) => {
                    List(items.iter().map(|item| self.copies(item)).collect::<Result<_, _>>()?)
                }
                _ => field.clone(),
            });
        }
        node(&mapped, self.budget.limits)
    }

    fn term(&mut self, e: &Term) -> Result<Term, Reason> {
        Ok(terms(&[self.copies(&Field::Term(e.clone()))?])?.remove(0))
    }

    /// A stronger or a weaker formula. The `unused` objects are still arbitrary here: a `\forall`
    /// that can be moved to the front of the statement may stand for one of them.
    fn formula(&mut self, formula: &Field, stronger: bool, unused: &[usize]) -> Reduced {
        let projected = match parts(formula).as_slice() {
            [Word("not"), p] => self.formula(p, !stronger, &[])?.negation(),
            [Word("and"), p, q] => {
                self.formula(p, stronger, unused)?.and(&self.formula(q, stronger, unused)?)
            }
            [Word("or"), p, q] => {
                self.formula(p, stronger, &[])?.or(&self.formula(q, stronger, unused)?)
            }
            [Word("imply"), p, q] => self.implication(p, q, stronger, unused)?,
            [Word("equiv"), p, q] => self
                .implication(p, q, stronger, unused)?
                .and(&self.implication(q, p, stronger, unused)?),
            [Word("forall"), Text(x), p] => {
                Formula::forall(&self.real(x)?, &self.formula(p, stronger, unused)?)
            }
            [Word("exists"), Text(x), p] => {
                Formula::exists(&self.real(x)?, &self.formula(p, stronger, &[])?)
            }
            [Word("box"), a, p] if stronger => {
                Formula::boxed(&self.program(a)?, &self.formula(p, true, unused)?)
            }
            [Word("diamond"), a, p] if !stronger => {
                Formula::diamond(&self.program(a)?, &self.formula(p, false, &[])?)
            }
            [Word("forall_objects"), Text(i), Text(sort), p] if stronger => {
                match unused.iter().find(|k| self.sorts[**k].as_str() == sort) {
                    Some(&object) => {
                        let rest: Vec<usize> =
                            unused.iter().copied().filter(|k| *k != object).collect();
                        self.binding(i, object, |view| view.formula(p, true, &rest))?
                    }
                    None => Formula::truth(false),
                }
            }
            // An assumption about all objects holds of the followed ones, and each is a witness.
            [Word(word @ ("forall_objects" | "exists_object")), Text(i), Text(sort), p]
                if (*word == "exists_object") == stronger =>
            {
                let mut all = Formula::truth(!stronger);
                for object in self.objects(sort) {
                    let instance =
                        self.binding(i, object, |view| view.formula(p, stronger, &[]))?;
                    all = if stronger { instance.or(&all) } else { instance.and(&all) };
                }
                all
            }
            [Word("box" | "diamond" | "exists_object"), ..] => Formula::truth(!stronger),
            _ => match self.copies(formula)? {
                Field::Formula(atom) => atom,
                _ => return refuse("not a formula of QdL"),
            },
        };
        self.budget.walk(&projected)?;
        Ok(projected)
    }

    fn implication(&mut self, p: &Field, q: &Field, stronger: bool, unused: &[usize]) -> Reduced {
        Ok(self.formula(p, !stronger, &[])?.implies(&self.formula(q, stronger, unused)?))
    }
}
