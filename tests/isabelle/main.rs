//! The Isabelle export. The tests that need a real Isabelle say so and skip without one.

mod agreement;
mod corpus;
mod folder;
mod library;
mod logics;
mod plain;
#[allow(dead_code, reason = "the Coq tests use the rest")]
#[path = "../coq/proofs.rs"]
mod proofs;
#[path = "../coq/random.rs"]
mod random;
#[path = "../coq/random_statements.rs"]
mod random_statements;
#[path = "../coq/random_steps.rs"]
mod random_steps;
#[allow(dead_code, reason = "the command-line tests use the rest")]
#[path = "../cli/support.rs"]
mod support;
mod theories;
