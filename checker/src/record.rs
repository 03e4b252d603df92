//! Records and their hashes. Every line of a certificate is a list of [`Field`]s.

use crate::logics::Tree;
use crate::syntax::{Formula, Name, Program, Term, Variables, Witness};
use blake3::Hash;
use std::borrow::Cow;
use std::sync::Arc;

/// One item of a record, with references to earlier lines already resolved.
#[derive(Clone, Debug, PartialEq)]
pub enum Field<'a> {
    Word(&'a str),
    Text(Cow<'a, str>),
    List(Vec<Field<'a>>),
    Term(Term),
    Formula(Formula),
    Program(Program),
    Witness(Witness),
    /// Syntax or advice of a logic other than dL.
    Tree(Tree),
    /// The position of a step among the steps, and its hash.
    Step(usize, Hash),
}

impl Field<'_> {
    pub fn text(value: &impl ToString) -> Self {
        Field::Text(value.to_string().into())
    }

    /// The term, formula or program, if it is one.
    pub fn node(&self) -> Option<Field<'static>> {
        match self {
            Field::Term(e) => Some(Field::Term(e.clone())),
            Field::Formula(p) => Some(Field::Formula(p.clone())),
            Field::Program(a) => Some(Field::Program(a.clone())),
            _ => None,
        }
    }
}

/// The record of a node, or the items of a list. One pattern so matches a plain `sequence` and one
/// that holds programs of another logic.
pub fn parts<'a>(part: &'a Field) -> Vec<Field<'a>> {
    match part {
        Field::Term(node) => node.kind().fields(),
        Field::Formula(node) => node.kind().fields(),
        Field::Program(node) => node.form().record(),
        Field::Tree(node) => node.kind().fields(),
        Field::List(items) => items.clone(),
        _ => Vec::new(),
    }
}

/// Whether `wanted` holds of the part or of anything inside it. It sees each with its record.
pub fn any_part(part: &Field, wanted: &mut dyn FnMut(&Field, &[Field]) -> bool) -> bool {
    let record = parts(part);
    wanted(part, &record) || record.iter().any(|inner| any_part(inner, wanted))
}

/// Whether some record inside the part starts with one of these words.
pub fn uses(part: &Field, words: &[&str]) -> bool {
    any_part(part, &mut |inner, _| matches!(inner, Field::Word(word) if words.contains(word)))
}

/// Every name in the part: free or bound, of a variable or of a symbol.
pub fn names(part: &Field) -> Variables {
    let mut found = Variables::new();
    any_part(part, &mut |inner, _| {
        if let Field::Text(text) = inner {
            found.extend(Name::new(text).or_else(|| Name::with_prime(text)));
        }
        false
    });
    found
}

/// The hash of a record covers its content and its children's hashes, never a line number.
pub fn hash_record(fields: &[Field]) -> Hash {
    let mut bytes = Vec::with_capacity(256);
    encode(fields, &mut bytes);
    blake3::hash(&bytes)
}

/// Each item starts with its own marker and has a known end, so no two records encode alike.
fn encode(fields: &[Field], bytes: &mut Vec<u8>) {
    bytes.push(b'(');
    for field in fields {
        let (marker, content): (u8, &[u8]) = match field {
            Field::List(items) => {
                encode(items, bytes);
                continue;
            }
            Field::Word(word) => (b'w', word.as_bytes()),
            Field::Text(text) => (b't', text.as_bytes()),
            Field::Term(node) => (b'#', node.hash().as_bytes()),
            Field::Formula(node) => (b'#', node.hash().as_bytes()),
            Field::Program(node) => (b'#', node.hash().as_bytes()),
            Field::Witness(node) => (b'#', node.hash().as_bytes()),
            Field::Tree(node) => (b'#', node.hash().as_bytes()),
            Field::Step(_, hash) => (b'#', hash.as_bytes()),
        };
        bytes.push(marker);
        bytes.extend((content.len() as u64).to_le_bytes());
        bytes.extend(content);
    }
    bytes.push(b')');
}

/// How large a node is once its sharing is unfolded into a tree.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub size: u64,
    pub depth: u64,
}

pub(crate) fn extent(fields: &[Field]) -> Extent {
    fields.iter().fold(Extent::default(), |total, field| {
        let part = match field {
            Field::List(items) => extent(items),
            Field::Term(node) => node.extent(),
            Field::Formula(node) => node.extent(),
            Field::Program(node) => node.extent(),
            Field::Witness(node) => node.extent(),
            Field::Tree(node) => node.extent(),
            // A long name or numeral costs as much to copy or print as many nodes.
            Field::Text(text) => Extent { size: text.len() as u64 / 16, depth: 0 },
            Field::Word(_) | Field::Step(..) => Extent::default(),
        };
        Extent { size: total.size.saturating_add(part.size), depth: total.depth.max(part.depth) }
    })
}

/// A sort of syntax that is written as one record.
pub trait Record: PartialEq {
    fn record(&self) -> Vec<Field<'_>>;

    #[doc(hidden)]
    fn view(&self) -> crate::released::View {
        None
    }
}

/// A sort that is the same in every format, so that [`Node::kind`] can give it.
pub trait Kind: PartialEq {
    fn fields(&self) -> Vec<Field<'_>>;
}

impl<K: Kind> Record for K {
    fn record(&self) -> Vec<Field<'_>> {
        self.fields()
    }
}

/// A shared, immutable piece of syntax. Two nodes are equal when their hashes are.
pub struct Node<K>(pub(crate) Arc<(K, Hash, Extent, crate::released::View)>);

impl<K: Record> Node<K> {
    pub fn new(kind: impl Into<K>) -> Self {
        let kind: K = kind.into();
        let fields = kind.record();
        let (hash, below) = (hash_record(&fields), extent(&fields));
        let extent = Extent { size: below.size.saturating_add(1), depth: below.depth + 1 };
        let view = kind.view();
        Node(Arc::new((kind, hash, extent, view)))
    }

    /// The node for `kind`; saves hashing when that is this node.
    pub fn rebuilt(&self, kind: impl Into<K>) -> Self {
        let kind: K = kind.into();
        if *self.form() == kind { self.clone() } else { Node::new(kind) }
    }
}

impl<K: Kind> Node<K> {
    pub fn kind(&self) -> &K {
        self.form()
    }
}

impl<K> Node<K> {
    pub fn form(&self) -> &K {
        &self.0.0
    }

    pub fn hash(&self) -> &Hash {
        &self.0.1
    }

    pub fn extent(&self) -> Extent {
        self.0.2
    }
}

impl<K> Clone for Node<K> {
    fn clone(&self) -> Self {
        Node(Arc::clone(&self.0))
    }
}

impl<K> PartialEq for Node<K> {
    fn eq(&self, other: &Self) -> bool {
        self.hash().as_bytes() == other.hash().as_bytes()
    }
}

impl<K> Eq for Node<K> {}

impl<K> std::hash::Hash for Node<K> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write(&self.0.1.as_bytes()[..8]);
    }
}

impl<K: std::fmt::Debug> std::fmt::Debug for Node<K> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.form().fmt(out)
    }
}
