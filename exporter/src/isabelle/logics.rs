//! Statements of the other logics, and the theorem that leads to them from their dL obligation.

use super::notation::Printer;
use super::{Computation, data, qdl};
use crate::theory::{Block, Definitions};
use dlcheck::certificate::{Certificate, Claim, Statement};
use dlcheck::logics::{Extended, Logic, written};
use dlcheck::record::Field::{self, List, Text, Word};
use dlcheck::record::parts;
use dlcheck::syntax::Name;

/// Past these, a statement is too much for Isabelle's parser.
const LARGEST: u64 = 20_000;
const DEEPEST: u64 = 300;

/// Each record's constructor, and a letter for each argument: `E` is of DAL or dTL, `P` of PdTL,
/// `Q` of QdL, and `p` is plain dL.
/// `N` lists names, `T` terms, `D` names with terms, and `C` formulas with terms.
const CONSTRUCTORS: &[(&str, &str, &str)] = &[
    ("not", "ExtNot", "E"),
    ("and", "ExtAnd", "EE"),
    ("or", "ExtOr", "EE"),
    ("imply", "ExtImply", "EE"),
    ("equiv", "ExtEquiv", "EE"),
    ("forall", "ExtForAll", "pE"),
    ("exists", "ExtThereExists", "pE"),
    ("box", "ExtBox", "EE"),
    ("diamond", "ExtDiamond", "EE"),
    ("sequence", "ExtSequence", "EE"),
    ("choice", "ExtChoice", "EE"),
    ("loop", "ExtLoop", "E"),
    ("flow", "Flow", "NDp"),
    ("jump", "Jump", "NDp"),
    ("box_always", "BoxAlways", "pE"),
    ("diamond_eventually", "DiamondEventually", "pE"),
    ("box_eventually", "BoxEventually", "pE"),
    ("diamond_always", "DiamondAlways", "pE"),
];

/// The same for PdTL, whose syntax is its own in the library.
const PDTL_CONSTRUCTORS: &[(&str, &str, &str)] = &[
    ("not", "PdNot", "P"),
    ("and", "PdAnd", "PP"),
    ("or", "PdOr", "PP"),
    ("imply", "PdImply", "PP"),
    ("equiv", "PdEquiv", "PP"),
    ("forall", "PdForAll", "pP"),
    ("exists", "PdThereExists", "pP"),
    ("box", "PdBox", "pP"),
    ("diamond", "PdDiamond", "pP"),
    ("almost_always", "AlmostAlways", "pp"),
];

/// One of the library's reductions.
pub(super) struct Reduction {
    /// The type of a statement. Its validity is this with `_valid`.
    syntax: &'static str,
    pub(super) meaning: &'static str,
    pub(super) theory: &'static str,
    rule: &'static str,
    method: &'static str,
}

const EXTENDED: Reduction = Reduction {
    syntax: "extended",
    meaning: "ExtendedSemantics",
    theory: "DL.LogicClaims",
    rule: "reduced",
    method: "compute_reduction",
};
const WITH_VARIANTS: Reduction = Reduction {
    theory: "DL.FurtherClaims",
    rule: "dal_reduced",
    method: "compute_further",
    ..EXTENDED
};
const PDTL: Reduction =
    Reduction { syntax: "pdtl", meaning: "PdtlSemantics", rule: "pdtl_reduced", ..WITH_VARIANTS };

const QDL: Reduction = Reduction {
    syntax: "qdl",
    meaning: "QdlSemantics",
    theory: "DL.QdlClaims",
    rule: "qdl_reduced",
    method: "compute_projection",
};

