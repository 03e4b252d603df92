//! Keeps the readers of models within the checker's limits, and within their stack.

use crate::Diagnostic;
use crate::source::{Fault, Parsed, Source};
use dlcheck::record::Node;
use dlcheck::{Limit, Limits, Reason};

/// A model takes far more memory than its text, so it may be only this part of a certificate's size.
const SHARE_OF_FILE_LIMIT: u64 = 5;

/// A whole file may take this many times the limit on work, beyond what its tokens account for.
/// Otherwise many short entries could each expand one definition to the limit.
pub(crate) const SHARED_WORK: u64 = 4;

/// Whoever lowers a limit means to bound certificates and statements, not the text of whole files.
pub(crate) fn at_least_default(limits: &Limits, limit: Limit) -> u64 {
    limits.get(limit).max(Limit::TABLE[limit as usize].2)
}

/// Decodes a model, unless it is too long to read.
pub(crate) fn decode_within(
    file_name: &str,
    bytes: &[u8],
    limits: &Limits,
) -> Result<Source, Diagnostic> {
    let most = at_least_default(limits, Limit::FileBytes) / SHARE_OF_FILE_LIMIT;
    if bytes.len() as u64 <= most {
        return Ok(Source::decode(file_name, bytes));
    }
    let (found, flag) = (bytes.len(), Limit::FileBytes.flag());
    let message = format!(
        "this file has {found} bytes, and a model may have at most {most} (a fifth of --{flag})"
    );
    Err(Source::decode(file_name, &bytes[..found.min(256)]).diagnostic(0, &message))
}

pub(crate) fn most_tokens(limits: &Limits) -> usize {
    usize::try_from(at_least_default(limits, Limit::TreeSize))
        .unwrap_or(usize::MAX)
        .min(usize::MAX - 1)
}

/// Runs a reader where there is room for the deepest nesting that the limits allow.
pub(crate) fn on_deep_stack<T: Send>(
    source: &Source,
    limits: &Limits,
    read: impl FnOnce() -> Parsed<T> + Send,
) -> Result<T, Diagnostic> {
    let result = std::thread::scope(|scope| {
        let builder =
            std::thread::Builder::new().stack_size(limits.stack_bytes().saturating_mul(3));
        let thread = builder
            .spawn_scoped(scope, read)
            .map_err(|error| Fault::error(0, format!("no memory to read this in: {error}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    result.map_err(|fault| fault.diagnostic(source))
}

/// How deep a reader may recurse. Brackets and calls nest without making the result deeper.
pub(crate) fn recursion_bound(limits: &Limits) -> u64 {
    limits.get(Limit::Nesting).saturating_mul(3)
}

pub(crate) fn over_limit(at: usize, limits: &Limits, limit: Limit) -> Fault {
    let reason = Reason::Exceeds(limit, limits.get(limit));
    Fault::unsupported(at, format!("the model is {reason}"))
}

pub(crate) fn allow(at: usize, limits: &Limits, limit: Limit, amount: u64) -> Parsed<()> {
    limits.allow(limit, amount).map_err(|_| over_limit(at, limits, limit))
}

/// Refuses a node that no certificate could hold.
pub(crate) fn admit<K>(at: usize, limits: &Limits, node: Node<K>) -> Parsed<Node<K>> {
    allow(at, limits, Limit::Nesting, node.extent().depth)?;
    allow(at, limits, Limit::TreeSize, node.extent().size)?;
    Ok(node)
}
