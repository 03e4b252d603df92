//! Reading the records of terms, formulas, programs and witnesses.

use crate::record::Field::{self, Formula, List, Program, Term, Text, Witness, Word};
use crate::record::{Node, Record};
use crate::sequent::Side;
use crate::syntax::{self, Builtin, Combination, Decimal, Equations, Name, Relation, Variables};
use crate::syntax::{FormulaKind as F, ProgramForm as P, TermKind as T, WitnessKind as W};
use crate::{Limit, Limits, Reason};
use num_bigint::{BigInt, BigUint};

pub type Read<V> = Result<V, Reason>;

pub fn node(fields: &[Field], limits: &Limits) -> Read<Field<'static>> {
    if let Some(kind) = term(fields, limits)? {
        admitted(kind, limits).map(Term)
    } else if let Some(kind) = formula(fields)? {
        admitted(kind, limits).map(Formula)
    } else if let Some(kind) = program(fields)? {
        admitted(kind, limits).map(Program)
    } else if let Some(kind) = witness(fields, limits)? {
        admitted(kind, limits).map(Witness)
    } else {
        Err(malformed("an unknown record, or one with the wrong fields"))
    }
}

fn admitted<K: Record>(kind: K, limits: &Limits) -> Read<Node<K>> {
    let node = Node::new(kind);
    limits.admit(&node).map(|()| node)
}

fn term(fields: &[Field], limits: &Limits) -> Read<Option<T>> {
    Ok(Some(match fields {
        [Word("var"), Text(x)] => T::Var(variable(x)?),
        [Word("num"), Text(digits)] => T::Num(decimal(digits, limits)?),
        [Word("neg"), Term(a)] => T::Neg(a.clone()),
        [Word("add"), Term(a), Term(b)] => T::Add(a.clone(), b.clone()),
        [Word("sub"), Term(a), Term(b)] => T::Sub(a.clone(), b.clone()),
        [Word("mul"), Term(a), Term(b)] => T::Mul(a.clone(), b.clone()),
        [Word("div"), Term(a), Term(b)] => T::Div(a.clone(), b.clone()),
        [Word("pow"), Term(a), Text(n)] => T::Pow(a.clone(), exponent(n, limits)?),
        [Word("root"), Term(a), Text(n)] => match exponent(n, limits)? {
            0 | 1 => return Err(malformed("a root's degree is at least 2")),
            degree => T::Root(a.clone(), degree),
        },
        [Word("abs"), Term(a)] => T::Abs(a.clone()),
        [Word("min"), Term(a), Term(b)] => T::Min(a.clone(), b.clone()),
        [Word("max"), Term(a), Term(b)] => T::Max(a.clone(), b.clone()),
        [Word("apply"), Text(f), List(xs)] if let Some(f) = Builtin::find(f, xs.len()) => {
            T::Apply(f.name(), terms(xs)?)
        }
        [Word("apply"), Text(f), List(xs)] if xs.len() == 1 => T::Apply(variable(f)?, terms(xs)?),
        [Word("apply"), Text(f), List(xs)] if !xs.is_empty() => T::Apply(name(f)?, terms(xs)?),
        _ => return Ok(None),
    }))
}

fn formula(fields: &[Field]) -> Read<Option<F>> {
    Ok(Some(match fields {
        [Word("true")] => F::True,
        [Word("false")] => F::False,
        [Word(symbol), Term(a), Term(b)] if let Some(relation) = Relation::from_symbol(symbol) => {
            F::Compare(relation, a.clone(), b.clone())
        }
        [Word("predicate"), Text(p), List(args)]
            if let (Some(f), 1) = (p.strip_prefix(super::literal::DIFFERENTIABLE), args.len())
                && let Some(p) = name(f)?.differentiable() =>
        {
            F::Predicate(p, terms(args)?)
        }
        [Word("predicate"), Text(p), List(args)] => F::Predicate(name(p)?, terms(args)?),
        [Word("not"), Formula(p)] => F::Not(p.clone()),
        [Word("and"), Formula(p), Formula(q)] => F::And(p.clone(), q.clone()),
        [Word("or"), Formula(p), Formula(q)] => F::Or(p.clone(), q.clone()),
        [Word("imply"), Formula(p), Formula(q)] => F::Imply(p.clone(), q.clone()),
        [Word("equiv"), Formula(p), Formula(q)] => F::Equiv(p.clone(), q.clone()),
        [Word("forall"), Text(x), Formula(p)] => F::Forall(variable(x)?, p.clone()),
        [Word("exists"), Text(x), Formula(p)] => F::Exists(variable(x)?, p.clone()),
        [Word("box"), Program(a), Formula(p)] => F::Box(a.clone(), p.clone()),
        [Word("diamond"), Program(a), Formula(p)] => F::Diamond(a.clone(), p.clone()),
        _ => return Ok(None),
    }))
}

