//! End-to-end tests through the `dlcert` and `dlcheck` programs.

mod automata;
mod bench;
mod cache;
mod check;
mod conditional;
mod corpus;
mod editor;
mod export;
mod functions;
mod language;
mod logics;
mod lsp;
mod package;
mod plants;
mod producer;
mod projects;
mod prove;
mod reading;
mod report;
mod scripts;
mod show;
mod signatures;
mod smt;
mod smt_random;
#[cfg(target_os = "linux")]
mod supervision;
mod support;
mod tampering;
mod travel;
#[cfg(unix)]
mod tutorial;
mod usage;
mod vacuity;
