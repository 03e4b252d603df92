//! Formulas as plain mathematics. What is written here must be, up to computation, what the
//! library's `Plain/Reading.v` makes of the formula, and Coq checks that it is.

mod formulas;
mod games;
mod phrase;
mod programs;
mod symbol;
mod writer;

use super::goals;
use super::notation::ATOM;
use crate::theory::{Block, Definitions, Stated, Subject};
use dlcheck::certificate::Claim;
use dlcheck::record::Field;
use phrase::Phrase;
use symbol::Symbol;
use writer::{Values, Writer};

/// The line with which the corollary starts, and its name outside its module.
pub(super) const COROLLARY: (&str, &str) = ("Theorem corollary :", "Plain.corollary");

/// The module `Plain`, unless the statement is too large to read.
pub(super) fn corollary(subject: &Subject, claim: Claim) -> Option<String> {
    let statement = subject.statement.is_readable.then_some(&subject.statement.formula)?;
    let mut writer = Writer::new(&subject.definitions, &[Field::Formula(statement.clone())], false);
    let (body, used) = writer.apart(|writer| writer.formula(statement, &Values::new()));
    let (binders, count) = (writer.binders_of(&used), subject.goals.len());
    let always = body.bound("forall", &binders);
    let (proposition, proof) = if claim == Claim::Refutes {
        let instances = used.iter().map(|it| Phrase::word(it.instance("functions", "predicates")));
        let proof = Phrase::call("always", instances).block().within("exact_no_check (", ")");
        let start = "by_failure statement counterexample. intros functions predicates s always.";
        let proof = Block::joined(vec![Block::text(start), proof], "");
        (always.at(ATOM).within("~ ", ""), proof)
    } else {
        let mut table = |wanted: fn(&Symbol) -> bool| {
            let rows = used.iter().filter(|it| wanted(it)).map(|it| it.row(&writer.spelling(it)));
            Phrase::new(ATOM, Block::new("[", rows.map(Block::text).collect(), ";", "]"))
        };
        let theorem = match count {
            0 => "statement_valid".into(),
            _ => format!("({}{})", goals::THEOREM, goals::shown(count)),
        };
        let arguments = [
            Phrase::word(theorem),
            table(|it| matches!(it, Symbol::Function(..))),
            table(|it| matches!(it, Symbol::Predicate(..))),
            table(|it| matches!(it, Symbol::Variable(_))),
        ];
        let proof = Phrase::call("valid_plainly", arguments)
            .bound("fun", &(goals::shown(count) + &binders));
        (
            always.block().within(goals::assuming(count), ""),
            proof.block().within("exact_no_check (", ")"),
        )
    };
    Some(format!(
        "Module Plain.\n{}{}\n  {}.\nProof.\n  {}.\nQed.\nEnd Plain.\n",
        writer.definitions,
        COROLLARY.0,
        proposition.render(2),
        proof.render(2)
    ))
}

pub(super) struct Premise {
    pub(super) proposition: String,
    /// Shows the goal's plain reading in an interpretation `M` and a state `s`, from `shown_N`.
    pub(super) proof: String,
}

/// The open goals of a conditional certificate.
pub(super) struct Premises {
    /// Those of their loops.
    pub(super) definitions: String,
    pub(super) goals: Vec<Premise>,
}

impl Premises {
    pub(super) fn of(subject: &Subject) -> Premises {
        let readable = subject.goals.iter().filter(|goal| goal.is_readable);
        let formulas: Vec<Field> = readable.map(|it| Field::Formula(it.formula.clone())).collect();
        let none = Definitions::default();
        let mut writer = Writer::new(&none, &formulas, true);
        let numbered = subject.goals.iter().zip(1..);
        let goals = numbered.map(|(goal, number)| premise(&mut writer, goal, number)).collect();
        Premises { definitions: writer.definitions, goals }
    }
}

fn premise(writer: &mut Writer, goal: &Stated, number: usize) -> Premise {
    if !goal.is_readable {
        let proof = format!("apply (plain_faithful _ _ (operations_represent M)), shown_{number}");
        return Premise { proposition: format!("valid {}", goal.name), proof };
    }
    let (body, used) = writer.apart(|writer| writer.formula(&goal.formula, &Values::new()));
    let partial: Vec<_> = used.iter().filter_map(Symbol::partial).collect();
    let assumed =
        |rest, it: &symbol::Partial| Phrase::word(format!("({})", it.fact)).with("Imply", rest);
    let proposition =
        partial.iter().rfold(body, assumed).bound("forall", &writer.binders_of(&used));
    let instances = used.iter().map(|it| it.instance("function M", "predicate M"));
    let arguments: String = instances
        .chain(partial.into_iter().map(|it| it.proof))
        .map(|it| format!(" {it}"))
        .collect();
    Premise {
        proposition: proposition.block().render(2),
        proof: format!("exact_no_check (shown_{number}{arguments})"),
    }
}
