//! Terms and atomic formulas, in the variables of the slots.

use super::{Census, joined};
use crate::Reason;
use crate::logics::{Part, Reduced, parts, refuse};
use crate::record::Field::{self, List, Text};
use crate::syntax::Relation::Eq;
use crate::syntax::read::{each, name, node};
use crate::syntax::{Formula, Name, Term, TermKind as T};

/// Why a term has no value in the variables of the slots.
pub enum Stuck {
    Refused(Reason),
    /// It speaks of an object without a slot.
    Unknown,
    /// It applies a function to this term, whose value is the second.
    Argument(Term, Term),
}

impl From<Reason> for Stuck {
    fn from(reason: Reason) -> Stuck {
        Stuck::Refused(reason)
    }
}

/// `f_12` is `f` at the first two slots.
pub fn copy(stem: &str, at: &[usize]) -> Result<Name, Reason> {
    name(&at.iter().fold(format!("{stem}_"), |text, k| format!("{text}{}", k + 1)))
}

pub fn names_in(items: &[Field]) -> Result<Vec<Name>, Reason> {
    each!(items, 1, "a name", [Text(x)] => name(x)?)
}

impl Census<'_, '_, '_> {
    pub(super) fn number(&self, k: usize) -> Result<Term, Reason> {
        Ok(if self.is_population {
            Term::natural(k as u32 + 1)
        } else {
            Term::var(&copy("object", &[k])?)
        })
    }

    pub(super) fn slots(&self, sort: &str) -> Result<Vec<usize>, Reason> {
        let slots: Vec<_> =
            (0..self.sorts.len()).filter(|k| self.sorts[*k].as_str() == sort).collect();
        if slots.is_empty() { refuse("every sort has a slot") } else { Ok(slots) }
    }

    /// For a term that stands for an object, its slot if it has one.
    pub(super) fn object(&self, e: &Term) -> Option<Option<usize>> {
        self.bound.iter().rfind(|it| it.0 == *e).map(|it| it.2)
    }

    pub(super) fn binding<V>(
        &mut self,
        i: &str,
        sort: &str,
        slot: Option<usize>,
        within: impl FnOnce(&mut Self) -> Result<V, Reason>,
    ) -> Result<V, Reason> {
        self.bound.push((Term::var(&name(i)?), name(sort)?, slot));
        within(self).inspect(|_| drop(self.bound.pop()))
    }

    pub(super) fn value(&mut self, e: &Term, is_atom: bool) -> Result<Term, Stuck> {
        self.r.budget.spend(100 + self.bound.len() as u64)?;
        if let Some(slot) = self.object(e) {
            return Ok(self.number(slot.ok_or(Stuck::Unknown)?)?);
        }
        if let T::Apply(f, arguments) = e.kind()
            && f.is_plain()
        {
            let is_spare = is_atom && self.is_population && self.has_reserve && f.as_str() == "E";
            if is_spare
                && let [i] = arguments.as_slice()
                && self.object(i) == Some(None)
            {
                return Ok(Term::natural(0));
            }
            let mut at = Vec::new();
            for t in arguments {
                let value = self.value(t, is_atom)?;
                at.push(self.object(t).flatten().ok_or(Stuck::Argument(t.clone(), value))?);
            }
            return Ok(Term::var(&copy(f.as_str(), &at)?));
        }
        match self.values(&Field::Term(e.clone()), is_atom)? {
            Field::Term(value) => Ok(value),
            _ => Err(Stuck::Unknown),
        }
    }

    /// The node or list with the value of each term in it.
    fn values(&mut self, part: &Field, is_atom: bool) -> Result<Part, Stuck> {
        let mut mapped = Vec::new();
        for field in parts(part) {
            mapped.push(match &field {
                Field::Term(e) => Field::Term(self.value(e, is_atom)?),
                List(items) => {
                    let items = each!(items, 1, "a term", [Field::Term(e)] => e)?.into_iter();
                    List(
                        items
                            .map(|e| self.value(e, is_atom).map(Field::Term))
                            .collect::<Result<_, _>>()?,
                    )
                }
                _ => field,
            });
        }
        Ok(node(&mapped, self.r.budget.limits)?)
    }

    /// What an atom says of `f(t)` is known if `t` is the object of some slot.
    pub(super) fn atom(&mut self, atom: &Formula, stronger: bool) -> Reduced {
        match self.values(&Field::Formula(atom.clone()), true) {
            Ok(Field::Formula(projected)) => Ok(projected),
            Err(Stuck::Refused(reason)) => Err(reason),
            Err(Stuck::Argument(t, value)) => {
                let mut cases = Vec::new();
                for k in 0..self.sorts.len() {
                    self.bound.push((t.clone(), self.sorts[k].clone(), Some(k)));
                    let case = self.deeper(&|it| it.atom(atom, stronger))?;
                    self.bound.pop();
                    let is_it = value.compare(Eq, &self.number(k)?);
                    cases.push(if stronger { is_it.and(&case) } else { is_it.implies(&case) });
                }
                Ok(joined(cases, !stronger))
            }
            _ => Ok(Formula::truth(!stronger)),
        }
    }
}
