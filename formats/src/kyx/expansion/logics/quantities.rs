//! SdL formulas. `\sup` and `\Pr` are numbers, and the checker knows bounds on one of them. Any
//! comparison of their linear combinations is put in terms of those.

use crate::kyx::expansion::Expander;
use crate::kyx::extensions::{ExtendedFormula, Measured, Quantity};
use crate::kyx::tree::{Expression, ExpressionKind as E, Operator};
use crate::source::{Fault, Parsed};
use dlcheck::logics::{Logic, Part};
use dlcheck::record::Field::{self, Word};
use dlcheck::record::uses;
use dlcheck::syntax::Relation::{self, Eq, Ge, Gt, Le, Lt, Ne};
use dlcheck::syntax::{Formula, Name, Program, ProgramForm as P, Term, TermKind as T};

const MOST_SUMMANDS: usize = 16;

/// A quantity, as the fields of its record.
#[derive(Clone)]
struct Summand {
    is_negative: bool,
    factor: Option<Term>,
    fields: Vec<Part>,
}

#[derive(Clone, Default)]
struct Combination {
    plain: Option<Term>,
    summands: Vec<Summand>,
}

impl Combination {
    fn negative(mut self) -> Combination {
        self.summands.iter_mut().for_each(|it| it.is_negative = !it.is_negative);
        Combination { plain: self.plain.map(|e| e.negative()), ..self }
    }

    fn plus(self, other: Combination) -> Combination {
        let plain = self.plain.into_iter().chain(other.plain).reduce(|a, b| a.plus(&b));
        Combination { plain, summands: [self.summands, other.summands].concat() }
    }

    fn scaled(mut self, by: &Term) -> Combination {
        for summand in &mut self.summands {
            summand.factor = Some(summand.factor.take().map_or(by.clone(), |it| by.times(&it)));
        }
        Combination { plain: self.plain.map(|e| by.times(&e)), ..self }
    }

    fn lone_quantity(&self) -> Option<&[Part]> {
        match (&self.plain, self.summands.as_slice()) {
            (None, [Summand { is_negative: false, factor: None, fields }]) => Some(fields),
            _ => None,
        }
    }

    fn lone_term(&self) -> Option<&Term> {
        self.plain.as_ref().filter(|_| self.summands.is_empty())
    }
}

pub(in crate::kyx::expansion) fn has_quantity(tree: &Expression) -> bool {
    match &*tree.kind {
        E::Extended(ExtendedFormula::Quantity(_)) => true,
        E::Negative(a) => has_quantity(a),
        E::Arithmetic(_, a, b) => has_quantity(a) || has_quantity(b),
        _ => false,
    }
}

fn is_positive_number(term: &Term) -> bool {
    match term.kind() {
        T::Num(digits) => digits.as_str() != "0",
        T::Mul(a, b) | T::Div(a, b) => is_positive_number(a) && is_positive_number(b),
        _ => false,
    }
}

