//! What the reductions share: the connectives, and looking up advice.

use super::tree::{Part, Tree, any_part, names, parts};
use super::{Logic, Reduced, dal, dtl, pdtl, sdl};
use crate::record::Field::{self, Text, Word};
use crate::record::{Kind, extent};
use crate::rules::derivative::Derivation;
use crate::syntax::read::{name, terms};
use crate::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramForm as P, Relation, Term, Variables,
};
use crate::{Budget, Reason};

pub struct Reduction<'a, 'l> {
    pub logic: Logic,
    pub advice: &'a [Tree],
    pub budget: &'a mut Budget<'l>,
    /// The statement or the advice has a record of format 2, and so these are all their names.
    pub is_later: bool,
    pub taken: Variables,
    pub is_refining: bool,
}

impl Reduction<'_, '_> {
    /// A dL formula that implies the given one in every state if `stronger`, and otherwise one that
    /// follows from it.
    pub fn formula(&mut self, formula: &Field, stronger: bool) -> Reduced {
        if let Field::Formula(plain) = formula
            && !self.is_advised(formula)?
        {
            return Ok(plain.clone());
        }
        let record = parts(formula);
        let reduced = match record.as_slice() {
            [Word("and"), p, q] => self.formula(p, stronger)?.and(&self.formula(q, stronger)?),
            [Word("or"), p, q] => self.formula(p, stronger)?.or(&self.formula(q, stronger)?),
            [Word(word @ ("forall" | "exists")), Text(x), p]
                if (*word == "exists") == stronger
                    && let Some(value) = self.choice_for(&name(x)?)? =>
            {
                Formula::boxed(&assign(name(x)?, value), &self.formula(p, stronger)?)
            }
            [Word("forall"), Text(x), p] => Formula::forall(&name(x)?, &self.formula(p, stronger)?),
            [Word("exists"), Text(x), p] => Formula::exists(&name(x)?, &self.formula(p, stronger)?),
            [Word("not"), p] => self.formula(p, !stronger)?.negation(),
            [Word("imply"), p, q] => self.implication(p, q, stronger)?,
            [Word("equiv"), p, q] => {
                self.implication(p, q, stronger)?.and(&self.implication(q, p, stronger)?)
            }
            [Word(word @ ("box" | "diamond")), program, p] => {
                let post = self.formula(p, stronger)?;
                match (self.logic, *word) {
                    (Logic::Dal, _) => {
                        dal::modality(self, *word == "box", program, &post, stronger)?
                    }
                    (_, "box") => Formula::boxed(&self.lowered(program, false)?, &post),
                    _ => Formula::diamond(&self.lowered(program, false)?, &post),
                }
            }
            record => match self.logic {
                Logic::Dtl => dtl::temporal(self, record, stronger)?,
                Logic::Pdtl if stronger || self.is_later => pdtl::formula(self, record, stronger)?,
                Logic::Sdl if stronger || self.is_later => {
                    sdl::bound(self, formula, record, stronger)?
                }
                _ => Formula::truth(!stronger),
            },
        };
        let reduced = self.abbreviated(&record, reduced, stronger)?;
        self.admitted(reduced)
    }

    /// The term that the advice gives for `x:=*`, and so for a quantifier that asks for a witness.
    fn choice_for(&mut self, x: &Name) -> Result<Option<Term>, Reason> {
        let key = Field::Program(Program::new(P::AssignAny(x.clone())));
        Ok(terms(&self.pieces("choose", &key)?.concat())?.pop())
    }

    /// A symbol of the reduction's own for the formula, and its arguments: every name in the formula.
    /// An obligation is valid whatever its symbols mean, so also if this one means the formula.
    pub fn symbol(&mut self, record: &[Field]) -> Result<Option<(Name, Vec<Term>)>, Reason> {
        if !self.is_later {
            return Ok(None);
        }
        let key = self.node(record)?;
        self.visit(&key)?;
        let arguments = names(&key).iter().map(Term::var).chain([Term::natural(0)]).collect();
        let wanted = [Word("abbreviate"), key];
        let position = self.advice.iter().position(|tree| tree.kind().fields() == wanted);
        position.map(|k| Ok((self.own("claim", k)?, arguments))).transpose()
    }

    /// What else implies the formula, or follows from it, beside its own abbreviation.
    pub fn abbreviated(&mut self, record: &[Field], reduced: Formula, stronger: bool) -> Reduced {
        let Some((symbol, arguments)) = self.symbol(record)? else { return Ok(reduced) };
        let itself = Formula::new(F::Predicate(symbol, arguments));
        Ok(if stronger { itself.or(&reduced) } else { itself.and(&reduced) })
    }

    /// A name that neither the statement nor the advice holds.
    pub fn own(&self, stem: &str, k: usize) -> Result<Name, Reason> {
        let own = name(&format!("{stem}__{k}"))?;
        if self.taken.contains(&own) { Err(Reason::NotFresh(own)) } else { Ok(own) }
    }

    pub fn node(&self, record: &[Field]) -> Result<Part, Reason> {
        self.logic.node(record, self.budget.limits)
    }

