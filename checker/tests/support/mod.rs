//! A producer of certificates that shares no code with the checker, so that forgeries get the right
//! hashes by the specification alone.

mod infix;
mod notation;
mod records;

pub use notation::{items, sequent};
pub use records::{Item, certificate, certificate_in, record, text};

/// What the checker says: the statement, or `rejected:` and why.
pub fn verdict(certificate: &str) -> String {
    match dlcheck::check(certificate.as_bytes(), &dlcheck::Limits::default()) {
        Ok(verified) => verified.certificate().statement.to_string(),
        Err(rejection) => format!("rejected: {rejection}"),
    }
}