impl Expander<'_> {
    pub(in crate::kyx::expansion) fn compared_quantities(
        &mut self,
        relation: Relation,
        left: &Expression,
        right: &Expression,
    ) -> Parsed<Formula> {
        let (a, b) = (self.combination(left)?, self.combination(right)?);
        let mut at_most = |a, b| self.at_most(left.at, a, b);
        Ok(match relation {
            Le => at_most(&a, &b)?,
            Ge => at_most(&b, &a)?,
            Lt => at_most(&b, &a)?.negation(),
            Gt => at_most(&a, &b)?.negation(),
            Eq => at_most(&a, &b)?.and(&at_most(&b, &a)?),
            Ne => at_most(&a, &b)?.and(&at_most(&b, &a)?).negation(),
        })
    }

    fn combination(&mut self, tree: &Expression) -> Parsed<Combination> {
        self.spend(tree.at, 1000)?;
        let combination = match &*tree.kind {
            _ if !has_quantity(tree) => {
                Combination { plain: Some(self.term(tree)?), summands: Vec::new() }
            }
            E::Extended(ExtendedFormula::Quantity(quantity)) => {
                let (program, measured) = self.run_and_measure(tree.at, quantity)?;
                let mut fields = vec![Field::Program(program), measured];
                for level in quantity.level.iter() {
                    fields.push(Field::Term(self.term(level)?));
                }
                let summand = Summand { is_negative: false, factor: None, fields };
                Combination { plain: None, summands: vec![summand] }
            }
            E::Negative(a) => self.combination(a)?.negative(),
            E::Arithmetic(Operator::Add, a, b) => self.combination(a)?.plus(self.combination(b)?),
            E::Arithmetic(Operator::Subtract, a, b) => {
                self.combination(a)?.plus(self.combination(b)?.negative())
            }
            E::Arithmetic(Operator::Multiply, factor, rest)
            | E::Arithmetic(Operator::Multiply, rest, factor)
                if !has_quantity(factor) =>
            {
                self.combination(rest)?.scaled(&self.term(factor)?)
            }
            E::Arithmetic(Operator::Divide, a, b) if !has_quantity(b) => {
                self.combination(a)?.scaled(&Term::natural(1).over(&self.term(b)?))
            }
            _ => {
                return Err(Fault::unsupported(tree.at, "a product or power of `\\sup` or `\\Pr`"));
            }
        };
        if combination.summands.len() > MOST_SUMMANDS {
            let what = format!("a sum of more than {MOST_SUMMANDS} of `\\sup` and `\\Pr`");
            return Err(Fault::unsupported(tree.at, what));
        }
        Ok(combination)
    }

    /// `<a><b>f` is `<a b>f` if `a` has no flow. Otherwise `b` starts anew in every state of it.
    fn run_and_measure(&mut self, at: usize, quantity: &Quantity) -> Parsed<(Program, Part)> {
        let measured = |this: &mut Self| match &quantity.measured {
            Measured::Term(term) => Ok((None, this.measured_term(term)?)),
            Measured::Indicator(formula) => Ok((None, Field::Formula(this.formula(formula)?))),
            Measured::Modal(inner) => this.run_and_measure(at, inner).map(|(b, f)| (Some(b), f)),
        };
        let (a, (inner, f)) = self
            .without_rates(|this| this.after(at, |it| it.program(&quantity.program), measured))?;
        let Some(b) = inner else { return Ok((a, f)) };
        let lifted = self.lift(Logic::Sdl, &Field::Program(a.clone()));
        if !uses(&lifted.map_err(|why| super::misplaced(at, why))?, &["sde"]) {
            return Ok((Program::new(P::Sequence(a, b)), f));
        }
        if quantity.is_random {
            return Err(Fault::unsupported(at, "a modality after a stochastic flow inside `\\Pr`"));
        }
        let [zero, one] = [0, 1].map(|n| Field::Term(Term::natural(n)));
        let nested = vec![Word("weighted"), zero, one, Field::Program(b), f];
        Ok((a, self.construct(at, Logic::Sdl, nested)?))
    }

    fn measured_term(&mut self, tree: &Expression) -> Parsed<Part> {
        let Combination { plain, summands } = self.combination(tree)?;
        let mut measured = Field::Term(plain.unwrap_or_else(|| Term::natural(0)));
        for Summand { is_negative, factor, fields } in summands {
            if is_negative || fields.len() > 2 {
                let what = "`\\Pr`, or a `\\sup` with a negative sign, inside a modality";
                return Err(Fault::unsupported(tree.at, what));
            }
            let factor = Field::Term(factor.unwrap_or_else(|| Term::natural(1)));
            let record = [vec![Word("weighted"), measured, factor], fields].concat();
            measured = self.construct(tree.at, Logic::Sdl, record)?;
        }
        Ok(measured)
    }

    fn bounded_by(&mut self, at: usize, fields: &[Part], bound: &Term) -> Parsed<Formula> {
        let word = Word(if fields.len() > 2 { "probability" } else { "supremum" });
        self.formula_stand_in(
            at,
            Logic::Sdl,
            [&[word], fields, &[Field::Term(bound.clone())]].concat(),
        )
    }

    /// Whatever bounds the quantities of the larger side have, those of the smaller side have bounds
    /// that fit under them. This is right for an infinite supremum too.
    fn at_most(&mut self, at: usize, small: &Combination, large: &Combination) -> Parsed<Formula> {
        if let (Some(fields), Some(bound)) = (small.lone_quantity(), large.lone_term()) {
            return self.bounded_by(at, fields, bound);
        }
        if let (Some(bound), Some(fields @ [_, _, _])) = (small.lone_term(), large.lone_quantity())
        {
            let record = [&[Word("probability_at_least")], fields, &[Field::Term(bound.clone())]];
            return self.formula_stand_in(at, Logic::Sdl, record.concat());
        }
        let Combination { plain, mut summands } = large.clone().plus(small.clone().negative());
        if !summands.iter().all(|it| it.factor.as_ref().is_none_or(is_positive_number)) {
            let what = "a factor of `\\sup` or `\\Pr` that is not a positive number";
            return Err(Fault::unsupported(at, what));
        }
        summands.sort_by_key(|it| it.is_negative);
        let last = summands.pop_if(|it| it.is_negative);
        let (mut room, mut bounds) =
            (plain.unwrap_or_else(|| Term::natural(0)), Vec::<Name>::new());
        for summand in &summands {
            let bound = self.unused_name("bound", &bounds);
            let share = summand.factor.iter().fold(Term::var(&bound), |y, factor| factor.times(&y));
            room = if summand.is_negative { room.minus(&share) } else { room.plus(&share) };
            bounds.push(bound);
        }
        let mut fits = match last {
            Some(Summand { factor, fields, .. }) => {
                self.bounded_by(at, &fields, &factor.iter().fold(room, |room, it| room.over(it)))?
            }
            None => room.compare_zero(Ge),
        };
        for (summand, y) in summands.iter().zip(&bounds).rev() {
            let bounded = self.bounded_by(at, &summand.fields, &Term::var(y))?;
            fits = match summand.is_negative {
                true => Formula::exists(y, &bounded.and(&fits)),
                false => Formula::forall(y, &bounded.implies(&fits)),
            };
        }
        Ok(fits)
    }
}