    /// The rest of each piece of advice `(word key ...)`. Format 1 never asks.
    pub fn pieces(&mut self, word: &str, key: &Field) -> Result<Vec<Vec<Part>>, Reason> {
        let advice = if self.is_later { self.advice } else { &[] };
        self.budget.spend(20 * advice.len() as u64)?;
        let own = advice.iter().map(Tree::kind).filter(|it| it.production.word == word);
        Ok(own.filter(|it| it.arguments[0] == *key).map(|it| it.arguments[1..].to_vec()).collect())
    }

    fn implication(&mut self, p: &Field, q: &Field, stronger: bool) -> Reduced {
        Ok(self.formula(p, !stronger)?.implies(&self.formula(q, stronger)?))
    }

    /// Every step of a reduction passes its result through here, which bounds depth and work.
    pub fn admitted(&mut self, formula: Formula) -> Reduced {
        self.budget.walk(&formula)?;
        Ok(formula)
    }

    /// Pays for one walk over a part.
    pub fn visit(&mut self, part: &Field) -> Result<(), Reason> {
        let size = extent(std::slice::from_ref(part)).size;
        self.budget.spend(size.saturating_mul(20 + self.advice.len() as u64))
    }

    /// Only DAL has something to add to a plain formula or program: differential variants.
    pub fn is_advised(&mut self, plain: &Field) -> Result<bool, Reason> {
        self.visit(plain)?;
        let is_key = |part: &Field| {
            self.advice.iter().any(|tree| tree.kind().arguments.first() == Some(part))
        };
        Ok(self.logic == Logic::Dal && any_part(plain, &mut |part, _| is_key(part)))
    }

    /// The disjunction of what `reduce` makes of each piece of advice `(word key ...)`. Each piece
    /// gives a sufficient condition, so any of them will do.
    pub fn by_advice(
        &mut self,
        word: &str,
        key: &Field,
        reduce: &mut dyn FnMut(&mut Self, &[Field]) -> Reduced,
    ) -> Result<Option<Formula>, Reason> {
        self.budget.spend(20 * self.advice.len() as u64)?;
        let mut found = None;
        for tree in self.advice {
            if let [Word(given), about, rest @ ..] = tree.kind().fields().as_slice()
                && *given == word
                && about == key
            {
                self.budget.walk(tree)?;
                let sufficient = reduce(self, rest)?;
                found = Some(self.admitted(either(found, sufficient))?);
            }
        }
        Ok(found)
    }

    /// The derivative along `equations` of a term that is a polynomial in their variables.
    pub fn smooth_rate(&mut self, e: &Term, equations: &[(Name, Term)]) -> Result<Term, Reason> {
        self.budget.spend(10 * equations.len() as u64)?;
        let mut derivation = Derivation::along(equations);
        let rate = derivation.lie(e, self.budget)?;
        if derivation.guards.is_empty() { Ok(rate) } else { Err(Reason::NotPolynomial(e.clone())) }
    }

    /// `J & \forall written (J -> exit & step)`, where `step` says that the body keeps `J`.
    pub fn induction(
        &mut self,
        written: &Variables,
        j: &Formula,
        step: &Formula,
        exit: &Formula,
    ) -> Reduced {
        self.budget.limits.allow(crate::Limit::Nesting, written.len() as u64)?;
        Ok(j.and(&for_all(written, &j.implies(&exit.and(step)))))
    }
}

pub fn assign(x: Name, e: Term) -> Program {
    Program::new(P::Assign(x, e))
}

pub fn test(p: Formula) -> Program {
    Program::new(P::Test(p))
}

pub fn sequence(steps: Vec<Program>, budget: &Budget) -> Result<Program, Reason> {
    budget.limits.allow(crate::Limit::Nesting, steps.len() as u64)?;
    let joined = steps.into_iter().rev().reduce(|rest, step| Program::new(P::Sequence(step, rest)));
    Ok(joined.unwrap_or_else(|| test(Formula::truth(true))))
}

pub fn either(first: Option<Formula>, second: Formula) -> Formula {
    first.map_or(second.clone(), |first| first.or(&second))
}

pub fn or_false(found: Option<Formula>) -> Formula {
    found.unwrap_or_else(|| Formula::truth(false))
}

pub fn for_all<'a>(variables: impl IntoIterator<Item = &'a Name>, body: &Formula) -> Formula {
    variables.into_iter().fold(body.clone(), |inner, x| Formula::forall(x, &inner))
}

/// `\forall y (y = value -> body)`, which gives a name to the present value of a term.
pub fn naming(y: &Name, value: &Term, body: &Formula) -> Reduced {
    if value.mentions(y) {
        return Err(Reason::NotFresh(y.clone()));
    }
    Ok(Formula::forall(y, &Term::var(y).compare(Relation::Eq, value).implies(body)))
}

/// The variables that some run of a program of DAL or SdL may change. Programs inside tests are
/// counted too, which errs on the safe side.
pub fn written(program: &Field) -> Variables {
    let mut found = Variables::new();
    any_part(program, &mut |_, record| {
        let targets = match record {
            [Word("assign" | "assign_any" | "uniform" | "increment"), x, ..] => {
                std::slice::from_ref(x)
            }
            [Word("ode"), Field::List(pairs), _]
            | [Word("assign_all"), Field::List(pairs)]
            | [Word("flow" | "jump"), _, Field::List(pairs), _] => pairs,
            _ => &[],
        };
        found.extend(
            targets.iter().filter_map(|x| if let Text(x) = x { Name::new(x) } else { None }),
        );
        false
    });
    found
}
