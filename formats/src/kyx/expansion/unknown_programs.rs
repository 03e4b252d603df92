//! Program and game symbols with no definition.
//!
//! A program is any relation between states. A statement can tell states apart only by its own
//! variables and the primes that its ODEs set, and one more real can encode all the others. So an
//! undefined predicate of the old and the new values ranges over exactly the same relations.
//!
//! A game is any monotone map of sets of states. One statement applies it to no more sets than
//! there are reals, so Angel may as well name by a real a set that she can force, and Demon then
//! pick a state of that set. Every such game is monotone in turn.

use super::names::{Usage, fault};
use super::{Expander, primes, size_of_part};
use crate::bounds::allow;
use crate::kyx::rewriting::{Rewriting, in_sequence};
use crate::kyx::tree::{Meaning, Word};
use crate::source::{Fault, Parsed};
use dlcheck::Limit;
use dlcheck::record::{Field, any_part, names, uses};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, ProgramForm as P};
use dlcheck::syntax::{Term, Variables};
use std::collections::HashMap;

impl<'a> Expander<'a> {
    /// A call, which stands until the variables of the whole problem are known.
    pub(super) fn unknown_program(&mut self, word: Word) -> Parsed<Program> {
        if self.is_adviser {
            return Err(fault(word, "has no definition, so a hint cannot use it"));
        }
        if self.symbols.get(word.text).is_none() {
            self.undeclared(word, Usage::Program)?;
        }
        let name = self.symbols.name(word.text);
        self.unknown_programs.entry(name.clone()).or_insert(word.at);
        self.beyond_other_logics = Some("a program symbol with no definition");
        self.note_named_program();
        let call = Program::new(P::Call(name));
        self.check_unknown_programs(word.at, &Field::Program(call.clone())).map(|()| call)
    }

    /// Such a program may use every variable, so every local name must be that variable.
    pub(super) fn check_unknown_programs(&mut self, at: usize, part: &Field) -> Parsed<()> {
        if self.unknown_programs.is_empty() || self.scope.is_transparent() {
            return Ok(());
        }
        self.spend(at, size_of_part(part))?;
        let message = "a program with no definition may use every variable, so a definition that \
            runs it must be given the variables of its parameters' own names";
        if uses(part, &["call"]) { Err(Fault::error(at, message)) } else { Ok(()) }
    }

    pub(super) fn unknown_programs_spelt_out(
        &self,
        at: usize,
        problem: &Formula,
    ) -> Parsed<Option<Rewriting<'a>>> {
        if self.unknown_programs.is_empty() {
            return Ok(None);
        }
        let whole = Field::Formula(problem.clone());
        let (mut old, predicates) = variables_and_predicates(&whole);
        old.retain(|x| !self.is_constant(x));
        allow(at, self.limits, Limit::Nesting, 2 * old.len() as u64)?;
        let mut taken = names(&whole);
        let mut fresh = |like: &str| {
            let name = self.symbols.fresh(like, |it| taken.contains(it));
            taken.insert(name.clone());
            name
        };
        let old: Vec<_> = old.into_iter().chain([fresh("rest")]).collect();
        let like = |x: &Name| x.as_str().strip_suffix('\'').map(|stem| format!("d{stem}"));
        let new = old.iter().map(|x| fresh(like(x).as_deref().unwrap_or(x.as_str()))).collect();
        let step = Step { new, set: fresh("move"), old };
        let (has_dual, mut bodies) = (uses(&whole, &["dual"]), HashMap::new());
        for (name, at) in &self.unknown_programs {
            let word = Word { at: *at, text: self.symbols.word(name) };
            let body = match self.symbols.get(word.text).map(|it| &it.meaning) {
                _ if predicates.contains(name) => {
                    return Err(fault(word, "is used both as a program and as a predicate"));
                }
                Some(Meaning::Game) => step.game(name, &fresh(word.text)),
                None if has_dual => {
                    return Err(fault(word, "stands in a game: declare it with `HP` or `HG`"));
                }
                _ => step.program(name),
            };
            bodies.insert(name.clone(), body);
        }
        Ok(Some(Rewriting::new(move |_, program| match program.form() {
            P::Call(name) => Ok(bodies[name].clone()),
            _ => Ok(program),
        })))
    }
}

/// The variables count whether they are free or bound.
fn variables_and_predicates(whole: &Field) -> (Variables, Variables) {
    let (mut variables, mut predicates) = (primes::set_by_odes(whole), Variables::new());
    let name = |field: &Field| match field {
        Field::Text(text) => Name::new(text).or_else(|| Name::with_prime(text)),
        _ => None,
    };
    any_part(whole, &mut |_, record| {
        match record {
            [Field::Word("var" | "forall" | "exists" | "assign" | "assign_any"), x, ..] => {
                variables.extend(name(x));
            }
            [Field::Word("ode"), Field::List(pairs), _] => {
                variables.extend(pairs.iter().filter_map(name));
            }
            [Field::Word("predicate"), p, _] => predicates.extend(name(p)),
            _ => {}
        }
        false
    });
    (variables, predicates)
}

/// The variables of one step from a state to the next.
struct Step {
    old: Vec<Name>,
    new: Vec<Name>,
    /// Angel's name for a set of states.
    set: Name,
}

impl Step {
    /// `new:=*; ?a(old, new); old:=new;`
    fn program(&self, name: &Name) -> Program {
        in_sequence([self.pick(name, &self.old), self.adopt()].concat())
    }

    /// `set:=*; ?a(old, set); {new:=*; ?member(set, new);}^@ old:=new;`
    fn game(&self, name: &Name, member: &Name) -> Program {
        let set = std::slice::from_ref(&self.set);
        let demon = P::Dual(in_sequence(self.pick(member, set)));
        let moves = vec![P::AssignAny(self.set.clone()), test(name, &self.old, set), demon];
        in_sequence([moves, self.adopt()].concat())
    }

    fn pick(&self, predicate: &Name, given: &[Name]) -> Vec<P> {
        let picks = self.new.iter().cloned().map(P::AssignAny);
        picks.chain([test(predicate, given, &self.new)]).collect()
    }

    fn adopt(&self) -> Vec<P> {
        self.old.iter().zip(&self.new).map(|(x, y)| P::Assign(x.clone(), Term::var(y))).collect()
    }
}

fn test(predicate: &Name, first: &[Name], second: &[Name]) -> P {
    let arguments = first.iter().chain(second).map(Term::var).collect();
    P::Test(Formula::new(F::Predicate(predicate.clone(), arguments)))
}