fn program(fields: &[Field]) -> Read<Option<P>> {
    Ok(Some(match fields {
        [Word("assign"), Text(x), Term(e)] => P::Assign(variable(x)?, e.clone()),
        [Word("assign_any"), Text(x)] => P::AssignAny(variable(x)?),
        [Word("test"), Formula(p)] => P::Test(p.clone()),
        [Word("ode"), List(pairs), Formula(domain)] if !pairs.is_empty() => {
            P::Ode(equations(pairs)?, domain.clone())
        }
        [Word("sequence"), Program(a), Program(b)] => P::Sequence(a.clone(), b.clone()),
        [Word("choice"), Program(a), Program(b)] => P::Choice(a.clone(), b.clone()),
        [Word("loop"), Program(a)] => P::Loop(a.clone()),
        [Word("dual"), Program(a)] => P::Dual(a.clone()),
        [Word("call"), Text(a)] => P::Call(name(a)?),
        _ => return Ok(None),
    }))
}

fn witness(fields: &[Field], limits: &Limits) -> Read<Option<W>> {
    let witnesses = |items: &[Field]| each!(items, 1, "a witness", [Witness(part)] => part.clone());
    Ok(Some(match fields {
        [Word("hypothesis"), Word(word), Formula(p)] => W::Hypothesis(side(word)?.of(p)),
        [Word("natural"), Text(digits)] => W::Natural(natural(digits, limits)?),
        [Word("square"), List(base)] => W::Square(combination(base, limits)?),
        [Word("multiple"), List(by), Witness(w)] => {
            W::Multiple(combination(by, limits)?, w.clone())
        }
        [Word("sum"), List(parts)] => W::Sum(witnesses(parts)?),
        [Word("product"), List(parts)] => W::Product(witnesses(parts)?),
        _ => return Ok(None),
    }))
}

/// Reads a list in groups of `width` fields, each of which must match the pattern.
macro_rules! each {
    ($items:expr, $width:literal, $expected:literal, $pattern:pat => $value:expr) => {
        $items
            .chunks($width)
            .map(|group| match group {
                $pattern => Ok($value),
                _ => Err(Reason::Malformed(format!("expected {} in a list", $expected))),
            })
            .collect::<Result<Vec<_>, Reason>>()
    };
}
pub(crate) use each;

pub fn terms(items: &[Field]) -> Read<Vec<syntax::Term>> {
    each!(items, 1, "a term", [Term(e)] => e.clone())
}

pub fn equations(items: &[Field]) -> Read<Equations> {
    let pairs = each!(items, 2, "a name and a term", [Text(x), Term(e)] => (name(x)?, e.clone()))?;
    let mut seen = Variables::new();
    match pairs.iter().find(|(x, _)| !seen.insert(x.clone())) {
        Some((x, _)) => Err(malformed(&format!("two equations for {x}"))),
        None => Ok(pairs),
    }
}

fn combination(items: &[Field], limits: &Limits) -> Read<Combination> {
    each!(items, 2, "an integer and a term", [Text(n), Term(e)] => (integer(n, limits)?, e.clone()))
}

pub fn name(text: &str) -> Read<Name> {
    Name::new(text).ok_or_else(|| malformed(&format!("{text:?} is not a name")))
}

/// A name, with or without a prime.
pub fn variable(text: &str) -> Read<Name> {
    Name::with_prime(text).map_or_else(|| name(text), Ok)
}

pub fn side(word: &str) -> Read<Side> {
    let found = [Side::Left, Side::Right].into_iter().find(|side| side.word() == word);
    found.ok_or_else(|| malformed("expected left or right"))
}

fn decimal(digits: &str, limits: &Limits) -> Read<Decimal> {
    limits.allow(Limit::Digits, digits.len() as u64)?;
    Decimal::new(digits).ok_or_else(|| malformed(&format!("{digits:?} is not a numeral")))
}

fn natural(digits: &str, limits: &Limits) -> Read<BigUint> {
    let value = decimal(digits, limits)?.as_str().parse();
    value.map_err(|_| malformed(&format!("{digits:?} is not a whole number")))
}

fn integer(digits: &str, limits: &Limits) -> Read<BigInt> {
    match digits.strip_prefix('-') {
        Some(size) if size != "0" => Ok(-BigInt::from(natural(size, limits)?)),
        _ => Ok(natural(digits, limits)?.into()),
    }
}

fn exponent(digits: &str, limits: &Limits) -> Read<u32> {
    let value = u32::try_from(natural(digits, limits)?).ok();
    let bound = limits.get(Limit::Exponent).min(u32::MAX.into());
    value.filter(|n| u64::from(*n) <= bound).ok_or(Reason::Exceeds(Limit::Exponent, bound))
}

pub fn malformed(what: &str) -> Reason {
    Reason::Malformed(what.into())
}
