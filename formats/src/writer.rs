//! Writes a proof as a certificate. The same proof always gives the same bytes.

use crate::{Hints, Proof};
use dlcheck::Rule;
use dlcheck::certificate::Claim;
use dlcheck::definitions::Folded;
use dlcheck::logics::{Extended, Tree};
use dlcheck::record::Field::{self, List, Text, Word};
use dlcheck::record::{Node, Record, hash_record};
use dlcheck::sequent::{Side, Signed};
use dlcheck::syntax::{Equations, Formula, Term};
use dlcheck::{Format, Hash, Reason};
use std::collections::HashMap;

/// The text of a certificate that makes `claim` about `statement`, in the first format that has all
/// that it needs. It is not checked here.
pub fn certificate_text(entry: &str, claim: Claim, statement: &Formula, proof: &Proof) -> String {
    let statement = Field::Formula(statement.clone());
    Contents { entry, claim, logic: "dL", statement, last: None, proof }.text()
}

/// The same, with the statement also as it was written. `folded` must expand to `statement`.
pub fn folded_certificate_text(
    entry: &str,
    claim: Claim,
    statement: &Formula,
    folded: &Folded,
    proof: &Proof,
) -> String {
    let definitions = folded.definitions.iter().flat_map(|it| [it.head.clone(), it.body.clone()]);
    let list = [Field::Formula(folded.statement.clone())].into_iter().chain(definitions);
    let (statement, last) = (Field::Formula(statement.clone()), Some(List(list.collect())));
    Contents { entry, claim, logic: "dL", statement, last, proof }.text_in(Format::Second).0
}

/// The text for a model's statement, with the definitions that its hints hold, if it uses any.
pub fn model_certificate_text(
    entry: &str,
    claim: Claim,
    statement: &Formula,
    hints: &Hints,
    proof: &Proof,
) -> String {
    match hints.folded.as_ref().and_then(|it| it.certified(statement, &crate::steps::limits())) {
        Some(folded) => folded_certificate_text(entry, claim, statement, &folded, proof),
        None => certificate_text(entry, claim, statement, proof),
    }
}

/// The text for another logic. `proof` is about the obligation that `advice` gives `statement`.
pub fn extended_certificate_text(
    entry: &str,
    claim: Claim,
    statement: &Extended,
    advice: &[Tree],
    proof: &Proof,
) -> String {
    let last = Some(List(advice.iter().cloned().map(Field::Tree).collect()));
    let (logic, statement) = (statement.logic().name(), statement.formula().clone());
    Contents { entry, claim, logic, statement, last, proof }.text()
}

struct Contents<'a> {
    entry: &'a str,
    claim: Claim,
    logic: &'a str,
    statement: Field<'static>,
    /// The root's list: advice, or the folded statement.
    last: Option<Field<'static>>,
    proof: &'a Proof,
}

impl Contents<'_> {
    fn text(&self) -> String {
        let (text, needs) = self.text_in(Format::First);
        let rejection = || dlcheck::check(text.as_bytes(), &crate::steps::limits()).err();
        let is_enough = match needs {
            Needs::First if self.claim == Claim::Proves => true,
            Needs::Second => false,
            // Only the checker can tell whether a function is differentiated, or what a refutation
            // gives a meaning to.
            _ => !rejection().is_some_and(|it| {
                matches!(it.reason, Reason::NotDifferentiable(_) | Reason::LaterFormat)
            }),
        };
        if is_enough { text } else { self.text_in(Format::Second).0 }
    }

    fn text_in(&self, format: Format) -> (String, Needs) {
        let mut writer = Writer::default();
        let header = vec![Word("dlcert"), Text(format.version().into()), Text(self.logic.into())];
        writer.append(&header);
        // The statement comes first, so that its lines do not depend on the proof.
        writer.item(&self.statement);
        let (entry, proof) = (Text(self.entry.into()), writer.proof(self.proof));
        let mut root = vec![Word(self.claim.word()), entry, self.statement.clone(), proof];
        root.extend(self.last.clone());
        root.push(Field::text(&hash_record(&[List(header), List(root.clone())])));
        writer.append(&root);
        (writer.text, writer.needs)
    }
}

/// The format that the records written so far need.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Needs {
    #[default]
    First,
    Either,
    Second,
}

impl Needs {
    fn of(record: &[Field]) -> Needs {
        match record {
            _ if Format::of_record(record) > Format::First => Needs::Second,
            [Word("root" | "apply"), ..] => Needs::Either,
            _ => Needs::First,
        }
    }
}

#[derive(Default)]
struct Writer {
    text: String,
    line_count: usize,
    needs: Needs,
    lines: HashMap<Hash, usize>,
}

