//! The two promises to users: what release 0.1.0 wrote still opens, and what was written against
//! its crates still builds and runs.

mod files;
mod program;
