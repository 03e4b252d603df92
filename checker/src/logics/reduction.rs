//! What the reductions share: the connectives, and looking up advice.

use super::tree::{Tree, any_part, parts};
use super::{Logic, Reduced, dal, dtl, pdtl, refuse, sdl};
use crate::record::Field::{self, Text, Word};
use crate::record::{Kind, extent};
use crate::rules::derivative::Derivation;
use crate::syntax::read::name;
use crate::syntax::{Formula, Name, Relation, Term, Variables};
use crate::{Budget, Reason};

pub struct Reduction<'a, 'l> {
    pub logic: Logic,
    pub advice: &'a [Tree],
    pub budget: &'a mut Budget<'l>,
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
        let mut same = |p| self.formula(p, stronger);
        let record = parts(formula);
        let reduced = match record.as_slice() {
            [Word("and"), p, q] => same(p)?.and(&same(q)?),
            [Word("or"), p, q] => same(p)?.or(&same(q)?),
            [Word("forall"), Text(x), p] => Formula::forall(&name(x)?, &same(p)?),
            [Word("exists"), Text(x), p] => Formula::exists(&name(x)?, &same(p)?),
            [Word("not"), p] => self.formula(p, !stronger)?.negation(),
            [Word("imply"), p, q] => self.implication(p, q, stronger)?,
            [Word("equiv"), p, q] => {
                self.implication(p, q, stronger)?.and(&self.implication(q, p, stronger)?)
            }
            [Word(word @ ("box" | "diamond")), program, p] => {
                let post = same(p)?;
                match (self.logic, *word, program) {
                    (Logic::Dal, ..) => {
                        dal::modality(self, *word == "box", program, &post, stronger)?
                    }
                    (_, "box", Field::Program(a)) => Formula::boxed(a, &post),
                    (_, _, Field::Program(a)) => Formula::diamond(a, &post),
                    _ => return refuse("a stochastic program stands only in \\Pr or \\sup"),
                }
            }
            record => match self.logic {
                Logic::Dtl => dtl::temporal(self, record, stronger)?,
                Logic::Pdtl if stronger => pdtl::almost_always(self, record)?,
                Logic::Sdl if stronger => sdl::bound(self, formula, record)?,
                _ => Formula::truth(!stronger),
            },
        };
        self.admitted(reduced)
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
