//! Hints from tactic scripts. Scripts go stale, so whatever cannot be read is passed over.

use super::expansion::Expander;
use super::lexer::{self, Kind, Token};
use super::parser::Parser;
use crate::TacticHint;
use crate::bounds::most_tokens;
use dlcheck::Limits;
use dlcheck::syntax::{Formula, ProgramForm, Term, TermKind};

/// A tactic's name and those of its arguments that are strings.
struct TacticCall<'a> {
    name: &'a str,
    arguments: Vec<String>,
}

/// Every word of a script, with the strings that begin its arguments.
/// A locator's string follows `==` or `~=`, so it is none of them.
fn calls<'a>(script: &[Token<'a>]) -> impl Iterator<Item = TacticCall<'a>> {
    let words = script.iter().enumerate().filter(|(_, token)| token.kind == Kind::Word);
    words.map(|(position, word)| {
        let pairs = script[position + 1..].chunks_exact(2).enumerate();
        let strings = pairs.map_while(|(index, pair)| {
            let is_argument = pair[0].is(if index == 0 { "(" } else { "," });
            (is_argument && pair[1].kind == Kind::Text).then(|| pair[1].content())
        });
        TacticCall { name: word.text, arguments: strings.collect() }
    })
}

pub fn hints(script: &str, expander: &mut Expander, limits: &Limits) -> Vec<TacticHint> {
    let mut reader = Arguments { expander, limits };
    let (tokens, _) = lexer::tokens(script, most_tokens(limits));
    calls(&tokens).flat_map(|call| reader.hints(&call).unwrap_or_default()).collect()
}

struct Arguments<'r, 'a> {
    expander: &'r mut Expander<'a>,
    limits: &'r Limits,
}

impl Arguments<'_, '_> {
    fn hints(&mut self, call: &TacticCall) -> Option<Vec<TacticHint>> {
        let (first, last) = (call.arguments.first(), call.arguments.last());
        let hint = match call.name {
            "loop" | "loopRule" | "throughout" => TacticHint::LoopInvariant(self.formula(first?)?),
            "dC" | "DC" | "diffCut" | "diffInvariant" | "dR" => {
                let formulas = first?.split("::").filter(|item| item.trim() != "nil");
                let formulas = formulas.filter_map(|item| self.formula(item));
                return Some(formulas.map(TacticHint::OdeInvariant).collect());
            }
            "dbx" => TacticHint::Cofactor(self.term(first?)?),
            "dG" => return self.ghosts(first?, call.arguments.get(1)),
            "barrier" => TacticHint::Barrier,
            "cut" | "cutL" | "cutR" | "edit" | "transform" => {
                TacticHint::Cut(self.formula(first?)?)
            }
            "allL" | "allLkeep" => TacticHint::Instance(self.term(last?)?),
            "existsR" => TacticHint::Witness(self.term(last?)?),
            "con" => {
                let counter = self.term(first?).and_then(|term| match term.kind() {
                    TermKind::Var(name) if call.arguments.len() > 1 => Some(name.clone()),
                    _ => None,
                });
                TacticHint::Variant(counter, self.formula(last?)?)
            }
            "MR" | "generalize" | "existsRmon" | "kDomainDiamond" => {
                TacticHint::Intermediate(self.formula(last?)?)
            }
            "useLemma" | "useLemmaAt" => TacticHint::Lemma(first?.clone()),
            _ => return None,
        };
        Some(vec![hint])
    }

    fn formula(&mut self, text: &str) -> Option<Formula> {
        let tree = Parser::new(text, self.limits).whole(Parser::expression).ok()?;
        self.expander.hint(0, |it| it.formula(&tree)).ok()
    }

    fn term(&mut self, text: &str) -> Option<Term> {
        let tree = Parser::new(text, self.limits).whole(Parser::expression).ok()?;
        self.expander.hint(0, |it| it.term(&tree)).ok()
    }

    fn ghosts(&mut self, system: &str, goal: Option<&String>) -> Option<Vec<TacticHint>> {
        let system = system.trim().trim_start_matches('{').trim_end_matches('}');
        let tree = Parser::new(system, self.limits).whole(Parser::ode).ok()?;
        let ode = self.expander.hint(0, |it| it.program(&tree)).ok()?;
        let ProgramForm::Ode(equations, _) = ode.form() else { return None };
        let goal = goal.and_then(|text| self.formula(text));
        let ghost = |(name, rate): &(_, Term)| {
            TacticHint::Ghost(Clone::clone(name), rate.clone(), goal.clone())
        };
        Some(equations.iter().map(ghost).collect())
    }
}