/// How much the theory can say of a statement that is not plain dL.
pub(super) enum Reach {
    /// The library has the statement's meaning and proves its reduction.
    Proved { statement: Block, advice: Block, by: &'static Reduction },
    /// It has the meaning. That the obligation settles the statement is a premise.
    Stated(Block),
    /// The statement is only shown, in a comment.
    Shown,
}

pub(super) fn applied(constructor: &str, arguments: Vec<Block>) -> Block {
    Block::new(format!("({constructor} "), arguments, "", ")")
}

pub(super) fn argument(slot: char, part: &Field) -> Option<Block> {
    let plain =
        || Printer { definitions: &Definitions::default(), parameters: &[] }.bracketed(part);
    match (slot, part) {
        ('E', Field::Formula(_)) => Some(applied("Plain", vec![plain()])),
        ('E', Field::Program(_)) => Some(applied("Hybrid", vec![plain()])),
        ('P', Field::Formula(_)) => Some(applied("PdPlain", vec![plain()])),
        ('Q', _) => qdl::part(part),
        ('E' | 'P', Field::Tree(_)) => {
            let record = parts(part);
            let [Word(word), fields @ ..] = &record[..] else { return None };
            let rows = if slot == 'E' { CONSTRUCTORS } else { PDTL_CONSTRUCTORS };
            let (_, constructor, slots) = rows.iter().find(|row| row.0 == *word)?;
            Some(applied(constructor, arguments(slots, fields)?))
        }
        ('p', Field::Term(_) | Field::Formula(_) | Field::Program(_)) => Some(plain()),
        ('p', Text(x)) => Some(Block::text(data::name(&Name::new(x)?))),
        (_, List(items)) => {
            let item = |group: &[Field]| match (slot, group) {
                ('N', [x @ Text(_)]) | ('T', [x @ Field::Term(_)]) => argument('p', x),
                ('D', [Text(_), Field::Term(_)]) | ('C', [Field::Formula(_), Field::Term(_)]) => {
                    Some(Block::new("(", arguments("pp", group)?, ",", ")"))
                }
                _ => None,
            };
            let items = items.chunks(if "NT".contains(slot) { 1 } else { 2 }).map(item);
            Some(Block::new("[", items.collect::<Option<_>>()?, ",", "]"))
        }
        _ => None,
    }
}

pub(super) fn arguments(slots: &str, fields: &[Field]) -> Option<Vec<Block>> {
    (slots.len() == fields.len()).then_some(())?;
    slots.chars().zip(fields).map(|(slot, field)| argument(slot, field)).collect()
}

/// A piece of advice with what it is about.
fn advice(piece: &Field) -> Option<Block> {
    let record = parts(piece);
    let [Word(word), key, rest @ ..] = &record[..] else { return None };
    let told = match (*word, rest) {
        // Of DAL's advice for a plain program, the library takes only variants.
        ("invariant" | "cuts" | "steer", _) if !matches!(key, Field::Tree(_)) => return None,
        ("invariant", [j]) => {
            let variables = List(written(key).iter().map(Field::text).collect());
            applied("Invariant", arguments("Np", &[variables, j.clone()])?)
        }
        ("cuts", _) => applied("Cuts", arguments("DC", rest)?),
        ("steer", _) => applied("Steer", arguments("D", rest)?),
        ("variant", _) => applied("Variant", arguments("Dppp", rest)?),
        ("approach", _) => return Some(applied("Approach", arguments("ppD", &record[1..])?)),
        ("crossings", _) => return Some(applied("Crossings", arguments("pT", &record[1..])?)),
        _ => return None,
    };
    Some(Block::new("(", vec![argument('E', key)?, told], ",", ")"))
}

/// All the advice, and the reduction that takes it.
fn advised(statement: &Extended, pieces: &[Field]) -> Option<(Block, &'static Reduction)> {
    let listed = |pieces: Vec<&Field>| {
        Some(Block::new("[", pieces.into_iter().map(advice).collect::<Option<_>>()?, ",", "]"))
    };
    let is_variant = |piece: &&Field| parts(piece).first() == Some(&Word("variant"));
    let (variants, others): (Vec<_>, _) = pieces.iter().partition(is_variant);
    Some(match statement.logic() {
        Logic::Qdl => (qdl::advice(statement.formula(), pieces)?, &QDL),
        Logic::Pdtl => (listed(others)?, &PDTL),
        _ if variants.is_empty() => (listed(others)?, &EXTENDED),
        _ => (Block::new("(", vec![listed(others)?, listed(variants)?], ",", ")"), &WITH_VARIANTS),
    })
}

fn fits(parts: &[Field]) -> bool {
    let extents = parts.iter().filter_map(|part| match part {
        Field::Formula(p) => Some(p.extent()),
        Field::Tree(tree) => Some(tree.extent()),
        _ => None,
    });
    extents.clone().all(|it| it.depth <= DEEPEST)
        && extents.fold(0_u64, |size, it| size.saturating_add(it.size)) <= LARGEST
}

/// The statement, if it is not plain dL.
pub(super) fn extended(certificate: &Certificate) -> Option<&Extended> {
    match &certificate.statement {
        Statement::Extended(statement) => Some(statement),
        _ => None,
    }
}

impl Reach {
    pub(super) fn of(certificate: &Certificate) -> Reach {
        let known = extended(certificate).filter(|it| {
            matches!(it.logic(), Logic::Dal | Logic::Dtl | Logic::Pdtl | Logic::Qdl)
                && fits(std::slice::from_ref(it.formula()))
        });
        let slot = |it: &Extended| match it.logic() {
            Logic::Pdtl => 'P',
            Logic::Qdl => 'Q',
            _ => 'E',
        };
        let Some((stated, statement)) =
            known.and_then(|it| Some((it, argument(slot(it), it.formula())?)))
        else {
            return Reach::Shown;
        };
        let pieces: Vec<_> = certificate.advice.iter().cloned().map(Field::Tree).collect();
        let is_known = fits(&pieces) && !stated.has_later_records(&certificate.advice);
        match is_known.then(|| advised(stated, &pieces)).flatten() {
            Some((advice, by)) => Reach::Proved { statement, advice, by },
            None if slot(stated) != 'E' => Reach::Shown,
            None => Reach::Stated(statement),
        }
    }