impl Writer {
    /// Writes every step after its premises, with no recursion over the steps.
    fn proof(&mut self, root: &Proof) -> Field<'static> {
        let mut written: HashMap<usize, Field<'static>> = HashMap::new();
        let mut pending = vec![root];
        while let Some(&proof) = pending.last() {
            let premises = proof.premises().iter();
            if let Some(next) = premises.clone().find(|p| !written.contains_key(&p.address())) {
                pending.push(next);
                continue;
            }
            let side =
                |side| List(proof.sequent().side(side).cloned().map(Field::Formula).collect());
            let premises =
                List(premises.map(|premise| written[&premise.address()].clone()).collect());
            let mut fields = vec![Word("step"), side(Side::Left), side(Side::Right), premises];
            fields.push(Word(proof.by().name()));
            fields.extend(rule_arguments(proof.by()));
            let hash = hash_record(&fields);
            written.insert(proof.address(), Field::Step(self.record(hash, &fields), hash));
            pending.pop();
        }
        written[&root.address()].clone()
    }

    fn node<K: Record>(&mut self, node: &Node<K>) -> usize {
        match self.lines.get(node.hash()) {
            Some(line) => *line,
            None => self.record(*node.hash(), &node.form().record()),
        }
    }

    fn record(&mut self, hash: Hash, fields: &[Field]) -> usize {
        if !self.lines.contains_key(&hash) {
            self.needs = self.needs.max(Needs::of(fields));
            self.append(fields);
            self.lines.insert(hash, self.line_count);
        }
        self.lines[&hash]
    }

    fn append(&mut self, fields: &[Field]) {
        let line = self.list(fields);
        self.text.push_str(&line);
        self.text.push('\n');
        self.line_count += 1;
    }

    fn list(&mut self, fields: &[Field]) -> String {
        let items: Vec<String> = fields.iter().map(|field| self.item(field)).collect();
        format!("({})", items.join(" "))
    }

    fn item(&mut self, field: &Field) -> String {
        match field {
            Word(word) => word.to_string(),
            Text(text) => quoted(text),
            List(items) => self.list(items),
            Field::Term(node) => self.node(node).to_string(),
            Field::Formula(node) => self.node(node).to_string(),
            Field::Program(node) => self.node(node).to_string(),
            Field::Witness(node) => self.node(node).to_string(),
            Field::Tree(node) => self.node(node).to_string(),
            Field::Step(_, hash) => self.lines[hash].to_string(),
        }
    }
}

pub(crate) fn quoted(text: &str) -> String {
    let mut result = String::from('"');
    for character in text.chars() {
        match character {
            ' '..='~' if !matches!(character, '"' | '\\') => result.push(character),
            _ => result.extend(character.escape_unicode()),
        }
    }
    result + "\""
}

/// The arguments of a rule, as a certificate lists them.
pub fn rule_arguments(rule: &Rule) -> Vec<Field<'static>> {
    let formula = |p: &Formula| Field::Formula(p.clone());
    let term = |e: &Term| Field::Term(e.clone());
    let name = Field::text;
    let signed = |p: &Signed, rest: &[Field<'static>]| {
        [&[Word(p.side.word()), formula(&p.formula)], rest].concat()
    };
    let pairs = |all: &Equations| List(all.iter().flat_map(|(x, e)| [name(x), term(e)]).collect());
    match rule {
        Rule::Identity(p)
        | Rule::Cut(p)
        | Rule::Vacuous(p)
        | Rule::BoxAnd(p)
        | Rule::OdeEnclose(p)
        | Rule::OdeWeaken(p) => vec![formula(p)],
        Rule::Decompose(p) | Rule::Dual(p) | Rule::OdeStart(p) => signed(p, &[]),
        Rule::Skolem(p, y) | Rule::Assign(p, y) => signed(p, &[name(y)]),
        Rule::Instantiate(p, e) => signed(p, &[term(e)]),
        Rule::Swap(x, y) => vec![name(x), name(y)],
        Rule::Leibniz(x, e, p) => vec![name(x), term(e), formula(p)],
        Rule::Define(e) => vec![term(e)],
        Rule::IntermediateValue { variable, polynomial, low, high } => {
            vec![name(variable), term(polynomial), term(low), term(high)]
        }
        Rule::Arithmetic(witness) => vec![Field::Witness(witness.clone())],
        Rule::Unfold(within, modality) => signed(within, &[formula(modality)]),
        Rule::Monotone(goal, p)
        | Rule::Induction(goal, p)
        | Rule::OdeCut(goal, p)
        | Rule::OdeProject(goal, p)
        | Rule::OdeRefine(goal, p) => vec![formula(goal), formula(p)],
        Rule::Convergence(goal, v, j) => vec![formula(goal), name(v), formula(j)],
        Rule::OdeGhost { goal, ghost, slope, offset } => {
            vec![formula(goal), name(ghost), term(slope), term(offset)]
        }
        Rule::OdeSolve { within, modality, time, moment, solution } => {
            signed(within, &[formula(modality), name(time), name(moment), pairs(solution)])
        }
        Rule::Darboux(goal, g) => vec![formula(goal), term(g)],
        Rule::RealInduction(goal, chains) => {
            let lists = chains.iter().flat_map(|chain| [&chain.terms, &chain.cofactors]);
            [formula(goal)]
                .into_iter()
                .chain(lists.map(|list| List(list.iter().map(term).collect())))
                .collect()
        }
        Rule::OdeExists(equations, bound) => vec![pairs(equations), term(bound)],
        _ => unreachable!("every rule of the checker is listed here"),
    }
}
