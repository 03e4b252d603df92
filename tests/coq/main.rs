//! The Coq export, checked by the real `coqc`. Without Coq these tests say so and skip.

mod corpus;
mod definitions;
mod examples;
mod extremes;
mod folder;
mod forgeries;
mod goals;
mod logics;
mod mutants;
mod names;
mod proofs;
mod random;
mod random_statements;
mod random_steps;
mod rules;
#[allow(dead_code, reason = "the command-line tests use the rest")]
#[path = "../cli/support.rs"]
mod support;
mod tampering;
mod verified;