    /// The part of the library that has the statement's syntax, if any has.
    pub(super) fn reduction(&self) -> Option<&'static Reduction> {
        match self {
            Reach::Proved { by, .. } => Some(by),
            Reach::Stated(_) => Some(&EXTENDED),
            Reach::Shown => None,
        }
    }

    /// What is left to `dlcheck`, if anything.
    pub(super) fn gap(&self, logic: &str) -> Option<String> {
        match self {
            Reach::Proved { .. } => None,
            Reach::Stated(_) => Some(format!(
                "the Isabelle theorem has the premise reduction; that step from the dL obligation \
                 to the {logic} statement was checked by dlcheck alone"
            )),
            Reach::Shown => Some(format!(
                "the Isabelle export holds the dL obligation; the step from it to the {logic} \
                 statement was checked by dlcheck alone"
            )),
        }
    }

    pub(super) fn definition(&self) -> Option<String> {
        let (Reach::Proved { statement, .. } | Reach::Stated(statement)) = self else {
            return None;
        };
        Some(format!(
            "definition statement :: {} where \"statement =\n   {}\"\n",
            self.reduction()?.syntax,
            statement.render(3)
        ))
    }

    /// The name and the text of the theorem about the statement.
    pub(super) fn theorem(
        &self,
        claim: Claim,
        computation: Computation,
    ) -> Option<(String, String)> {
        let (valid, not) =
            if claim == Claim::Proves { ("valid", "") } else { ("not_valid", r"\<not> ") };
        match self {
            Reach::Proved { advice, by: Reduction { syntax, rule, method, .. }, .. } => {
                let method = match computation {
                    Computation::Eval => "eval".into(),
                    Computation::Rewriting => {
                        format!("(unfold statement_def obligation_def, {method})")
                    }
                };
                let text = format!(
                    "theorem statement_{valid}: \"{not}{syntax}_valid statement\"\n  \
                     by (rule {rule}_{valid} [OF obligation_{valid}, where advised =\n    \"{}\"])\n    {method}\n",
                    advice.render(5)
                );
                Some((format!("statement_{valid}"), text))
            }
            Reach::Stated(_) => {
                let text = format!(
                    "theorem statement_{valid}_if:\n  \
                     assumes reduction: \"{not}valid obligation \\<Longrightarrow> {not}extended_valid statement\"\n  \
                     shows \"{not}extended_valid statement\"\n  by (rule reduction [OF obligation_{valid}])\n"
                );
                Some((format!("statement_{valid}_if"), text))
            }
            Reach::Shown => None,
        }
    }
}

/// The statement as a model has it, in lines that are safe in a comment.
pub(super) fn shown(statement: &Extended) -> String {
    if !fits(std::slice::from_ref(statement.formula())) {
        return "too large to show here".into();
    }
    // Only a comment's own brackets, and the start of an Isabelle symbol, mean anything there.
    let text =
        statement.to_string().replace("(*", "( *").replace("*)", "* )").replace(r"\<", r"\ <");
    let mut lines = vec![String::new()];
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < 90 => *line += &format!(" {word}"),
            _ => lines.push(format!(" {word}")),
        }
    }
    lines.join("\n    ")
}
