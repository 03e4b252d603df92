//! The trusted part of dlcert: it reads a certificate and checks every step of its proof.
//!
//! Read it in this order: [`syntax`], [`sequent`], [`rules`], [`certificate`], then [`check`].
#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]

pub mod certificate;
mod claim;
mod counterexample;
pub mod definitions;
mod format;
mod limits;
pub mod logics;
mod polynomial;
pub mod primes;
pub mod record;
mod rejection;
mod released;
pub mod rules;
pub mod sequent;
pub mod syntax;
mod verified;

pub use blake3::Hash;
pub use format::Format;
pub use limits::{Budget, Limit, Limits};
pub use rejection::{Reason, Rejection};
pub use rules::table::Rule;
pub use verified::{Verified, check};

type Checked = Result<(), Reason>;
