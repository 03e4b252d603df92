//! Certificates as JSON, for programs that produce or inspect proofs. It holds no hashes.
//!
//! The form mirrors the records of a certificate and knows no rule, so it suits every logic.

mod export;
mod import;

pub use export::to_json;
pub use import::{ImportError, from_json};

/// The JSON Schema of the form.
pub const SCHEMA: &str = include_str!("../../schema/proof.schema.json");

const FORMAT: &str = "dlcert-proof";
