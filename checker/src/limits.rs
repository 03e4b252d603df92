//! Bounds on what a certificate may make the checker do. Past one, the answer is a refusal.

use crate::record::Node;
use crate::{Format, Reason};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    FileBytes,
    LineBytes,
    Nesting,
    Digits,
    Exponent,
    TreeSize,
    Monomials,
    Work,
}

impl Limit {
    /// Every limit, with the flag that changes it and its default.
    pub const TABLE: &[(Limit, &str, u64)] = &[
        (Limit::FileBytes, "max-file-bytes", 100_000_000),
        (Limit::LineBytes, "max-line-bytes", 4_000_000),
        (Limit::Nesting, "max-nesting", 2_000),
        (Limit::Digits, "max-digits", 20_000),
        (Limit::Exponent, "max-exponent", 1_000),
        (Limit::TreeSize, "max-tree-size", 2_000_000),
        (Limit::Monomials, "max-monomials", 200_000),
        (Limit::Work, "max-work", 60_000_000),
    ];

    pub fn flag(self) -> &'static str {
        Limit::TABLE[self as usize].1
    }
}

#[derive(Clone, Debug)]
pub struct Limits(Vec<u64>);

impl Default for Limits {
    fn default() -> Limits {
        Limits(Limit::TABLE.iter().map(|(_, _, default)| *default).collect())
    }
}

impl Limits {
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    pub fn set(&mut self, limit: Limit, value: u64) {
        self.0[limit as usize] = value;
    }

    pub fn allow(&self, limit: Limit, amount: u64) -> Result<(), Reason> {
        let bound = self.get(limit);
        if amount <= bound { Ok(()) } else { Err(Reason::Exceeds(limit, bound)) }
    }

    /// Refuses a node that is too deep to recurse over, or too large as a tree.
    pub fn admit<K>(&self, node: &Node<K>) -> Result<(), Reason> {
        self.allow(Limit::Nesting, node.extent().depth)?;
        self.allow(Limit::TreeSize, node.extent().size)
    }

    /// A stack size that is enough for a thread that checks under these limits.
    pub fn stack_bytes(&self) -> usize {
        let bytes = self.get(Limit::Nesting).saturating_add(1024).saturating_mul(8192);
        usize::try_from(bytes).unwrap_or(usize::MAX)
    }
}

/// Counts work against the limit, in units of ten to twenty nanoseconds.
pub struct Budget<'a> {
    pub(crate) limits: &'a Limits,
    /// Format 1 knows no derivative of a root or a function.
    pub(crate) format: Format,
    spent: u64,
}

impl<'a> Budget<'a> {
    pub fn new(limits: &'a Limits) -> Budget<'a> {
        Budget { limits, format: Format::Second, spent: 0 }
    }

    /// For a certificate of an earlier format, whose prices stay as they were.
    pub fn in_format(limits: &'a Limits, format: Format) -> Budget<'a> {
        Budget { limits, format, spent: 0 }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub(crate) fn spend(&mut self, units: u64) -> Result<(), Reason> {
        self.spent = self.spent.saturating_add(units);
        self.limits.allow(Limit::Work, self.spent)
    }

    /// Pays in advance for walking over a node as a tree and building it anew. Each variable is
    /// compared with every quantifier above it, so depth has a price too.
    pub(crate) fn walk<K>(&mut self, node: &Node<K>) -> Result<(), Reason> {
        self.limits.admit(node)?;
        self.spend(node.extent().size.saturating_mul(10 + node.extent().depth / 4))
    }
}
