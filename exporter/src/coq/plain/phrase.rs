//! Coq's own terms and propositions, with the brackets that they need.

use crate::coq::notation::{ANY, APPLICATION, ATOM, infix};
use crate::theory::Block;

pub(super) struct Phrase {
    level: u8,
    /// It ends in a binder, which would swallow whatever followed.
    is_open: bool,
    /// The operands of a run of one operator, which line up under each other.
    parts: Vec<Block>,
    operator: &'static str,
}

impl Phrase {
    pub(super) fn new(level: u8, block: Block) -> Phrase {
        Phrase { level, is_open: false, parts: vec![block], operator: "" }
    }

    pub(super) fn word(text: impl Into<String>) -> Phrase {
        Phrase::new(ATOM, Block::text(text))
    }

    pub(super) fn call(head: &str, arguments: impl IntoIterator<Item = Phrase>) -> Phrase {
        let arguments: Vec<Block> = arguments.into_iter().map(|it| it.at(ATOM)).collect();
        if arguments.is_empty() {
            return Phrase::word(head);
        }
        Phrase::new(APPLICATION, Block::new(format!("{head} "), arguments, "", ""))
    }

    pub(super) fn tuple(mut parts: Vec<Phrase>) -> Phrase {
        match parts.len() {
            0 => Phrase::word("tt"),
            1 => parts.remove(0),
            _ => {
                let parts = parts.into_iter().map(Phrase::block).collect();
                Phrase::new(ATOM, Block::new("(", parts, ",", ")"))
            }
        }
    }

    /// Their conjunction.
    pub(super) fn all(facts: Vec<Phrase>) -> Phrase {
        let joined = facts.into_iter().rev().reduce(|rest, fact| fact.with("And", rest));
        joined.unwrap_or_else(|| Phrase::word("True"))
    }

    pub(super) fn block(self) -> Block {
        Block::joined(self.parts, self.operator)
    }

    /// In brackets unless it binds at least as tightly as `highest`.
    pub(super) fn at(self, highest: u8) -> Block {
        let is_bare = self.level <= highest && (!self.is_open || highest == ANY);
        if is_bare { self.block() } else { self.block().within("(", ")") }
    }

    /// The operator is given by the library's constructor for it.
    pub(super) fn with(self, constructor: &str, mut right: Phrase) -> Phrase {
        let (operator, level, highest) = infix(constructor).expect("an infix operator");
        let is_open = right.is_open && right.level <= highest[1];
        right.is_open &= !is_open;
        let operands = |(operand, highest): (Phrase, u8)| {
            let continues = operand.operator == operator && highest == level && !operand.is_open;
            if continues { operand.parts } else { vec![operand.at(highest)] }
        };
        let parts = [self, right].into_iter().zip(highest).flat_map(operands).collect();
        Phrase { level, is_open, parts, operator }
    }

    /// Puts a binder such as `forall x,` or `let x := 1 in` in front.
    pub(super) fn under(self, binder: Block) -> Phrase {
        Phrase { is_open: true, ..Phrase::new(ATOM, Block::joined(vec![binder, self.block()], "")) }
    }

    /// `binders` starts with a space, and may be empty.
    pub(super) fn bound(self, word: &str, binders: &str) -> Phrase {
        match (binders, word) {
            ("", _) => self,
            (_, "fun") => self.under(Block::text(format!("fun{binders} =>"))),
            _ => self.under(Block::text(format!("{word}{binders},"))),
        }
    }
}
